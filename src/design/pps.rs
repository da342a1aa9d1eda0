//! Inclusion probabilities proportional to size.

use super::{describe, Strata};
use crate::base::{lists::Lists, memory};
use crate::error::{check_length, ensure, error, some_of, Result};
use crate::limits;
use crate::warning::{self, doubt};

/// How many units to draw. A fractional number is an expected size.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SampleSizes<'a> {
    /// The same number from each stratum.
    Each(f64),
    /// A number for each stratum label, in any order. A label that no unit has may have 0.
    ByLabel(&'a [(i64, f64)]),
}

/// Inclusion probabilities proportional to `size` within each stratum. A unit that would exceed 1
/// is taken for certain, and the others share what is left. Without `labels` there is one stratum.
///
/// ```
/// use coord::{inclusion_probabilities, SampleSizes};
/// let pi = inclusion_probabilities(&[10.0, 30.0, 100.0], None, SampleSizes::Each(2.0))?;
/// assert_eq!(pi, [0.25, 0.75, 1.0]);
/// # Ok::<(), coord::Error>(())
/// ```
///
/// # Errors
/// A size is negative or not finite, a stratum has too few units of positive size, or the labels
/// of the sample sizes are not those of the strata.
pub fn inclusion_probabilities(
    size: &[f64],
    labels: Option<&[i64]>,
    n: SampleSizes,
) -> Result<Vec<f64>> {
    proportional(size, labels, n, false)
}

/// As [`inclusion_probabilities`], but a stratum with fewer units of positive size than its sample
/// size is taken whole. It sets [`last_warning`](crate::last_warning) if one size for all strata
/// seems to be their total.
pub fn inclusion_probabilities_take_all(
    size: &[f64],
    labels: Option<&[i64]>,
    n: SampleSizes,
) -> Result<Vec<f64>> {
    warning::collect(|| proportional(size, labels, n, true))
}

fn proportional(
    size: &[f64],
    labels: Option<&[i64]>,
    n: SampleSizes,
    take_all: bool,
) -> Result<Vec<f64>> {
    ensure!(!size.is_empty(), InvalidArgument, "size is empty; give at least one unit");
    limits::UNITS.check(size.len())?;
    for (k, &value) in size.iter().enumerate() {
        ensure!(
            value >= 0.0 && value.is_finite(),
            InvalidArgument,
            "the size of <unit {k}> is {}; give a positive number, or 0 to leave the unit out",
            describe(value)
        );
    }
    let strata = match labels {
        Some(labels) => {
            check_length("labels", labels.len(), size.len(), "unit")?;
            Strata::new(labels)?
        }
        None => Strata::single(size.len())?,
    };
    let wanted = match n {
        SampleSizes::Each(n) => memory::filled(strata.count(), n)?,
        SampleSizes::ByLabel(pairs) => match_labels(&strata, pairs)?,
    };
    let members = strata.members(|k| size[k] > 0.0)?;
    let mut pi = memory::filled(size.len(), 0.0)?;
    for (h, (units, &n)) in members.iter().zip(&wanted).enumerate() {
        ensure!(
            n >= 0.0 && n.is_finite(),
            InvalidArgument,
            "the sample size of {} is {}; give a number from 0 to {}, its units of positive size",
            strata.name(h),
            describe(n),
            units.len()
        );
        share_out(size, units, n.min(units.len() as f64), &mut pi)?;
    }
    match take_all {
        true => doubt_total(&members, &wanted),
        false => check_enough_units(&strata, &members, &wanted)?,
    }
    Ok(pi)
}

/// A total in the place of each stratum's size takes most strata whole, and most of the frame.
fn doubt_total(members: &Lists, wanted: &[f64]) {
    let n = wanted[0];
    let sizes = || members.iter().map(|units| units.len() as f64).filter(|&size| size > 0.0);
    let (strata, short) = (sizes().count(), sizes().filter(|&size| size < n).count());
    let (units, drawn): (f64, f64) = (sizes().sum(), sizes().map(|size| size.min(n)).sum());
    let is_most = 4 * short >= 3 * strata && 2.0 * drawn > units && n >= strata as f64
        || 2 * short >= strata && 10.0 * drawn >= 9.0 * units;
    if strata > 1 && is_most && wanted.iter().all(|&own| own == n) {
        doubt!(
            "a sample size of {n} in each of the {strata} strata takes {short} of them whole, and \
             {drawn} of the {units} units; if {n} is the total, share it out among the strata"
        );
    }
}

fn check_enough_units(strata: &Strata, members: &Lists, wanted: &[f64]) -> Result<()> {
    const REMEDY: &str = "whole with <step take_all>";
    let short =
        memory::collect((0..wanted.len()).filter(|&h| wanted[h] > members[h].len() as f64))?;
    match short[..] {
        [] => Ok(()),
        [h] => Err(error!(
            InvalidArgument,
            "the sample size of {} is {}; give a number from 0 to {}, its units of positive size, or take it {REMEDY}",
            strata.name(h),
            describe(wanted[h]),
            members[h].len()
        )),
        _ => Err(error!(
            InvalidArgument,
            "{} strata have fewer units of positive size than their sample size: {}; lower their sample sizes, or take them {REMEDY}",
            short.len(),
            some_of(&short, 20, |&h| {
                format!("{} has {} for {}", strata.name(h), members[h].len(), wanted[h])
            })
        )),
    }
}

fn match_labels(strata: &Strata, pairs: &[(i64, f64)]) -> Result<Vec<f64>> {
    let mut known = memory::collect(strata.labels().iter().copied().zip(0usize..))?;
    known.sort_unstable();
    let mut wanted = memory::filled(strata.count(), None)?;
    for &(label, n) in pairs {
        let Ok(position) = known.binary_search_by_key(&label, |&(label, _)| label) else {
            ensure!(
                n == 0.0,
                InvalidArgument,
                "there is a sample size for <stratum {label}>, but no unit is in it; check the labels, or give 0 if it has emptied"
            );
            continue;
        };
        ensure!(
            wanted[known[position].1].replace(n).is_none(),
            InvalidArgument,
            "<stratum {label}> has two sample sizes; give one"
        );
    }
    memory::try_collect(wanted.iter().enumerate().map(|(h, n)| {
        n.ok_or_else(|| {
            error!(InvalidArgument, "{} has no sample size; give one, or 0", strata.name(h))
        })
    }))
}

/// Fills in the probabilities of one stratum's units, which have positive sizes.
fn share_out(size: &[f64], units: &[u32], mut n: f64, pi: &mut [f64]) -> Result<()> {
    // Positive numbers sort as their bits do, and plain words sort quickest.
    let mut rising = memory::collect(units.iter().map(|&k| size[k as usize].to_bits()))?;
    rising.sort_unstable();
    let rising = memory::collect(rising.into_iter().map(f64::from_bits))?;
    // Each running total is held as a multiple of its largest size, so that none overflows.
    let mut before = (0.0, 0.0);
    let totals = memory::collect(rising.iter().map(|&size| {
        before = (size, before.1 * (before.0 / size) + 1.0);
        before.1
    }))?;
    let mut left = rising.len();
    // A unit that rounding leaves just short of 1 is certain too.
    while left > 0 && n >= 1.0 && n >= totals[left - 1] * (1.0 - 1e-15) {
        left -= 1;
        n -= 1.0;
    }
    let (random, certain) = rising.split_at(left);
    let largest = random.last().copied().unwrap_or(0.0);
    let scale = if largest > 1e290 { 1.0 / (1u64 << 63) as f64 } else { 1.0 };
    let total: f64 = random.iter().map(|size| size * scale).sum();
    // If only some units of one size are certain, they are the last.
    let mut tied = certain.partition_point(|&size| size == largest);
    for k in units.iter().rev().map(|&k| k as usize) {
        let is_tied = tied > 0 && size[k] == largest;
        tied -= usize::from(is_tied);
        if is_tied || size[k] > largest {
            pi[k] = 1.0;
        } else if n > 0.0 {
            pi[k] = (n * (size[k] * scale) / total).clamp(f64::MIN_POSITIVE, 1.0);
        }
    }
    Ok(())
}
