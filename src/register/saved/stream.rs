//! Takes parts from saved bytes. No length is believed beyond the bytes that are there.

use std::fs::File;
use std::io;

use super::reader::damaged;
use crate::base::file::{self, PIECE};
use crate::base::{checksum::crc32, memory, watch::Watch};
use crate::error::{Error, Result};

/// A read from a file takes so much at least, which is all of most parts.
const READ_AHEAD: usize = 4_096;

#[derive(Clone, Copy)]
pub enum Bytes<'a> {
    File(&'a File),
    /// One after the other.
    Pieces(&'a [&'a [u8]]),
}

pub struct Stream<'a> {
    bytes: Bytes<'a>,
    pub watch: &'a Watch<'a>,
    pub at: u64,
    /// Nothing is read from here on.
    pub end: u64,
    /// Where a file's bytes that were read ahead begin, and those bytes.
    ahead: (u64, Vec<u8>),
    /// The piece that was read last, and where it begins.
    piece: (usize, u64),
}

impl<'a> Stream<'a> {
    pub fn new(bytes: Bytes<'a>, watch: &'a Watch) -> Result<Self> {
        let room = if matches!(bytes, Bytes::File(_)) { READ_AHEAD } else { 0 };
        let ahead = (0, memory::with_capacity(room)?);
        let mut stream = Self { bytes, watch, at: 0, end: 0, ahead, piece: (0, 0) };
        stream.measure().map(|()| stream)
    }

    /// Sets the end to that of all the bytes. A file may have grown since the last time.
    pub fn measure(&mut self) -> Result<()> {
        self.end = match self.bytes {
            Bytes::File(file) => file.metadata().map_err(|cause| self.unread(&cause))?.len(),
            Bytes::Pieces(all) => {
                all.iter().fold(0, |sum, piece| sum.saturating_add(piece.len() as u64))
            }
        };
        Ok(())
    }

    pub fn cut_short(&self) -> Error {
        damaged(format!("it is cut short at byte {}", self.end))
    }

    fn unread(&self, cause: &io::Error) -> Error {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => self.cut_short(),
            _ => file::failure("the disk failed", cause),
        }
    }

    /// Passes over so many bytes, and tells where they begin.
    pub fn skip(&mut self, length: u64) -> Result<u64> {
        let start = self.at;
        self.at = start
            .checked_add(length)
            .filter(|&end| end <= self.end)
            .ok_or_else(|| self.cut_short())?;
        Ok(start)
    }

    pub fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    pub fn fill(&mut self, into: &mut [u8]) -> Result<()> {
        self.watch.spend(into.len())?;
        let start = self.skip(into.len() as u64)?;
        match self.bytes {
            Bytes::File(file) => {
                self.fill_from(file, into, start).map_err(|cause| self.unread(&cause))?
            }
            Bytes::Pieces(all) => self.fill_from_pieces(all, into, start),
        }
        Ok(())
    }

    fn fill_from(&mut self, file: &File, into: &mut [u8], start: u64) -> io::Result<()> {
        let (from, ahead) = &mut self.ahead;
        if into.len() >= READ_AHEAD {
            return file::read_at(file, into, start);
        }
        if start < *from || start + into.len() as u64 > *from + ahead.len() as u64 {
            *from = start;
            ahead.resize((self.end - start).min(READ_AHEAD as u64) as usize, 0);
            if file::read_at(file, ahead, start).is_err() {
                // A writer may just have cut off what a killed one left.
                ahead.clear();
                return file::read_at(file, into, start);
            }
        }
        into.copy_from_slice(&ahead[(start - *from) as usize..][..into.len()]);
        Ok(())
    }

    fn fill_from_pieces(&mut self, all: &[&[u8]], mut into: &mut [u8], mut start: u64) {
        let (mut piece, mut from) = if start < self.piece.1 { (0, 0) } else { self.piece };
        while !into.is_empty() {
            let rest = all[piece]
                .get((start - from).min(usize::MAX as u64) as usize..)
                .unwrap_or_default();
            let (now, later) = into.split_at_mut(rest.len().min(into.len()));
            now.copy_from_slice(&rest[..now.len()]);
            (start, into) = (start + now.len() as u64, later);
            if !into.is_empty() {
                (piece, from) = (piece + 1, from + all[piece].len() as u64);
            }
        }
        self.piece = (piece, from);
    }

    /// Reads so many bytes, and goes on with their checksum. Without `keep` it gives none of them.
    pub fn read(&mut self, length: u64, crc: &mut u32, keep: bool) -> Result<Vec<u8>> {
        self.at = self.skip(length)?;
        let length = usize::try_from(length).map_err(|_| memory::exhausted())?;
        let mut bytes = memory::with_capacity(if keep { length } else { length.min(PIECE) })?;
        for done in (0..length).step_by(PIECE) {
            let start = if keep { done } else { 0 };
            bytes.resize(start + PIECE.min(length - done), 0);
            self.fill(&mut bytes[start..])?;
            *crc = crc32(*crc, &bytes[start..]);
        }
        Ok(if keep { bytes } else { Vec::new() })
    }

    /// The next part's body, if its checksum is right.
    pub fn body(&mut self) -> Result<Vec<u8>> {
        let (start, length) = (self.at, self.take::<8>()?);
        let mut crc = crc32(0, &length);
        let body = self.read(u64::from_le_bytes(length), &mut crc, true)?;
        match u32::from_le_bytes(self.take()?) == crc {
            true => Ok(body),
            false => Err(damaged(format!("the part at byte {start} has an invalid checksum"))),
        }
    }
}
