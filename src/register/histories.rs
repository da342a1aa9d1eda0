//! A survey's sample in every history, for an estimate of variance.

use super::table::{HistorySet, Table};
use super::Register;
use crate::base::memory;
use crate::error::Result;

/// Tells which histories hold each of the register's units, in one survey.
pub(crate) struct Holders<'a> {
    table: &'a Table,
    places: Vec<Option<u32>>,
    buffer: Vec<u16>,
}

impl Register {
    pub(crate) fn holders(&self, name: &str) -> Result<Holders<'_>> {
        let survey = self.survey(name)?;
        Ok(Holders {
            table: self.past.table(survey.number)?,
            places: survey.by_unit(None, (0..survey.record().size as u32).map(Some))?,
            buffer: HistorySet::buffer(self.past.histories)?,
        })
    }
}

impl Holders<'_> {
    /// Numbers the units anew, from the unit that each new number stands for.
    pub fn renumber(&mut self, units: &[Option<u32>]) -> Result<()> {
        self.places = memory::collect(units.iter().map(|&unit| self.places[unit? as usize]))?;
        Ok(())
    }

    /// The histories in rising order.
    pub fn of(&mut self, unit: usize) -> &[u16] {
        match self.places[unit] {
            Some(place) => self.table.of(place as usize).read(&mut self.buffer),
            None => &[],
        }
    }
}
