//! Refuses totals, notes and a header's second row, which would otherwise pass for units.

use std::cmp::Reverse;

use coord::Mark;

use super::profile::{Kind, Profile};
use super::totals::Totals;
use super::Source;
use crate::console::Console;
use crate::failure::{quoted, refuse, typed, Result};

const TOTALS: [&str; 15] = [
    "total",
    "totals",
    "subtotal",
    "sub-total",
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
    "zusammen",
];
const NOTES: [&str; 7] = ["source", "sources", "note", "notes", "quelle", "fuente", "källa"];
/// So many rows on end with nothing but a name are units.
const LONE_ROWS: usize = 10;

struct Rows<'a> {
    source: &'a Source,
    profile: Profile<'a>,
    totals: Totals,
    /// The rows that leave a usual cell empty.
    lacking: Vec<usize>,
}

impl Source {
    pub(super) fn check_units(&self, console: &Console) -> Result<()> {
        let profile = Profile::of(self);
        let lacking = (0..self.rows).filter(|&row| profile.lacking(row).is_some()).collect();
        let own = Rows { source: self, totals: Totals::of(self, &profile), profile, lacking };
        console.reach(0)?;
        // A note may stand between a total and the end.
        let is_footer = |&row: &usize| {
            own.is_sure_total(row) || own.is_note(row, true) || own.is_called_total(row)
        };
        let end = self.rows - (1..self.rows).rev().take_while(is_footer).count();
        let stray = if self.rows > 2 && own.is_second_header() {
            Some((0, "a second row of the header"))
        } else {
            let total = own.totals.sure.first().copied().or_else(|| own.labelled_total(end));
            let total = total.filter(|&row| row < end).map(|row| (row, "a total of other rows"));
            total.or_else(|| {
                let note = own.lacking.iter().find(|&&row| row < end && own.is_note(row, false));
                note.map(|&row| (row, "a heading or a note"))
            })
        };
        let (row, what, remedy) = match (stray, self.rows - end + self.settings.footer.unwrap_or(0))
        {
            (Some((row, what)), _) => (
                row,
                what,
                format!("say which rows are units, as with --where {}", own.condition(row)),
            ),
            _ if end == self.rows => return Ok(()),
            (None, count) => {
                let rows = if count == 1 { "row" } else { "rows" };
                // The option counts the file's rows, and a condition may have left some out.
                let remedy = match self.settings.conditions.is_empty() {
                    true => format!("give --footer {count} to leave out the last {rows}"),
                    false => format!(
                        "leave it out with --footer, or with --where {}",
                        own.condition(end)
                    ),
                };
                (end, "a total or a note", remedy)
            }
        };
        refuse!(
            "{} begins with {}, and looks like {what}; {remedy}, or give --footer 0 if every row is a unit",
            self.place(row),
            quoted(self.grid.filled(self.first + row).next().unwrap_or_default())
        )
    }
}

impl Rows<'_> {
    fn is_sure_total(&self, row: usize) -> bool {
        self.totals.sure.binary_search(&row).is_ok()
    }

    /// Whether a row begins with such a word, which is no usual label of its column.
    fn is_called_total(&self, row: usize) -> bool {
        let first = |row| self.profile.filled(row).next();
        first(row).is_some_and(|(_, kind, cell)| {
            let is_word = is_among(&TOTALS, cell.to_lowercase().trim_start_matches("grand "));
            is_word && (kind.is_foreign(cell) || !matches!(kind, Kind::Labels(_)))
        })
    }

    /// A firm may be called Total too. So most rows with the word in a column must be sums, or lack a cell.
    fn labelled_total(&self, end: usize) -> Option<usize> {
        let is_odd =
            |row: usize| self.profile.lacking(row).is_some() || self.totals.sums.contains(&row);
        let mut is_cleared = vec![false; self.profile.kinds.len()];
        let mut odd: Vec<_> = self.lacking.iter().chain(&self.totals.sums).copied().collect();
        odd.sort_unstable();
        odd.into_iter().take_while(|&row| row < end).find(|&row| {
            self.profile.filled(row).filter(|own| has_total(own.2)).any(|(column, ..)| {
                let labelled = (0..end).filter(|&own| has_total(self.source.cell(own, column)));
                !std::mem::replace(&mut is_cleared[column], true) && {
                    let (all, odd) = labelled
                        .fold((0, 0), |(all, odd), own| (all + 1, odd + usize::from(is_odd(own))));
                    5 * odd >= 4 * all && 2 * all <= end
                }
            })
        })
    }

    /// A note lacks cells that units have, and has none that only a unit would.
    fn is_note(&self, row: usize, is_last: bool) -> bool {
        let is_whole = self.profile.lacking(row).is_none();
        if is_whole && !is_last {
            return false;
        }
        let cells = self.profile.filled(row);
        let Some((_, kind, first)) = cells.clone().next() else { return false };
        let word = first.split([' ', ':']).next().unwrap_or_default();
        let is_bare = first == word && !is_whole;
        if first.ends_with(':') || is_among(&NOTES, word) && (is_bare || first.contains(':')) {
            return true;
        }
        if is_whole || cells.clone().any(|(_, kind, cell)| kind.is_value(cell)) {
            return false;
        }
        match (cells.clone().count(), kind) {
            (1, Kind::Names | Kind::Labels(_)) => {
                // Of two columns, one may simply be empty.
                let may_be_unit =
                    self.profile.kinds.len() <= 2 && !(is_last && first.contains(' '));
                !may_be_unit && !self.is_in_lone_run(row)
            }
            (1, _) => true,
            _ => is_last && cells.clone().any(|(_, kind, cell)| kind.is_foreign(cell)),
        }
    }

    fn is_in_lone_run(&self, row: usize) -> bool {
        let is_lone = |&own: &usize| self.profile.filled(own).count() == 1;
        let before = (0..row).rev().take(LONE_ROWS).take_while(is_lone).count();
        before + (row..self.source.rows()).take(LONE_ROWS).take_while(is_lone).count() >= LONE_ROWS
    }

    /// Such a row has words or units over the numbers, numbers the columns, or names those that the
    /// header left blank.
    fn is_second_header(&self) -> bool {
        let cells = self.profile.filled(0);
        let over_numbers = cells.clone().filter(|own| matches!(own.1, Kind::Numbers(_)));
        let is_word = |(column, kind, cell): (usize, &Kind, &str)| {
            kind.is_foreign(cell)
                && cell.contains(|own: char| own.is_alphabetic() || "%(€$£".contains(own))
                && (1..self.source.rows()).all(|row| self.source.cell(row, column).trim() != cell)
        };
        let is_year = |cell: &str| cell.parse().is_ok_and(|own: u32| (1900..2100).contains(&own));
        let has_values = cells.clone().any(|(_, kind, cell)| {
            kind.is_value(cell) && cell.contains(char::is_numeric) && !is_year(cell)
        });
        let is_count = |(column, _, cell): (usize, &Kind, &str)| {
            cell.trim_matches(['(', ')', '-']).parse() == Ok(column + 1)
        };
        let is_numbering = cells.clone().count() > 2
            && cells.clone().all(is_count)
            && cells
                .clone()
                .any(|(_, kind, cell)| !matches!(kind, Kind::Numbers(_)) || !Mark::fits(cell));
        let is_under_blank =
            |own: (usize, &Kind, &str)| own.0 > 0 && self.source.names[own.0].is_empty();
        !has_values && over_numbers.clone().any(is_word)
            || is_numbering
            || self.profile.lacking(0) == Some(0) && cells.clone().any(is_under_blank)
    }

    /// A condition that a stray row fails.
    fn condition(&self, row: usize) -> String {
        let cells = self.profile.filled(row);
        // The best value is that of the most totals, and of fewer units than totals.
        let totals = |&(column, kind, cell): &(usize, &Kind, &str)| {
            let alike =
                (0..self.source.rows()).filter(|&own| self.source.cell(own, column).trim() == cell);
            let strays = alike.clone().filter(|&own| own == row || self.is_sure_total(own)).count();
            let is_word = !matches!(kind, Kind::Numbers(_));
            (2 * strays > alike.count(), strays, has_total(cell), is_word, Reverse(column))
        };
        let cell = cells.max_by_key(totals).map(|(column, _, cell)| (column, cell));
        let (column, value) =
            self.profile.lacking(row).map(|column| (column, "")).or(cell).unwrap_or_default();
        typed(&format!(
            "{}!={}",
            self.source.names[column],
            value.chars().take(60).collect::<String>()
        ))
    }
}

fn is_among(words: &[&str], word: &str) -> bool {
    words.iter().any(|own| own.eq_ignore_ascii_case(word.trim_end_matches(':')))
}

/// As "Total", "Total North" and "North, total" do.
fn has_total(cell: &str) -> bool {
    let mut words = cell.split_whitespace();
    [words.next(), words.next_back()].into_iter().flatten().any(|word| is_among(&TOTALS, word))
}
