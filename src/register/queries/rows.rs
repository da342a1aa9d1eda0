//! What the layer of tables needs to put a register's figures beside a frame's rows.

use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::{Id, ResolvedSurvey};
use crate::error::Result;
use crate::register::state::numbering::Unit;
use crate::register::{Register, Survey};

impl Register {
    pub(crate) fn id(&self, unit: Unit) -> Id<'_> {
        self.past.units.id(unit)
    }

    /// The unit of each of the last survey's rows. An id that the register lacks has none.
    pub(crate) fn units_of(
        &self,
        survey: &ResolvedSurvey,
        watch: &Watch,
    ) -> Result<Vec<Option<Unit>>> {
        let (ids, mut units) = (survey.ids()?, memory::filled(survey.units, None)?);
        let last = self.past.surveys.len().checked_sub(1).into_iter();
        let respelt = self.past.respelt_frame(ids, last, watch)?;
        let ids = respelt.as_ref().unwrap_or(ids);
        let (sorted, _) = self.past.units.admit(ids.sorted.iter(), watch)?;
        let known =
            ids.rows.iter().zip(sorted).filter(|row| row.1.number() < self.past.units.len());
        known.for_each(|(&row, unit)| units[row as usize] = Some(unit));
        Ok(units)
    }
}

impl<'a> Survey<'a> {
    /// The columns that made clusters of its frame's rows, if any did.
    pub(crate) fn cluster(self) -> &'a [String] {
        &self.record().cluster
    }

    pub(crate) fn sample_size(self) -> usize {
        self.outcome().sample.len()
    }

    pub(crate) fn frame_size(self) -> usize {
        self.record().size
    }
}
