//! The table `weights`: each respondent's weight, and its replicates.

use super::responded::Sampled;
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::estimate::{Adjustment, Estimator, ReplicateWeights};
use crate::tables::columns::column::Column;
use crate::tables::wording::{in_option, in_survey, Wording};
use crate::tables::{Job, Table, Tables};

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
    /// `samples` are those of the estimator, or none if all their units responded.
    pub fn new<'a>(
        estimator: &Estimator,
        samples: impl Iterator<Item = Result<Sampled<'a>>>,
        replicates: usize,
        watch: &Watch,
    ) -> Result<Self> {
        let count = estimator.samples();
        let mut adjustments = memory::collect((0..count).map(|_| None))?;
        for (sample, own) in samples.enumerate() {
            adjustments[sample] =
                in_survey(sample, count, || adjustment(&own?, (estimator, sample), watch))?;
        }
        let found =
            Wording::default().apply(|| estimator.replicate(replicates, &adjustments, watch))?;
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

impl Job {
    /// Gives the table `weights` for the samples of a plan that was solved without a job. The surveys
    /// stand for those samples, and their frame has a row for each of the estimator's units.
    pub fn weigh(&self, estimator: &Estimator) -> Result<Tables> {
        self.run(|watch| {
            let population = self.population(watch)?.0;
            ensure!(
                (self.surveys.len(), population.units) == (estimator.samples(), estimator.units()),
                InvalidArgument,
                "the job has {} surveys on {} units, and the estimator {} on {}; describe its samples",
                self.surveys.len(),
                population.units,
                estimator.samples(),
                estimator.units()
            );
            let sampled = |(d, survey)| Sampled::in_population(survey, (estimator, d), &population);
            let samples = self.surveys.iter().enumerate().map(sampled);
            let replicates = self.replicates.unwrap_or(USUAL_REPLICATES);
            let weights = Weights::new(estimator, samples, replicates, watch)?;
            let all = (0..self.surveys.len()).flat_map(|d| estimator.sampled(d).map(move |own| (d, own)));
            let rows = memory::collect(all.enumerate().filter(|own| weights.has(own.0)))?;
            let units = rows.iter().map(|(_, (_, own))| own.0);
            let mut table = Table::of([
                ("survey", Column::of_texts(rows.iter().map(|(_, own)| &self.surveys[own.0].name))),
                ("row", Column::of_counts(units.clone())),
            ])?;
            population.id_column(units).map_or(Ok(()), |ids| table.add("id", ids?))?;
            weights.add_to(&mut table, rows.iter().map(|&(row, (_, own))| (row, own.1)))?;
            let mut tables = Tables::default();
            tables.add("weights", table);
            Ok(tables)
        })
    }
}
