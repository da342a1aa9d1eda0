//! A plan's draws under other seeds, which serve as its histories.

use super::imbalance::Histories;
use crate::base::fixed::{self, ONE};
use crate::base::random::{Random, Stream};
use crate::base::{cache, lists::Lists, memory, threads, watch::Watch};
use crate::error::{ErrorKind, Result};
use crate::options::Scheme;
use crate::redesign::{OldDesign, Redesign};
use crate::scheme::StandardDesign;
use crate::solution::{Plan, Solution};
use crate::solver::pivotal;
use crate::warning;

/// The units that all the draws may pass over, if that leaves no fewer than the least.
const WORK: usize = 8_000_000;
const LEAST: usize = 64;
const MOST: usize = 512;
const TRIES: usize = 8;

impl Histories for &Lists {
    fn holding(&mut self, unit: usize) -> impl Iterator<Item = usize> {
        self[unit].iter().map(|&draw| draw as usize)
    }

    fn expect(&self, units: &[u32]) {
        units.iter().for_each(|&unit| cache::prefetch(&self[unit as usize], 0));
    }
}

impl Solution {
    pub(super) fn rerun_count(&self) -> usize {
        (WORK / (self.units * self.designs)).clamp(LEAST, MOST)
    }

    /// For each design and unit, the draws that hold it. They are made once, and kept.
    pub(super) fn reruns(&self, watch: &Watch) -> Result<&[Lists]> {
        let make = || {
            let draws = self.redraws(watch)?;
            memory::try_collect((0..self.designs).map(|design| {
                watch.spend(self.units)?;
                let samples = draws.iter().map(|draw| &draw[design]).zip(0..);
                let pairs = samples.flat_map(|(own, m)| own.iter().map(move |&k| (k as usize, m)));
                Lists::group(self.units, pairs)
            }))
        };
        // What a draw doubts is no news here.
        warning::apart(|| self.reruns.get_or_try_init(make)).0.map(Vec::as_slice)
    }

    /// For each draw, the sampled units of each design.
    fn redraws(&self, watch: &Watch) -> Result<Vec<Lists>> {
        let (mut random, count) = (Random::new(0, Stream::Estimate), self.rerun_count());
        let listed = |samples: Vec<Vec<bool>>, watch: &Watch| {
            watch.spend(self.units * self.designs)?;
            let units = 0..self.units as u32;
            Lists::collect(samples.iter().map(|own| units.clone().filter(|&k| own[k as usize])))
        };
        if let Plan::Redesign(plan) = &self.plan {
            let rerun = |_| listed(self.rerun(plan, &mut random, watch)?, watch);
            return memory::try_collect((0..count).map(rerun));
        }
        let seeds = (0..count).map(|_| random.next_u64());
        threads::map_in_order(seeds, watch, |seed, watch| {
            listed(self.watched_draw(seed, watch)?, watch)
        })
    }

    fn rerun(&self, plan: &Redesign, random: &mut Random, watch: &Watch) -> Result<Vec<Vec<bool>>> {
        // A redesign refuses an old sample that chance can hardly give, and here chance may give one.
        for _ in 1..TRIES {
            match self.redraw(plan, random, watch) {
                Err(error) if error.kind() == ErrorKind::InvalidArgument => {}
                drawn => return drawn,
            }
        }
        self.redraw(plan, random, watch)
    }

    fn redraw(
        &self,
        plan: &Redesign,
        random: &mut Random,
        watch: &Watch,
    ) -> Result<Vec<Vec<bool>>> {
        let old = match plan.designs().0 {
            OldDesign::Frame(design) => by_scheme(design, random)?,
            OldDesign::Listed(design) => {
                let (mut left, mut sample) =
                    (random.below(ONE), memory::filled(self.units, false)?);
                let shares = fixed::distribution(&design.probabilities)?;
                let is_drawn =
                    |&share: &u64| left.checked_sub(share).map(|rest| left = rest).is_none();
                let drawn = design.list.iter().nth(shares.iter().position(is_drawn).unwrap_or(0));
                drawn.into_iter().flatten().for_each(|&k| sample[k as usize] = true);
                sample
            }
        };
        let new = plan.draw_given(&old, random.next_u64(), watch)?;
        memory::collect([old, new])
    }
}

/// The pivotal method stands in for every scheme of fixed size but the systematic one. It has the same
/// inclusion probabilities, and nearly the same joint ones.
fn by_scheme(design: &StandardDesign, random: &mut Random) -> Result<Vec<bool>> {
    let frame = &design.frame;
    let mut sample = memory::collect(frame.pi.iter().map(|&pi| pi == ONE))?;
    let keys = frame.order.as_ref().filter(|_| !design.scheme.is_declared());
    for units in design.random_units.iter() {
        let mut shares = memory::collect(units.iter().map(|&k| (k, frame.pi[k as usize])))?;
        match (design.scheme, keys) {
            (Scheme::Poisson, _) => {
                shares.iter().for_each(|&(k, pi)| sample[k as usize] = random.below(ONE) < pi);
            }
            (Scheme::Systematic, _) => {
                let mut next = random.below(ONE);
                for (k, pi) in shares {
                    sample[k as usize] = next < pi;
                    next = fixed::fraction(next.wrapping_sub(pi));
                }
            }
            (_, Some(keys)) => {
                let key = |share: &(u32, u64)| keys[share.0 as usize];
                shares.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)).then(a.cmp(b)));
                pivotal::round_in_order(&shares, ONE, random, &mut sample);
            }
            (_, None) => pivotal::round(&mut shares, ONE, random, &mut sample),
        }
    }
    Ok(sample)
}
