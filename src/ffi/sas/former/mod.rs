//! The entry points that served only the first macros, and stay for programs that call
//! them. They hold no rules: the macros now run jobs, and both go through the layer of tables.
//!
//! A call that needs several keys takes the register's lock first, then the problem's, and then those
//! of any lists.

// The header lists the entry points in this order, which the blank lines keep from being sorted.
mod sizes;

mod ids;
mod order;

mod survey;

mod add;
mod report;

use super::arguments::utf8;
use super::texts::Texts;
use crate::base::memory;
use crate::error::Result;
use crate::tables::{self, Column, Table};

fn strings(texts: &Texts) -> Result<Vec<&str>> {
    memory::try_collect(texts.iter().map(utf8))
}

fn add_list(table: &mut Table, name: &str, list: &Texts) -> Result<()> {
    table.add(name, Column::Text(tables::Texts::collect(list.iter())?))
}
