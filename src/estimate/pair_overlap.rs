//! Each unit's probability of being in the samples of two given designs.

use crate::base::fixed::{self, ONE};
use crate::base::{memory, watch::Watch};
use crate::error::{check_design, ensure, Result};
use crate::frame::FramePlan;
use crate::solution::{Plan, Solution};

impl Solution {
    /// Each unit's probability of being in the samples of both of these designs. With two designs
    /// this is [`unit_overlap`](Self::unit_overlap).
    ///
    /// Among more designs, a unit whose probabilities add to more than 1 may share its overlap out
    /// in many ways. Its figure then comes from 32 to 1,000 draws, and is never 0.
    pub fn pair_overlap(&self, first: usize, second: usize) -> Result<Vec<f64>> {
        self.oversight.run(|watch| self.watched_pair_overlap(first, second, watch))
    }

    pub(super) fn watched_pair_overlap(
        &self,
        first: usize,
        second: usize,
        watch: &Watch,
    ) -> Result<Vec<f64>> {
        check_design(first.max(second), self.designs)?;
        ensure!(first != second, InvalidArgument, "both are <design {first}>; give two designs");
        match &self.plan {
            Plan::Frame(plan) if self.designs > 2 => {
                among_many(plan, first.min(second), first.max(second), watch)
            }
            _ => self.watched_unit_overlap(watch),
        }
    }
}

/// A unit is in as few samples as it can be, among the designs up to any one of them.
fn among_many(plan: &FramePlan, first: usize, second: usize, watch: &Watch) -> Result<Vec<f64>> {
    let designs = plan.designs();
    let units = designs[0].pi.len();
    let (mut both, mut open) = (memory::filled(units, 0.0)?, Vec::new());
    let pair = |unit: usize| [first, second].map(|design| designs[design].pi[unit]);
    let independent = |unit: usize| pair(unit).map(fixed::to_real).iter().product::<f64>();
    for (unit, both) in both.iter_mut().enumerate() {
        let own: u64 = pair(unit).iter().sum();
        let fractions = designs[..=second].iter().map(|design| fixed::fraction(design.pi[unit]));
        let all: u128 = fractions.map(u128::from).sum();
        if !pair(unit).into_iter().all(fixed::is_random) {
            *both = independent(unit);
        } else if all <= u128::from(ONE) || all == u128::from(own) {
            *both = fixed::to_real(own.saturating_sub(ONE));
        } else {
            memory::push(&mut open, unit)?;
        }
    }
    if open.is_empty() {
        return Ok(both);
    }
    let draws = (4_000_000 / (units * designs.len())).clamp(32, 1_000);
    for seed in 0..draws {
        let samples = plan.draw(seed as u64, watch)?;
        open.iter().for_each(|&k| both[k] += f64::from(samples[first][k] && samples[second][k]));
    }
    // One more draw, of independent samples, keeps a rare overlap from seeming impossible.
    open.iter().for_each(|&k| both[k] = (both[k] + independent(k)) / (draws + 1) as f64);
    Ok(both)
}
