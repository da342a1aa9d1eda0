//! Finds the totals that need not stand beside their rows, as the largest value of a column or a group.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::Source;

/// Fewer small whole numbers too often add up to another by chance.
const FEWEST_TERMS: usize = 5;
/// With so many terms, a total is known even if it was rounded, or stands among the rows.
const MANY_TERMS: usize = 20;
/// So many rows beside a total may be others that are made from it, such as a mean or a part.
const BESIDE: usize = 2;
/// A row that is called a total may be this far from the sum, as when small units are left out.
const NEAR: f64 = 0.05;
/// The evidence that it takes for the totals of groups.
const BITS: f64 = 22.0;

/// The largest of some positive values, against the sum of the others.
#[derive(Clone, Copy, Default)]
pub struct Largest {
    pub row: usize,
    value: f64,
    others: f64,
    terms: usize,
}

impl Largest {
    /// That of a column, from its `first` values and its `later` rows. It is none where the first show
    /// that neither they nor the last rows hold a total, which spares reading a long table twice.
    pub fn of_column(
        first: &[(usize, f64)],
        later: Range<usize>,
        value: impl Fn(usize) -> Option<f64>,
    ) -> Option<Self> {
        let so_far = first.iter().copied().fold(Self::default(), Self::with);
        let last =
            later.clone().rev().filter_map(&value).take(BESIDE + 1).fold(so_far.value, f64::max);
        let later = later.filter_map(|row| Some((row, value(row)?)));
        (last > 0.0 && (BESIDE + 2) as f64 * last >= so_far.others)
            .then(|| later.fold(so_far, Self::with))
    }

    fn with(self, (row, value): (usize, f64)) -> Self {
        let others = self.others + value.min(self.value);
        let terms = self.terms + usize::from(self.value > 0.0);
        match value > self.value {
            true => Self { row, value, others, terms },
            false => Self { others, terms, ..self },
        }
    }

    /// How far it is from the sum, as a share of itself.
    fn gap(&self) -> f64 {
        (self.value - self.others).abs() / self.value
    }

    pub fn is_near_sum(&self) -> bool {
        self.terms >= 2 && self.gap() <= NEAR
    }

    /// Whether it is the total of its whole column, in which `value` reads a row.
    pub fn is_total(&self, rows: usize, value: impl Fn(usize) -> Option<f64>) -> bool {
        let has_none = |mut rows: Range<usize>| rows.all(|row| value(row).is_none());
        let is_at_end = has_none(0..self.row) || has_none(self.row + 1..rows);
        if self.terms < MANY_TERMS {
            return is_at_end && self.terms >= FEWEST_TERMS && self.gap() <= 1e-9;
        }
        let beside = (0..=BESIDE).flat_map(|count| {
            [self.row.saturating_sub(count)..self.row, self.row + 1..rows.min(self.row + 1 + count)]
        });
        let mut rests = beside.map(|rows| self.others - rows.filter_map(&value).sum::<f64>());
        is_at_end && self.gap() <= 1e-3
            || rests.any(|others| Self { others, ..*self }.gap() <= 1e-9)
    }

    /// How surprising it is that it lies so near the sum. Small numbers do so more easily.
    fn bits(&self) -> f64 {
        let chance = 8.0 * self.gap().max(1.0 / self.value);
        (-chance.log2()).clamp(0.0, 16.0)
    }
}

/// The rows that share each value of a column, such as a region.
pub struct Groups {
    of_row: Vec<usize>,
    count: usize,
}

impl Groups {
    pub fn by(source: &Source, column: usize) -> Self {
        let mut known = HashMap::new();
        let number = |row| {
            let next = known.len();
            *known.entry(source.cell(row, column)).or_insert(next)
        };
        let of_row = (0..source.rows()).map(number).collect();
        Self { of_row, count: known.len() }
    }

    /// The largest value of each group that has enough to add up.
    pub fn largest(&self, values: &[(usize, f64)]) -> Vec<Largest> {
        let mut all = vec![Largest::default(); self.count];
        for &own in values {
            let group = &mut all[self.of_row[own.0]];
            *group = group.with(own);
        }
        all.retain(|own| own.terms >= 2);
        all
    }
}

/// Whether nearly every group's largest value is its sum, and that is beyond chance.
pub fn are_totals(groups: &[Largest]) -> bool {
    let near = groups.iter().filter(|own| own.is_near_sum());
    // A table that repeats itself gives no new evidence.
    let mut seen = HashSet::new();
    let bits = near.clone().filter(|own| seen.insert(own.value.to_bits())).map(Largest::bits);
    5 * near.count() >= 4 * groups.len() && bits.sum::<f64>() > BITS
}
