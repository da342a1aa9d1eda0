//! Recognises an old frame that holds only the sampled units, as a sample file does.
//!
//! Every other unit then passes for a birth, and the new sample comes out far too large. The size
//! of a true sample may vary, so only what chance can hardly give is refused.

use super::{surprise, StandardDesign};
use crate::base::fixed;
use crate::error::{error, tidy, Error, Result};

/// Chances below which a sample is refused: with births that bear the suspicion out, without them,
/// and in any one of many strata.
const BORNE_OUT: f64 = 1e-3;
const ALONE: f64 = 1e-6;
const IN_A_STRATUM: f64 = 1e-9;

/// The sample holds `counts` of each stratum's random units.
pub fn check(design: &StandardDesign, counts: &[usize]) -> Result<()> {
    let (frame, strata) = (&design.frame, &design.random_units);
    let pi = |k: &u32| fixed::to_real(frame.pi[*k as usize]);
    let chance_of_all = |units: &[u32]| units.iter().map(pi).product::<f64>();
    let is_off = |stratum: &usize| design.is_off(*stratum, counts[*stratum]);
    let off = || (0..strata.len()).filter(is_off);

    let (units, found) = (strata.items(), counts.iter().sum::<usize>());
    let expected: f64 = (0..strata.len()).map(|stratum| design.expected(stratum)).sum();
    // Non-respondents may be in the file without being in the sample, so not all need be there.
    if 2 * found >= units.len() && found as f64 >= expected + 1.0 {
        let chance = match found == units.len() {
            true => chance_of_all(units),
            false if found as f64 >= 3.0 * expected => {
                (-surprise(found as f64, expected, units.len() as f64)).exp()
            }
            false => 1.0,
        };
        let births = frame.pi.iter().filter(|&&pi| pi == 0).count();
        let unlisted: f64 = units.iter().map(|k| 1.0 / pi(k) - 1.0).sum();
        if chance < if 2.0 * births as f64 >= unlisted { BORNE_OUT } else { ALONE } {
            return Err(refusal("the old frame", found, units.len(), expected));
        }
    }
    // Where other strata fall short, the strata may be clusters that were drawn whole.
    if off().all(|stratum| counts[stratum] > design.drawn[stratum]) {
        let is_whole = |&h: &usize| counts[h] == strata[h].len();
        if let Some(h) = off().filter(is_whole).find(|&h| chance_of_all(&strata[h]) < IN_A_STRATUM)
        {
            return Err(refusal(&frame.strata.name(h), counts[h], counts[h], design.expected(h)));
        }
    }
    Ok(())
}

fn refusal(place: &str, found: usize, units: usize, expected: f64) -> Error {
    error!(
        InvalidArgument,
        "the old sample has {found} of the {units} units that were left to chance in {place}, \
         where their probabilities add to {}, so the old frame seems to hold only the sampled \
         units; the unsampled units need their old probabilities too, so give the whole old frame",
        tidy(expected)
    )
}
