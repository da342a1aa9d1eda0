//! Splits text into cells, and finds what stands between them.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use memchr::{memchr2, memchr3};

use super::grid::Grid;
use super::header::{self, TOP};
use super::Settings;
use crate::console::Console;
use crate::failure::{refuse, Result};
use crate::{formula, limits};

/// Of those that fit equally well, the last is taken.
const DELIMITERS: [u8; 4] = *b"|\t;,";

#[derive(Clone, Copy)]
struct Dialect {
    delimiter: u8,
    trim: bool,
}

/// `wanted` has the names of columns that the file should have.
pub fn read(text: &str, settings: &Settings, wanted: &[&str], console: &Console) -> Result<Grid> {
    // DOS ended a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let (declared, text) = match text.as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, b'\r' | b'\n', ..] => {
            (Some(*mark), &text[5..])
        }
        _ => (None, text),
    };
    let given = settings.delimiter.or(declared);
    let candidates = if given.is_some() { given.as_slice() } else { &DELIMITERS };
    let tried = candidates.iter().map(|&delimiter| fit(text, delimiter, settings, wanted));
    let dialect = tried.max_by_key(|&(score, _)| score).expect("there are delimiters").1;

    let mut grid = Grid::default();
    Splitter::new(text, dialect).fill(&mut grid, usize::MAX, |done| console.reach(done))?;
    Ok(grid)
}

/// How well a delimiter explains the top of the file.
fn fit(text: &str, delimiter: u8, settings: &Settings, wanted: &[&str]) -> ([usize; 4], Dialect) {
    let [trimmed, padded] = [true, false].map(|trim| {
        let mut top = Grid::default();
        // A fault shows when the whole file is read.
        let _ = Splitter::new(text, Dialect { delimiter, trim }).fill(&mut top, TOP, |_| Ok(()));
        top
    });
    if padded.pending() == limits::COLUMNS.most {
        // It fits better than a mark that is not there, so the message names the limit.
        return ([0, 1, 0, 0], Dialect { delimiter, trim: settings.trim });
    }
    let Some(row) = header::find(&padded, settings.header, wanted) else {
        return ([0; 4], Dialect { delimiter, trim: settings.trim });
    };
    let width = padded.width(row);
    let is_spaced =
        |row: usize| (1..width).all(|own| matches!(padded.cell(row, own).as_bytes(), [b' ', ..]));
    let trim = settings.trim || width > 1 && is_spaced(row);
    let top = if trim { &trimmed } else { &padded };
    let alike = (row..top.rows()).filter(|&own| top.width(own) == width).count();
    let score = [header::hits(&padded, row, wanted), usize::from(width > 1), alike, width];
    (score, Dialect { delimiter, trim })
}

struct Splitter<'a> {
    text: &'a str,
    dialect: Dialect,
    reader: Reader,
    buffer: Vec<u8>,
    position: usize,
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, dialect: Dialect) -> Self {
        let mut reader = ReaderBuilder::new().delimiter(dialect.delimiter).build();
        // Its first read would skip a byte order mark, which past the top of the file is text.
        reader.read_field(b"\n", &mut [0]);
        Self { text, dialect, reader, buffer: vec![0; limits::CELL.most + 1], position: 0 }
    }

    fn fill(
        &mut self,
        grid: &mut Grid,
        most_rows: usize,
        mut reach: impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        let (mut line, mut counted, mut reported) = (1, 0, 0);
        while grid.rows() < most_rows {
            self.skip(|byte| matches!(byte, b'\r' | b'\n'));
            if self.position == self.text.len() {
                break;
            }
            line += line_ends(&self.text.as_bytes()[counted..self.position]);
            let plain = self.plain_line();
            counted = self.position;
            let cells = match plain {
                Some(text) => grid.push_line(text, self.dialect.delimiter),
                None => self.row(grid),
            };
            let row = cells.and_then(|()| grid.end_row(line));
            row.map_err(|failure| failure.reworded(|own| format!("on line {line}, {own}")))?;
            if self.position - reported > 1 << 20 {
                reported = self.position;
                reach(reported)?;
            }
        }
        Ok(())
    }

    /// Takes the next line if it only needs cutting at each delimiter, as most do.
    #[inline]
    fn plain_line(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.position..];
        let line = &rest[..memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
        let is_plain = !self.dialect.trim
            && line.len() < limits::COLUMNS.most.min(limits::CELL.most)
            && memchr3(b'"', b'\'', 0, line.as_bytes()).is_none();
        is_plain.then_some(line).inspect(|line| self.position += line.len())
    }

    fn row(&mut self, grid: &mut Grid) -> Result<()> {
        let Dialect { delimiter, trim } = self.dialect;
        loop {
            // A quotation mark only counts at the very start of a cell.
            self.skip(|byte| trim && byte == b' ' && byte != delimiter);
            let (start, (length, is_last)) = (self.position, self.field()?);
            let raw = &self.text[start..self.position];
            let cell = match raw.starts_with('"') {
                false => &raw[..length],
                true => {
                    let raw = raw.trim_end_matches([delimiter as char, '\r', '\n', ' ']);
                    let is_closed = raw.len() > 1 && raw.ends_with('"');
                    if !is_closed && (raw.contains(['\r', '\n']) || !raw[1..].contains('"')) {
                        refuse!("a quotation mark is never closed; close it, or take it out");
                    }
                    std::str::from_utf8(&self.buffer[..length]).expect("only quotes are taken out")
                }
            };
            // Some exports fill their cells up with NULs.
            let cell = cell.trim_end_matches('\0');
            if grid.rows() == 0 && cell.contains('\0') {
                refuse!(
                    "there is a NUL, so it is no text, or UTF-16 without a mark; save it as CSV or \
                     xlsx, or give --encoding utf-16le or utf-16be"
                );
            }
            grid.push(formula::unescaped(if trim { cell.trim() } else { cell }))?;
            if is_last {
                return Ok(());
            }
        }
    }

    /// Reads a cell into the buffer, and gives its length and whether it ends its row.
    #[inline]
    fn field(&mut self) -> Result<(usize, bool)> {
        let mut length = 0;
        loop {
            let input = &self.text.as_bytes()[self.position..];
            let (outcome, read, written) =
                self.reader.read_field(input, &mut self.buffer[length..]);
            (self.position, length) = (self.position + read, length + written);
            limits::CELL.check(length)?;
            match outcome {
                ReadFieldResult::Field { record_end } => return Ok((length, record_end)),
                ReadFieldResult::End => return Ok((length, true)),
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
            }
        }
    }

    #[inline]
    fn skip(&mut self, test: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.position..];
        self.position += rest.iter().take_while(|&&byte| test(byte)).count();
    }
}

/// The bytes never end between the two halves of a Windows line end.
fn line_ends(bytes: &[u8]) -> usize {
    let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count();
    match count(b'\r') {
        0 => count(b'\n'),
        returns => returns + count(b'\n') - bytes.windows(2).filter(|own| own == b"\r\n").count(),
    }
}
