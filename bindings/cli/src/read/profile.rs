//! What the cells of a column are usually like, judged from some of its rows.

use std::collections::HashSet;

use coord::Mark;

use super::columns::is_gap;
use super::grid::is_blank;
use super::Source;

/// So many rows, evenly spread, and so many columns are looked at.
const ROWS: usize = 1_000;
const COLUMNS: usize = 200;

pub enum Kind<'a> {
    Numbers(Mark),
    /// A few values that come again and again.
    Labels(HashSet<&'a str>),
    /// Text with digits, by its shapes.
    Codes(HashSet<String>),
    Names,
}

pub struct Profile<'a> {
    source: &'a Source,
    /// The columns that most rows fill.
    usual: Vec<usize>,
    pub kinds: Vec<Kind<'a>>,
    /// The columns whose values each have several rows.
    pub grouping: Vec<usize>,
}

impl<'a> Profile<'a> {
    pub fn of(source: &'a Source) -> Self {
        let rows: Vec<_> =
            (0..source.rows()).step_by(source.rows().div_ceil(ROWS).max(1)).collect();
        let filled = |rows: &[usize], column| -> Vec<&'a str> {
            let cells = rows.iter().map(|&row| source.cell(row, column).trim());
            cells.filter(|cell| !cell.is_empty()).collect()
        };
        let columns = 0..source.names.len().min(COLUMNS);
        let usual =
            columns.clone().filter(|&own| 2 * filled(&rows, own).len() > rows.len()).collect();
        let is_grouping = |&own: &usize| {
            let values: HashSet<_> = rows.iter().map(|&row| source.cell(row, own)).collect();
            (2..=rows.len() / 2).contains(&values.len())
        };
        let grouping = columns.clone().filter(is_grouping).collect();
        let mut profile = Self { source, usual, kinds: Vec::new(), grouping };
        let whole: Vec<_> =
            rows.iter().copied().filter(|&row| profile.lacking(row).is_none()).collect();
        profile.kinds = columns
            .map(|own| Kind::of(&filled(if whole.is_empty() { &rows } else { &whole }, own)))
            .collect();
        profile
    }

    /// The first column that a row leaves empty, and most rows do not.
    #[inline]
    pub fn lacking(&self, row: usize) -> Option<usize> {
        self.usual.iter().copied().find(|&own| is_blank(self.source.cell(row, own)))
    }

    /// A row's cells that are not empty, each after its column and that one's kind.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = (usize, &Kind<'a>, &'a str)> + Clone {
        let cells = self.kinds.iter().enumerate();
        let cells =
            cells.map(move |(column, kind)| (column, kind, self.source.cell(row, column).trim()));
        cells.filter(|own| !own.2.is_empty())
    }
}

impl<'a> Kind<'a> {
    fn of(cells: &[&'a str]) -> Self {
        // Where both marks fit, the one that gives whole numbers is the likelier.
        let score = |mark: &Mark| {
            let numbers = cells.iter().filter_map(|cell| mark.parse(cell));
            (numbers.clone().count(), numbers.filter(|own| own.fract() == 0.0).count())
        };
        let mark = [Mark::Comma, Mark::Point].into_iter().max_by_key(score).unwrap_or(Mark::Point);
        let values: HashSet<_> = cells.iter().copied().collect();
        let with_digits =
            cells.iter().filter(|cell| cell.contains(|own: char| own.is_ascii_digit()));
        if 2 * score(&mark).0 > cells.iter().filter(|cell| !is_gap(cell)).count() {
            Self::Numbers(mark)
        } else if 2 * with_digits.count() > cells.len() {
            Self::Codes(values.into_iter().map(shape).collect())
        } else if 2 * values.len() <= cells.len() && !cells.is_empty() {
            Self::Labels(values)
        } else {
            Self::Names
        }
    }

    /// Whether a cell is like none of the column's others. A name may be anything.
    pub fn is_foreign(&self, cell: &str) -> bool {
        match self {
            Self::Numbers(_) => !Mark::fits(cell) && !is_gap(cell),
            Self::Labels(values) => !values.contains(cell),
            Self::Codes(shapes) => !shapes.contains(&shape(cell)),
            Self::Names => false,
        }
    }

    /// Whether a cell is one that only a unit would have.
    pub fn is_value(&self, cell: &str) -> bool {
        match self {
            Self::Numbers(_) => Mark::fits(cell),
            Self::Codes(_) => !self.is_foreign(cell),
            Self::Labels(_) | Self::Names => false,
        }
    }
}

/// "AB-1234" gives "9", and "Census of 2011" gives "A A 9".
fn shape(cell: &str) -> String {
    let word = |own: &str| if own.contains(|c: char| c.is_ascii_digit()) { "9" } else { "A" };
    let words = cell.split_whitespace().map(word);
    words.collect::<Vec<_>>().join(" ")
}
