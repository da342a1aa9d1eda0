//! Former ids: which unit of an earlier survey each later unit goes on from.
//!
//! A survey records the *links* that it was given, each from an *heir* to its former id. They hold for
//! all later surveys of its level, and of the subsamples below it. They do not hold above it, where
//! they would depend on a real sample.

use super::level::Level;
use super::past::Past;
use super::record::{Links, Places};
use super::Survey;
use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, some_of, Result};
use crate::limits;
use crate::warning::doubt;

const NONE: u32 = u32::MAX;

/// The unit that each was earlier. It is empty if none has changed.
#[derive(Default)]
pub struct Lineage(Vec<u32>);

impl Lineage {
    pub fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn of(&self, unit: u32) -> u32 {
        self.0.get(unit as usize).copied().unwrap_or(unit)
    }

    /// For each of a frame's units, whether it is the first heir of the unit that it was. That is
    /// the one that kept its id, or else the first in the frame.
    pub fn first_heirs(&self, units: &[u32]) -> Result<Vec<bool>> {
        let mut is_taken = memory::filled(self.0.len(), false)?;
        let mut is_first = memory::collect(units.iter().map(|&unit| self.of(unit) == unit))?;
        for &unit in units.iter().filter(|&&unit| self.of(unit) == unit) {
            is_taken.get_mut(unit as usize).into_iter().for_each(|own| *own = true);
        }
        for (&unit, is_first) in units.iter().zip(&mut is_first).filter(|own| !*own.1) {
            *is_first = !std::mem::replace(&mut is_taken[self.of(unit) as usize], true);
        }
        Ok(is_first)
    }
}

/// A survey whose units are traced back. It need not be in the register yet.
#[derive(Clone, Copy)]
pub struct Later<'a> {
    pub survey: usize,
    pub level: Level,
    pub links: &'a [(u32, u32)],
    pub known_units: usize,
}

impl Past {
    pub fn later(&self, survey: usize) -> Later<'_> {
        let record = self.record(survey);
        Later { survey, level: record.level, links: &record.links, known_units: record.known_units }
    }

    /// Whether any of the first so many surveys gave a link.
    pub fn has_links(&self, surveys: usize) -> bool {
        let last = surveys.checked_sub(1).map(|last| self.record(last));
        last.is_some_and(|last| last.follows_links || !last.links.is_empty())
    }

    /// The links that hold for a survey, each after the survey that gave them.
    pub fn links<'a>(
        &'a self,
        later: Later<'a>,
    ) -> impl Iterator<Item = (usize, &'a [(u32, u32)])> {
        let surveys = if self.has_links(later.survey) { later.survey } else { 0 };
        let earlier = (0..surveys).map(|survey| self.later(survey));
        let all = earlier.filter(move |own| own.level.covers(later.level)).chain([later]);
        all.filter(|own| !own.links.is_empty()).map(|own| (own.survey, own.links))
    }

    /// What each unit was in an earlier survey, or without one, what it was at first.
    pub fn lineage(&self, later: Later, earlier: Option<(usize, &Places)>) -> Result<Lineage> {
        if self.links(later).next().is_none() {
            return Ok(Lineage::default());
        }
        let units = later.known_units;
        let (mut was, mut latest) =
            (memory::collect(0..units as u32)?, memory::filled(units, NONE)?);
        let (mut is_there, mut is_former) =
            (memory::filled(units, false)?, memory::filled(units, false)?);
        earlier
            .iter()
            .flat_map(|own| &own.1.units)
            .for_each(|&unit| is_there[unit as usize] = true);
        let mut has_changed = false;
        for (giver, links) in self.links(later) {
            // A frame with none of the new ids still goes by the old ones, however late it came.
            let applies = earlier.is_none_or(|own| own.0 < giver)
                || links.iter().all(|&(heir, _)| !is_there[heir as usize]);
            links.iter().for_each(|&(_, former)| is_former[former as usize] = true);
            let mut changes = Vec::new();
            for &(heir, former) in links {
                let (own, other) = (was[heir as usize], was[former as usize]);
                let is_repeat = std::mem::replace(&mut latest[heir as usize], former) == former;
                // The frame had the new id before the link was given.
                let is_late = is_there[own as usize]
                    && !is_there[other as usize]
                    && !is_former[heir as usize];
                if applies && !is_repeat && !is_late {
                    memory::push(&mut changes, (heir, other))?;
                }
            }
            links.iter().for_each(|&(_, former)| is_former[former as usize] = false);
            has_changed |= !changes.is_empty();
            changes.into_iter().for_each(|(heir, other)| was[heir as usize] = other);
        }
        Ok(if has_changed { Lineage(was) } else { Lineage::default() })
    }

    /// The links of a new survey, from its units and the position of each one's former id. A frame
    /// may carry its column of former ids for years, so a link that holds already is left out.
    pub fn new_links(
        &self,
        later: Later,
        named: impl Iterator<Item = (u32, u32)>,
        ids: &IdList,
        watch: &Watch,
    ) -> Result<Links> {
        let mut latest = memory::filled(later.known_units, NONE)?;
        let known = self.links(later).flat_map(|own| own.1);
        known.for_each(|&(heir, former)| latest[heir as usize] = former);
        let (mut links, mut unknown) = (Vec::new(), Vec::new());
        for (heir, index) in named {
            watch.spend(64)?;
            match self.units.find(ids.get(index as usize)).map(|unit| unit as u32) {
                Some(former) if former == heir || former == latest[heir as usize] => {}
                Some(former) => memory::push(&mut links, (heir, former))?,
                None => memory::push(&mut unknown, ids.get(index as usize))?,
            }
        }
        let strange = self.take_out_strangers(&mut links, later.level, watch)?;
        memory::extend(&mut unknown, strange.iter().map(|&unit| self.units.id(unit)))?;
        // Below the top, most units were never listed.
        if later.level == Level::TOP {
            doubt_unknown(&unknown);
        }
        links.sort_unstable_by_key(|&(_, former)| former);
        for heirs in links.chunk_by(|a, b| a.1 == b.1) {
            ensure!(
                heirs.len() <= limits::HEIRS,
                TooLarge,
                "{} units have the former id {}, and the limit is {}; leave it empty for a unit that \
                 is new",
                heirs.len(),
                self.units.id(heirs[0].1).shown(),
                limits::HEIRS
            );
        }
        links.sort_unstable();
        Ok(links)
    }

    /// Gives the former units that only other levels have. Their ids may be of another kind, and that
    /// they are known at all depends on a real sample.
    fn take_out_strangers(
        &self,
        links: &mut Links,
        level: Level,
        watch: &Watch,
    ) -> Result<Vec<u32>> {
        let surveys = (0..self.surveys.len()).filter(|&own| self.record(own).level.covers(level));
        if surveys.clone().count() == self.surveys.len() {
            return Ok(Vec::new());
        }
        let mut is_known = memory::filled(self.units.len(), false)?;
        for survey in surveys.rev() {
            if links.iter().all(|link| is_known[link.1 as usize]) {
                break;
            }
            self.unpack(survey, watch)?
                .units
                .iter()
                .for_each(|&unit| is_known[unit as usize] = true);
        }
        let strange = links.iter().map(|link| link.1).filter(|&unit| !is_known[unit as usize]);
        let strange = memory::collect(strange)?;
        links.retain(|link| is_known[link.1 as usize]);
        Ok(strange)
    }
}

fn doubt_unknown(ids: &[Id]) {
    if !ids.is_empty() {
        doubt!(
            "no earlier frame has {} of the former ids ({}), so they link to nothing; if their units \
             are not new, withdraw the survey and write those ids as the earlier frames did",
            ids.len(),
            some_of(ids, 5, |id| id.shown())
        );
    }
}

impl Survey<'_> {
    /// What each of its units was in a survey that is not later.
    pub(crate) fn lineage(self, earlier: Self) -> Result<Lineage> {
        let (past, later) = (self.past(), self.past().later(self.number));
        if past.links(later).next().is_none() {
            return Ok(Lineage::default());
        }
        past.lineage(
            later,
            Some((earlier.number, &*past.unpack(earlier.number, &Watch::unlimited())?)),
        )
    }

    /// The units of its frame, by rising id.
    pub(crate) fn units(&self) -> Result<&[u32]> {
        Ok(&self.places()?.units)
    }
}
