//! Reads a column for what it is for: as numbers, labels or ids.

use coord::{find_column, plain_digits, Column, Mark, Texts};

use super::dates::ends_in_year;
use super::grid::is_blank;
use super::whole::{are_dressed, plain_whole};
use super::workbook::NO_VALUE;
use super::Source;
use crate::call::comma_hint;
use crate::console::Console;
use crate::failure::{quoted, refuse, typed, Failure, Result};
use crate::roles::Reading;

/// What programs write for a missing value.
const GAPS: [&str; 9] = ["NA", "N/A", "NULL", "NaN", "None", ".", "#N/A", "#NULL!", "\\N"];

/// What a spreadsheet shows where a formula has failed.
const ERRORS: [&str; 11] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#NV",
    NO_VALUE,
];

/// One column of a file.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub source: &'a Source,
    pub column: usize,
}

impl<'a> Cells<'a> {
    pub fn read(self, reading: Reading, console: &Console) -> Result<Column> {
        console.reach(0)?;
        let is_text = self.is_given_as_text();
        // Plain whole numbers are the usual column, and pass every check below.
        if reading <= Reading::Flag && !is_text && self.source.settings.as_zero.is_empty() {
            if let Some(numbers) = self.all().map(plain_whole).collect() {
                return Ok(Column::Numbers(numbers));
            }
        }
        self.check_errors(reading, is_text)?;
        let numbers = match reading {
            Reading::FormerId => {
                self.doubt_rounded(console);
                return self.texts(&GAPS, !is_text).map(Column::Text);
            }
            Reading::Number | Reading::Answer | Reading::Flag => Some(self.numbers(reading)?),
            _ if is_text => None,
            Reading::Plain => self.plain(),
            Reading::Label => self.check_gaps().map(|()| self.plain())?,
            Reading::Id => self.check_ids(console).map(|()| None)?,
            _ if self.are_numbers() => Some(self.numbers(reading)?),
            Reading::SortKey => self.check_dates().map(|()| None)?,
            Reading::Any => None,
        };
        numbers.map_or_else(
            || self.texts(&[], !is_text).map(Column::Text),
            |own| Ok(Column::Numbers(own)),
        )
    }

    pub fn is_given_as_text(self) -> bool {
        let is_named = |name: &String| self.source.find(name).is_ok_and(|own| own == self.column);
        self.source.settings.as_text.iter().any(is_named)
    }

    /// The cells as they are written, for a condition that may well be there to leave errors out.
    pub fn labels(self) -> Result<Column> {
        self.check_errors(Reading::Label, true)?;
        self.texts(&[], false).map(Column::Text)
    }

    /// A failed formula is no label. A lookup that finds no former id gives #N/A, which is right.
    fn check_errors(self, reading: Reading, is_text: bool) -> Result<()> {
        if !self.source.grid.may_hold(b'#') {
            return Ok(());
        }
        let is_error = |cell: &str| cell.starts_with('#') && ERRORS.contains(&cell);
        let is_allowed =
            |cell: &str| self.is_zero(cell) || reading == Reading::FormerId && GAPS.contains(&cell);
        match self.all().position(|cell| is_error(cell) && !is_allowed(cell)) {
            Some(row) if self.source.cell(row, self.column) == NO_VALUE => refuse!(
                "{} has a formula with no stored value in column {}; open the workbook in a \
                 spreadsheet, and save it again",
                self.source.place(row),
                quoted(&self.source.names[self.column])
            ),
            // Among numbers it gets the advice that any word does.
            Some(row) if !is_text && !(Reading::Number..=Reading::Flag).contains(&reading) => {
                refuse!(
                    "{}, which is a formula's error; correct it, or give {} to take it as a label",
                    self.has(row),
                    self.as_text()
                )
            }
            _ => Ok(()),
        }
    }

    /// The cells that are not empty, each after its row.
    pub(super) fn filled(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        self.all().enumerate().filter(|(_, cell)| !is_blank(cell))
    }

    pub fn all(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.source.rows()).map(move |row| self.source.cell(row, self.column))
    }

    /// How a message about a cell begins.
    pub(super) fn has(self, row: usize) -> String {
        let (name, cell) = (&self.source.names[self.column], self.source.cell(row, self.column));
        format!("{} has {} in column {}", self.source.place(row), quoted(cell), quoted(name))
    }

    pub(super) fn as_text(self) -> String {
        format!("--as-text {}", typed(&self.source.names[self.column]))
    }

    fn is_dressed(self, gaps: &[&str]) -> bool {
        let cells = self.filled().map(|own| own.1).filter(|cell| !gaps.contains(cell));
        are_dressed(cells, self.source.settings.decimal)
    }

    /// Where it `may_undress`, a column of whole numbers gets their plain digits.
    fn texts(self, gaps: &[&str], may_undress: bool) -> Result<Texts> {
        let (mut texts, is_dressed) = (Texts::default(), may_undress && self.is_dressed(gaps));
        for (row, cell) in self.all().enumerate() {
            let digits = is_dressed.then(|| plain_digits(cell)).flatten();
            let is_empty = is_blank(cell) || gaps.contains(&cell);
            texts.push(if is_empty { "" } else { digits.as_deref().unwrap_or(cell) }).map_err(
                |error| {
                    Failure::from(error)
                        .reworded(|own| format!("on {}, {own}", self.source.place(row)))
                },
            )?;
        }
        Ok(texts)
    }

    fn plain(self) -> Option<Vec<f64>> {
        let number = |cell: &str| plain_whole(cell).or_else(|| is_blank(cell).then_some(f64::NAN));
        self.all().map(number).collect::<Option<_>>().or_else(|| {
            let undressed = |cell| number(cell).or_else(|| plain_whole(&plain_digits(cell)?));
            self.is_dressed(&[]).then(|| self.all().map(undressed).collect())?
        })
    }

    /// Among text, NA may well be Namibia.
    fn check_gaps(self) -> Result<()> {
        let Some((row, _)) = self.filled().find(|(_, cell)| is_gap(cell)) else { return Ok(()) };
        let mut others = self.filled().filter(|(_, cell)| !is_gap(cell)).peekable();
        if others.peek().is_some() && others.all(|(_, cell)| Mark::fits(cell)) {
            let (has, as_text) = (self.has(row), self.as_text());
            refuse!("{has}, among numbers; fill it in, or give {as_text} to take it as a label");
        }
        Ok(())
    }

    pub fn check_ids(self, console: &Console) -> Result<()> {
        self.doubt_rounded(console);
        self.check_gaps()
    }

    fn doubt_rounded(self, console: &Console) {
        if !self.source.grid.may_hold(b'+') {
            return;
        }
        let is_rounded = |cell: &str| {
            cell.contains('+') && cell.contains(['E', 'e']) && plain_digits(cell).is_none()
        };
        if let Some((row, _)) = self.filled().find(|(_, own)| is_rounded(own) && Mark::fits(own)) {
            console.warn(&format!(
                "{}, so the id may have lost digits; save the ids as text, with all their digits",
                self.has(row)
            ));
        }
    }

    fn check_dates(self) -> Result<()> {
        let mut dates = self.filled().filter(|(_, cell)| ends_in_year(cell));
        match dates.next() {
            Some((row, _)) if 2 * (1 + dates.count()) > self.filled().count() => refuse!(
                "{}, and such dates do not sort by time; write them as 2026-01-31, or give {}",
                self.has(row),
                self.as_text()
            ),
            _ => Ok(()),
        }
    }
}

#[inline]
pub fn is_gap(cell: &str) -> bool {
    let is_listed = |word: &str| GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(word));
    !cell.starts_with(|c: char| c.is_ascii_digit()) && is_listed(cell.trim())
}

impl Source {
    /// The position of a column, by the layer's rule for names.
    pub fn find(&self, name: &str) -> Result<usize> {
        let names: Vec<_> = self.names.iter().map(String::as_str).collect();
        find_column(&names, name).map_err(|error| {
            let hint = comma_hint(name, names.iter().copied()).unwrap_or_default();
            Failure::from(error).reworded(|own| format!("in {}, {own}{hint}", self.name))
        })
    }

    pub fn cells(&self, column: usize) -> Cells<'_> {
        Cells { source: self, column }
    }
}
