//! Refuses totals and notes below a frame, which would otherwise pass for units.

use super::number::{parse, Mark};
use super::Source;
use crate::failure::{quoted, refuse, Result};

/// Fewer small whole numbers too often add up to the next one by chance.
const FEWEST_TERMS: usize = 5;

const TOTALS: [&str; 14] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "summe",
    "summa",
    "suma",
    "gesamt",
    "insgesamt",
    "totaal",
    "totale",
    "totalt",
    "ensemble",
];

impl Source {
    /// A footer is a row of totals, or a lone cell below rows that have more.
    pub(super) fn check_footer(&self) -> Result<()> {
        let filled = |row: usize| self.grid.filled(self.first + row);
        let is_lone = |row: usize| filled(row).count() == 1;
        let is_total = |row: usize| {
            let first = filled(row).next().unwrap_or_default().trim_end_matches(':');
            TOTALS.iter().any(|word| word.eq_ignore_ascii_case(first))
                || !is_lone(row) && self.has_a_sum(row)
        };
        let count = (0..self.rows).rev().take_while(|&row| is_total(row) || is_lone(row)).count();
        let (start, has_total) = (self.rows - count, (self.rows - count..self.rows).any(is_total));
        if count > 0 && start > 0 && (has_total || !(0..start).any(is_lone)) {
            refuse!(
                "{} begins with {}, and looks like a total or a note; give --footer {count} to \
                 leave out the last {}, or --footer 0 if every row is a unit",
                self.place(start),
                quoted(filled(start).next().unwrap_or_default()),
                if count == 1 { "row" } else { "rows" }
            );
        }
        Ok(())
    }

    /// A row of totals may have any label, or none.
    fn has_a_sum(&self, row: usize) -> bool {
        let mut columns = 0..self.names.len();
        columns
            .any(|column| [Mark::Point, Mark::Comma].iter().any(|&m| self.is_sum(row, column, m)))
    }

    fn is_sum(&self, row: usize, column: usize, mark: Mark) -> bool {
        let number = |row: usize| parse(self.grid.cell(self.first + row, column), mark);
        let Some(total) = number(row).filter(|&total| total > 0.0) else { return false };
        let (mut left, mut terms, noise) = (total, 0, 1e-9 * total);
        for term in (0..row).filter_map(number).filter(|&term| term > 0.0) {
            (left, terms) = (left - term, terms + 1);
            if left < -noise {
                return false;
            }
        }
        terms >= FEWEST_TERMS && left <= noise
    }
}
