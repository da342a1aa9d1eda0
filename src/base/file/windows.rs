//! Locks, drafts and permissions on Windows.

use std::ffi::c_void;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::windows::{ffi::OsStrExt, fs::OpenOptionsExt};
use std::path::Path;

use super::lock::Attempt;

const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;
const HANDLE_DISK_FULL: i32 = 39;
const DISK_FULL: i32 = 112;
const DELETE_PENDING: i32 = 303;
const FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
const DACL_INFORMATION: u32 = 4;

#[link(name = "advapi32")]
extern "system" {
    fn GetFileSecurityW(
        path: *const u16,
        what: u32,
        to: *mut c_void,
        room: u32,
        needed: *mut u32,
    ) -> i32;
    fn SetFileSecurityW(path: *const u16, what: u32, from: *const c_void) -> i32;
}

pub fn is_full(cause: &io::Error) -> bool {
    matches!(cause.raw_os_error(), Some(HANDLE_DISK_FULL | DISK_FULL))
}

/// Whether a refusal may only mean that another program has the file open, or is deleting it.
pub fn may_pass(cause: &io::Error) -> bool {
    matches!(cause.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION | DELETE_PENDING))
}

/// Nobody else can open it, and Windows deletes it when its job ends, in whatever way.
pub type Held = File;

pub fn try_lock(path: &Path) -> io::Result<Attempt> {
    if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file() || found.len() > 0) {
        return Ok(Attempt::Foreign);
    }
    let mut options = OpenOptions::new();
    options.write(true).create(true).share_mode(0).custom_flags(FLAG_DELETE_ON_CLOSE);
    match options.open(path) {
        Err(cause) if cause.raw_os_error() == Some(SHARING_VIOLATION) => Ok(Attempt::Busy),
        outcome => outcome.map(Attempt::Taken),
    }
}

pub struct Draft {
    pub file: File,
}

impl Draft {
    /// Nobody else can open it, and it has the old file's access list before it has any bytes.
    pub fn new(name: &Path, _folder: &Path, old: Option<&Path>) -> io::Result<Self> {
        let file = OpenOptions::new().write(true).create_new(true).share_mode(0).open(name)?;
        if let Some(old) = old {
            copy_access_list(old, name);
        }
        Ok(Self { file })
    }

    pub fn seal(&self, _old: Option<&File>) -> io::Result<()> {
        self.file.sync_all()
    }

    /// No draft is nameless here.
    pub fn link(&self, _name: &Path) -> io::Result<bool> {
        Ok(false)
    }

    /// Closes it for the rename.
    pub fn leave_as(self, _name: &Path) -> io::Result<()> {
        Ok(())
    }
}

pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

/// No register holds its file open here, so no other reader shares the position.
pub fn read_at(mut file: &File, bytes: &mut [u8], start: u64) -> io::Result<()> {
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(bytes)
}

pub fn user_number() -> Option<u32> {
    None
}

/// No register holds its file open here.
pub fn are_same(_: &File, _: &File) -> bool {
    false
}

/// Where a disk has no such lists, or a share lets nobody set one, the folder's rights apply.
fn copy_access_list(from: &Path, to: &Path) {
    let wide = |path: &Path| path.as_os_str().encode_wide().chain([0]).collect::<Vec<u16>>();
    // A list takes at most 64 KiB, and must be aligned.
    let (from, to, mut list, mut needed) = (wide(from), wide(to), vec![0u64; 9_000], 0);
    let (room, list) = (8 * list.len() as u32, list.as_mut_ptr().cast());
    // SAFETY: the paths end in NUL, the list has the room given, and it is read only once it is filled.
    unsafe {
        if GetFileSecurityW(from.as_ptr(), DACL_INFORMATION, list, room, &mut needed) != 0 {
            SetFileSecurityW(to.as_ptr(), DACL_INFORMATION, list);
        }
    }
}

/// Windows syncs no folder, but flushes a file's name with the file.
pub fn sync_rename(file: &Path, _folder: &Path) -> io::Result<()> {
    OpenOptions::new().write(true).open(file).map_or(Ok(()), |file| file.sync_all())
}
