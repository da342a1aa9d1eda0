//! All that the variance of any statistic needs to know of some samples, before any value is seen.

use std::ops::Range;
use std::sync::Arc;

use super::collapse::doubt_lonely;
use super::exact::JointProbabilities;
use super::family_scales::allow_for_families;
use super::features::Features;
use super::gap::Gap;
use super::nest::Nest;
use super::overlaps::Overlaps;
use super::regression::Regression;
use super::scales::scales;
pub(super) use super::side::Side;
use super::DrawnSample;
use crate::base::{memory, threads, watch::Watch};
use crate::error::{ensure, error, Result};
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
    /// The samples that were asked for and those above them, level by level from the top.
    pub(super) sides: Vec<Side>,
    pub(super) levels: Vec<Level>,
    pub(super) set_sides: Vec<SetSide>,
    /// The side of each sample that was asked for.
    pub(super) asked: Vec<usize>,
    /// Only a listed plan has them.
    pub(super) joint: Option<JointProbabilities>,
}

/// Samples that may be coordinated. Given those above, they are independent of all others.
pub(super) struct Level {
    pub sides: Range<usize>,
    /// The units that their samples number.
    pub units: usize,
    pub overlaps: Overlaps,
}

/// The side that stands for a set of another side's groups.
pub(super) struct SetSide {
    pub whole: usize,
    pub is_wanted: Vec<bool>,
    pub side: usize,
}

impl Estimator {
    /// That of samples on one level.
    pub(super) fn new(
        samples: &[&DrawnSample],
        fits: Vec<Regression>,
        overlaps: Overlaps,
        watch: &Watch,
    ) -> Result<Self> {
        let mut estimator = Self::empty(samples[0].units());
        estimator.add_level(samples, fits, overlaps, watch)?;
        samples.iter().try_for_each(|sample| doubt_lonely(sample))?;
        Ok(Self { asked: memory::collect(0..samples.len())?, ..estimator })
    }

    pub(super) fn empty(units: usize) -> Self {
        Self {
            units,
            sides: Vec::new(),
            levels: Vec::new(),
            set_sides: Vec::new(),
            asked: Vec::new(),
            joint: None,
        }
    }

    /// Gives the position of the level's first side.
    pub(super) fn add_level(
        &mut self,
        samples: &[&DrawnSample],
        mut fits: Vec<Regression>,
        overlaps: Overlaps,
        watch: &Watch,
    ) -> Result<usize> {
        let (mut all, first) = (Vec::new(), self.sides.len());
        // One penalty serves all, so that what does not change leaves the same residuals in each.
        for penalty in PENALTIES {
            fits.iter_mut().for_each(|fit| fit.ridge.penalty = penalty);
            all = threads::map_in_order(&fits, watch, scales)?;
            if all.iter().all(|scales| scales.lost <= MOST_LOST) {
                break;
            }
        }
        for (side, ((sample, fit), mut scales)) in samples.iter().zip(fits).zip(all).enumerate() {
            watch.spend(8 * sample.units())?;
            allow_for_families(&fit, (&overlaps, side), &mut scales.by_row, watch)?;
            memory::push(&mut self.sides, Side::new(sample, fit, scales.by_row)?)?;
        }
        let level = Level { sides: first..self.sides.len(), units: samples[0].units(), overlaps };
        memory::push(&mut self.levels, level).map(|()| first)
    }

    /// Puts a side within the one `above`. A subsample comes with its features.
    pub(super) fn nest(
        &mut self,
        [side, above]: [usize; 2],
        parent: impl Fn(usize) -> usize,
        subsample: Option<(&DrawnSample, &Features)>,
    ) -> Result<()> {
        let (earlier, later) = self.sides.split_at_mut(side);
        let (outer, own) = (&earlier[above].sampled, &mut later[0]);
        let mut nest = Nest::new(&mut own.sampled, (above, outer), &parent)?;
        if let Some(subsample) = subsample {
            let rows = memory::collect(own.random.iter().copied().zip(own.scales.iter().copied()))?;
            nest = nest.of_subsample(subsample, (Arc::clone(&own.fit), rows), outer, parent)?;
        }
        own.nest = Some(nest);
        Ok(())
    }

    /// A side and those that it lies within.
    pub(super) fn upwards(&self, side: usize) -> impl Iterator<Item = &Side> {
        self.numbers_upwards(side).map(|own| &self.sides[own])
    }

    pub(super) fn numbers_upwards(&self, side: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(side), |&own| Some(self.sides[own].nest.as_ref()?.above))
    }

    /// That of a side, or of one that it lies within.
    pub(super) fn gap(&self, side: usize) -> Option<Gap> {
        self.upwards(side).find_map(|own| own.gap)
    }

    /// Replicate weights have no way to say that a standard error is missing.
    pub(super) fn check_measurable(&self) -> Result<()> {
        match self.asked.iter().find_map(|&side| self.gap(side)) {
            Some(gap) => Err(error!(InvalidArgument, "{}", gap.message())),
            None => Ok(()),
        }
    }

    pub(super) fn level_of(&self, side: usize) -> usize {
        self.levels.partition_point(|level| level.sides.end <= side)
    }

    /// The number of units in the population, which is the length of each array of values.
    pub fn units(&self) -> usize {
        self.units
    }

    /// The units of one of its samples in rising order, each with its probability.
    pub(crate) fn sampled(&self, sample: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.sides[self.asked[sample]].sampled.iter().copied()
    }
}

/// Refuses a list of surveys that is empty or too long, or that has one twice.
pub(super) fn check_list<T: PartialEq>(list: &[T], name: impl Fn(&T) -> String) -> Result<()> {
    ensure!(!list.is_empty(), InvalidArgument, "the list of samples is empty; give at least one");
    limits::SAMPLES_TOGETHER.check(list.len())?;
    for (position, item) in list.iter().enumerate() {
        ensure!(
            !list[..position].contains(item),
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
        fields.field("units", &self.units).field("samples", &self.asked.len());
        fields.finish_non_exhaustive()
    }
}
