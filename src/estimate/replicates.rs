//! Replicate weights, whose spread gives the estimator's variance to any statistic.

use super::estimator::{Level, Side};
use super::ridge::LANES;
use super::root::take_root;
use super::Estimator;
use crate::base::{memory, random::mix, watch::Watch};
use crate::error::{ensure, Result};
use crate::limits;
use crate::warning::{self, doubt};

/// A replicate moves the weights this share of the way that another draw would.
const STEP: f64 = 0.2;
/// The step is shortened if a weight would otherwise fall below this share of the sample's own.
const LEAST_WEIGHT: f64 = 0.05;
const TOLERANCE: f64 = 1e-5;
/// With fewer, a standard error is itself uncertain by more than a tenth.
const FEW: usize = 50;

/// Replicate weights for several samples. The variance of an estimate is `scale` times the sum,
/// over the replicates, of the squared distance from the replicate's estimate to the samples' own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReplicateWeights {
    /// A row for each sampled unit of the first sample, in the order of the units, then for each of
    /// the second, and so on. Each row has a positive weight for each replicate.
    pub weights: Vec<f64>,
    /// The multiplier of the sum of squares.
    pub scale: f64,
}

impl Estimator {
    /// The number of rows of [`replicate_weights`](Self::replicate_weights).
    pub fn rows(&self) -> usize {
        self.asked.iter().map(|&side| self.sides[side].sampled.len()).sum()
    }

    /// Makes weights that are coordinated across the samples. The same input gives the same ones.
    pub fn replicate_weights(&self, replicates: usize) -> Result<ReplicateWeights> {
        warning::collect(|| self.replicate(replicates))
    }

    pub(crate) fn check_replicates(&self, replicates: usize) -> Result<()> {
        ensure!(replicates > 0, InvalidArgument, "replicates is 0; ask for some, such as 200");
        limits::REPLICATES.check(replicates)?;
        limits::REPLICATE_WEIGHTS
            .check_product(replicates, self.sides.iter().map(|side| side.sampled.len()).sum())
    }

    pub(crate) fn replicate(&self, replicates: usize) -> Result<ReplicateWeights> {
        self.check_replicates(replicates)?;
        if replicates < FEW {
            doubt!(
                "with {replicates} replicates a standard error is often far too small or too large; \
                 ask for at least {FEW}"
            );
        }
        if self.joint.is_some() {
            doubt!(
                "replicate weights only approximate a listed plan, and can give too small a \
                 variance; <coord_estimate_change> uses its exact joint probabilities"
            );
        }
        let mut weights = self.shifts(replicates)?;
        let lowest = weights.iter().fold(0.0, |lowest: f64, &shift| lowest.min(shift));
        let step = STEP.min((1.0 - LEAST_WEIGHT) / lowest.abs());
        let sampled = self.asked.iter().flat_map(|&side| &self.sides[side].sampled);
        for (row, (_, pi)) in weights.chunks_mut(replicates).zip(sampled) {
            row.iter_mut().for_each(|weight| *weight = (1.0 + step * *weight) / pi);
        }
        Ok(ReplicateWeights { weights, scale: (step * step * replicates as f64).recip() })
    }

    /// How far each replicate moves each weight, for the samples that were asked for.
    fn shifts(&self, replicates: usize) -> Result<Vec<f64>> {
        let cells = |side: usize| self.sides[side].sampled.len() * replicates;
        let others = (0..self.sides.len()).filter(|side| !self.asked.contains(side));
        let mut shifts = memory::filled((0..self.sides.len()).map(cells).sum(), 0.0)?;
        let mut parts: Vec<&mut [f64]> =
            memory::collect(self.sides.iter().map(|_| Default::default()))?;
        let mut rest = &mut shifts[..];
        for side in self.asked.iter().copied().chain(others) {
            (parts[side], rest) = rest.split_at_mut(cells(side));
        }
        for (level, own) in self.levels.iter().enumerate() {
            self.add_noise(level, &mut parts[own.sides.clone()], replicates)?;
        }
        for (side, Side { nest, .. }) in self.sides.iter().enumerate() {
            let (above, own) = parts.split_at_mut(side);
            self.balance(side, own[0], replicates, &Watch::unlimited())?;
            nest.iter().try_for_each(|nest| nest.inherit(own[0], above[nest.above], replicates))?;
        }
        shifts.truncate(self.rows() * replicates);
        Ok(shifts)
    }

    /// Gives each unit of a level random shifts in its samples, with the covariances of its selections.
    fn add_noise(&self, level: usize, parts: &mut [&mut [f64]], replicates: usize) -> Result<()> {
        let Level { sides, overlaps, .. } = &self.levels[level];
        let (sides, most) = (
            &self.sides[sides.clone()],
            overlaps.families().map(|own| own.0.len()).max().unwrap_or(0),
        );
        let (mut root, mut scratch) =
            (memory::with_capacity(most * most)?, memory::filled(2 * most * most, 0.0)?);
        let mut signs = memory::filled(replicates, 0.0)?;
        for (selections, covariances) in overlaps.families() {
            let (count, key) =
                (selections.len(), (level as u64) << 48 | u64::from(selections[0].unit) << 16);
            root.clear();
            root.extend_from_slice(covariances);
            selections.iter().enumerate().for_each(|(i, s)| root[i * count + i] += s.allowance);
            take_root(&mut root, count, &mut scratch);
            for source in 0..count {
                fill_signs(&mut signs, key + source as u64);
                for (selection, root) in selections.iter().zip(root.chunks(count)) {
                    let (side, row) = (&sides[selection.side as usize], selection.row as usize);
                    let shifts =
                        &mut parts[selection.side as usize][side.random[row] * replicates..];
                    let factor = side.scales[row] * root[source];
                    shifts.iter_mut().zip(&signs).for_each(|(shift, sign)| *shift += factor * sign);
                }
            }
        }
        Ok(())
    }

    /// Makes each replicate of one sample as far out of balance as one of the histories.
    fn balance(
        &self,
        side: usize,
        shifts: &mut [f64],
        replicates: usize,
        watch: &Watch,
    ) -> Result<()> {
        let side = &self.sides[side];
        let mut block = memory::filled(side.random.len(), [0.0; LANES])?;
        for first in (0..replicates).step_by(LANES) {
            let width = LANES.min(replicates - first);
            let lanes = |position: usize| {
                position * replicates + first..position * replicates + first + width
            };
            for (row, &position) in block.iter_mut().zip(&side.random) {
                row[..width].copy_from_slice(&shifts[lanes(position)]);
            }
            let histories =
                std::array::from_fn(|lane| ((first + lane) % side.fit.imbalance.histories, 1.0));
            side.fit.balance(&mut block, side.fit.imbalances(histories)?, TOLERANCE, watch)?;
            for (row, &position) in block.iter().zip(&side.random) {
                shifts[lanes(position)].copy_from_slice(&row[..width]);
            }
        }
        Ok(())
    }
}

fn fill_signs(signs: &mut [f64], key: u64) {
    for (signs, word) in signs.chunks_mut(64).zip(0..) {
        let bits = mix(mix(key) ^ word);
        signs
            .iter_mut()
            .enumerate()
            .for_each(|(bit, sign)| *sign = 1.0 - 2.0 * (bits >> bit & 1) as f64);
    }
}
