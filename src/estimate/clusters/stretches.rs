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
/// One sample may be spread evenly by chance, but not so many.
const CHECKED_HISTORIES: usize = 32;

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

    /// A stratum's `selected` units, each with its position and where its π begins and ends in their sum.
    fn among<'s>(
        &'s self,
        units: &'s [u32],
        selected: &'s [bool],
    ) -> impl Iterator<Item = (usize, f64, f64)> + 's {
        let all = units.iter().enumerate().scan(0.0, |sum, (position, &k)| {
            let begin = std::mem::replace(sum, *sum + self.sample.pi[k as usize]);
            Some((position, begin, *sum))
        });
        all.filter(|own| selected[units[own.0] as usize])
    }

    /// Whether the histories have one unit in each step of each stratum's running sum.
    pub fn is_systematic(&self, by_history: &Lists, watch: &Watch) -> Result<bool> {
        let is_in_step = |(step, (_, begin, end)): (usize, (usize, f64, f64))| {
            end > step as f64 - SLACK && begin < (step + 1) as f64 + SLACK
        };
        for held in by_history.iter().take(CHECKED_HISTORIES) {
            watch.spend(4 * self.sample.units())?;
            let mut selected = memory::filled(self.sample.units(), false)?;
            held.iter().for_each(|&k| selected[k as usize] = true);
            let is_even = |units| self.among(units, &selected).enumerate().all(is_in_step);
            if !self.strata.iter().all(is_even) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Clusters that were themselves drawn systematically are found as one. Where most of a stratum's
    /// sample has one label and lies in short stretches of the frame, each stretch is a cluster.
    pub fn part_systematic_clusters(&self, labels: &mut [Option<u32>]) -> Result<()> {
        let mut next = labels.len() as u32;
        for units in self.strata.iter() {
            let sampled = || self.among(units, &self.sample.selected);
            let mut own = memory::collect(sampled().map(|own| labels[units[own.0] as usize]))?;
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
            let gaps = sampled().zip(sampled().skip(1)).filter(|(a, b)| b.1 - a.2 > BETWEEN);
            let ends = gaps.map(|(a, b)| (a.0 + b.0).div_ceil(2));
            let mut begin = 0;
            for end in ends.chain([units.len()]) {
                units[begin..end].iter().for_each(|&k| labels[k as usize] = Some(next));
                (begin, next) = (end, next + 1);
            }
        }
        Ok(())
    }
}
