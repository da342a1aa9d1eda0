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

/// Warns of a list that cannot do its work, and of a draw without one after a survey that had one.
pub fn doubt(past: &Past, frame: &Frame, links: &SurveyLinks, kept: Option<usize>) -> Result<()> {
    if let Some((rows, units)) = links.closed.as_ref().zip(units(frame, links)?) {
        doubt_list(past, frame, rows.len(), units);
        return Ok(());
    }
    // A survey of only a part of the population may have given the last list.
    let has_list = |&survey: &usize| !past.is_void(survey) && past.record(survey).closed.is_some();
    let of_panel = kept.and_then(|kept| past.kept_line(kept).find(has_list));
    for survey in past.on_level(frame.level).rfind(has_list).into_iter().chain(of_panel) {
        if doubt_forgotten(past, frame, survey)? {
            break;
        }
    }
    Ok(())
}

fn shown(frame: &Frame, units: &[Unit]) -> String {
    some_of(units, 5, |&unit| frame.all_units.id(unit).shown())
}

/// Of the `listed` units, these have a positive probability.
fn doubt_list(past: &Past, frame: &Frame, listed: usize, mut units: Vec<Unit>) {
    if units.len() < listed {
        doubt!(
            "{} of the units in <option closed> have probability 0, which takes them out of the draw \
             and biases it; give them the size that the source of all units has, or if that is 0 take \
             them off the list",
            listed - units.len()
        );
    }
    units.retain(|unit| unit.number() >= past.units.len());
    if !units.is_empty() && frame.links.is_empty() && past.units.len() > 0 {
        doubt!(
            "{} of the ids in <option closed> are in no earlier frame ({}), so no survey here has \
             found them closed; check that they are written as in the frames",
            units.len(),
            shown(frame, &units)
        );
    }
}

/// Tells whether it has warned.
fn doubt_forgotten(past: &Past, frame: &Frame, survey: usize) -> Result<bool> {
    let (record, places) = (past.record(survey), past.places(survey)?);
    let (matches, parents) = (frame.matches(past, survey, places)?, past.parents(survey, places)?);
    // Below the top, a frame lists only what lies under its own parents.
    let has_parent = ByUnit::marked(frame.all_units.len(), frame.parents.iter().copied())?;
    let listed = places.units.entries().filter(|&(there, unit)| {
        record.closed.as_ref().is_some_and(|closed| closed.binary_search(unit).is_ok())
            && parents.get(there).is_none_or(|&parent| has_parent[parent])
    });
    let listed = memory::collect(listed)?;
    let lacking = listed.iter().filter(|own| matches.here(own.0).is_none());
    let (lacking, name) = (memory::collect(lacking.map(|own| *own.1))?, quoted(&record.name));
    if listed.is_empty() || matches.firsts().next().is_none() {
        return Ok(false);
    } else if lacking.is_empty() {
        doubt!(
            "the frame has the units that survey {name} listed as closed, and they may go to the field \
             again; give them as <option closed>, or an empty table if they are open"
        );
    } else {
        doubt!(
            "the frame lacks {} of the units that survey {name} listed as closed ({}), which biases \
             the sample if only a survey has found that; withdraw it and give them as <option closed>, \
             or give an empty table if a source that covers all units has removed them",
            lacking.len(),
            shown(frame, &lacking)
        );
    }
    Ok(true)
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
