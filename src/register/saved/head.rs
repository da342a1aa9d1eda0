//! A survey's saved body up to its table, and the earlier survey that its places rest on.

use std::ops::Range;

use crate::base::{memory, random::mix};
use crate::error::Result;
use crate::register::record::Places;
use crate::register::shared::Shared;

#[derive(Clone)]
pub struct Head {
    pub(super) bytes: Shared,
    /// Where the places are among those.
    pub(super) columns: Range<usize>,
    pub(super) source: Source,
    pub summary: Summary,
}

/// What is noted of a survey's places while they are open. It is not saved.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// Finds an earlier survey with the same places.
    pub(super) digest: u64,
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
    let add = |sum: u64, value: u64| sum.rotate_left(7).wrapping_add(value);
    let short = [units, strata, ranks].map(|all| all.iter().map(|&v| u64::from(v)).fold(0, add));
    let long = [pi, numbers].map(|all| all.iter().copied().fold(0, add));
    let digest = short.into_iter().chain(long).fold(0, |all, sum| mix(all ^ sum));
    Summary { digest, least_pi: pi.iter().copied().min().unwrap_or(0) }
}

impl Head {
    /// Lets go of the table that was read with it.
    pub fn detach(&mut self) -> Result<()> {
        self.bytes = Shared::new(memory::copied(&self.bytes)?);
        Ok(())
    }
}
