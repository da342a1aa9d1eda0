//! Gives the units of several surveys common numbers, where ids have changed between them.
//!
//! A unit takes the number that it had in the earliest. After a split only one heir can, so the others
//! get numbers past the register's.

use std::collections::BTreeMap;

use super::DrawnSample;
use crate::base::{memory, numbered::Numbered};
use crate::design::{Id, IdList};
use crate::error::Result;
use crate::register::{Survey, Unit};

#[derive(Default)]
pub struct CommonUnits {
    /// For each survey, its unit under each number. It is empty if no id has changed.
    pub units: Vec<Vec<Option<Unit>>>,
}

impl CommonUnits {
    /// The register has `known` units.
    pub fn new(surveys: &[Survey], known: usize) -> Result<Self> {
        let mut common = Self::default();
        let Some(&first) = surveys.iter().min_by_key(|survey| survey.number()) else {
            return Ok(common);
        };
        let lineages = memory::try_collect(surveys.iter().map(|survey| survey.lineage(first)))?;
        if lineages.iter().all(|lineage| lineage.is_plain()) {
            return Ok(common);
        }
        let mut extras = BTreeMap::new();
        for (survey, lineage) in surveys.iter().zip(lineages) {
            let (own, mut units) = (survey.units()?, memory::filled(known, None)?);
            for (&unit, &is_first) in own.iter().zip(lineage.first_heirs(own)?.iter()) {
                let (mut number, next) = (lineage.of(unit).number(), known + extras.len());
                if !is_first {
                    number = *extras.entry(unit).or_insert(next);
                    pad(&mut units, number + 1)?;
                }
                units[number] = Some(unit);
            }
            memory::push(&mut common.units, units)?;
        }
        common.units.iter_mut().try_for_each(|units| pad(units, known + extras.len()))?;
        Ok(common)
    }

    /// A survey's sample, with the probabilities of its own level and the numbers of this `side`.
    pub fn sample(&self, survey: Survey, side: usize) -> Result<DrawnSample> {
        let (selected, pi) =
            (survey.is_sampled()?.into_values(), survey.own_inclusion()?.into_values());
        let mut sample =
            DrawnSample::new(&self.renumbered(side, selected)?, &self.renumbered(side, pi)?)?;
        let own_units = self.units.get(side).into_iter().flatten();
        sample.own_units =
            memory::collect(own_units.map(|own| own.map(|unit| unit.number() as u32)))?;
        // Strata are labelled in the order of their names, which makes neighbours alike.
        let mut names: Vec<(Id, usize)> = memory::collect(survey.stratum_names().zip(0..))?;
        names.sort_unstable();
        if !names.is_empty() {
            let mut labels = memory::filled(names.len(), 0)?;
            names.iter().zip(0..).for_each(|(&(_, stratum), label)| labels[stratum] = label);
            let label = |stratum: Option<u32>| labels[stratum.unwrap_or(0) as usize];
            sample.set_strata(&memory::collect(
                self.renumbered(side, survey.strata()?)?.into_iter().map(label),
            )?)?;
            if !survey.intervals().is_empty() {
                let interval = |&label: &i64| survey.intervals()[names[label as usize].1];
                sample.intervals =
                    Some(memory::collect(sample.strata.labels().iter().map(interval))?);
            }
            sample.names = Some(IdList::collect(names.iter().map(|&(name, _)| name))?);
        }
        if let Some(scheme) = survey.provenance().scheme() {
            sample.set_scheme(scheme);
        }
        sample.whole_frame = true;
        sample.is_bound = !survey.relations().is_empty() || survey.may_be_clustered();
        let ranks = self.renumbered(side, survey.ranks()?)?;
        if ranks.iter().any(Option::is_some) {
            sample
                .set_order(&memory::collect(ranks.iter().map(|rank| rank.unwrap_or(0).into()))?)?;
        }
        Ok(sample)
    }

    /// Puts a survey's values for the register's units under the common numbers.
    fn renumbered<T: Copy + Default>(&self, survey: usize, values: Vec<T>) -> Result<Vec<T>> {
        let Some(units) = self.units.get(survey) else { return Ok(values) };
        memory::collect(
            units.iter().map(|unit| unit.map_or_else(T::default, |own| values[own.number()])),
        )
    }
}

fn pad(units: &mut Vec<Option<Unit>>, length: usize) -> Result<()> {
    let lacking = length.saturating_sub(units.len());
    memory::extend(units, std::iter::repeat_n(None, lacking))
}
