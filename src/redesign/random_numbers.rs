//! Rule 2: simple random sampling both times, through permanent random numbers.
//!
//! The old sample is what the smallest numbers in each old stratum would have given. Numbers drawn
//! from their distribution given that sample are, over all old samples, independent and uniform.
//! So the smallest in each new stratum are a simple random sample, and so are the largest.

use super::Shares;
use crate::base::random::{Random, Stream};
use crate::base::{fixed, memory, watch::Watch};
use crate::design::FrameDesign;
use crate::error::Result;
use crate::options::Goal;
use crate::scheme::{take_smallest, StandardDesign};

pub struct RandomNumbers<'a> {
    pub old: &'a StandardDesign,
    pub new: &'a FrameDesign,
    /// The random units of each new stratum under this rule.
    pub strata: Vec<&'a [u32]>,
    pub goal: Goal,
    pub watch: &'a Watch<'a>,
}

/// A unit's old stratum, if chance had a say there, and whether it was sampled.
type Class = (Option<usize>, bool);

/// The expected number of these units in a sample, rounded at random.
fn draw_size(design: &FrameDesign, units: &[u32], random: &mut Random) -> usize {
    let (whole, fraction) = design.size_among(units);
    whole + usize::from(random.below(fixed::ONE) < fraction)
}

impl RandomNumbers<'_> {
    fn fresh_numbers(&self, random: &mut Random) -> Result<Vec<u64>> {
        self.watch.collect(self.new.pi.len(), |_| random.next_u64())
    }

    /// The smallest numbers in each old stratum: as many as `size` says for its random units.
    fn old_sample(
        &self,
        numbers: &[u64],
        mut size: impl FnMut(&[u32]) -> usize,
    ) -> Result<Vec<bool>> {
        let mut sample = memory::collect(self.old.frame.pi.iter().map(|&pi| pi == fixed::ONE))?;
        for units in self.old.random_units.iter() {
            self.watch.spend(2 * units.len() + 1)?;
            take_smallest(units, size(units), |k| numbers[k], &mut sample)?;
        }
        Ok(sample)
    }

    fn add_new_sample(
        &self,
        numbers: &[u64],
        random: &mut Random,
        second: &mut [bool],
    ) -> Result<()> {
        let reverse = if self.goal == Goal::Minimize { u64::MAX } else { 0 };
        for units in &self.strata {
            self.watch.spend(2 * units.len() + 1)?;
            take_smallest(
                units,
                draw_size(self.new, units, random),
                |k| numbers[k] ^ reverse,
                second,
            )?;
        }
        Ok(())
    }

    pub fn draw_given(
        &self,
        first: &[bool],
        random: &mut Random,
        second: &mut [bool],
    ) -> Result<()> {
        let mut numbers = self.fresh_numbers(random)?;
        let observed = |units: &[u32]| units.iter().filter(|&&k| first[k as usize]).count();
        let smallest = self.old_sample(&numbers, observed)?;
        // Trading numbers hands each stratum's smallest to its sampled units, in random order.
        for units in self.old.random_units.iter() {
            let units = || units.iter().map(|&k| k as usize);
            let needing = units().filter(|&k| first[k] && !smallest[k]);
            let giving = units().filter(|&k| !first[k] && smallest[k]);
            needing.zip(giving).for_each(|(a, b)| numbers.swap(a, b));
        }
        self.add_new_sample(&numbers, random, second)
    }

    /// Draws each stratum again along the new design's order. Units of one class are exchangeable,
    /// so giving each the rate at which its class was drawn changes nobody's chance.
    pub fn spread(&self, first: &[bool], random: &mut Random, second: &mut [bool]) -> Result<()> {
        for units in &self.strata {
            let mut shares =
                Shares { units: memory::with_capacity(units.len())?, whole: fixed::ONE };
            for alike in self.by_class(units, |k| first[k])?.chunk_by(|a, b| a.0 == b.0) {
                let drawn = alike.iter().filter(|&&(_, k)| std::mem::take(&mut second[k])).count();
                let (total, members) = ((drawn as u128) << fixed::BITS, alike.len() as u128);
                // These add to the total exactly.
                let share = |position: u128| ((total + position) / members) as u64;
                shares.units.extend(alike.iter().zip(0..).map(|(&(_, k), i)| (k as u32, share(i))));
            }
            shares.draw(self.new, random, second, self.watch)?;
        }
        Ok(())
    }

    /// Enough for about four million units in all.
    fn replicates(&self) -> usize {
        (4_000_000 / self.new.pi.len()).clamp(8, 4_000)
    }

    /// Writes each unit's simulated chance of being in both samples; returns the sum's standard error.
    pub fn estimate_overlap(&self, by_unit: &mut [f64]) -> Result<f64> {
        let mut random = Random::new(0, Stream::Estimate);
        let mut counts = memory::filled(by_unit.len(), 0)?;
        let mut overlaps = Vec::new();
        for _ in 0..self.replicates() {
            let numbers = self.fresh_numbers(&mut random)?;
            let mut both = memory::filled(numbers.len(), false)?;
            self.add_new_sample(&numbers, &mut random, &mut both)?;
            let first =
                self.old_sample(&numbers, |units| draw_size(&self.old.frame, units, &mut random))?;
            both.iter_mut().zip(first).for_each(|(both, old)| *both &= old);
            counts.iter_mut().zip(&both).for_each(|(count, &both)| *count += u32::from(both));
            memory::push(&mut overlaps, both.iter().filter(|&&both| both).count() as f64)?;
        }
        self.write_rates(&counts, |k| self.old.frame.pi[k] == fixed::ONE, by_unit)?;
        let n = overlaps.len() as f64;
        let mean = overlaps.iter().sum::<f64>() / n;
        Ok((overlaps.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / (n * (n - 1.0))).sqrt())
    }

    /// Writes each unit's simulated chance of being in the new sample, given the old.
    pub fn estimate_conditionals(&self, first: &[bool], by_unit: &mut [f64]) -> Result<()> {
        let mut random = Random::new(0, Stream::Estimate);
        let mut counts = memory::filled(by_unit.len(), 0)?;
        for _ in 0..self.replicates() {
            let mut second = memory::filled(first.len(), false)?;
            self.draw_given(first, &mut random, &mut second)?;
            counts.iter_mut().zip(second).for_each(|(count, new)| *count += u32::from(new));
        }
        self.write_rates(&counts, |k| first[k], by_unit)
    }

    /// Sorts a new stratum's units into classes. Those of one class have the same chance.
    fn by_class(&self, units: &[u32], past: impl Fn(usize) -> bool) -> Result<Vec<(Class, usize)>> {
        self.watch.spend(8 * units.len() + 1)?;
        let frame = &self.old.frame;
        let class = |k: usize| (fixed::is_random(frame.pi[k]).then(|| frame.strata.of(k)), past(k));
        let mut units = memory::collect(units.iter().map(|&k| (class(k as usize), k as usize)))?;
        units.sort_unstable();
        Ok(units)
    }

    /// The counts of each class are pooled.
    fn write_rates(
        &self,
        counts: &[u32],
        past: impl Fn(usize) -> bool,
        rates: &mut [f64],
    ) -> Result<()> {
        for units in &self.strata {
            for alike in self.by_class(units, &past)?.chunk_by(|a, b| a.0 == b.0) {
                let total: f64 = alike.iter().map(|&(_, k)| f64::from(counts[k])).sum();
                let rate = total / (alike.len() * self.replicates()) as f64;
                alike.iter().for_each(|&(_, k)| rates[k] = rate);
            }
        }
        Ok(())
    }
}
