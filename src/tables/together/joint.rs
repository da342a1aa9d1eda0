//! Puts resolved surveys on one population, ready to be planned.

use std::sync::Arc;

use crate::base::{memory, numbered::numbered, numbered::Numbered, threads, watch::Watch};
use crate::design::{ByLabel, Design, Probabilities, SortKeys};
use crate::error::{error, Result};
use crate::solution::Planner;
use crate::tables::prepare::members::{needs_ids, sample_of, Known};
use crate::tables::prepare::population::Population;
use crate::tables::prepare::reduced::Reduced;
use crate::tables::prepare::resolve::{doubt_census, Prepared};
use crate::tables::verbs::output::pick;
use crate::tables::wording::{in_option, in_survey, Wording};
use crate::tables::{Description, Job, Sample};

numbered! {
    /// A unit of a population of clusters.
    Cluster
}

/// The rows of frames that are drawn by clusters.
struct Members {
    rows: Population,
    /// For each survey, the cluster of each of those, if it is in that frame.
    clusters: Vec<Vec<Option<Cluster>>>,
}

pub struct Joint {
    /// Their designs have moved to the planner.
    pub surveys: Vec<Prepared>,
    /// What each survey's columns are named after.
    pub names: Vec<String>,
    /// The units that are drawn.
    pub population: Population,
    members: Option<Members>,
    pub planner: Planner,
    /// Each survey's strata have labels of their own, from this one on, so that a label in a message
    /// tells which is meant. The units outside its frame form one more stratum.
    pub first_labels: Vec<i64>,
    stratum_names: Vec<String>,
    /// The first survey's sample, if it is in the field.
    pub old_sample: Option<Vec<bool>>,
}

impl Joint {
    pub fn new(job: &Job, watch: &Watch) -> Result<Self> {
        let ((rows, names), count) = (job.population(watch)?, job.surveys.len());
        let reduce = |(d, survey)| in_survey(d, count, || reduce(survey, watch));
        let reduced = memory::try_collect(job.surveys.iter().enumerate().map(reduce))?;
        let (population, members) = with_members(rows, &reduced, watch)?;
        let planner = Planner::new(population.units, count)?;
        let mut joint = Self {
            surveys: Vec::new(),
            names,
            population,
            members,
            planner: Planner { goal: job.goal, objective: job.objective, ..planner },
            first_labels: Vec::new(),
            stratum_names: Vec::new(),
            old_sample: None,
        };
        let prepare = |(d, reduced), watch: &Watch| {
            in_survey(d, count, || Prepared::new(reduced, None, watch))
        };
        for prepared in threads::map_in_order(reduced.into_iter().enumerate(), watch, prepare)? {
            joint.add(prepared)?;
        }
        joint.planner.intervals = joint.intervals()?;
        joint.read_samples(watch).map(|()| joint)
    }

    /// Moves a survey's design onto the population.
    fn add(&mut self, mut prepared: Prepared) -> Result<()> {
        let (d, first_label) = (self.surveys.len(), self.stratum_names.len() as i64);
        let (mut design, population) =
            (std::mem::take(&mut prepared.survey.design), &self.population);
        let names = prepared.survey.stratum_names.values();
        if population.is_joined() {
            let spread = |values: &[f64]| population.spread(d, 0.0, |row| values[row]);
            let rows = || (0..population.units).map(|unit| population.row(d, unit));
            let strata =
                design.strata.as_ref().map(|strata| strata.pick(rows(), names.len() as i64));
            design = Design {
                inclusion: design
                    .inclusion
                    .as_deref()
                    .map(spread)
                    .transpose()?
                    .map(Probabilities::known),
                order: design
                    .order
                    .as_deref()
                    .map(|keys| SortKeys::new(spread(keys)?))
                    .transpose()?,
                strata: strata.transpose()?.map(Arc::new),
                ..design
            };
        }
        if let Some(strata) = &mut design.strata {
            Arc::get_mut(strata).expect("no other design has them").add_to_labels(first_label);
            let names = names.iter().map(String::as_str).chain(["(outside the frame)"]);
            memory::extend(&mut self.stratum_names, memory::try_collect(names.map(memory::text))?)?;
        }
        self.planner.designs[d] = design;
        self.first_labels.push(first_label);
        memory::push(&mut self.surveys, prepared)
    }

    /// Where only some surveys have intervals, the order of the others' strata stands in.
    fn intervals(&self) -> Result<ByLabel<f64>> {
        let surveys = self.surveys.iter().map(|prepared| &prepared.survey);
        let mut all = Vec::new();
        if surveys.clone().any(|survey| !survey.intervals.values().is_empty()) {
            for survey in surveys.filter(|survey| !survey.stratum_names.values().is_empty()) {
                let interval = |h| survey.intervals.values().get(h).map_or((h + 1) as f64, |&x| x);
                let strata = 0..survey.stratum_names.values().len();
                memory::extend(&mut all, strata.map(interval).chain([0.0]))?;
            }
        }
        ByLabel::in_order(all)
    }

    /// Reads the sample in the field and the lists of samples, which name units of the population.
    fn read_samples(&mut self, watch: &Watch) -> Result<()> {
        let names_units = |Prepared { description, .. }: &Prepared| {
            description.samples.is_some() || matches!(description.sample, Some(Sample::Ids(_)))
        };
        let ids = self.population.ids.as_ref().filter(|_| self.surveys.iter().any(names_units));
        let known = ids.map(|ids| Known::new(ids, watch)).transpose()?;
        let (first, units) = (&self.surveys[0], self.population.units);
        if first.description.sample.is_some() {
            let old =
                first.wording().apply(|| sample_of(&first.description, known.as_ref(), units))?;
            doubt_census(&first.description, &old);
            self.old_sample = Some(old);
        }
        for (d, Prepared { description, .. }) in self.surveys.iter().enumerate() {
            let Some(table) = &description.samples else { continue };
            let known = known.as_ref().ok_or_else(|| needs_ids("samples"))?;
            let listed = in_option("samples", || known.listed(table, description))?;
            let list = self.wording().apply(|| listed.sample_list(units));
            self.planner.designs[d].samples = Some(list.map_err(|error| error.in_design(d))?);
            if listed.nonpreferred.is_some() {
                self.planner.check_one_design()?;
                self.planner.nonpreferred = listed.nonpreferred;
            }
        }
        Ok(())
    }

    /// Names strata, and gives a unit's id where it is not simply a row.
    pub fn wording(&self) -> Wording<'_> {
        let is_by_id = self.population.is_joined() || self.members.is_some();
        let ids = self.population.ids.as_ref().filter(|_| is_by_id);
        Wording { ids, ..Wording::of_strata(&self.stratum_names) }
    }

    /// The rows of the tables that come out: those of the frames, also where clusters are drawn.
    pub fn rows(&self) -> &Population {
        self.members.as_ref().map_or(&self.population, |members| &members.rows)
    }

    /// Gives each of those the value of its unit in one survey.
    pub fn by_row<T: Copy + Default>(&self, d: usize, values: Vec<T>) -> Result<Vec<T>> {
        let Some(members) = &self.members else { return Ok(values) };
        pick(&members.clusters[d], values)
    }
}

fn reduce<'a>(survey: &'a Description, watch: &Watch) -> Result<Reduced<'a>> {
    let reduced = Reduced::new(survey, None, watch)?;
    match survey.register_option() {
        Some(option) => {
            Err(error!(InvalidArgument, "<option {option}> needs a register; leave it out"))
        }
        None => Ok(reduced),
    }
}

/// The population to draw from, and where that has clusters, their rows.
fn with_members(
    rows: Population,
    reduced: &[Reduced],
    watch: &Watch,
) -> Result<(Population, Option<Members>)> {
    let find = |has: bool| reduced.iter().position(|one| one.survey.cluster.is_empty() != has);
    match (find(true), find(false)) {
        (None, _) => return Ok((rows, None)),
        (Some(d), Some(plain)) => Err(error!(
            InvalidArgument,
            "<design {d}> has <option cluster>, and <design {plain}> has not; surveys that are drawn \
             together have one kind of unit, so give it to all or to none"
        ))?,
        (Some(_), None) => {}
    }
    let surveys = memory::collect(reduced.iter().map(|one| one.survey.as_ref().clone()))?;
    let population = Population::new(&surveys, watch)?;
    let of_survey = |(d, reduced): (usize, &Reduced)| {
        let mut by_row = memory::filled(population.units, None)?;
        for unit in 0..population.units {
            population.row(d, unit).inspect(|&row| by_row[row] = Some(Cluster::new(unit)));
        }
        rows.spread(d, None, |row| by_row[reduced.rows.unit(row)?])
    };
    let clusters = memory::try_collect(reduced.iter().enumerate().map(of_survey))?;
    Ok((population, Some(Members { rows, clusters })))
}
