//! A table of named columns.

use std::collections::BTreeMap;

use super::column::{Column, Texts};
use super::names::{column_tag, find_column};
use crate::base::memory;
use crate::error::{ensure, error, Error, Result};
use crate::limits;

/// Named columns. They must be equally long by the time that a job reads them.
#[derive(Clone, Debug, Default)]
pub struct Table {
    columns: Vec<(String, Column)>,
    positions: BTreeMap<String, usize>,
}

impl Table {
    /// Adds a column at the end.
    pub fn add(&mut self, name: &str, column: Column) -> Result<()> {
        limits::COLUMNS.check(self.columns.len() + 1)?;
        limits::ROWS.check(column.len())?;
        ensure!(
            !name.contains('\0'),
            InvalidArgument,
            "a column's name holds a NUL; take that out"
        );
        ensure!(
            !self.positions.contains_key(name),
            InvalidArgument,
            "the table has {} already; give each column its own name",
            column_tag(name)
        );
        memory::push(&mut self.columns, (memory::text(name)?, column))?;
        self.positions.insert(name.to_owned(), self.columns.len() - 1);
        Ok(())
    }

    /// The length of the first column.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |(_, column)| column.len())
    }

    /// Each column with its name, in their order.
    pub fn columns(&self) -> &[(String, Column)] {
        &self.columns
    }

    /// The column that [`find_column`] finds.
    pub fn column(&self, name: &str) -> Result<&Column> {
        self.position(name).map(|position| &self.columns[position].1)
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize> {
        match self.positions.get(name) {
            Some(&position) => Ok(position),
            None => find_column(&memory::collect(self.names())?, name),
        }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    /// The same search, for a column that may be left out.
    pub(crate) fn optional(&self, name: &str) -> Option<&Column> {
        self.column(name).ok()
    }

    pub(crate) fn has_exactly(&self, name: &str) -> bool {
        self.positions.contains_key(name)
    }

    pub(crate) fn of<const N: usize>(columns: [(&str, Result<Column>); N]) -> Result<Self> {
        Self::default().with(columns)
    }

    pub(crate) fn with<const N: usize>(
        mut self,
        more: [(&str, Result<Column>); N],
    ) -> Result<Self> {
        more.into_iter().try_for_each(|(name, column)| self.add(name, column?))?;
        Ok(self)
    }

    pub(crate) fn check_shape(&self) -> Result<()> {
        let rows = self.rows();
        match self.columns.iter().find(|(_, column)| column.len() != rows) {
            None => Ok(()),
            Some((name, column)) => Err(error!(
                InvalidArgument,
                "{} has {} values, and {} has {rows}; give one for each row",
                column_tag(name),
                column.len(),
                column_tag(&self.columns[0].0)
            )),
        }
    }

    pub(crate) fn pick(&self, rows: &[u32]) -> Result<Self> {
        self.check_shape()?;
        let mut part = Self::default();
        self.columns.iter().try_for_each(|(name, column)| part.add(name, column.pick(rows)?))?;
        Ok(part)
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::default();
        self.columns.iter().try_for_each(|(name, column)| copy.add(name, column.try_clone()?))?;
        Ok(copy)
    }

    /// Adds numbers to the end of a column, which it makes if need be.
    pub(crate) fn append_numbers(&mut self, name: &str, values: &[f64]) -> Result<()> {
        match self.positions.get(name).map(|&position| &mut self.columns[position].1) {
            None => self.add(name, Column::Numbers(memory::copied(values)?)),
            Some(Column::Text(_)) => Err(mixed(name)),
            Some(Column::Numbers(numbers)) => {
                limits::ROWS.check(numbers.len() + values.len())?;
                memory::extend(numbers, values.iter().copied())
            }
        }
    }

    /// The same for text.
    pub(crate) fn append_texts(&mut self, name: &str, values: &[&[u8]]) -> Result<()> {
        match self.positions.get(name).map(|&position| &mut self.columns[position].1) {
            None => self.add(name, Column::Text(Texts::collect(values)?)),
            Some(Column::Numbers(_)) => Err(mixed(name)),
            Some(Column::Text(texts)) => {
                let before = texts.len();
                let added = values.iter().try_for_each(|text| texts.push(text));
                added.inspect_err(|_| texts.truncate(before))
            }
        }
    }
}

/// A table equals itself, also where it has missing numbers.
impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.columns == other.columns
    }
}

fn mixed(name: &str) -> Error {
    error!(InvalidArgument, "{} would hold both numbers and text; give one kind", column_tag(name))
}
