//! Finds an id's position in a list. A general hash map takes four times the room, and twice as long.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;

use super::column::Column;
use super::ids::with_id;
use crate::base::{cache, memory, watch::Watch};
use crate::design::spelling::{plain_id, plain_ids};
use crate::design::{Id, IdList};
use crate::error::Result;

const EMPTY: u32 = u32::MAX;

/// The position of a row that has none.
pub const ABSENT: u32 = u32::MAX;

/// Where the rows of a table stand among some ids of a register.
pub struct Found {
    /// For each row, the position of its id, or `ABSENT`.
    pub positions: Vec<u32>,
    /// For each id, whether any row has it.
    pub has_rows: Vec<bool>,
}

impl Found {
    /// An id that no row has as it is spelt takes the rows that write its number in another way.
    pub fn among(ids: &IdList, columns: &[&Column], watch: &Watch) -> Result<Self> {
        let (positions, has_rows) =
            (memory::filled(columns[0].len(), ABSENT)?, memory::filled(ids.len(), false)?);
        let (mut found, index) = (Self { positions, has_rows }, Index::of(ids, watch)?);
        found.add(columns, |id| index.find(ids, id), watch)?;
        if found.has_rows.contains(&false) {
            let (plain, mut index) = (plain_ids(ids, watch)?, Index::with_room(ids.len())?);
            for position in (0..ids.len()).filter(|&position| !found.has_rows[position]) {
                index.find_or_add(&plain, plain.get(position), position as u32)?;
            }
            found.add(
                columns,
                |id| index.find(&plain, plain_id(id).as_deref().map_or(id, Id::from)),
                watch,
            )?;
        }
        Ok(found)
    }

    fn add(
        &mut self,
        columns: &[&Column],
        find: impl Fn(Id) -> Option<u32>,
        watch: &Watch,
    ) -> Result<()> {
        for (row, own) in self.positions.iter_mut().enumerate().filter(|own| *own.1 == ABSENT) {
            watch.spend(16)?;
            let is_whole = !columns.iter().any(|column| column.is_missing(row));
            if let Some(position) = is_whole.then(|| with_id(columns, row, &find)).flatten() {
                (*own, self.has_rows[position as usize]) = (position, true);
            }
        }
        Ok(())
    }
}

/// Open addressing, at most half full. It serves one list, which each call is given.
pub struct Index {
    /// Each holds a hash and a position.
    slots: Vec<(u32, u32)>,
    state: RandomState,
}

impl Index {
    pub fn with_room(ids: usize) -> Result<Self> {
        let slots = memory::filled((2 * ids + 2).next_power_of_two(), (0, EMPTY))?;
        Ok(Self { slots, state: RandomState::default() })
    }

    /// The ids of a frame's rows, which must be distinct.
    pub fn of(ids: &IdList, watch: &Watch) -> Result<Self> {
        let mut index = Self::with_room(ids.len())?;
        for (id, row) in ids.iter().zip(0..) {
            watch.spend(16)?;
            index.look_ahead(ids, row as usize);
            let first = index.find_or_add(ids, id, row)?;
            if first != row {
                return Err(id.repeated(first, row));
            }
        }
        Ok(index)
    }

    /// For a loop over some ids that has come to `position`, fetches the slot of a later one.
    #[inline]
    pub fn look_ahead(&self, ids: &IdList, position: usize) {
        if position + cache::AHEAD < ids.len() {
            let hash = self.state.hash_one(ids.get(position + cache::AHEAD)) as u32;
            cache::prefetch(&self.slots, hash as usize & (self.slots.len() - 1));
        }
    }

    /// The first slot from that of `hash` that is empty, or has that hash and a position that fits.
    #[inline]
    fn slot(&self, hash: u32, fits: impl Fn(usize) -> bool) -> usize {
        let (mask, mut slot) = (self.slots.len() - 1, hash as usize);
        loop {
            let (own, position) = self.slots[slot & mask];
            if position == EMPTY || own == hash && fits(position as usize) {
                return slot & mask;
            }
            slot += 1;
        }
    }

    pub fn find(&self, ids: &IdList, id: Id) -> Option<u32> {
        let slot = self.slot(self.state.hash_one(id) as u32, |position| ids.get(position) == id);
        Some(self.slots[slot].1).filter(|&position| position != EMPTY)
    }

    /// The position of an id. A new one gets `next`, the number of ids so far.
    pub fn find_or_add(&mut self, ids: &IdList, id: Id, next: u32) -> Result<u32> {
        if 2 * next as usize >= self.slots.len() {
            let wider = memory::filled(2 * self.slots.len(), (0, EMPTY))?;
            for old in
                std::mem::replace(&mut self.slots, wider).into_iter().filter(|s| s.1 != EMPTY)
            {
                let slot = self.slot(old.0, |_| false);
                self.slots[slot] = old;
            }
        }
        let hash = self.state.hash_one(id) as u32;
        let slot = self.slot(hash, |position| ids.get(position) == id);
        if self.slots[slot].1 == EMPTY {
            self.slots[slot] = (hash, next);
        }
        Ok(self.slots[slot].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_grows_and_finds_each_id() {
        let (mut ids, mut index) = (IdList::default(), Index::with_room(0).unwrap());
        for k in 0..3_000 {
            let (id, next) = (Id::Number(k % 1_000 * 7), ids.len() as u32);
            assert_eq!(index.find_or_add(&ids, id, next).unwrap(), k as u32 % 1_000);
            if k < 1_000 {
                ids.push(id).unwrap();
            }
        }
        assert_eq!([7, 8].map(|id| index.find(&ids, Id::Number(id))), [Some(1), None]);
    }
}
