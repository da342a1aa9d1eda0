//! How often each unit has been drawn, under its own id and its former ones.

use crate::base::{fixed, memory, watch::Watch};
use crate::error::Result;
use crate::register::state::numbering::ByUnit;
use crate::register::{Register, Survey};

impl Register {
    /// For each unit, the number of samples that it is in, and the sum of its probabilities. Surveys
    /// of further stages are left out, since their units are of another kind, and so are void ones.
    pub fn burden(&self) -> Result<Vec<(u32, f64)>> {
        let first_stage = memory::collect(self.surveys().filter(|survey| survey.stage() == 1))?;
        Ok(self.burden_of(&first_stage, &Watch::unlimited())?.into_values())
    }

    /// The same for some surveys of one stage. A subsample counts with its probabilities given its
    /// survey. An heir has the burden of its former id, which then has none unless it is still in use.
    pub(crate) fn burden_of(
        &self,
        surveys: &[Survey],
        watch: &Watch,
    ) -> Result<ByUnit<(u32, f64)>> {
        let (past, units) = (&self.past, self.past.units.len());
        let mut burden = ByUnit::filled(units, (0, 0.0))?;
        let Some(last) = surveys.iter().map(|survey| survey.number).max() else {
            return Ok(burden);
        };
        let (later, mut last_seen) = (past.later(last), ByUnit::filled(units, 0)?);
        for survey in surveys.iter().filter(|survey| !survey.is_void()) {
            watch.spend(4 * units)?;
            let places = past.unpack(survey.number, watch)?;
            let mut own = ByUnit::filled(units, (0, 0.0))?;
            for (&unit, &pi) in places.units.iter().zip(places.pi.iter()) {
                own[unit].1 = fixed::to_real(pi);
                last_seen[unit] = survey.number.max(last_seen[unit]);
            }
            survey.outcome().sample.iter().for_each(|&place| own[places.units[place]].0 = 1);
            survey.record().closed.iter().flatten().for_each(|&unit| own[unit] = (0, 0.0));
            let lineage = past.lineage(later, Some((survey.number, &places)))?;
            for unit in own.keys() {
                let (sum, (drawn, pi)) = (burden[unit], own[lineage.of(unit)]);
                burden[unit] = (sum.0 + drawn, sum.1 + pi);
            }
        }
        for (giver, links) in past.links(later) {
            let gone = links.iter().map(|link| link.1).filter(|&unit| last_seen[unit] < giver);
            gone.for_each(|unit| burden[unit] = (0, 0.0));
        }
        Ok(burden)
    }
}
