//! Births and deaths, and the ids of another kind that would pass for them.

use super::frame::Frame;
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::error::{quoted, Result};
use crate::options::Goal;
use crate::register::state::numbering::{ByPlace, ByUnit, Place, Unit};
use crate::register::state::past::Past;
use crate::register::state::record::{PanelLink, Relation};
use crate::register::Survey;
use crate::warning::doubt;

/// How a survey's frame differs from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Turnover {
    /// The position of its previous wave.
    pub since: usize,
    /// The number of units that only the later frame has.
    pub births: usize,
    /// The number that only the earlier has.
    pub deaths: usize,
}

impl Survey<'_> {
    /// Its births and deaths. A survey with no previous wave has none. Below the top, they are counted
    /// only under the parents that both surveys have. A unit with a former id is no birth.
    pub fn turnover(self) -> Result<Option<Turnover>> {
        let past = self.past();
        let Some(since) = self.record().link.map(|link| link.previous) else { return Ok(None) };
        let (now, then) = (self.places()?, self.at(since).places()?);
        let parents = [past.parents(self.number, now)?, past.parents(since, then)?];
        let lineage = self.lineage(self.at(since))?;
        let heirs = now.units.map(|&unit| lineage.of(unit))?;
        let lacking = |own: &ByPlace<Unit>, others: &ByPlace<Unit>, side: usize| -> Result<usize> {
            let is_present = ByUnit::marked(past.units.len(), others.iter().copied())?;
            let counts = comparable(&parents[side], &parents[1 - side], past.units.len())?;
            Ok(own.entries().filter(|&(place, &unit)| counts(place) && !is_present[unit]).count())
        };
        let (births, deaths) = (lacking(&heirs, &then.units, 0)?, lacking(&then.units, &heirs, 1)?);
        Ok(Some(Turnover { since, births, deaths }))
    }
}

/// Tells whether a place could have been in another survey, from the parents of each.
fn comparable<'a>(
    own: &'a ByPlace<Unit>,
    others: &ByPlace<Unit>,
    units: usize,
) -> Result<impl Fn(Place) -> bool + 'a> {
    // At the top there are no parents to mark.
    let units = if others.is_empty() { 0 } else { units };
    let is_shared = ByUnit::marked(units, others.iter().copied())?;
    Ok(move |place: Place| own.get(place).is_none_or(|&parent| is_shared[parent]))
}

/// Warns of a related survey whose units seem to have been given new ids.
///
/// The earlier waves of a panel are left out, since a cohort moves on from them by design.
pub fn doubt(past: &Past, frame: &Frame, relations: &[Relation], watch: &Watch) -> Result<()> {
    let mut is_old_wave = memory::filled(past.surveys.len(), false)?;
    let waves = PanelLink::of_draw(relations)
        .into_iter()
        .flat_map(|link| past.all_waves(link.previous).filter(move |&own| own != link.previous));
    waves.for_each(|wave| is_old_wave[wave] = true);
    // A survey to avoid may well cover other units, so it takes a frame that is nearly all new.
    let is_new = 10 * (frame.all_units.len() - past.units.len()) >= 9 * frame.len();
    for relation in relations.iter().rev().filter(|relation| !is_old_wave[relation.survey]) {
        let is_kept = relation.goal == Goal::Maximize;
        if (is_kept || is_new) && seems_renumbered(past, relation.survey, frame, is_kept, watch)? {
            break;
        }
    }
    Ok(())
}

/// The same for the wave that an adoption goes on from.
pub fn doubt_wave(
    past: &Past,
    frame: &Frame,
    link: Option<PanelLink>,
    watch: &Watch,
) -> Result<()> {
    let check = |link: PanelLink| seems_renumbered(past, link.previous, frame, true, watch);
    link.map(check).transpose().map(drop)
}

/// Voices the doubt, if there is one.
fn seems_renumbered(
    past: &Past,
    survey: usize,
    frame: &Frame,
    is_kept: bool,
    watch: &Watch,
) -> Result<bool> {
    let earlier = past.record(survey);
    watch.spend(earlier.size + frame.len())?;
    let places = past.places(survey)?;
    let (parents, matches) = (past.parents(survey, places)?, frame.matches(past, survey, places)?);
    let counts = comparable(&parents, &frame.parents, frame.all_units.len())?;
    let then = places.units.keys().filter(|&there| counts(there)).count();
    let shared = matches.firsts().filter(|&(there, _)| counts(there)).count();
    let is_new = |here: Place| frame.units[here].number() >= earlier.known_units;
    let heirs = matches.all().filter(|&(_, here)| is_new(here)).count();
    let new = frame.places().filter(|&here| is_new(here)).count() - heirs;
    let (gone, name) = (then - shared, quoted(&earlier.name));
    if then > 0 && shared == 0 && (is_kept || new == frame.len()) {
        doubt!(
            "the frame has no id in common with survey {name}, so the relation to it does nothing; \
             check that the ids are of the same kind, or give the earlier ones as <option former>"
        );
    } else if gone > if is_kept { shared } else { 9 * shared } && 2 * new >= gone {
        doubt!(
            "{gone} of the {then} units of survey {name} have gone from the frame, and {new} are \
             new, so the relation to it does little; if the units were renumbered, withdraw the \
             survey and give them their earlier ids, or those as <option former>"
        );
    } else {
        return Ok(false);
    }
    Ok(true)
}
