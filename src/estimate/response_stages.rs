//! The parents of a sample's units on each stage above. Their units may all refuse together.

use crate::base::{memory, numbered::Numbered};
use crate::design::Id;
use crate::error::Result;
use crate::register::{Survey, Unit};

/// A unit of some stage, with its probability in the whole design.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    pub unit: u32,
    pub pi: f64,
}

impl Holder {
    /// The number of different units.
    pub fn count(holders: impl Iterator<Item = Self>) -> Result<usize> {
        let mut units = memory::collect(holders.map(|own| own.unit))?;
        units.sort_unstable();
        Ok(units.chunk_by(u32::eq).count())
    }
}

/// Its vectors have an entry for each sampled unit, and are empty for a sample of one stage.
#[derive(Default)]
pub(crate) struct Ancestry {
    /// From the first stage down.
    pub(super) stages: Vec<Vec<Holder>>,
    /// The stratum of the first stage, by the order of their names.
    pub(super) strata: Vec<usize>,
}

impl Ancestry {
    /// That of some sampled units of a register's survey.
    pub fn new(mut survey: Survey, units: &[usize]) -> Result<Self> {
        let (mut own, mut units) = (Self::default(), memory::copied(units)?);
        while let Some(above) = survey.within() {
            let parents = survey.parents()?;
            units.iter_mut().for_each(|k| *k = parents[Unit::new(*k)].map_or(0, Unit::number));
            if above.stage() < survey.stage() {
                let (pi, chances) =
                    (above.inclusion()?, above.chances(survey.groups_above()?.as_ref())?);
                let holders = units
                    .iter()
                    .map(|&k| Holder { unit: k as u32, pi: pi[k] * chances[Unit::new(k)] });
                memory::push(&mut own.stages, memory::collect(holders)?)?;
                own.strata = stratum_ranks(above, &units)?;
            }
            survey = above;
        }
        own.stages.reverse();
        Ok(own)
    }
}

fn stratum_ranks(survey: Survey, units: &[usize]) -> Result<Vec<usize>> {
    let mut names: Vec<(Id, usize)> = memory::collect(survey.stratum_names().zip(0..))?;
    names.sort_unstable();
    let (strata, mut ranks) = (survey.strata()?, memory::filled(names.len().max(1), 0)?);
    names.iter().enumerate().for_each(|(rank, name)| ranks[name.1] = rank);
    memory::collect(units.iter().map(|&k| ranks[strata[k].unwrap_or(0) as usize]))
}
