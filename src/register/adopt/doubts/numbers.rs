//! Whether permanent random numbers look independent and uniform, as their histories assume.

use crate::base::{fixed, memory, sort};
use crate::error::{quoted, Result};
use crate::register::adopt::grid::{least_gap, Grid};
use crate::register::adopt::Adoption;
use crate::register::frames::chance::is_implausible;
use crate::scheme::surprise;
use crate::warning::doubt;

/// With fewer points of the grid than this below a typical probability, ties decide too much.
const ENOUGH_POINTS: f64 = 50.0;
/// Even numbers that look fine may come from a generator of 31 bits.
const FINEST_STEP: f64 = 1.0 / (1u64 << 31) as f64;

/// `sorted` has the numbers of the random units, whose mean probability is `pi`.
pub fn numbers(sorted: &[f64], grid: Option<Grid>, pi: f64) {
    let count = sorted.len();
    let points = grid.map_or(f64::INFINITY, |grid| grid.points as f64);
    if !is_even(sorted.iter().copied()) {
        doubt!(
            "the permanent random numbers are not spread evenly from 0 to 1, so later draws may be \
             biased; give every unit of the frame the number that it had when the sample was drawn"
        );
    }
    if points <= 1e3 {
        doubt!(
            "the permanent random numbers have three decimals or fewer, and later draws are no \
             more exact than they are; give all their digits"
        );
    } else if points * pi < ENOUGH_POINTS {
        doubt!(
            "the permanent random numbers have only {points} possible values, so ties decide much \
             of a sample with probabilities near {pi:.1e}, and later draws may be biased; give all \
             their digits, or use <step reruns>"
        );
    }
    let gaps = || sorted.windows(2).map(|pair| pair[1] - pair[0]);
    let repeats = gaps().filter(|&gap| gap == 0.0).count();
    let step = step(sorted, grid);
    let by_chance = count as f64 + (count as f64 * (-step).ln_1p()).exp_m1() / step;
    if are_too_many(repeats, by_chance, count) {
        doubt!(
            "{repeats} units have the permanent random number of another unit, where chance would \
             give about {by_chance:.0}, so later draws may be biased; adopt units that share a \
             number as one unit, or use <step reruns>"
        );
    }
    // Of the gaps between independent numbers, on any grid, a fifth or more are this short.
    let short = gaps().filter(|&gap| gap * (count as f64) < 0.5).count();
    if 5 * short < count && is_implausible(short, count as f64 / 5.0, count, 1) {
        doubt!(
            "the permanent random numbers are spaced more evenly than random ones, as collocated \
             numbers are, so later draws may be biased; use <step reruns>"
        );
    }
}

/// Warns of units that have the number which another id had in an earlier adoption. Two independent
/// numbers are equal with the chance `step`.
pub fn inherited(adoption: &Adoption, step: f64) -> Result<()> {
    let Adoption { past, frame, given, watch, .. } = adoption;
    for survey in adoption.peers().filter(|survey| !survey.outcome().numbers.is_empty()) {
        let (places, then) = (past.unpack(survey.number, watch)?, &survey.outcome().numbers);
        let mut is_new = frame.pi.map(|&pi| fixed::is_random(pi))?;
        let matches = frame.matches(past, survey.number, &places)?;
        matches.firsts().for_each(|(there, here)| is_new[here] &= then[there] != given[here]);
        let random = then.iter().zip(places.pi.iter()).filter(|(_, &pi)| fixed::is_random(pi));
        let mut taken = memory::collect(random.map(|(number, _)| number.to_bits()))?;
        sort::by(&mut taken, Ord::cmp, watch)?;
        taken.dedup();
        let (mut new, mut found) = (0, 0);
        for (number, _) in given.iter().zip(is_new.iter()).filter(|&(_, &is_new)| is_new) {
            watch.spend(32)?;
            new += 1;
            found += usize::from(taken.binary_search(&number.to_bits()).is_ok());
        }
        if are_too_many(found, new as f64 * (taken.len() as f64 * step).min(1.0), new) {
            doubt!(
                "{found} units have the permanent random number that another id had in survey {}, \
                 so later draws may be biased; give a unit one id for as long as it keeps its \
                 number, give its earlier one as <option former>, or use \
                 <step reruns> for both",
                quoted(survey.name())
            );
            break;
        }
    }
    Ok(())
}

/// `offsets` are what is left of the numbers below 1 / M. They show a pattern that no grid explains.
/// A few numbers are more likely an example than a frame.
pub fn last_digits(offsets: impl Iterator<Item = f64> + Clone) {
    if offsets.clone().count() >= 100 && !is_even(offsets) {
        doubt!(
            "the last digits of the permanent random numbers are not random, so later draws may be \
             biased; give all their digits, or use <step reruns>"
        );
    }
}

/// Whether each tenth of the way from 0 to 1 has its share.
fn is_even(numbers: impl Iterator<Item = f64>) -> bool {
    let mut tenths = [0; 10];
    numbers.for_each(|number| tenths[((number * 10.0) as usize).min(9)] += 1);
    let count = tenths.iter().sum();
    !tenths.iter().any(|&found| is_implausible(found, count as f64 / 10.0, count, 10))
}

/// The most that the chance can be of two independent numbers being equal.
pub fn step(sorted: &[f64], grid: Option<Grid>) -> f64 {
    // Floating point is coarsest in the upper half, and single precision may hide behind decimals.
    let upper = &sorted[sorted.partition_point(|&number| number < 0.5)..];
    let single = f64::from(f32::EPSILON) / 2.0;
    let step = grid.map_or(FINEST_STEP, |grid| (1.0 / grid.points as f64).max(FINEST_STEP));
    let is_single = |&number: &f64| (f64::from(number as f32) - number).abs() < 1e-8;
    match upper.iter().all(is_single) && least_gap(upper) > single / 2.0 {
        true => step.max(single),
        // Seven decimals of single precision make some values likelier than others.
        false if step < 2.0 * single => 1.2 * step,
        false => step,
    }
}

/// This errs once in 10,000 at the most, so that one repeat shows in a small frame.
fn are_too_many(found: usize, by_chance: f64, trials: usize) -> bool {
    found as f64 > by_chance && surprise(found as f64, by_chance, trials as f64) > 1e4f64.ln()
}
