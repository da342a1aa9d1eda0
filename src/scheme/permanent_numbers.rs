//! Sampling from permanent random numbers.

use super::StandardDesign;
use crate::base::{fixed, memory, watch::Watch};
use crate::design::{Design, FrameDesign};
use crate::error::{ensure, tidy, Result};
use crate::options::Scheme;

/// Poisson sampling takes each unit whose number is below its probability. Sequential simple random
/// sampling takes the smallest numbers in each stratum. Certainty units are always taken.
pub fn draw_from_numbers(design: &Design, numbers: &[f64]) -> Result<Vec<bool>> {
    ensure!(
        matches!(design.scheme, Scheme::Poisson | Scheme::SimpleRandom),
        Unsupported,
        "permanent random numbers give only Poisson or simple random samples; declare one of those \
         with <coord_set_scheme>"
    );
    let watch = Watch::unlimited();
    let frame = FrameDesign::as_declared(design, &watch)?;
    let mut sample = memory::collect(frame.pi.iter().map(|&pi| pi == fixed::ONE))?;
    if design.scheme == Scheme::Poisson {
        for ((chosen, &pi), &number) in sample.iter_mut().zip(&frame.pi).zip(numbers) {
            *chosen |= number < fixed::to_real(pi);
        }
        return Ok(sample);
    }
    let design = StandardDesign::new(frame, design.scheme, &watch)?;
    for (stratum, (units, &n)) in design.random_units.iter().zip(&design.drawn).enumerate() {
        ensure!(
            design.frame.has_fixed_size(stratum),
            InvalidArgument,
            "the probabilities in {} add to {}, but sequential sampling draws a whole number of \
             units; correct them, or declare Poisson sampling",
            design.frame.strata.name(stratum),
            tidy(fixed::sum_to_real(design.frame.sizes[stratum]))
        );
        // Numbers from 0 to 1 sort as their bits do, once −0 has lost its sign.
        take_smallest(units, n, |k| numbers[k].abs().to_bits(), &mut sample)?;
    }
    Ok(sample)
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
