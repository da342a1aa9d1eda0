//! A history's chance of the next unit under maximum entropy sampling and Sampford's design.
//!
//! Both weigh a sample by the product of its units' odds w. Let E(r) sum those products over the sets
//! of r later units. A history that wants r more then takes the next with chance w / (w + R), where
//! R = E(r) / E(r − 1). Unlike E, this ratio can neither overflow nor vanish.
//!
//! Sampford's weight has one more factor, the sum of 1 − π over the sample. That is the same as
//! *marking* one sampled unit, with the weight 1 − π. A history that has not yet met its marked unit
//! needs the mean of that sum over the later units too.

use super::candidate::Candidate;
use crate::base::fixed::{self, ONE};
use crate::base::{memory, random::Random, watch::Watch};
use crate::error::Result;
use crate::options::Scheme;
use crate::scheme::{fit_odds, odds_of};

/// Of the sets of some size among the later units: R, and the mean sum of 1 − π. A *line* has one
/// for each size.
#[derive(Clone, Copy, Default)]
struct Later {
    ratio: f64,
    mean: f64,
}

/// A history's level is twice the number of its units, plus one once it has its marked unit.
pub struct Weighted {
    odds: Vec<f64>,
    n: usize,
    /// The real sample's marked unit, under Sampford's design.
    marked: Option<usize>,
    /// The recursion runs backwards and the histories grow forwards. So the line after the last unit
    /// of each block is kept, and a block's other lines are worked out again as it comes up.
    block: usize,
    block_ends: Vec<Later>,
    lines: Vec<Later>,
    unit: usize,
}

impl Weighted {
    pub fn new(
        units: &[Candidate],
        n: usize,
        scheme: Scheme,
        random: &mut Random,
        watch: &Watch,
    ) -> Result<Self> {
        let mut odds = memory::collect(units.iter().map(|unit| odds_of(unit.pi)))?;
        let marked = (scheme == Scheme::Sampford).then(|| draw_marked(units, random));
        if marked.is_none() {
            fit_odds(&mut odds, n, watch)?;
        }
        let block = (units.len() as f64).sqrt().ceil() as usize;
        let block_ends = memory::filled(units.len().div_ceil(block) * (n + 1), Later::default())?;
        let lines = memory::filled(block * (n + 1), Later::default())?;
        let mut weighted = Self { odds, n, marked, block, block_ends, lines, unit: 0 };
        let mut line = memory::filled(n + 1, Later::default())?;
        line[0].ratio = f64::INFINITY;
        for unit in (0..units.len()).rev() {
            watch.spend(4 * n)?;
            if unit + 1 == units.len() || (unit + 1) % block == 0 {
                weighted.block_ends[unit / block * (n + 1)..][..=n].copy_from_slice(&line);
            }
            add_unit(&mut line, weighted.odds[unit], units.len() - unit);
        }
        Ok(weighted)
    }

    /// The units must come in order.
    pub fn move_to(&mut self, unit: usize, watch: &Watch) -> Result<()> {
        self.unit = unit;
        if unit % self.block == 0 {
            let (width, last) = (self.n + 1, self.block.min(self.odds.len() - unit) - 1);
            let end = &self.block_ends[unit / self.block * width..][..width];
            self.lines[last * width..][..width].copy_from_slice(end);
            for line in (0..last).rev() {
                watch.spend(4 * width)?;
                self.lines.copy_within((line + 1) * width..(line + 2) * width, line * width);
                let added = unit + line + 1;
                add_unit(
                    &mut self.lines[line * width..][..width],
                    self.odds[added],
                    self.odds.len() - added,
                );
            }
        }
        Ok(())
    }

    fn later(&self, size: usize) -> Later {
        self.lines[self.unit % self.block * (self.n + 1) + size]
    }

    fn lacks_mark(&self, level: u32) -> bool {
        self.marked.is_some() && level % 2 == 0
    }

    pub fn chance(&self, level: u32) -> u64 {
        let wanted = self.n - level as usize / 2;
        if wanted == 0 || wanted == self.odds.len() - self.unit {
            return ONE * u64::from(wanted > 0);
        }
        let (mut with, mut without) = (self.odds[self.unit], self.later(wanted).ratio);
        if self.lacks_mark(level) {
            with *= mark_weight(with) + self.later(wanted - 1).mean;
            without *= self.later(wanted).mean;
        }
        fixed::from_real(with / (with + without)).clamp(1, ONE - 1)
    }

    /// How far the level rises of a history that takes the unit.
    pub fn steps(&self, level: u32, is_real: bool, random: &mut Random) -> u32 {
        let own = mark_weight(self.odds[self.unit]);
        let is_marked = self.lacks_mark(level)
            && match is_real {
                true => self.marked == Some(self.unit),
                false => {
                    random.uniform()
                        < own / (own + self.later(self.n - level as usize / 2 - 1).mean)
                }
            };
        2 + u32::from(is_marked)
    }
}

/// 1 − π.
fn mark_weight(odds: f64) -> f64 {
    1.0 / (1.0 + odds)
}

/// Puts one more unit before the later ones, which makes `count` of them.
fn add_unit(line: &mut [Later], odds: f64, count: usize) {
    let own = mark_weight(odds);
    for size in (1..line.len().min(count + 1)).rev() {
        let (fewer, same) = (line[size - 1], line[size]);
        let total = odds + same.ratio;
        let mean = (odds * (own + fewer.mean) + same.ratio * same.mean) / total;
        line[size] = Later { ratio: total / (1.0 + odds / fewer.ratio), mean };
    }
}

/// One of the sampled units, with a chance in proportion to 1 − π.
fn draw_marked(units: &[Candidate], random: &mut Random) -> usize {
    let (mut marked, mut total) = (0, 0.0);
    for (k, unit) in units.iter().enumerate().filter(|(_, unit)| unit.sampled) {
        let weight = fixed::to_real(ONE - unit.pi);
        total += weight;
        marked = if random.uniform() < weight / total { k } else { marked };
    }
    marked
}
