//! All that a register holds apart from which history is real. A draw sees nothing else.

use std::sync::Arc;

use super::level::{Level, Within};
use super::lineage::Links;
use super::{entry::Entry, key::Key, panel::Link, units::Units};
use crate::design::{spelling::plain_form, IdList, Pattern};
use crate::error::{error, quoted, some_of, Result};
use crate::options::{Goal, Scheme};

#[derive(Clone)]
pub struct Past {
    pub key: Key,
    pub histories: usize,
    pub units: Arc<Units>,
    pub surveys: Vec<Entry>,
}

/// What is known of a survey without opening it.
pub struct Record {
    pub name: String,
    pub note: String,
    pub release: String,
    pub origin: Origin,
    pub scheme: Scheme,
    pub relations: Vec<Relation>,
    pub link: Option<Link>,
    /// That of its panel.
    pub pattern: Option<Pattern>,
    pub level: Level,
    pub within: Option<Within>,
    /// The former ids that it was the first to give.
    pub links: Links,
    /// Whether any survey before it has some. Most registers have none to look for.
    pub follows_links: bool,
    /// The number of groups that its sample is split into, or 0.
    pub groups: usize,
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

/// A survey's design. Its units have *places*, in the order of their ids.
#[derive(Default, PartialEq)]
pub struct Places {
    /// The register's unit in each place.
    pub units: Vec<u32>,
    /// In fixed point, and never 0.
    pub pi: Vec<u64>,
    pub strata: Vec<u32>,
    /// Each place's rank in the sort order, if there is one.
    pub ranks: Vec<u32>,
    /// The permanent numbers that an adoption brought, if any.
    pub numbers: Vec<u64>,
}

/// How a survey came into a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The register drew it.
    Drawn,
    /// It was adopted by its scheme, or by its list of samples.
    Scheme,
    /// It was adopted by its permanent random numbers.
    Numbers,
    /// It was adopted by reruns of the program that drew it.
    Reruns,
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

impl Past {
    pub fn record(&self, survey: usize) -> &Record {
        &self.surveys[survey].record
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.surveys.iter().position(|entry| entry.record.name == name)
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.position(name).ok_or_else(|| {
            let mut latest: Vec<&str> = Vec::new();
            for entry in self.surveys.iter().rev() {
                match plain_form(&entry.record.name) == plain_form(name) {
                    true => latest.insert(0, &entry.record.name),
                    false => latest.push(&entry.record.name),
                }
            }
            let known = match latest.is_empty() {
                true => "none yet".to_owned(),
                false => some_of(&latest, 8, |name| quoted(name)),
            };
            error!(InvalidArgument, "the register has no survey {}; it has {known}", quoted(name))
        })
    }
}
