//! Sorts an earlier survey's units by what a new frame has made of them.

use super::frame::Frame;
use super::matches::Matches;
use crate::base::{memory, numbered::Numbered};
use crate::error::Result;
use crate::register::state::numbering::Place;
use crate::register::state::past::Past;
use crate::register::state::record::Places;

/// The earlier survey's units fall into classes. The first has those that have gone. Then come the
/// others by the change in their probability, in steps of about a fifth, and again by new stratum.
/// Between those are the ones whose probability has changed otherwise than most in their stratum.
pub const GONE: usize = 0;
const STEPS: i64 = 20;
pub const UNCHANGED: usize = 1 + STEPS as usize;
pub const RESIZED: usize = UNCHANGED + STEPS as usize + 1;
pub const FIRST_STRATUM: usize = RESIZED + 1;

/// So many units of each stratum, on average, vote on its usual change.
const VOTERS: usize = 64;

/// An earlier survey beside the new frame.
pub struct Earlier<'a> {
    places: &'a Places,
    matches: Matches<'a>,
    frame: &'a Frame,
    /// The factor that most probabilities of each new stratum have changed by, if there is one.
    usual: Vec<f64>,
}

impl<'a> Earlier<'a> {
    pub fn new(past: &Past, survey: usize, places: &'a Places, frame: &'a Frame) -> Result<Self> {
        let (matches, strata) = (frame.matches(past, survey, places)?, frame.sizes.len());
        let mut own = Self { places, matches, frame, usual: memory::filled(strata, f64::NAN)? };
        // Boyer and Moore's vote for a majority.
        let (mut leads, step) =
            (memory::filled(strata, 0u32)?, 1 + places.pi.len() / (VOTERS * strata));
        for there in (0..places.pi.len()).step_by(step).map(Place::new) {
            let Some((stratum, factor)) = own.change(there) else { continue };
            if leads[stratum] == 0 {
                own.usual[stratum] = factor;
            }
            leads[stratum] = if own.is_resized(stratum, factor) {
                leads[stratum] - 1
            } else {
                leads[stratum] + 1
            };
        }
        Ok(own)
    }

    /// A unit's new stratum, and the factor that its probability has changed by.
    #[inline(always)]
    fn change(&self, there: Place) -> Option<(usize, f64)> {
        let here = self.matches.here(there)?;
        let factor = self.frame.pi[here] as i64 as f64 / self.places.pi[there] as i64 as f64;
        Some((self.frame.stratum(here), factor))
    }

    #[inline(always)]
    fn is_resized(&self, stratum: usize, factor: f64) -> bool {
        (factor - self.usual[stratum]).abs() > 1e-5 * factor
    }

    #[inline(always)]
    pub fn for_classes(&self, there: Place, mut take: impl FnMut(usize)) {
        let Some((stratum, factor)) = self.change(there) else { return take(GONE) };
        // The top bits of a double are a coarse logarithm.
        let step = (factor.to_bits() as i64 - 1f64.to_bits() as i64 + (1 << 49)) >> 50;
        take((UNCHANGED as i64 + step.clamp(-STEPS, STEPS)) as usize);
        take(FIRST_STRATUM + stratum);
        if self.is_resized(stratum, factor) {
            take(RESIZED);
        }
    }
}
