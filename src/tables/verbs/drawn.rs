//! Samples that were drawn together, as tables with the rows that the caller gave.

use super::output::{add_groups, add_sample, pick};
use crate::base::random::{Random, Stream};
use crate::base::{memory, numbered::numbered, numbered::Numbered, watch::Watch};
use crate::design::GroupSet;
use crate::error::{error, Result};
use crate::estimate::Estimator;
use crate::frame::groups::{split, Member};
use crate::solution::Solution;
use crate::tables::columns::column::Column;
use crate::tables::estimates::groups::wanted;
use crate::tables::estimates::responded::Sampled;
use crate::tables::estimates::weights::Weights;
use crate::tables::prepare::population::Population;
use crate::tables::prepare::reduced::Reduced;
use crate::tables::{Description, Table};

numbered! {
    /// A unit of a population of clusters.
    Cluster
}

/// The rows of frames that are drawn by clusters.
pub struct Members {
    pub population: Population,
    /// For each survey, the cluster of each of those, if it is in that frame.
    clusters: Vec<Vec<Option<Cluster>>>,
}

impl Members {
    fn new(population: Population, reduced: &[Reduced], clusters: &Population) -> Result<Self> {
        let of_survey = |(d, own): (usize, &Reduced)| {
            let mut by_row = memory::filled(clusters.units, None)?;
            for unit in 0..clusters.units {
                clusters.row(d, unit).inspect(|&row| by_row[row] = Some(Cluster::new(unit)));
            }
            population.spread(d, None, |row| by_row[own.unit(row)?])
        };
        let clusters = memory::try_collect(reduced.iter().enumerate().map(of_survey))?;
        Ok(Self { population, clusters })
    }
}

/// The population to draw from, and where that has clusters, their rows.
pub fn with_members(
    rows: Population,
    reduced: &[Reduced],
    surveys: &[Description],
    watch: &Watch,
) -> Result<(Population, Option<Members>)> {
    let Some(plain) = surveys.iter().position(|own| own.cluster.is_empty()) else {
        let clusters = Population::new(surveys, watch)?;
        let members = Members::new(rows, reduced, &clusters)?;
        return Ok((clusters, Some(members)));
    };
    match surveys.iter().position(|own| !own.cluster.is_empty()) {
        None => Ok((rows, None)),
        Some(d) => Err(error!(
            InvalidArgument,
            "<design {d}> has <option cluster>, and <design {plain}> has not; surveys that are drawn \
             together have one kind of unit, so give it to all or to none"
        )),
    }
}

/// Each unit's stratum and any position in the sort order, for a survey that has groups.
#[derive(Default)]
pub struct Layout {
    pub strata: Vec<u32>,
    pub positions: Vec<f64>,
}

pub struct Drawn<'a> {
    pub surveys: &'a [Description],
    pub solution: &'a Solution,
    pub samples: Vec<Vec<bool>>,
    pub population: &'a Population,
    pub members: Option<&'a Members>,
    /// For each survey, the group of each sampled unit from 0, if it has groups.
    pub groups: Vec<Vec<u16>>,
}

impl Drawn<'_> {
    pub fn split(&mut self, layouts: &[Layout], seed: u64, watch: &Watch) -> Result<()> {
        for (d, (survey, layout)) in self.surveys.iter().zip(layouts).enumerate() {
            let mut groups = Vec::new();
            let grouping = survey.grouping()?;
            if grouping.count > 0 {
                let pi = self.solution.inclusion(d)?;
                let members = memory::collect(self.sampled(d).map(|unit| Member {
                    stratum: layout.strata.get(unit).copied().unwrap_or(0),
                    pi: pi[unit],
                    rank: layout.positions.get(unit).map(|&position| position as u32),
                    group: None,
                }))?;
                groups = split(
                    &members,
                    grouping,
                    &mut Random::keyed(seed, d as u64, Stream::Groups),
                    watch,
                )?;
            }
            self.groups.push(groups);
        }
        Ok(())
    }

    fn sampled(&self, d: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.population.units).filter(move |&unit| self.samples[d][unit])
    }

    /// Gives each row the value of its unit in one survey.
    fn by_row<T: Copy + Default>(&self, d: usize, values: Vec<T>) -> Result<Vec<T>> {
        let Some(members) = self.members else { return Ok(values) };
        pick(&members.clusters[d], values)
    }

    pub fn sample(&self, names: &[String]) -> Result<Table> {
        let mut table = Table::default();
        for (d, name) in names.iter().enumerate() {
            let selected = self.by_row(d, memory::copied(&self.samples[d])?)?;
            add_sample(&mut table, name, &selected, self.by_row(d, self.solution.inclusion(d)?)?)?;
        }
        for (d, name) in names.iter().enumerate() {
            if self.surveys[d].grouping()?.count == 0 {
                continue;
            }
            let mut groups = memory::filled(self.population.units, 0)?;
            self.sampled(d).zip(&self.groups[d]).for_each(|(unit, own)| groups[unit] = own + 1);
            add_groups(&mut table, name, self.by_row(d, groups)?)?;
        }
        Ok(table)
    }

    /// The number of units that pairs of samples share, over all pairs.
    pub fn shared(&self) -> usize {
        let times = |unit: usize| self.samples.iter().filter(|sample| sample[unit]).count();
        (0..self.population.units).map(times).map(|k| k * k.saturating_sub(1) / 2).sum()
    }

    /// That of some of the surveys, each with the groups that it names.
    pub fn estimator(&self, chosen: &[usize], watch: &Watch) -> Result<Estimator> {
        let sets = memory::try_collect(chosen.iter().map(|&d| {
            let (survey, grouping) = (&self.surveys[d], self.surveys[d].grouping()?);
            let set = wanted(&survey.group, &survey.name, grouping)?.map(|is_wanted| {
                let pi = self.solution.inclusion(d)?;
                let pi = memory::collect(self.sampled(d).map(|unit| pi[unit]))?;
                GroupSet::new(grouping, self.groups[d].iter().copied().zip(pi), is_wanted)
            });
            set.transpose()
        }))?;
        let samples = memory::collect(chosen.iter().map(|&d| (d, &self.samples[d][..])))?;
        let sets = memory::collect(sets.iter().map(Option::as_ref).enumerate())?;
        self.solution.prepare(&samples, watch)?.of_groups(&sets, watch)
    }

    /// The rows of a cluster share its weights.
    pub fn weights(&self, replicates: usize, watch: &Watch) -> Result<Table> {
        let estimator = self.estimator(&memory::collect(0..self.surveys.len())?, watch)?;
        let sampled =
            |(d, survey)| Sampled::in_population(survey, (&estimator, d), self.population);
        let samples = self.surveys.iter().enumerate().map(sampled);
        let weights = Weights::new(&estimator, samples, replicates, watch)?;
        let (mut rows, mut next) = (Vec::new(), 0);
        for d in 0..self.surveys.len() {
            let mut by_unit = memory::filled(self.population.units, None)?;
            for (unit, pi) in estimator.sampled(d) {
                (by_unit[unit], next) = (Some((next, pi)).filter(|_| weights.has(next)), next + 1);
            }
            let own = self.by_row(d, by_unit)?.into_iter().enumerate();
            memory::extend(&mut rows, own.filter_map(|(row, own)| Some((d, row, own?))))?;
        }
        let mut table = Table::of([
            ("survey", Column::of_texts(rows.iter().map(|row| &self.surveys[row.0].name))),
            ("row", Column::of_counts(rows.iter().map(|row| row.1))),
        ])?;
        let population = self.members.map_or(self.population, |own| &own.population);
        if let Some(ids) = population.id_column(rows.iter().map(|row| row.1)) {
            table.add("id", ids?)?;
        }
        weights.add_to(&mut table, rows.iter().map(|row| row.2)).map(|()| table)
    }
}
