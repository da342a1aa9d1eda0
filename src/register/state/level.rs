//! Levels: a survey that is drawn within another lives one level below it.
//!
//! Its frame depends on a real sample, so it cannot share that sample's histories. Each level has a
//! real history of its own, and given the real samples above it, it is an ordinary register.

use crate::error::Result;
use crate::limits;

/// The way down from the top: a leading 1, and then a bit for each step, set for a further stage and
/// clear for a subsample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u32);

impl Level {
    pub const TOP: Self = Self(1);

    pub fn below(self, is_stage: bool) -> Result<Self> {
        limits::LEVELS.check(self.0.ilog2() as usize + 2)?;
        Ok(Self(self.0 << 1 | u32::from(is_stage)))
    }

    /// From 1. Surveys of one stage have the same kind of unit.
    pub fn stage(self) -> usize {
        self.0.count_ones() as usize
    }

    /// What tells its random numbers from another level's. It is 0 at the top.
    pub fn number(self) -> usize {
        self.0 as usize - 1
    }

    /// Whether the other is this level, or only subsamples lead down to it.
    pub fn covers(self, other: Self) -> bool {
        (0..=other.0.trailing_zeros()).any(|steps| other.0 >> steps == self.0)
    }
}
