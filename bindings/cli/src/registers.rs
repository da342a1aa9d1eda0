//! A register's file, as the verbs use it.

use std::path::Path;

use coord::{Register, Turn};

use crate::call::Call;
use crate::console::{Callback, Console};
use crate::failure::{refuse, shown, typed, Result};

fn check_exists(path: &Path) -> Result<()> {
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
    pub fn new(path: &'a Path, console: &'a Console) -> Self {
        Self { path, console, callback: console.callback() }
    }

    pub fn existing(path: &'a Path, console: &'a Console) -> Result<Self> {
        check_exists(path).map(|()| Self::new(path, console))
    }

    pub fn wait(&self) -> Result<Turn<'_>> {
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

/// Changes the named surveys, and gives the register as it was written.
pub fn change(
    call: &Call,
    console: &Console,
    change: impl FnOnce(&mut Register) -> coord::Result<()>,
) -> Result<Register> {
    if call.surveys.is_empty() {
        refuse!(Call: "say which survey; give --name");
    }
    let file = File::existing(call.required("REGISTER"), console)?;
    let (turn, mut register) = file.take()?;
    change(&mut register)?;
    file.save(turn, &register).map(|()| register)
}
