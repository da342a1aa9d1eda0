//! Where a table goes, and how it gets there whole or not at all.

mod delimited;
mod listing;
pub mod sample;
mod workbook;

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use coord::NewFile;

use crate::call::Call;
use crate::console::Console;
use crate::failure::{refuse, shown, Result};
use crate::read::file_and_sheet;
pub use delimited::failure;
pub use listing::{Cell, Listing};

/// Without this mark Excel takes UTF-8 for a code page.
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Delimited(u8),
    Workbook,
}

/// A file, or else standard output.
pub struct Destination(Option<Target>);

struct Target {
    name: String,
    path: PathBuf,
    format: Format,
    force: bool,
}

/// A table that is ready to go out. Nobody can see it yet, and a kill leaves nothing of it.
pub enum Draft<'a, 'b> {
    Printout(&'a Listing<'b>),
    File(NewFile),
}

impl Destination {
    /// Refuses at once what would be refused when the work is done.
    pub fn new(call: &Call) -> Result<Self> {
        let Some(path) = call.general.get("out").map(|given| given.path()) else {
            return Ok(Self(None));
        };
        let (name, ending) = (shown(path), path.extension().unwrap_or_default());
        let is_it = |input| same_file::is_same_file(file_and_sheet(input).0, path).unwrap_or(false);
        // Comparing opens both, which would wait on a pipe.
        let mut files = call.inputs().filter(|input| file_and_sheet(input).0.is_file());
        if path.is_file() && files.any(is_it) {
            refuse!("{name} is an input of this command; give --out another file");
        }
        let format = match ending.to_ascii_lowercase().to_str() {
            Some("csv") => Format::Delimited(b','),
            Some("tsv") => Format::Delimited(b'\t'),
            Some("xlsx") => Format::Workbook,
            _ => refuse!(Call: "--out is {name}; give a name that ends in .csv, .tsv or .xlsx"),
        };
        let target =
            Target { name, path: path.to_owned(), format, force: call.general.has("force") };
        target.begin(&|_| false)?.seal()?;
        Ok(Self(Some(target)))
    }

    pub fn is_workbook(&self) -> bool {
        self.0.as_ref().is_some_and(|target| target.format == Format::Workbook)
    }

    pub fn prepare<'a, 'b>(
        &'a self,
        listing: &'a Listing<'b>,
        console: &Console,
    ) -> Result<Draft<'a, 'b>> {
        let Some(target) = &self.0 else { return Ok(Draft::Printout(listing)) };
        console.stage(&format!("writing {}", target.name), Some(listing.rows.len()));
        let mut new = target.begin(&*console.callback())?;
        let written = match target.format {
            Format::Delimited(delimiter) => {
                let mark = if listing.is_ascii() { b"" } else { UTF_8_MARK };
                let marked = new.file().write_all(mark).map_err(failure);
                marked.and_then(|()| delimited::write(listing, delimiter, new.file(), console))
            }
            Format::Workbook => workbook::write(listing, new.file(), console),
        };
        written
            .map_err(|own| own.reworded(|own| format!("{} was not written: {own}", target.name)))?;
        new.seal()?;
        console.reach(listing.rows.len())?;
        Ok(Draft::File(new))
    }

    pub fn write(&self, listing: &Listing, console: &Console) -> Result<()> {
        self.prepare(listing, console)?.publish(console)
    }
}

impl Draft<'_, '_> {
    pub fn publish(self, console: &Console) -> Result<()> {
        console.end_progress();
        match self {
            Self::Printout(listing) => {
                let written = delimited::write(listing, b',', io::stdout().lock(), console);
                written.map_err(|failure| {
                    failure.reworded(|own| format!("standard output was not written: {own}"))
                })
            }
            Self::File(new) => Ok(new.publish()?),
        }
    }
}

impl Target {
    fn begin(&self, progress: &(dyn Fn(f64) -> bool + Send + Sync + 'static)) -> Result<NewFile> {
        let (new, name) = (NewFile::begin(&self.path, progress)?, &self.name);
        if new.replaces() && !self.force {
            refuse!("{name} exists already; give --force to replace it");
        }
        // The system lets root write to any file.
        if fs::metadata(&self.path).is_ok_and(|old| old.permissions().readonly()) {
            refuse!("{name} is read-only; write to another file");
        }
        Ok(new)
    }
}
