//! Whether a sample from the field fits the design that is said to have drawn it.

use once_cell::unsync::OnceCell;

use super::{sample_only, surprise, systematic, StandardDesign};
use crate::base::{fixed, memory};
use crate::design::{Precision, TIE};
use crate::error::{error, some_of, tidy, Error, Result};
use crate::options::Scheme;
use crate::warning::doubt;

const AS_DRAWN: &str = "give the sample as it was drawn, with its dead and non-responding units";
const UNROUND: &str = "give all their digits, or compute them again from the old sizes";

struct OldSample<'a> {
    design: &'a StandardDesign,
    sample: &'a [bool],
    /// How many of each stratum's random units it holds.
    found: Vec<usize>,
    precision: OnceCell<Option<Precision>>,
}

impl StandardDesign {
    /// Refuses a sample that the design could not have drawn, and doubts one that it hardly would.
    pub fn check_sample(&self, sample: &[bool]) -> Result<()> {
        let count = |units: &[u32]| units.iter().filter(|&&k| sample[k as usize]).count();
        let found = memory::collect(self.random_units.iter().map(count))?;
        let old = OldSample { design: self, sample, found, precision: OnceCell::new() };
        old.check_units()?;
        sample_only::check(self, &old.found)?;
        if self.scheme.is_declared() && !self.scheme.has_free_size() {
            (0..old.found.len()).try_for_each(|stratum| old.check_stratum(stratum))?;
        }
        old.doubt_counts()
    }
}

impl OldSample<'_> {
    fn precision(&self) -> Option<Precision> {
        let frame = &self.design.frame;
        let pi = frame.pi.iter().map(|&pi| fixed::to_real(pi));
        *self.precision.get_or_init(|| Precision::of(pi, frame.largest_move))
    }

    /// The most by which rounding and the move to a whole sum can have changed a unit's probability.
    fn error(&self, precision: Precision, unit: u32) -> f64 {
        let frame = &self.design.frame;
        precision.error(fixed::to_real(frame.pi[unit as usize])) + frame.largest_move
    }

    /// A stratum's count and what its probabilities add to, both with its certainty units.
    fn counts(&self, stratum: usize) -> (usize, f64) {
        let size = self.design.frame.sizes[stratum];
        let certain = (size >> fixed::BITS) as usize - self.design.drawn[stratum];
        (certain + self.found[stratum], tidy(fixed::sum_to_real(size)))
    }

    /// The rounding that could have taken a stratum's sum this far from the truth.
    fn rounding_behind(&self, stratum: usize, gap: f64) -> Option<Precision> {
        let units = self.design.random_units[stratum].iter();
        self.precision().filter(|&p| gap <= units.map(|&k| self.error(p, k)).sum())
    }

    fn rounding_behind_count(&self, stratum: usize) -> Option<Precision> {
        let gap = self.found[stratum] as f64 - self.design.expected(stratum);
        self.rounding_behind(stratum, gap.abs())
    }

    fn check_units(&self) -> Result<()> {
        let mut units = self.design.frame.pi.iter().zip(self.sample);
        let Some(k) = units.position(|(&pi, &sampled)| pi == if sampled { 0 } else { fixed::ONE })
        else {
            return Ok(());
        };
        let fault = match self.sample[k] {
            true => {
                format!("holds <unit {k}>, which had probability 0; check the old probabilities")
            }
            false => format!("lacks <unit {k}>, which had probability 1; {AS_DRAWN}"),
        };
        let rounding = self.precision().filter(|p| p.error(f64::from(!self.sample[k])) > 0.0);
        let hint = rounding.map(|p| format!("; if rounding {p} made it so, {UNROUND}"));
        Err(error!(InvalidArgument, "the old sample {fault}{}", hint.unwrap_or_default())
            .of_misfit())
    }

    fn check_stratum(&self, stratum: usize) -> Result<()> {
        let StandardDesign { frame, scheme, random_units, stretches, .. } = self.design;
        let (units, name) = (&random_units[stratum], || frame.strata.name(stratum));
        if self.design.is_off(stratum, self.found[stratum]) {
            let (found, size) = self.counts(stratum);
            return Err(refusal(
                &format!(
                    "the old sample has {found} units in {}, where its design draws {size}",
                    name()
                ),
                self.rounding_behind_count(stratum),
                &format!("{AS_DRAWN}, and the old probabilities of all units, sampled or not"),
            ));
        }
        let moved = frame.largest_move > TIE;
        if *scheme != Scheme::Systematic || systematic::allows(stretches, units, self.sample, moved)
        {
            return Ok(());
        }
        let explains = |&precision: &Precision| {
            let error = |k: u32| fixed::from_real(self.error(precision, k));
            systematic::allows_within(stretches, units, self.sample, error)
        };
        let order = match frame.order {
            Some(_) => "give the sort keys that it had then, with ties in the order of that frame",
            None => {
                "put the frame in the order that it had then, or give that order with <step order>"
            }
        };
        Err(refusal(
            &format!("no systematic start gives the old sample in {}", name()),
            self.precision().filter(explains),
            &format!("{order}, or declare another scheme"),
        ))
    }

    fn is_doubtful(&self, stratum: usize) -> bool {
        let (found, expected) = (self.found[stratum] as f64, self.design.expected(stratum));
        if self.design.scheme == Scheme::Poisson {
            // A true Poisson sample is doubted less than once in 10,000.
            let units = self.design.random_units[stratum].len() as f64;
            return surprise(found, expected, units) > (2e4 * self.found.len() as f64).ln();
        }
        // A sum of 19.998 is a rounded 20, for which 19 units are too few.
        let gap = 1.0 - (found - expected).abs();
        let is_fine = |precision: Precision| precision != Precision::Decimals(2);
        self.design.is_off(stratum, self.found[stratum])
            || gap < 0.1 && self.rounding_behind(stratum, gap).is_some_and(is_fine)
    }

    fn doubt_counts(&self) -> Result<()> {
        let strata = memory::collect((0..self.found.len()).filter(|&h| self.is_doubtful(h)))?;
        let Some(&first) = strata.first() else { return Ok(()) };
        let counts = some_of(&strata, 10, |&stratum| {
            let ((found, size), name) =
                (self.counts(stratum), self.design.frame.strata.name(stratum));
            format!("{found} in {name} where its probabilities add to {size}")
        });
        let rounding = self.rounding_behind_count(first);
        let hint = rounding.map(|p| format!("; rounding {p} may be the cause, so {UNROUND}"));
        let unless = match self.design.scheme.is_declared() {
            false => {
                " unless that size really varied, as in Poisson sampling or under Keyfitz's rule"
            }
            true => " unless chance really gave that size",
        };
        doubt!(
            "the old sample's size does not fit its design: it has {counts}; the new sample is \
             biased{unless}; {AS_DRAWN}, and the old probabilities of all units, sampled or not{}",
            hint.unwrap_or_default()
        );
        Ok(())
    }
}

/// Names rounding first where it would explain the fault.
fn refusal(fault: &str, rounding: Option<Precision>, remedy: &str) -> Error {
    let error = match rounding {
        Some(precision) => error!(
            InvalidArgument,
            "{fault}, which rounding {precision} would explain; {UNROUND}, or, in a redesign, \
             declare no scheme; if they are exact, {remedy}"
        ),
        None => error!(InvalidArgument, "{fault}; {remedy}"),
    };
    error.of_misfit()
}
