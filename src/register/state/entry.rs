//! How a survey lies in memory: as it is saved, with its places and its table opened on first use.

use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::head::Head;
use super::record::{Places, Record};
use super::saved_table::SavedTable;
use super::shared::Shared;
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::register::table::HistoryTable;

#[derive(Clone)]
pub struct Entry {
    pub record: Arc<Record>,
    pub head: Head,
    /// Surveys with the same places all use those of the first.
    pub places: OnceCell<Arc<Places>>,
    /// None once the survey has shed its histories.
    pub table: Option<LazyTable>,
}

/// A new survey has no saved table until its open one is first closed.
#[derive(Clone)]
pub struct LazyTable {
    pub saved: Option<SavedTable>,
    pub open: OnceCell<Arc<HistoryTable>>,
}

impl LazyTable {
    pub fn closed(saved: Shared) -> Self {
        Self { saved: Some(SavedTable::InMemory(saved)), open: OnceCell::new() }
    }

    pub fn close(&mut self, watch: &Watch) -> Result<()> {
        if let (None, Some(table)) = (&self.saved, self.open.get()) {
            let mut bytes = memory::with_capacity(table.to_saved().map(<[u8]>::len).sum())?;
            for piece in table.to_saved() {
                watch.spend(8 + piece.len())?;
                bytes.extend_from_slice(piece);
            }
            *self = Self::closed(Shared::new(bytes));
        }
        self.open.take();
        Ok(())
    }
}
