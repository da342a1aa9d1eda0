//! An earlier survey's table, in the order in which the new frame's units are worked through.

use std::sync::Arc;

use crate::base::memory;
use crate::error::Result;
use crate::register::frame::Frame;
use crate::register::past::Past;
use crate::register::table::{HistorySet, Span};

/// How many units have their histories fetched together. The cache misses then overlap, and those of
/// all the layers still fit the cache.
pub fn batch(layers: usize) -> usize {
    (2_048 / layers.max(1)).clamp(8, 32)
}

#[derive(Clone)]
pub struct Layer<'a> {
    pub survey: usize,
    bytes: &'a [u8],
    histories: usize,
    spans: Arc<Vec<Span>>,
}

impl<'a> Layer<'a> {
    /// A place with no slot of its own has the one past the last.
    pub fn new(
        past: &'a Past,
        survey: usize,
        frame: &Frame,
        slot_of: &[u32],
        slots: usize,
    ) -> Result<Self> {
        let (table, mut spans) = (past.table(survey)?, memory::filled(slots + 1, Span::default())?);
        let matches = frame.matches(past, survey, past.places(survey)?)?;
        matches.all().for_each(|(there, here)| spans[slot_of[here] as usize] = table.span(there));
        Ok(Self { survey, bytes: table.bytes(), histories: past.histories, spans: Arc::new(spans) })
    }

    #[inline]
    pub fn of(&self, slot: usize) -> HistorySet<'a> {
        self.spans[slot].set(self.bytes, self.histories)
    }

    /// Brings some units' histories into the cache.
    pub fn fetch(&self, slots: impl Iterator<Item = usize>) {
        let sets = slots.map(|slot| self.of(slot).bytes);
        std::hint::black_box(sets.fold(0, |all, set| all | set[0] | set[set.len() - 1]));
    }
}
