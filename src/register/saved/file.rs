//! Reads a register's file, checks it, and saves what is left of a damaged one.

use std::path::Path;
use std::sync::Arc;

use super::layout::{self, Depth, Layout, FORMAT};
use super::read::{self, Reading};
use super::stream::{Bytes, Stream};
use super::Register;
use crate::base::file::{self, shown};
use crate::base::watch::{Progress, Watch};
use crate::error::{Error, ErrorKind, Result};
use crate::message::message;
use crate::register::state::block::OpenFile;
use crate::register::state::log::LogRow;
use crate::warning::{self, doubt};

impl Register {
    /// Reads all of a register's file into memory, and checks it. Others may write it meanwhile.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_file(path.as_ref(), &Watch::unlimited())
    }

    /// Opens a register's file, and leaves each survey's design and histories there until a call needs
    /// them. Only then are they read and checked.
    ///
    /// Others may still [write](Self::write) the file. A later call fails if what it needs is damaged,
    /// or is no longer there.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_file(path.as_ref(), &Watch::unlimited())
    }

    /// An [`open`](Self::open) that `progress` can stop, by returning true.
    pub fn open_watched(path: impl AsRef<Path>, progress: &Progress) -> Result<Self> {
        Self::open_file(path.as_ref(), &Watch::new(f64::INFINITY, Some(progress)))
    }

    /// The same, after reading and checking every byte of the file, one survey at a time. It warns
    /// of harmless damage.
    pub fn check(path: impl AsRef<Path>, progress: &Progress) -> Result<Self> {
        Self::check_file(path.as_ref(), &Watch::new(f64::INFINITY, Some(progress)))
    }

    /// The surveys of a file that is cut short or damaged, up to the first that is not whole. Write
    /// them to a new file. The log records the salvage.
    pub fn salvage(path: impl AsRef<Path>, progress: &Progress) -> Result<Self> {
        Self::salvage_file(path.as_ref(), &Watch::new(f64::INFINITY, Some(progress)))
    }

    pub(crate) fn read_file(path: &Path, watch: &Watch) -> Result<Self> {
        let reading = Reading { source: None, depth: Depth::Descriptions };
        with_stream(path, watch, |file, _| read::register(file, reading))
    }

    pub(crate) fn open_file(path: &Path, watch: &Watch) -> Result<Self> {
        with_stream(path, watch, |file, source| {
            read::register(file, Reading { source: Some(source), depth: Depth::Descriptions })
        })
    }

    pub(crate) fn check_file(path: &Path, watch: &Watch) -> Result<Self> {
        let check = |file: &mut Stream, source: &_| {
            let reading = Reading { source: Some(source), depth: Depth::Everything };
            if layout::format(file)? != FORMAT {
                file.at = 0;
                return read::register(file, reading);
            }
            let layout = Layout::scan(file, reading.depth)?;
            if layout.slots.contains(&None) {
                doubt!(
                    "one of the two records of the length of {} is damaged; nothing is lost, and the \
                     next write mends it",
                    shown(path)
                );
            }
            if layout.end < file.end {
                doubt!(
                    "the last {} bytes of {} are from a write that has not ended; they do not count, \
                     and if its job was killed the next write removes them",
                    file.end - layout.end,
                    shown(path)
                );
            }
            read::from_layout(layout, file, reading)
        };
        warning::collect(|| with_stream(path, watch, check))
    }

    pub(crate) fn salvage_file(path: &Path, watch: &Watch) -> Result<Self> {
        let register = with_stream(path, watch, |file, source| {
            read::register(file, Reading { source: Some(source), depth: Depth::UpToFault })
        })?;
        let row = LogRow::new("salvage", None, &format!("surveys={}", register.outcomes.len()))?;
        Ok(Self { log: register.log.with([row])?, ..register })
    }
}

fn with_stream(
    path: &Path,
    watch: &Watch,
    read: impl FnOnce(&mut Stream, &Arc<OpenFile>) -> Result<Register>,
) -> Result<Register> {
    let file = file::open(path, watch)?;
    let loaded = OpenFile::new(path, &file)
        .and_then(|source| read(&mut Stream::new(Bytes::File(&file), watch)?, &source));
    loaded.map_err(|error| explain(error, path, "cannot be read"))
}

/// Names the file in an error that is about it. Memory may have run out, so others stay as they are.
pub fn explain(error: Error, path: &Path, outcome: &str) -> Error {
    match error.kind() {
        ErrorKind::TooLarge | ErrorKind::Interrupted => error,
        _ => error.after(|| message!("{} {outcome}: ", shown(path))),
    }
}
