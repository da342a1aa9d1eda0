//! Takes parts from a stream of saved bytes. No length is believed beyond the bytes that are left.

use std::io::{self, Read};

use super::reader::{damaged, invalid, part_name};
use crate::base::file::{self, PIECE};
use crate::base::{checksum::crc32, memory, watch::Watch};
use crate::error::{Error, Result};

pub struct Stream<'a> {
    source: &'a mut dyn Read,
    pub watch: &'a Watch<'a>,
    /// The number of bytes that are still in the source.
    pub left: u64,
    length: u64,
    /// Which part is being read, for a message.
    part: usize,
}

impl<'a> Stream<'a> {
    pub fn new(source: &'a mut dyn Read, length: u64, watch: &'a Watch) -> Self {
        Self { source, watch, left: length, length, part: 0 }
    }

    /// The offset at which the last body ended.
    pub fn end_of_body(&self) -> u64 {
        self.length - self.left - 4
    }

    fn cut_short(&self) -> Error {
        damaged(format!("it is cut short in {}", part_name(self.part)))
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.watch.spend(bytes.len())?;
        self.left = self.left.checked_sub(bytes.len() as u64).ok_or_else(|| self.cut_short())?;
        self.source.read_exact(bytes).map_err(|cause| match cause.kind() {
            io::ErrorKind::UnexpectedEof => self.cut_short(),
            _ => file::failure("the disk failed", &cause),
        })
    }

    /// The next part's body, if its checksum is right.
    pub fn body(&mut self, part: usize) -> Result<Vec<u8>> {
        let (mut length, mut saved_crc) = ([0; 8], [0; 4]);
        self.part = part;
        self.fill(&mut length)?;
        let (mut crc, length) = (crc32(0, &length), u64::from_le_bytes(length));
        if length.saturating_add(4) > self.left {
            return Err(self.cut_short());
        }
        let length = usize::try_from(length).map_err(|_| memory::exhausted())?;
        let mut body = memory::with_capacity(length)?;
        for start in (0..length).step_by(PIECE) {
            body.resize(length.min(start + PIECE), 0);
            self.fill(&mut body[start..])?;
            crc = crc32(crc, &body[start..]);
        }
        self.fill(&mut saved_crc)?;
        match u32::from_le_bytes(saved_crc) == crc {
            true => Ok(body),
            false => Err(invalid(part, "checksum")),
        }
    }
}
