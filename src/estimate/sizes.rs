//! How a sample's sizes vary, simulated from its stored columns in place of histories.

use super::features::Features;
use super::imbalance::Imbalance;
use super::sizing::Sizing;
use super::DrawnSample;
use crate::base::fixed::{self, ONE};
use crate::base::random::{Random, Stream};
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::solver::pivotal;

const DRAWS: usize = 256;
/// A sum of probabilities that is this close to a whole number is one.
const WHOLE: f64 = 1e-6;

/// Each unit more or fewer in a stratum is like the mean of those sampled there, in all its features.
pub fn simulate(
    samples: [&DrawnSample; 2],
    side: usize,
    features: &Features,
    both: &[f64],
    watch: &Watch,
) -> Result<Imbalance> {
    let (own, other) = (samples[side], samples[1 - side]);
    let members = own.strata.members(|k| own.selected[k] && own.is_random(k))?;
    let fraction = |stratum: usize| {
        let size = own.sizes.as_ref().map_or(0.0, |sizes| sizes[stratum]);
        let varies = (size - size.round()).abs() > WHOLE && !members[stratum].is_empty();
        varies.then(|| (stratum as u32, fixed::from_real(size.fract())))
    };
    let mut fractions = memory::collect((0..members.len()).filter_map(fraction))?;
    let carried = carried(other, own, both)?;
    if features.count() == 0 || fractions.is_empty() && carried.is_empty() {
        return Ok(Imbalance::none(DRAWS));
    }
    // Samples with the same units were rounded alike. Any others count as rounded apart.
    let seed = if own.selected == other.selected {
        0
    } else {
        1 + own.random_units().fold(0, |sum, k| sum + k as u64)
    };
    let mut random = Random::new(seed, Stream::Estimate);
    let mut imbalance = Imbalance::new(features.count(), DRAWS)?;
    let mut found = memory::with_capacity(features.most())?;
    for draw in 0..DRAWS {
        watch.spend(members.items().len() + members.len() + carried.len())?;
        let mut extra = memory::filled(members.len(), 0.0)?;
        let mut up = memory::filled(members.len(), false)?;
        if own.sizing == Sizing::Together && own.rules.is_none() {
            pivotal::round(&mut fractions, ONE, &mut random, &mut up);
        } else {
            fractions.iter().for_each(|&(h, share)| up[h as usize] = random.below(ONE) < share);
        }
        for &(h, share) in &fractions {
            extra[h as usize] = f64::from(up[h as usize]) - fixed::to_real(share);
        }
        carry(other, &carried, &mut random, &mut extra)?;
        for (units, extra) in members.iter().zip(extra) {
            for &k in units {
                features.list(k as usize, &mut found);
                for &(feature, value) in &found {
                    imbalance.of_mut(feature as usize)[draw] +=
                        (extra * value / units.len() as f64) as f32;
                }
            }
        }
    }
    Ok(imbalance)
}

/// Under Keyfitz's rule the old sample sets the new sizes. This gives each of its random units, with
/// the new stratum and what being in the old sample added to the unit's chance there.
fn carried(old: &DrawnSample, new: &DrawnSample, both: &[f64]) -> Result<Vec<(usize, usize, f64)>> {
    let gain = |k: usize| new.gain(k, old.pi[k], both[k]);
    let is_used = old.random_units().any(|k| gain(k) != 0.0);
    memory::collect(old.random_units().filter(|_| is_used).map(|k| (k, new.strata.of(k), gain(k))))
}

/// Adds to the new sizes what a replicate of the old sample would carry into them.
fn carry(
    old: &DrawnSample,
    carried: &[(usize, usize, f64)],
    random: &mut Random,
    extra: &mut [f64],
) -> Result<()> {
    let shift = |&(k, ..): &(usize, usize, f64)| {
        (2.0 * random.below(2) as f64 - 1.0) * (1.0 - old.pi[k]).sqrt()
    };
    let shifts = memory::collect(carried.iter().map(shift))?;
    let mut sums = memory::filled(old.strata.count(), (0.0, 0.0))?;
    for (&(k, ..), shift) in carried.iter().zip(&shifts) {
        let (sum, count) = &mut sums[old.strata.of(k)];
        (*sum, *count) = (*sum + shift, *count + 1.0);
    }
    for (&(k, stratum, gain), &shift) in carried.iter().zip(&shifts) {
        extra[stratum] += gain
            * match sums[old.strata.of(k)] {
                (sum, count) if count > 1.0 && old.sizing != Sizing::Free => {
                    (shift - sum / count) * f64::sqrt(count / (count - 1.0))
                }
                _ => shift,
            };
    }
    Ok(())
}
