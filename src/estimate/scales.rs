//! The factor on each residual that gives pure noise its right variance.
//!
//! A unit's noise should count with the weight w = 1 − π. The histories already count some of it,
//! through the fit, and the fit has taken some out of the residuals.

use super::regression::Regression;
use super::ridge::{Block, LANES};
use crate::base::{memory, random::mix, watch::Watch};
use crate::error::Result;

/// Units this far apart along the strata and the order share a probe, each with a random sign.
/// They hardly touch each other's residuals, and up to this many units the result is exact.
const PROBES: usize = 64;
/// The histories that tell how much noise they count. It is a small part, so a few are enough.
const HISTORIES: usize = 32;
const TOLERANCE: f64 = 1e-2;
/// A residual that the fit has all but removed says little, so its square is scaled by at most this.
const MOST: f64 = 4.0;

pub struct Scales {
    pub by_row: Vec<f64>,
    /// The share of the variance of noise that is lost to that limit.
    pub lost: f64,
}

pub fn scales(fit: &Regression, watch: &Watch) -> Result<Scales> {
    let (counted, left) = (counted_by_histories(fit, watch)?, left_in_residuals(fit, watch)?);
    let (mut by_row, mut lost) = (memory::with_capacity(fit.rows())?, 0.0);
    for (row, weight) in fit.weights.iter().enumerate() {
        // The limit is on what the penalised features remove. A group's mean is made up for in full.
        let most = MOST / (1.0 - fit.groups[row].map_or(0.0, |(_, part)| part)).max(1e-9);
        let due = (weight - counted[row]).max(0.0);
        let square = if due < most * left[row] { due / left[row] } else { most };
        lost += due - square * left[row].max(0.0);
        by_row.push(square.sqrt());
    }
    Ok(Scales { by_row, lost: lost / fit.weights.iter().sum::<f64>().max(f64::MIN_POSITIVE) })
}

fn add_squares(sums: &mut [f64], factor: f64, blocks: &[Block]) {
    let square = |block: &Block| block.iter().map(|x| x * x).sum::<f64>();
    sums.iter_mut().zip(blocks).for_each(|(sum, block)| *sum += factor * square(block));
}

/// For each row, the mean square of its coefficient in a history's error.
fn counted_by_histories(fit: &Regression, watch: &Watch) -> Result<Vec<f64>> {
    let mut sums = memory::filled(fit.rows(), 0.0)?;
    let count = if fit.imbalance.is_none() { 0 } else { fit.imbalance.histories.min(HISTORIES) };
    for first in (0..count).step_by(LANES) {
        let histories = std::array::from_fn(|lane| (first + lane, f64::from(first + lane < count)));
        let mut shifts = memory::filled(fit.rows(), [0.0; LANES])?;
        fit.balance(&mut shifts, fit.imbalances(histories)?, TOLERANCE, watch)?;
        add_squares(&mut sums, (count as f64).recip(), &shifts);
    }
    Ok(sums)
}

/// For each row, the weighted sum of the squares of its coefficients in all residuals.
///
/// That is known for the groups' means alone, so the probes measure only what the rest changes.
fn left_in_residuals(fit: &Regression, watch: &Watch) -> Result<Vec<f64>> {
    let rows = fit.weights.iter().zip(&fit.groups);
    let mut sums = memory::collect(rows.map(|(w, group)| w * (1.0 - group.map_or(0.0, |g| g.1))))?;
    for first in (0..PROBES.min(fit.rows())).step_by(LANES) {
        let mut shifts = memory::filled(fit.rows(), [0.0; LANES])?;
        for run in fit.neighbours.chunks(PROBES) {
            for (lane, &(row, unit)) in run.iter().skip(first).take(LANES).enumerate() {
                let sign = if mix(unit.into()) & 1 == 0 { 1.0 } else { -1.0 };
                shifts[row as usize][lane] = sign * fit.weights[row as usize].sqrt();
            }
        }
        fit.balance_groups(&mut shifts, &fit.zeros()?)?;
        add_squares(&mut sums, -1.0, &shifts);
        fit.balance(&mut shifts, fit.zeros()?, TOLERANCE, watch)?;
        add_squares(&mut sums, 1.0, &shifts);
    }
    Ok(sums)
}
