//! The cells of a file, as text. Empty rows are left out, and each row knows its line.

use crate::failure::{refuse, Result};
use crate::limits;

#[derive(Default)]
pub struct Grid {
    /// All cells, each followed by one byte, so that a line of a file can be taken as it is.
    text: String,
    ends: Vec<u32>,
    /// For a workbook, whether each cell is a number there, and so needs no decimal mark guessed.
    are_numbers: Vec<bool>,
    rows: Vec<Row>,
    /// The first cell of the row that is under way.
    open: usize,
}

#[derive(Clone, Copy)]
struct Row {
    start: u32,
    end: u32,
    line: u32,
}

impl Grid {
    /// Adds a cell to the row that is under way.
    #[inline]
    pub fn push(&mut self, cell: &str) -> Result<()> {
        limits::CELL.check(cell.len())?;
        limits::COLUMNS.check(self.pending() + 1)?;
        self.append(cell, 1)?;
        self.ends.push(self.text.len() as u32 - 1);
        limits::CELLS.check(self.ends.len())
    }

    /// Adds the cells of a line that only needs cutting, and is shorter than the limits on columns and
    /// on a cell.
    #[inline]
    pub fn push_line(&mut self, line: &str, delimiter: u8) -> Result<()> {
        let (start, first) = (self.text.len(), self.ends.len());
        self.append(line, line.len() + 1)?;
        // Noting every position, and keeping those of delimiters, avoids a branch that is hard to guess.
        self.ends.resize(first + line.len() + 1, 0);
        let (ends, mut found) = (&mut self.ends[first..], 0);
        for (position, byte) in (start..).zip(line.bytes()) {
            ends[found] = position as u32;
            found += usize::from(byte == delimiter);
        }
        ends[found] = (start + line.len()) as u32;
        self.ends.truncate(first + found + 1);
        limits::CELLS.check(self.ends.len())
    }

    /// Adds text, and makes room for the ends of so many cells.
    #[inline]
    fn append(&mut self, text: &str, cells: usize) -> Result<()> {
        limits::BYTES.check(self.text.len() + text.len())?;
        if self.text.try_reserve(text.len() + 1).and(self.ends.try_reserve(cells)).is_err() {
            refuse!("memory ran out; leave out the columns that the draw does not need");
        }
        self.text.push_str(text);
        self.text.push('\n');
        Ok(())
    }

    pub fn push_typed(&mut self, cell: &str, is_number: bool) -> Result<()> {
        self.are_numbers.resize(self.ends.len(), false);
        self.are_numbers.push(is_number);
        self.push(cell)
    }

    /// The number of cells in the row that is under way.
    #[inline]
    pub fn pending(&self) -> usize {
        self.ends.len() - self.open
    }

    pub fn end_row(&mut self, line: usize) -> Result<()> {
        let first = self.open;
        if (first..self.ends.len()).all(|cell| is_blank(self.text_of(cell))) {
            self.text.truncate(self.start(first));
            self.ends.truncate(first);
            self.are_numbers.truncate(first);
            return Ok(());
        }
        self.open = self.ends.len();
        self.rows.push(Row { start: first as u32, end: self.open as u32, line: line as u32 });
        limits::ROWS.check(self.rows.len())
    }

    /// From `first` on, keeps only these rows, which rise and count from there.
    pub fn keep(&mut self, first: usize, rows: &[u32]) {
        for (to, &from) in (first..).zip(rows) {
            self.rows[to] = self.rows[first + from as usize];
        }
        self.rows.truncate(first + rows.len());
    }

    /// A copy with these columns, in this order.
    pub fn arranged(&self, columns: &[usize]) -> Result<Self> {
        let mut own = Self::default();
        for row in 0..self.rows() {
            let count = columns.iter().rposition(|&column| column < self.width(row));
            for &column in &columns[..count.map_or(0, |last| last + 1)] {
                own.push_typed(self.cell(row, column), self.is_number(row, column))?;
            }
            own.end_row(self.line(row))?;
        }
        Ok(own)
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// It counts from 1.
    pub fn line(&self, row: usize) -> usize {
        self.rows[row].line as usize
    }

    #[inline]
    pub fn width(&self, row: usize) -> usize {
        self.rows[row].end as usize - self.first_cell(row)
    }

    /// Past the end of its row, a cell is empty.
    #[inline(always)]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        match column < self.width(row) {
            true => self.text_of(self.first_cell(row) + column),
            false => "",
        }
    }

    #[inline]
    pub fn is_number(&self, row: usize, column: usize) -> bool {
        self.are_numbers.get(self.first_cell(row) + column) == Some(&true)
            && column < self.width(row)
    }

    /// False shows that no cell has this character, far sooner than a look at each would.
    pub fn may_hold(&self, character: u8) -> bool {
        memchr::memchr(character, self.text.as_bytes()).is_some()
    }

    /// A row's cells without their padding.
    pub fn trimmed(&self, row: usize) -> impl DoubleEndedIterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column).trim())
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        self.trimmed(row).filter(|cell| !cell.is_empty())
    }

    #[inline]
    fn first_cell(&self, row: usize) -> usize {
        self.rows[row].start as usize
    }

    #[inline]
    fn start(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.ends[before] as usize + 1)
    }

    #[inline(always)]
    fn text_of(&self, cell: usize) -> &str {
        &self.text[self.start(cell)..self.ends[cell] as usize]
    }
}

/// Whether a cell has nothing but padding. Its first byte usually tells.
#[inline(always)]
pub fn is_blank(cell: &str) -> bool {
    !cell.as_bytes().first().is_some_and(u8::is_ascii_graphic) && cell.trim_start().is_empty()
}
