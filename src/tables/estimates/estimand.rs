//! What is to be estimated, and one such estimate.

use super::observed::Matched;
use crate::base::memory;
use crate::design::Id;
use crate::error::{ensure, error, quoted, Result};
use crate::estimate::{Change, Estimator, Measure, Values};
use crate::tables::description::first_given;
use crate::tables::words::Words;
use crate::tables::Description;

/// What a level is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Statistic {
    /// The total of a variable.
    Total,
    /// Its mean.
    Mean,
    /// Its total over that of the denominator.
    Ratio,
}

pub const STATISTICS: Words<Statistic> = Words {
    name: "the statistic",
    options: &[("total", Statistic::Total), ("mean", Statistic::Mean), ("ratio", Statistic::Ratio)],
};

/// What a job estimates from the data of its surveys.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Estimand {
    /// Without one it is a ratio if there is a denominator, and else a total.
    pub statistic: Option<Statistic>,
    /// Whether the change is a share of the level before.
    pub relative: bool,
    /// The survey that the change is from. Without one it is the first that has data.
    pub before: Option<String>,
}

impl Estimand {
    /// The surveys that have data, with the one before first, once their options agree.
    pub(crate) fn compared(&self, surveys: &[Description]) -> Result<Vec<usize>> {
        let observed = |d: usize| &surveys[d].observed;
        let mut chosen =
            memory::collect((0..surveys.len()).filter(|&d| observed(d).data.is_some()))?;
        ensure!(
            matches!(chosen.len(), 1 | 2),
            InvalidArgument,
            "{} surveys have <option data>; give them to one for a level, or to two for a change",
            chosen.len()
        );
        let Estimand { statistic, relative, before } = self;
        if let Some(name) = before {
            let position = chosen.iter().position(|&d| surveys[d].name == *name);
            let wrong = || format!("<option before> is {}; name a survey with data", quoted(name));
            chosen.rotate_left(position.ok_or_else(|| error!(InvalidArgument, "{}", wrong()))?);
        }
        let (first, last) = (observed(chosen[0]), observed(chosen[chosen.len() - 1]));
        let unlike = [
            ("value", first.value.len() != last.value.len()),
            ("denominator", first.denominator.is_some() != last.denominator.is_some()),
            ("domain", first.domain.is_some() != last.domain.is_some()),
        ];
        if let Some(option) = first_given(unlike) {
            Err(error!(
                InvalidArgument,
                "the two surveys name different numbers of columns as <option {option}>; give it to \
                 both"
            ))?;
        }
        ensure!(!first.value.is_empty(), InvalidArgument, "name a column as <option value>");
        ensure!(
            statistic.is_none_or(|own| (own == Statistic::Ratio) == first.denominator.is_some()),
            InvalidArgument,
            "the statistic ratio and <option denominator> go together; give both, or neither"
        );
        ensure!(
            !relative || chosen.len() == 2,
            InvalidArgument,
            "<option relative> is about a change; give the data of two surveys"
        );
        Ok(chosen)
    }

    /// The estimate for one of the variables, in one domain or in the whole population.
    pub(crate) fn of(
        &self,
        estimator: &Estimator,
        sides: &[Matched],
        value: usize,
        label: Option<Id>,
    ) -> Result<Change> {
        let spread = |side: &Matched, values: Option<&[f64]>| {
            let mut all = memory::filled(estimator.units(), 0.0)?;
            for (position, &unit) in side.units.iter().enumerate() {
                if side.domains.as_ref().map(|own| own.get(position)) == label {
                    all[unit] += values.map_or(1.0, |values| values[position]);
                }
            }
            Ok(all)
        };
        let (first, last) = (&sides[0], &sides[sides.len() - 1]);
        // A level is the change from nothing, which gives it its degrees of freedom.
        let before = match sides.len() {
            1 => memory::filled(estimator.units(), 0.0)?,
            _ => spread(first, Some(&first.values[value]))?,
        };
        let after = spread(last, Some(&last.values[value]))?;
        let is_divided = self.statistic == Some(Statistic::Mean) || first.denominators.is_some();
        let divisors = [first, last].into_iter().filter(|_| is_divided);
        let divisors =
            memory::try_collect(divisors.map(|own| spread(own, own.denominators.as_deref())))?;
        let mut values = Values::new(&before, &after);
        if let [before, after] = &divisors[..] {
            values = values.per(before, after);
        }
        let measure = if self.relative { Measure::Relative } else { Measure::Difference };
        estimator.estimate_change(0, sides.len() - 1, &values.measure(measure))
    }
}
