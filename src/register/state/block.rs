//! A survey's saved places or table: in memory, or left in the register's file until it is needed.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use once_cell::sync::OnceCell;

use super::shared::Shared;
use crate::base::file::{self, failure, shown, PIECE};
use crate::base::{checksum::crc32, memory, threads, watch::Watch};
use crate::error::{error, ErrorKind, Result};
use crate::message::message;
use crate::register::saved::layout::{self, BlockId, Extent};
use crate::register::saved::reader::invalid;

#[derive(Clone)]
pub enum Block {
    InMemory(Shared, u32),
    InFile(Arc<Stored>),
}

pub struct Stored {
    source: Arc<OpenFile>,
    survey: usize,
    id: BlockId,
    /// It moves when the file is written anew.
    start: AtomicU64,
    /// Its bytes, if this program wrote the file anew without them.
    rescued: OnceCell<Shared>,
}

/// A register's file, which all the copies of that register share.
pub struct OpenFile {
    path: PathBuf,
    /// Held so that the file may be moved or deleted meanwhile. On Windows that would keep others
    /// from replacing it, so there each read opens the path.
    held: Mutex<Option<Arc<File>>>,
    blocks: Mutex<Vec<Weak<Stored>>>,
}

impl Block {
    pub fn in_memory(bytes: Shared) -> Self {
        let crc = crc32(0, &bytes);
        Self::InMemory(bytes, crc)
    }

    pub fn in_file(source: &Arc<OpenFile>, Extent { survey, start, id }: Extent) -> Result<Self> {
        let (start, rescued) = (AtomicU64::new(start), OnceCell::new());
        let stored = Arc::new(Stored { source: Arc::clone(source), survey, id, start, rescued });
        memory::push(&mut threads::lock(&source.blocks), Arc::downgrade(&stored))?;
        Ok(Self::InFile(stored))
    }

    pub fn id(&self) -> BlockId {
        match self {
            Self::InMemory(bytes, crc) => BlockId { length: bytes.len() as u64, crc: *crc },
            Self::InFile(stored) => stored.id,
        }
    }

    pub fn source(&self) -> Option<&OpenFile> {
        match self {
            Self::InMemory(..) => None,
            Self::InFile(stored) => Some(&stored.source),
        }
    }

    pub fn fetch(&self, watch: &Watch) -> Result<Shared> {
        match self {
            Self::InMemory(bytes, _) => Ok(bytes.clone()),
            Self::InFile(stored) => {
                stored.rescued.get().cloned().map_or_else(|| stored.fetch(watch), Ok)
            }
        }
    }
}

impl Stored {
    fn fetch(&self, watch: &Watch) -> Result<Shared> {
        let OpenFile { path, held, .. } = &*self.source;
        let held = threads::lock(held).clone();
        match held.map(|file| self.fetch_from(&file, watch)) {
            // A share may have dropped the old file.
            Some(Err(error)) if error.kind() == ErrorKind::File && path.exists() => {
                self.fetch_from(&file::open(path, watch)?, watch)
            }
            Some(outcome) => outcome,
            None => self.fetch_from(&file::open(path, watch)?, watch),
        }
    }

    /// It looks for the block elsewhere if the file has been written anew.
    fn fetch_from(&self, file: &File, watch: &Watch) -> Result<Shared> {
        let path = &self.source.path;
        let unread = |cause| failure(&format!("{} cannot be read", shown(path)), &cause);
        if let Some(bytes) = self.read(file, watch)?.map_err(unread)? {
            return Ok(bytes);
        }
        let changed =
            || error!(File, "{} has changed since it was opened; open it again", shown(path));
        let found = match layout::find(file, self.id, watch) {
            Err(error) if error.kind() == ErrorKind::InvalidArgument => None,
            outcome => outcome?,
        };
        self.start.store(found.ok_or_else(changed)?, Relaxed);
        self.read(file, watch)?.map_err(unread)?.ok_or_else(|| {
            invalid(self.survey + 1, "checksum")
                .after(|| message!("{} cannot be read: ", shown(path)))
        })
    }

    /// None if the file has other bytes there.
    fn read(&self, file: &File, watch: &Watch) -> Result<io::Result<Option<Shared>>> {
        let length = usize::try_from(self.id.length).map_err(|_| memory::exhausted())?;
        let (mut bytes, start, mut crc) =
            (memory::with_capacity(length)?, self.start.load(Relaxed), 0);
        for at in (0..length).step_by(PIECE) {
            watch.spend(PIECE.min(length - at))?;
            bytes.resize(length.min(at + PIECE), 0);
            match file::read_at(file, &mut bytes[at..], start + at as u64) {
                Ok(()) => crc = crc32(crc, &bytes[at..]),
                Err(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => return Ok(Ok(None)),
                Err(cause) => return Ok(Err(cause)),
            }
        }
        Ok(Ok((crc == self.id.crc).then(|| Shared::new(bytes))))
    }
}

impl OpenFile {
    /// `file` was opened by this path.
    pub fn new(path: &Path, file: &File) -> Result<Arc<Self>> {
        let refused = |cause| failure("the system refused", &cause);
        let held =
            cfg!(unix).then(|| file.try_clone().map(Arc::new)).transpose().map_err(refused)?;
        // The program may change its folder, and a link its target.
        let path = std::path::absolute(file::follow_links(path)?).map_err(refused)?;
        Ok(Arc::new(Self { path, held: Mutex::new(held), blocks: Mutex::default() }))
    }

    /// Whether it is the file that was opened by this other path.
    pub fn is(&self, path: &Path, other: &File) -> bool {
        match threads::lock(&self.held).as_deref() {
            Some(held) => file::are_same(held, other),
            None => std::path::absolute(path).is_ok_and(|path| path == self.path),
        }
    }

    /// Runs a step that replaces the file by one with only the blocks that are `kept`. Some shares lose
    /// a file that is replaced while it is open, so it is closed meanwhile. Older copies of the
    /// register get the other blocks in memory.
    pub fn while_replaced(
        &self,
        kept: &BTreeSet<BlockId>,
        watch: &Watch,
        replace: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let in_use = memory::collect(threads::lock(&self.blocks).iter().filter_map(Weak::upgrade))?;
        for stored in in_use.iter().filter(|stored| !kept.contains(&stored.id)) {
            match stored.rescued.get_or_try_init(|| stored.fetch(watch)) {
                // What is damaged or gone already is no reason to keep it.
                Err(error)
                    if matches!(error.kind(), ErrorKind::InvalidArgument | ErrorKind::File) => {}
                outcome => outcome.map(drop)?,
            }
        }
        let was_held = threads::lock(&self.held).take().is_some();
        let outcome = replace();
        if was_held {
            *threads::lock(&self.held) = File::open(&self.path).ok().map(Arc::new);
        }
        outcome
    }
}
