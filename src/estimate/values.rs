//! What was observed in two samples, linearised so that one variance serves totals and ratios.

use super::side::Side;
use crate::base::memory;
use crate::error::{check_length, ensure, error, Result};

/// How two levels are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The level after, less the level before.
    #[default]
    Difference,
    /// That difference as a share of the level before.
    Relative,
}

/// What was observed, with an entry for each unit. An entry outside its sample is never read.
///
/// A domain has the value 0, and the denominator 0, for each sampled unit outside it.
#[derive(Clone, Copy, Debug)]
pub struct Values<'a> {
    numerators: [&'a [f64]; 2],
    denominators: Option<[&'a [f64]; 2]>,
    pub(super) measure: Measure,
    /// Whether only the sampled units have entries, in rising order.
    are_of_samples: bool,
}

/// One level, with an entry for each of its sample's units.
pub(super) struct Linearised {
    pub level: f64,
    /// Values whose total has the same error to first order.
    pub expanded: Vec<f64>,
    /// Each unit's share of the denominator, if there is one.
    pub shares: Option<Vec<f64>>,
}

impl<'a> Values<'a> {
    /// Asks for the difference between two totals.
    pub fn new(before: &'a [f64], after: &'a [f64]) -> Self {
        let (numerators, measure) = ([before, after], Measure::Difference);
        Self { numerators, denominators: None, measure, are_of_samples: false }
    }

    /// The same from an entry for each sampled unit, which spares a pass over the population.
    pub(crate) fn of_samples(before: &'a [f64], after: &'a [f64]) -> Self {
        Self { are_of_samples: true, ..Self::new(before, after) }
    }

    /// Makes each level a ratio of two totals. Denominators of 1 give means.
    #[must_use]
    pub fn per(self, before: &'a [f64], after: &'a [f64]) -> Self {
        Self { denominators: Some([before, after]), ..self }
    }

    /// Chooses how the levels are compared.
    #[must_use]
    pub fn measure(self, measure: Measure) -> Self {
        Self { measure, ..self }
    }

    /// The level before (0) or after (1).
    pub(super) fn linearise(&self, when: usize, side: &Side, units: usize) -> Result<Linearised> {
        let word = ["before", "after"][when];
        let length = if self.are_of_samples { side.sampled.len() } else { units };
        let expand = |values: [&[f64]; 2], name: &str| {
            check_length(&format!("the {name} {word}"), values[when].len(), length, "unit")?;
            let sampled = side.sampled.iter().enumerate().map(|(position, &(k, pi))| {
                (k, pi, values[when][if self.are_of_samples { position } else { k }])
            });
            if let Some((k, _, value)) = sampled.clone().find(|own| !own.2.is_finite()) {
                Err(error!(
                    InvalidArgument,
                    "the {name} {word} of <unit {k}> is {}, but the unit is in that sample; give 0 \
                     for a unit that has closed or is outside the domain, and for nonresponse \
                     adjust replicate weights, since imputed values make the error look too small",
                    if value.is_nan() { "missing" } else { "infinite" }
                ))?;
            }
            memory::collect(sampled.map(|(_, pi, value)| value / pi))
        };
        let mut expanded = expand(self.numerators, "value")?;
        let mut level = 0.0 + expanded.iter().sum::<f64>();
        let mut shares = None;
        if let Some(denominators) = self.denominators {
            let mut divisors = expand(denominators, "denominator")?;
            let divisor: f64 = divisors.iter().sum();
            ensure!(
                divisor != 0.0,
                InvalidArgument,
                "the denominators {word} add to 0, so there is no mean or ratio; widen the domain \
                 until it holds sampled units, or estimate totals"
            );
            level /= divisor;
            expanded.iter_mut().zip(&divisors).for_each(|(y, x)| *y = (*y - level * x) / divisor);
            divisors.iter_mut().for_each(|x| *x /= divisor);
            shares = Some(divisors);
        }
        Ok(Linearised { level, expanded, shares })
    }
}
