//! What a register holds of one survey, apart from its samples.

use std::sync::Arc;

use super::level::Level;
use super::numbering::{ByPlace, Unit};
use super::provenance::Provenance;
use crate::design::{Grouping, IdList, Pattern, Standing};
use crate::options::Goal;

/// What is known of a survey without opening it.
pub struct Record {
    pub name: String,
    pub note: String,
    pub release: String,
    pub provenance: Provenance,
    pub relations: Vec<Relation>,
    pub link: Option<PanelLink>,
    /// That of its panel.
    pub pattern: Option<Pattern>,
    pub standing: Standing,
    /// The units that were listed as closed, rising, if there was a list.
    pub closed: Option<Vec<Unit>>,
    pub level: Level,
    pub within: Option<Within>,
    /// The former ids that it was the first to give.
    pub links: Links,
    /// Whether any survey before it has some. Most registers have none to look for.
    pub follows_links: bool,
    pub groups: Grouping,
    /// The columns that made clusters of the caller's rows, if any did.
    pub cluster: Vec<String>,
    /// The number of units in the register once this survey's births were added.
    pub known_units: usize,
    /// The number of units in its frame.
    pub size: usize,
    pub largest_move: f64,
    /// Empty if the design has no strata.
    pub stratum_names: Arc<IdList>,
    /// The size that one sampled unit stands for in each stratum, if the design gave it.
    pub intervals: Vec<f64>,
}

impl Record {
    pub fn strata_count(&self) -> usize {
        self.stratum_names.len().max(1)
    }
}

/// A survey's design.
#[derive(Default, PartialEq)]
pub struct Places {
    /// The register's unit in each place.
    pub units: ByPlace<Unit>,
    /// In fixed point, and never 0.
    pub pi: ByPlace<u64>,
    pub strata: ByPlace<u32>,
    /// Each place's rank in the sort order, if there is one.
    pub ranks: ByPlace<u32>,
    /// The permanent numbers that an adoption brought, if any.
    pub numbers: ByPlace<u64>,
}

/// What a survey wanted of an earlier one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// The position of the earlier survey in the register.
    pub survey: usize,
    /// [`Goal::Maximize`] keeps it, and [`Goal::Minimize`] avoids it.
    pub goal: Goal,
    /// A higher priority wins outright.
    pub priority: i32,
    /// Within one priority, weights add.
    pub weight: f64,
    /// The share of a kept survey that rotates, or 0.
    pub share: f64,
}

/// How a survey goes on from the wave before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PanelLink {
    pub previous: usize,
    /// The share that was rotated, if any was. It is 0 where an adoption did not say.
    pub rotation: Option<f64>,
}

/// How a survey lies within another.
pub struct Within {
    pub survey: usize,
    /// The unit above each stratum of a further stage. In a subsample, each unit is its own parent.
    pub parents: Vec<Unit>,
    /// Whether it lies under each of that survey's groups. It is empty if it lies under all.
    pub groups: Vec<bool>,
}

/// Each heir with its former unit, by rising heir.
pub type Links = Vec<(Unit, Unit)>;
