//! Sampling from permanent random numbers.

use super::StandardDesign;
use crate::base::fixed::{self, ONE};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::{Design, FrameDesign};
use crate::error::{ensure, error, tidy, Result};
use crate::options::Scheme;

/// Ranking values this close are a tie, which another program may have broken either way.
const TIED: f64 = 1.0 + 1e-9;

/// Which units of a stratum a scheme takes by their numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum NumberRule {
    /// Each whose number is below its probability, however many that makes.
    Threshold,
    /// A fixed count with the smallest numbers. The probabilities are equal.
    Smallest,
    /// The same for each number over its probability.
    SmallestRatio,
    /// The same for the odds of the two.
    SmallestOddsRatio,
}

impl NumberRule {
    pub fn of(scheme: Scheme) -> Result<Self> {
        match scheme {
            Scheme::Poisson => Ok(Self::Threshold),
            Scheme::SimpleRandom => Ok(Self::Smallest),
            Scheme::SequentialPoisson => Ok(Self::SmallestRatio),
            Scheme::Pareto => Ok(Self::SmallestOddsRatio),
            _ => Err(error!(
                Unsupported,
                "permanent random numbers give only Poisson, simple random, Pareto or sequential \
                 Poisson samples; declare one of those with <step scheme>"
            )),
        }
    }

    /// What a unit is ranked by. The threshold is 1.
    #[inline]
    pub fn value(self, number: f64, pi: u64) -> f64 {
        match self {
            Self::SmallestOddsRatio => {
                number * fixed::to_real(ONE - pi) / ((1.0 - number) * fixed::to_real(pi))
            }
            _ => number / fixed::to_real(pi),
        }
    }
}

/// A design that permanent random numbers can draw. Certainty units are always taken.
pub struct OrderSampling {
    frame: FrameDesign,
    rule: NumberRule,
    random_units: Lists,
}

impl OrderSampling {
    pub fn new(design: &Design, watch: &Watch) -> Result<Self> {
        let rule = NumberRule::of(design.scheme)?;
        let mut frame = FrameDesign::as_declared(design, watch)?;
        if rule == NumberRule::Smallest {
            frame = StandardDesign::new(frame, design.scheme, watch)?.frame;
        }
        for stratum in (0..frame.sizes.len()).filter(|_| rule != NumberRule::Threshold) {
            ensure!(
                frame.has_fixed_size(stratum),
                InvalidArgument,
                "the probabilities in {} add to {}, but sequential sampling draws a whole number of \
                 units; give all their digits, or declare Poisson sampling",
                frame.strata.name(stratum),
                tidy(fixed::sum_to_real(frame.sizes[stratum]))
            );
        }
        Ok(Self { random_units: frame.random_units()?, frame, rule })
    }

    fn value(&self, numbers: &[f64], k: usize) -> f64 {
        // Equal probabilities may differ in their last bits, which must not reorder the numbers.
        let pi = if self.rule == NumberRule::Smallest { ONE } else { self.frame.pi[k] };
        self.rule.value(numbers[k].abs(), pi)
    }

    pub fn draw(&self, numbers: &[f64]) -> Result<Vec<bool>> {
        let by_threshold = self.rule == NumberRule::Threshold;
        let taken =
            |(&pi, &number): (&u64, &f64)| pi == ONE || by_threshold && number < fixed::to_real(pi);
        let mut sample = memory::collect(self.frame.pi.iter().zip(numbers).map(taken))?;
        for units in self.random_units.iter().filter(|_| !by_threshold) {
            // Values that are not negative sort as their bits do.
            let n = self.frame.size_among(units).0;
            take_smallest(units, n, |k| self.value(numbers, k).to_bits(), &mut sample)?;
        }
        Ok(sample)
    }

    /// Checks that the numbers give this sample, apart from ties.
    pub fn check_sample(&self, numbers: &[f64], sample: &[bool]) -> Result<()> {
        let drawn = self.draw(numbers)?;
        let differs = |k: &usize| drawn[*k] != sample[*k];
        let Some(first) = (0..sample.len()).find(differs) else { return Ok(()) };
        let is_tie = |units: &[u32]| {
            let moved = || units.iter().map(|&k| k as usize).filter(differs);
            let by_threshold = self.rule == NumberRule::Threshold;
            let values =
                || moved().map(|k| self.value(numbers, k)).chain(by_threshold.then_some(1.0));
            (by_threshold || 2 * moved().filter(|&k| sample[k]).count() == moved().count())
                && values().fold(0.0, f64::max) <= TIED * values().fold(f64::MAX, f64::min)
        };
        let mut differing = (0..sample.len()).filter(differs);
        if differing.all(|k| fixed::is_random(self.frame.pi[k]))
            && self.random_units.iter().all(is_tie)
        {
            return Ok(());
        }
        let size = |sample: &[bool]| sample.iter().filter(|&&sampled| sampled).count();
        Err(error!(
            InvalidArgument,
            "the numbers give another sample, of {} units where this has {}; {} units differ, and \
             the first is <unit {first}>; check the scheme, the start and the direction, give the \
             numbers and probabilities of then with all their digits, and give the sample as it \
             was drawn, with its dead and non-responding units",
            size(&drawn),
            size(sample),
            (0..sample.len()).filter(differs).count()
        ))
    }
}

/// Marks the `n` units with the smallest numbers. A tie goes to the earlier unit.
pub fn take_smallest(
    units: &[u32],
    n: usize,
    number: impl Fn(usize) -> u64,
    chosen: &mut [bool],
) -> Result<()> {
    let mut keyed = memory::collect(units.iter().map(|&k| (number(k as usize), k)))?;
    if n < keyed.len() {
        keyed.select_nth_unstable(n);
    }
    keyed[..n].iter().for_each(|&(_, k)| chosen[k as usize] = true);
    Ok(())
}
