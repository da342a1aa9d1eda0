//! What the layer of tables needs to put a register's figures beside a frame's rows.

use super::{Register, Survey};
use crate::base::{memory, watch::Watch};
use crate::design::Id;
use crate::error::Result;
use crate::problem::Problem;

impl Register {
    pub(crate) fn id(&self, unit: usize) -> Id<'_> {
        self.past.units.ids.get(unit)
    }

    pub(crate) fn unit(&self, id: Id) -> Option<usize> {
        self.past.units.find(id)
    }

    /// The unit of each of a survey's rows. An id that the register lacks gets one past its last.
    pub(crate) fn units_of(&self, survey: &Problem, watch: &Watch) -> Result<Vec<u32>> {
        let mut units = memory::filled(survey.units(), u32::MAX)?;
        if let Some(ids) = &survey.survey()?.1.ids {
            let (sorted, _) = self.past.units.admit(ids.sorted.iter(), watch)?;
            ids.rows.iter().zip(sorted).for_each(|(&row, unit)| units[row as usize] = unit);
        }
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
