//! Units that only a survey has found closed. They stay in every history, and off the list for the field.

use super::frame::Frame;
use crate::base::{memory, numbered::Numbered};
use crate::design::SurveyLinks;
use crate::error::{quoted, some_of, Result};
use crate::register::state::numbering::{ByUnit, Unit};
use crate::register::state::past::Past;
use crate::register::Survey;
use crate::warning::doubt;

/// Those of a new survey, rising, if it has a list.
pub fn units(frame: &Frame, links: &SurveyLinks) -> Result<Option<Vec<Unit>>> {
    let Some(rows) = &links.closed else { return Ok(None) };
    let places = frame.places().filter(|&place| rows.binary_search(&frame.rows[place]).is_ok());
    let mut units = memory::collect(places.map(|place| frame.units[place]))?;
    units.sort_unstable();
    Ok(Some(units))
}

/// Warns of closed units that no survey can have found, and of a frame that has lost those of the last list.
pub fn doubt(past: &Past, frame: &Frame, links: &SurveyLinks) -> Result<()> {
    let shown = |units: &[Unit]| some_of(units, 5, |&unit| frame.all_units.id(unit).shown());
    if let Some(mut unknown) = units(frame, links)? {
        unknown.retain(|unit| unit.number() >= past.units.len());
        if !unknown.is_empty() && frame.links.is_empty() && past.units.len() > 0 {
            doubt!(
                "{} of the ids in <option closed> are in no earlier frame ({}), so no survey here has \
                 found them closed; check that they are written as in the frames",
                unknown.len(),
                shown(&unknown)
            );
        }
        return Ok(());
    }
    let mut earlier = past.on_level(frame.level).rev().filter(|&survey| !past.is_void(survey));
    let last = earlier.find_map(|survey| Some((survey, past.record(survey).closed.as_ref()?)));
    let Some((survey, listed)) = last.filter(|own| !own.1.is_empty()) else { return Ok(()) };
    let places = past.places(survey)?;
    let (matches, parents) = (frame.matches(past, survey, places)?, past.parents(survey, places)?);
    // Below the top, a frame lists only what lies under its own parents.
    let has_parent = ByUnit::marked(frame.all_units.len(), frame.parents.iter().copied())?;
    let lacking = places.units.entries().filter(|&(there, unit)| {
        listed.binary_search(unit).is_ok()
            && matches.here(there).is_none()
            && parents.get(there).is_none_or(|&parent| has_parent[parent])
    });
    let lacking = memory::collect(lacking.map(|own| *own.1))?;
    if !lacking.is_empty() && matches.firsts().next().is_some() {
        doubt!(
            "the frame lacks {} units that survey {} listed as closed ({}), which biases the sample \
             if only a survey has found that; withdraw it and give them as <option closed>, or give \
             an empty table if a source that covers all units has removed them",
            lacking.len(),
            quoted(&past.record(survey).name),
            shown(&lacking)
        );
    }
    Ok(())
}

impl Survey<'_> {
    pub(crate) fn is_closed(self, unit: Unit) -> bool {
        self.record().closed.as_ref().is_some_and(|closed| closed.binary_search(&unit).is_ok())
    }

    /// The number of closed units that were drawn.
    pub(crate) fn closed_count(self) -> Result<usize> {
        Ok(self.sampled_units()?.filter(|&unit| self.is_closed(unit)).count())
    }

    /// The sampled units that go to the field.
    pub(crate) fn is_in_field(self) -> Result<ByUnit<bool>> {
        let units = self.sampled_units()?.filter(|&unit| !self.is_closed(unit));
        ByUnit::marked(self.past().units.len(), units)
    }
}
