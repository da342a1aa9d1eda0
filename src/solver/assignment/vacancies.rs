//! Step 2 where each column takes one row at most: rows with a free choice go to the vacant columns.
//!
//! A lottery would send most of them to columns that are taken, only to move them again. Its purpose
//! is to share out the slack, and with one row in a column there is none.

use super::{lottery, Assignment, Costs};
use crate::base::bitmap::{self, Bitmap};
use crate::base::{dice::Dice, memory, watch::Watch};
use crate::error::Result;

/// How many earlier rows are asked for their column, when no vacant one is free to a row.
const PROBES: usize = 32;

pub fn fill(
    assignment: &mut Assignment,
    costs: &Costs,
    quotas: &[u32],
    dice: &mut Dice,
    watch: &Watch,
) -> Result<()> {
    let (Assignment { starts, taken, loads }, columns) = (assignment, costs.columns());
    let (mut vacant, mut found) = (memory::filled(columns, 0)?, 0);
    for column in 0..columns {
        vacant[found] = column as u16;
        found += usize::from(loads[column] < quotas[column]);
    }
    vacant.truncate(found);
    dice.shuffle(&mut vacant);
    // The row and the place that have taken each of the first vacant columns.
    let mut dealt: Vec<(usize, usize)> = memory::with_capacity(found)?;
    let (mut closed, mut buffer) = (Bitmap::new(columns)?, bitmap::buffer(columns)?);
    let free_rows =
        costs.rows.iter().enumerate().filter(|(_, row)| row.spare() > 0 && row.threshold == 0);
    for (index, row) in free_rows {
        let (first, end) = (starts[index] + row.settled(), starts[index + 1]);
        watch.spend(4 * (end - first) + costs.listed(index).len() + columns / 64)?;
        costs.not_free(index, &mut closed);
        let (mut place, mut next, mut tries) = (first, dealt.len(), 0);
        while place < end && dealt.len() < found && tries < PROBES {
            if next < found {
                next += 1;
                if !bitmap::insert(closed.bytes_mut(), vacant[next - 1]) {
                    continue;
                }
                vacant.swap(dealt.len(), next - 1);
                taken[place] = vacant[dealt.len()];
                dealt.push((index, place));
            } else {
                let (column, asked) = (vacant[dealt.len()], dice.below(dealt.len()));
                tries += 1;
                let Some(&(other, there)) = dealt.get(asked) else { break };
                if bitmap::contains(closed.bytes(), taken[there]) || !costs.is_free(other, column) {
                    continue;
                }
                taken[place] = std::mem::replace(&mut taken[there], column);
                bitmap::insert(closed.bytes_mut(), taken[place]);
                (dealt[asked], tries) = ((index, place), 0);
                dealt.push((other, there));
            }
            loads[usize::from(vacant[dealt.len() - 1])] += 1;
            place += 1;
        }
        if place < end {
            let free = row.tied as usize - (place - first);
            lottery::any_free(
                &mut taken[place..end],
                (&mut closed, free),
                columns,
                &mut buffer,
                dice,
            );
            taken[place..end].iter().for_each(|&column| loads[usize::from(column)] += 1);
        }
    }
    Ok(())
}
