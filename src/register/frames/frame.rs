//! A new survey's frame, in the order of its ids, so that the order of its rows cannot matter.

use std::sync::Arc;

use super::lineage::Later;
use crate::base::{fixed, memory, numbered::Numbered, random::mix, sort, watch::Watch};
use crate::design::{
    sort_along, Design, FrameDesign, IdList, Probabilities, ResolvedSurvey, Strata,
};
use crate::error::{ensure, Result};
use crate::limits;
use crate::options::{Goal, Scheme};
use crate::register::state::level::Level;
use crate::register::state::numbering::{ByPlace, ByUnit, Place, Unit};
use crate::register::state::past::Past;
use crate::register::state::provenance::Provenance;
use crate::register::state::record::Links;
use crate::register::state::units::Units;
use crate::register::table::HistoryTable;
use crate::warning::doubt;

/// A row with probability 0 counts as no row, and has no place here.
pub struct Frame {
    /// In fixed point, after any move to make them add up.
    pub pi: ByPlace<u64>,
    pub largest_move: f64,
    pub strata: Arc<Strata>,
    /// The expected sample size of each stratum, in fixed point.
    pub sizes: Vec<u128>,
    /// The caller's row in each place.
    pub rows: ByPlace<u32>,
    /// Each place's rank in the sort order, if there is one.
    pub ranks: ByPlace<u32>,
    /// The register's unit in each place, and the other way round.
    pub units: ByPlace<Unit>,
    pub place_of: ByUnit<Option<Place>>,
    /// The register's units with this frame's births.
    pub all_units: Units,
    pub level: Level,
    /// The unit above each place, below the top.
    pub parents: ByPlace<Unit>,
    pub links: Links,
    /// Empty where each place has that of its id.
    digests: ByPlace<u64>,
}

impl Frame {
    /// `pi` stands for the design's probabilities.
    pub fn new(
        past: &Past,
        survey: &ResolvedSurvey,
        pi: &[f64],
        provenance: Provenance,
        watch: &Watch,
    ) -> Result<Self> {
        let (ids, design, links) = (survey.ids()?, &survey.design, &survey.links);
        let level = past.level_of(links)?;
        // The spelling of a kept survey goes before that of the latest.
        let kept = links.relations.by_survey.iter().filter(|own| own.1.goal == Goal::Maximize);
        let models = kept.filter_map(|own| past.named(own.0)).chain(past.on_level(level).rev());
        let respelt = past.respelt_frame(ids, models.clone(), watch)?;
        let ids = respelt.as_ref().unwrap_or(ids);
        limits::CELLS.check_count(past.histories as f64 * pi.iter().sum::<f64>())?;
        let present = || ids.rows.iter().enumerate().filter(|(_, &row)| pi[row as usize] > 0.0);
        let rows = ByPlace::collect(present().map(|(_, &row)| row))?;
        ensure!(
            !rows.is_empty(),
            InvalidArgument,
            "every inclusion probability is 0; check the design"
        );
        watch.spend(4 * rows.len())?;
        let (units, all_units) =
            past.units.admit(present().map(|(k, _)| ids.sorted.get(k)), watch)?;
        let units = ByPlace::from(units);
        let place_of = units.inverse(all_units.len())?;
        watch.spend(4 * rows.len())?;

        let by_place = || rows.iter().map(|&row| Some(row as usize));
        let strata = design.strata.as_ref().map(|strata| strata.pick(by_place(), 0).map(Arc::new));
        let sorted = Design {
            inclusion: Some(Probabilities::known(gather(&rows, pi)?.into_values())),
            strata: strata.transpose()?,
            scheme: provenance.scheme().unwrap_or_default(),
            ..Design::default()
        };
        let ranks = ranks(design.order.as_deref(), &rows, provenance, watch)?;
        let FrameDesign { pi, strata, sizes, largest_move, .. } =
            FrameDesign::as_declared(&sorted, watch)?;
        let parents = match links.within.as_ref().map(|above| &above.parents[..]) {
            None => ByPlace::default(),
            Some([]) => units.try_clone()?,
            Some(parents) => rows.map(|&row| Unit::new(parents[row as usize] as usize))?,
        };
        let mut frame = Self {
            pi: pi.into(),
            largest_move,
            strata,
            sizes,
            rows,
            ranks,
            units,
            place_of,
            all_units,
            level,
            parents,
            links: Vec::new(),
            digests: ByPlace::default(),
        };
        let former = past.respelt(&links.former.ids, models, watch)?;
        frame.link(
            past,
            (&links.former.rows, former.as_ref().unwrap_or(&links.former.ids)),
            watch,
        )?;
        frame.doubt_lookalikes(past, watch).map(|()| frame)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn places(&self) -> impl ExactSizeIterator<Item = Place> + Clone {
        Place::first(self.len())
    }

    #[inline]
    pub fn stratum(&self, place: Place) -> usize {
        self.strata.of(place.number())
    }

    /// The expected number of these units in the sample: its whole part and its fraction.
    pub fn size_among(&self, places: &[Place]) -> (usize, u64) {
        fixed::split_sum(places.iter().map(|&place| self.pi[place]))
    }

    /// What a unit's permanent numbers come from. It stays the same under a new id, and no two
    /// places have the same.
    #[inline]
    pub fn digest(&self, place: Place) -> u64 {
        let own = || self.all_units.id(self.units[place]).digest();
        self.digests.get(place).copied().unwrap_or_else(own)
    }

    pub fn as_later(&self, past: &Past) -> Later<'_> {
        let (survey, known_units) = (past.surveys.len(), self.all_units.len());
        Later { survey, level: self.level, links: &self.links, known_units }
    }

    /// `rows` have former ids, which are `former`.
    fn link(
        &mut self,
        past: &Past,
        (rows, former): (&[u32], &IdList),
        watch: &Watch,
    ) -> Result<()> {
        if !rows.is_empty() {
            let named = self.units.iter().zip(self.rows.iter()).filter_map(|(&unit, row)| {
                let id = former.get(rows.binary_search(row).ok()?);
                (id != self.all_units.id(unit)).then_some((unit, id))
            });
            self.links = past.new_links(self.as_later(past), named, watch)?;
        }
        let lineage = past.lineage(self.as_later(past), None)?;
        if !lineage.is_plain() || self.level != Level::TOP {
            let level = if self.level == Level::TOP { 0 } else { mix(self.level.number() as u64) };
            let of = |unit: Unit| self.all_units.id(unit).digest() ^ level;
            // Exactness needs independent numbers, so only one heir inherits.
            let digest =
                |(&unit, &is_first)| if is_first { of(lineage.of(unit)) } else { mix(!of(unit)) };
            let is_first = lineage.first_heirs(&self.units)?;
            self.digests = ByPlace::collect(self.units.iter().zip(is_first.iter()).map(digest))?;
        }
        Ok(())
    }

    /// An heir is no birth, and an id on another level is of another kind.
    fn doubt_lookalikes(&self, past: &Past, watch: &Watch) -> Result<()> {
        let known = past.units.len();
        if !self.all_units.ids.has_text() || known == self.all_units.len() {
            return Ok(());
        }
        let is_one_level = past.on_level(self.level).count() == past.surveys.len();
        let is_new = |unit: Unit| unit.number() >= known;
        let all = Unit::first(self.all_units.len());
        let mut is_suspect = ByUnit::collect(all.map(|unit| is_one_level || is_new(unit)))?;
        if let Some(last) = past.on_level(self.level).next_back().filter(|_| !is_one_level) {
            past.unpack(last, watch)?.units.iter().for_each(|&unit| is_suspect[unit] = true);
        }
        let present = self.units.iter().copied().filter(|&unit| !is_new(unit));
        present
            .chain(self.links.iter().map(|link| link.0))
            .for_each(|unit| is_suspect[unit] = false);
        self.all_units.doubt_lookalikes(known, &is_suspect, watch)
    }

    /// A table in which the certainty units have their histories.
    pub fn table(&self, histories: usize) -> Result<HistoryTable> {
        let mut table = HistoryTable::new(histories, self.len())?;
        let mut certain = self.places().filter(|&place| self.pi[place] == fixed::ONE);
        certain.try_for_each(|place| table.set_all(place)).map(|()| table)
    }
}

/// Each place's value, from one for each of the caller's rows.
fn gather<T: Copy>(rows: &ByPlace<u32>, by_row: &[T]) -> Result<ByPlace<T>> {
    rows.map(|&row| by_row[row as usize])
}

/// Ties go by id, except that a systematic sample followed the caller's rows.
fn ranks(
    keys: Option<&[f64]>,
    rows: &ByPlace<u32>,
    provenance: Provenance,
    watch: &Watch,
) -> Result<ByPlace<u32>> {
    let by_row = provenance == Provenance::Scheme(Scheme::Systematic);
    let is_idle = keys.is_some() && !provenance.heeds_order();
    if is_idle {
        doubt!(
            "the sort order is left out, because the declared scheme takes no account of one; if \
             the sample was drawn along that order, declare it systematic"
        );
    }
    if is_idle || keys.is_none() && !by_row {
        return Ok(ByPlace::default());
    }
    let mut sorted = memory::collect(rows.keys())?;
    match keys {
        None => sort::by_key(&mut sorted, |&place| rows[place], watch)?,
        Some(keys) if by_row => sort_along(keys, &mut sorted, |place| rows[place], watch)?,
        Some(keys) => {
            let (keys, number) = (gather(rows, keys)?, |place: Place| place.number() as u32);
            sort_along(keys.values(), &mut sorted, number, watch)?;
        }
    }
    let mut ranks = ByPlace::filled(rows.len(), 0)?;
    sorted.into_iter().zip(0..).for_each(|(place, rank)| ranks[place] = rank);
    Ok(ranks)
}
