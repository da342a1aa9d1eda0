//! Reads a file that others may replace, and replaces one so that no failure leaves half of it.

mod lock;
mod new_file;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[allow(unsafe_code)]
mod system;

use std::fs::{self, File};
use std::io::{self, ErrorKind::*};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::{memory, watch::Watch};
use crate::error::{ensure, error, harmless, Error, Result};
use lock::Lock;
pub use new_file::NewFile;
pub use system::{are_same, read_at, sync, user_number};

/// So many bytes are read or written at a time, so that a long call can be stopped.
pub const PIECE: usize = 1 << 16;

/// Linux gives up after as many.
const MOST_LINKS: usize = 40;
/// How long a write waits for another writer.
pub const WAIT: Duration = Duration::from_secs(60);
/// How long to wait where Windows refuses a file that another program has open.
const PATIENCE: Duration = Duration::from_secs(5);

/// A path for a message.
pub fn shown(path: &Path) -> String {
    format!("\"{}\"", path.to_string_lossy().chars().map(harmless).collect::<String>())
}

/// The system's own account of a failure, after `what` failed.
pub fn failure(what: &str, cause: &io::Error) -> Error {
    if cause.kind() == OutOfMemory {
        return memory::exhausted();
    }
    let remedy = match cause.kind() {
        PermissionDenied => "; check your rights to the file and its folder",
        _ if system::is_full(cause) => "; make room on the disk, and write it again",
        _ => "",
    };
    error!(File, "{what}: {}{remedy}", cause.to_string().replace(['<', '>'], "?"))
}

/// Opens a file. It stays the same file, whatever takes its name while it is read.
pub fn open(path: &Path, watch: &Watch) -> Result<File> {
    check_kind(path)?;
    patiently(watch, || File::open(path))?.map_err(|cause| match cause.kind() {
        NotFound => {
            error!(File, "{} cannot be read: there is no such file; check the path", shown(path))
        }
        _ => failure(&format!("{} cannot be read", shown(path)), &cause),
    })
}

/// A file's name, which no other writer may use until this is dropped.
pub struct Locked {
    /// The path as it was given, for messages.
    pub given: PathBuf,
    /// A link stays, and its target is replaced.
    pub target: PathBuf,
    _lock: Lock,
}

impl Locked {
    /// Waits so long for a writer that is known to be alive.
    pub fn take(given: &Path, wait: Duration, watch: &Watch) -> Result<Self> {
        let target = follow_links(given)?;
        let folder = folder_of(&target);
        let is_missing =
            fs::metadata(folder).map_or_else(|e| e.kind() == NotFound, |m| !m.is_dir());
        ensure!(!is_missing, File, "there is no folder {}; make it first", shown(folder));
        check_kind(&target)?;
        Ok(Self { _lock: Lock::take(&target, wait, watch)?, given: given.to_owned(), target })
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|&own| own != Path::new("")).unwrap_or(Path::new("."))
}

fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

/// Opening a pipe would wait for ever, and a rename would destroy a device.
fn check_kind(path: &Path) -> Result<()> {
    ensure!(path != Path::new(""), InvalidArgument, "the path is empty; name a file");
    let Ok(found) = fs::metadata(path) else { return Ok(()) };
    let kind = if found.is_dir() { "is a folder" } else { "is no ordinary file" };
    ensure!(found.is_file(), File, "{} {kind}; name a file", shown(path));
    Ok(())
}

/// The end of a chain of links, which need not exist.
pub fn follow_links(start: &Path) -> Result<PathBuf> {
    let mut path = start.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(error!(File, "the links from {} go round in a circle; name a file", shown(start)))
}

fn patiently<T>(watch: &Watch, attempt: impl Fn() -> io::Result<T>) -> Result<io::Result<T>> {
    let start = Instant::now();
    loop {
        match attempt() {
            Err(cause) if system::may_pass(&cause) && start.elapsed() < PATIENCE => pause(watch)?,
            outcome => return Ok(outcome),
        }
    }
}

fn pause(watch: &Watch) -> Result<()> {
    std::thread::sleep(Duration::from_millis(5));
    watch.spend(usize::MAX)
}
