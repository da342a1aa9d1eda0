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

use super::overlaps::Overlaps;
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
pub struct Errors {
    units: Vec<Unit>,
    /// The selections of different units of one family, each as a position among those units and one
    /// of the two samples, with their covariance.
    common: Vec<([(usize, usize); 2], f64)>,
    by_fit: [Split; 2],
    /// Only for a sample that is spread along an order.
    by_neighbours: [Option<Split>; 2],
    /// The number of families among those units.
    families: usize,
    /// Whether the histories show how the two errors go together.
    are_paired: bool,
    degrees_of_freedom: f64,
}

/// A unit that is random in either sample.
#[derive(Default)]
struct Unit {
    family: usize,
    rows: [Option<usize>; 2],
    weights: [f64; 2],
    allowances: [f64; 2],
    covariance: f64,
}

impl Errors {
    /// `values` has the expanded values of each sample's random units.
    pub fn new(
        (sides, overlaps): (&[Side], &Overlaps),
        pair: [usize; 2],
        values: [&[f64]; 2],
        watch: &Watch,
    ) -> Result<Self> {
        let (sides, are_two) = (pair.map(|side| &sides[side]), pair[0] != pair[1]);
        let by_fit = |i: usize| -> Result<Split> {
            let mut split = sides[i].fit.split(values[i], watch)?;
            split.residuals.iter_mut().zip(&sides[i].scales).for_each(|(e, scale)| *e *= scale);
            Ok(split)
        };
        let by_neighbours = |i: usize| {
            sides[i].is_spread.then(|| sides[i].fit.split_by_neighbours(values[i])).transpose()
        };
        let (mut units, mut common, mut family) = (Vec::new(), Vec::new(), Vec::new());
        let mut families = 0;
        for (selections, covariances) in overlaps.families() {
            let covariance = |a: usize, b: usize| covariances[a * selections.len() + b];
            let mut start = 0;
            family.clear();
            for own in selections.chunk_by(|a, b| a.unit == b.unit) {
                let positions = pair
                    .map(|side| Some(start + own.iter().position(|s| s.side as usize == side)?));
                let (mut unit, others) =
                    (Unit { family: families, ..Unit::default() }, family.len());
                start += own.len();
                for (i, position) in (0..2).filter_map(|i| Some((i, positions[i]?))) {
                    unit.rows[i] = Some(selections[position].row as usize);
                    unit.weights[i] = covariance(position, position);
                    unit.allowances[i] = f64::from(are_two) * selections[position].allowance;
                    let with =
                        |&(other, there)| ([other, (units.len(), i)], covariance(there, position));
                    memory::extend(&mut common, family[..others].iter().map(with))?;
                    memory::push(&mut family, ((units.len(), i), position))?;
                }
                match positions {
                    [None, None] => continue,
                    [Some(a), Some(b)] => unit.covariance = covariance(a, b),
                    _ => {}
                }
                memory::push(&mut units, unit)?;
            }
            families += usize::from(!family.is_empty());
        }
        let both = sides[0].fit.degrees_of_freedom
            + usize::from(are_two) * sides[1].fit.degrees_of_freedom;
        Ok(Self {
            degrees_of_freedom: both.min(families.saturating_sub(1)).max(1) as f64,
            units,
            common,
            families,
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
        let error = |unit: &Unit, i: usize| {
            unit.rows[i].map_or(0.0, |row| slopes[i] * splits[i].residuals[row])
        };
        // Each sample's part in the Cauchy-Schwarz bound on the covariance of avoided units.
        let avoided = |unit: &Unit, i: usize| unit.allowances[i] * error(unit, i).powi(2);
        let bounds = [0, 1].map(|i| self.units.iter().map(|unit| avoided(unit, i)).sum::<f64>());
        let scales = match bounds.contains(&0.0) {
            true => [0.0; 2],
            false => [(bounds[1] / bounds[0]).sqrt(), (bounds[0] / bounds[1]).sqrt()],
        };
        let mut terms = memory::filled(self.families, 0.0)?;
        for unit in &self.units {
            // As a sum of squares, no term is negative, and what has not changed gives exactly 0.
            let (e, c) = ([error(unit, 0), error(unit, 1)], unit.covariance);
            let own = |i: usize| (unit.weights[i] - c) * e[i] * e[i] + scales[i] * avoided(unit, i);
            terms[unit.family] += c * (e[0] + e[1]).powi(2) + own(0) + own(1);
        }
        for &([(a, i), (b, j)], c) in &self.common {
            let (one, other) = (&self.units[a], &self.units[b]);
            terms[one.family] += 2.0 * c * error(one, i) * error(other, j);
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
