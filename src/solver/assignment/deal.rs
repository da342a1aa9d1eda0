//! Step 2: the rows that have a choice take their columns, one row after another.

use super::{lottery, ties::Spares, vacancies, Assignment, Costs};
use crate::base::bitmap::{self, Bitmap};
use crate::base::{dice::Dice, levels::Levels, memory, watch::Watch};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dealing {
    /// Rows choose at random. Where no cell has a cost, they take the columns that are furthest below
    /// their quotas instead, which leaves nothing to repair.
    Unordered,
    /// They take the columns with the fewest of the rows so far, and so spread along their order.
    AlongRows,
}

pub fn choices(
    assignment: &mut Assignment,
    costs: &Costs,
    quotas: &[u32],
    dealing: Dealing,
    dice: &mut Dice,
    watch: &Watch,
) -> Result<Spares> {
    if dealing == Dealing::Unordered && costs.priced_cells() > 0 {
        let is_single = quotas.iter().all(|&quota| quota <= 1);
        let spares = lottery::choices(assignment, costs, !is_single, dice, watch)?;
        if is_single {
            vacancies::fill(assignment, costs, quotas, dice, watch)?;
        }
        return Ok(spares);
    }
    let Assignment { starts, taken, loads } = assignment;
    let open = |index: usize| starts[index] + costs.rows[index].settled()..starts[index + 1];
    let mut dealer = Dealer::new(loads, quotas, costs.rows.len(), dealing)?;
    let (mut spares, mut ahead) = (Spares::new(costs.rows.len())?, 0);
    for index in 0..costs.rows.len() {
        // A column that is about to get a row from its past has no gap. Half a round is how far to look.
        let horizon = (starts[index] + starts[index + 1] + quotas.len()) / 2;
        while dealing == Dealing::AlongRows && ahead < costs.rows.len() && starts[ahead] < horizon {
            watch.spend(8 * costs.listed(ahead).len() + costs.rows[ahead].settled())?;
            dealer.expect(&taken[starts[ahead]..open(ahead).start]);
            if costs.rows[ahead].threshold != 0 && !open(ahead).is_empty() {
                spares.set(ahead, dealer.deal_tied(costs, ahead, &mut taken[open(ahead)], dice))?;
            }
            ahead += 1;
        }
        watch.spend(4 * costs.rows[index].count as usize + quotas.len() / 64)?;
        if costs.rows[index].threshold == 0 {
            dealer.deal_free(costs, index, &mut taken[open(index)], dice);
        }
    }
    Ok(spares)
}

/// Gives rows the emptiest columns.
struct Dealer<'a> {
    levels: Levels,
    loads: &'a mut [u32],
    quotas: &'a [u32],
    /// The level of a column that has met its quota.
    full: u32,
    closed: Bitmap,
    picked: Vec<u16>,
    tied: Vec<u16>,
    ranked: Vec<u64>,
}

impl<'a> Dealer<'a> {
    fn new(loads: &'a mut [u32], quotas: &'a [u32], rows: usize, dealing: Dealing) -> Result<Self> {
        let full = quotas.iter().copied().max().unwrap_or(0);
        let first_levels = loads.iter().zip(quotas).map(|(&load, &quota)| match dealing {
            Dealing::Unordered => load + full - quota,
            Dealing::AlongRows => full * u32::from(load >= quota),
        });
        Ok(Self {
            levels: Levels::new(memory::collect(first_levels)?, rows + full as usize)?,
            loads,
            quotas,
            full,
            closed: Bitmap::new(quotas.len())?,
            picked: memory::with_capacity(quotas.len())?,
            tied: memory::filled(quotas.len(), 0)?,
            ranked: memory::with_capacity(quotas.len())?,
        })
    }

    /// Counts cells that are in the loads already.
    fn expect(&mut self, settled: &[u16]) {
        for &column in settled {
            if self.loads[usize::from(column)] < self.quotas[usize::from(column)] {
                self.levels.raise(column);
            }
        }
    }

    fn add(&mut self, columns: &[u16]) {
        for &column in columns {
            self.loads[usize::from(column)] += 1;
            self.levels.raise(column);
            // A column that has met its quota goes to the back, however few rows it has so far.
            if self.loads[usize::from(column)] == self.quotas[usize::from(column)] {
                (self.levels.of(column)..self.full).for_each(|_| self.levels.raise(column));
            }
        }
    }

    fn deal_free(&mut self, costs: &Costs, row: usize, open: &mut [u16], dice: &mut Dice) {
        if open.is_empty() {
            return;
        }
        let Self { levels, closed, picked, .. } = self;
        costs.not_free(row, closed);
        let is_free = |column: u16| !bitmap::contains(closed.bytes(), column);
        picked.clear();
        let mut place = 0;
        while let Some((_, group)) = levels.group_from(place).filter(|_| picked.len() < open.len())
        {
            place = group.end;
            levels.pick(group, open.len(), is_free, |bound| dice.below(bound), picked);
        }
        open.copy_from_slice(picked);
        self.add(open);
    }

    /// Gives back the columns that are left.
    fn deal_tied(
        &mut self,
        costs: &Costs,
        row: usize,
        open: &mut [u16],
        dice: &mut Dice,
    ) -> impl Iterator<Item = u16> + '_ {
        let tied = costs.select(row, |cost| cost == costs.rows[row].threshold, &mut self.tied);
        self.ranked.clear();
        self.ranked.extend(tied.iter().map(|&column| {
            u64::from(self.levels.of(column)) << 32
                | u64::from(dice.next_u32() << 16)
                | u64::from(column)
        }));
        self.ranked.sort_unstable();
        open.iter_mut().zip(&self.ranked).for_each(|(column, &rank)| *column = rank as u16);
        self.add(open);
        self.ranked[open.len()..].iter().map(|&rank| rank as u16)
    }
}
