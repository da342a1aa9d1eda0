//! One survey in all histories: for each unit of its frame, the histories that hold it.

mod set;

use super::state::numbering::{ByPlace, Place};
use super::state::shared::Shared;
use crate::base::bitmap::{self, Bitmap};
use crate::base::{cache, memory, numbered::Numbered, watch::Watch};
use crate::error::Result;
pub use set::HistorySet;
use set::{checked_length, is_bitmap, put_gaps, put_varint};

pub struct HistoryTable {
    histories: usize,
    /// The sets of a table that is being filled, or else those that were saved. Either begin with
    /// an empty set.
    bytes: Vec<u8>,
    saved: Option<Shared>,
    spans: ByPlace<Span>,
    /// What sorts a set. A table that is loaded never needs it.
    scratch: Option<(Bitmap, Vec<u16>)>,
}

/// Where a set's bytes begin and, in the low 16 bits, how many they are. The default is an empty set.
#[derive(Clone, Copy)]
pub struct Span(u64);

impl Default for Span {
    fn default() -> Self {
        Self(1)
    }
}

impl Span {
    #[inline]
    pub fn set(self, all: &[u8], histories: usize) -> HistorySet<'_> {
        HistorySet { bytes: &all[(self.0 >> 16) as usize..][..self.0 as u16 as usize], histories }
    }
}

impl HistoryTable {
    /// A table whose sets are all empty.
    pub fn new(histories: usize, places: usize) -> Result<Self> {
        let spans = ByPlace::filled(places, Span::default())?;
        Ok(Self { histories, bytes: memory::filled(1, 0)?, saved: None, spans, scratch: None })
    }

    /// A table with a place for each of these sets.
    pub fn of_sets<'s>(
        histories: usize,
        sets: impl ExactSizeIterator<Item = &'s [u16]>,
        watch: &Watch,
    ) -> Result<Self> {
        let mut table = Self::new(histories, sets.len())?;
        for (place, set) in Place::first(sets.len()).zip(sets) {
            watch.spend(set.len())?;
            table.set(place, set)?;
        }
        Ok(table)
    }

    /// Gives a unit its histories, from distinct ones in any order.
    pub fn set(&mut self, place: Place, histories: &[u16]) -> Result<()> {
        let (start, count) = (self.bytes.len(), histories.len());
        memory::reserve(&mut self.bytes, 3 + 3 * count + 8)?;
        put_varint(&mut self.bytes, count);
        if 0 < count && count < self.histories {
            let (set, buffer) = match &mut self.scratch {
                Some(scratch) => scratch,
                none => {
                    none.insert((Bitmap::new(self.histories)?, HistorySet::buffer(self.histories)?))
                }
            };
            set.clear();
            set.extend(histories.iter().copied());
            match is_bitmap(count, self.histories) {
                true => self.bytes.extend_from_slice(&set.bytes()[..self.histories.div_ceil(8)]),
                false => put_gaps(&mut self.bytes, bitmap::list(set.bytes(), count, buffer)),
            }
        }
        self.close(place, start);
        Ok(())
    }

    /// The same from another table.
    pub fn copy(&mut self, place: Place, set: HistorySet) -> Result<()> {
        let start = self.bytes.len();
        memory::reserve(&mut self.bytes, set.bytes.len())?;
        self.bytes.extend_from_slice(set.bytes);
        self.close(place, start);
        Ok(())
    }

    /// Makes room for sets of about so many bytes.
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        memory::reserve(&mut self.bytes, bytes)
    }

    /// The bytes that a set of so many histories usually takes at most.
    pub fn usual_size(&self, count: usize) -> usize {
        let long_gaps = if 128 * count < self.histories { count } else { self.histories / 256 };
        3 + (count + long_gaps).min(self.histories.div_ceil(8))
    }

    /// Puts a unit in every history.
    pub fn set_all(&mut self, place: Place) -> Result<()> {
        let start = self.bytes.len();
        memory::reserve(&mut self.bytes, 3)?;
        put_varint(&mut self.bytes, self.histories);
        self.close(place, start);
        Ok(())
    }

    fn close(&mut self, place: Place, start: usize) {
        self.spans[place] = Span((start as u64) << 16 | (self.bytes.len() - start) as u64);
    }

    /// Gives `None` unless the saved sets are valid, and one for each place.
    pub fn from_saved(
        histories: usize,
        places: usize,
        saved: Shared,
        watch: &Watch,
    ) -> Result<Option<Self>> {
        let bytes @ [0, ..] = &*saved else { return Ok(None) };
        let (mut table, mut at) = (Self::new(histories, places)?, 1);
        for span in table.spans.values_mut() {
            let Some(length) = checked_length(&bytes[at..], histories) else { return Ok(None) };
            *span = Span((at as u64) << 16 | length as u64);
            at += length;
            watch.spend(length)?;
        }
        Ok((at == bytes.len()).then_some(Self { saved: Some(saved), ..table }))
    }

    /// The pieces of what `from_saved` takes.
    pub fn to_saved(&self) -> impl Iterator<Item = &[u8]> {
        [self.at(Span::default())].into_iter().chain(self.sets()).map(|set| set.bytes)
    }

    pub fn span(&self, place: Place) -> Span {
        self.spans[place]
    }

    /// What its spans point into.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.saved.as_deref().unwrap_or(&self.bytes)
    }

    #[inline]
    fn at(&self, span: Span) -> HistorySet<'_> {
        span.set(self.bytes(), self.histories)
    }

    #[inline]
    pub fn of(&self, place: Place) -> HistorySet<'_> {
        self.at(self.spans[place])
    }

    /// The same for a pass along the places. The sets of a new table lie stratum by stratum, so it
    /// asks for a later one.
    #[inline]
    pub fn next_of(&self, place: Place) -> HistorySet<'_> {
        let later = self.spans.get(Place::new(place.number() + cache::AHEAD));
        later.inspect(|&&span| self.at(span).prefetch());
        self.of(place)
    }

    pub fn entries(&self) -> impl Iterator<Item = (Place, HistorySet<'_>)> {
        self.spans.keys().zip(self.sets())
    }

    pub fn sets(&self) -> impl Iterator<Item = HistorySet<'_>> + Clone {
        self.spans.keys().map(|place| self.next_of(place))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_have_their_documented_bytes_and_read_back() {
        let dense: Vec<u16> = (0..38).map(|m| 8 * m + 1).collect();
        let sets = [vec![], vec![299, 2, 3], dense, (0..300).collect()];
        let mut table = HistoryTable::new(300, 4).unwrap();
        sets.iter().enumerate().rev().for_each(|(k, set)| table.set(Place::new(k), set).unwrap());
        let saved: Vec<u8> = table.to_saved().flatten().copied().collect();
        assert_eq!(saved, [&[0, 0, 3, 2, 0, 0xa7, 2, 38][..], &[2; 38], &[0xac, 2]].concat());

        let load = |histories, units, saved: &[u8]| {
            HistoryTable::from_saved(
                histories,
                units,
                Shared::new(saved.to_vec()),
                &Watch::unlimited(),
            )
            .unwrap()
        };
        let loaded = load(300, 4, &saved).unwrap();
        for (set, wanted) in loaded.sets().zip(&sets) {
            let found = set.read(&mut HistorySet::buffer(300).unwrap()).to_vec();
            assert!(found.len() == wanted.len() && wanted.iter().all(|m| found.contains(m)));
            let mut visited = Vec::new();
            set.for_each(&mut HistorySet::buffer(300).unwrap(), |m| visited.push(m as u16));
            assert_eq!(visited, found);
            let mut bits = Bitmap::new(300).unwrap();
            set.add_to(&mut bits);
            assert!(
                bits.count() == found.len()
                    && found.iter().all(|&m| bitmap::contains(bits.bytes(), m))
            );
            assert!((0..300).all(|m| set.contains(m.into()) == wanted.contains(&m)));
        }
        assert!(load(299, 2, &saved[..7]).is_none());
    }
}
