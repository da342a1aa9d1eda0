//! Every unit that a register has met.

use std::cmp::Ordering;

use super::numbering::{ByUnit, Unit};
use crate::base::{memory, numbered::Numbered, sort, watch::Watch};
use crate::design::{spelling, Id, IdList};
use crate::error::{some_of, Result};
use crate::limits;
use crate::warning::doubt;

/// Units are numbered as they arrive, and by id within one survey. So a number never changes.
#[derive(Default)]
pub struct Units {
    pub ids: IdList,
    /// The units by rising id.
    sorted: Vec<Unit>,
}

impl Units {
    pub fn new(ids: IdList, watch: &Watch) -> Result<Self> {
        let mut sorted = memory::collect(Unit::first(ids.len()))?;
        sort::by_key(&mut sorted, |&unit| ids.get(unit.number()), watch)?;
        Ok(Self { ids, sorted })
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    #[inline]
    pub fn id(&self, unit: Unit) -> Id<'_> {
        self.ids.get(unit.number())
    }

    pub fn sorted(&self) -> &[Unit] {
        &self.sorted
    }

    /// Puts distinct units in the order of their ids.
    pub fn by_id(&self, mut units: Vec<Unit>, watch: &Watch) -> Result<Vec<Unit>> {
        if units.len() < self.len() / 32 {
            return sort::by_key(&mut units, |&unit| self.id(unit), watch).map(|()| units);
        }
        watch.spend(2 * self.len())?;
        let is_wanted = ByUnit::marked(self.len(), units.drain(..))?;
        units.extend(self.sorted.iter().filter(|&&unit| is_wanted[unit]));
        Ok(units)
    }

    /// The first so many units.
    pub fn first(&self, count: usize) -> Result<Self> {
        let sorted = self.sorted.iter().copied().filter(|&unit| unit.number() < count);
        Ok(Self {
            ids: IdList::collect(self.ids.iter().take(count))?,
            sorted: memory::collect(sorted)?,
        })
    }

    pub fn are_distinct(&self, watch: &Watch) -> Result<bool> {
        for pair in self.sorted.windows(2) {
            watch.spend(8)?;
            if self.id(pair[0]) == self.id(pair[1]) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn find(&self, id: Id) -> Option<Unit> {
        let found = self.sorted.binary_search_by_key(&id, |&unit| self.id(unit)).ok()?;
        Some(self.sorted[found])
    }

    /// The unit of each of a frame's ids, which rise, and all the units once its births are added.
    pub fn admit<'a>(
        &self,
        frame: impl Iterator<Item = Id<'a>>,
        watch: &Watch,
    ) -> Result<(Vec<Unit>, Self)> {
        let mut all = Self {
            ids: IdList::collect(self.ids.iter())?,
            sorted: memory::with_capacity(self.len())?,
        };
        let (mut known, mut units) = (&self.sorted[..], Vec::new());
        for id in frame {
            watch.spend(8)?;
            let mut same = None;
            while let (None, [next, later @ ..]) = (same, known) {
                match self.id(*next).cmp(&id) {
                    Ordering::Less => memory::push(&mut all.sorted, *next)?,
                    Ordering::Equal => same = Some(*next),
                    Ordering::Greater => break,
                }
                known = later;
            }
            let unit = same.unwrap_or(Unit::new(all.len()));
            if same.is_none() {
                limits::UNITS.check(all.len() + 1)?;
                all.ids.push(id)?;
            }
            memory::push(&mut all.sorted, unit)?;
            memory::push(&mut units, unit)?;
        }
        memory::extend(&mut all.sorted, known.iter().copied())?;
        Ok((units, all))
    }

    /// Warns of births that look like known units which the frame lacks. The first `known` units
    /// were there before it, and `is_suspect` marks the units of either kind.
    pub fn doubt_lookalikes(
        &self,
        known: usize,
        is_suspect: &ByUnit<bool>,
        watch: &Watch,
    ) -> Result<()> {
        let births = self.len() - known;
        if !is_suspect.values()[..known].contains(&true) {
            return Ok(());
        }
        let suspects = memory::collect(is_suspect.keys().filter(|&unit| is_suspect[unit]))?;
        let (mut text, mut ends) = (Vec::new(), vec![0]);
        for &unit in &suspects {
            watch.spend(16)?;
            memory::extend(&mut text, self.id(unit).to_string().bytes())?;
            memory::push(&mut ends, text.len())?;
        }
        let labels = memory::collect(ends.windows(2).map(|ends| &text[ends[0]..ends[1]]))?;
        let pairs = suspects.iter().zip(spelling::first_lookalikes(&labels, watch)?);
        let pairs = pairs.map(|(&birth, first)| (birth, suspects[first]));
        let is_new = |unit: Unit| unit.number() >= known;
        let pairs = memory::collect(pairs.filter(|&(birth, old)| is_new(birth) && !is_new(old)))?;
        if !pairs.is_empty() {
            let shown = |unit: Unit| self.id(unit).shown();
            doubt!(
                "{} of the {births} new ids differ only in spelling from known ids that this frame \
                 lacks: {}; they count as new units with no past, so if they are the same, withdraw \
                 the survey and spell them as before",
                pairs.len(),
                some_of(&pairs, 3, |&(birth, old)| format!("{} for {}", shown(birth), shown(old)))
            );
        }
        Ok(())
    }
}
