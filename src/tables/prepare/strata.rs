//! Strata from any columns, and their names.

use std::collections::HashSet;

use super::frame::Frame;
use crate::base::{memory, watch::Watch};
use crate::design::spelling::first_lookalikes;
use crate::error::{quoted, some_of, Result};
use crate::tables::columns::column::Column;
use crate::tables::columns::names::column_tag;
use crate::tables::columns::order::{column_ranks, first_rows, ranks};
use crate::warning::doubt;

/// A name keeps this many characters, which with a number after them fit a register's limit.
const LONGEST_NAME: usize = 240;

/// So many faulty strata are searched for a misspelt one.
const MOST_STRAYS: usize = 100;
/// And so many for a value of their own, which takes a pass over the frame.
const MOST_LONE: usize = 10;

/// The combinations of values that the frame has, in rising order. With no columns there is one.
pub struct NamedStrata<'a> {
    pub columns: Vec<(&'a str, &'a Column)>,
    pub of_row: Vec<u32>,
    pub first_rows: Vec<u32>,
    /// Distinct, and empty if there are no columns.
    pub names: Vec<String>,
    /// Pairs of rows whose values in one of the columns differ only in how they are written.
    spellings: Vec<(usize, [usize; 2])>,
}

impl<'a> NamedStrata<'a> {
    pub fn new(frame: Frame<'a>, names: &'a [String], watch: &Watch) -> Result<Self> {
        let (mut columns, mut of_row) = (Vec::new(), memory::filled(frame.rows(), 0)?);
        let mut spellings = Vec::new();
        for name in names {
            let column =
                frame.complete(name, "give those units a stratum, or drop them from the frame")?;
            let own = column_ranks(column, watch)?;
            if let Column::Text(texts) = column {
                let firsts = first_rows(&own)?;
                let values = firsts.iter().map(|&row| (texts.bytes(row as usize), row as usize));
                let pairs = doubt_spellings((&column_tag(name), "strata"), values, watch)?;
                memory::extend(&mut spellings, pairs.into_iter().map(|own| (columns.len(), own)))?;
            }
            of_row = match columns.is_empty() {
                true => own,
                false => ranks(of_row.into_iter().zip(own), watch)?,
            };
            columns.push((name.as_str(), column));
        }
        let first_rows = first_rows(&of_row)?;
        let mut strata = Self { columns, first_rows, of_row, names: vec![], spellings };
        strata.names = strata.distinct_names(watch)?;
        Ok(strata)
    }

    pub fn count(&self) -> usize {
        self.first_rows.len()
    }

    pub fn labels(&self) -> Result<Option<Vec<i64>>> {
        let labels = || memory::collect(self.of_row.iter().map(|&stratum| i64::from(stratum)));
        (!self.columns.is_empty()).then(labels).transpose()
    }

    /// How a message refers to a stratum.
    pub fn shown(&self, stratum: usize) -> String {
        let named = self.names.get(stratum).map(|name| format!("stratum {}", quoted(name)));
        named.unwrap_or_else(|| "the frame".to_owned())
    }

    /// What to say if one of these strata has a value that the frame also spells in another way.
    pub fn stray(&self, faulty: &[usize]) -> Option<String> {
        let rows = faulty.iter().take(MOST_STRAYS).map(|&h| self.first_rows[h] as usize);
        rows.flat_map(|row| self.spellings.iter().map(move |own| (row, own))).find_map(|(row, &(position, pair))| {
            let (name, column) = self.columns[position];
            let other = pair[1 - pair.iter().position(|&own| column.are_same(own, row))?];
            Some(format!(
                "{} has {} in <row {row}> and {} in <row {other}>, which count as different strata; \
                 write each stratum in one way",
                column_tag(name),
                column.shown(row),
                column.shown(other)
            ))
        })
    }

    /// What to say if one of these strata has a value that no other row has, which may be a slip.
    pub fn lone_value(&self, faulty: &[usize]) -> Option<String> {
        let rows = faulty.iter().take(MOST_LONE).map(|&h| self.first_rows[h] as usize);
        let mut cells = rows.flat_map(|row| self.columns.iter().map(move |own| (row, own)));
        let (row, (name, column)) = cells.find(|&(row, (_, column))| {
            self.first_rows
                .iter()
                .all(|&own| own as usize == row || !column.are_same(own as usize, row))
                && self.of_row.iter().filter(|&&h| h == self.of_row[row]).count() == 1
        })?;
        Some(format!("only <row {row}> has {} in {}", column.shown(row), column_tag(name)))
    }

    fn distinct_names(&self, watch: &Watch) -> Result<Vec<String>> {
        let (rows, mut taken) = (self.first_rows.iter(), HashSet::new());
        memory::try_collect(rows.filter(|_| !self.columns.is_empty()).map(|&row| {
            watch.spend(64)?;
            let mut name = joined(self.columns.iter().map(|&(_, column)| column), row as usize);
            taken.try_reserve(1).map_err(|_| memory::exhausted())?;
            while name.trim().is_empty() || !taken.insert(memory::text(&name)?) {
                name = format!("{name}#{}", taken.len() + 1);
            }
            Ok(name)
        }))
    }
}

/// The values of a row, as the name of a stratum.
pub fn joined<'a>(columns: impl Iterator<Item = &'a Column>, row: usize) -> String {
    let values: Vec<_> = columns.map(|column| column.text(row)).collect();
    values.join(", ").chars().take(LONGEST_NAME).collect()
}

/// Warns of a column's distinct values, each with its first row, that are spellings of one. It
/// gives the rows of each such pair.
pub fn doubt_spellings<'a>(
    (column, things): (&str, &str),
    values: impl Iterator<Item = (&'a [u8], usize)>,
    watch: &Watch,
) -> Result<Vec<[usize; 2]>> {
    let mut values = memory::collect(values)?;
    values.sort_unstable_by_key(|&(_, row)| row);
    let first = first_lookalikes(&memory::collect(values.iter().map(|value| value.0))?, watch)?;
    let odd = memory::collect((0..values.len()).filter(|&k| first[k] != k))?;
    let spelt = |k: usize| {
        format!("{} in <row {}>", quoted(&String::from_utf8_lossy(values[k].0)), values[k].1)
    };
    if !odd.is_empty() {
        doubt!(
            "{column} has values that differ only in how they are written, and count as different \
             {things}: {}; write each in one way, or give them clearly different labels",
            some_of(&odd, 5, |&k| format!("{} and {}", spelt(first[k]), spelt(k)))
        );
    }
    memory::collect(odd.into_iter().map(|k| [values[first[k]].1, values[k].1]))
}
