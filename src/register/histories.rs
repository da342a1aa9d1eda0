//! A survey's sample in every history, for an estimate of variance.

use super::numbering::{Place, Unit};
use super::table::{HistorySet, Table};
use super::Register;
use crate::base::{memory, numbered::Numbered};
use crate::error::Result;

/// Tells which histories hold each unit, in one survey. An estimate gives the units numbers of its
/// own, which are at first the register's.
pub(crate) struct Holders<'a> {
    table: &'a Table,
    places: Vec<Option<Place>>,
    buffer: Vec<u16>,
}

impl Register {
    pub(crate) fn holders(&self, name: &str) -> Result<Holders<'_>> {
        let survey = self.survey(name)?;
        Ok(Holders {
            table: self.past.table(survey.number)?,
            places: survey.place_of()?.into_values(),
            buffer: HistorySet::buffer(self.past.histories)?,
        })
    }
}

impl Holders<'_> {
    /// Numbers the units anew, from the unit that each new number stands for.
    pub fn renumber(&mut self, units: &[Option<Unit>]) -> Result<()> {
        self.places = memory::collect(units.iter().map(|&unit| self.places[unit?.number()]))?;
        Ok(())
    }

    /// The histories in rising order.
    pub fn of(&mut self, number: usize) -> &[u16] {
        match self.places[number] {
            Some(place) => self.table.of(place).read(&mut self.buffer),
            None => &[],
        }
    }
}
