//! Gives the units of several surveys common numbers, where ids have changed between them.
//!
//! A unit takes the number that it had in the earliest. After a split only one heir can, so the others
//! get numbers past the register's, and belong to that unit's *family*.

use std::collections::BTreeMap;

use crate::base::{memory, numbered::Numbered};
use crate::error::Result;
use crate::register::{Survey, Unit};

pub struct Kin {
    /// For each survey, its unit under each number. It is empty if no id has changed.
    pub units: Vec<Vec<Option<Unit>>>,
    /// The family of each number past the register's.
    families: Vec<usize>,
    known: usize,
}

impl Kin {
    /// The register has `known` units.
    pub fn new(surveys: &[Survey], known: usize) -> Result<Self> {
        let mut kin = Self { units: Vec::new(), families: Vec::new(), known };
        let Some(&first) = surveys.iter().min_by_key(|survey| survey.number()) else {
            return Ok(kin);
        };
        let lineages = memory::try_collect(surveys.iter().map(|survey| survey.lineage(first)))?;
        if lineages.iter().all(|lineage| lineage.is_plain()) {
            return Ok(kin);
        }
        let mut extras = BTreeMap::new();
        for (survey, lineage) in surveys.iter().zip(lineages) {
            let (own, mut units) = (survey.units()?, memory::filled(known, None)?);
            for (&unit, &is_first) in own.iter().zip(lineage.first_heirs(own)?.iter()) {
                let (mut number, next) = (lineage.of(unit).number(), known + extras.len());
                if !is_first {
                    let family =
                        std::mem::replace(&mut number, *extras.entry(unit).or_insert(next));
                    memory::extend(&mut kin.families, (number == next).then_some(family))?;
                    pad(&mut units, number + 1)?;
                }
                units[number] = Some(unit);
            }
            memory::push(&mut kin.units, units)?;
        }
        kin.units.iter_mut().try_for_each(|units| pad(units, known + extras.len()))?;
        Ok(kin)
    }

    pub fn has_splits(&self) -> bool {
        !self.families.is_empty()
    }

    pub fn family(&self, number: usize) -> usize {
        number.checked_sub(self.known).map_or(number, |extra| self.families[extra])
    }

    /// Puts a survey's values for the register's units under the common numbers.
    pub fn renumbered<T: Copy + Default>(&self, survey: usize, values: Vec<T>) -> Result<Vec<T>> {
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
