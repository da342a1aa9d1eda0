//! An earlier survey's table, by the seats of the new frame.

use std::sync::Arc;

use crate::error::Result;
use crate::register::frames::frame::Frame;
use crate::register::state::numbering::{ByPlace, BySeat, Seat, Seats};
use crate::register::state::past::Past;
use crate::register::table::{HistorySet, Span};

/// How many units have their histories fetched together. The cache misses then overlap, and those of
/// all the layers still fit the cache.
pub fn batch(layers: usize) -> usize {
    (2_048 / layers.max(1)).clamp(8, 32)
}

#[derive(Clone)]
pub struct Layer<'a> {
    pub survey: usize,
    bytes: &'a [u8],
    histories: usize,
    spans: Arc<BySeat<Span>>,
}

impl<'a> Layer<'a> {
    /// There are so many `seats`, and a certain unit has none.
    pub fn new(
        past: &'a Past,
        survey: usize,
        frame: &Frame,
        seat_of: &ByPlace<Option<Seat>>,
        seats: usize,
    ) -> Result<Self> {
        let (table, mut spans) = (past.table(survey)?, BySeat::filled(seats, Span::default())?);
        frame.matches(past, survey, past.places(survey)?)?.all().for_each(|(there, here)| {
            if let Some(seat) = seat_of[here] {
                spans[seat] = table.span(there);
            }
        });
        Ok(Self { survey, bytes: table.bytes(), histories: past.histories, spans: Arc::new(spans) })
    }

    #[inline]
    pub fn of(&self, seat: Seat) -> HistorySet<'a> {
        self.spans[seat].set(self.bytes, self.histories)
    }

    /// Brings some units' histories into the cache.
    pub fn fetch(&self, seats: impl Iterator<Item = Seat>) {
        seats.for_each(|seat| self.of(seat).prefetch());
    }
}

/// Goes through some seats, and fetches each batch of them from the layers as it comes up.
pub fn fetched<'a>(layers: &'a [Layer], seats: Seats) -> impl Iterator<Item = Seat> + 'a {
    let size = batch(layers.len());
    seats.iter().inspect(move |&seat| {
        if seats.before(seat) % size == 0 {
            layers.iter().for_each(|layer| layer.fetch(seats.batch(seat, size).iter()));
        }
    })
}
