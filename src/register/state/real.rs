//! What happened in the real history. A draw never sees any of it.

use super::exception::Exception;
use super::level::Level;
use super::numbering::{ByPlace, Place};
use super::past::Past;
use crate::base::random::{Random, Stream};
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::register::table::HistoryTable;

#[derive(Default)]
pub struct Outcome {
    /// The real history of its level. That of the top level is saved in the header.
    pub history: u16,
    /// The places of the sampled units, rising.
    pub sample: Vec<Place>,
    pub exceptions: Vec<Exception>,
    /// Each place's permanent random number as the caller gave it, if it was adopted by those.
    pub numbers: ByPlace<f64>,
    /// The group of each sampled unit from 0, if there are groups.
    pub groups: Vec<u16>,
}

/// Picks a level's real history, from the seed and any salt of its first survey.
pub fn choose(past: &Past, level: Level) -> u16 {
    let first = if level == Level::TOP { 0 } else { past.surveys.len() };
    let seed = u64::from_le_bytes(past.key.to_bytes()) ^ past.key.salt_at(first);
    let mut random = Random::keyed(seed, level.number() as u64, Stream::RealHistory);
    random.below(past.histories as u64) as u16
}

/// The places that one history holds.
pub fn sample(table: &HistoryTable, history: usize, watch: &Watch) -> Result<Vec<Place>> {
    let mut sample = Vec::new();
    for (place, set) in table.entries() {
        watch.spend(set.bytes.len())?;
        if set.contains(history) {
            memory::push(&mut sample, place)?;
        }
    }
    Ok(sample)
}
