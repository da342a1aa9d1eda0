//! Step 2 where rows have no order: each takes a simple random sample of the columns that tie.

use super::{ties::Spares, Assignment, Costs};
use crate::base::bitmap::{self, Bitmap};
use crate::base::{dice::Dice, watch::Watch};
use crate::error::Result;

/// Unless it is `for_all`, it leaves the rows whose ties are free.
pub fn choices(
    assignment: &mut Assignment,
    costs: &Costs,
    for_all: bool,
    dice: &mut Dice,
    watch: &Watch,
) -> Result<Spares> {
    let (Assignment { starts, taken, loads }, columns) = (assignment, costs.columns());
    let mut spares = Spares::new(costs.rows.len())?;
    let mut closed = Bitmap::new(columns)?;
    let mut buffer = bitmap::buffer(columns)?;
    for (index, row) in costs
        .rows
        .iter()
        .enumerate()
        .filter(|(_, row)| row.spare() > 0 && (for_all || row.threshold != 0))
    {
        let open = &mut taken[starts[index] + row.settled()..starts[index + 1]];
        watch.spend(4 * open.len() + costs.listed(index).len() + columns / 64)?;
        if row.threshold != 0 {
            let tied = costs.select(index, |cost| cost == row.threshold, &mut buffer);
            spares.set(index, sample(tied, open, dice).iter().copied())?;
        } else {
            costs.not_free(index, &mut closed);
            any_free(open, (&mut closed, row.tied as usize), columns, &mut buffer, dice);
        }
        open.iter().for_each(|&column| loads[usize::from(column)] += 1);
    }
    Ok(spares)
}

/// Fills `open` from the columns that are not closed, of which there are `free`.
#[inline]
pub fn any_free(
    open: &mut [u16],
    (closed, free): (&mut Bitmap, usize),
    columns: usize,
    buffer: &mut [u16],
    dice: &mut Dice,
) {
    // Trial and error is quicker while it takes fewer tries than there are free columns.
    if open.len() * columns <= (free - open.len()) * free {
        let (mut filled, closed) = (0, closed.bytes_mut());
        while filled < open.len() {
            open[filled] = dice.below(columns) as u16;
            filled += usize::from(bitmap::insert(closed, open[filled]));
        }
    } else {
        closed.invert();
        sample(bitmap::list(closed.bytes(), free, buffer), open, dice);
    }
}

/// Fills `chosen` with a simple random sample, and gives the rest. It draws whichever is smaller.
fn sample<'a>(items: &'a mut [u16], chosen: &mut [u16], dice: &mut Dice) -> &'a [u16] {
    let drawn = chosen.len().min(items.len() - chosen.len());
    for place in 0..drawn {
        items.swap(place, place + dice.below(items.len() - place));
    }
    let (first, second) = items.split_at(drawn);
    let (sample, rest) = if drawn == chosen.len() { (first, second) } else { (second, first) };
    chosen.copy_from_slice(sample);
    rest
}
