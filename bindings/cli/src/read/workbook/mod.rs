//! Reads a sheet of an xlsx workbook.

mod cell;
mod marks;

use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::{ZipArchive, ZipReadOptions, ZipWriter};

use super::grid::Grid;
use super::header::{self, TOP};
use super::Settings;
use crate::console::Console;
use crate::failure::{counted, quoted, refuse, Failure, Result};
use crate::limits;
use cell::CodeFormat;
pub use cell::NO_VALUE;
use marks::Marks;

/// Those of a sheet, from A to XFD.
const COLUMNS: usize = 16_384;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

fn unreadable(cause: impl Display) -> Failure {
    Failure::Input(format!("it is no xlsx workbook, or a damaged one ({cause}); save it as xlsx"))
}

/// A sheet's cells, and its name if the workbook has others.
pub fn read(
    (bytes, file): (&[u8], &str),
    settings: &Settings,
    wanted: &[&str],
    console: &Console,
) -> Result<(Grid, Option<String>)> {
    let bytes = &repacked(bytes).map_err(unreadable)?[..];
    check_unpacked(bytes, console)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let names = book.sheet_names();
    let sheet = match &settings.sheet {
        None => choose(&mut book, settings, wanted, console)?,
        Some(given) => match names.iter().find(|own| own.to_lowercase() == given.to_lowercase()) {
            Some(name) => name.clone(),
            None => refuse!("there is no sheet {}; give one of {}", quoted(given), listed(&names)),
        },
    };
    let marks = Marks::of(bytes, &sheet, console)?;
    let grid = cells(&mut book, (&sheet, &marks), settings.trim, usize::MAX, console)?;
    if marks.hidden_rows > 0 {
        console.note(&format!(
            "{file} has {}, as by a filter; all rows are read, so give --where if only some are units",
            counted(marks.hidden_rows, "hidden row", "hidden rows")
        ));
    }
    Ok((grid, Some(sheet).filter(|_| names.len() > 1)))
}

fn listed(names: &[String]) -> String {
    names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

/// An archive describes each part twice, and the reader refuses it if even the time stamps differ.
/// Spreadsheets go by its directory alone, and so does this copy.
fn repacked(bytes: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut copy = ZipWriter::new(Cursor::new(Vec::with_capacity(bytes.len())));
    let mut left = bytes.len() as u64;
    for part in 0..archive.len() {
        let options = ZipReadOptions::new().enforce_header_consistency(false);
        let part = archive.by_index_with_options(part, options)?;
        left = left
            .checked_sub(part.compressed_size())
            .ok_or(std::io::Error::other("its parts overlap"))?;
        copy.raw_copy_file(part)?;
    }
    Ok(copy.finish()?.into_inner())
}

/// The sizes that an archive states refuse it at once. Each part is then held to its own, since
/// the reader keeps some parts whole in memory.
fn check_unpacked(bytes: &[u8], console: &Console) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut total = 0usize;
    for part in 0..archive.len() {
        let size = archive.by_index_raw(part).map_err(unreadable)?.size();
        total = total.saturating_add(size.try_into().unwrap_or(usize::MAX));
    }
    limits::UNPACKED.check(total)?;
    for part in 0..archive.len() {
        let mut part = archive.by_index(part).map_err(unreadable)?;
        let mut left = part.size();
        loop {
            console.reach(0)?;
            match std::io::copy(&mut (&mut part).take(1 << 22), &mut std::io::sink()) {
                Ok(0) => break,
                Ok(count) if count <= left => left -= count,
                Ok(_) => return Err(unreadable("a part is larger than it says")),
                Err(cause) => return Err(unreadable(cause)),
            }
        }
    }
    Ok(())
}

/// The one visible sheet with cells, or else the one with most of the wanted columns.
fn choose(
    book: &mut Book,
    settings: &Settings,
    wanted: &[&str],
    console: &Console,
) -> Result<String> {
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let visible = sheets.filter(|sheet| sheet.visible == SheetVisible::Visible);
    let mut scored = Vec::new();
    for name in visible.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let top = cells(book, (&name, &Marks::default()), false, TOP, console)?;
        let row = header::find(&top, settings.header, wanted);
        let hits = row.map_or(0, |row| header::hits(&top, row, wanted));
        scored.extend((top.rows() > 0).then_some((hits, name)));
    }
    let best = scored.iter().map(|own| own.0).max();
    let names: Vec<_> =
        scored.into_iter().filter(|own| Some(own.0) == best).map(|own| own.1).collect();
    match &names[..] {
        [] => refuse!("no visible sheet has any cells; give a table with a header"),
        [name] => Ok(name.clone()),
        _ => {
            let how = if settings.is_frame { "with --sheet" } else { "as FILE#SHEET" };
            refuse!("the table could be on any of the sheets {}; name one {how}", listed(&names))
        }
    }
}

/// Only the columns that have cells are kept, so that a stray one far to the right costs nothing.
fn cells(
    book: &mut Book,
    (sheet, marks): (&str, &Marks),
    trim: bool,
    most: usize,
    console: &Console,
) -> Result<Grid> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let formats: Vec<_> = reader.styles().iter().map(CodeFormat::of).collect();
    // The grid numbers its columns as they first come.
    let (mut numbers, mut used) = (vec![None; COLUMNS], 0);
    let (mut grid, mut row, mut waiting) = (Grid::default(), 0, Vec::new());
    console.stage(&format!("reading {}", quoted(sheet)), Some(reader.dimensions().end.0 as usize));
    for count in 0usize.. {
        let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? else {
            break;
        };
        let (own_row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        if count % 4096 == 0 {
            console.reach(own_row)?;
        }
        let value = match marks.unset_formulas.binary_search(&count) {
            Ok(_) => &DataRef::SharedString(NO_VALUE),
            Err(_) => cell.get_value(),
        };
        if *value == DataRef::Empty {
            continue;
        }
        if own_row > row {
            end_row(&mut grid, &mut waiting, row + 1)?;
            row = own_row;
        }
        if grid.rows() >= most {
            break;
        }
        if own_row < row || column >= COLUMNS || waiting.len() == COLUMNS {
            return Err(unreadable("its cells are out of order"));
        }
        let number = *numbers[column].get_or_insert(used);
        used = used.max(number + 1);
        let format = formats.get(style).and_then(Option::as_ref);
        waiting.push((number, cell::text(value, format, trim)));
    }
    end_row(&mut grid, &mut waiting, row + 1)?;
    let order: Vec<_> = numbers.into_iter().flatten().collect();
    match order.is_sorted() {
        true => Ok(grid),
        false => grid.arranged(&order),
    }
}

/// Each waiting cell has its column, its text, and whether it is a number.
fn end_row(grid: &mut Grid, waiting: &mut Vec<(usize, (String, bool))>, line: usize) -> Result<()> {
    waiting.sort_by_key(|own| own.0);
    let added = waiting.drain(..).try_for_each(|(column, (text, is_number))| {
        if column < grid.pending() {
            return Err(unreadable("its cells are out of order"));
        }
        (grid.pending()..column).try_for_each(|_| grid.push(""))?;
        grid.push_typed(&text, is_number)
    });
    added.map_err(|failure| failure.reworded(|own| format!("on row {line}, {own}")))?;
    grid.end_row(line)
}
