//! A survey's sample in every history, for an estimate of variance.

use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::error::Result;
use crate::register::state::numbering::{Place, Unit};
use crate::register::state::provenance::Provenance;
use crate::register::table::{HistorySet, HistoryTable};
use crate::register::Survey;

/// Tells which histories hold each unit, in one survey. An estimate gives the units numbers of its
/// own, which are at first the register's.
pub(crate) struct Holders<'a> {
    table: &'a HistoryTable,
    places: Vec<Option<Place>>,
    buffer: Vec<u16>,
}

impl<'a> Survey<'a> {
    /// Unpacks its frame now, where that can be stopped, and not on first use.
    pub(crate) fn open_design(self, watch: &Watch) -> Result<()> {
        let (past, holder) = (self.past(), self.past().holder(self.number));
        past.surveys[holder].places.get_or_try_init(|| past.unpack(holder, watch)).map(|_| ())
    }

    pub(crate) fn holders(self, watch: &Watch) -> Result<Holders<'a>> {
        let (past, table) = (self.past(), self.past().lazy_table(self.number)?);
        self.open_design(watch)?;
        Ok(Holders {
            table: table.open.get_or_try_init(|| past.unpack_table(self.number, watch))?,
            places: self.place_of()?.into_values(),
            buffer: HistorySet::buffer(past.histories)?,
        })
    }

    /// Whether its design is known only by its histories.
    pub(crate) fn may_be_clustered(self) -> bool {
        matches!(self.provenance(), Provenance::Listed | Provenance::Reruns)
    }

    /// The share of its frame that is in its sample.
    pub(crate) fn sampled_share(self) -> f64 {
        self.outcome().sample.len() as f64 / self.record().size.max(1) as f64
    }
}

impl Holders<'_> {
    /// Numbers the units anew, from the unit that each new number stands for.
    pub fn renumber(&mut self, units: &[Option<Unit>]) -> Result<()> {
        self.places = memory::collect(units.iter().map(|&unit| self.places[unit?.number()]))?;
        Ok(())
    }

    /// Asks for some units' histories ahead of their use.
    pub fn prefetch(&self, numbers: &[u32]) {
        let places = numbers.iter().filter_map(|&number| self.places[number as usize]);
        places.for_each(|place| self.table.of(place).prefetch());
    }

    /// The histories in rising order.
    pub fn of(&mut self, number: usize) -> &[u16] {
        match self.places[number] {
            Some(place) => self.table.of(place).read(&mut self.buffer),
            None => &[],
        }
    }
}
