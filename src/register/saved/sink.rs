//! Turns values into their saved bytes.

use crate::base::memory;
use crate::design::Id;
use crate::error::Result;

/// What takes the saved bytes, piece by piece.
pub type Out<'a> = dyn FnMut(&[u8]) -> Result<()> + 'a;

pub trait Sink: Sized {
    fn put(&mut self, bytes: &[u8]);

    fn count(&mut self, count: usize) {
        self.put(&(count as u32).to_le_bytes());
    }

    fn code<T: PartialEq>(&mut self, values: &[T], value: T) {
        let code = values.iter().position(|known| *known == value);
        self.put(&[code.expect("a value has no code in the saved format") as u8]);
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.put(text.as_bytes());
    }

    #[inline]
    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.put(&[value as u8 | 0x80]);
            value >>= 7;
        }
        self.put(&[value as u8]);
    }

    /// One of some rising numbers, as how many it passes over from `next`, which then follows it.
    fn step(&mut self, number: usize, next: &mut usize) {
        self.varint((number - std::mem::replace(next, number + 1)) as u64);
    }

    fn list<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
        mut put: impl FnMut(&mut Self, T),
    ) {
        self.count(items.len());
        items.for_each(|item| put(self, item));
    }

    fn ids<'a>(&mut self, ids: impl ExactSizeIterator<Item = Id<'a>>) {
        let mut last = 0;
        self.list(ids, |sink, id| match id {
            Id::Number(number) if number == last => sink.put(&[0, 0]),
            Id::Number(number) => {
                sink.varint(number.wrapping_sub(std::mem::replace(&mut last, number)) as u64)
            }
            Id::Text(text) => {
                [0, text.len() as u64].into_iter().for_each(|value| sink.varint(value));
                sink.put(text.as_bytes());
            }
        });
    }

    /// The set of the numbers that are true.
    fn runs(&mut self, set: &[bool]) {
        let starts = set.iter().skip(1).zip(set).filter(|(&own, &before)| own & !before).count();
        let count = starts + usize::from(set.first() == Some(&true));
        self.count(count);
        let mut rest = set;
        for end in [true, false].into_iter().cycle().take(2 * count) {
            let length = rest.iter().position(|&member| member == end).unwrap_or(rest.len());
            self.varint(length as u64);
            rest = &rest[length..];
        }
    }
}

/// Only counts the bytes.
#[derive(Default)]
pub struct Counter(pub usize);

impl Sink for Counter {
    fn put(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }
}

/// Keeps the bytes, and notes if memory runs out.
#[derive(Default)]
pub struct Buffer {
    pub bytes: Vec<u8>,
    has_failed: bool,
}

impl Buffer {
    pub fn finish(self) -> Result<Vec<u8>> {
        (!self.has_failed).then_some(self.bytes).ok_or_else(memory::exhausted)
    }
}

impl Sink for Buffer {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.has_failed = self.has_failed || self.bytes.try_reserve(bytes.len()).is_err();
        if !self.has_failed {
            self.bytes.extend_from_slice(bytes);
        }
    }
}
