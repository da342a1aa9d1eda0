//! The option `where`: conditions that say which rows of a frame are units.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::BTreeSet;
use std::str::FromStr;

use super::columns::column::Column;
use super::columns::names::{column_tag, is_near};
use super::Table;
use crate::base::memory;
use crate::design::spelling::{plain_digits, plain_form, Mark};
use crate::error::{ensure, error, quoted, some_of, Error, Result};

/// The longer signs come first, and each has the outcomes of a comparison that it accepts.
const SIGNS: [(&str, &[Ordering]); 7] = [
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

/// A test of one column, such as `level=village`, `id!=` or `amount>0`.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    column: String,
    accepts: &'static [Ordering],
    /// Empty for a missing value.
    value: String,
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let sign_at = |at: usize| SIGNS.iter().find(|own| text[at..].starts_with(own.0));
        let found = text.char_indices().find_map(|(at, _)| Some((at, sign_at(at)?)));
        let own = found.map(|(at, &(sign, accepts))| Self {
            column: text[..at].trim().to_owned(),
            accepts,
            value: text[at + sign.len()..].trim().to_owned(),
        });
        let is_whole = |own: &Self| {
            !own.column.is_empty()
                && !own.value.starts_with(['=', '<', '>'])
                && (own.is_of_labels() || !own.value.is_empty())
        };
        own.filter(is_whole).ok_or_else(|| {
            error!(
                InvalidArgument,
                "<option where> is {}; give a column, a sign and a value, as in level=village or \
                 level!=total, or the sign for less or for greater",
                quoted(text)
            )
        })
    }
}

impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let sign = SIGNS.iter().find(|sign| sign.1 == self.accepts).map_or("", |sign| sign.0);
        write!(f, "{}{sign}{}", self.column, self.value)
    }
}

impl Condition {
    /// The name of its column.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// Whether it compares by size, with a number.
    pub fn needs_numbers(&self) -> bool {
        !self.is_of_labels() && Mark::fits(&self.value)
    }

    fn is_of_labels(&self) -> bool {
        self.accepts.contains(&Less) == self.accepts.contains(&Greater)
    }

    /// The rows that meet all the conditions. Several values that one column should equal are
    /// alternatives.
    ///
    /// # Errors
    /// No row does, or a value seems to be misspelt.
    pub fn rows(conditions: &[Self], table: &Table) -> Result<Vec<u32>> {
        table.check_shape()?;
        let mut rows = memory::collect(0..table.rows() as u32)?;
        let positions =
            memory::try_collect(conditions.iter().map(|own| table.position(&own.column)))?;
        // Labels go first, so that a row which they leave out may have anything among the numbers.
        for position in positions.iter().collect::<BTreeSet<_>>() {
            let own = conditions.iter().zip(&positions).filter(|own| own.1 == position);
            let own = memory::collect(own.map(|own| own.0).filter(|own| own.is_of_labels()))?;
            keep_labels(&own, &table.columns()[*position].1, &mut rows)?;
        }
        for (own, &position) in
            conditions.iter().zip(&positions).filter(|own| !own.0.is_of_labels())
        {
            rows = own.compared(&table.columns()[position].1, &rows)?;
        }
        ensure!(!rows.is_empty(), InvalidArgument, "no row meets <option where>; check its values");
        Ok(rows)
    }

    /// A missing value meets no comparison. Text, such as a date, goes by its bytes.
    fn compared(&self, column: &Column, rows: &[u32]) -> Result<Vec<u32>> {
        let limit = self.value.parse::<f64>().ok();
        ensure!(
            limit.is_some() || column.numbers().is_none() && !self.needs_numbers(),
            InvalidArgument,
            "<option where> compares {} with {}; give a number, with no mark but a decimal point",
            column_tag(&self.column),
            quoted(&self.value)
        );
        let mut kept = Vec::new();
        for row in rows.iter().map(|&row| row as usize).filter(|&row| !column.is_missing(row)) {
            let number = || {
                column
                    .numbers()
                    .map(|own| own[row])
                    .or_else(|| column.text(row).trim().parse().ok())
            };
            let outcome = match limit {
                None => Some(self.compared_as_text(column.text(row).trim())?),
                Some(limit) => number().and_then(|own| own.partial_cmp(&limit)),
            };
            let outcome = outcome.ok_or_else(|| {
                let (name, cell) = (column_tag(&self.column), column.shown(row));
                error!(
                    InvalidArgument,
                    "<option where> needs numbers in {name}, which has {cell}; correct that"
                )
            })?;
            memory::extend(&mut kept, self.accepts.contains(&outcome).then_some(row as u32))?;
        }
        Ok(kept)
    }

    /// The order of bytes means something only where both are written alike, with the year first.
    fn compared_as_text(&self, cell: &str) -> Result<Ordering> {
        let is_digit = |own: char| own.is_ascii_digit();
        let form = |text: &str| -> String {
            let class = |own: char| {
                if is_digit(own) {
                    '9'
                } else if own.is_alphabetic() {
                    'A'
                } else {
                    own
                }
            };
            text.chars().map(class).collect()
        };
        let parts: Vec<_> = self.value.split(|own| !is_digit(own)).map(str::len).collect();
        let is_alike = match self.value.contains(is_digit) {
            true => {
                form(cell).starts_with(&form(&self.value))
                    && !matches!(parts[..], [1 | 2, 1 | 2, 2 | 4, ..])
            }
            false => !Mark::fits(cell),
        };
        ensure!(
            is_alike,
            InvalidArgument,
            "<option where> cannot compare {} in {} with {}; give one plain number for each condition, \
             and write dates as 2026-01-31 in both",
            quoted(cell),
            column_tag(&self.column),
            quoted(&self.value)
        );
        Ok(cell.cmp(&self.value))
    }
}

/// Padding does not count, and 1.0 is 1.
fn label(text: &str) -> String {
    plain_digits(text.trim()).unwrap_or_else(|| text.trim().to_owned())
}

fn keep_labels(conditions: &[&Condition], column: &Column, rows: &mut Vec<u32>) -> Result<()> {
    let Some(name) = conditions.first().map(|own| column_tag(&own.column)) else { return Ok(()) };
    let values = |is_equal: bool| {
        let own = conditions.iter().filter(move |own| own.accepts.contains(&Equal) == is_equal);
        own.map(|own| label(&own.value)).collect::<BTreeSet<_>>()
    };
    let (wanted, unwanted) = (values(true), values(false));
    let named: Vec<_> = wanted.union(&unwanted).map(|own| (own, plain_form(own))).collect();
    let is_named = |cell: &String| wanted.contains(cell) || unwanted.contains(cell);
    let mut present = BTreeSet::new();
    for cell in (0..column.len()).map(|row| label(&column.text(row))) {
        // A few of the other values are enough to tell the user what the column holds.
        let is_like =
            |own: &(&String, String)| !own.0.is_empty() && is_near(&plain_form(&cell), &own.1);
        if !present.contains(&cell) && (present.len() < 100 || named.iter().any(is_like)) {
            present.insert(cell);
        }
    }
    for (value, plain) in named.iter().filter(|own| !own.0.is_empty()) {
        let others = || present.iter().filter(|own| !is_named(own));
        let is_absent = !present.contains(*value);
        let is_word = value.contains(char::is_alphabetic);
        let is_meant = |own: &&String| {
            plain_form(own) == *plain || is_absent && is_word && is_near(&plain_form(own), plain)
        };
        if let Some(other) = others().find(is_meant) {
            let (value, other) = (quoted(value), quoted(other));
            Err(match is_absent {
                true => error!(InvalidArgument, "{name} has no value {value}; the nearest is {other}"),
                false => error!(
                    InvalidArgument,
                    "{name} has both {value} and {other}; write them alike, or name each in <option where>"
                ),
            })?;
        }
        let is_several = value.contains(['=', '<', '>'])
            || value.split([',', ';', '|']).any(|own| present.contains(&label(own)));
        ensure!(
            !is_absent || !is_several,
            InvalidArgument,
            "{name} has no value {}; give <option where> once for each value",
            quoted(value)
        );
        ensure!(
            !is_absent || !wanted.contains(*value),
            InvalidArgument,
            "{name} has no value {}; it has {}",
            quoted(value),
            some_of(&others().take(10).collect::<Vec<_>>(), 10, |own| quoted(own))
        );
    }
    rows.retain(|&row| {
        let cell = label(&column.text(row as usize));
        (wanted.is_empty() || wanted.contains(&cell)) && !unwanted.contains(&cell)
    });
    Ok(())
}
