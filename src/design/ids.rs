//! The ids by which a register knows its units.

use std::fmt;

use crate::base::{cache, memory, random::mix};
use crate::error::{ensure, error, quoted, Error, Result};
use crate::limits;

/// A unit's id, or a stratum's name. Numbers sort before text, and text sorts by its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Id<'a> {
    /// A whole number.
    Number(i64),
    /// Any other text.
    Text(&'a str),
}

impl From<i64> for Id<'_> {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a str> for Id<'a> {
    /// "17" is the number 17, but "017" and "+17" are text.
    fn from(text: &'a str) -> Self {
        Self::number(text.as_bytes()).unwrap_or(Self::Text(text))
    }
}

impl fmt::Display for Id<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Id<'_> {
    /// The number that a text spells, if that is the number's own spelling.
    #[inline]
    pub(crate) fn number(text: &[u8]) -> Option<Self> {
        let (sign, digits) = match text {
            [b'0'] | [b'1'..=b'9', ..] => (1, text),
            [b'-', b'1'..=b'9', ..] => (-1, &text[1..]),
            _ => return None,
        };
        let number = digits.iter().try_fold(0i64, |number, &byte| {
            let digit = byte.is_ascii_digit().then(|| i64::from(byte - b'0'))?;
            number.checked_mul(10)?.checked_add(sign * digit)
        });
        number.map(Self::Number)
    }

    /// The same on every platform. Distinct numbers have distinct digests.
    pub(crate) fn digest(self) -> u64 {
        match self {
            Self::Number(number) => number as u64,
            Self::Text(text) => {
                text.as_bytes().chunks(8).fold(mix(text.len() as u64), |sum, bytes| {
                    mix(sum ^ bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
                })
            }
        }
    }

    /// The error for two rows that have it.
    pub(crate) fn repeated(self, first: u32, second: u32) -> Error {
        error!(
            InvalidArgument,
            "two rows have the id {}, <row {first}> and <row {second}>; give each unit one row",
            self.shown()
        )
    }

    /// How a message shows it.
    pub(crate) fn shown(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => quoted(text),
        }
    }
}

/// Many ids, stored end to end. No text among them is empty.
#[derive(Default)]
pub struct IdList {
    numbers: Vec<i64>,
    /// Where each id's text ends. It stops at the last id that has any.
    ends: Vec<usize>,
    text: String,
}

impl IdList {
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn has_text(&self) -> bool {
        !self.ends.is_empty()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Id<'_> {
        let Some(&end) = self.ends.get(index) else { return Id::Number(self.numbers[index]) };
        match index.checked_sub(1).map_or(0, |before| self.ends[before]) {
            start if start == end => Id::Number(self.numbers[index]),
            start => Id::Text(&self.text[start..end]),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Id<'_>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    #[inline]
    pub fn push(&mut self, id: Id) -> Result<()> {
        let text = match id {
            Id::Number(number) => return memory::push(&mut self.numbers, number),
            Id::Text(text) => text,
        };
        let start = self.text.len();
        while self.ends.len() < self.len() {
            memory::push(&mut self.ends, start)?;
        }
        memory::push(&mut self.ends, start + text.len())?;
        self.text.try_reserve(text.len()).map_err(|_| memory::exhausted())?;
        self.text.push_str(text);
        memory::push(&mut self.numbers, 0)
    }

    pub fn collect<'a>(ids: impl Iterator<Item = Id<'a>>) -> Result<Self> {
        let mut list = Self::default();
        memory::reserve(&mut list.numbers, ids.size_hint().0)?;
        ids.into_iter().try_for_each(|id| list.push(id)).map(|()| list)
    }

    /// The ids at some positions.
    pub fn pick(&self, positions: &[u32]) -> Result<Self> {
        if !self.has_text() {
            let numbers = positions.iter().map(|&position| self.numbers[position as usize]);
            return Ok(Self { numbers: memory::collect(numbers)?, ..Self::default() });
        }
        Self::collect(positions.iter().enumerate().map(|(k, &position)| {
            let later = |steps: usize| positions.get(k + steps).map_or(0, |&own| own as usize);
            cache::prefetch(&self.ends, later(2 * cache::AHEAD));
            let end = self.ends.get(later(cache::AHEAD));
            end.inspect(|&&end| cache::prefetch(self.text.as_bytes(), end));
            self.get(position as usize)
        }))
    }
}

/// Checks text that a register is to store. `what` names it.
pub fn check_text(text: &str, what: impl Fn() -> String) -> Result<()> {
    ensure!(!text.trim().is_empty(), InvalidArgument, "{} is blank; give it some text", what());
    ensure!(!text.contains('\0'), InvalidArgument, "{} holds a NUL; take that out", what());
    limits::TEXT.check(text.len())
}

/// A copy of the free text that a register is to store with a survey.
pub fn check_note(note: &str) -> Result<String> {
    ensure!(!note.contains('\0'), InvalidArgument, "the note holds a NUL; take that out");
    limits::NOTE.check(note.len())?;
    memory::text(note)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_s_own_spelling_is_that_number() {
        for (text, number) in [("17", 17), ("0", 0), ("-3", -3), ("-9223372036854775808", i64::MIN)]
        {
            assert_eq!(Id::from(text), Id::Number(number));
        }
        for text in ["017", "+17", "-0", "--3", "17 ", "17.0", "9223372036854775808"] {
            assert_eq!(Id::from(text), Id::Text(text));
        }
    }

    #[test]
    fn a_list_gives_back_numbers_and_text() {
        let ids = [Id::Number(5), Id::Text("å"), Id::Number(0), Id::Text("b"), Id::Number(-1)];
        assert!(IdList::collect(ids.into_iter()).unwrap().iter().eq(ids));
    }
}
