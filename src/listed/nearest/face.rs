//! Among the optima of the linear program, the one nearest to the product of the designs.
//!
//! By complementary slackness, the optima are the plans on *tight* pairs, which have no reduced cost.

use super::reference::Reference;
use super::{cells_on, unwanted, TIGHT};
use crate::base::{lists::Lists, memory};
use crate::error::Result;
use crate::listed::constraints::{Constraints, Vertex};
use crate::listed::margin::Margin;
use crate::listed::{Coordination, Pair};
use crate::solver::projection::JointTable;

/// A draw rejects a random number now and then if the plan adds to just over 1, and next to never if
/// to just under. So with this total, a seed's draw does not turn on the last bits of the fit.
const JUST_UNDER_ONE: f64 = 1.0 - 1e-12;

impl Coordination<'_> {
    /// Calls `visit` with the tight partners of each sample of design `side` in turn.
    pub(super) fn tight_pairs(
        &self,
        margins: &[Margin; 2],
        side: usize,
        vertex: &Vertex,
        mut visit: impl FnMut(&[u32]) -> Result<()>,
    ) -> Result<()> {
        let (pair_costs, [u, v]) = (self.pair_costs(margins, side)?, &vertex.worth);
        let (mut costs, mut partners) = (memory::filled(v.len(), 0)?, memory::filled(v.len(), 0)?);
        for (i, u) in u.iter().enumerate() {
            pair_costs.of_row(i, &mut costs, self.watch)?;
            let mut count = 0;
            for ((v, &cost), j) in v.iter().zip(&costs).zip(0..) {
                partners[count] = j;
                count += usize::from(u + v - f64::from(cost) >= -TIGHT);
            }
            visit(&partners[..count])?;
        }
        Ok(())
    }

    /// The nearest optimum, by place in the margins.
    pub(super) fn project(
        &self,
        margins: &[Margin; 2],
        references: &[Reference; 2],
        side: usize,
        vertex: Vertex,
    ) -> Result<Vec<Pair>> {
        let mut tight = Lists::new();
        self.tight_pairs(margins, side, &vertex, |own| tight.push(own.iter().copied()).map(drop))?;
        let references = [&references[side], &references[1 - side]];
        let mut constraints = Constraints::new(margins, side)?;
        let marked = references.map(|reference| &reference.unwanted[..]);
        let cells = cells_on(&tight, vertex.cells);
        let (tight, cells) = unwanted::avoid(&mut constraints, marked, tight, cells, self.watch)?;

        // The mass of a set is one more total. Those come first, where they are cheap to factor.
        let sets = constraints.masses.len() as u32;
        let first = Lists::collect((0..tight.len()).map(|i| {
            let column = constraints.column(i, 0, 0.0);
            column.rows[0].iter().map(|row| sets + row).chain([column.set])
        }))?;
        let second = constraints.second.iter().map(|rows| rows.iter().map(|row| sets + row));
        let second = Lists::collect(second)?;
        let weights = references.map(|reference| &reference.weights[..]);
        let mut table = JointTable::new(tight, [&first, &second], weights, self.watch)?;
        table.project(&cells)?;

        let mut pairs = memory::with_capacity(table.support().items().len())?;
        for (partners, i) in table.support().iter().zip(0..) {
            self.watch.spend(partners.len() + 1)?;
            pairs.extend(partners.iter().map(|&j| {
                let (first, second) = if side == 0 { (i, j) } else { (j, i) };
                Pair {
                    first,
                    second,
                    probability: JUST_UNDER_ONE * table.value(i as usize, j as usize),
                }
            }));
        }
        Ok(pairs)
    }
}
