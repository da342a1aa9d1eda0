//! All that the variance of any statistic needs to know of some samples, before any value is seen.

use super::collapse::doubt_lonely;
use super::exact::JointProbabilities;
use super::fit::Fit;
use super::overlaps::Overlaps;
use super::scales::scales;
use super::DrawnSample;
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::limits;

/// The first that leaves the residuals enough of the noise is taken. The later ones are for samples
/// that have about as many features as units.
const PENALTIES: [f64; 5] = [0.05, 0.3, 2.0, 20.0, 1e4];
const MOST_LOST: f64 = 0.03;

/// The sampling errors of some samples of one register or one draw. It gives any number of
/// estimates of change, and replicate weights.
///
/// [`Register::estimator`](crate::Register::estimator) and
/// [`Solution::estimator`](crate::Solution::estimator) make one. Many threads may use it at once.
pub struct Estimator {
    pub(super) units: usize,
    pub(super) sides: Vec<Side>,
    pub(super) overlaps: Overlaps,
    /// Only a listed plan has them.
    pub(super) joint: Option<JointProbabilities>,
}

/// One of the samples.
pub(super) struct Side {
    /// Each sampled unit with its probability, and the positions here of the random ones.
    pub sampled: Vec<(usize, f64)>,
    pub random: Vec<usize>,
    pub fit: Fit,
    pub scales: Vec<f64>,
    /// Whether it lies as evenly along a sort order as a systematic sample does.
    pub is_spread: bool,
}

impl Estimator {
    pub(super) fn new(
        samples: &[&DrawnSample],
        mut fits: Vec<Fit>,
        overlaps: Overlaps,
        watch: &Watch,
    ) -> Result<Self> {
        let mut all = Vec::new();
        // One penalty serves all, so that what does not change leaves the same residuals in each.
        for penalty in PENALTIES {
            fits.iter_mut().for_each(|fit| fit.ridge.penalty = penalty);
            all = memory::try_collect(fits.iter().map(|fit| scales(fit, watch)))?;
            if all.iter().all(|scales| scales.lost <= MOST_LOST) {
                break;
            }
        }
        let mut sides = memory::with_capacity(samples.len())?;
        for ((sample, fit), scales) in samples.iter().zip(fits).zip(all) {
            doubt_lonely(sample)?;
            let units = (0..sample.units()).filter(|&k| sample.selected[k]);
            let sampled = memory::collect(units.map(|k| (k, sample.pi[k])))?;
            let random = (0..sampled.len()).filter(|&i| sample.is_random(sampled[i].0));
            let random = memory::collect(random)?;
            let is_spread = sample.is_sorted() && !sample.is_bound;
            sides.push(Side { sampled, random, fit, scales: scales.by_row, is_spread });
        }
        Ok(Self { units: samples[0].units(), sides, overlaps, joint: None })
    }

    /// The number of units in the population, which is the length of each array of values.
    pub fn units(&self) -> usize {
        self.units
    }

    /// The units of one of its samples, in rising order.
    pub(crate) fn sampled(&self, sample: usize) -> impl Iterator<Item = usize> + '_ {
        self.sides[sample].sampled.iter().map(|&(unit, _)| unit)
    }
}

/// Refuses a list of surveys that is empty or too long, or that has one twice.
pub(super) fn check_list<T: PartialEq>(list: &[T], name: impl Fn(&T) -> String) -> Result<()> {
    ensure!(!list.is_empty(), InvalidArgument, "the list of samples is empty; give at least one");
    limits::SAMPLES_TOGETHER.check(list.len())?;
    for (place, item) in list.iter().enumerate() {
        ensure!(
            !list[..place].contains(item),
            InvalidArgument,
            "{} is given twice; give each once",
            name(item)
        );
    }
    Ok(())
}

impl std::fmt::Debug for Estimator {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Estimator");
        fields.field("units", &self.units).field("samples", &self.sides.len());
        fields.finish_non_exhaustive()
    }
}
