//! What a register knows, as tables.

mod burden;
mod kinds;
mod log;
mod pairs;
mod samples;
mod surveys;
mod units;

use super::columns::ids::{are_numbers, id_column};
use super::estimates::groups::Part;
use super::estimates::weights::USUAL_REPLICATES;
use super::verbs::output::column_names;
use super::{Column, Description, Job, Table, Tables};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, error, Result};
use crate::register::{Register, Survey, Unit};
pub use kinds::{Report, REPORTS};

/// A register, and the surveys that a report is about.
struct Scope<'a> {
    register: &'a Register,
    all: Vec<Survey<'a>>,
    /// What each of those names its columns after.
    columns: Vec<String>,
    /// The numbers of those that were named, in that order.
    chosen: Vec<usize>,
    /// The same with any sets of groups.
    parts: Vec<Part<'a>>,
    /// The job's own surveys, which tell who responded.
    named: &'a [Description],
    watch: &'a Watch<'a>,
}

impl<'a> Scope<'a> {
    fn surveys(&self) -> impl Iterator<Item = Survey<'a>> + Clone + '_ {
        self.chosen.iter().map(|&survey| self.all[survey])
    }

    /// Runs a job that reads a survey's whole frame, for each survey.
    fn each<T>(&self, mut job: impl FnMut(Survey<'a>) -> Result<T>) -> Result<Vec<T>> {
        memory::try_collect(self.surveys().map(|survey| {
            self.watch.spend(4 * self.register.ids().len())?;
            job(survey)
        }))
    }

    fn ids(&self, units: impl Iterator<Item = Unit>) -> Result<Column> {
        id_column(units.map(|unit| self.register.id(unit)), are_numbers(self.register.ids()))
    }

    fn table(&self, report: Report, replicates: Option<usize>) -> Result<Table> {
        match report {
            Report::Register => self.whole(),
            Report::Surveys => self.survey_table(),
            Report::Names => self.name_table(),
            Report::Strata => self.strata(),
            Report::Relations => self.relations(),
            Report::Overlaps => self.overlaps(),
            Report::Exceptions => self.exceptions(),
            Report::Samples => self.samples(),
            Report::Weights => self.weights(replicates.unwrap_or(USUAL_REPLICATES)),
            Report::Units => self.units(),
            Report::Burden => self.burden(),
            Report::Fairness => self.fairness(),
            Report::Log => log::table(self.register, self.named),
        }
    }
}

impl Job {
    /// Gives the report `weights`, for the surveys that the job names or for all.
    pub fn weigh_in(&self, register: &Register) -> Result<Tables> {
        Self { reports: vec![Report::Weights], ..self.clone() }.report(register)
    }

    /// Makes each of the job's reports, about the surveys that it names, or else about all.
    pub fn report(&self, register: &Register) -> Result<Tables> {
        self.run(|watch| {
            // The log also knows surveys that are gone.
            if self.reports == [Report::Log] {
                return Ok(Tables::of("log", log::table(register, &self.surveys)?));
            }
            let all = memory::collect(register.surveys())?;
            let (mut parts, mut chosen) = (Part::all(register, &self.surveys)?, Vec::new());
            if parts.is_empty() {
                ensure!(
                    !self.common.observed.has_nonresponse(),
                    InvalidArgument,
                    "respondents belong to a survey; give its <option name>"
                );
                parts = memory::collect(all.iter().copied().map(Part::whole))?;
            }
            for survey in parts.iter().map(|part| part.survey.number()) {
                chosen.extend(Some(survey).filter(|own| !chosen.contains(own)));
            }
            let is_whole = |own: &&Report| !matches!(own, Report::Samples | Report::Weights);
            let whole = self.reports.iter().find(is_whole);
            if let Some(&report) = whole.filter(|_| parts.iter().any(|part| part.set.is_some())) {
                let report = REPORTS.word(report);
                Err(error!(
                    InvalidArgument,
                    "the report {report} is about whole surveys; leave <option group> out"
                ))?;
            }
            let columns = column_names(all.iter().map(|survey| survey.name()));
            let scope =
                Scope { register, all, columns, chosen, parts, named: &self.surveys, watch };
            let mut tables = Tables::default();
            for &report in &self.reports {
                tables.add(REPORTS.word(report), scope.table(report, self.replicates)?);
            }
            Ok(tables)
        })
    }
}
