//! Tells a systematic sample from a cluster.
//!
//! One start decides all of a systematic sample, so in the histories it looks like a single cluster. But
//! it is spread along the frame, and its variance is estimated as if each step had been drawn apart.

use super::super::DrawnSample;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::sort_along;
use crate::error::Result;

/// Along the running sum of π, sampled units lie 1 apart on average. A longer gap ends a cluster.
const BETWEEN: f64 = 1.5;
/// How far a unit may lie outside its step, as when the probabilities were rounded.
const SLACK: f64 = 0.1;
/// Fewer sampled units are often spread evenly by chance.
const LEAST_STEPS: usize = 6;

/// Each stratum's random units, in the sort order or else by id.
pub struct Line<'a> {
    sample: &'a DrawnSample,
    strata: Lists,
}

impl<'a> Line<'a> {
    pub fn new(sample: &'a DrawnSample, watch: &Watch) -> Result<Self> {
        let mut strata = sample.strata.members(|k| sample.is_random(k))?;
        if let Some(keys) = &sample.order {
            for stratum in 0..strata.len() {
                sort_along(keys, strata.list_mut(stratum), |unit| unit, watch)?;
            }
        }
        Ok(Self { sample, strata })
    }

    /// A stratum's sampled units, each with its position and where its π begins and ends in their sum.
    fn sampled<'s>(&'s self, units: &'s [u32]) -> impl Iterator<Item = (usize, f64, f64)> + 's {
        let all = units.iter().enumerate().scan(0.0, |sum, (position, &k)| {
            let begin = std::mem::replace(sum, *sum + self.sample.pi[k as usize]);
            Some((position, begin, *sum))
        });
        all.filter(|own| self.sample.selected[units[own.0] as usize])
    }

    /// Whether each stratum's sample has about one unit in each step of the running sum.
    pub fn is_systematic(&self) -> bool {
        let is_even = |units: &[u32]| {
            let mut steps = self.sampled(units).enumerate();
            steps.all(|(i, (_, begin, end))| {
                end > i as f64 - SLACK && begin < (i + 1) as f64 + SLACK
            })
        };
        let steps: usize = self.strata.iter().map(|units| self.gaps(units).count()).sum();
        steps >= LEAST_STEPS && self.strata.iter().all(is_even)
    }

    /// The position midway between each two sampled units, and the sum of π between them.
    fn gaps<'s>(&'s self, units: &'s [u32]) -> impl Iterator<Item = (usize, f64)> + 's {
        let pairs = self.sampled(units).zip(self.sampled(units).skip(1));
        pairs.map(|(a, b)| ((a.0 + b.0).div_ceil(2), b.1 - a.2))
    }

    /// Clusters that were themselves drawn systematically are found as one. Where most of a stratum's
    /// sample has one label and lies in short stretches of the frame, each stretch is a cluster.
    pub fn part_systematic_clusters(&self, labels: &mut [Option<u32>]) -> Result<()> {
        let mut next = labels.len() as u32;
        for units in self.strata.iter() {
            let mut own =
                memory::collect(self.sampled(units).map(|own| labels[units[own.0] as usize]))?;
            own.sort_unstable();
            let Some(&Some(label)) = own.get(own.len() / 2) else { continue };
            let is_member = |k: &u32| labels[*k as usize] == Some(label);
            let members = units.iter().filter(|k| is_member(k)).count() as f64;
            let adjacent = units.windows(2).filter(|two| two.iter().all(is_member)).count() as f64;
            // Halfway from members that lie anywhere to members that all follow each other.
            let are_stretches = 2.0 * adjacent / members >= 1.0 + members / units.len() as f64;
            if 2 * own.iter().filter(|&&own| own == Some(label)).count() <= own.len()
                || !are_stretches
            {
                continue;
            }
            let ends = self.gaps(units).filter(|gap| gap.1 > BETWEEN).map(|gap| gap.0);
            let mut begin = 0;
            for end in ends.chain([units.len()]) {
                units[begin..end].iter().for_each(|&k| labels[k as usize] = Some(next));
                (begin, next) = (end, next + 1);
            }
        }
        Ok(())
    }
}
