//! Decides which cells are numbers, and by which decimal mark.

use coord::Mark;

use super::columns::{is_gap, Cells};
use crate::failure::{quoted, refuse, typed, Failure, Result};
use crate::roles::Reading;

impl Cells<'_> {
    pub(super) fn is_zero(self, cell: &str) -> bool {
        self.source.settings.as_zero.iter().any(|word| word.eq_ignore_ascii_case(cell.trim()))
    }

    /// A leading zero marks codes, such as 011, which go by their text.
    pub(super) fn are_numbers(self) -> bool {
        let (mut numbers, mut words) = (0, 0);
        for (_, cell) in self.filled().filter(|(_, cell)| !is_gap(cell) && !self.is_zero(cell)) {
            match cell.trim_start().as_bytes() {
                [b'0', b'0'..=b'9', ..] => return false,
                _ if Mark::fits(cell) => numbers += 1,
                _ => words += 1,
            }
        }
        numbers > words || words == 0
    }

    /// The decimal mark, and the row that shows it if the user did not give it.
    pub fn mark(self) -> Result<(Mark, Option<usize>)> {
        if let Some(mark) = self.source.settings.decimal {
            return Ok((mark, None));
        }
        let mut unclear = None;
        let written = self.filled().filter(|&(row, _)| !self.source.is_number(row, self.column));
        for (row, cell) in written.filter(|(_, cell)| cell.contains(['.', ','])) {
            match (Mark::Point.parse(cell), Mark::Comma.parse(cell)) {
                (Some(_), None) => return Ok((Mark::Point, Some(row))),
                (None, Some(_)) => return Ok((Mark::Comma, Some(row))),
                (Some(point), Some(comma)) => unclear = unclear.or(Some((row, point, comma))),
                (None, None) => {}
            }
        }
        match unclear {
            None => Ok((Mark::Point, None)),
            Some((row, point, comma)) => refuse!(
                "{}, which is {point} with --decimal point and {comma} with --decimal comma; give \
                 one of those",
                self.has(row)
            ),
        }
    }

    /// NA and its like are missing in an answer, and a flag may be yes or no.
    pub fn numbers(self, reading: Reading) -> Result<Vec<f64>> {
        let (mark, shown_by) = self.mark()?;
        let read = |(row, cell): (usize, &str)| {
            let mark = if self.source.is_number(row, self.column) { Mark::Point } else { mark };
            if self.is_zero(cell) {
                return Ok(0.0);
            }
            let is = |word: &str| cell.trim().eq_ignore_ascii_case(word);
            mark.parse(cell).map(Ok).unwrap_or_else(|| match reading {
                _ if is("") => Ok(f64::NAN),
                Reading::Answer if is_gap(cell) => Ok(f64::NAN),
                Reading::Flag if is("yes") || is("no") => Ok(f64::from(is("yes"))),
                _ if is("true") || is("false") => Ok(f64::from(is("true"))),
                _ => Err(Failure::Input(self.no_number(row, shown_by, reading))),
            })
        };
        self.all().enumerate().map(read).collect()
    }

    fn no_number(self, row: usize, shown_by: Option<usize>, reading: Reading) -> String {
        let (has, cell) = (self.has(row), self.source.cell(row, self.column));
        let or_text = match reading < Reading::Label && self.source.settings.is_frame {
            true => format!(", or {} to sort the column as text", self.as_text()),
            false => String::new(),
        };
        match shown_by {
            _ if !Mark::fits(cell) => format!(
                "{has}, which is not a number; {}, or give --as-zero {} to read it as 0{or_text}",
                match reading {
                    Reading::Answer => "correct it, empty the cell if there was no answer",
                    Reading::Flag => "write 1 or 0",
                    _ => "correct it",
                },
                typed(&cell.trim().chars().take(60).collect::<String>())
            ),
            None => format!("{has}, which does not fit --decimal; correct one of them{or_text}"),
            Some(other) => format!(
                "{has}, but {} has {}; write all numbers with one decimal mark{or_text}",
                self.source.line(other),
                quoted(self.source.cell(other, self.column))
            ),
        }
    }
}
