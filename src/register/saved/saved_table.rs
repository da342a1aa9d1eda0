//! Where a survey's saved table lies: in memory, or still in the register's file.

use std::fs::File;
use std::io::{ErrorKind::UnexpectedEof, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

use super::stream::PIECE;
use crate::base::{checksum::crc32, file::failure, memory, threads, watch::Watch};
use crate::error::{error, Result};
use crate::register::shared::Shared;

pub type OpenFile = Arc<Mutex<File>>;

#[derive(Clone)]
pub enum SavedTable {
    InMemory(Shared),
    InFile { file: OpenFile, start: u64, length: usize, crc: u32 },
}

impl SavedTable {
    /// The table that was read from a file, up to the offset `end`.
    pub(super) fn left_in(file: &OpenFile, end: u64, table: &[u8]) -> Self {
        let (length, crc) = (table.len(), crc32(0, table));
        Self::InFile { file: Arc::clone(file), start: end - length as u64, length, crc }
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::InMemory(bytes) => bytes.len(),
            Self::InFile { length, .. } => *length,
        }
    }

    pub(super) fn fetch(&self, watch: &Watch) -> Result<Shared> {
        let (file, start, length, crc) = match self {
            Self::InMemory(bytes) => return Ok(bytes.clone()),
            Self::InFile { file, start, length, crc } => (file, *start, *length, *crc),
        };
        let changed =
            || error!(File, "the register's file has changed since it was opened; open it again");
        let unread = |cause: std::io::Error| match cause.kind() {
            UnexpectedEof => changed(),
            _ => failure("the register's file can no longer be read", &cause),
        };
        let (mut bytes, mut found) = (memory::filled(length, 0)?, 0);
        let mut file = threads::lock(file);
        file.seek(SeekFrom::Start(start)).map_err(unread)?;
        for piece in bytes.chunks_mut(PIECE) {
            watch.spend(piece.len())?;
            file.read_exact(piece).map_err(unread)?;
            found = crc32(found, piece);
        }
        (found == crc).then(|| Shared::new(bytes)).ok_or_else(changed)
    }
}
