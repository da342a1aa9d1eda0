//! The change in a total or a ratio between two samples.

use super::domain::{self, Domain};
use super::gap::Gap;
use super::pairing::Pairing;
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

/// Two of an estimator's samples, ready for any number of estimates.
pub(crate) struct Comparison<'a> {
    estimator: &'a Estimator,
    pair: [usize; 2],
    /// For each level that either has, their sides there. One that has none takes the other's.
    levels: Vec<([usize; 2], Pairing)>,
}

impl Estimator {
    /// Estimates the change from one of its samples to another, each given by its position. With
    /// one position twice, it compares two variables of one sample.
    pub fn estimate_change(&self, from: usize, to: usize, values: &Values) -> Result<Change> {
        warning::collect(|| self.change([from, to], values))
    }

    pub(super) fn change(&self, pair: [usize; 2], values: &Values) -> Result<Change> {
        self.compare(pair)?.change(values)
    }

    pub(crate) fn compare(&self, pair: [usize; 2]) -> Result<Comparison<'_>> {
        let (last, count) = (pair[0].max(pair[1]), self.asked.len());
        ensure!(
            last < count,
            InvalidArgument,
            "the estimator has no <sample {last}>; give a position among the {count} that it was \
             made for"
        );
        let pair = pair.map(|sample| self.asked[sample]);
        let mut levels = Vec::new();
        for level in &self.levels {
            let found =
                pair.map(|side| self.numbers_upwards(side).find(|own| level.sides.contains(own)));
            let Some(either) = found[0].or(found[1]) else { continue };
            let sides = found.map(|own| own.unwrap_or(either));
            let pairing = Pairing::new(&level.overlaps, sides.map(|own| own - level.sides.start))?;
            memory::push(&mut levels, (sides, pairing))?;
        }
        Ok(Comparison { estimator: self, pair, levels })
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
}

impl Comparison<'_> {
    pub fn change(&self, values: &Values) -> Result<Change> {
        let Self { estimator, pair, .. } = *self;
        let (before, first, old) = estimator.linearise(values, 0, pair[0])?;
        let (after, second, new) = estimator.linearise(values, 1, pair[1])?;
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
        let chains = [estimator.chain(pair[0], first)?, estimator.chain(pair[1], second)?];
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
            let exact = estimator
                .joint
                .as_ref()
                .map(|all| all.variance(pair, [&chains[0][0].1, &chains[1][0].1], slopes));
            let gaps = used.filter_map(|i| estimator.gap(pair[i]));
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

    /// The errors of two totals on each level that either has.
    fn errors(&self, chains: &[Chain; 2]) -> Result<Vec<Errors<'_>>> {
        memory::try_collect(self.levels.iter().map(|(numbers, pairing)| {
            let sides = numbers.map(|side| &self.estimator.sides[side]);
            let found = [0, 1].map(|i| chains[i].iter().find(|own| own.0 == numbers[i]));
            let rows = if found.contains(&None) { sides[0].random.len() } else { 0 };
            let none = memory::filled(rows, 0.0)?;
            let values = found.map(|own| &own.map_or(&none, |own| &own.1)[..]);
            Errors::new(sides, pairing, values, &Watch::unlimited())
        }))
    }
}
