//! One survey, resolved: all that an engine needs to know of it, checked once.
//!
//! A job builds it from a table, and a `Problem` from its setters.

use std::sync::Arc;

use super::{ByLabel, Design, FrameIds, Grouping, IdList, NamedRelations, Pattern, RowMap};
use crate::base::memory;
use crate::error::{error, Result};

/// Its units are numbered from 0. They are the caller's rows, unless `rows` says otherwise.
#[derive(Default)]
pub struct ResolvedSurvey {
    pub units: usize,
    pub rows: RowMap,
    /// Only a register needs them.
    pub ids: Option<Arc<FrameIds>>,
    /// The probabilities, strata, sort order, scheme and any list of samples.
    pub design: Design,
    pub stratum_names: ByLabel<String>,
    /// The size that one sampled unit stands for in each stratum, if that is known.
    pub intervals: ByLabel<f64>,
    pub groups: Grouping,
    /// The columns that made clusters of the caller's rows, if any did.
    pub cluster: Vec<String>,
    pub note: String,
    /// How the caller described it, for a register's log.
    pub options: String,
    pub links: SurveyLinks,
}

/// How a new survey is tied to the earlier ones of a register.
#[derive(Default)]
pub struct SurveyLinks {
    pub relations: NamedRelations,
    pub within: Option<Above>,
    pub former: FormerIds,
    /// A panel's new pattern, or the end of its old one.
    pub pattern: Option<Option<Pattern>>,
    /// Whether any pattern moves on by a wave where no share is given to rotate.
    pub follows_pattern: bool,
}

/// The survey that a new one lies within, by its number. Each unit's parent is in its sample.
pub struct Above {
    pub survey: usize,
    /// For a further stage, the register's unit above each unit. No stratum has two.
    pub parents: Vec<u32>,
    /// Whether it lies under each of that survey's groups. It is empty if it lies under all.
    pub groups: Vec<bool>,
}

#[derive(Default)]
pub struct FormerIds {
    /// The units that have one, rising.
    pub rows: Vec<u32>,
    pub ids: IdList,
}

impl ResolvedSurvey {
    pub fn ids(&self) -> Result<&FrameIds> {
        self.ids.as_deref().ok_or_else(|| {
            error!(InvalidArgument, "a register knows units by id; give them with <step ids>")
        })
    }

    pub fn inclusion(&self) -> Result<&[f64]> {
        self.design.inclusion.as_deref().ok_or_else(|| {
            error!(
                InvalidArgument,
                "the survey has no inclusion probabilities; give them with <step probabilities>"
            )
        })
    }

    /// The interval of each of these strata, or none if none was given.
    pub fn intervals_of(&self, labels: &[i64]) -> Result<Vec<f64>> {
        let labels = if self.intervals.values().is_empty() { &[] } else { labels };
        memory::try_collect(labels.iter().map(|&label| {
            self.intervals.get(label).copied().ok_or_else(|| {
                error!(
                    InvalidArgument,
                    "<stratum {label}> has no sampling interval; give one for every stratum, or none"
                )
            })
        }))
    }
}
