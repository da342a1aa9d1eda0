//! Ranks a column, and sorts by several: nested, or back and forth.

use std::hash::Hash;

use foldhash::HashMap;

use super::column::Column;
use super::names::column_tag;
use crate::base::{lists::Lists, memory, sort, watch::Watch};
use crate::design::spelling::{doubt_numbers_as_text, sort_values};
use crate::design::Strata;
use crate::error::{ensure, Result};
use crate::tables::prepare::frame::Frame;
use crate::tables::Description;
use crate::warning::doubt;

/// Fewer rows may lack ties by chance.
const FEWEST_TO_DOUBT: usize = 20;

/// An integer that sorts as the number does. Adding zero turns −0 into 0, so that the two tie.
fn sortable(number: f64) -> u64 {
    let bits = (number + 0.0).to_bits();
    if bits >> 63 == 0 {
        bits | 1 << 63
    } else {
        !bits
    }
}

/// Each value's rank among the distinct ones, from 0. It is quick where those are few.
pub fn ranks<T: Copy + Hash + Ord>(
    values: impl Iterator<Item = T>,
    watch: &Watch,
) -> Result<Vec<u32>> {
    let (mut seen, mut codes) = (HashMap::default(), memory::with_capacity(values.size_hint().0)?);
    for value in values {
        watch.spend(8)?;
        seen.try_reserve(1).map_err(|_| memory::exhausted())?;
        let next = seen.len() as u32;
        memory::push(&mut codes, *seen.entry(value).or_insert(next))?;
    }
    let mut distinct = memory::collect(seen)?;
    sort::by(&mut distinct, Ord::cmp, watch)?;
    let mut rank_of = memory::filled(distinct.len(), 0)?;
    distinct.iter().zip(0..).for_each(|(&(_, code), rank)| rank_of[code as usize] = rank);
    codes.iter_mut().for_each(|code| *code = rank_of[*code as usize]);
    Ok(codes)
}

/// Numbers go by value, and text by its bytes.
pub(crate) fn column_ranks(column: &Column, watch: &Watch) -> Result<Vec<u32>> {
    match column {
        Column::Numbers(numbers) => ranks(numbers.iter().copied().map(sortable), watch),
        Column::Text(texts) => ranks(texts.iter(), watch),
    }
}

/// Splits cells by one more column, and gives each row's new cell. Cells count from 0 and rise with
/// the strata. If `serpentine`, the column rises in a stratum's first cell, falls in the next, and so
/// on.
pub fn refine(
    (strata, cells): (&[u32], &[u32]),
    column: &[f64],
    serpentine: bool,
    watch: &Watch,
) -> Result<Vec<u32>> {
    let mut sorted =
        watch.collect(cells.len(), |row| (cells[row], row as u32, sortable(column[row])))?;
    sort::by_key(&mut sorted, |&(cell, _, value)| (cell, value), watch)?;
    let (mut refined, mut next) = (memory::filled(cells.len(), 0)?, 0);
    for stratum in sorted.chunk_by_mut(|a, b| strata[a.1 as usize] == strata[b.1 as usize]) {
        for (position, cell) in stratum.chunk_by_mut(|a, b| a.0 == b.0).enumerate() {
            if serpentine && position % 2 == 1 {
                cell.reverse();
            }
            for tied in cell.chunk_by(|a, b| a.2 == b.2) {
                tied.iter().for_each(|&(_, row, _)| refined[row as usize] = next);
                next += 1;
            }
        }
    }
    Ok(refined)
}

/// A survey's columns to sort by, as numbers.
pub(crate) struct Order {
    columns: Vec<Vec<f64>>,
    serpentine: bool,
}

impl Order {
    pub fn of(survey: &Description, frame: Frame, watch: &Watch) -> Result<Option<Self>> {
        ensure!(
            !survey.serpentine || !survey.order.is_empty(),
            InvalidArgument,
            "<option serpentine> needs <option order>; give the columns to sort by"
        );
        let as_text =
            memory::try_collect(survey.as_text.iter().map(|own| frame.table.position(own)))?;
        let columns = memory::try_collect(survey.order.iter().map(|name| {
            match frame.complete(name, "give every unit a value to sort by")? {
                Column::Numbers(numbers) => memory::copied(numbers),
                Column::Text(texts) => {
                    let ranks = ranks(texts.iter(), watch)?;
                    let firsts = first_rows(&ranks)?;
                    let keys =
                        memory::collect(firsts.iter().map(|&row| texts.bytes(row as usize)))?;
                    let values = match as_text.contains(&frame.table.position(name)?) {
                        true => doubt_numbers_as_text(keys.into_iter()).map(|()| None)?,
                        false => sort_values(&keys, &column_tag(name))?,
                    };
                    let value =
                        |rank: u32| values.as_ref().map_or(rank.into(), |own| own[rank as usize]);
                    memory::collect(ranks.into_iter().map(value))
                }
            }
        }))?;
        doubt_coordinates(&survey.order, &columns, watch)?;
        let serpentine = survey.serpentine && columns.len() > 1;
        Ok((!columns.is_empty()).then_some(Self { columns, serpentine }))
    }

    /// Each row's rank, which rows that tie share.
    pub fn keys(&self, strata: &[u32], watch: &Watch) -> Result<Vec<u32>> {
        self.columns.iter().try_fold(memory::copied(strata)?, |cells, column| {
            refine((strata, &cells), column, self.serpentine, watch)
        })
    }

    /// Whether rows that can never be drawn would change the order of the others.
    pub fn turns_on(&self, pi: &[f64]) -> bool {
        self.serpentine && pi.contains(&0.0)
    }

    /// The keys for a register, where a row with probability 0 counts as no row.
    pub fn register_keys(&self, strata: &[u32], pi: &[f64], watch: &Watch) -> Result<Vec<u32>> {
        if !self.turns_on(pi) {
            return self.keys(strata, watch);
        }
        let apart = |(&stratum, &pi): (&u32, &f64)| if pi > 0.0 { stratum } else { u32::MAX };
        self.keys(&memory::collect(strata.iter().zip(pi).map(apart))?, watch)
    }
}

/// A later key only breaks ties. An id or a name may be meant to, but hardly a second measurement.
fn doubt_coordinates(names: &[String], columns: &[Vec<f64>], watch: &Watch) -> Result<()> {
    let is_measured =
        |column: &[f64]| 2 * column.iter().filter(|own| own.fract() != 0.0).count() > column.len();
    for (names, pair) in names.windows(2).zip(columns.windows(2)) {
        if pair[0].len() >= FEWEST_TO_DOUBT && is_measured(&pair[0]) && is_measured(&pair[1]) {
            let last = ranks(pair[0].iter().copied().map(sortable), watch)?.into_iter().max();
            if 10 * last.unwrap_or(0) as usize > 9 * pair[0].len() {
                doubt!(
                    "the sort key {0} has few ties, so {1} has almost no say; to spread over both, cut \
                     {0} into bands, and give <option serpentine>",
                    column_tag(&names[0]),
                    column_tag(&names[1])
                );
            }
        }
    }
    Ok(())
}

/// The first row that has each rank.
pub fn first_rows(ranks: &[u32]) -> Result<Vec<u32>> {
    let mut firsts = memory::filled(ranks.iter().max().map_or(0, |&last| last as usize + 1), 0)?;
    ranks.iter().enumerate().rev().for_each(|(row, &rank)| firsts[rank as usize] = row as u32);
    Ok(firsts)
}

/// Each row's position from 1. Ties go by row, so the positions hold however frames are joined, and strata
/// go as they come, so their labels have no say.
pub(crate) fn positions(strata: &[u32], keys: &[u32]) -> Result<Vec<f64>> {
    let strata = Strata::new(&memory::collect(strata.iter().map(|&h| i64::from(h)))?)?;
    let by_key = Lists::group(keys.len(), keys.iter().map(|&key| key as usize).zip(0..))?;
    let rows = by_key.items().iter().map(|&row| (strata.of(row as usize), row));
    let mut positions = memory::filled(keys.len(), 0.0)?;
    for (position, &row) in Lists::group(strata.count(), rows)?.items().iter().enumerate() {
        positions[row as usize] = (position + 1) as f64;
    }
    Ok(positions)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sorted(strata: &[u32], columns: &[&[f64]], serpentine: bool) -> Vec<u32> {
        let order = Order { columns: columns.iter().map(|c| c.to_vec()).collect(), serpentine };
        order.keys(strata, &Watch::unlimited()).unwrap()
    }

    #[test]
    fn a_serpentine_sort_of_three_flags_is_the_gray_code() {
        let bit = |position: u8| (0..8).map(|k| f64::from(k >> position & 1)).collect::<Vec<_>>();
        let columns: [&[f64]; 3] = [&bit(2), &bit(1), &bit(0)];
        assert_eq!(sorted(&[0; 8], &columns, false), [0, 1, 2, 3, 4, 5, 6, 7]);
        assert_eq!(sorted(&[0; 8], &columns, true), [0, 1, 3, 2, 7, 6, 4, 5]);
    }

    #[test]
    fn each_stratum_starts_upwards_and_ties_stay() {
        let (first, second) = ([1., 1., 2., 2., 3., 3., 3.], [5., 4., 5., 4., 0., 9., -0.]);
        let strata = [1, 1, 0, 0, 0, 0, 0];
        let keys = sorted(&strata, &[&first, &second], true);
        assert_eq!(keys, [5, 4, 1, 0, 3, 2, 3]);
        assert_eq!(positions(&strata, &keys).unwrap(), [2., 1., 4., 3., 6., 5., 7.]);
    }
}
