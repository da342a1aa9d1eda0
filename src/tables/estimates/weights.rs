//! The table `weights`: each respondent's weight, and its replicates.

use super::responded::Sampled;
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::estimate::{Adjustment, Estimator, ReplicateWeights};
use crate::tables::columns::column::Column;
use crate::tables::wording::{in_option, in_survey};
use crate::tables::Table;

pub const USUAL_REPLICATES: usize = 200;

/// Its rows are the estimator's: the units of its first sample, then of its second, and so on.
pub struct Weights {
    found: ReplicateWeights,
    replicates: usize,
    /// What each row's weight is raised by, which is 0 for a nonrespondent.
    factors: Vec<f64>,
}

/// A respondent must have every variable that the survey names.
fn adjustment(
    own: &Sampled,
    sample: (&Estimator, usize),
    watch: &Watch,
) -> Result<Option<Adjustment>> {
    let (observed, mut response) = (&own.survey.observed, own.response(watch)?);
    if observed.nonresponse {
        let data = own.data(&response, watch)?;
        response.responded =
            in_option("data", || own.answers(&response.responded, &data, &observed.value))?;
    }
    own.adjustment(sample, &response)
}

impl Weights {
    /// `samples` are those of the estimator, or none if all their units responded. Each comes with its
    /// position among the job's `surveys`.
    pub fn new<'a>(
        estimator: &Estimator,
        (samples, surveys): (impl Iterator<Item = (usize, Result<Sampled<'a>>)>, usize),
        replicates: usize,
        watch: &Watch,
    ) -> Result<Self> {
        let count = estimator.samples();
        let mut adjustments = memory::collect((0..count).map(|_| None))?;
        for (sample, (d, own)) in samples.enumerate() {
            adjustments[sample] =
                in_survey(d, surveys, || adjustment(&own?, (estimator, sample), watch))?;
        }
        let found = estimator.replicate(replicates, &adjustments, watch)?;
        let factors = adjustments.iter().enumerate().flat_map(|(sample, own)| {
            let positions = 0..estimator.sampled(sample).count();
            positions.map(move |k| own.as_ref().map_or(1.0, |own: &Adjustment| own.factors[k]))
        });
        Ok(Self { found, replicates, factors: memory::collect(factors)? })
    }

    /// Whether a row is that of a respondent.
    pub fn has(&self, row: usize) -> bool {
        self.factors[row] > 0.0
    }

    /// Adds the columns from `weight` on. `rows` has the row and the probability for each of the table's.
    pub fn add_to(
        &self,
        table: &mut Table,
        rows: impl Iterator<Item = (usize, f64)> + Clone,
    ) -> Result<()> {
        table.add(
            "weight",
            Column::of_numbers(rows.clone().map(|(row, pi)| self.factors[row] / pi))?,
        )?;
        for replicate in 0..self.replicates {
            let weights =
                rows.clone().map(|own| self.found.weights[own.0 * self.replicates + replicate]);
            table.add(&format!("rep_{}", replicate + 1), Column::of_numbers(weights)?)?;
        }
        table.add("scale", Column::of_numbers(rows.clone().map(|_| self.found.scale))?)?;
        table.add("df", Column::of_counts(rows.map(|_| self.found.degrees_of_freedom))?)
    }
}
