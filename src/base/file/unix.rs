//! Locks, drafts and permissions on Unix.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, ErrorKind::*};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{fchown, FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::lock::Attempt;

#[cfg(target_os = "linux")]
#[path = "linux.rs"]
mod linux;

pub fn is_full(cause: &io::Error) -> bool {
    matches!(cause.raw_os_error(), Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG))
}

/// Whether a refusal may only mean that another program has the file open. Here it never does.
pub fn may_pass(_: &io::Error) -> bool {
    false
}

fn is_named(file: &File, path: &Path) -> io::Result<bool> {
    let own = file.metadata()?;
    match fs::symlink_metadata(path) {
        Err(cause) if cause.kind() == NotFound => Ok(false),
        named => named.map(|named| (named.dev(), named.ino()) == (own.dev(), own.ino())),
    }
}

pub struct Held(File, PathBuf);

impl Drop for Held {
    /// The name goes while the file is held, so whoever gets the file next finds it nameless.
    fn drop(&mut self) {
        if is_named(&self.0, &self.1).unwrap_or(true) {
            let _ = fs::remove_file(&self.1);
        }
    }
}

pub fn try_lock(path: &Path) -> io::Result<Attempt> {
    let mut options = OpenOptions::new();
    options.read(true).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK);
    let (file, is_new) = match options.clone().write(true).create_new(true).open(path) {
        Ok(file) => {
            // Any colleague must be able to take it over. Some file systems have no modes.
            let _ = file.set_permissions(Permissions::from_mode(0o666));
            (file, true)
        }
        Err(cause) if cause.kind() == AlreadyExists => {
            let is_ours = |file: &File| file.metadata().is_ok_and(|m| m.is_file() && m.len() == 0);
            match options.clone().write(true).open(path).or_else(|_| options.open(path)) {
                Ok(file) if is_ours(&file) => (file, false),
                Err(cause) if cause.kind() == NotFound => return Ok(Attempt::Busy),
                _ => return Ok(Attempt::Foreign),
            }
        }
        Err(cause) => return Err(cause),
    };
    // SAFETY: the descriptor is open, and the call touches no memory.
    if unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX | libc::LOCK_NB) } != 0 {
        match io::Error::last_os_error().kind() {
            WouldBlock => return Ok(Attempt::Busy),
            // On a file system without locks, the job that made the file has it.
            _ if !is_new => return Ok(Attempt::Foreign),
            _ => {}
        }
    }
    Ok(if is_named(&file, path)? { Attempt::Taken(Held(file, path.into())) } else { Attempt::Busy })
}

pub struct Draft {
    pub file: File,
    is_nameless: bool,
    /// What a new file gets in its folder, where the draft has had to be more private than that.
    usual_rights: Option<Permissions>,
}

impl Draft {
    /// A draft is nameless where it can be, so that a kill leaves nothing, and otherwise private.
    pub fn new(name: &Path, _folder: &Path, old: Option<&Path>) -> io::Result<Self> {
        let mut options = OpenOptions::new();
        options.write(true).mode(if old.is_some() { 0o600 } else { 0o666 });
        #[cfg(target_os = "linux")]
        if let Some(file) = linux::nameless(&options, _folder) {
            return Ok(Self { file, is_nameless: true, usual_rights: None });
        }
        let file = options.create_new(true).open(name)?;
        let usual = file.metadata()?.permissions();
        // Some file systems have no modes.
        let is_hidden =
            old.is_none() && file.set_permissions(Permissions::from_mode(0o600)).is_ok();
        Ok(Self { file, is_nameless: false, usual_rights: is_hidden.then_some(usual) })
    }

    /// Gives it the old file's permissions, and syncs it.
    pub fn seal(&self, old: Option<&File>) -> io::Result<()> {
        old.map_or(Ok(()), |old| self.take_permissions(old))?;
        sync(&self.file)
    }

    /// Names a nameless draft, and tells whether it was one. It fails if the name is taken.
    pub fn link(&self, _name: &Path) -> io::Result<bool> {
        #[cfg(target_os = "linux")]
        if self.is_nameless {
            linux::link(&self.file, _name)?;
        }
        Ok(self.is_nameless)
    }

    /// Closes it under its own name, for the rename.
    pub fn leave_as(self, name: &Path) -> io::Result<()> {
        self.link(name)?;
        self.usual_rights.map_or(Ok(()), |rights| self.file.set_permissions(rights))?;
        // A share may be mounted so that each machine sees only its own locks.
        match is_named(&self.file, name)? {
            true => Ok(()),
            false => Err(io::Error::other("another machine wrote it at the same time; try again")),
        }
    }

    fn take_permissions(&self, old: &File) -> io::Result<()> {
        let (own, wanted) = (self.file.metadata()?, old.metadata()?);
        let mode = wanted.mode() & 0o7777;
        // Only root can give a file away. The group matters if its rights are not everyone's.
        if own.uid() != wanted.uid() {
            let _ = fchown(&self.file, Some(wanted.uid()), None);
        }
        if own.gid() != wanted.gid() {
            match fchown(&self.file, None, Some(wanted.gid())) {
                Err(_) if mode >> 3 & 7 == mode & 7 => {}
                Err(cause) if cause.kind() == PermissionDenied => {
                    return Err(io::Error::other(format!(
                        "it belongs to group {}, which would be locked out because you are no \
                         member; join that group, or write to another file",
                        wanted.gid()
                    )))
                }
                outcome => outcome?,
            }
        }
        #[cfg(target_os = "linux")]
        linux::copy_access_list(old, &self.file)?;
        match own.mode() & 0o7777 == mode {
            true => Ok(()),
            false => self.file.set_permissions(Permissions::from_mode(mode)),
        }
    }
}

/// On macOS, `sync_all` asks for a flush of the drive, which a share refuses. It does take `fsync`.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(cause) if matches!(cause.raw_os_error(), Some(libc::ENOTSUP | libc::ENOTTY)) => {
            // SAFETY: the descriptor is open, and the call touches no memory.
            let is_synced = unsafe { libc::fsync(file.as_raw_fd()) } == 0;
            is_synced.then_some(()).ok_or_else(io::Error::last_os_error)
        }
        outcome => outcome,
    }
}

/// It leaves the file's position alone, which a forked process shares.
pub fn read_at(file: &File, bytes: &mut [u8], start: u64) -> io::Result<()> {
    file.read_exact_at(bytes, start)
}

/// What stands for the user where the environment has no name.
pub fn user_number() -> Option<u32> {
    // SAFETY: the call has no arguments, and cannot fail.
    Some(unsafe { libc::getuid() })
}

pub fn are_same(one: &File, other: &File) -> bool {
    let inode = |file: &File| file.metadata().ok().map(|own| (own.dev(), own.ino()));
    inode(one).is_some_and(|own| Some(own) == inode(other))
}

/// A folder that cannot be opened, or whose file system syncs none, is passed over.
pub fn sync_rename(_file: &Path, folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| sync(&folder)) {
        Err(cause) if cause.raw_os_error() == Some(libc::EIO) || is_full(&cause) => Err(cause),
        _ => Ok(()),
    }
}
