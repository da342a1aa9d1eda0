//! Draws from a plan over lists. They rest on the plan and the seed alone.

use super::inclusion::implied_inclusion;
use super::{ListedPlan, Pair};
use crate::base::random::{Random, Stream};
use crate::base::{fixed, memory};
use crate::error::{ensure, error, Result};

impl ListedPlan {
    fn flags(&self, side: usize, pair: &Pair) -> Result<Vec<bool>> {
        let design = &self.designs[side];
        let mut selected = memory::filled(design.pi.len(), false)?;
        design.list.members[pair.sample(side)].iter().for_each(|&k| selected[k as usize] = true);
        Ok(selected)
    }

    pub fn draw(&self, seed: u64) -> Result<Vec<Vec<bool>>> {
        let point = Random::new(seed, Stream::Draw).below(self.running[self.running.len() - 1]);
        let pair = &self.pairs[self.running.partition_point(|&total| total <= point)];
        memory::try_collect((0..self.designs.len()).map(|side| self.flags(side, pair)))
    }

    /// The pairs that start with this sample, each with its probability in fixed point.
    fn pairs_given(&self, first: &[bool]) -> Result<Vec<(&Pair, u64)>> {
        ensure!(
            self.designs.len() == 2 && self.keeps(0),
            Unsupported,
            "this plan does not keep the first design's sample probabilities, so a draw given the \
             first sample would be biased; solve with <step successive> instead"
        );
        let rows = self.designs[0].list.positions(first, &self.designs[0].probabilities)?;
        let start = |row: usize| self.pairs.partition_point(|pair| pair.sample(0) < row);
        let pairs = rows.iter().flat_map(|&row| &self.pairs[start(row)..start(row + 1)]);
        let pairs = memory::collect(pairs.map(|pair| (pair, fixed::from_real(pair.probability))))?;
        if pairs.is_empty() {
            return Err(error!(
                InvalidArgument,
                "the plan gives <sample {}> no probability; solve with <step successive>", rows[0]
            ));
        }
        Ok(pairs)
    }

    pub fn draw_given(&self, first: &[bool], seed: u64) -> Result<Vec<bool>> {
        let pairs = self.pairs_given(first)?;
        let weights = pairs.iter().map(|&(_, weight)| weight);
        let point = Random::given(seed, first, weights.clone()).below(weights.sum());
        let mut total = 0;
        let found = pairs.iter().find(|(_, weight)| {
            total += weight;
            point < total
        });
        self.flags(1, found.expect("the point is below the total").0)
    }

    pub fn conditional_probabilities(&self, first: &[bool]) -> Result<Vec<f64>> {
        let (pairs, design) = (self.pairs_given(first)?, &self.designs[1]);
        let total: u64 = pairs.iter().map(|(_, weight)| weight).sum();
        let mut weights = memory::filled(design.probabilities.len(), 0.0)?;
        pairs
            .iter()
            .for_each(|&(pair, weight)| weights[pair.sample(1)] += weight as f64 / total as f64);
        implied_inclusion(&design.list.members, &weights, first.len())
    }
}
