//! The three numbers that a unit goes by. A *row* is one of the caller's input, and has no type.

use std::ops::Range;

use crate::base::numbered::{numbered, By, Numbered};

numbered! {
    /// The register's own number for an id. It never changes.
    Unit
}

numbered! {
    /// Where a unit stands in one survey's frame, by rising id.
    Place
}

numbered! {
    /// Where a random unit comes while a table is filled. Seats go stratum by stratum, and within
    /// each in the order in which its units are dealt.
    Seat
}

pub type ByUnit<T> = By<Unit, T>;
pub type ByPlace<T> = By<Place, T>;
pub type BySeat<T> = By<Seat, T>;

/// The seats of one stratum, or some of those that are next to each other.
#[derive(Clone, Copy)]
pub struct Seats {
    start: usize,
    end: usize,
}

impl Seats {
    pub fn new(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }

    /// Where they lie among all the seats.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn iter(self) -> impl ExactSizeIterator<Item = Seat> + Clone {
        self.range().map(Seat::new)
    }

    /// How many of them come before this one.
    #[inline]
    pub fn before(self, seat: Seat) -> usize {
        seat.number() - self.start
    }

    /// Up to so many of them, from this one on.
    pub fn batch(self, first: Seat, size: usize) -> Self {
        Self { start: first.number(), end: self.end.min(first.number() + size) }
    }
}

impl<T> BySeat<T> {
    pub fn of(&self, seats: Seats) -> &[T] {
        &self.values()[seats.range()]
    }

    pub fn of_mut(&mut self, seats: Seats) -> &mut [T] {
        &mut self.values_mut()[seats.range()]
    }
}
