//! Which of a new frame's places go on from each place of an earlier survey.

use std::borrow::Cow;

use super::frame::Frame;
use crate::base::memory;
use crate::error::Result;
use crate::register::state::numbering::{ByPlace, ByUnit, Place, Unit};
use crate::register::state::past::Past;
use crate::register::state::record::Places;

/// A place of the earlier survey is *there*, and one of the frame is *here*.
pub struct Matches<'a> {
    units: &'a ByPlace<Unit>,
    /// The place here of each unit's first heir.
    heirs: Cow<'a, ByUnit<Option<Place>>>,
    /// The other heirs of the units that have split.
    others: Vec<(Place, Place)>,
}

impl Frame {
    /// `earlier` has the places of that survey.
    pub fn matches<'a>(
        &'a self,
        past: &Past,
        survey: usize,
        earlier: &'a Places,
    ) -> Result<Matches<'a>> {
        let (units, mut others) = (&earlier.units, Vec::new());
        let lineage = past.lineage(self.as_later(past), Some((survey, earlier)))?;
        if lineage.is_plain() {
            return Ok(Matches { units, heirs: Cow::Borrowed(&self.place_of), others });
        }
        let mut heirs = ByUnit::filled(self.all_units.len(), None)?;
        let place_there = units.inverse(self.all_units.len())?;
        for (here, &is_first) in lineage.first_heirs(&self.units)?.entries() {
            let was = lineage.of(self.units[here]);
            if is_first {
                heirs[was] = Some(here);
            } else if let Some(there) = place_there[was] {
                memory::push(&mut others, (there, here))?;
            }
        }
        Ok(Matches { units, heirs: Cow::Owned(heirs), others })
    }
}

impl Matches<'_> {
    /// The place of the first heir.
    #[inline]
    pub fn here(&self, there: Place) -> Option<Place> {
        self.heirs[self.units[there]]
    }

    /// Each place there that has an heir, with the place of its first.
    pub fn firsts(&self) -> impl Iterator<Item = (Place, Place)> + '_ {
        self.units.entries().filter_map(|(there, &unit)| Some((there, self.heirs[unit]?)))
    }

    /// The same with every heir.
    pub fn all(&self) -> impl Iterator<Item = (Place, Place)> + '_ {
        self.firsts().chain(self.others.iter().copied())
    }

    /// Those of the pairs whose place there is in a rising list.
    pub fn among<'s>(&'s self, places: &'s [Place]) -> impl Iterator<Item = (Place, Place)> + 's {
        let firsts = places.iter().filter_map(|&there| Some((there, self.here(there)?)));
        let is_listed = |(there, _): &(Place, Place)| places.binary_search(there).is_ok();
        firsts.chain(self.others.iter().copied().filter(is_listed))
    }
}
