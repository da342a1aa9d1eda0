//! Sample sizes from a total, and the units that are certain by their size.

use super::frame::{Frame, LEFT_OUT};
use super::strata::NamedStrata;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::allocation::{allocate, Allocation, Claim};
use crate::error::{ensure, error, some_of, Result};
use crate::tables::columns::column::{written, Column};
use crate::tables::columns::names::{column_tag, unused};
use crate::tables::description::first_given;
use crate::tables::{Description, Table};
use crate::warning::doubt;

/// The rows of each stratum that have a positive size: those that are certain, and the others.
pub struct Classes {
    pub certain: Lists,
    pub others: Lists,
}

impl Classes {
    pub fn new(
        survey: &Description,
        frame: Frame,
        strata: &NamedStrata,
        size: &[f64],
    ) -> Result<Self> {
        let (mut limit, mut measure) = (f64::INFINITY, size);
        if let Some(above) = survey.certain_above {
            let name = survey.size.as_ref().or(survey.neyman.as_ref()).ok_or_else(|| {
                error!(
                    InvalidArgument,
                    "<option certain_above> needs a measure; give <option size> or <option neyman>"
                )
            })?;
            (limit, measure) = (above, frame.numbers(name, LEFT_OUT)?);
        }
        if let Some(row) = size.iter().position(|&own| own < 0.0 || own.is_infinite()) {
            let size = written(size[row]);
            Err(error!(InvalidArgument, "the size of <row {row}> is {size}; give a positive number, or 0 to leave the unit out"))?;
        }
        let class = |is_certain: bool| {
            let rows = (0..size.len())
                .filter(move |&row| size[row] > 0.0 && (measure[row] > limit) == is_certain);
            Lists::group(strata.count(), rows.map(|row| (strata.of_row[row] as usize, row as u32)))
        };
        Ok(Self { certain: class(true)?, others: class(false)? })
    }

    /// Takes each stratum's certain units off its sample size.
    pub fn less_certain(&self, n: &[f64]) -> Result<Vec<f64>> {
        memory::collect(n.iter().zip(self.certain.iter()).map(|(n, own)| n - own.len() as f64))
    }

    /// The same for sizes that were given. What is left must give the other units a chance.
    pub fn rest(&self, n: &[f64], strata: &NamedStrata) -> Result<Vec<f64>> {
        let rest = self.less_certain(n)?;
        let is_short = |&h: &usize| {
            !self.certain[h].is_empty()
                && (rest[h] < 0.0 || rest[h] == 0.0 && !self.others[h].is_empty())
        };
        let short = memory::collect((0..n.len()).filter(is_short))?;
        ensure!(
            short.is_empty(),
            InvalidArgument,
            "the units above <option certain_above> use up the sample size: {}; raise either",
            some_of(&short, 5, |&h| format!(
                "{} has {} for {}",
                strata.shown(h),
                self.certain[h].len(),
                written(n[h])
            ))
        );
        Ok(rest)
    }

    /// Each stratum's part of the total, with its certain units.
    pub fn allocated(
        &self,
        survey: &Description,
        (frame, strata): (Frame, &NamedStrata),
        size: &[f64],
        watch: &Watch,
    ) -> Result<Vec<f64>> {
        let (total, min) = (survey.total.unwrap_or(0), survey.min.unwrap_or(1));
        let (rule, values) = match &survey.neyman {
            Some(name) => (
                Allocation::Neyman,
                frame.numbers(name, "fill it in, with an estimate if need be")?,
            ),
            None => (Allocation::Proportional, size),
        };
        if let Some((row, name)) =
            values.iter().position(|own| own.is_infinite()).zip(survey.neyman.as_ref())
        {
            Err(error!(
                InvalidArgument,
                "{} is infinite in <row {row}>; give a number",
                column_tag(name)
            ))?;
        }
        let unit = values.iter().fold(f64::MIN_POSITIVE, |most, own| most.max(own.abs()));
        let claims = memory::try_collect(self.others.iter().map(|rows| {
            let stands_for = |row: usize| survey.weights_above.get(row).copied().unwrap_or(1.0);
            let own =
                rows.iter().map(|&row| (values[row as usize] / unit, stands_for(row as usize)));
            let own = memory::collect(own)?;
            Ok(Claim { weight: weight(own, rule), least: min.min(rows.len()), most: rows.len() })
        }))?;
        let certain = self.certain.items().len();
        let least = certain + claims.iter().map(|claim| claim.least).sum::<usize>();
        let most = certain + self.others.items().len();
        ensure!(
            total <= most,
            InvalidArgument,
            "<option total> is {total}, but the frame has only {most} units of positive size; the \
             nearest total that can be met is {most}"
        );
        ensure!(
            total >= least.max(1),
            InvalidArgument,
            "<option total> is {total}, which is too few for {}at least {min} in each of {} strata; \
             the nearest total that can be met is {}",
            if certain > 0 { format!("{certain} certain units and then ") } else { String::new() },
            claims.iter().filter(|claim| claim.most > 0).count(),
            least.max(1)
        );
        let sizes = allocate(&claims, total - certain, rule, watch)?;
        let empty =
            memory::collect((0..sizes.len()).filter(|&h| sizes[h] == 0 && claims[h].most > 0))?;
        if !empty.is_empty() {
            doubt!(
                "no unit is drawn at random in {}, so estimates leave those units out; give \
                 <option min> 1 or more",
                some_of(&empty, 5, |&h| strata.shown(h))
            );
        }
        memory::collect(
            sizes.iter().zip(self.certain.iter()).map(|(n, own)| (n + own.len()) as f64),
        )
    }

    /// A table that can be given back as the sizes.
    pub fn table(&self, strata: &NamedStrata, n: Vec<f64>) -> Result<Table> {
        let (mut table, all) = (Table::default(), 0..strata.count());
        for (name, column) in &strata.columns {
            if !table.has_exactly(name) {
                table.add(name, column.pick(&strata.first_rows)?)?;
            }
        }
        let units =
            Column::of_counts(all.clone().map(|h| self.certain[h].len() + self.others[h].len()))?;
        let certain = Column::of_counts(all.map(|h| self.certain[h].len()))?;
        for (name, column) in [("n", Column::Numbers(n)), ("units", units), ("certain", certain)] {
            table.add(&unused(name, |name| table.has_exactly(name)), column)?;
        }
        Ok(table)
    }
}

/// A stratum's sum, or for Neyman's rule its units times their standard deviation. Each value comes
/// with the units that it stands for. They are sorted, so that the order of the rows cannot settle a tie.
fn weight(mut values: Vec<(f64, f64)>, rule: Allocation) -> f64 {
    values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let total =
        |term: &dyn Fn(f64) -> f64| values.iter().map(|own| own.1 * term(own.0)).sum::<f64>();
    let (units, sum) = (total(&|_| 1.0), total(&|value| value));
    match rule {
        Allocation::Proportional => sum,
        Allocation::Neyman if values.first().map(|own| own.0) == values.last().map(|own| own.0) => {
            0.0
        }
        Allocation::Neyman => {
            let squares = total(&|value| (value - sum / units) * (value - sum / units));
            units * (squares / (units - units / values.len() as f64)).sqrt()
        }
    }
}

/// Refuses options that would be ignored.
pub fn check_options(survey: &Description) -> Result<()> {
    let others = [
        ("n", survey.n.is_some()),
        ("rate", survey.rate.is_some()),
        ("sizes", survey.sizes.is_some()),
    ];
    // Without a total, that column can still be the measure of the certain units.
    let own = [
        (
            "neyman",
            survey.neyman.is_some() && (survey.certain_above.is_none() || survey.size.is_some()),
        ),
        ("min", survey.min.is_some()),
    ];
    match (survey.total, first_given(others), first_given(own)) {
        (Some(_), Some(option), _) => Err(error!(InvalidArgument, "there are both <option total> and <option {option}>; give one")),
        (None, _, Some(option)) => Err(error!(InvalidArgument, "<option {option}> is for an allocation; give <option total>")),
        _ if survey.certain_above.is_some() && !survey.has_sizes() => Err(error!(
            InvalidArgument,
            "<option certain_above> goes with a sample size; give <option n> or <option total>, or put \
             those units' 1 in <option prob>"
        )),
        _ => Ok(()),
    }
}
