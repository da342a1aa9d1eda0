//! Refuses a table whose rows do not fit its header.

use coord::Mark;

use super::Source;
use crate::console::Console;
use crate::failure::{counted, quoted, refuse, Result};

impl Source {
    /// Refuses a file that begins with its values, since the first would be lost as a name.
    pub(super) fn check_names(&self) -> Result<()> {
        let is_value = |name: &String| match self.names.len() {
            1 => name.ends_with(|c: char| c.is_ascii_digit()),
            _ => Mark::fits(name),
        };
        if self.names.iter().all(is_value) {
            let or = if self.settings.is_frame { ", or give --header if it has them" } else { "" };
            refuse!(
                "{} {} of {} has values such as {}, and no names; add a header{or}",
                self.row_word(),
                self.grid.line(self.first - 1),
                self.name,
                quoted(&self.names[0])
            );
        }
        Ok(())
    }

    pub fn check_rows(&self, console: &Console) -> Result<()> {
        let (header, mut short) = (self.first - 1, Vec::new());
        let (width, names) = (self.grid.width(header), Vec::from_iter(self.grid.trimmed(header)));
        for (row, own) in (self.first..).enumerate().take(self.rows) {
            let (cells, mut trimmed) = (self.grid.width(own), self.grid.trimmed(own));
            if cells == width && trimmed.clone().eq(names.iter().copied()) {
                refuse!("{} repeats the header; take it out", self.place(row));
            }
            if self.is_workbook {
                continue;
            }
            if cells > width && trimmed.by_ref().skip(width).any(|cell| !cell.is_empty()) {
                refuse!(
                    "{} has {cells} cells, and the header on line {} has {width}; put quotation \
                     marks around a cell that holds the delimiter{}",
                    self.place(row),
                    self.grid.line(header),
                    if self.settings.is_frame { ", or give --header or --delimiter" } else { "" }
                );
            }
            short.extend((cells < self.names.len()).then_some(row));
        }
        if self.settings.is_frame && self.settings.footer != Some(0) {
            self.check_units(console)?;
        }
        if let Some(&row) = short.first() {
            console.warn(&format!(
                "{} fewer cells than the header, first {}; the last cells count as empty, so check \
                 that no row is cut short or broken in two",
                counted(short.len(), "row has", "rows have"),
                self.place(row)
            ));
        }
        Ok(())
    }
}
