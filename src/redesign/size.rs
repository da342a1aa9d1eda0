//! Whether Keyfitz's rule lets a stratum's size depend on the old sample.

use super::keyfitz::conditional;
use super::{OldDesign, Redesign, StratumPlan};
use crate::base::{fixed, memory, watch::Watch};
use crate::design::TIE;
use crate::error::Result;
use crate::warning::doubt;

impl Redesign {
    fn strata_under_keyfitz(&self) -> impl Iterator<Item = &[u32]> {
        let strata = self.random_units.iter().zip(&self.plans);
        strata.filter(|(_, plan)| matches!(plan, StratumPlan::Keyfitz)).map(|(units, _)| units)
    }

    pub(super) fn size_depends_on_old_sample(&self, watch: &Watch) -> Result<bool> {
        for units in self.strata_under_keyfitz() {
            watch.spend(16 * units.len())?;
            if !self.is_steady(units)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn doubt_size(&self) {
        if self.varies {
            let count = self.strata_under_keyfitz().count();
            doubt!(
                "the sample size will vary in {count} {} of <design 1>, where only Keyfitz's rule \
                 applies; for a fixed size, adopt the old sample in a register with \
                 <step adopt>, and draw the new one from there",
                if count == 1 { "stratum" } else { "strata" }
            );
        }
    }

    /// A stratum keeps its size if it is made of whole old strata of fixed size, in each of which
    /// being sampled changes every unit's chance alike. An unchanged design is the usual case.
    fn is_steady(&self, units: &[u32]) -> Result<bool> {
        let OldDesign::Frame(old) = &self.old else { return Ok(false) };
        let gain = |k: usize| {
            let given = |sampled| conditional(self.old_pi[k], self.new.pi[k], sampled, self.goal);
            fixed::to_real(given(true).abs_diff(given(false)))
        };
        let old_random =
            units.iter().map(|&k| k as usize).filter(|&k| fixed::is_random(self.old_pi[k]));
        let mut old_random = memory::collect(old_random.map(|k| (old.frame.strata.of(k), k)))?;
        old_random.sort_unstable();
        Ok(old_random.chunk_by(|a, b| a.0 == b.0).all(|part| {
            let (stratum, first) = (part[0].0, gain(part[0].1));
            !old.scheme.has_free_size()
                && old.frame.has_fixed_size(stratum)
                && part.len() == old.random_units[stratum].len()
                && part.iter().all(|&(_, k)| (gain(k) - first).abs() <= TIE)
        }))
    }
}
