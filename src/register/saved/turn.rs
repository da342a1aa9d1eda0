//! A job that has a register's file to itself, from before it reads until it has written.

use std::path::Path;
use std::time::Duration;

use super::Register;
use crate::base::{file::Locked, watch::Progress, watch::Watch};
use crate::error::Result;

/// One job's turn at a register's file. Other writers wait until it is dropped, so what it adds can
/// never be stale. Readers do not wait.
///
/// ```
/// use coord::{Register, Turn};
///
/// let path = std::env::temp_dir().join(format!("turn-{}.coord", std::process::id()));
/// Register::new(1, 0)?.write(&path)?;
///
/// let turn = Turn::wait(&path, &|_| false)?;
/// let register = turn.open()?;
/// assert!(Turn::wait(&path, &|seconds| seconds > 0.0).is_err());
/// turn.write(&register)?;
/// # std::fs::remove_file(path).unwrap();
/// # Ok::<(), coord::Error>(())
/// ```
pub struct Turn<'a> {
    locked: Locked,
    progress: &'a Progress,
}

impl<'a> Turn<'a> {
    /// Takes the file's lock, and waits for as long as a living job has it. The file need not exist.
    /// `progress` can stop the wait, the read and the write, as in
    /// [`Problem::set_progress`](crate::Problem::set_progress).
    pub fn wait(path: impl AsRef<Path>, progress: &'a Progress) -> Result<Self> {
        Ok(Self { locked: Locked::take(path.as_ref(), Duration::MAX, &watch(progress))?, progress })
    }

    /// As [`Register::open`].
    pub fn open(&self) -> Result<Register> {
        Register::open_watched(&self.locked.given, self.progress)
    }

    /// As [`Register::write`]. It ends the turn.
    pub fn write(self, register: &Register) -> Result<()> {
        register.write_locked(self.locked, false, &watch(self.progress))
    }

    /// As [`Register::overwrite`]. It ends the turn.
    pub fn overwrite(self, register: &Register) -> Result<()> {
        register.write_locked(self.locked, true, &watch(self.progress))
    }
}

fn watch(progress: &Progress) -> Watch<'_> {
    Watch::new(f64::INFINITY, Some(progress))
}
