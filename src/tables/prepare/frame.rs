//! Reads a frame's columns, and names the rows at fault.

use crate::base::memory;
use crate::error::{ensure, error, some_of, Error, Result};
use crate::limits;
use crate::tables::columns::column::Column;
use crate::tables::columns::names::column_tag;
use crate::tables::{Description, Table};

pub const LEFT_OUT: &str = "fill it in, or give 0 to leave a unit out";

/// A survey's frame, once it is known to have rows.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub table: &'a Table,
    id: &'a [String],
}

impl<'a> Frame<'a> {
    pub fn of(survey: &'a Description) -> Result<Self> {
        let table = survey.frame.as_deref().ok_or_else(|| {
            error!(InvalidArgument, "there is no frame; give a table as <option frame>")
        })?;
        table.check_shape()?;
        limits::UNITS.check(table.rows())?;
        ensure!(table.rows() > 0, InvalidArgument, "the frame is empty; give at least one unit");
        Ok(Self { table, id: &survey.id })
    }

    pub fn rows(self) -> usize {
        self.table.rows()
    }

    /// A column with no missing cell.
    pub fn complete(self, name: &str, remedy: &str) -> Result<&'a Column> {
        let column = self.table.column(name)?;
        let missing = memory::collect((0..column.len()).filter(|&row| column.is_missing(row)))?;
        ensure!(
            missing.is_empty(),
            InvalidArgument,
            "{} is missing in {}; {remedy}",
            column_tag(name),
            self.name_rows(&missing)
        );
        Ok(column)
    }

    /// The same for a column that must hold numbers.
    pub fn numbers(self, name: &str, remedy: &str) -> Result<&'a [f64]> {
        self.complete(name, remedy)?.numbers().ok_or_else(|| holds_text(name))
    }

    pub fn name_rows(self, rows: &[usize]) -> String {
        let id = self.id.first().filter(|_| self.id.len() == 1);
        let id = id.and_then(|name| self.table.optional(name));
        let named = some_of(rows, 5, |&row| match id.filter(|id| !id.is_missing(row)) {
            Some(id) => format!("<row {row}> (id {})", id.shown(row)),
            None => format!("<row {row}>"),
        });
        match rows.len() {
            1 => named,
            count => format!("{count} rows: {named}"),
        }
    }
}

pub fn holds_text(name: &str) -> Error {
    error!(InvalidArgument, "{} holds text; convert it to numbers", column_tag(name))
}
