//! One variable in one or two surveys, and its estimates under any nonresponse.

use super::observed::Matched;
use crate::base::memory;
use crate::design::Id;
use crate::error::Result;
use crate::estimate::{Adjustment, Change, Estimator, Filled, Noise};
use crate::tables::wording::Wording;
use crate::tables::{Estimand, Statistic};

/// Its vectors have an entry for each survey.
#[derive(Default)]
pub struct Answers {
    /// The rows of the respondents, with their values raised as their weights are.
    pub sides: Vec<Matched>,
    /// The sampled units, respondents or not.
    units: Vec<Vec<usize>>,
    adjustments: Vec<Option<Adjustment>>,
}

fn position(units: &[usize], unit: usize) -> usize {
    units.partition_point(|&own| own < unit)
}

impl Answers {
    /// Adds the next survey, from the rows of its respondents and all its sampled units.
    pub fn add(
        &mut self,
        (mut side, units): (Matched, &[usize]),
        adjustment: Option<Adjustment>,
        estimand: &Estimand,
    ) -> Result<()> {
        if estimand.statistic == Some(Statistic::Mean) {
            side.denominators = Some(memory::filled(side.units.len(), 1.0)?);
        }
        if let Some(own) = &adjustment {
            for values in side.values.iter_mut().chain(&mut side.denominators) {
                let factors = side.units.iter().map(|&unit| own.factors[position(units, unit)]);
                values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
            }
        }
        memory::push(&mut self.sides, side)?;
        memory::push(&mut self.units, memory::copied(units)?)?;
        memory::push(&mut self.adjustments, adjustment)
    }

    pub fn noise(&self) -> Result<Noise> {
        Noise::new(&self.adjustments)
    }

    /// The estimate in one domain, or in the whole population.
    pub fn estimate(
        &self,
        (estimand, estimator): (&Estimand, &Estimator),
        noise: &Noise,
        label: Option<Id>,
    ) -> Result<Change> {
        if self.adjustments.iter().all(Option::is_none) {
            return estimand.of(estimator, &self.sides, 0, label);
        }
        let (mut sides, mut levels) = (Vec::new(), Vec::new());
        for ((side, units), adjustment) in self.sides.iter().zip(&self.units).zip(&self.adjustments)
        {
            let by_unit = |values: &[f64]| {
                let mut sums = memory::filled(units.len(), 0.0)?;
                for (row, &unit) in side.units.iter().enumerate() {
                    if side.domains.as_ref().map(|labels| labels.get(row)) == label {
                        sums[position(units, unit)] += values[row];
                    }
                }
                Ok(sums)
            };
            let denominators = side.denominators.as_deref().map(by_unit).transpose()?;
            let values = by_unit(&side.values[0])?;
            let mut level = Filled::new(adjustment.as_ref(), values, denominators.as_deref())?;
            let (units, values) = (memory::copied(units)?, vec![std::mem::take(&mut level.values)]);
            sides.push(Matched {
                units,
                values,
                denominators,
                domains: None,
                has_text_domains: false,
            });
            levels.push(level);
        }
        // The estimator begins its own list of warnings.
        let sampling = Wording::default().apply(|| estimand.of(estimator, &sides, 0, None))?;
        sampling.with_nonresponse(noise, &levels, estimand.relative)
    }
}
