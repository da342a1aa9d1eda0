//! Replicate weights, whose spread gives the estimator's variance to any statistic.

use super::estimator::{Level, Side};
use super::response::Adjustment;
use super::response_noise::Noise;
use super::response_raising::Raising;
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
/// Keeps the signs of response apart from those of every level.
const OF_RESPONSE: u64 = 1 << 63;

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
    /// For an interval from Student's t: those of the sample that has fewest, on its first stage.
    pub degrees_of_freedom: usize,
}

impl Estimator {
    /// The number of rows of [`replicate_weights`](Self::replicate_weights).
    pub fn rows(&self) -> usize {
        self.asked.iter().map(|&side| self.sides[side].sampled.len()).sum()
    }

    /// The number of samples that it was made for.
    pub(crate) fn samples(&self) -> usize {
        self.asked.len()
    }

    /// Makes weights that are coordinated across the samples. The same input gives the same ones.
    pub fn replicate_weights(&self, replicates: usize) -> Result<ReplicateWeights> {
        warning::collect(|| self.replicate(replicates, &[], &Watch::unlimited()))
    }

    pub(crate) fn check_replicates(&self, replicates: usize) -> Result<()> {
        ensure!(replicates > 0, InvalidArgument, "replicates is 0; ask for some, such as 200");
        limits::REPLICATES.check(replicates)?;
        limits::REPLICATE_WEIGHTS
            .check_product(replicates, self.sides.iter().map(|side| side.sampled.len()).sum())?;
        self.check_measurable()
    }

    /// `adjustments` may have one for each sample, whose nonrespondents then get the weight 0.
    pub(crate) fn replicate(
        &self,
        replicates: usize,
        adjustments: &[Option<Adjustment>],
        watch: &Watch,
    ) -> Result<ReplicateWeights> {
        self.check_replicates(replicates)?;
        if replicates < FEW {
            doubt!(
                "with {replicates} replicates a standard error is often far too small or too large; \
                 ask for at least {FEW}"
            );
        }
        let mut weights = self.shifts(replicates, watch)?;
        let lowest = |shifts: &[f64]| shifts.iter().fold(0.0, |low: f64, &shift| low.min(shift));
        let of_sampling = lowest(&weights);
        let mut rest = &mut weights[..];
        let mut parts = memory::collect(self.asked.iter().map(|&side| {
            let cells = self.sides[side].sampled.len() * replicates;
            let own;
            (own, rest) = std::mem::take(&mut rest).split_at_mut(cells);
            own
        }))?;
        // Who responds has no effect on the total that a class is raised to.
        let targets = memory::try_collect(adjustments.iter().zip(&parts).map(|(own, shifts)| {
            own.as_ref().map(|own| Raising::new(own, shifts, replicates)).transpose()
        }))?;
        add_response(&Noise::new(adjustments)?, &mut parts, replicates)?;
        let lowest = parts.iter().fold(of_sampling, |low, shifts| low.min(lowest(shifts)));
        let step = STEP.min((1.0 - LEAST_WEIGHT) / lowest.abs());
        let mut degrees_of_freedom = replicates;
        for (sample, part) in parts.into_iter().enumerate() {
            part.iter_mut().for_each(|shift| *shift = 1.0 + step * *shift);
            let raising = targets.get(sample).and_then(Option::as_ref);
            raising.map_or(Ok(()), |own| own.raise(part, step))?;
            for (row, (_, pi)) in part.chunks_mut(replicates).zip(self.sampled(sample)) {
                row.iter_mut().for_each(|weight| *weight /= pi);
            }
            let own =
                raising.map_or(self.design_degrees(sample), |own| own.adjustment.design_degrees);
            degrees_of_freedom = degrees_of_freedom.min(own);
        }
        let scale = (step * step * replicates as f64).recip();
        Ok(ReplicateWeights { weights, scale, degrees_of_freedom })
    }

    /// How far each replicate moves each weight, for the samples that were asked for.
    fn shifts(&self, replicates: usize, watch: &Watch) -> Result<Vec<f64>> {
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
            self.balance(side, own[0], replicates, watch)?;
            nest.iter()
                .try_for_each(|nest| nest.inherit(own[0], above[nest.above], replicates, watch))?;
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

/// Gives the respondents random shifts for the part of nonresponse that sampling leaves out.
fn add_response(noise: &Noise, parts: &mut [&mut [f64]], replicates: usize) -> Result<()> {
    let most = noise.samples.len();
    let (mut root, mut scratch) =
        (memory::with_capacity(most * most)?, memory::filled(2 * most * most, 0.0)?);
    let mut signs = memory::filled(replicates, 0.0)?;
    for members in noise.holders() {
        let stages = || members.chunk_by(|a, b| a.stage == b.stage);
        let count = stages().count();
        root.clear();
        for one in stages() {
            root.extend(stages().map(|other| noise.correlation(one[0].stage, other[0].stage)));
        }
        take_root(&mut root, count, &mut scratch);
        for source in 0..count {
            fill_signs(
                &mut signs,
                OF_RESPONSE | u64::from(members[0].holder) << 16 | source as u64,
            );
            for (own, root) in stages().zip(root.chunks(count)) {
                for member in own {
                    let shifts =
                        &mut parts[noise.samples[member.stage]][member.position * replicates..];
                    let factor = member.deviation * root[source];
                    shifts.iter_mut().zip(&signs).for_each(|(shift, sign)| *shift += factor * sign);
                }
            }
        }
    }
    Ok(())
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
