//! Finds the rows that are sums of others: a grand total, or subtotals beside their rows or apart.
//!
//! In a long column some value is bound to equal the sum of its neighbours. So the rows that do are
//! weighed against those that could have and do not, as a likelihood ratio in bits.

use std::collections::HashSet;

use coord::Mark;

use super::largest::{are_totals, Groups, Largest};
use super::profile::{Kind, Profile};
use super::Source;

/// Subtotals are looked for in so many cells, from the top.
const CELLS: usize = 1_000_000;
/// So many columns are tried as those that group the rows.
const GROUPINGS: usize = 8;
/// The evidence that it takes where the sums cover the table, where one begins it, and elsewhere.
const BITS: [f64; 3] = [6.0, 12.0, 22.0];

#[derive(Default)]
pub struct Totals {
    /// The rows that are totals beyond doubt.
    pub sure: Vec<usize>,
    /// Every row that is the sum of its neighbours, or nearly that of its group, if only by chance.
    pub sums: HashSet<usize>,
}

/// A value that is large enough to be the sum of those that follow it.
struct Trial {
    row: usize,
    terms: usize,
    /// How surprising it is, if it is their sum.
    bits: Option<f64>,
}

impl Totals {
    pub fn of(source: &Source, profile: &Profile) -> Self {
        let kinds = profile.kinds.iter().enumerate();
        let columns = kinds.filter_map(|(column, kind)| match kind {
            Kind::Numbers(mark) => Some((column, *mark)),
            _ => None,
        });
        let (columns, mut totals) = (columns.collect::<Vec<_>>(), Self::default());
        let number = |(column, mark): (usize, Mark), row| {
            Some((row, mark.parse(source.cell(row, column)).filter(|&own| own > 0.0)?))
        };
        let rows = source.rows().min(CELLS / columns.len().max(1));
        let mut findings: [Vec<(f64, f64, Vec<usize>)>; 2] = Default::default();
        let grouping =
            profile.grouping.iter().take(if rows == source.rows() { GROUPINGS } else { 0 });
        let groupings: Vec<_> = grouping.map(|&column| Groups::by(source, column)).collect();
        for &column in &columns {
            let mut values: Vec<_> = (0..rows).filter_map(|row| number(column, row)).collect();
            let value = |row| number(column, row).map(|own| own.1);
            let largest = Largest::of_column(&values, rows..source.rows(), value);
            totals.sure.extend(
                largest.filter(|own| own.is_total(source.rows(), value)).map(|own| own.row),
            );
            totals.sums.extend(largest.filter(Largest::is_near_sum).map(|own| own.row));
            for groups in groupings.iter().map(|own| own.largest(&values)) {
                let near = groups.iter().filter(|own| own.is_near_sum()).map(|own| own.row);
                // A firm called Total may well be as large as the rest of its own industry.
                if 2 * near.clone().count() > groups.len() {
                    totals.sums.extend(near.clone());
                }
                totals.sure.extend(are_totals(&groups).then_some(near).into_iter().flatten());
            }
            for found in &mut findings {
                let trials = trials(&values);
                let sums = trials.iter().filter(|own| own.bits.is_some());
                totals.sums.extend(sums.clone().map(|own| own.row));
                let covered: usize = sums.clone().map(|own| own.terms + 1).sum();
                let begins = sums.clone().next().is_some_and(|own| own.row == values[0].0);
                let covers = begins && sums.clone().count() > 1 && covered + 1 >= values.len();
                let needed = BITS[2 - usize::from(begins) - usize::from(covers)];
                let (bits, fewest) = evidence(&trials);
                found.push((
                    bits,
                    needed,
                    sums.filter(|own| own.terms >= fewest).map(|own| own.row).collect(),
                ));
                values.reverse();
            }
        }
        for mut found in findings {
            found.sort_by(|a, b| b.0.total_cmp(&a.0));
            // A column that repeats another adds nothing, and chance gives a few bits to some.
            found.dedup_by_key(|own| own.0.to_bits());
            let others: f64 = found.iter().skip(1).map(|own| (own.0 - 3.0).max(0.0)).sum();
            let best =
                found.first().filter(|own| own.0 + others > own.1 + (columns.len() as f64).log2());
            totals.sure.extend(best.iter().flat_map(|own| &own.2));
        }
        totals.sure.sort_unstable();
        totals.sure.dedup();
        totals
    }
}

fn trials(values: &[(usize, f64)]) -> Vec<Trial> {
    let running = values.iter().scan(0.0, |sum, own| {
        *sum += own.1;
        Some(*sum)
    });
    let (running, mut seen) = (running.collect::<Vec<f64>>(), HashSet::new());
    let trial = |(position, &(row, value)): (usize, &(usize, f64))| {
        let (later, goal, noise) =
            (&running[position + 1..], running[position] + value, 1e-9 * value);
        later.get(1).filter(|&&own| own <= goal + noise)?;
        // The terms are usually few, so the search widens from the start.
        let mut end = 8;
        while later.get(end).is_some_and(|&own| own <= goal + noise) {
            end *= 8;
        }
        let terms = later[..end.min(later.len())].partition_point(|&own| own <= goal + noise);
        if later[terms - 1] < goal - noise {
            return Some(Trial { row, terms, bits: None });
        }
        // The chance to land on it is the values' finest step over their mean. A table that repeats
        // itself gives no new evidence.
        let units = values[position..=position + terms]
            .iter()
            .take(64)
            .map(|own| (own.1 * 1e4).round() as u64);
        let step = units.fold(0, gcd).max(1) as f64 / 1e4;
        let bits = (value / terms as f64 / step).log2().clamp(0.0, 24.0);
        Some(Trial {
            row,
            terms,
            bits: Some(if seen.insert(value.to_bits()) { bits } else { 0.0 }),
        })
    };
    values.iter().enumerate().filter_map(trial).collect()
}

/// The most evidence that some share of the longer trials are true sums, and their fewest terms.
fn evidence(trials: &[Trial]) -> (f64, usize) {
    let mut best = (0.0, 0);
    for fewest in [2, 5, 20] {
        let own = trials.iter().filter(|own| own.terms >= fewest);
        let hits: Vec<_> = own.clone().filter_map(|own| own.bits.map(f64::exp2)).collect();
        let misses = (own.count() - hits.len()) as f64;
        for share in [0.95, 0.5, 0.125, 0.031, 0.004, 0.0005_f64] {
            let gain: f64 = hits
                .iter()
                .filter(|&&odds| odds > 1.0)
                .map(|odds| (1.0 - share + share * odds).log2())
                .sum();
            let bits = gain + misses * (1.0 - share).log2();
            best = if bits > best.0 { (bits, fewest) } else { best };
        }
    }
    best
}

fn gcd(one: u64, other: u64) -> u64 {
    if other == 0 {
        one
    } else {
        gcd(other, one % other)
    }
}
