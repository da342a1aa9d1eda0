//! The exact distribution of a standard design's sample, within a stratum or a part of one.

mod listing;
mod outcomes;
mod permanent_numbers;
mod poisson;
mod subsets;
mod systematic;

pub use listing::list_samples;
pub use outcomes::{Outcomes, Product};
pub use permanent_numbers::{draw_from_numbers, take_smallest};

use crate::base::{fixed, lists::Lists, memory, watch::Watch};
use crate::design::{FrameDesign, TIE};
use crate::error::{ensure, tidy, Result};
use crate::options::Scheme;

/// A frame design that its scheme can draw.
pub struct StandardDesign {
    pub frame: FrameDesign,
    pub scheme: Scheme,
    /// The units of each stratum that are neither excluded nor certain. Only they have outcomes.
    pub random_units: Lists,
    /// The whole part of the number drawn from those units.
    pub drawn: Vec<usize>,
    /// Under systematic sampling, each unit's stretch of the circle of starts.
    stretches: Vec<systematic::Stretch>,
}

impl StandardDesign {
    pub fn new(frame: FrameDesign, scheme: Scheme, watch: &Watch) -> Result<Self> {
        let random_units = frame.random_units()?;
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
        match self.scheme {
            Scheme::Poisson => 0..=part.len(),
            _ => n.saturating_sub(others)..=most.min(part.len()),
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

    /// Checks that the design could have drawn this sample.
    pub fn check_sample(&self, sample: &[bool]) -> Result<()> {
        for (k, (&pi, &sampled)) in self.frame.pi.iter().zip(sample).enumerate() {
            ensure!(
                pi > 0 || !sampled,
                InvalidArgument,
                "the old sample holds <unit {k}>, which had probability 0; check the old probabilities"
            );
            ensure!(
                pi < fixed::ONE || sampled,
                InvalidArgument,
                "the old sample lacks <unit {k}>, which had probability 1; give the sample as it \
                 was drawn, with its dead and non-responding units"
            );
        }
        if matches!(self.scheme, Scheme::Unknown | Scheme::Poisson) {
            return Ok(());
        }
        let rounded = self.frame.largest_move > TIE;
        for (stratum, units) in self.random_units.iter().enumerate() {
            let name = || self.frame.strata.name(stratum);
            let size = self.frame.sizes[stratum];
            let certain = (size >> fixed::BITS) as usize - self.drawn[stratum];
            let found = certain + units.iter().filter(|&&k| sample[k as usize]).count();
            ensure!(
                size.abs_diff((found as u128) << fixed::BITS) < u128::from(fixed::ONE),
                InvalidArgument,
                "the old sample has {found} units in {}, where its design draws {}; give the \
                 sample as it was drawn, with its dead and non-responding units, and the old \
                 probabilities with all their digits",
                name(),
                tidy(fixed::sum_to_real(size))
            );
            ensure!(
                self.scheme != Scheme::Systematic
                    || systematic::allows(&self.stretches, units, sample, rounded),
                InvalidArgument,
                "no systematic start gives the old sample in {}; put the frame in the order that \
                 it had then, or declare another scheme",
                name()
            );
        }
        Ok(())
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
