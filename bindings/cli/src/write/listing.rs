//! A table to write, whose cells are fetched as they are needed.

use std::borrow::Cow;

use coord::{Column, Table};

pub enum Cell<'a> {
    Text(Cow<'a, str>),
    /// NaN is an empty cell.
    Number(f64),
}

impl<'a> Cell<'a> {
    pub const EMPTY: Self = Self::Number(f64::NAN);

    pub fn of(column: &'a Column, row: usize) -> Self {
        column.numbers().map_or_else(|| Self::Text(column.text(row)), |own| Self::Number(own[row]))
    }
}

pub type Fetch<'a> = Box<dyn Fn(usize) -> Cell<'a> + 'a>;

pub struct Listing<'a> {
    /// What each column's function is called with.
    pub rows: Vec<usize>,
    pub columns: Vec<(String, Fetch<'a>)>,
}

impl<'a> Listing<'a> {
    pub fn of(table: &'a Table) -> Self {
        let mut listing = Self { rows: (0..table.rows()).collect(), columns: Vec::new() };
        listing.add_table(table);
        listing
    }

    pub fn is_ascii(&self) -> bool {
        let is_plain = |cell: Cell| !matches!(cell, Cell::Text(text) if !text.is_ascii());
        self.columns.iter().all(|(name, fetch)| {
            name.is_ascii() && self.rows.iter().all(|&row| is_plain(fetch(row)))
        })
    }

    pub fn add(&mut self, name: &str, fetch: impl Fn(usize) -> Cell<'a> + 'a) {
        self.columns.push((name.to_owned(), Box::new(fetch)));
    }

    pub fn add_table(&mut self, table: &'a Table) {
        for (name, column) in table.columns() {
            self.add(name, move |row| Cell::of(column, row));
        }
    }
}
