//! A new survey's frame, in the order of its ids, so that the order of its rows cannot matter.

use std::sync::{Arc, Mutex};

use super::level::Level;
use super::lineage::Later;
use super::past::Past;
use super::record::Links;
use super::table::Table;
use super::units::Units;
use super::way::Way;
use crate::base::{fixed, lists::Lists, memory, random::mix, sort, threads, watch::Watch};
use crate::design::{sort_along, Design, FormerIds, FrameDesign, Probabilities, Strata, Terms};
use crate::error::{ensure, error, Result};
use crate::limits;
use crate::options::Scheme;
use crate::warning::doubt;

pub const ABSENT: u32 = u32::MAX;

/// A row with probability 0 counts as no row, and has no place here.
pub struct Frame {
    pub design: FrameDesign,
    /// The caller's row in each place.
    pub rows: Vec<u32>,
    /// Each place's rank in the sort order, if there is one.
    pub ranks: Vec<u32>,
    /// The register's unit in each place, and the other way round.
    pub units: Vec<u32>,
    pub places: Vec<u32>,
    /// The register's units with this frame's births.
    pub all_units: Units,
    pub level: Level,
    /// The unit above each place, below the top.
    pub parents: Vec<u32>,
    pub links: Links,
    /// Empty where each place has that of its id.
    digests: Vec<u64>,
}

impl Frame {
    /// `pi` stands for the design's probabilities.
    pub fn new(
        past: &Past,
        (design, terms): (&Design, &Terms),
        pi: &[f64],
        way: Way,
        watch: &Watch,
    ) -> Result<Self> {
        let ids = terms.ids.as_ref().ok_or_else(|| {
            error!(InvalidArgument, "a register knows units by id; give them with <coord_set_ids>")
        })?;
        limits::CELLS.check_count(past.histories as f64 * pi.iter().sum::<f64>())?;
        let present = || ids.rows.iter().enumerate().filter(|(_, &row)| pi[row as usize] > 0.0);
        let rows = memory::collect(present().map(|(_, &row)| row))?;
        ensure!(
            !rows.is_empty(),
            InvalidArgument,
            "every inclusion probability is 0; check the design"
        );
        watch.spend(4 * rows.len())?;
        let (units, all_units) =
            past.units.admit(present().map(|(k, _)| ids.sorted.get(k)), watch)?;
        let mut places = memory::filled(all_units.len(), ABSENT)?;
        units.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
        watch.spend(4 * rows.len())?;

        let own_pi = memory::collect(rows.iter().map(|&row| pi[row as usize]))?;
        let strata = design.strata.as_ref().map(|strata| {
            let label = |&row: &u32| strata.labels()[strata.of(row as usize)];
            Strata::new(&memory::collect(rows.iter().map(label))?).map(Arc::new)
        });
        let sorted = Design {
            inclusion: Some(Probabilities::new(&own_pi, "inclusion probability", "unit")?),
            strata: strata.transpose()?,
            scheme: way.scheme().unwrap_or_default(),
            ..Design::default()
        };
        let ranks = ranks(design.order.as_deref(), &rows, way, watch)?;
        let design = FrameDesign::as_declared(&sorted, watch)?;
        let parents = match terms.within.as_ref().map(|above| &above.parents[..]) {
            None => Vec::new(),
            Some([]) => memory::copied(&units)?,
            Some(parents) => memory::collect(rows.iter().map(|&row| parents[row as usize]))?,
        };
        let (level, links, digests) = (past.level_of(terms)?, Vec::new(), Vec::new());
        let mut frame =
            Self { design, rows, ranks, units, places, all_units, level, parents, links, digests };
        frame.link(past, &terms.former, watch)?;
        frame.doubt_lookalikes(past, watch).map(|()| frame)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// What a unit's permanent numbers come from. It stays the same under a new id, and no two
    /// places have the same.
    #[inline]
    pub fn digest(&self, place: usize) -> u64 {
        let own = || self.all_units.id(self.units[place]).digest();
        self.digests.get(place).copied().unwrap_or_else(own)
    }

    pub fn as_later(&self, past: &Past) -> Later<'_> {
        let (survey, known_units) = (past.surveys.len(), self.all_units.len());
        Later { survey, level: self.level, links: &self.links, known_units }
    }

    fn link(&mut self, past: &Past, former: &FormerIds, watch: &Watch) -> Result<()> {
        if !former.rows.is_empty() {
            let index = |row: &u32| former.rows.binary_search(row).ok().map(|index| index as u32);
            let named = self
                .units
                .iter()
                .zip(&self.rows)
                .filter_map(|(&unit, row)| Some((unit, index(row)?)));
            let is_other = |&(unit, index): &(u32, u32)| {
                self.all_units.id(unit) != former.ids.get(index as usize)
            };
            self.links =
                past.new_links(self.as_later(past), named.filter(is_other), &former.ids, watch)?;
        }
        let lineage = past.lineage(self.as_later(past), None)?;
        if !lineage.is_plain() || self.level != Level::TOP {
            let level = if self.level == Level::TOP { 0 } else { mix(self.level.number() as u64) };
            let of = |unit: u32| self.all_units.id(unit).digest() ^ level;
            // Exactness needs independent numbers, so only one heir inherits.
            let digest =
                |(&unit, is_first)| if is_first { of(lineage.of(unit)) } else { mix(!of(unit)) };
            self.digests = memory::collect(
                self.units.iter().zip(lineage.first_heirs(&self.units)?).map(digest),
            )?;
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
        let mut is_suspect =
            memory::collect((0..self.all_units.len()).map(|unit| is_one_level || unit >= known))?;
        if let Some(last) = past.on_level(self.level).next_back().filter(|_| !is_one_level) {
            past.unpack(last, watch)?
                .units
                .iter()
                .for_each(|&unit| is_suspect[unit as usize] = true);
        }
        let present = self.units.iter().filter(|&&unit| (unit as usize) < known);
        present
            .chain(self.links.iter().map(|link| &link.0))
            .for_each(|&unit| is_suspect[unit as usize] = false);
        self.all_units.doubt_lookalikes(known, &is_suspect, watch)
    }

    /// The places of each stratum's random units, by a rising key and then by place.
    pub fn strata_by(&self, key: impl Fn(usize) -> u32, watch: &Watch) -> Result<Lists> {
        let keys = watch.collect(self.len(), key)?;
        let strata = self.design.random_units()?;
        let sorted = Mutex::new(Lists::collect(strata.iter().map(|own| own.iter().copied()))?);
        let sort = |keyed: &mut Vec<u64>, stratum: usize, watch: &Watch| {
            memory::extend(
                keyed,
                strata[stratum]
                    .iter()
                    .map(|&place| u64::from(keys[place as usize]) << 32 | u64::from(place)),
            )?;
            sort::by(keyed, Ord::cmp, watch)?;
            let sorted = &mut threads::lock(&sorted);
            let places = sorted.list_mut(stratum).iter_mut();
            places.zip(keyed.drain(..)).for_each(|(place, own)| *place = own as u32);
            Ok(())
        };
        threads::share(strata.len(), watch, || Ok(Vec::new()), sort)?;
        Ok(threads::into_inner(sorted))
    }

    /// A table in which the certainty units have their histories.
    pub fn table(&self, histories: usize) -> Result<Table> {
        let mut table = Table::new(histories, self.len())?;
        let mut certain = (0..self.len()).filter(|&place| self.design.pi[place] == fixed::ONE);
        certain.try_for_each(|place| table.set_all(place)).map(|()| table)
    }
}

/// Ties go by id, except that a systematic sample followed the caller's rows.
fn ranks(keys: Option<&[f64]>, rows: &[u32], way: Way, watch: &Watch) -> Result<Vec<u32>> {
    let by_row = way == Way::Scheme(Scheme::Systematic);
    let is_idle = keys.is_some() && !way.heeds_order();
    if is_idle {
        doubt!(
            "the sort order is left out, because the declared scheme takes no account of one; if \
             the sample was drawn along that order, declare it systematic"
        );
    }
    if is_idle || keys.is_none() && !by_row {
        return Ok(Vec::new());
    }
    let (mut sorted, row) = (memory::collect(0..rows.len() as u32)?, |place| rows[place as usize]);
    match keys {
        None => sort::by_key(&mut sorted, |&place| row(place), watch)?,
        Some(keys) if by_row => sort_along(keys, &mut sorted, row, watch)?,
        Some(keys) => {
            let keys = memory::collect(rows.iter().map(|&row| keys[row as usize]))?;
            sort_along(&keys, &mut sorted, |place| place, watch)?;
        }
    }
    let mut ranks = memory::filled(rows.len(), 0)?;
    sorted.iter().zip(0..).for_each(|(&place, rank)| ranks[place as usize] = rank);
    Ok(ranks)
}
