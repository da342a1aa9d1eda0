//! Reads a table from a file, however it was saved.

mod columns;
mod dates;
mod decode;
mod delimited;
mod grid;
mod header;
mod largest;
mod numbers;
mod profile;
mod settings;
mod shape;
mod strays;
mod totals;
mod whole;
mod workbook;

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use coord::{Column, Condition, Table};

use crate::console::Console;
use crate::failure::{quoted, refuse, shown, Failure, Result};
use crate::limits;
use crate::roles::Reading;
use grid::Grid;
pub use settings::Settings;

/// A file's table. Its rows count from 0, below the header.
pub struct Source {
    /// How a message names it.
    pub name: String,
    /// The columns' names, without padding.
    pub names: Vec<String>,
    pub is_workbook: bool,
    settings: Settings,
    grid: Grid,
    /// The row of the grid that follows the header.
    first: usize,
    rows: usize,
}

/// Parts FILE#SHEET, unless a file has that whole name.
pub fn file_and_sheet(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, sheet)) if !path.exists() && Path::new(file).is_file() => {
            (file.into(), Some(sheet.to_owned()))
        }
        _ => (path.to_owned(), None),
    }
}

fn contents(path: &Path) -> Result<Vec<u8>> {
    let unread = |cause: std::io::Error| match cause.kind() {
        ErrorKind::NotFound => Failure::Input("there is no such file; check the path".into()),
        _ => Failure::Input(cause.to_string()),
    };
    let file = File::open(path).map_err(unread)?;
    let length = file.metadata().map_err(unread)?.len();
    limits::BYTES.check(length.try_into().unwrap_or(usize::MAX))?;
    // A pipe tells no length.
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length as usize).map_err(|cause| unread(cause.into()))?;
    file.take(limits::BYTES.most as u64 + 1).read_to_end(&mut bytes).map_err(unread)?;
    limits::BYTES.check(bytes.len()).map(|()| bytes)
}

impl Source {
    /// `wanted` has the names that the header should have, which tell it from a title.
    pub fn open(path: &Path, given: &Settings, wanted: &[&str], console: &Console) -> Result<Self> {
        let source = Self::unchecked(path, given, wanted, console)?;
        source.check_rows(console).map(|()| source)
    }

    /// The same, which leaves `check_rows` to the caller.
    pub fn unchecked(
        path: &Path,
        given: &Settings,
        wanted: &[&str],
        console: &Console,
    ) -> Result<Self> {
        let (path, sheet) = file_and_sheet(path);
        let mut source = Self {
            name: shown(&path),
            names: Vec::new(),
            is_workbook: false,
            settings: Settings { sheet: sheet.or(given.sheet.clone()), ..given.clone() },
            grid: Grid::default(),
            first: 0,
            rows: 0,
        };
        let tested = given.conditions.iter().map(Condition::column);
        let wanted = &wanted.iter().copied().chain(tested).collect::<Vec<_>>();
        source.load(&path, wanted, console).map_err(|failure| {
            failure.reworded(|own| format!("{} cannot be read: {own}", shown(&path)))
        })?;
        source.find_table(wanted, console)?;
        // Labels go first, so that a row which they leave out may have words among the numbers.
        source.keep_units(false, console)?;
        source.keep_units(true, console).map(|()| source)
    }

    fn load(&mut self, path: &Path, wanted: &[&str], console: &Console) -> Result<()> {
        let (bytes, stage) = (contents(path)?, format!("reading {}", self.name));
        console.stage(&stage, None);
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            refuse!("it is an xls workbook, or has a password; save it as xlsx without one");
        }
        self.is_workbook = bytes.starts_with(b"PK\x03\x04");
        if self.is_workbook {
            let sheet;
            (self.grid, sheet) =
                workbook::read((&bytes, &self.name), &self.settings, wanted, console)?;
            if let Some(sheet) = sheet {
                self.name = format!("sheet {} of {}", quoted(&sheet), self.name);
                if self.settings.sheet.is_none() {
                    console.note(&format!("the table is taken from {}", self.name));
                }
            }
            return Ok(());
        }
        if let Some(sheet) = &self.settings.sheet {
            refuse!("it is no workbook, so it has no sheet {}; leave that out", quoted(sheet));
        }
        let (text, guess) = decode::decode(&bytes, self.settings.encoding)?;
        if let Some(guess) = guess {
            let (name, guess) = (&self.name, guess.name());
            console.note(&format!("{name} is read as {guess}; if that is wrong, give --encoding"));
        }
        console.stage(&stage, Some(text.len()));
        self.grid = delimited::read(&text, &self.settings, wanted, console)?;
        Ok(())
    }

    fn find_table(&mut self, wanted: &[&str], console: &Console) -> Result<()> {
        let (name, word, grid) = (&self.name, self.row_word(), &self.grid);
        let header = match (header::find(grid, self.settings.header, wanted), self.settings.header)
        {
            (Some(header), _) => header,
            (None, Some(line)) => refuse!("{word} {line} of {name} is empty; correct --header"),
            (None, None) => refuse!("{name} is empty; give a table with a header"),
        };
        self.first = header + 1;
        self.rows = (grid.rows() - self.first).saturating_sub(self.settings.footer.unwrap_or(0));

        // A column without a name stays if it has values.
        let used = |row: usize| {
            grid.width(row) - grid.trimmed(row).rev().take_while(|own| own.is_empty()).count()
        };
        let is_whole = !self.is_workbook && used(header) == grid.width(header);
        let rows = header..self.first + if is_whole { 0 } else { self.rows };
        let width = rows.map(used).max().unwrap_or(0);
        self.names = (0..width).map(|own| grid.cell(header, own).trim().to_owned()).collect();

        if self.settings.header.is_none() {
            if header::hits(grid, header, wanted) == 0 {
                self.check_names()?;
            }
            if header > 0 {
                let line = grid.line(header);
                console.note(&format!("{word} {line} of {name} is taken for its header"));
            }
        }
        if self.rows == 0 && self.settings.is_frame {
            refuse!("{name} has no rows below its header; give a row for each unit");
        }
        Ok(())
    }

    /// Leaves out the rows that fail the conditions on numbers, or the others. That comes before
    /// any column is read, since a total or a note may have anything in its cells.
    fn keep_units(&mut self, are_of_numbers: bool, console: &Console) -> Result<()> {
        let own =
            self.settings.conditions.iter().filter(|own| own.needs_numbers() == are_of_numbers);
        let (conditions, mut table) = (own.cloned().collect::<Vec<_>>(), Table::default());
        let columns = conditions.iter().map(|own| self.find(own.column()));
        for column in columns.collect::<Result<BTreeSet<_>>>()? {
            let cells = self.cells(column);
            let cells = if are_of_numbers {
                cells.read(Reading::Number, console)?
            } else {
                cells.labels()?
            };
            table.add(&self.names[column], cells)?;
        }
        if !conditions.is_empty() {
            let rows = Condition::rows(&conditions, &table).map_err(|error| {
                Failure::from(error).reworded(|own| format!("in {}, {own}", self.name))
            })?;
            self.grid.keep(self.first, &rows);
            self.rows = rows.len();
        }
        Ok(())
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.grid.cell(self.first + row, column)
    }

    /// Whether a workbook holds the cell as a number.
    #[inline]
    pub fn is_number(&self, row: usize, column: usize) -> bool {
        self.grid.is_number(self.first + row, column)
    }

    fn row_word(&self) -> &'static str {
        if self.is_workbook {
            "row"
        } else {
            "line"
        }
    }

    /// Where an editor or a spreadsheet shows a row.
    pub fn line(&self, row: usize) -> String {
        format!("{} {}", self.row_word(), self.grid.line(self.first + row))
    }

    pub fn place(&self, row: usize) -> String {
        format!("{} of {}", self.line(row), self.name)
    }

    /// Every named column, for a table that is no frame. `reading` tells how to read each.
    pub fn table(&self, reading: impl Fn(usize) -> Reading, console: &Console) -> Result<Table> {
        let mut table = Table::default();
        for (column, name) in self.names.iter().enumerate() {
            let cells = self.cells(column);
            if !name.is_empty() || cells.all().any(|cell| !cell.is_empty()) {
                let cells: Column = cells.read(reading(column), console)?;
                table.add(name, cells).map_err(|error| {
                    Failure::from(error).reworded(|own| format!("in {}, {own}", self.name))
                })?;
            }
        }
        Ok(table)
    }
}
