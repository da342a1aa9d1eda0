//! The nearest plan has IPF's limits. Method II has neither, and gives the same overlap.

use super::{Best, Optimum};
use crate::design::Design;
use crate::error::{ensure, Result};
use crate::limits;
use crate::listed::Coordination;

const ADVICE: &str = "<step method2> (Method II) gives the same overlap with few pairs";

/// Refuses two lists that are too long, before any work is done on them.
pub fn check_nearest(designs: [&Design; 2]) -> Result<()> {
    let [m, q] = designs.map(|design| design.samples.as_ref().map_or(0, |list| list.iter().len()));
    let (pairs, most) = (m as u64 * q as u64, limits::PAIRS.most);
    ensure!(
        pairs <= most as u64,
        TooLarge,
        "there are {pairs} pairs of samples, and the limit is {most}; {ADVICE}"
    );
    Ok(())
}

pub fn check_plan(pairs: usize) -> Result<()> {
    let most = limits::PLAN.most;
    ensure!(
        pairs <= most,
        TooLarge,
        "the plan would have to consider more than {most} pairs of samples, which is the limit; \
         {ADVICE}"
    );
    Ok(())
}

impl Coordination<'_> {
    pub(super) fn may_be_too_large(&self) -> bool {
        let [m, q] = self.designs.map(|design| design.probabilities.len());
        m.saturating_mul(q) > limits::PLAN.most
    }

    /// Counts the pairs that an optimum may use, without holding them.
    pub(super) fn check_size(&self, best: &Best) -> Result<()> {
        match &best.optimum {
            _ if !self.may_be_too_large() => Ok(()),
            Optimum::Shipped(transport, _) => {
                let rows = 0..best.margins[0].samples.len();
                check_plan(rows.map(|row| transport.open_count(row)).sum())
            }
            Optimum::Priced(side, vertex) => {
                let mut pairs = 0;
                self.tight_pairs(&best.margins, *side, vertex, |partners| {
                    pairs += partners.len();
                    check_plan(pairs)
                })
            }
        }
    }
}
