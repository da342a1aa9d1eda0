//! Adds parts to the end of a register's file, so that no kill or full disk leaves half of them.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use super::layout::{slot, Layout, SLOTS};
use super::sink::Out;
use crate::base::file::{failure, shown, sync, PIECE};
use crate::base::{memory, watch::Watch};
use crate::error::{Error, Result};
use crate::message::message;

fn unwritten(path: &Path, cause: &io::Error) -> Error {
    failure(&format!("{} was not written", shown(path)), cause)
}

/// Writes what `parts` gives, in large pieces, and tells how many bytes those were.
pub fn write_pieces(
    (path, mut file): (&Path, &File),
    watch: &Watch,
    parts: impl FnOnce(&mut Out) -> Result<()>,
) -> Result<u64> {
    let (mut waiting, mut written) = (memory::with_capacity(PIECE)?, 0);
    let mut flush = |waiting: &mut Vec<u8>| {
        watch.spend(waiting.len())?;
        file.write_all(waiting).map_err(|cause| unwritten(path, &cause))?;
        written += waiting.len() as u64;
        waiting.clear();
        Ok(())
    };
    parts(&mut |bytes| {
        for piece in bytes.chunks(PIECE) {
            if waiting.len() + piece.len() > PIECE {
                flush(&mut waiting)?;
            }
            waiting.extend_from_slice(piece);
        }
        Ok(())
    })?;
    flush(&mut waiting).map(|()| written)
}

/// The parts count once they are whole. The slots then record the length, so that a cut shows.
pub fn append(
    (path, mut file): (&Path, &File),
    layout: &Layout,
    watch: &Watch,
    parts: impl FnOnce(&mut Out) -> Result<()>,
) -> Result<()> {
    let failed = |cause| unwritten(path, &cause);
    if file.metadata().map_err(failed)?.len() > layout.end {
        file.set_len(layout.end).map_err(failed)?;
    }
    file.seek(SeekFrom::Start(layout.end)).map_err(failed)?;
    let added = write_pieces((path, file), watch, parts).and_then(|added| {
        // Another writer may have been killed before it synced.
        sync(file).map_err(failed).map(|()| added)
    });
    let end = layout.end
        + added.map_err(|error| match file.set_len(layout.end) {
            Ok(()) => error,
            Err(_) => {
                error.map(|cause| cause.then(message!("; it may hold your surveys all the same")))
            }
        })?;
    if layout.slots == [Some(end); 2] {
        return Ok(());
    }
    let mut record =
        |&start: &u64| file.seek(SeekFrom::Start(start)).and_then(|_| file.write_all(&slot(end)));
    SLOTS.iter().try_for_each(&mut record).and_then(|()| sync(file)).map_err(|cause| {
        failure(
            &format!("{} was written, but its new length was not recorded", shown(path)),
            &cause,
        )
    })
}
