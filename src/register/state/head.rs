//! A survey's saved description and places, and the earlier survey that those places rest on.

use super::block::Block;
use super::record::Places;
use super::shared::Shared;
use crate::base::{numbered::Numbered, random::mix};

#[derive(Clone)]
pub struct Head {
    /// All that is saved of the survey, but for its places and its table.
    pub description: Shared,
    pub places: Block,
    pub source: Source,
    pub summary: Summary,
    /// A checksum of it and of all the surveys before it, which shedding leaves as it is.
    pub mark: u32,
}

/// What a draw must know of a survey's places without opening them. It is saved, so the digest must
/// stay the same in every release.
#[derive(Clone, Copy, Default, PartialEq)]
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
