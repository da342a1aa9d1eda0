//! Writes a file that appears whole or not at all, with the rights of the one that it replaces.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind::*};
use std::path::{Path, PathBuf};

use super::system::{self, Draft};
use super::{failure, folder_of, patiently, shown, with_ending, Locked, WAIT};
use crate::base::watch::{Progress, Watch};
use crate::error::{ensure, error, Error, Result};

/// The endings of a draft's name. A draft that was to replace a file may be all that is left of it.
const REPLACING: &str = ".lock.new";
const FIRST: &str = ".lock.first";

/// A file that nobody sees until it is published. Dropped before that, it leaves nothing.
///
/// ```
/// use std::io::Write;
///
/// let path = std::env::temp_dir().join(format!("new-file-{}.csv", std::process::id()));
/// let mut new = coord::NewFile::begin(&path, &|_| false)?;
/// new.file().write_all(b"id\n17\n").unwrap();
/// new.seal()?;
/// assert!(!path.exists());
/// new.publish()?;
/// assert_eq!(std::fs::read(&path).unwrap(), b"id\n17\n");
/// # std::fs::remove_file(path).unwrap();
/// # Ok::<(), coord::Error>(())
/// ```
pub struct NewFile {
    draft: Option<Draft>,
    /// It is closed when the draft is sealed.
    old: Option<File>,
    replaces: bool,
    is_sealed: bool,
    /// The draft's name goes before the lock does.
    name: DraftName,
    locked: Locked,
}

impl NewFile {
    /// Takes the file's lock, and begins an empty draft. `progress` can stop the wait for the lock.
    pub fn begin(path: impl AsRef<Path>, progress: &Progress) -> Result<Self> {
        let watch = Watch::new(f64::INFINITY, Some(progress));
        let locked = Locked::take(path.as_ref(), WAIT, &watch)?;
        let old = locked.open_old(&watch)?;
        Self::under(locked, old)
    }

    /// `old` is what `Locked::open_old` gave.
    pub(crate) fn under(locked: Locked, old: Option<File>) -> Result<Self> {
        let path = &locked.target;
        let [replacing, first] = [REPLACING, FIRST].map(|ending| with_ending(path, ending));
        let replaces = old.is_some();
        let name = DraftName { path: if replaces { replacing } else { first }, is_kept: false };
        let draft = Draft::new(&name.path, folder_of(path), replaces.then_some(path))
            .map_err(|cause| unwritten(path, cause))?;
        Ok(Self { draft: Some(draft), old, replaces, is_sealed: false, name, locked })
    }

    /// The draft, to write to.
    pub fn file(&self) -> &File {
        &self.draft.as_ref().expect("only publishing takes the draft").file
    }

    /// Whether it takes the place of another file.
    pub fn replaces(&self) -> bool {
        self.replaces
    }

    /// Gives the draft its rights and syncs it. After that only its name is lacking, so a job with
    /// two files seals both before it publishes either.
    pub fn seal(&mut self) -> Result<()> {
        if let (false, Some(draft)) = (self.is_sealed, &self.draft) {
            draft.seal(self.old.as_ref()).map_err(|cause| unwritten(&self.locked.target, cause))?;
        }
        (self.old, self.is_sealed) = (None, true);
        Ok(())
    }

    /// Seals the draft, and gives it the file's name.
    pub fn publish(mut self) -> Result<()> {
        self.put_in_place(&Watch::unlimited())
    }

    /// The same, and the lock is still held afterwards.
    pub(crate) fn put_in_place(&mut self, watch: &Watch) -> Result<()> {
        self.seal()?;
        let (path, draft) = (&self.locked.target, self.draft.take().expect("it is published once"));
        let failed = |cause| unwritten(path, cause);
        if self.replaces || !draft.link(path).map_err(failed)? {
            draft.leave_as(&self.name.path).map_err(failed)?;
            if !self.replaces && path.exists() {
                return Err(failed(AlreadyExists.into()));
            }
            let rename = || fs::rename(&self.name.path, path);
            if let Err(cause) = patiently(watch, rename)? {
                // Linux's SMB client removes a target that someone has open, and then fails.
                if !self.replaces || path.exists() {
                    return Err(failed(cause));
                }
                self.name.is_kept = true;
                rename().map_err(|cause| failure(&orphaned(path), &cause))?;
            }
        }
        system::sync_rename(path, folder_of(path)).map_err(|cause| {
            failure(
                &format!("{} was written, but may not survive a power cut", shown(path)),
                &cause,
            )
        })
    }
}

impl Locked {
    /// Opens the file for writing, if there is one, and clears away the drafts of killed jobs.
    pub fn open_old(&self, watch: &Watch) -> Result<Option<File>> {
        let path = &self.target;
        // A rename asks nothing of the old file, so only opening it shows whether it may be written.
        let old = match patiently(watch, || OpenOptions::new().read(true).write(true).open(path))? {
            Ok(old) => Some(old),
            Err(cause) if cause.kind() == NotFound => None,
            Err(cause) if cause.kind() == PermissionDenied => {
                return Err(error!(File, "{} is read-only; write to another file", shown(path)))
            }
            Err(cause) => return Err(unwritten(path, cause)),
        };
        let [replacing, first] = [REPLACING, FIRST].map(|ending| with_ending(path, ending));
        ensure!(old.is_some() || !replacing.exists(), File, "{}", orphaned(path));
        // Only the holder of the lock uses these names, so what it finds there is a killed job's.
        for name in [&replacing, &first] {
            match fs::remove_file(name) {
                Err(cause) if cause.kind() != NotFound => return Err(unwritten(path, cause)),
                _ => {}
            }
        }
        Ok(old)
    }
}

fn unwritten(path: &Path, cause: io::Error) -> Error {
    failure(&format!("{} was not written", shown(path)), &cause)
}

fn orphaned(path: &Path) -> String {
    let (draft, path) = (shown(&with_ending(path, REPLACING)), shown(path));
    format!(
        "{path} is gone, and its new form {draft} may be the only copy; rename that to {path}, or \
         remove it if you want neither"
    )
}

struct DraftName {
    path: PathBuf,
    is_kept: bool,
}

impl Drop for DraftName {
    fn drop(&mut self) {
        if !self.is_kept {
            let _ = fs::remove_file(&self.path);
        }
    }
}
