//! What is to be estimated, and one such estimate.

use crate::base::memory;
use crate::error::{ensure, error, quoted, Result};
use crate::estimate::{Change, Comparison, Measure, Values};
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

    /// The estimate from one or two samples.
    pub(crate) fn of(&self, comparison: &Comparison, sides: &[UnitSums]) -> Result<Change> {
        let (first, last) = (&sides[0], &sides[sides.len() - 1]);
        // A level is the change from nothing, which gives it its degrees of freedom.
        let nothing = memory::filled(if sides.len() == 1 { first.values.len() } else { 0 }, 0.0)?;
        let before = if sides.len() == 1 { &nothing } else { &first.values };
        let mut values = Values::of_samples(before, &last.values);
        if let (Some(before), Some(after)) = (&first.denominators, &last.denominators) {
            values = values.per(before, after);
        }
        let measure = if self.relative { Measure::Relative } else { Measure::Difference };
        comparison.change(&values.measure(measure))
    }
}

/// One variable in one domain, with an entry for each sampled unit.
pub(crate) struct UnitSums {
    pub values: Vec<f64>,
    pub denominators: Option<Vec<f64>>,
}
