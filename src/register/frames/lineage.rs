//! Former ids: which unit of an earlier survey each later unit goes on from.
//!
//! A survey records the *links* that it was given, each from an *heir* to its former id. They hold for
//! all later surveys of its level, and of the subsamples below it. They do not hold above it, where
//! they would depend on a real sample.

use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::Id;
use crate::error::{ensure, some_of, Result};
use crate::limits;
use crate::register::state::level::Level;
use crate::register::state::numbering::{ByPlace, ByUnit, Unit};
use crate::register::state::past::Past;
use crate::register::state::record::{Links, Places};
use crate::register::Survey;
use crate::warning::doubt;

/// The unit that each was earlier. It is empty if none has changed.
#[derive(Default)]
pub struct Lineage(ByUnit<Unit>);

impl Lineage {
    pub fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn of(&self, unit: Unit) -> Unit {
        self.0.get(unit).copied().unwrap_or(unit)
    }

    /// For each of a frame's units, whether it is the first heir of the unit that it was. That is
    /// the one that kept its id, or else the first in the frame.
    pub fn first_heirs(&self, units: &ByPlace<Unit>) -> Result<ByPlace<bool>> {
        let is_kept = |&unit: &Unit| self.of(unit) == unit;
        if self.is_plain() {
            return ByPlace::filled(units.len(), true);
        }
        let mut is_taken = ByUnit::marked(self.0.len(), units.iter().copied().filter(is_kept))?;
        units.map(|unit| is_kept(unit) || !std::mem::replace(&mut is_taken[self.of(*unit)], true))
    }
}

/// A survey whose units are traced back. It need not be in the register yet.
#[derive(Clone, Copy)]
pub struct Later<'a> {
    pub survey: usize,
    pub level: Level,
    pub links: &'a [(Unit, Unit)],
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
    ) -> impl Iterator<Item = (usize, &'a [(Unit, Unit)])> {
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
        let there = earlier.iter().flat_map(|own| own.1.units.iter().copied());
        let (is_there, mut is_former) =
            (ByUnit::marked(units, there)?, ByUnit::filled(units, false)?);
        let (mut was, mut latest) =
            (ByUnit::collect(Unit::first(units))?, ByUnit::filled(units, None)?);
        let mut has_changed = false;
        for (giver, links) in self.links(later) {
            // A frame with none of the new ids still goes by the old ones, however late it came.
            let applies = earlier.is_none_or(|own| own.0 < giver)
                || links.iter().all(|&(heir, _)| !is_there[heir]);
            links.iter().for_each(|&(_, former)| is_former[former] = true);
            let mut changes = Vec::new();
            for &(heir, former) in links {
                let (own, other) = (was[heir], was[former]);
                let is_repeat = latest[heir].replace(former) == Some(former);
                // The frame had the new id before the link was given.
                let is_late = is_there[own] && !is_there[other] && !is_former[heir];
                if applies && !is_repeat && !is_late {
                    memory::push(&mut changes, (heir, other))?;
                }
            }
            links.iter().for_each(|&(_, former)| is_former[former] = false);
            has_changed |= !changes.is_empty();
            changes.into_iter().for_each(|(heir, other)| was[heir] = other);
        }
        Ok(if has_changed { Lineage(was) } else { Lineage::default() })
    }

    /// The links of a new survey, from its units that have a former id. A frame may carry its
    /// column of those for years, so a link that holds already is left out.
    pub fn new_links<'i>(
        &self,
        later: Later,
        named: impl Iterator<Item = (Unit, Id<'i>)>,
        watch: &Watch,
    ) -> Result<Links> {
        let mut latest = ByUnit::filled(later.known_units, None)?;
        let known = self.links(later).flat_map(|own| own.1);
        known.for_each(|&(heir, former)| latest[heir] = Some(former));
        let (mut links, mut unknown) = (Vec::new(), Vec::new());
        for (heir, id) in named {
            watch.spend(64)?;
            match self.units.find(id) {
                Some(former) if former == heir || Some(former) == latest[heir] => {}
                Some(former) => memory::push(&mut links, (heir, former))?,
                None => memory::push(&mut unknown, id)?,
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
    ) -> Result<Vec<Unit>> {
        let surveys = (0..self.surveys.len()).filter(|&own| self.record(own).level.covers(level));
        if surveys.clone().count() == self.surveys.len() {
            return Ok(Vec::new());
        }
        let mut is_known = ByUnit::filled(self.units.len(), false)?;
        for survey in surveys.rev() {
            if links.iter().all(|link| is_known[link.1]) {
                break;
            }
            self.unpack(survey, watch)?.units.iter().for_each(|&unit| is_known[unit] = true);
        }
        let strange = links.iter().map(|link| link.1).filter(|&unit| !is_known[unit]);
        let strange = memory::collect(strange)?;
        links.retain(|link| is_known[link.1]);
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

    /// What each of its units was at first.
    pub(crate) fn whole_lineage(self) -> Result<Lineage> {
        self.past().lineage(self.past().later(self.number), None)
    }

    /// The units of its frame, by rising id.
    pub(crate) fn units(&self) -> Result<&ByPlace<Unit>> {
        Ok(&self.places()?.units)
    }
}
