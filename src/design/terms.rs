//! What a survey for a register has besides its design.

use std::collections::BTreeMap;

use super::{FrameIds, Grouping, IdList, Pattern};
use crate::base::memory;
use crate::error::{error, Result};
use crate::options::Goal;

/// Earlier surveys go by name here, since a problem belongs to no register.
#[derive(Default)]
pub struct Terms {
    pub ids: Option<FrameIds>,
    pub relations: BTreeMap<String, NamedRelation>,
    /// Whether those began as the usual ones, whose priorities leave room for a panel's earlier waves.
    pub are_usual: bool,
    /// The share to rotate, of each kept survey that has one.
    pub rotations: BTreeMap<String, f64>,
    /// Labels in rising order, and the name of each.
    pub named_labels: Vec<i64>,
    pub stratum_names: IdList,
    /// Labels in rising order, each with its stratum's sampling interval.
    pub intervals: Vec<(i64, f64)>,
    pub note: String,
    pub within: Option<Above>,
    pub former: FormerIds,
    /// A panel's new pattern, or the end of its old one.
    pub pattern: Option<Option<Pattern>>,
    /// Whether any pattern moves on by a wave where no share is given to rotate.
    pub follows_pattern: bool,
    pub groups: Grouping,
    /// The columns that made clusters of the caller's rows, if any did.
    pub cluster: Vec<String>,
}

/// The survey that a new one lies within, by its number. Each row's parent is in its sample.
pub struct Above {
    pub survey: usize,
    /// For a further stage, the register's unit above each row. No stratum has two.
    pub parents: Vec<u32>,
    /// Whether it lies under each of that survey's groups. It is empty if it lies under all.
    pub groups: Vec<bool>,
}

#[derive(Default)]
pub struct FormerIds {
    /// The rows that have one, rising.
    pub rows: Vec<u32>,
    pub ids: IdList,
}

impl Terms {
    /// The interval of each of these strata, or none if none was given.
    pub fn intervals_of(&self, labels: &[i64]) -> Result<Vec<f64>> {
        let labels = if self.intervals.is_empty() { &[] } else { labels };
        memory::try_collect(labels.iter().map(|label| {
            let position = self.intervals.binary_search_by_key(label, |&(label, _)| label);
            position.map(|position| self.intervals[position].1).map_err(|_| {
                error!(InvalidArgument, "<stratum {label}> has no sampling interval; give one for every stratum, or none")
            })
        }))
    }
}

#[derive(Clone, Copy)]
pub struct NamedRelation {
    pub goal: Goal,
    pub priority: i32,
    pub weight: f64,
}
