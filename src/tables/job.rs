//! Described surveys with what they have in common, and the tables that come of them.

use std::sync::Arc;

use super::columns::column::Column;
use super::kept::Kept;
use super::prepare::members::{sample_of, Known};
use super::prepare::population::Population;
use super::verbs::output::column_names;
use super::wording::in_job;
use super::{Description, Estimand, PlanTable, Report, Table};
use crate::base::watch::{check_time_limit, thread_count, Progress, Watch};
use crate::error::{ensure, error, quoted, Result};
use crate::options::{Goal, Method, Objective};
use crate::{limits, warning};

/// Some surveys, and the options that hold for them all. Each of its methods sets
/// [`last_warning`](crate::last_warning). It keeps its last plan, and solves again only if a design
/// has changed.
///
/// ```
/// use coord::{Amount, Column, Description, Job, Table, Texts};
///
/// let mut frame = Table::default();
/// frame.add("region", Column::Text(Texts::collect(["east", "east", "west", "west"])?))?;
/// frame.add("staff", Column::Numbers(vec![10.0, 30.0, 5.0, 5.0]))?;
///
/// let mut survey = Description::new("a");
/// survey.frame = Some(frame.into());
/// (survey.size, survey.strata) = (Some("staff".into()), vec!["region".into()]);
/// survey.n = Some(Amount::Number(1.0));
///
/// let mut job = Job::default();
/// (job.surveys, job.seed) = (vec![survey], Some(1));
/// let drawn = job.draw()?;
/// assert_eq!(drawn.get("sample")?.column("pik_a")?.numbers(), Some(&[0.25, 0.75, 0.5, 0.5][..]));
/// # Ok::<(), coord::Error>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Job {
    /// The surveys. A report reads only their names.
    pub surveys: Vec<Description>,
    /// Whether surveys that are drawn together share units or avoid each other.
    pub goal: Goal,
    /// Without one, a sample in the field makes a redesign, listed designs take the nearest method,
    /// and frame designs Method II.
    pub method: Option<Method>,
    /// What Method II optimises on listed designs.
    pub objective: Objective,
    /// The table `plan` of an earlier run. It is loaded and checked, in place of a solve.
    pub plan: Option<Arc<Table>>,
    /// The tables to make of a plan, if not the usual ones of the verb.
    pub tables: Vec<PlanTable>,
    /// Whether to adopt all the surveys as one plan, by reruns that the job makes.
    pub reruns_of_plan: bool,
    /// Whether an earlier run solved this plan and gave its warnings, so that they are left out.
    pub solved: bool,
    /// The seed of a draw outside a register.
    pub seed: Option<u64>,
    /// The number of replicate weights. A draw outside a register gives them only if it is set, and
    /// the report has 200 unless it is.
    pub replicates: Option<usize>,
    /// The reports to make.
    pub reports: Vec<Report>,
    /// What to estimate from the surveys' data.
    pub estimand: Estimand,
    /// Whether to shed surveys that a panel or a further stage still needs.
    pub force: bool,
    /// The option `before` of the verb `shed`: a date such as 2026-03-01.
    pub shed_before: Option<String>,
    /// As [`Problem::set_threads`](crate::Problem::set_threads).
    pub threads: Option<usize>,
    /// As [`Problem::set_time_limit`](crate::Problem::set_time_limit).
    pub time_limit: Option<f64>,
    /// As [`Problem::set_progress`](crate::Problem::set_progress).
    pub progress: Option<Arc<dyn Fn(f64) -> bool + Send + Sync>>,
    /// What was set by name before the first survey.
    pub(super) common: Description,
    /// The last plan.
    pub(super) kept: Kept,
}

/// The results of a job, each under its name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tables(Vec<(&'static str, Arc<Table>)>);

impl Tables {
    /// The table of this name.
    pub fn get(&self, name: &str) -> Result<&Arc<Table>> {
        self.0.iter().find(|own| own.0 == name).map(|own| &own.1).ok_or_else(|| {
            let names: Vec<_> = self.0.iter().map(|own| own.0).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            error!(InvalidArgument, "there is no table {}; the job has made {known}", quoted(name))
        })
    }

    /// Every table with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Table)> {
        self.0.iter().map(|(name, table)| (*name, &**table))
    }

    pub(super) fn of(name: &'static str, table: Table) -> Self {
        Self(vec![(name, Arc::new(table))])
    }

    pub(super) fn add(&mut self, name: &'static str, table: Table) {
        self.0.push((name, Arc::new(table)));
    }
}

impl Job {
    pub(super) fn run<T>(&self, body: impl FnOnce(&Watch) -> Result<T>) -> Result<T> {
        warning::collect(|| {
            let limit = check_time_limit(self.time_limit.unwrap_or(f64::INFINITY))?;
            let watch = Watch::new(limit, self.progress.as_deref().map(|own| own as &Progress));
            let watch = watch.with_threads(thread_count(self.threads.unwrap_or(1))?);
            in_job(|| body(&watch))
        })
    }

    pub(super) fn one_survey(&self) -> Result<&Description> {
        ensure!(
            self.surveys.len() == 1,
            InvalidArgument,
            "this takes one survey, and there are {}; take them one at a time",
            self.surveys.len()
        );
        Ok(&self.surveys[0])
    }

    /// The population of surveys that are drawn together, and the name of each one's columns.
    pub(super) fn population(&self, watch: &Watch) -> Result<(Population, Vec<String>)> {
        ensure!(!self.surveys.is_empty(), InvalidArgument, "there is no survey; describe one");
        limits::DESIGNS.check(self.surveys.len())?;
        for (d, survey) in self.surveys.iter().enumerate() {
            ensure!(
                self.surveys[..d].iter().all(|earlier| earlier.name != survey.name),
                InvalidArgument,
                "two surveys are named {}; give each its own name",
                quoted(&survey.name)
            );
        }
        let names = column_names(self.surveys.iter().map(|survey| survey.name.as_str()));
        Ok((Population::new(&self.surveys, watch)?, names))
    }

    /// Matches the surveys' frames by id, and gives the table `rows`. If the first survey has a
    /// sample, the table `sample` has its flags.
    pub fn match_frames(&self) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let (population, names) = job.population(watch)?;
            let mut tables = Tables::default();
            tables.add("rows", rows_table(&population, &names)?);
            if job.surveys[0].sample.is_some() {
                let known =
                    population.ids.as_ref().map(|ids| Known::new(ids, watch)).transpose()?;
                let flags = sample_of(&job.surveys[0], known.as_ref(), population.units)?;
                tables.add("sample", Table::of([(&names[0], Column::of_numbers(flags))])?);
            }
            Ok(tables)
        })
    }
}

/// Each unit's id, and its row in each survey's frame.
pub(super) fn rows_table(population: &Population, names: &[String]) -> Result<Table> {
    let (mut table, units) = (Table::default(), 0..population.units);
    if let Some(ids) = population.id_column(units.clone()) {
        table.add("id", ids?)?;
    }
    for (survey, name) in names.iter().enumerate() {
        table.add(
            name,
            Column::of_counts(units.clone().map(|unit| population.row(survey, unit)))?,
        )?;
    }
    Ok(table)
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Job").field("surveys", &self.surveys.len()).finish_non_exhaustive()
    }
}
