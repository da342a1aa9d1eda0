//! A survey, described by the columns of its frame.

use std::sync::Arc;

use super::{Condition, Table};
use crate::design::Grouping;
use crate::error::{ensure, Result};
use crate::limits;
use crate::options::{Direction, Scheme};

/// A sample size or a rate.
#[derive(Clone, Debug, PartialEq)]
pub enum Amount {
    /// The same in every stratum.
    Number(f64),
    /// A column of the table of sizes, if there is one, and else of the frame.
    Column(String),
}

/// A sample that is in the field.
#[derive(Clone, Debug, PartialEq)]
pub enum Sample {
    /// A column of the frame, with 1 in the sample and 0 elsewhere.
    Flags(String),
    /// A table with the ids of the sample.
    Ids(Arc<Table>),
}

/// What was observed in a survey. A text names a column of the data.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Observed {
    /// A row for each sampled unit, with its id. Other rows are not read.
    pub data: Option<Arc<Table>>,
    /// The variables to estimate.
    pub value: Vec<String>,
    /// What they are divided by, in a ratio.
    pub denominator: Option<String>,
    /// Each of its labels gets an estimate.
    pub domain: Option<String>,
    /// The respondents' ids, or a row for every sampled unit with the column `responded`, and
    /// perhaps `class` and `size`. Weights and estimates are then adjusted for nonresponse.
    pub responded: Option<Arc<Table>>,
    /// Whether a sampled unit with no row in the data, or with a missing value, is a nonrespondent.
    pub nonresponse: bool,
}

impl Observed {
    pub(super) fn has_nonresponse(&self) -> bool {
        self.responded.is_some() || self.nonresponse
    }
}

/// One survey. A text names a column of its frame, unless its field says otherwise. It needs `n`,
/// `rate`, `sizes`, `total`, `prob` or `samples`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The survey's name.
    pub name: String,
    /// What was observed in it, for an estimate.
    pub observed: Observed,
    /// A row for each unit. A listed design may do without.
    pub frame: Option<Arc<Table>>,
    /// The option `where`: conditions such as `level=village` or `amount>0`, which say which rows are
    /// units.
    pub conditions: Vec<Condition>,
    /// The columns that together identify a unit.
    pub id: Vec<String>,
    /// The columns that identify a cluster, whose rows are drawn as one unit.
    pub cluster: Vec<String>,
    /// The name of the survey that this is a subsample or a further stage of.
    pub within: Option<String>,
    /// For a further stage, the columns with the id of each row's unit in that survey.
    pub parent: Vec<String>,
    /// The columns with the id that a unit had before, where it had another.
    pub former: Vec<String>,
    /// The columns that are crossed to give the strata.
    pub strata: Vec<String>,
    /// The columns to sort by within each stratum, the most important first.
    pub order: Vec<String>,
    /// Those of them that sort as text, although they spell numbers.
    pub as_text: Vec<String>,
    /// Whether each of them is reversed whenever one before it changes.
    pub serpentine: bool,
    /// The size measure. Without one, the probabilities are equal within each stratum.
    pub size: Option<String>,
    /// The inclusion probabilities.
    pub prob: Option<String>,
    /// Beside those, the size that one sampled unit stands for in each stratum, in place of `size`.
    pub interval: Option<String>,
    /// The sample size in each stratum.
    pub n: Option<Amount>,
    /// The sampling rate in each stratum, as a fraction or a percentage. The size is rounded up.
    pub rate: Option<Amount>,
    /// A row for each stratum, with its sample size or rate.
    pub sizes: Option<Arc<Table>>,
    /// The sample size of all strata together, to be allocated.
    pub total: Option<usize>,
    /// The variable for Neyman's allocation. Without it, that follows the size or else the units.
    pub neyman: Option<String>,
    /// The fewest units that the allocation gives a stratum besides its certain ones. The default is 1.
    pub min: Option<usize>,
    /// A unit with a larger size is certain.
    pub certain_above: Option<f64>,
    /// The number of groups to split the sample into.
    pub groups: Option<usize>,
    /// The same for groups that are released in turn. Every certain unit is in the first.
    pub reserves: Option<usize>,
    /// The groups, from 1, that weights and estimates are for. Without any they are for all. In a
    /// draw within another survey, they are the groups of that one which it lies under.
    pub group: Vec<usize>,
    /// Whether to take a stratum whole when it has too few units.
    pub take_all: bool,
    /// The possible samples of a listed design: the columns `sample`, the id, and perhaps `prob` and
    /// `nonpreferred`.
    pub samples: Option<Arc<Table>>,
    /// The name of the panel that it is the next wave of, or the first. It inherits that panel's rules.
    pub panel: Option<String>,
    /// The rules of its panel that end with it: `rotate`, `groups` or `reserves`. By name, those
    /// options take the word "none" for this.
    pub ends: Vec<String>,
    /// The name of the survey that it corrects.
    pub replaces: Option<String>,
    /// The units that only a survey has found closed, with the frame's columns or just their ids.
    pub closed: Option<Arc<Table>>,
    /// In a dry run, the columns whose totals get a standard error.
    pub precision: Vec<String>,
    /// The names of the surveys to keep, the most important first.
    pub keep: Vec<String>,
    /// The names of the surveys to avoid.
    pub avoid: Vec<String>,
    /// The share of the first kept survey to replace. In a panel with a pattern, 0 is a refresh.
    pub rotate: Option<f64>,
    /// The waves in the sample, out and in again, such as "2-2-2". It holds for the panel's later
    /// waves, until one gives another or "none".
    pub pattern: Option<String>,
    /// Relations in full: the columns `survey` and `goal`, and perhaps `priority`, `weight` and
    /// `rotate`.
    pub relations: Option<Arc<Table>>,
    /// The sample to adopt, or the old sample of a redesign.
    pub sample: Option<Sample>,
    /// Its sample as an earlier run of the plan drew it, for weights and estimates with no seed.
    pub drawn: Option<Sample>,
    /// How the sample in the field was drawn.
    pub scheme: Scheme,
    /// The permanent random numbers that it was drawn from.
    pub numbers: Option<String>,
    /// Where among those the selection began.
    pub start: f64,
    /// Which way it went from there.
    pub direction: Direction,
    /// Other runs of the program that drew it: the columns `replicate`, from 1, and the id.
    pub reruns: Option<Arc<Table>>,
    /// Free text that a register stores with it.
    pub note: String,
    /// For an allocation within another survey, what each row stands for by the levels above.
    pub(super) weights_above: Vec<f64>,
}

impl Description {
    /// A survey with nothing but a name.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub(super) fn has_sizes(&self) -> bool {
        self.n.is_some() || self.rate.is_some() || self.sizes.is_some() || self.total.is_some()
    }

    pub(super) fn in_field(&self) -> bool {
        self.sample.is_some() || self.drawn.is_some()
    }

    /// Whether a plan for one would serve the other. They may differ in what is asked of a draw.
    pub(super) fn has_design_of(&self, other: &Self) -> bool {
        let design = |survey: &Self| Self {
            observed: Observed::default(),
            group: Vec::new(),
            drawn: None,
            ..survey.clone()
        };
        // Surveys that share a frame need no matching, so an equal copy is not enough.
        let address = |survey: &Self| survey.frame.as_ref().map(Arc::as_ptr);
        address(self) == address(other) && design(self) == design(other)
    }

    pub(super) fn grouping(&self) -> Result<Grouping> {
        ensure!(
            self.groups.is_none() || self.reserves.is_none(),
            InvalidArgument,
            "there are both <option groups> and <option reserves>; give one"
        );
        let (count, are_reserves) = (self.groups.or(self.reserves), self.reserves.is_some());
        let option = if are_reserves { "reserves" } else { "groups" };
        ensure!(
            count != Some(0),
            InvalidArgument,
            "<option {option}> is 0; give a number such as 12"
        );
        let count = count.unwrap_or(0);
        limits::GROUPS.check(count).map(|()| Grouping { count, are_reserves })
    }

    /// The first option that it has of those that only a register reads.
    pub(super) fn register_option(&self) -> Option<&'static str> {
        let given = [
            ("keep", !self.keep.is_empty()),
            ("avoid", !self.avoid.is_empty()),
            ("rotate", self.rotate.is_some_and(|share| share != 0.0)),
            ("pattern", self.pattern.is_some()),
            ("former", !self.former.is_empty()),
            ("relations", self.relations.is_some()),
            ("panel", self.panel.is_some()),
            ("replaces", self.replaces.is_some()),
            ("closed", self.closed.is_some()),
            ("precision", !self.precision.is_empty()),
        ];
        first_given(given).or(self.adoption_option())
    }

    /// The same of those that only an adoption reads.
    pub(super) fn adoption_option(&self) -> Option<&'static str> {
        let given = [("numbers", self.numbers.is_some()), ("reruns", self.reruns.is_some())];
        first_given(given).or(self.numbers_option())
    }

    /// The same of those that go with permanent random numbers.
    pub(super) fn numbers_option(&self) -> Option<&'static str> {
        first_given([("start", self.start != 0.0), ("direction", self.direction != Direction::Up)])
    }
}

pub(super) fn first_given<const N: usize>(
    options: [(&'static str, bool); N],
) -> Option<&'static str> {
    options.into_iter().find(|option| option.1).map(|option| option.0)
}
