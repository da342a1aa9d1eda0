//! Takes values from a part's body. No length is believed beyond the bytes that are left.

use std::ops::Range;

use crate::base::{memory, watch::Watch};
use crate::design::{check_text, Id, IdList};
use crate::error::{error, Error, Result};

pub struct Reader<'a> {
    body: &'a [u8],
    /// The number of bytes that have been taken.
    pub at: usize,
    pub watch: &'a Watch<'a>,
    /// Which part it is, for a message.
    part: usize,
}

pub fn damaged(cause: String) -> Error {
    error!(InvalidArgument, "the saved register is damaged: {cause}; restore it from a backup")
}

pub fn part_name(part: usize) -> String {
    match part.checked_sub(1) {
        None => "its header or its list of parts".to_owned(),
        Some(survey) => format!("the part for <survey {survey}>"),
    }
}

#[cold]
pub fn invalid(part: usize, what: &str) -> Error {
    damaged(format!("{} has an invalid {what}", part_name(part)))
}

impl<'a> Reader<'a> {
    pub fn new(body: &'a [u8], part: usize, watch: &'a Watch) -> Self {
        Self { body, at: 0, watch, part }
    }

    #[inline]
    pub fn require(&self, holds: bool, what: &str) -> Result<()> {
        holds.then_some(()).ok_or_else(|| invalid(self.part, what))
    }

    pub fn end(&self) -> Result<()> {
        self.require(self.at == self.body.len(), "length")
    }

    #[inline]
    pub fn bytes(&mut self, length: usize) -> Result<&'a [u8]> {
        self.require(length <= self.body.len() - self.at, "length")?;
        self.watch.spend(length)?;
        self.at += length;
        Ok(&self.body[self.at - length..self.at])
    }

    #[inline]
    pub fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.bytes(N).map(array)
    }

    pub fn count(&mut self) -> Result<usize> {
        Ok(u32::from_le_bytes(self.take()?) as usize)
    }

    #[inline]
    pub fn varint(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.take()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(invalid(self.part, "number"))
    }

    /// A varint that is `most` or less.
    #[inline]
    pub fn up_to(&mut self, most: usize) -> Result<usize> {
        let value = self.varint()?;
        self.require(value <= most as u64, "number").map(|()| value as usize)
    }

    pub fn code<T: Copy>(&mut self, values: &[T]) -> Result<T> {
        let [code] = self.take()?;
        values.get(usize::from(code)).copied().ok_or_else(|| invalid(self.part, "code"))
    }

    fn text_of(&mut self, length: usize) -> Result<&'a str> {
        let text = std::str::from_utf8(self.bytes(length)?).ok();
        text.filter(|text| !text.contains('\0')).ok_or_else(|| invalid(self.part, "text"))
    }

    pub fn text(&mut self) -> Result<&'a str> {
        self.count().and_then(|length| self.text_of(length))
    }

    pub fn name(&mut self) -> Result<String> {
        let name = memory::text(self.text()?)?;
        self.require(check_text(&name, String::new).is_ok(), "name or id").map(|()| name)
    }

    /// The list grows as its items are read, so a false count only runs out of bytes.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        memory::try_collect((0..self.count()?).map(|_| item(self)))
    }

    pub fn column<T, const N: usize>(&mut self, value: impl Fn([u8; N]) -> T) -> Result<Vec<T>> {
        let length = self.count()?.saturating_mul(N);
        memory::collect(self.bytes(length)?.chunks_exact(N).map(array).map(value))
    }

    /// A set of numbers below `bound`.
    pub fn runs(&mut self, bound: usize) -> Result<Vec<Range<usize>>> {
        let mut end = 0;
        self.list(|part| {
            let start = end + part.up_to(bound - end)?;
            end = start + part.up_to(bound - start)?;
            Ok(start..end)
        })
    }

    pub fn text_id(&mut self, length: usize) -> Result<Id<'a>> {
        let text = self.text_of(length)?;
        let fits = check_text(text, String::new).is_ok() && Id::from(text) == Id::Text(text);
        self.require(fits, "id").map(|()| Id::Text(text))
    }

    pub fn add_ids(&mut self, ids: &mut IdList) -> Result<()> {
        let mut last = 0i64;
        for _ in 0..self.count()? {
            match self.varint()? {
                0 => match self.up_to(self.body.len())? {
                    0 => ids.push(Id::Number(last))?,
                    length => ids.push(self.text_id(length)?)?,
                },
                step => {
                    last = last.wrapping_add_unsigned(step);
                    ids.push(Id::Number(last))?;
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    std::array::from_fn(|k| bytes[k])
}
