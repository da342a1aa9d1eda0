//! The tables that describe a plan.

use super::drawn::Drawn;
use super::joint::Joint;
use super::plan::Plan;
use crate::base::{memory, watch::Watch};
use crate::error::{error, Result};
use crate::options::{Figure, Rule};
use crate::solution;
use crate::tables::columns::column::Column;
use crate::tables::words::FIGURES;
use crate::tables::Table;

impl Joint {
    fn survey_names(&self, surveys: impl Iterator<Item = usize>) -> Result<Column> {
        Column::of_texts(surveys.map(|d| &self.surveys[d].description.name))
    }

    /// The columns `survey` and `sample`, for some listed samples.
    fn sample_rows(&self, samples: &[(usize, usize)]) -> Result<Table> {
        Table::of([
            ("survey", self.survey_names(samples.iter().map(|&(d, _)| d))),
            ("sample", Column::of_counts(samples.iter().map(|&(_, sample)| sample))),
        ])
    }

    pub fn hopeless(&self, watch: &Watch) -> Result<Table> {
        let both = self.planner.hopeless(watch)?;
        let all = (0..2).flat_map(|d| (0..both[d].len()).map(move |sample| (d, sample)));
        self.sample_rows(&memory::collect(all.filter(|&(d, sample)| both[d][sample]))?)
    }
}

impl Plan {
    fn all(&self) -> std::ops::Range<usize> {
        0..self.joint.surveys.len()
    }

    pub fn is_listed(&self) -> bool {
        matches!(self.solution.plan, solution::Plan::Listed(_))
    }

    fn is_redesign(&self) -> bool {
        matches!(self.solution.plan, solution::Plan::Redesign(_))
    }

    pub(super) fn figures(&self, drawn: Option<&Drawn>, watch: &Watch) -> Result<Table> {
        let mut table = Table::default();
        let value = |figure| self.solution.watched_figure(figure, watch);
        let last = Figure::NonpreferredProbability;
        for &(name, figure) in FIGURES.options.iter().filter(|&&(_, figure)| figure != last) {
            table.add(name, Column::of_numbers([value(figure)?])?)?;
        }
        if let Some(drawn) = drawn {
            table.add("shared", Column::of_counts([drawn.shared()])?)?;
        }
        let nonpreferred = if self.is_redesign() { f64::NAN } else { value(last)? };
        table.with([(FIGURES.word(last), Column::of_numbers([nonpreferred]))])
    }

    pub(super) fn surveys(&self, drawn: Option<&Drawn>) -> Result<Table> {
        let sums = memory::try_collect(self.all().map(|d| {
            let pi = self.solution.inclusion(d)?;
            let known = drawn.filter(|drawn| !drawn.samples[d].is_empty());
            let n = known.map_or_else(|| pi.iter().sum(), |drawn| drawn.sampled(d).count() as f64);
            Ok((n, pi.iter().filter(|&&pi| pi > 0.0).count()))
        }))?;
        let surveys = || self.joint.surveys.iter().map(|prepared| &prepared.survey);
        let mut table = Table::of([
            ("survey", self.joint.survey_names(self.all())),
            ("column", Column::of_texts(&self.joint.names)),
            ("n", Column::of_numbers(sums.iter().map(|sum| sum.0))),
            ("units", Column::of_counts(sums.iter().map(|sum| sum.1))),
            ("strata", Column::of_counts(surveys().map(|one| one.stratum_names.values().len()))),
            ("cluster", Column::of_texts(surveys().map(|one| one.cluster.join(", ")))),
            ("groups", Column::of_counts(surveys().map(|one| one.groups.count))),
        ])?;
        if self.is_listed() {
            let [moved, _] = self.changes()?;
            table.add("moved", moved)?;
        }
        Ok(table)
    }

    /// The probability that the plan moves in each listed design, and the pairs that it parts.
    fn changes(&self) -> Result<[Column; 2]> {
        let changes = memory::try_collect(self.all().map(|d| self.solution.design_change(d)))?;
        let moved = changes.iter().map(|change| change.moved_probability.unwrap_or(f64::NAN));
        let parted = changes.iter().map(|change| change.parted_pairs as f64);
        Ok([Column::of_numbers(moved)?, Column::of_numbers(parted)?])
    }

    pub fn designs(&self) -> Result<Table> {
        let varying = self.all().map(|d| self.solution.variable_size_strata(d));
        let table = Table::of([
            ("survey", self.joint.survey_names(self.all())),
            ("variable_size_strata", Column::of_counts(varying)),
        ])?;
        if !self.is_listed() {
            return Ok(table);
        }
        let [moved, parted] = self.changes()?;
        let unmet = memory::try_collect(self.all().map(|d| self.solution.unmet_pairs(d)))?;
        let unmet = Column::of_numbers(unmet.into_iter().map(|pairs| pairs as f64));
        table.with([("moved", Ok(moved)), ("parted_pairs", Ok(parted)), ("unmet_pairs", unmet)])
    }

    pub fn units(&self, watch: &Watch) -> Result<Table> {
        let (mut table, last) = (Table::default(), self.all().end - 1);
        let by_row = |d, values| self.joint.by_row(d, values).map(Column::Numbers);
        for (d, name) in self.joint.names.iter().enumerate() {
            table.add(&format!("pik_{name}"), by_row(d, self.solution.inclusion(d)?)?)?;
        }
        table.add("overlap", by_row(last, self.solution.watched_unit_overlap(watch)?)?)?;
        if self.is_redesign() {
            let numbers = self.solution.rules()?.into_iter().map(|rule| match rule {
                Rule::Optimal => 1.0,
                Rule::RandomNumbers => 2.0,
                Rule::Keyfitz => 3.0,
            });
            table.add("rule", by_row(last, memory::collect(numbers)?)?)?;
        }
        Ok(table)
    }

    pub fn listed(&self) -> Result<Table> {
        let prob = memory::try_collect(self.all().map(|d| self.solution.sample_probabilities(d)))?;
        let all = self.all().flat_map(|d| (0..prob[d].len()).map(move |sample| (d, sample)));
        let table = self.joint.sample_rows(&memory::collect(all)?)?;
        table.with([("prob", Column::of_numbers(prob.into_iter().flatten().copied()))])
    }

    pub fn joint_inclusion(&self) -> Result<Table> {
        let mut table = Table::default();
        for (d, name) in self.joint.names.iter().enumerate() {
            table.add(name, Column::Numbers(self.solution.joint_inclusion(d)?))?;
        }
        Ok(table)
    }

    pub fn conditional(&self, watch: &Watch) -> Result<Table> {
        let old = self.joint.old_sample.as_ref().ok_or_else(|| {
            error!(
                InvalidArgument,
                "there is no sample to condition on; give the first survey its <option sample>"
            )
        })?;
        let prob = self.joint.by_row(1, self.solution.watched_conditional(old, watch)?)?;
        Table::of([("prob", Ok(Column::Numbers(prob)))])
    }
}
