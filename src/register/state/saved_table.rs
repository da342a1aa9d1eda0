//! Where a survey's saved table lies: in memory, or still in the register's file.

use std::fs::File;
use std::io::{ErrorKind::UnexpectedEof, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

use super::shared::Shared;
use crate::base::file::{failure, PIECE};
use crate::base::{checksum::crc32, memory, threads, watch::Watch};
use crate::error::{error, Result};

/// A register's file, which all its copies share.
pub type OpenFile = Arc<Mutex<Source>>;

pub struct Source {
    /// None while it is being replaced, or if it could not be opened after that.
    pub file: Option<File>,
    /// Where each table that was left there begins.
    pub starts: Vec<u64>,
}

#[derive(Clone)]
pub enum SavedTable {
    InMemory(Shared),
    /// The `number` is its position among the source's starts.
    InFile {
        file: OpenFile,
        number: usize,
        length: usize,
        crc: u32,
    },
}

impl SavedTable {
    /// The table that was read from a file, up to the offset `end`.
    pub fn left_in(file: &OpenFile, end: u64, table: &[u8]) -> Result<Self> {
        let (length, crc, starts) = (table.len(), crc32(0, table), &mut threads::lock(file).starts);
        memory::push(starts, end - length as u64)?;
        Ok(Self::InFile { file: Arc::clone(file), number: starts.len() - 1, length, crc })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::InMemory(bytes) => bytes.len(),
            Self::InFile { length, .. } => *length,
        }
    }

    pub fn fetch(&self, watch: &Watch) -> Result<Shared> {
        let (source, number, length, crc) = match self {
            Self::InMemory(bytes) => return Ok(bytes.clone()),
            Self::InFile { file, number, length, crc } => (file, *number, *length, *crc),
        };
        let changed =
            || error!(File, "the register's file has changed since it was opened; open it again");
        let unread = |cause: std::io::Error| match cause.kind() {
            UnexpectedEof => changed(),
            _ => failure("the register's file can no longer be read", &cause),
        };
        let (mut bytes, mut found) = (memory::filled(length, 0)?, 0);
        let source = threads::lock(source);
        let mut file = source.file.as_ref().ok_or_else(changed)?;
        file.seek(SeekFrom::Start(source.starts[number])).map_err(unread)?;
        for piece in bytes.chunks_mut(PIECE) {
            watch.spend(piece.len())?;
            file.read_exact(piece).map_err(unread)?;
            found = crc32(found, piece);
        }
        (found == crc).then(|| Shared::new(bytes)).ok_or_else(changed)
    }
}
