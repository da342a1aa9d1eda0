//! Systematic sampling along a design's order, or else in frame order.
//!
//! The probabilities are laid end to end round a circle of length one. A random start on the
//! circle selects each unit whose stretch covers it.

use std::ops::Range;

use super::Outcomes;
use crate::base::fixed::{self, ONE};
use crate::base::{lists::Lists, memory, random, watch::Watch};
use crate::design::adjust::MOVE;
use crate::error::Result;

/// Where a unit's stretch begins and ends. It wraps past zero if it ends first.
pub type Stretch = [u64; 2];

/// About 1e-13. Ends that are closer differ only by rounding, as 0.1 + 0.2 and 0.3 do.
const NOISE: u64 = ONE >> 43;

pub fn stretches(pi: &[u64], strata: &Lists, watch: &Watch) -> Result<Vec<Stretch>> {
    let mut stretches = memory::filled(pi.len(), [0; 2])?;
    for units in strata.iter() {
        watch.spend(20 * units.len() + 1)?;
        let (mut end, mut noise) = (0, NOISE);
        let mut ends = memory::collect(units.iter().map(|&k| {
            let pi = pi[k as usize];
            noise = noise.min(pi.min(ONE - pi) / 4);
            end = fixed::fraction(end + pi);
            (end, k as usize)
        }))?;
        ends.sort_unstable();
        // Merging such ends keeps samples of probability 1e-17 out of the list.
        let mut merged = 0;
        for (end, k) in ends {
            merged = if end - merged > noise { end } else { merged };
            stretches[k][1] = if ONE - end > noise { merged } else { 0 };
        }
        for pair in units.windows(2) {
            stretches[pair[1] as usize][0] = stretches[pair[0] as usize][1];
        }
    }
    Ok(stretches)
}

/// The points where a unit of `part` comes in or drops out, in order, each with that unit.
fn changes(stretches: &[Stretch], part: &[u32]) -> Result<Vec<(u64, u32)>> {
    let mut changes =
        memory::collect(part.iter().flat_map(|&k| stretches[k as usize].map(|point| (point, k))))?;
    changes.sort_unstable();
    Ok(changes)
}

/// The number of different sets that the start can select from `part`, told apart by a hash.
pub fn count(stretches: &[Stretch], part: &[u32]) -> Result<usize> {
    let mut hash = 0;
    let mut hashes =
        memory::collect(changes(stretches, part)?.chunk_by(|a, b| a.0 == b.0).map(|at| {
            at.iter().for_each(|&(_, k)| hash ^= random::mix(k.into()));
            hash
        }))?;
    hashes.sort_unstable();
    hashes.dedup();
    Ok(hashes.len())
}

pub fn outcomes(stretches: &[Stretch], part: &[u32], watch: &Watch) -> Result<Outcomes> {
    let mut points =
        memory::collect(changes(stretches, part)?.into_iter().map(|(point, _)| point))?;
    points.dedup();
    let arcs = points.len();
    let covered = part.iter().flat_map(|&k| {
        let [first, last] = stretches[k as usize].map(|end| points.partition_point(|&p| p < end));
        (first..first + (last + arcs - first) % arcs).map(move |arc| (arc % arcs, k))
    });
    let sets = Lists::group(arcs, covered)?;
    watch.spend(sets.items().len())?;
    let length = |arc: usize| fixed::fraction(points[(arc + 1) % arcs].wrapping_sub(points[arc]));
    Outcomes::new(&sets, &memory::collect((0..arcs).map(|arc| fixed::to_real(length(arc))))?)
}

/// The starts that give a sample, from each unit's probability and whether it is sampled. If there
/// are none, the range ends before it starts, by as much as they miss.
pub fn starts(units: impl Iterator<Item = (u64, bool)>) -> Range<i128> {
    // Unrolled, the circle has a selection point at the start and at each whole step after it.
    let (mut lowest, mut highest, mut ahead) = (0, i128::from(ONE), 0);
    for (pi, is_sampled) in units {
        ahead += i128::from(pi) - i128::from(is_sampled) * i128::from(ONE);
        lowest = lowest.max(ahead);
        highest = highest.min(ahead + i128::from(ONE));
    }
    lowest..highest
}

/// Whether some start selects exactly this sample from a stratum's units. Probabilities that were
/// `rounded` after it was drawn have drifted, which is allowed for.
pub fn allows(stretches: &[Stretch], units: &[u32], sample: &[bool], rounded: bool) -> bool {
    let Range { start, end } = starts(units.iter().map(|&k| {
        let [begin, end] = stretches[k as usize];
        (fixed::fraction(end.wrapping_sub(begin)), sample[k as usize])
    }));
    let drift = if rounded { fixed::from_real(MOVE) } else { 0 };
    start < end + units.len() as i128 * i128::from(drift)
}

/// Whether some start selects this sample, if each unit's probability may be off by its `error`.
pub fn allows_within(
    stretches: &[Stretch],
    units: &[u32],
    sample: &[bool],
    error: impl Fn(u32) -> u64,
) -> bool {
    // The least and the greatest way that may be left to the next selection point.
    let (mut least, mut most) = (0, ONE as i64);
    units.iter().all(|&k| {
        let [begin, end] = stretches[k as usize];
        let gain = i64::from(sample[k as usize]) * ONE as i64;
        let step = gain - fixed::fraction(end.wrapping_sub(begin)) as i64;
        least = (least + step - error(k) as i64).max(0);
        most = (most + step + error(k) as i64).min(ONE as i64);
        least < most
    })
}
