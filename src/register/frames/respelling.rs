//! Finds the units that a register knows under another spelling of their number, as "101.0" for 101.

use crate::base::{memory, numbered::Numbered, sort, watch::Watch};
use crate::design::spelling::{plain_id, plain_ids};
use crate::design::{FrameIds, IdList};
use crate::error::Result;
use crate::register::state::numbering::{ByUnit, Unit};
use crate::register::state::past::Past;

impl Past {
    /// The ids as the first of these surveys to have each unit spelt them, or None if they are so
    /// already. A list that has two spellings of a number means two units by them.
    pub fn respelt(
        &self,
        ids: &IdList,
        surveys: impl Iterator<Item = usize>,
        watch: &Watch,
    ) -> Result<Option<IdList>> {
        let units = &self.units;
        let is_dressed =
            |own: &IdList| own.has_text() && own.iter().any(|id| plain_id(id).is_some());
        if !is_dressed(ids) && !is_dressed(&units.ids) {
            return Ok(None);
        }
        let (known, given) = (plain_ids(&units.ids, watch)?, plain_ids(ids, watch)?);
        let mut sorted = memory::copied(units.sorted())?;
        sort::by_key(&mut sorted, |unit| (known.get(unit.number()), *unit), watch)?;

        let (mut takers, mut open) = (ByUnit::filled(units.len(), None)?, Vec::new());
        for (position, (id, plain)) in ids.iter().zip(given.iter()).enumerate() {
            watch.spend(64)?;
            let rest = &sorted[sorted.partition_point(|own| known.get(own.number()) < plain)..];
            let count = rest.iter().take_while(|own| known.get(own.number()) == plain).count();
            let same = rest[..count].iter().find(|&&unit| units.id(unit) == id);
            same.inspect(|&&unit| takers[unit] = Some(id));
            if count > usize::from(same.is_some()) {
                memory::push(&mut open, (position, &rest[..count]))?;
            }
        }
        if open.is_empty() {
            return Ok(None);
        }
        let mut found: Vec<Option<Unit>> = memory::filled(ids.len(), None)?;
        for survey in surveys {
            let has =
                ByUnit::marked(units.len(), self.unpack(survey, watch)?.units.iter().copied())?;
            open.retain(|&(position, twins)| {
                let id = ids.get(position);
                let free = |unit: &Unit| has[*unit] && takers[*unit].is_none_or(|own| own == id);
                found[position] =
                    twins.iter().copied().filter(free).max_by_key(|&own| units.id(own) == id);
                found[position].inspect(|&unit| takers[unit] = Some(id)).is_none()
            });
            if open.is_empty() {
                break;
            }
        }
        let spelt = ids.iter().zip(found).map(|(id, unit)| unit.map_or(id, |unit| units.id(unit)));
        IdList::collect(spelt).map(Some)
    }

    /// The same for a frame's ids, which are then sorted anew.
    pub fn respelt_frame(
        &self,
        ids: &FrameIds,
        surveys: impl Iterator<Item = usize>,
        watch: &Watch,
    ) -> Result<Option<FrameIds>> {
        let Some(spelt) = self.respelt(&ids.sorted, surveys, watch)? else { return Ok(None) };
        let mut own = FrameIds::from_list(&spelt)?;
        own.rows.iter_mut().for_each(|row| *row = ids.rows[*row as usize]);
        Ok(Some(own))
    }
}
