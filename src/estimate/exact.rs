//! The variance under a listed plan, from its exact joint probabilities.

use crate::base::memory;
use crate::error::Result;
use crate::limits;
use crate::listed::{ListedPlan, Pair};

/// The joint probabilities of the *selections*: each random unit of each sample.
pub struct JointProbabilities {
    /// The sample of each selection, its row there, and its inclusion probability.
    selections: Vec<(usize, usize, f64)>,
    /// For selections a and b, with a no later than b, at `a * selections + b`.
    joint: Vec<f64>,
    fixed_sizes: bool,
}

/// The units of one design's sample in a pair.
pub fn members<'a>(plan: &'a ListedPlan, pair: &Pair, design: usize) -> &'a [u32] {
    &plan.designs[design].list.members[[pair.first, pair.second][design] as usize]
}

/// Whether all the samples that a plan draws for a design have the same size.
fn has_fixed_size(plan: &ListedPlan, design: usize) -> bool {
    let size = |pair: &Pair| members(plan, pair, design).len();
    plan.pairs.iter().all(|pair| size(pair) == size(&plan.pairs[0]))
}

impl JointProbabilities {
    /// `random` has the units that were sampled at random for each of the `designs`.
    pub fn new(plan: &ListedPlan, designs: &[usize], random: &[Vec<usize>]) -> Result<Self> {
        let count = random.iter().map(Vec::len).sum();
        limits::JOINT_UNITS.check(count)?;
        let mut selections = memory::with_capacity(count)?;
        let units = plan.designs[0].pi.len();
        let mut positions =
            memory::try_collect(designs.iter().map(|_| memory::filled(units, None)))?;
        for side in 0..designs.len() {
            for (row, &unit) in random[side].iter().enumerate() {
                positions[side][unit] = Some(selections.len());
                selections.push((side, row, plan.designs[designs[side]].pi[unit]));
            }
        }
        let mut joint = memory::filled(count * count, 0.0)?;
        let mut held = memory::with_capacity(count)?;
        for pair in &plan.pairs {
            held.clear();
            for (positions, &design) in positions.iter().zip(designs) {
                held.extend(
                    members(plan, pair, design).iter().filter_map(|&k| positions[k as usize]),
                );
            }
            for (start, &a) in held.iter().enumerate() {
                held[start..].iter().for_each(|&b| joint[a * count + b] += pair.probability);
            }
        }
        let fixed_sizes = designs.iter().all(|&design| has_fixed_size(plan, design));
        Ok(Self { selections, joint, fixed_sizes })
    }

    /// The variance of the sum of the `values` of a `pair` of samples, each times its slope, unless
    /// its estimate is negative.
    ///
    /// With fixed sizes it has the form of Sen, Yates and Grundy, and otherwise that of Horvitz and
    /// Thompson. Both are unbiased for one sample. Between the samples, the first form takes values
    /// about their sample's mean: that costs a small bias, but keeps a real change out of the error.
    pub fn variance(
        &self,
        pair: [usize; 2],
        values: [&[f64]; 2],
        slopes: [f64; 2],
    ) -> Result<Option<f64>> {
        let value = |&(side, row, _): &(usize, usize, f64)| -> f64 {
            (0..2).filter(|&i| pair[i] == side).map(|i| slopes[i] * values[i][row]).sum()
        };
        let mut z = memory::collect(self.selections.iter().map(value))?;
        if self.fixed_sizes {
            let (first, second) = z.split_at_mut(self.selections.partition_point(|s| s.0 == 0));
            for side in [first, second] {
                let mean = side.iter().sum::<f64>() / side.len() as f64;
                side.iter_mut().for_each(|z| *z -= mean);
            }
        }
        // A sample whose values do not vary has no covariance, and estimating one would add noise.
        let varies =
            |side: usize| self.selections.iter().zip(&z).any(|(s, &z)| s.0 == side && z != 0.0);
        let between = f64::from(varies(0) && varies(1));
        let (mut sum, mut magnitude) = (0.0, 0.0);
        for (a, one) in self.selections.iter().enumerate() {
            for (b, other) in self.selections.iter().enumerate().skip(a) {
                let weight = 1.0 - one.2 * other.2 / self.joint[a * z.len() + b];
                let product = match self.fixed_sizes {
                    true if one.0 == other.0 => -(z[a] - z[b]).powi(2),
                    true => between * (z[a] + z[b]).powi(2),
                    false if a == b => z[a] * z[a],
                    false => 2.0 * z[a] * z[b],
                };
                sum += weight * product;
                magnitude += (weight * product).abs();
            }
        }
        Ok((sum >= -1e-9 * magnitude).then_some(sum.max(0.0)))
    }
}
