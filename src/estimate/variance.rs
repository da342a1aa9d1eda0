//! The variance of a weighted sum of two samples' totals.
//!
//! With e the scaled residuals, and t the error of the fitted total in a history:
//!
//! ```text
//! V = Σ₁ w₁ e₁² + Σ₂ w₂ e₂² + 2 Σ₁₂ c e₁ e₂ + mean over the histories of (t₁ + t₂)²
//! ```
//!
//! Units that the samples avoid sharing are seldom or never seen in both. Their covariance is taken
//! at its worst, which each sample can measure on its own.
//!
//! A sample that is spread along its order is balanced between the knots too, which the fit cannot
//! show. Residuals about neighbours can, but they miss what two samples have in common. Either kind
//! errs upward, so the neighbours' is taken where it is clearly less.

use super::pairing::{Pairing, Unit};
use super::regression::Split;
use super::side::Side;
use crate::base::{memory, watch::Watch};
use crate::error::Result;

/// Always taking the lesser of two noisy estimates would understate the variance.
const CLEARLY_LESS: f64 = 2.0 / 3.0;

pub struct Variance {
    pub value: f64,
    pub degrees_of_freedom: f64,
}

impl Variance {
    pub const MISSING: Self = Self { value: f64::NAN, degrees_of_freedom: f64::NAN };

    /// That of the errors of several levels, by Satterthwaite's rule.
    pub fn sum(parts: impl Iterator<Item = Result<Self>>) -> Result<Self> {
        let parts = memory::try_collect(parts)?;
        let value: f64 = parts.iter().map(|part| part.value).sum();
        let spread: f64 =
            parts.iter().map(|own| (own.value / value).powi(2) / own.degrees_of_freedom).sum();
        let is_plain = parts.len() == 1 || value == 0.0;
        Ok(Self {
            value,
            degrees_of_freedom: if is_plain { parts[0].degrees_of_freedom } else { spread.recip() },
        })
    }
}

/// The errors of two totals on one level.
pub struct Errors<'a> {
    pairing: &'a Pairing,
    by_fit: [Split; 2],
    /// Only for a sample that is spread along an order.
    by_neighbours: [Option<Split>; 2],
    /// Whether the histories show how the two errors go together.
    are_paired: bool,
    degrees_of_freedom: f64,
}

impl<'a> Errors<'a> {
    /// `values` has the expanded values of each sample's random units.
    pub fn new(
        sides: [&Side; 2],
        pairing: &'a Pairing,
        values: [&[f64]; 2],
        watch: &Watch,
    ) -> Result<Self> {
        let are_two = !std::ptr::eq(sides[0], sides[1]);
        // The residuals are put in the order of the pairing's units, where the other sample's have 0.
        let paired = |i: usize, split: Split| -> Result<Split> {
            let residual =
                |unit: &Unit| unit.rows[i].map_or(0.0, |row| split.residuals[row as usize]);
            Ok(Split { residuals: memory::collect(pairing.units.iter().map(residual))?, ..split })
        };
        let by_fit = |i: usize| {
            let mut split = sides[i].fit.split(values[i], watch)?;
            split.residuals.iter_mut().zip(&sides[i].scales).for_each(|(e, scale)| *e *= scale);
            paired(i, split)
        };
        let by_neighbours = |i: usize| {
            let split = || paired(i, sides[i].fit.split_by_neighbours(values[i])?);
            sides[i].is_spread.then(split).transpose()
        };
        let both = sides[0].fit.degrees_of_freedom
            + usize::from(are_two) * sides[1].fit.degrees_of_freedom;
        Ok(Self {
            pairing,
            degrees_of_freedom: both.min(pairing.families.saturating_sub(1)).max(1) as f64,
            are_paired: !(are_two && sides[0].is_simulated_apart),
            by_fit: [by_fit(0)?, by_fit(1)?],
            by_neighbours: [by_neighbours(0)?, by_neighbours(1)?],
        })
    }

    /// The variance of the sum of the two totals, each times its slope.
    pub fn variance(&self, slopes: [f64; 2]) -> Result<Variance> {
        let by_fit = self.of_splits(slopes, self.by_fit.each_ref())?;
        let near = |i: usize| {
            if slopes[i] == 0.0 {
                Some(&self.by_fit[i])
            } else {
                self.by_neighbours[i].as_ref()
            }
        };
        let [Some(first), Some(second)] = [near(0), near(1)] else { return Ok(by_fit) };
        let by_neighbours = self.of_splits(slopes, [first, second])?;
        Ok(if by_neighbours.value < CLEARLY_LESS * by_fit.value { by_neighbours } else { by_fit })
    }

    fn of_splits(&self, slopes: [f64; 2], splits: [&Split; 2]) -> Result<Variance> {
        let Pairing { units, common, families } = self.pairing;
        let residuals = splits[0].residuals.iter().zip(&splits[1].residuals);
        let errors = units.iter().zip(residuals.map(|(a, b)| [slopes[0] * a, slopes[1] * b]));
        // Each sample's part in the Cauchy-Schwarz bound on the covariance of avoided units.
        let avoided = |unit: &Unit, e: [f64; 2], i: usize| unit.allowances[i] * e[i].powi(2);
        let mut bounds = [0.0; 2];
        if !slopes.contains(&0.0) {
            for (unit, e) in errors.clone() {
                bounds = [0, 1].map(|i| bounds[i] + avoided(unit, e, i));
            }
        }
        let scales = match bounds.contains(&0.0) {
            true => [0.0; 2],
            false => [(bounds[1] / bounds[0]).sqrt(), (bounds[0] / bounds[1]).sqrt()],
        };
        let mut terms = memory::filled(*families, 0.0)?;
        for (unit, e) in errors {
            // As a sum of squares, no term is negative, and what has not changed gives exactly 0.
            let c = unit.covariance;
            let own =
                |i: usize| (unit.weights[i] - c) * e[i] * e[i] + scales[i] * avoided(unit, e, i);
            terms[unit.family] += c * (e[0] + e[1]).powi(2) + own(0) + own(1);
        }
        let error = |(unit, i): (usize, usize)| slopes[i] * splits[i].residuals[unit];
        for &([one, other], c) in common {
            terms[units[one.0].family] += 2.0 * c * error(one) * error(other);
        }
        let mean_square = |slopes: [f64; 2]| {
            let histories = splits[0].by_history.iter().zip(&splits[1].by_history);
            let squares = histories.map(|(a, b)| (slopes[0] * a + slopes[1] * b).powi(2));
            squares.sum::<f64>() / splits[0].by_history.len() as f64
        };
        let fitted = match self.are_paired {
            true => mean_square(slopes),
            false => (mean_square([slopes[0], 0.0]).sqrt() + mean_square([0.0, slopes[1]]).sqrt())
                .powi(2),
        };
        // Only the covariances of kin can take it below 0. An overflow must still show.
        let residual = terms.iter().sum::<f64>().clamp(0.0, f64::INFINITY);
        let value = residual + fitted;
        Ok(Variance { value, degrees_of_freedom: self.satterthwaite(&terms, residual, fitted) })
    }

    /// Each family's term is an estimate of its own, and the histories' part has the design's degrees
    /// of freedom. A change often rests on the few units that entered or left, and then has fewer.
    fn satterthwaite(&self, terms: &[f64], residual: f64, fitted: f64) -> f64 {
        let (of_design, sum) = (self.degrees_of_freedom, residual + fitted);
        if sum == 0.0 {
            return of_design;
        }
        let even = residual / terms.len() as f64;
        let spread: f64 = terms.iter().map(|term| ((term - even) / sum).powi(2)).sum();
        let of_fit = of_design.min(self.by_fit[0].by_history.len() as f64);
        (2.0 / (spread + 2.0 * (fitted / sum).powi(2) / of_fit)).clamp(1.0, of_design)
    }
}
