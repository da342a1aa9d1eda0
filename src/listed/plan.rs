//! A joint design over two lists: what it must satisfy, and its figures.

use super::costs::PairCosts;
use super::inclusion::{implied_inclusion, largest_difference};
use crate::base::{fixed, memory, watch::Watch};
use crate::design::{adjust::MOVE, ListedDesign};
use crate::error::{ensure, tidy, Error, ErrorKind, Result};
use crate::message::message;
use crate::options::{Goal, Objective};

/// The most by which a plan may miss a probability that it keeps.
pub const TOLERANCE: f64 = 1e-9;

/// One entry of a plan: two samples, and the probability of drawing them together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// A position in the first design's list.
    pub first: u32,
    /// A position in the second design's list. With one design it equals `first`.
    pub second: u32,
    /// Always positive.
    pub probability: f64,
}

impl Pair {
    pub(super) fn sample(&self, side: usize) -> usize {
        (if side == 0 { self.first } else { self.second }) as usize
    }
}

pub struct ListedPlan {
    /// Two designs, or one after controlled selection.
    pub designs: Vec<ListedDesign>,
    /// Sorted by sample. A draw depends on these and the seed alone.
    pub pairs: Vec<Pair>,
    /// The running total of their probabilities, in fixed point.
    pub(super) running: Vec<u64>,
    margins: Vec<Vec<f64>>,
    goal: Goal,
}

pub fn sample_probabilities(
    pairs: &[Pair],
    side: usize,
    design: &ListedDesign,
) -> Result<Vec<f64>> {
    let mut margin = memory::filled(design.probabilities.len(), 0.0)?;
    pairs.iter().for_each(|pair| margin[pair.sample(side)] += pair.probability);
    Ok(margin)
}

impl ListedPlan {
    fn new(
        designs: Vec<ListedDesign>,
        mut pairs: Vec<Pair>,
        goal: Goal,
        watch: &Watch,
    ) -> Result<Self> {
        watch.spend(pairs.len())?;
        pairs.sort_unstable_by_key(|pair| (pair.first, pair.second, pair.probability.to_bits()));
        watch.spend(pairs.len())?;
        let mut total = 0u64;
        let running = memory::collect(pairs.iter().map(|pair| {
            total = total.saturating_add(fixed::from_real(pair.probability));
            total
        }))?;
        let margins = designs.iter().enumerate().map(|(side, design)| {
            watch.spend(pairs.len())?;
            sample_probabilities(&pairs, side, design)
        });
        Ok(Self { margins: memory::try_collect(margins)?, designs, pairs, running, goal })
    }

    /// A solver's plan, which is returned only if it keeps what it should.
    pub fn solved(
        designs: Vec<ListedDesign>,
        mut pairs: Vec<Pair>,
        kept: [bool; 2],
        goal: Goal,
        watch: &Watch,
    ) -> Result<Self> {
        pairs.retain(|pair| pair.probability != 0.0);
        ensure!(
            pairs.iter().all(|pair| pair.probability > 0.0),
            Numerical,
            "rounding errors gave a pair of samples a negative probability, so no plan is returned"
        );
        let plan = Self::new(designs, pairs, goal, watch)?;
        plan.verify(ErrorKind::Numerical, "rounding errors spoiled it, so none is returned")?;
        for side in (0..2).filter(|&side| kept[side]) {
            ensure!(
                plan.keeps(side),
                Numerical,
                "rounding errors changed the sample probabilities of <design {side}>, so no plan is returned"
            );
        }
        Ok(plan)
    }

    /// A plan that the caller has kept.
    pub fn loaded(
        designs: Vec<ListedDesign>,
        pairs: &[Pair],
        goal: Goal,
        watch: &Watch,
    ) -> Result<Self> {
        for (entry, pair) in pairs.iter().enumerate() {
            ensure!(
                pair.probability > 0.0 && pair.probability <= 1.0 + TOLERANCE,
                InvalidArgument,
                "<entry {entry}> of the plan has probability {:?}; it must be above 0 and at most 1",
                pair.probability
            );
            ensure!(
                designs.len() == 2 || pair.first == pair.second,
                InvalidArgument,
                "<entry {entry}> of the plan names two samples, but there is only one design"
            );
            for (side, design) in designs.iter().enumerate() {
                let (sample, count) = (pair.sample(side), design.probabilities.len());
                ensure!(
                    sample < count,
                    InvalidArgument,
                    "<entry {entry}> of the plan names <sample {sample}>, but <design {side}> lists only \
                     {count}; set the lists that the plan was solved with"
                );
            }
        }
        let mut plan = Self::new(designs, memory::copied(pairs)?, goal, watch)?;
        for (design, margin) in plan.designs.iter_mut().zip(&plan.margins) {
            // Rounded probabilities can be moved in many ways, and another release may have chosen.
            let pi = implied_inclusion(&design.list.members, margin, design.pi.len())?;
            let apart = largest_difference(&pi, &design.pi);
            if design.largest_move <= TOLERANCE || apart > MOVE {
                continue;
            }
            if apart > TOLERANCE {
                (design.pi, design.largest_move) = (pi, design.largest_move + apart);
            }
            if largest_difference(margin, &design.probabilities) <= MOVE {
                design.probabilities.copy_from_slice(margin);
            }
        }
        let advice = "load it with all its digits, and with the designs that it was solved for";
        plan.verify(ErrorKind::InvalidArgument, advice)?;
        Ok(plan)
    }

    /// Recomputes the inclusion probabilities from the plan itself.
    fn verify(&self, kind: ErrorKind, advice: &str) -> Result<()> {
        let total: f64 = self.margins[0].iter().sum();
        if (total - 1.0).abs() > TOLERANCE {
            return Err(Error::new(kind, message!("the plan adds to {total:?}, not 1; {advice}")));
        }
        for (side, (design, margin)) in self.designs.iter().zip(&self.margins).enumerate() {
            let found = design.list.members.totals(design.pi.len(), margin)?;
            if let Some(k) = (0..found.len()).find(|&k| (found[k] - design.pi[k]).abs() > TOLERANCE)
            {
                let (found, pi) = (tidy(found[k]), tidy(design.pi[k]));
                let message =
                    message!("the plan gives <unit {k}> probability {found}, not {pi}; {advice}");
                return Err(Error::new(kind, message).in_design(side));
            }
        }
        Ok(())
    }

    /// Whether the plan gives a design's samples the probabilities of its list.
    pub fn keeps(&self, side: usize) -> bool {
        let design = &self.designs[side];
        design.list.probabilities().is_some()
            && largest_difference(&self.margins[side], &design.probabilities) <= TOLERANCE
    }

    pub fn sample_probabilities(&self, side: usize) -> &[f64] {
        &self.margins[side]
    }

    pub fn nonpreferred_probability(&self) -> Result<f64> {
        let used = |side: usize| {
            memory::collect(
                (0..self.margins[side].len() as u32)
                    .filter(|&i| self.margins[side][i as usize] > 0.0),
            )
        };
        let (rows, columns) = (used(0)?, used(1)?);
        let (first, second) = ((&self.designs[0], &rows[..]), (&self.designs[1], &columns[..]));
        let pair_costs =
            PairCosts::new(first, second, self.goal, Objective::Nonpreferred, &Watch::unlimited())?;
        let place = |used: &[u32], sample: u32| used.partition_point(|&other| other < sample);
        let cost = |pair: &Pair| {
            pair_costs.of_pair(place(&rows, pair.first), place(&columns, pair.second))
        };
        Ok(self.pairs.iter().map(|pair| pair.probability * f64::from(cost(pair))).sum())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::design::SampleList;

    #[test]
    fn a_solver_may_give_zeros_but_nothing_below() {
        let watch = &Watch::unlimited();
        let solved = |last: f64| {
            let list = SampleList::new(2, [&[0][..], &[1]].into_iter(), Some(&[0.5, 0.5]))?;
            let design = crate::listed::resolve(&Arc::new(list), None, 2, watch)?;
            let pairs = [(0, 0.5), (1, 0.5), (1, last)].map(|(first, probability)| Pair {
                first,
                second: first,
                probability,
            });
            ListedPlan::solved(vec![design], pairs.to_vec(), [false; 2], Goal::Maximize, watch)
        };
        assert_eq!(solved(0.0).unwrap().pairs.len(), 2);
        for wrong in [-0.1, f64::NAN] {
            assert_eq!(solved(wrong).err().map(|error| error.kind()), Some(ErrorKind::Numerical));
        }
    }
}
