//! The numbers that describe a solution.

use super::{Plan, Solution};
use crate::base::{memory, watch::Watch};
use crate::error::{error, Result};
use crate::listed::DesignChange;
use crate::options::{Figure, Goal};
use crate::redesign::OldDesign;

impl Solution {
    /// One number that describes the solution.
    pub fn figure(&self, figure: Figure) -> Result<f64> {
        self.oversight.run(|watch| self.watched_figure(figure, watch))
    }

    pub(crate) fn watched_figure(&self, figure: Figure, watch: &Watch) -> Result<f64> {
        // Adding zero turns the −0 of an empty sum into 0.
        Ok(0.0
            + match (figure, &self.plan) {
                (Figure::ExpectedOverlap, _) => self.watched_unit_overlap(watch)?.iter().sum(),
                (Figure::Bound, _) => self.unit_bounds()?.iter().sum(),
                (Figure::IndependentOverlap, _) => self.independent_overlap()?,

                (Figure::NonpreferredProbability, Plan::Listed(plan)) if self.designs == 1 => {
                    let probabilities = plan.sample_probabilities(0).iter().zip(&self.marked);
                    probabilities.filter(|(_, &marked)| marked).map(|(p, _)| p).sum()
                }
                (Figure::NonpreferredProbability, Plan::Listed(plan)) => {
                    plan.nonpreferred_probability()?
                }
                (Figure::NonpreferredProbability, Plan::Frame(_)) => 0.0,
                (Figure::NonpreferredProbability, Plan::Redesign(_)) => {
                    return Err(error!(
                    Unsupported,
                    "a redesign has no probability of a non-preferred pair; compare its expected \
                     overlap with the bound"
                ))
                }

                (Figure::InclusionError, Plan::Frame(plan)) => {
                    plan.designs().iter().map(|design| design.largest_move).fold(0.0, f64::max)
                }
                (Figure::InclusionError, Plan::Listed(plan)) => {
                    plan.designs.iter().map(|design| design.largest_move).fold(0.0, f64::max)
                }
                (Figure::InclusionError, Plan::Redesign(plan)) => plan.largest_move(),

                (Figure::VariableSizeStrata, Plan::Frame(plan)) => {
                    plan.variable_size_strata() as f64
                }
                (Figure::VariableSizeStrata, Plan::Redesign(plan)) => {
                    plan.variable_size_strata() as f64
                }
                (Figure::VariableSizeStrata, Plan::Listed(_)) => 0.0,

                (Figure::OverlapStandardError, Plan::Redesign(plan)) => {
                    plan.overlap(watch)?.standard_error
                }
                (Figure::OverlapStandardError, _) => 0.0,
            })
    }

    /// The strata of one design whose sample size varies.
    pub(crate) fn variable_size_strata(&self, design: usize) -> usize {
        match &self.plan {
            Plan::Frame(plan) => plan.designs()[design].variable_size_strata(),
            Plan::Listed(_) => 0,
            Plan::Redesign(plan) => match plan.designs().0 {
                _ if design == 1 => plan.variable_size_strata(),
                OldDesign::Frame(old) => old.frame.variable_size_strata(),
                OldDesign::Listed(_) => 0,
            },
        }
    }

    /// How far the plan has moved a listed design from what the caller gave.
    pub fn design_change(&self, design: usize) -> Result<DesignChange> {
        self.listed(design)?.change(design)
    }

    /// Each unit's part of the expected overlap: with two designs, its probability of being in both.
    pub fn unit_overlap(&self) -> Result<Vec<f64>> {
        self.oversight.run(|watch| self.watched_unit_overlap(watch))
    }

    pub(crate) fn watched_unit_overlap(&self, watch: &Watch) -> Result<Vec<f64>> {
        match &self.plan {
            Plan::Frame(_) => self.unit_bounds(),
            Plan::Listed(plan) => plan.unit_overlap(),
            Plan::Redesign(plan) => memory::copied(&plan.overlap(watch)?.by_unit),
        }
    }

    fn unit_bounds(&self) -> Result<Vec<f64>> {
        let mut bounds = self.inclusion(0)?;
        let maximize = self.goal == Goal::Maximize && self.designs == 2;
        for design in 1..self.designs {
            for (bound, pi) in bounds.iter_mut().zip(self.inclusion(design)?) {
                *bound = if maximize { bound.min(pi) } else { *bound + pi };
            }
        }
        if !maximize {
            // At best a unit is in the whole part of its total number of samples, or in one more.
            for total in &mut bounds {
                let whole = total.floor();
                *total = whole * (whole - 1.0) / 2.0 + whole * (*total - whole);
            }
        }
        Ok(bounds)
    }

    fn independent_overlap(&self) -> Result<f64> {
        let (mut earlier, mut overlap) = (self.inclusion(0)?, 0.0);
        for design in 1..self.designs {
            for (earlier, pi) in earlier.iter_mut().zip(self.inclusion(design)?) {
                overlap += *earlier * pi;
                *earlier += pi;
            }
        }
        Ok(overlap)
    }
}
