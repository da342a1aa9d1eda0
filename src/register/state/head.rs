//! A survey's saved body up to its table, and the earlier survey that its places rest on.

use std::ops::Range;

use super::record::Places;
use super::shared::Shared;
use crate::base::{memory, numbered::Numbered, random::mix};
use crate::error::Result;

#[derive(Clone)]
pub struct Head {
    pub bytes: Shared,
    /// Where the places are among those.
    pub columns: Range<usize>,
    pub source: Source,
    pub summary: Summary,
}

/// What is noted of a survey's places while they are open. It is not saved.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// Finds an earlier survey with the same places.
    pub digest: u64,
    pub least_pi: u64,
}

/// A survey that is named here has places of its own.
#[derive(Clone, Copy)]
pub enum Source {
    Alone,
    ChangesFrom(usize),
    SameAs(usize),
}

pub fn summary(Places { units, strata, ranks, pi, numbers }: &Places) -> Summary {
    fn sum(values: impl Iterator<Item = u64>) -> u64 {
        values.fold(0, |sum, value| sum.rotate_left(7).wrapping_add(value))
    }
    let units = sum(units.iter().map(|unit| unit.number() as u64));
    let short = [strata, ranks].map(|all| sum(all.iter().map(|&value| value.into())));
    let long = [pi, numbers].map(|all| sum(all.iter().copied()));
    let digest = [units].into_iter().chain(short).chain(long).fold(0, |all, sum| mix(all ^ sum));
    Summary { digest, least_pi: pi.iter().copied().min().unwrap_or(0) }
}

impl Head {
    /// Lets go of the table that was read with it.
    pub fn detach(&mut self) -> Result<()> {
        self.bytes = Shared::new(memory::copied(&self.bytes)?);
        Ok(())
    }
}
