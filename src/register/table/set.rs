//! The bytes of one unit's histories, which are kept as they are saved.
//!
//! A set starts with its number of histories, as a varint. Nothing follows if that is all or none.
//! A bitmap follows if it is an eighth of them or more, and otherwise a varint for each history, with
//! the number passed over since the one before.

use crate::base::bitmap::{self, Bitmap};
use crate::base::cache;
use crate::error::Result;

#[derive(Clone, Copy)]
pub struct HistorySet<'a> {
    pub bytes: &'a [u8],
    pub(super) histories: usize,
}

impl HistorySet<'_> {
    /// Room for the histories of any set.
    pub fn buffer(histories: usize) -> Result<Vec<u16>> {
        bitmap::buffer(histories)
    }

    /// Asks for its bytes ahead of their use.
    #[inline]
    pub fn prefetch(self) {
        let last = self.bytes.len() - 1;
        [0, last / 2, last].into_iter().for_each(|byte| cache::prefetch(self.bytes, byte));
    }

    /// The histories in rising order.
    #[inline]
    pub fn read(self, buffer: &mut [u16]) -> &[u16] {
        let mut bytes = self.bytes;
        let count = take_varint(&mut bytes).unwrap_or(0);
        if count == self.histories {
            buffer[..count].iter_mut().enumerate().for_each(|(m, own)| *own = m as u16);
        } else if is_bitmap(count, self.histories) {
            return bitmap::list(bytes, count, buffer);
        } else if bytes.len() == count {
            let mut next = 0;
            for (own, &gap) in buffer.iter_mut().zip(bytes) {
                *own = next + u16::from(gap);
                next = own.wrapping_add(1);
            }
        } else {
            let (mut found, mut gaps) = (0, Gaps::default());
            for &byte in bytes {
                let (history, ends) = gaps.take(byte);
                buffer[found] = history as u16;
                found += ends;
            }
        }
        &buffer[..count]
    }

    /// The same one by one, which often needs no list.
    #[inline]
    pub fn for_each(self, buffer: &mut [u16], mut take: impl FnMut(usize)) {
        match self.bytes {
            [count @ ..0x80, gaps @ ..]
                if usize::from(*count) == gaps.len() && !is_bitmap(gaps.len(), self.histories) =>
            {
                let mut history = usize::MAX;
                for &gap in gaps {
                    history = history.wrapping_add(usize::from(gap) + 1);
                    take(history);
                }
            }
            _ => self.read(buffer).iter().for_each(|&history| take(history.into())),
        }
    }

    /// Adds the histories to a bitmap, which is quicker than listing them.
    #[inline]
    pub fn add_to(self, set: &mut Bitmap) {
        let mut bytes = self.bytes;
        let count = take_varint(&mut bytes).unwrap_or(0);
        if count == self.histories {
            return set.extend((0..count).map(|m| m as u16));
        }
        let set = set.bytes_mut();
        if is_bitmap(count, self.histories) {
            set.iter_mut().zip(bytes).for_each(|(own, byte)| *own |= byte);
        } else if bytes.len() == count {
            let mut history = usize::MAX;
            for &gap in bytes {
                history = history.wrapping_add(usize::from(gap) + 1);
                set[history / 8] |= 1 << (history % 8);
            }
        } else {
            let mut gaps = Gaps::default();
            for &byte in bytes {
                let (history, ends) = gaps.take(byte);
                set[history / 8] |= (ends << (history % 8)) as u8;
            }
        }
    }

    pub fn contains(self, history: usize) -> bool {
        let mut bytes = self.bytes;
        let count = take_varint(&mut bytes).unwrap_or(0);
        if count == self.histories || is_bitmap(count, self.histories) {
            return bytes.get(history / 8).is_none_or(|byte| byte >> (history % 8) & 1 == 1);
        }
        let mut gaps = Gaps::default();
        let mut taken = bytes.iter().map(|&byte| gaps.take(byte));
        taken.find(|(own, ends)| own + ends > history).is_some_and(|(own, _)| own == history)
    }
}

/// Reads gaps byte by byte. Whether a byte ends its varint is hard to guess, so nothing branches on that.
#[derive(Default)]
struct Gaps {
    /// The least that the next history can be.
    next: usize,
    shift: usize,
}

impl Gaps {
    /// Gives a history and 1 if the byte ends a gap, and otherwise a lower bound and 0.
    #[inline(always)]
    fn take(&mut self, byte: u8) -> (usize, usize) {
        let ends = usize::from(byte < 0x80);
        let history = self.next + (usize::from(byte & 0x7f) << self.shift);
        (self.next, self.shift) = (history + ends, (self.shift + 7) & ends.wrapping_sub(1));
        (history, ends)
    }
}

pub fn is_bitmap(count: usize, histories: usize) -> bool {
    8 * count >= histories
}

#[inline]
fn word(bytes: &[u8]) -> u64 {
    match bytes.try_into() {
        Ok(whole) => u64::from_le_bytes(whole),
        Err(_) => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

pub fn put_gaps(bytes: &mut Vec<u8>, sorted: &[u16]) {
    let gaps = || sorted.iter().zip(&sorted[1..]).map(|(before, m)| m - before - 1);
    put_varint(bytes, sorted[0].into());
    match gaps().fold(0, |all, gap| all | gap) {
        ..0x80 => bytes.extend(gaps().map(|gap| gap as u8)),
        // A second byte is written for each gap, and kept only where it is needed.
        0x80..0x4000 => {
            let mut end = bytes.len();
            bytes.resize(end + 2 * sorted.len(), 0);
            for gap in gaps() {
                let is_long = u8::from(gap >= 0x80);
                bytes[end..end + 2].copy_from_slice(&[gap as u8 | is_long << 7, (gap >> 7) as u8]);
                end += 1 + usize::from(is_long);
            }
            bytes.truncate(end);
        }
        _ => gaps().for_each(|gap| put_varint(bytes, gap.into())),
    }
}

/// Seven bits to a byte, the lowest first. The top bit says that more follow.
#[inline]
pub fn put_varint(bytes: &mut Vec<u8>, mut value: usize) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

#[inline]
fn take_varint(bytes: &mut &[u8]) -> Option<usize> {
    let low = |byte: u8| usize::from(byte & 0x7f);
    let (value, rest) = match **bytes {
        [a @ ..0x80, ref rest @ ..] => (low(a), rest),
        [a, b @ ..0x80, ref rest @ ..] => (low(a) | low(b) << 7, rest),
        [a, b, c @ ..0x80, ref rest @ ..] => (low(a) | low(b) << 7 | low(c) << 14, rest),
        _ => return None,
    };
    *bytes = rest;
    Some(value)
}

/// The length of the set that these bytes begin with, if it is valid.
pub fn checked_length(saved: &[u8], histories: usize) -> Option<usize> {
    let mut bytes = saved;
    let count = take_varint(&mut bytes).filter(|&count| count <= histories)?;
    if count < histories && is_bitmap(count, histories) {
        let bitmap;
        (bitmap, bytes) = bytes.split_at_checked(histories.div_ceil(8))?;
        let ones: u32 = bitmap.chunks(8).map(|bytes| word(bytes).count_ones()).sum();
        let beyond = u32::from(bitmap[bitmap.len() - 1]) >> ((histories - 1) % 8 + 1);
        (ones as usize == count && beyond == 0).then_some(())?;
    } else if count < histories {
        let (mut left, mut gaps) = (count, Gaps::default());
        while left > 0 {
            // A varint has three bytes at most.
            let (&byte, rest) =
                bytes.split_first().filter(|_| gaps.shift < 21 && gaps.next < histories)?;
            (bytes, left) = (rest, left - gaps.take(byte).1);
        }
        (gaps.next <= histories).then_some(())?;
    }
    Some(saved.len() - bytes.len())
}
