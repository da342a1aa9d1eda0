//! Designs that are planned together, their solution, and the draws from it.

mod doubts;
mod draws;
mod figures;
mod planner;

use once_cell::sync::OnceCell;

use crate::base::{lists::Lists, memory, watch::Oversight};
use crate::design::ByLabel;
use crate::error::{check_design, error, Result};
use crate::frame::FramePlan;
use crate::listed::{ListedPlan, Pair};
use crate::options::{Goal, Rule};
use crate::redesign::Redesign;
pub(crate) use planner::Planner;

// A box could not fail to be allocated, and would be made when memory is shortest.
#[allow(clippy::large_enum_variant)]
pub(crate) enum Plan {
    Frame(FramePlan),
    Listed(ListedPlan),
    Redesign(Redesign),
}

/// A joint design that keeps every inclusion probability. Many threads may draw from it at once.
///
/// A seed gives the same draw on every platform and in every release, from the same frame designs
/// or the same [`plan`](Self::plan).
pub struct Solution {
    pub(crate) plan: Plan,
    pub(crate) goal: Goal,
    pub(crate) units: usize,
    pub(crate) designs: usize,
    /// The non-preferred samples of controlled selection.
    pub(crate) marked: Vec<bool>,
    /// The designs whose draws do not follow the scheme that they declare.
    pub(crate) off_scheme: Vec<usize>,
    pub(crate) oversight: Oversight,
    /// The sampling interval of each stratum.
    pub(crate) intervals: ByLabel<f64>,
    /// For each design and unit, the draws under other seeds that hold it. An estimate makes them.
    pub(crate) reruns: OnceCell<Vec<Lists>>,
}

impl Solution {
    /// The inclusion probabilities that the draws have, after any move to make the input add up.
    pub fn inclusion(&self, design: usize) -> Result<Vec<f64>> {
        check_design(design, self.designs)?;
        match &self.plan {
            Plan::Frame(plan) => plan.designs()[design].inclusion(),
            Plan::Listed(plan) => memory::copied(&plan.designs[design].pi),
            Plan::Redesign(plan) => plan.inclusion(design),
        }
    }

    /// For each unit of a redesign, the rule that its new stratum got.
    pub fn rules(&self) -> Result<Vec<Rule>> {
        match &self.plan {
            Plan::Redesign(plan) => plan.rules(),
            _ => Err(error!(
                Unsupported,
                "only a redesign has rules: <step successive> with a frame design as the second"
            )),
        }
    }

    fn listed(&self, design: usize) -> Result<&ListedPlan> {
        check_design(design, self.designs)?;
        match &self.plan {
            Plan::Listed(plan) => Ok(plan),
            _ => Err(error!(
                Unsupported,
                "this needs a plan over listed samples, and frame designs have none; to repeat a \
                 draw, keep the designs and the seed"
            )),
        }
    }

    /// The pairs of listed samples that can be drawn, sorted by first and then second sample.
    pub fn plan(&self) -> Result<&[Pair]> {
        Ok(&self.listed(0)?.pairs)
    }

    /// The probability that the plan gives each listed sample of a design.
    pub fn sample_probabilities(&self, design: usize) -> Result<&[f64]> {
        Ok(self.listed(design)?.sample_probabilities(design))
    }

    /// A listed design's joint inclusion probabilities under the plan, at `k * units + l`.
    pub fn joint_inclusion(&self, design: usize) -> Result<Vec<f64>> {
        self.listed(design)?.joint_inclusion(design)
    }

    /// The pairs of units of a listed design's population that the plan never samples together.
    /// Unless there are none, no unbiased variance estimator exists.
    pub fn unmet_pairs(&self, design: usize) -> Result<u64> {
        self.listed(design)?.unmet_pairs(design)
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Solution");
        fields.field("units", &self.units).field("designs", &self.designs).finish_non_exhaustive()
    }
}
