//! How a survey lies in memory: as it is saved, with its places and its table opened on first use.

use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::block::Block;
use super::head::Head;
use super::record::{Places, Record};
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
    pub saved: Option<Block>,
    pub open: OnceCell<Arc<HistoryTable>>,
}

impl LazyTable {
    pub fn closed(saved: Block) -> Self {
        Self { saved: Some(saved), open: OnceCell::new() }
    }

    /// The number of bytes that it is saved in.
    pub fn size(&self) -> usize {
        let open = || self.open.get().map_or(0, |table| table.to_saved().map(<[u8]>::len).sum());
        self.saved.as_ref().map_or_else(open, |saved| saved.id().length as usize)
    }

    /// The table as it is saved.
    pub fn block(&self, watch: &Watch) -> Result<Block> {
        if let Some(saved) = &self.saved {
            return Ok(saved.clone());
        }
        let mut bytes = memory::with_capacity(self.size())?;
        for piece in self.open.get().into_iter().flat_map(|table| table.to_saved()) {
            watch.spend(8 + piece.len())?;
            bytes.extend_from_slice(piece);
        }
        Ok(Block::in_memory(Shared::new(bytes)))
    }

    pub fn close(&mut self, watch: &Watch) -> Result<()> {
        self.block(watch).map(|block| *self = Self::closed(block))
    }
}
