//! A register's file, as the verbs use it.

use std::path::Path;

use coord::{Register, Turn};

use crate::call::Call;
use crate::console::{Callback, Console};
use crate::failure::{refuse, shown, typed, Result};

pub fn check_exists(path: &Path) -> Result<()> {
    if path.try_exists().is_ok_and(|exists| !exists) {
        let (name, path) = (shown(path), typed(&path.to_string_lossy()));
        refuse!("there is no register {name}; check the path, or run `samplecoord new {path}`");
    }
    Ok(())
}

/// For a job that changes nothing, and so waits for nobody.
pub fn read(path: &Path, console: &Console) -> Result<Register> {
    check_exists(path)?;
    console.stage(&format!("reading {}", shown(path)), None);
    Ok(Register::open_watched(path, &*console.callback())?)
}

/// A register's file, for a job that changes it.
pub struct File<'a> {
    path: &'a Path,
    console: &'a Console,
    callback: Callback,
}

impl<'a> File<'a> {
    fn new(path: &'a Path, console: &'a Console) -> Self {
        Self { path, console, callback: console.callback() }
    }

    pub fn existing(path: &'a Path, console: &'a Console) -> Result<Self> {
        check_exists(path).map(|()| Self::new(path, console))
    }

    fn wait(&self) -> Result<Turn<'_>> {
        self.console.stage(&format!("waiting for another job on {}", shown(self.path)), None);
        Ok(Turn::wait(self.path, &*self.callback)?)
    }

    /// No other job writes the file until the turn has ended.
    pub fn take(&self) -> Result<(Turn<'_>, Register)> {
        let turn = self.wait()?;
        self.console.stage(&format!("reading {}", shown(self.path)), None);
        let register = turn.open()?;
        Ok((turn, register))
    }

    /// Nobody has written since the turn began, so the register may take the place of whatever is there.
    pub fn save(&self, turn: Turn, register: &Register) -> Result<()> {
        self.console.stage(&format!("writing {}", shown(self.path)), None);
        self.console.reach(0)?;
        Ok(turn.overwrite(register)?)
    }
}

/// Writes a register under a name that no file has.
pub fn create(path: &Path, register: &Register, console: &Console) -> Result<()> {
    let check = || match path.exists() {
        true => refuse!("{} exists already; draw from it, or name another file", shown(path)),
        false => Ok(()),
    };
    check()?;
    let file = File::new(path, console);
    let turn = file.wait()?;
    // The job before this one may have made it.
    check()?;
    file.save(turn, register)
}

/// Changes the register of a call, in its turn.
pub fn change<T>(
    call: &Call,
    console: &Console,
    change: impl FnOnce(&mut Register) -> coord::Result<T>,
) -> Result<T> {
    let file = File::existing(call.required("REGISTER"), console)?;
    let (turn, mut register) = file.take()?;
    let outcome = change(&mut register)?;
    file.save(turn, &register).map(|()| outcome)
}
