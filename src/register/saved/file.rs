//! A register in a file that several people use.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex};

use super::outline::Outline;
use super::stream::Stream;
use super::{read, Register};
use crate::base::file::{self, failure, shown, Locked, NewFile, PIECE, WAIT};
use crate::base::{memory, threads, watch::Watch};
use crate::error::{Error, ErrorKind, Result};
use crate::message::message;
use crate::register::state::saved_table::{SavedTable, Source};

impl Register {
    /// Opens a register's file. Others may write it meanwhile.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_file(path.as_ref(), &Watch::unlimited())
    }

    /// The same for a job that is soon over. It checks the whole file, but leaves each survey's
    /// histories there until they are needed, and so takes far less memory.
    ///
    /// Others may still [write](Self::write) the file. But a later call fails if the file was changed
    /// in place, or if a network share has dropped it. On Windows, where an open file cannot be
    /// replaced, this reads it all.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_file(path.as_ref(), &Watch::unlimited())
    }

    /// Writes the register to a file, which no failure or kill leaves half written. It waits for
    /// any other writer, and keeps the old file's permissions.
    ///
    /// # Errors
    /// The file holds something that this register may not [replace](Self::check_replaces), or the
    /// system refuses.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_file(path.as_ref(), false, &Watch::unlimited())
    }

    /// The same, whatever the file holds, as is needed after a [withdrawal](Self::withdraw). The file
    /// records the surveys that it loses, so that an older copy cannot bring them back.
    pub fn overwrite(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_file(path.as_ref(), true, &Watch::unlimited())
    }

    pub(crate) fn read_file(path: &Path, watch: &Watch) -> Result<Self> {
        let mut source = &file::open(path, watch)?;
        let loaded = length(source).and_then(|length| Self::load(&mut source, length, watch));
        loaded.map_err(|error| explain(error, path, "cannot be read", ""))
    }

    pub(crate) fn open_file(path: &Path, watch: &Watch) -> Result<Self> {
        if cfg!(windows) {
            return Self::read_file(path, watch);
        }
        let mut source = &file::open(path, watch)?;
        let kept = source.try_clone().map_err(|cause| failure("the system refused", &cause));
        let loaded = kept.and_then(|kept| {
            let kept = Source { file: Some(kept), starts: Vec::new() };
            let (length, kept) = (length(source)?, Arc::new(Mutex::new(kept)));
            read::register(&mut Stream::new(&mut source, length, watch), Some(&kept))
        });
        loaded.map_err(|error| explain(error, path, "cannot be read", ""))
    }

    pub(crate) fn write_file(&self, path: &Path, overwrite: bool, watch: &Watch) -> Result<()> {
        self.write_locked(Locked::take(path, WAIT, watch)?, overwrite, watch)
    }

    pub(super) fn write_locked(&self, file: Locked, overwrite: bool, watch: &Watch) -> Result<()> {
        let (path, own, mut copy) = (&file.given.clone(), self.outline(watch)?, self.try_clone()?);
        let new = NewFile::under(file, watch)?;
        let older = outline_to_replace(&own, new.old(), overwrite, watch).map_err(|error| {
            let advice = match error.kind() {
                ErrorKind::InvalidArgument => ". To replace it all the same, use <step overwrite>",
                _ => "",
            };
            explain(error, path, "is left as it was", advice)
        })?;
        if let Some(older) = older {
            copy.withdrawn = Arc::new(own.withdrawn_after(&older)?);
        }
        let unwritten = |cause| failure(&format!("{} was not written", shown(path)), &cause);
        let (mut draft, mut waiting) = (new.file(), memory::with_capacity(PIECE)?);
        copy.write_all(&mut |bytes| {
            if waiting.len() + bytes.len() > PIECE {
                watch.spend(PIECE)?;
                draft.write_all(&waiting).map_err(unwritten)?;
                waiting.clear();
            }
            memory::extend(&mut waiting, bytes.iter().copied())
        })?;
        draft.write_all(&waiting).map_err(unwritten)?;
        self.publish(new, path, watch)
    }

    /// Some shares lose a file that is replaced while it is open. So a register that holds the old
    /// file closes it first, and then finds its tables in the new one.
    fn publish(&self, mut new: NewFile, path: &Path, watch: &Watch) -> Result<()> {
        let source = self.saved_tables().find_map(|(table, _)| match table {
            SavedTable::InFile { file, .. } => Some(threads::lock(file)),
            SavedTable::InMemory(_) => None,
        });
        let is_old = |source: &Source| {
            source.file.as_ref().zip(new.old()).is_some_and(|(own, old)| file::are_same(own, old))
        };
        let Some(mut source) = source.filter(|source| is_old(source)) else {
            return new.put_in_place(watch);
        };
        new.seal()?;
        source.file = None;
        let outcome = new.put_in_place(&Watch::unlimited());
        source.file = File::open(path).ok();
        for (table, start) in self.saved_tables().filter(|_| outcome.is_ok()) {
            if let SavedTable::InFile { number, .. } = table {
                source.starts[*number] = start;
            }
        }
        outcome
    }
}

fn length(file: &File) -> Result<u64> {
    Ok(file.metadata().map_err(|cause| failure("the disk failed", &cause))?.len())
}

/// What the old file holds, if that is a register. Fails unless `own` may take its place.
fn outline_to_replace(
    own: &Outline,
    old: Option<&File>,
    overwrite: bool,
    watch: &Watch,
) -> Result<Option<Outline>> {
    let Some(mut old) = old else { return Ok(None) };
    let length = length(old)?;
    let is_alien =
        |error: &Error| matches!(error.kind(), ErrorKind::InvalidArgument | ErrorKind::Unsupported);
    match read::outline(&mut Stream::new(&mut old, length, watch)) {
        Ok(older) if overwrite => Ok(Some(older)),
        Ok(older) => own.check_replaces(&older).map(|()| Some(older)),
        Err(error) if is_alien(&error) && (overwrite || length == 0) => Ok(None),
        Err(error) => Err(error),
    }
}

/// Names the file in an error that is about it. Memory may have run out, so others stay as they are.
fn explain(error: Error, path: &Path, outcome: &str, advice: &str) -> Error {
    match error.kind() {
        ErrorKind::TooLarge | ErrorKind::Interrupted => error,
        kind => Error::new(
            kind,
            message!("{} {outcome}: ", shown(path))
                .then(error.message())
                .then(message!("{advice}")),
        ),
    }
}
