//! How a sample is split into groups, and a set of those.

use crate::base::memory;
use crate::error::Result;

/// How a sample is split. Without groups the count is 0.
#[derive(Clone, Copy, Default)]
pub struct Grouping {
    pub count: usize,
    /// Whether the groups are released in turn. Every certain unit is then in the first.
    pub are_reserves: bool,
}

/// A set of a sample's groups.
#[derive(Clone, PartialEq)]
pub struct GroupSet {
    /// The group of each sampled unit from 0, in the order of the units.
    pub groups: Vec<u16>,
    /// Whether each of those is a certain unit among reserves, whose group was not left to chance.
    pub is_fixed: Vec<bool>,
    /// Whether each group is in the set.
    pub is_wanted: Vec<bool>,
}

impl GroupSet {
    /// `members` has each sampled unit's group and probability.
    pub fn new(
        grouping: Grouping,
        members: impl Iterator<Item = (u16, f64)> + Clone,
        is_wanted: Vec<bool>,
    ) -> Result<Self> {
        let is_fixed =
            memory::collect(members.clone().map(|own| grouping.are_reserves && own.1 == 1.0))?;
        Ok(Self { groups: memory::collect(members.map(|own| own.0))?, is_fixed, is_wanted })
    }

    pub fn share(&self) -> f64 {
        self.is_wanted.iter().filter(|&&own| own).count() as f64 / self.is_wanted.len() as f64
    }

    /// Each sampled unit's chance of being in the set, or 0 if it is not.
    pub fn chances(&self) -> impl Iterator<Item = f64> + '_ {
        let share = self.share();
        self.groups.iter().zip(&self.is_fixed).map(move |(&group, &is_fixed)| {
            f64::from(self.is_wanted[usize::from(group)]) * if is_fixed { 1.0 } else { share }
        })
    }
}
