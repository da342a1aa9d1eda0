//! The draws from a solution.

use super::{Plan, Solution};
use crate::base::watch::Watch;
use crate::error::{check_length, error, Error, Result};
use crate::warning::{self, doubt};

impl Solution {
    /// Draws a sample for each design: `samples[design][unit]`. A redesign draws only given a sample.
    pub fn draw(&self, seed: u64) -> Result<Vec<Vec<bool>>> {
        self.run(|watch| self.watched_draw(seed, watch))
    }

    pub(crate) fn watched_draw(&self, seed: u64, watch: &Watch) -> Result<Vec<Vec<bool>>> {
        let samples = match &self.plan {
            Plan::Frame(plan) => plan.draw(seed, watch),
            Plan::Listed(plan) => plan.draw(seed),
            Plan::Redesign(_) => Err(error!(
                Unsupported,
                "a redesign draws the new sample given the old one; use <step draw_given>"
            )),
        };
        samples.inspect(|_| self.doubt_schemes())
    }

    /// Draws the second sample given the first. The plan must keep the first design. The seed must
    /// not be one that drew an earlier wave.
    pub fn draw_given(&self, first: &[bool], seed: u64) -> Result<Vec<bool>> {
        self.run(|watch| self.watched_draw_given(first, seed, watch))
    }

    pub(crate) fn watched_draw_given(
        &self,
        first: &[bool],
        seed: u64,
        watch: &Watch,
    ) -> Result<Vec<bool>> {
        check_length("first", first.len(), self.units, "unit")?;
        let second = match &self.plan {
            Plan::Frame(_) => Err(changes_first_design()),
            Plan::Listed(plan) => plan.draw_given(first, seed),
            Plan::Redesign(plan) => plan.draw_given(first, seed, watch),
        };
        second.inspect(|_| self.doubt_schemes())
    }

    /// Each unit's probability of being in the second sample, given the first. They are estimates
    /// under [`Rule::RandomNumbers`](crate::Rule::RandomNumbers). Weights still come from
    /// [`inclusion`](Self::inclusion).
    pub fn conditional_probabilities(&self, first: &[bool]) -> Result<Vec<f64>> {
        self.run(|watch| self.watched_conditional(first, watch))
    }

    pub(crate) fn watched_conditional(&self, first: &[bool], watch: &Watch) -> Result<Vec<f64>> {
        check_length("first", first.len(), self.units, "unit")?;
        match &self.plan {
            Plan::Frame(_) => Err(changes_first_design()),
            Plan::Listed(plan) => plan.conditional_probabilities(first),
            Plan::Redesign(plan) => plan.conditional_probabilities(first, watch),
        }
    }

    fn run<T>(&self, job: impl FnOnce(&Watch) -> Result<T>) -> Result<T> {
        warning::collect(|| self.oversight.run(job))
    }

    fn doubt_schemes(&self) {
        let remedy = match self.plan {
            Plan::Listed(_) => "give its list with the sample probabilities of this plan",
            _ => "declare no scheme for it",
        };
        for design in &self.off_scheme {
            doubt!(
                "the sample of <design {design}> has its inclusion probabilities, but does not follow \
                 its declared scheme; do not declare that scheme when this sample is the old one of a \
                 redesign or is adopted in a register, or the next sample will be biased; {remedy}"
            );
        }
    }
}

fn changes_first_design() -> Error {
    error!(
        Unsupported,
        "Method II draws its samples together, so a draw given the first would be biased; solve \
         with <step successive> instead"
    )
}
