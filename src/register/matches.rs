//! Which of a new frame's places go on from each place of an earlier survey.

use std::borrow::Cow;

use super::frame::{Frame, ABSENT};
use super::past::Past;
use super::record::Places;
use crate::base::memory;
use crate::error::Result;

/// A place of the earlier survey is *there*, and one of the frame is *here*.
pub struct Matches<'a> {
    units: &'a [u32],
    /// The place here of each unit's first heir.
    heirs: Cow<'a, [u32]>,
    /// The other heirs of the units that have split.
    others: Vec<(usize, usize)>,
}

impl Frame {
    /// `earlier` has the places of that survey.
    pub fn matches<'a>(
        &'a self,
        past: &Past,
        survey: usize,
        earlier: &'a Places,
    ) -> Result<Matches<'a>> {
        let (units, mut others) = (&earlier.units[..], Vec::new());
        let lineage = past.lineage(self.as_later(past), Some((survey, earlier)))?;
        if lineage.is_plain() {
            return Ok(Matches { units, heirs: Cow::Borrowed(&self.places), others });
        }
        let mut heirs = memory::filled(self.places.len(), ABSENT)?;
        let mut places_there = memory::filled(self.places.len(), ABSENT)?;
        units.iter().zip(0..).for_each(|(&unit, there)| places_there[unit as usize] = there);
        for (here, is_first) in lineage.first_heirs(&self.units)?.into_iter().enumerate() {
            let was = lineage.of(self.units[here]) as usize;
            if is_first {
                heirs[was] = here as u32;
            } else if places_there[was] != ABSENT {
                memory::push(&mut others, (places_there[was] as usize, here))?;
            }
        }
        Ok(Matches { units, heirs: Cow::Owned(heirs), others })
    }
}

impl Matches<'_> {
    /// The place of the first heir.
    #[inline]
    pub fn here(&self, there: usize) -> Option<usize> {
        let here = self.heirs[self.units[there] as usize];
        (here != ABSENT).then_some(here as usize)
    }

    /// Each place there that has an heir, with the place of its first.
    pub fn firsts(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let places = self.units.iter().map(|&unit| self.heirs[unit as usize]).enumerate();
        places.filter(|&(_, here)| here != ABSENT).map(|(there, here)| (there, here as usize))
    }

    /// The same with every heir.
    pub fn all(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.firsts().chain(self.others.iter().copied())
    }

    /// Those of the pairs whose place there is in a rising list.
    pub fn among<'s>(&'s self, places: &'s [u32]) -> impl Iterator<Item = (usize, usize)> + 's {
        let firsts =
            places.iter().filter_map(|&there| Some((there as usize, self.here(there as usize)?)));
        let is_listed = |pair: &(usize, usize)| places.binary_search(&(pair.0 as u32)).is_ok();
        firsts.chain(self.others.iter().copied().filter(is_listed))
    }
}
