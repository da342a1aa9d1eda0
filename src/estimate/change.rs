//! The change in a total or a ratio between two samples.

use super::estimator::Side;
use super::variance::{Errors, Variance};
use super::{Estimator, Measure, Values};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::warning::{self, doubt};

/// An estimate of change. Totals are those of Horvitz and Thompson.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// The change from the first level to the second.
    pub change: f64,
    /// Its standard error.
    pub se: f64,
    /// The level in the first sample.
    pub before: f64,
    /// Its standard error.
    pub before_se: f64,
    /// The level in the second sample.
    pub after: f64,
    /// Its standard error.
    pub after_se: f64,
    /// The standard error that the change would have if the samples were independent.
    pub independent_se: f64,
    /// For an interval from Student's t. It is at least 1, and need not be whole.
    pub degrees_of_freedom: f64,
}

/// A side and those above it, each with a value for each of its random units.
type Chain = Vec<(usize, Vec<f64>)>;

impl Estimator {
    /// Estimates the change from one of its samples to another, each given by its position. With
    /// one position twice, it compares two variables of one sample.
    pub fn estimate_change(&self, from: usize, to: usize, values: &Values) -> Result<Change> {
        warning::collect(|| self.change([from, to], values))
    }

    pub(super) fn change(&self, pair: [usize; 2], values: &Values) -> Result<Change> {
        let (last, count) = (pair[0].max(pair[1]), self.asked.len());
        ensure!(
            last < count,
            InvalidArgument,
            "the estimator has no <sample {last}>; give a position among the {count} that it was \
             made for"
        );
        let pair = pair.map(|sample| self.asked[sample]);
        let (before, first) = values.linearise(0, &self.sides[pair[0]], self.units)?;
        let (after, second) = values.linearise(1, &self.sides[pair[1]], self.units)?;
        let (change, slopes) = match values.measure {
            Measure::Difference => (after - before, [-1.0, 1.0]),
            Measure::Relative => {
                ensure!(
                    before != 0.0,
                    InvalidArgument,
                    "the level before is 0, so there is no relative change; ask for the difference"
                );
                ((after - before) / before, [-after / before / before, 1.0 / before])
            }
        };
        let chains = [self.chain(pair[0], first)?, self.chain(pair[1], second)?];
        let errors = self.errors(&chains)?;
        let variance = |slopes: [f64; 2]| -> Result<_> {
            let mut variance = Variance::sum(errors.iter().map(|own| own.variance(slopes)))?;
            let exact = self
                .joint
                .as_ref()
                .map(|all| all.variance(pair, [&chains[0][0].1, &chains[1][0].1], slopes));
            match exact.transpose()? {
                Some(Some(exact)) => variance.value = exact,
                Some(None) => doubt!(
                    "the plan's joint probabilities give a negative variance for these samples, so \
                     an approximation stands in for it"
                ),
                None => {}
            }
            Ok(variance)
        };
        let of_change = variance(slopes)?;
        let before_se = variance([1.0, 0.0])?.value.sqrt();
        let after_se = variance([0.0, 1.0])?.value.sqrt();
        let independent_se = {
            // `hypot` would need glibc 2.35, which RHEL 9 lacks.
            let [before, after] = [slopes[0] * before_se, slopes[1] * after_se];
            (before * before + after * after).sqrt()
        };
        let (se, degrees_of_freedom) = (of_change.value.sqrt(), of_change.degrees_of_freedom);
        ensure!(
            [change, se, independent_se].iter().all(|number| number.is_finite()),
            InvalidArgument,
            "the weighted values are too large to square; give them in larger units"
        );
        Ok(Change {
            change,
            se,
            before,
            before_se,
            after,
            after_se,
            independent_se,
            degrees_of_freedom,
        })
    }

    /// From an expanded value for each of a side's sampled units, what it and each side above measure.
    fn chain(&self, mut side: usize, mut values: Vec<f64>) -> Result<Chain> {
        let mut chain = Vec::new();
        loop {
            let (Side { nest, random, .. }, mut above) = (&self.sides[side], Vec::new());
            if let Some(nest) = nest {
                [values, above] = nest.split(&values, self.sides[nest.above].sampled.len())?;
            }
            chain.push((side, memory::collect(random.iter().map(|&i| values[i]))?));
            let Some(nest) = nest else { return Ok(chain) };
            (side, values) = (nest.above, above);
        }
    }

    /// The errors of two totals on each level that either has.
    fn errors(&self, chains: &[Chain; 2]) -> Result<Vec<Errors>> {
        let mut errors = Vec::new();
        for level in &self.levels {
            let found = chains
                .each_ref()
                .map(|chain| chain.iter().find(|own| level.sides.contains(&own.0)));
            let Some((side, values)) = found[0].or(found[1]) else { continue };
            let none = (*side, memory::filled(values.len(), 0.0)?);
            let found = found.map(|own| own.unwrap_or(&none));
            let (pair, values) =
                (found.map(|own| own.0 - level.sides.start), found.map(|own| &own.1[..]));
            let sides = &self.sides[level.sides.clone()];
            errors.push(Errors::new((sides, &level.overlaps), pair, values, &Watch::unlimited())?);
        }
        Ok(errors)
    }
}
