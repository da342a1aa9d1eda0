//! Decides which cells are numbers, and by which decimal mark.

use coord::Mark;

use super::columns::{is_gap, Cells};
use crate::failure::{quoted, refuse, typed, Failure, Result};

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

    pub fn numbers(self, may_be_text: bool) -> Result<Vec<f64>> {
        self.numbers_but(|_| false, may_be_text)
    }

    /// Answers, where NA and its like stand for none.
    pub(super) fn answers(self) -> Result<Vec<f64>> {
        self.numbers_but(is_gap, false)
    }

    fn numbers_but(self, is_missing: fn(&str) -> bool, may_be_text: bool) -> Result<Vec<f64>> {
        let (mark, shown_by) = self.mark()?;
        let read = |(row, cell): (usize, &str)| {
            let mark = if self.source.is_number(row, self.column) { Mark::Point } else { mark };
            if self.is_zero(cell) {
                return Ok(0.0);
            }
            mark.parse(cell).map(Ok).unwrap_or_else(|| match cell.trim() {
                word if word.is_empty() || is_missing(word) => Ok(f64::NAN),
                word if word.eq_ignore_ascii_case("true") => Ok(1.0),
                word if word.eq_ignore_ascii_case("false") => Ok(0.0),
                _ => Err(Failure::Input(self.no_number(row, shown_by, may_be_text))),
            })
        };
        self.all().enumerate().map(read).collect()
    }

    fn no_number(self, row: usize, shown_by: Option<usize>, may_be_text: bool) -> String {
        let (has, cell) = (self.has(row), self.source.cell(row, self.column));
        let or_text = match may_be_text && self.source.settings.is_frame {
            true => format!(", or {} to sort the column as text", self.as_text()),
            false => String::new(),
        };
        match shown_by {
            _ if !Mark::fits(cell) => format!(
                "{has}, which is not a number; correct it, or give --as-zero {} to read it as 0\
                 {or_text}",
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
