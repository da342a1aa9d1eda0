//! The exact distribution of a standard design's sample, within a stratum or a part of one.

mod listing;
mod old_sample;
mod outcomes;
mod permanent_numbers;
mod poisson;
mod sample_only;
mod subsets;
mod surprise;
mod systematic;

pub use listing::list_samples;
pub use outcomes::{Outcomes, Product};
pub use permanent_numbers::{take_smallest, NumberRule, OrderSampling};
pub use poisson::{fit_odds, odds_of};
pub use surprise::surprise;
pub use systematic::starts as systematic_starts;

use crate::base::{fixed, lists::Lists, memory, watch::Watch};
use crate::design::FrameDesign;
use crate::error::{ensure, Result};
use crate::options::Scheme;

/// A frame design that its scheme can draw.
pub struct StandardDesign {
    pub frame: FrameDesign,
    pub scheme: Scheme,
    /// The units of each stratum that are neither excluded nor certain. Only they have outcomes.
    /// They are in frame order, except that systematic sampling follows the design's order.
    pub random_units: Lists,
    /// The whole part of the number drawn from those units.
    pub drawn: Vec<usize>,
    /// Under systematic sampling, each unit's stretch of the circle of starts.
    stretches: Vec<systematic::Stretch>,
}

impl StandardDesign {
    pub fn new(frame: FrameDesign, scheme: Scheme, watch: &Watch) -> Result<Self> {
        ensure!(
            !scheme.needs_numbers(),
            Unsupported,
            "Pareto and sequential Poisson sampling work only from permanent random numbers; give \
             those to <step numbers>, or draw from them, or, in a redesign, declare no \
             scheme"
        );
        let random_units = match scheme {
            Scheme::Systematic => frame.random_units_in_order(watch)?,
            _ => frame.random_units()?,
        };
        let mut drawn = memory::with_capacity(random_units.len())?;
        for (stratum, units) in random_units.iter().enumerate() {
            watch.spend(units.len() + 1)?;
            if scheme == Scheme::SimpleRandom {
                check_equal(&frame, stratum, units)?;
            }
            drawn.push(frame.size_among(units).0);
        }
        let stretches = match scheme {
            Scheme::Systematic => systematic::stretches(&frame.pi, &random_units, watch)?,
            _ => Vec::new(),
        };
        Ok(Self { frame, scheme, random_units, drawn, stretches })
    }

    /// The expected number of a stratum's random units.
    fn expected(&self, stratum: usize) -> f64 {
        let fraction = fixed::fraction(self.frame.sizes[stratum] as u64);
        self.drawn[stratum] as f64 + fixed::to_real(fraction)
    }

    /// Whether a count of them is other than that expectation rounded up or down.
    fn is_off(&self, stratum: usize, found: usize) -> bool {
        let least = self.drawn[stratum];
        !(least..=least + usize::from(!self.frame.has_fixed_size(stratum))).contains(&found)
    }

    /// The number of outcomes among `part`, some random units of one stratum.
    pub fn count(&self, part: &[u32]) -> Result<f64> {
        let Some(&first) = part.first() else { return Ok(1.0) };
        Ok(match self.scheme {
            Scheme::Unknown => f64::INFINITY,
            Scheme::Systematic => systematic::count(&self.stretches, part)? as f64,
            _ => subsets::count(part.len(), self.sizes(self.frame.strata.of(first as usize), part)),
        })
    }

    /// How many of `part` a sample can hold, under a scheme that allows every subset of a size.
    fn sizes(&self, stratum: usize, part: &[u32]) -> std::ops::RangeInclusive<usize> {
        let (n, others) = (self.drawn[stratum], self.random_units[stratum].len() - part.len());
        let most = n + usize::from(!self.frame.has_fixed_size(stratum));
        match self.scheme.has_free_size() {
            true => 0..=part.len(),
            false => n.saturating_sub(others)..=most.min(part.len()),
        }
    }

    /// The outcomes of each part of one stratum. The parts are disjoint and in frame order.
    pub fn outcomes(
        &self,
        stratum: usize,
        parts: &[&[u32]],
        watch: &Watch,
    ) -> Result<Vec<Outcomes>> {
        let all = match self.scheme {
            Scheme::Systematic => memory::try_collect(
                parts.iter().map(|part| systematic::outcomes(&self.stretches, part, watch)),
            )?,
            _ => poisson::outcomes(self, stratum, parts, watch)?,
        };
        for (outcomes, part) in all.iter().zip(parts) {
            outcomes.verify(part, &self.frame.pi)?;
        }
        Ok(all)
    }
}

fn check_equal(frame: &FrameDesign, stratum: usize, units: &[u32]) -> Result<()> {
    let unequal = frame.first_unequal(units);
    ensure!(
        unequal.is_none(),
        InvalidArgument,
        "<unit {}> and <unit {}> in {} have different probabilities, which simple random sampling \
         cannot give; correct them, or declare another scheme",
        units[0],
        unequal.unwrap_or_default(),
        frame.strata.name(stratum)
    );
    Ok(())
}
