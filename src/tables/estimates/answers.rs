//! One variable in one or two surveys, and its estimates under any nonresponse.

use super::estimand::UnitSums;
use super::observed::Matched;
use crate::base::memory;
use crate::design::Id;
use crate::error::Result;
use crate::estimate::{Adjustment, Change, Comparison, Filled, Noise};
use crate::tables::{Estimand, Statistic};

/// Its vectors have an entry for each survey.
#[derive(Default)]
pub struct Answers {
    /// The rows of the respondents, with their values raised as their weights are.
    pub sides: Vec<Matched>,
    rows: Vec<Rows>,
    adjustments: Vec<Option<Adjustment>>,
}

/// Where the rows of one survey belong.
struct Rows {
    /// The number of sampled units, respondents or not.
    units: usize,
    /// The position among those of each row's unit.
    positions: Vec<usize>,
    /// The rows by the label of their domain, and within each in rising order.
    by_domain: Vec<usize>,
}

fn label_of(side: &Matched, row: usize) -> Option<Id<'_>> {
    side.domains.as_ref().map(|labels| labels.get(row))
}

impl Rows {
    fn new(side: &Matched, units: &[usize]) -> Result<Self> {
        let positions = side.units.iter().map(|unit| units.partition_point(|own| own < unit));
        let mut by_domain = memory::collect(0..side.units.len())?;
        by_domain.sort_unstable_by_key(|&row| (label_of(side, row), row));
        Ok(Self { units: units.len(), positions: memory::collect(positions)?, by_domain })
    }

    fn sums(&self, side: &Matched, label: Option<Id>) -> Result<UnitSums> {
        let first = self.by_domain.partition_point(|&row| label_of(side, row) < label);
        let by_unit = |values: &[f64]| {
            let mut sums = memory::filled(self.units, 0.0)?;
            let rows =
                self.by_domain[first..].iter().take_while(|&&row| label_of(side, row) == label);
            rows.for_each(|&row| sums[self.positions[row]] += values[row]);
            Ok(sums)
        };
        let denominators = side.denominators.as_deref().map(by_unit).transpose()?;
        Ok(UnitSums { values: by_unit(&side.values)?, denominators })
    }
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
        let rows = Rows::new(&side, units)?;
        if let Some(own) = &adjustment {
            for values in [&mut side.values].into_iter().chain(&mut side.denominators) {
                let factors = rows.positions.iter().map(|&position| own.factors[position]);
                values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
            }
        }
        memory::push(&mut self.sides, side)?;
        memory::push(&mut self.rows, rows)?;
        memory::push(&mut self.adjustments, adjustment)
    }

    pub fn noise(&self) -> Result<Noise> {
        Noise::new(&self.adjustments)
    }

    /// The estimate in one domain, or in the whole population.
    pub fn estimate(
        &self,
        (estimand, comparison): (&Estimand, &Comparison),
        noise: &Noise,
        label: Option<Id>,
    ) -> Result<Change> {
        let sums = self.sides.iter().zip(&self.rows).map(|(side, rows)| rows.sums(side, label));
        let mut sides = memory::try_collect(sums)?;
        if self.adjustments.iter().all(Option::is_none) {
            return estimand.of(comparison, &sides);
        }
        let mut levels = Vec::new();
        for (side, adjustment) in sides.iter_mut().zip(&self.adjustments) {
            let values = std::mem::take(&mut side.values);
            let mut level = Filled::new(adjustment.as_ref(), values, side.denominators.as_deref())?;
            side.values = std::mem::take(&mut level.values);
            levels.push(level);
        }
        estimand.of(comparison, &sides)?.with_nonresponse(noise, &levels, estimand.relative)
    }
}
