//! Brings a register's file up to date: by adding to its end, or else by writing it anew.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::append::{append, write_pieces};
use super::file::explain;
use super::layout::{self, is_damage, Depth, Layout, FORMAT};
use super::outline::Outline;
use super::parts::Commit;
use super::read::{self, Reading};
use super::stream::{Bytes, Stream};
use super::Register;
use crate::base::file::{Locked, NewFile, WAIT};
use crate::base::{memory, watch::Watch};
use crate::error::{ErrorKind, Result};
use crate::message::message;
use crate::register::state::block::{Block, OpenFile};
use crate::register::state::log::{Log, LogRow};

/// What the file holds before a write.
enum Old {
    /// No register, or one that is to be replaced although it cannot be read.
    Nothing,
    Current(Layout),
    /// What is whole of one that is damaged, and is to be replaced.
    Damaged(Layout),
    OlderFormat(u32, Register),
}

impl Register {
    /// Adds to a file what it lacks of this register, or makes the file. No failure or kill leaves it
    /// half written. It waits for any other writer.
    ///
    /// # Errors
    /// The file holds something that this register may not [replace](Self::check_replaces), or the
    /// system refuses.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_file(path.as_ref(), false, &Watch::unlimited())
    }

    /// The same, whatever the file holds, as is needed after a [withdrawal](Self::withdraw). The file
    /// keeps its log, and records the surveys that it loses, so that an older copy cannot bring them back.
    pub fn overwrite(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_file(path.as_ref(), true, &Watch::unlimited())
    }

    pub(crate) fn write_file(&self, path: &Path, overwrite: bool, watch: &Watch) -> Result<()> {
        self.write_locked(Locked::take(path, WAIT, watch)?, overwrite, watch)
    }

    pub(crate) fn write_locked(
        &self,
        locked: Locked,
        overwrite: bool,
        watch: &Watch,
    ) -> Result<()> {
        let file = locked.open_old(watch)?;
        let compared = self.read_old(&locked, file.as_ref(), overwrite, watch).and_then(|old| {
            let next = self.successor(&old, overwrite)?;
            Ok((old, next))
        });
        let (old, next) = compared.map_err(|error| {
            let is_refusal = is_damage(&error);
            let advice = || message!(". To replace it all the same, use <step overwrite>");
            let error = explain(error, &locked.given, "is left as it was");
            if is_refusal {
                error.map(|cause| cause.then(advice()))
            } else {
                error
            }
        })?;
        match (&old, &file) {
            (Old::Current(layout), Some(file)) if self.only_adds_to(layout, watch)? => {
                let kept = self.outline()?.shared(&Outline::of_layout(layout)?);
                let (surveys, rows) =
                    (self.past.surveys.len(), &next.log.rows()[layout.log.rows().len()..]);
                let is_same = (kept, kept) == (surveys, layout.surveys.len())
                    && (rows.is_empty() && *next.withdrawn == layout.withdrawn)
                    && self.outline()?.cancelled == layout.cancelled;
                append((&locked.given, file), layout, watch, |out| {
                    (kept..surveys).try_for_each(|survey| self.write_part(survey + 1, out))?;
                    if is_same {
                        Ok(())
                    } else {
                        Commit { surveys: &self.past.surveys, withdrawn: &next.withdrawn, rows }
                            .write(out)
                    }
                })
            }
            _ => {
                drop(old);
                next.write_anew(locked, file, watch)
            }
        }
    }

    fn read_old(
        &self,
        locked: &Locked,
        file: Option<&File>,
        overwrite: bool,
        watch: &Watch,
    ) -> Result<Old> {
        let Some(file) = file else { return Ok(Old::Nothing) };
        let read = |depth: Depth| {
            let stream = &mut Stream::new(Bytes::File(file), watch)?;
            match layout::format(stream) {
                _ if stream.end == 0 => Ok(Old::Nothing),
                Ok(FORMAT) if depth == Depth::UpToFault => {
                    Layout::scan(stream, depth).map(Old::Damaged)
                }
                Ok(FORMAT) => Layout::scan(stream, depth).map(Old::Current),
                format => {
                    let (format, open) = (format?, OpenFile::new(&locked.target, file)?);
                    let source = Some(&open);
                    stream.at = 0;
                    Ok(Old::OlderFormat(format, read::register(stream, Reading { source, depth })?))
                }
            }
        };
        if !overwrite {
            return read(Depth::Descriptions);
        }
        // A backup that overwrites a damaged file must mend it, so then all of it is checked.
        let is_its_own = self.source_in(locked, file).is_some();
        let is_alien = |kind| matches!(kind, ErrorKind::InvalidArgument | ErrorKind::Unsupported);
        for depth in
            [if is_its_own { Depth::Descriptions } else { Depth::Everything }, Depth::UpToFault]
        {
            match read(depth) {
                Err(error) if is_alien(error.kind()) => {}
                outcome => return outcome,
            }
        }
        Ok(Old::Nothing)
    }

    /// This register with the withdrawals and the log that the file is to have.
    fn successor(&self, old: &Old, overwrite: bool) -> Result<Self> {
        let (own, mut next) = (self.outline()?, self.try_clone()?);
        let (older, log): (Outline, &Log) = match old {
            Old::Nothing => return Ok(next),
            Old::Current(layout) | Old::Damaged(layout) => {
                (Outline::of_layout(layout)?, &layout.log)
            }
            Old::OlderFormat(_, register) => (register.outline()?, &register.log),
        };
        if !overwrite {
            own.check_replaces(&older)?;
        }
        let (mut rows, shared) = (self.log.beyond(log)?, own.shared(&older));
        let mut notes = Vec::new();
        for &(name, mark) in &older.surveys[shared..] {
            if !rows.iter().any(|row| row.verb == "withdraw" && row.mark == mark) {
                memory::push(&mut notes, LogRow::new("overwrite", Some((name, mark)), "")?)?;
            }
        }
        for survey in own.revived(&older) {
            let row = LogRow::new("restore", Some(older.surveys[survey]), "void=no")?;
            memory::push(&mut notes, row)?;
        }
        match old {
            Old::OlderFormat(format, _) => memory::push(
                &mut notes,
                LogRow::new("migrate", None, &format!("format={format}"))?,
            )?,
            Old::Damaged(_) => {
                memory::push(&mut notes, LogRow::new("overwrite", None, "damaged=yes")?)?
            }
            Old::Current(layout) => {
                for (part, entry) in layout.surveys.iter().zip(&self.past.surveys).take(shared) {
                    if part.table.id.length == 0 && entry.table.is_some() {
                        memory::push(
                            &mut notes,
                            LogRow::new("restore", Some((&part.name, part.mark)), "")?,
                        )?;
                    }
                }
            }
            Old::Nothing => {}
        }
        memory::extend(&mut rows, notes.into_iter().map(Arc::new))?;
        (next.log, next.withdrawn) = (log.with(rows)?, Arc::new(own.withdrawn_after(&older)?));
        Ok(next)
    }

    /// Whether the file has this seed, and the very tables of the surveys that the two have in common.
    /// A mark leaves the table out, and later surveys are exact only with their own.
    fn only_adds_to(&self, layout: &Layout, watch: &Watch) -> Result<bool> {
        let (own, older) = (self.outline()?, Outline::of_layout(layout)?);
        for (entry, part) in self.past.surveys.iter().zip(&layout.surveys).take(own.shared(&older))
        {
            if entry.blocks(watch)?.1.as_ref().map(Block::id).unwrap_or_default() != part.table.id {
                return Ok(false);
            }
        }
        Ok((self.past.key.to_bytes(), self.past.histories) == (layout.seed, layout.histories))
    }

    fn saved_blocks(&self) -> impl Iterator<Item = &Block> {
        self.past.surveys.iter().flat_map(|entry| {
            [&entry.head.places]
                .into_iter()
                .chain(entry.table.iter().flat_map(|table| &table.saved))
        })
    }

    /// The open file that this register reads from, if it is this one.
    fn source_in(&self, locked: &Locked, file: &File) -> Option<&OpenFile> {
        self.saved_blocks().find_map(Block::source).filter(|source| source.is(&locked.target, file))
    }

    fn write_anew(&self, locked: Locked, old: Option<File>, watch: &Watch) -> Result<()> {
        let source = old.as_ref().and_then(|old| self.source_in(&locked, old));
        let (path, mut new) = (locked.given.clone(), NewFile::under(locked, old)?);
        write_pieces((&path, new.file()), watch, |out| self.write_all(out))?;
        let Some(source) = source else { return new.put_in_place(watch) };
        new.seal()?;
        let kept: BTreeSet<_> = self.saved_blocks().map(Block::id).collect();
        source.while_replaced(&kept, watch, || new.put_in_place(&Watch::unlimited()))
    }
}
