//! The cheapest table of zeros and ones with given row and column sums: a transportation problem
//! with a capacity of one in each cell.
//!
//! 1. Each row takes those of its cheapest columns about which it has no choice.
//! 2. It chooses among those that tie for the rest.
//! 3. Columns that are too full pass rows to the others, by random moves that cost nothing.
//! 4. They pass the rest along the cheapest paths.
//! 5. Exchanges cap the variance of each class's count, if there are classes. Only this can cost more
//!    than the optimum.
//!
//! The first three steps leave little for the fourth, which is why the time is close to linear.

mod caps;
mod costs;
mod deal;
mod holdings;
mod lazy;
mod lottery;
mod paths;
mod row;
mod search;
mod spread;
#[cfg(test)]
mod tests;
mod ties;
mod vacancies;

use crate::base::{bits, dice::Dice, memory, watch::Watch};
use crate::error::Result;
use caps::Capping;
pub use costs::{Costs, COST_BITS};
pub use deal::Dealing;
use holdings::Holdings;
pub use lazy::LazyCosts;
pub use spread::Classes;

/// The columns that each row takes, in no particular order.
pub struct Assignment {
    starts: Vec<usize>,
    taken: Vec<u16>,
    /// How many rows take each column.
    loads: Vec<u32>,
}

impl Assignment {
    /// The quotas of the columns differ by one at most, and add to the counts of the rows.
    pub fn solve(
        costs: &mut LazyCosts,
        quotas: &[u32],
        dealing: Dealing,
        classes: Option<Classes>,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<Self> {
        let mut assignment = Self::settled(costs, watch)?;
        let spares = deal::choices(&mut assignment, costs, quotas, dealing, dice, watch)?;
        let has_choice = assignment.loads != quotas || costs.rows.iter().any(|row| row.spare() > 0);
        // A table that had no choice is what was asked for, and one without costs is even already.
        let classes = classes.filter(|_| has_choice && costs.priced_cells() > 0);
        let mut surpluses = Vec::new();
        if let Some(classes) = classes.as_ref().filter(|classes| classes.may_inherit) {
            let spreads = spread::spreads(&assignment, costs, classes, watch)?;
            surpluses =
                memory::collect(spreads.iter().map(|spread| spread.surplus(&assignment.loads)))?;
        }
        if assignment.loads != quotas || classes.is_some() {
            let holdings = &mut Holdings::new(&mut assignment, costs, quotas, watch)?;
            ties::even_out(holdings, costs, spares, dice, watch)?;
            paths::even_out(holdings, costs, dice, watch)?;
            if let Some(classes) = classes {
                let mut spreads = spread::spreads(holdings.assignment(), costs, &classes, watch)?;
                let surpluses = surpluses.into_iter().chain(std::iter::repeat(0.0));
                spreads
                    .iter_mut()
                    .zip(surpluses)
                    .for_each(|(spread, surplus)| spread.set_cap(surplus));
                Capping { holdings, costs, kinds: classes.kinds, spreads, dice }.run(watch)?;
            }
        }
        assert!(assignment.loads == quotas, "a column misses its quota");
        Ok(assignment)
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u16] {
        &self.taken[self.starts[row]..self.starts[row + 1]]
    }

    /// The rows that take a column.
    pub fn rows_in(&self, column: u16) -> impl Iterator<Item = usize> + '_ {
        const PIECE: usize = 64;
        let pieces = self.taken.chunks(PIECE).enumerate();
        let cells = pieces.filter(move |(_, own)| bits::has(own, column));
        let cells = cells.flat_map(|(piece, own)| (PIECE * piece..).zip(own));
        let cells = cells.filter(move |(_, &own)| own == column);
        cells.map(|(cell, _)| self.starts.partition_point(|&start| start <= cell) - 1)
    }

    /// Step 1. It leaves open the last places of a row with a choice.
    fn settled(costs: &Costs, watch: &Watch) -> Result<Self> {
        let mut starts = memory::with_capacity(costs.rows.len() + 1)?;
        let mut taken = memory::with_capacity(costs.cells())?;
        let mut loads = memory::filled(costs.columns(), 0)?;
        let mut buffer = memory::filled(costs.columns(), 0)?;
        for (index, row) in costs.rows.iter().enumerate() {
            let (start, listed) = (taken.len(), costs.listed(index));
            watch.spend(listed.len() + row.count as usize)?;
            starts.push(start);
            let limit = row.threshold + i64::from(row.spare() == 0);
            if limit > 0 {
                take_free(listed, costs.columns(), &mut taken);
            }
            if row.settled() > 0 {
                taken.extend_from_slice(costs.select(index, |cost| cost < limit, &mut buffer));
            }
            taken[start..].iter().for_each(|&column| loads[usize::from(column)] += 1);
            taken.resize(start + row.count as usize, 0);
        }
        starts.push(taken.len());
        Ok(Self { starts, taken, loads })
    }
}

/// Adds the columns that are not listed.
fn take_free(listed: &[u16], columns: usize, taken: &mut Vec<u16>) {
    let mut next = 0;
    for end in listed.iter().map(|&column| usize::from(column)).chain([columns]) {
        taken.extend((next..end).map(|free| free as u16));
        next = end + 1;
    }
}
