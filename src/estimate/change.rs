//! The change in a total or a ratio between two samples.

use super::domain::{self, Domain};
use super::gap::Gap;
use super::side::Side;
use super::values::Linearised;
use super::variance::{Errors, Variance};
use super::{Estimator, Measure, Values};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::warning::{self, doubt};

/// An estimate of change. Totals are those of Horvitz and Thompson.
///
/// A standard error that the samples cannot give is NaN, and a warning tells why. So it is for the mean
/// of one unit.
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
    /// For an interval from Student's t. It is at least 1 unless `se` is NaN, and need not be whole.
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
        let (before, first, old) = self.linearise(values, 0, pair[0])?;
        let (after, second, new) = self.linearise(values, 1, pair[1])?;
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
        let domains = [old.as_ref(), new.as_ref()];
        let variance = |slopes: [f64; 2]| -> Result<_> {
            let mut variance = Variance::sum(errors.iter().map(|own| own.variance(slopes)))?;
            ensure!(
                change.is_finite() && variance.value.is_finite(),
                InvalidArgument,
                "the weighted values are too large to square; give them in larger units"
            );
            let used = (0..2).filter(|&i| slopes[i] != 0.0);
            if used.clone().any(|i| domains[i].is_some_and(|own| own.is_single)) {
                doubt!(
                    "a mean or ratio rests on one sampled unit or cluster, so it has no standard \
                     error; widen the domain"
                );
                return Ok(Variance::MISSING);
            }
            let exact = self
                .joint
                .as_ref()
                .map(|all| all.variance(pair, [&chains[0][0].1, &chains[1][0].1], slopes));
            let gaps = used.filter_map(|i| self.gap(pair[i]));
            match (exact.transpose()?, gaps.min_by_key(|&gap| gap == Gap::ListedClusters)) {
                (Some(Some(exact)), None | Some(Gap::ListedClusters)) => variance.value = exact,
                (_, Some(gap)) => {
                    doubt!("{}", gap.message());
                    return Ok(Variance::MISSING);
                }
                (Some(None), None) => doubt!(
                    "the plan's joint probabilities give a negative variance for these samples, so \
                     an approximation stands in for it"
                ),
                (None, None) => {}
            }
            if let [Some(old), Some(new)] = domains {
                let most = domain::degrees_of_freedom([old, new]);
                variance.degrees_of_freedom = variance.degrees_of_freedom.min(most);
            }
            Ok(variance)
        };
        let of_change = variance(slopes)?;
        let before_se = variance([1.0, 0.0])?.value.sqrt();
        let after_se = variance([0.0, 1.0])?.value.sqrt();
        Ok(Change {
            change,
            se: of_change.value.sqrt(),
            before,
            before_se,
            after,
            after_se,
            // `hypot` would need glibc 2.35, which RHEL 9 lacks.
            independent_se: ((slopes[0] * before_se).powi(2) + (slopes[1] * after_se).powi(2))
                .sqrt(),
            degrees_of_freedom: of_change.degrees_of_freedom,
        })
    }

    /// A level, an expanded value for each of the side's units, and the domain of a mean or ratio.
    fn linearise(
        &self,
        values: &Values,
        when: usize,
        side: usize,
    ) -> Result<(f64, Vec<f64>, Option<Domain>)> {
        let Linearised { level, mut expanded, shares } =
            values.linearise(when, &self.sides[side], self.units)?;
        let domain = shares.map(|shares| self.domain(side, &shares, &mut expanded));
        Ok((level, expanded, domain.transpose()?))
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
