//! Samples that were drawn together, as tables with the rows that the caller gave.

use super::plan::Plan;
use crate::base::random::{Random, Stream};
use crate::base::{memory, watch::Watch};
use crate::design::GroupSet;
use crate::error::{ensure, error, Result};
use crate::estimate::Estimator;
use crate::frame::groups::{split, Member};
use crate::tables::columns::column::Column;
use crate::tables::estimates::responded::Sampled;
use crate::tables::estimates::weights::Weights;
use crate::tables::prepare::frame::Frame;
use crate::tables::prepare::members::{flags_in, needs_ids, Known};
use crate::tables::prepare::wanted_groups::wanted;
use crate::tables::verbs::output::{add_groups, add_sample};
use crate::tables::wording::{in_option, in_survey};
use crate::tables::{Description, Job, Sample, Table};

pub struct Drawn<'a> {
    pub plan: &'a Plan,
    surveys: &'a [Description],
    /// Empty for a survey whose sample is not known.
    pub samples: Vec<Vec<bool>>,
    /// For each survey, the group of each sampled unit from 0, if it has groups.
    groups: Vec<Vec<u16>>,
}

impl<'a> Drawn<'a> {
    /// The samples that the job gives as `drawn`, or else those that its seed draws.
    pub fn new(job: &'a Job, plan: &'a Plan, watch: &Watch) -> Result<Self> {
        let (surveys, count) = (&job.surveys[..], job.surveys.len());
        let samples = if surveys.iter().any(|survey| survey.drawn.is_some()) {
            let read = |d| in_survey(d, count, || given_sample(plan, (d, &surveys[d]), watch));
            memory::try_collect((0..count).map(read))?
        } else {
            plan.draw(plan.joint.old_sample.as_deref(), job.needed_seed()?, watch)?
        };
        let mut drawn = Self { plan, surveys, samples, groups: Vec::new() };
        let groups = (0..count).map(|d| in_survey(d, count, || drawn.split(d, job.seed, watch)));
        drawn.groups = memory::try_collect(groups)?;
        Ok(drawn)
    }

    fn split(&self, d: usize, seed: Option<u64>, watch: &Watch) -> Result<Vec<u16>> {
        let (survey, joint) = (&self.surveys[d], &self.plan.joint);
        let grouping = joint.surveys[d].survey.groups;
        let is_asked = wanted(&survey.group, &survey.name, grouping)?.is_some();
        ensure!(
            seed.is_some() || !is_asked,
            InvalidArgument,
            "the groups come from the seed of the draw; give <option seed> with <option group>"
        );
        let Some(seed) = seed.filter(|_| grouping.count > 0) else { return Ok(Vec::new()) };
        let (design, pi) = (&joint.planner.designs[d], self.plan.solution.inclusion(d)?);
        let members = memory::collect(self.sampled(d).map(|unit| Member {
            stratum: design.strata.as_ref().map_or(0, |strata| {
                (strata.labels()[strata.of(unit)] - joint.first_labels[d]) as u32
            }),
            pi: pi[unit],
            rank: design.order.as_ref().map(|positions| positions[unit] as u32),
            group: None,
        }))?;
        split(&members, grouping, &mut Random::keyed(seed, d as u64, Stream::Groups), watch)
    }

    pub fn sampled(&self, d: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.samples[d].len()).filter(move |&unit| self.samples[d][unit])
    }

    /// The surveys whose samples are known.
    pub fn known(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.samples.len()).filter(|&d| !self.samples[d].is_empty())
    }

    pub fn sample(&self) -> Result<Table> {
        let (joint, mut table) = (&self.plan.joint, Table::default());
        for d in self.known() {
            let selected = joint.by_row(d, memory::copied(&self.samples[d])?)?;
            let pi = joint.by_row(d, self.plan.solution.inclusion(d)?)?;
            add_sample(&mut table, &joint.names[d], &selected, pi)?;
        }
        for d in self.known().filter(|&d| joint.surveys[d].survey.groups.count > 0) {
            if self.groups[d].len() == self.sampled(d).count() {
                let mut groups = memory::filled(joint.population.units, 0)?;
                self.sampled(d)
                    .zip(&self.groups[d])
                    .for_each(|(unit, group)| groups[unit] = group + 1);
                add_groups(&mut table, &joint.names[d], joint.by_row(d, groups)?)?;
            }
        }
        Ok(table)
    }

    /// The number of units that pairs of samples share, over all pairs.
    pub fn shared(&self) -> usize {
        let times =
            |unit| self.samples.iter().filter(|flags| flags.get(unit) == Some(&true)).count();
        (0..self.plan.joint.population.units).map(times).map(|k| k * k.saturating_sub(1) / 2).sum()
    }

    /// That of some of the surveys, each with the groups that it names.
    pub fn estimator(&self, chosen: &[usize], watch: &Watch) -> Result<Estimator> {
        let sets = memory::try_collect(chosen.iter().map(|&d| {
            ensure!(
                !self.samples[d].is_empty(),
                InvalidArgument,
                "the sample of <design {d}> is not known; give <option drawn> to it too"
            );
            let (survey, grouping) = (&self.surveys[d], self.surveys[d].grouping()?);
            let set = wanted(&survey.group, &survey.name, grouping)?.map(|is_wanted| {
                let pi = self.plan.solution.inclusion(d)?;
                let pi = memory::collect(self.sampled(d).map(|unit| pi[unit]))?;
                GroupSet::new(grouping, self.groups[d].iter().copied().zip(pi), is_wanted)
            });
            set.transpose()
        }))?;
        let samples = memory::collect(chosen.iter().map(|&d| (d, &self.samples[d][..])))?;
        let sets = memory::collect(sets.iter().map(Option::as_ref).enumerate())?;
        self.plan.solution.prepare(&samples, watch)?.of_groups(&sets, watch)
    }

    /// The rows of a cluster share its weights.
    pub fn weights(&self, replicates: usize, watch: &Watch) -> Result<Table> {
        let (joint, known) = (&self.plan.joint, memory::collect(self.known())?);
        let estimator = self.estimator(&known, watch)?;
        let samples = known.iter().enumerate().map(|(side, &d)| {
            (d, Sampled::in_population(&self.surveys[d], (&estimator, side), &joint.population))
        });
        let weights = Weights::new(&estimator, (samples, self.surveys.len()), replicates, watch)?;
        let (mut rows, mut next) = (Vec::new(), 0);
        for (side, &d) in known.iter().enumerate() {
            let mut by_unit = memory::filled(joint.population.units, None)?;
            for (unit, pi) in estimator.sampled(side) {
                (by_unit[unit], next) = (Some((next, pi)).filter(|_| weights.has(next)), next + 1);
            }
            let by_row = joint.by_row(d, by_unit)?.into_iter().enumerate();
            memory::extend(&mut rows, by_row.filter_map(|(row, weight)| Some((d, row, weight?))))?;
        }
        let mut table = Table::of([
            ("survey", Column::of_texts(rows.iter().map(|row| &self.surveys[row.0].name))),
            ("row", Column::of_counts(rows.iter().map(|row| row.1))),
        ])?;
        if let Some(ids) = joint.rows().id_column(rows.iter().map(|row| row.1)) {
            table.add("id", ids?)?;
        }
        weights.add_to(&mut table, rows.iter().map(|row| row.2)).map(|()| table)
    }
}

/// A flag for each unit of the population, from a survey's option `drawn`. Without that it is empty.
fn given_sample(
    plan: &Plan,
    (d, survey): (usize, &Description),
    watch: &Watch,
) -> Result<Vec<bool>> {
    let (prepared, population) = (&plan.joint.surveys[d], &plan.joint.population);
    match &survey.drawn {
        None => Ok(Vec::new()),
        Some(Sample::Ids(table)) => {
            let known =
                Known::new(population.ids.as_ref().ok_or_else(|| needs_ids("drawn"))?, watch)?;
            in_option("drawn", || known.flags(table, &prepared.description))
        }
        Some(Sample::Flags(name)) => {
            let mut flags = memory::filled(prepared.survey.units, None)?;
            for (row, flag) in flags_in(Frame::of(survey)?, name)?.into_iter().enumerate() {
                let Some(unit) = prepared.survey.rows.unit(row) else { continue };
                if *flags[unit].get_or_insert(flag) != flag {
                    Err(error!(
                        InvalidArgument,
                        "<option drawn> has only some rows of the cluster in <row {row}>; flag them all"
                    ))?;
                }
            }
            population.spread(d, false, |unit| flags[unit] == Some(true))
        }
    }
}
