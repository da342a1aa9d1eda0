//! The estimator for samples that are known only by their columns, with no plan and no register.
//!
//! There are no histories, so each design is taken at its word. Only its sizes are simulated.

use super::features::Features;
use super::gap::Gap;
use super::overlaps::Overlaps;
use super::regression::Regression;
use super::sizing::Sizing;
use super::{sizes, Change, DrawnSample, Estimator, Values};
use crate::base::{memory, watch::Watch};
use crate::error::{check_length, ensure, tidy, Result};
use crate::options::Rule;
use crate::warning::{self, doubt};

/// Estimates the change from one sample to another. `both` has each unit's probability of being in
/// both, which may be simulated. It is read only for units that are in either sample.
///
/// Columns cannot show how one sample has shaped the other, and it warns where that matters. The
/// estimates of a [`Solution`](crate::Solution) and of a [`Register`](crate::Register) see it.
///
/// ```
/// use coord::{estimate_change, DrawnSample, Values};
///
/// let panel = DrawnSample::new(&[true; 3], &[0.1; 3])?;
/// let values = Values::new(&[10.0, 50.0, 90.0], &[12.0, 53.0, 91.0]);
/// let estimate = estimate_change(&panel, &panel, &[0.1; 3], &values)?;
/// assert!((estimate.change - 60.0).abs() < 1e-9);
/// assert!(estimate.se < estimate.independent_se / 50.0);
/// # Ok::<(), coord::Error>(())
/// ```
pub fn estimate_change(
    first: &DrawnSample,
    second: &DrawnSample,
    both: &[f64],
    values: &Values,
) -> Result<Change> {
    warning::collect(|| {
        let (samples, watch) = ([first, second], &Watch::unlimited());
        check_length("the second sample", second.units(), first.units(), "unit of the first")?;
        check_length("both", both.len(), first.units(), "unit")?;
        ensure!(
            first.rules.is_none() || second.rules.is_none(),
            InvalidArgument,
            "both samples have rules; give them only to the new sample of a redesign"
        );
        check_both(samples, both)?;
        let (is_free, is_spread) = (have_free_sizes(&samples)?, share_their_order(samples));
        let fits = memory::try_collect((0..2).map(|side| {
            let features = match is_free {
                true => Features::none(1)?,
                false => Features::with_knots(&[samples[side]], is_spread, watch)?,
            };
            let imbalance = sizes::simulate(samples, side, &features, both, watch)?;
            Regression::new(samples[side], (&features, 0), imbalance, watch)
        }))?;
        doubt_unseen(samples, fits.iter().any(|fit| !fit.imbalance.is_none()))?;
        let overlaps = Overlaps::new(&samples, |_, units| shares(samples, both, units), watch)?;
        let mut estimator = Estimator::new(&samples, fits, overlaps, watch)?;
        for side in &mut estimator.sides {
            side.is_spread &= is_spread;
            side.is_simulated_apart = first.selected != second.selected;
        }
        estimator.change([0, 1], values)
    })
}

/// Whether two samples have the same units in the same strata and order. A sample that keeps any other
/// may not be spread at all, so its order is not trusted.
fn share_their_order([first, second]: [&DrawnSample; 2]) -> bool {
    let place = |sample: &DrawnSample, k: usize| {
        (sample.strata.of(k), sample.order.as_ref().map(|keys| keys[k]))
    };
    first.is_sorted()
        && second.is_sorted()
        && first.selected == second.selected
        && first.random_units().all(|k| place(first, k) == place(second, k))
}

pub(super) fn shares(pair: [&DrawnSample; 2], both: &[f64], units: &[usize]) -> Result<Vec<f64>> {
    memory::collect(units.iter().map(|&k| both[k] / pair[0].pi[k].min(pair[1].pi[k])))
}

pub(super) fn check_both([first, second]: [&DrawnSample; 2], both: &[f64]) -> Result<()> {
    for k in (0..both.len()).filter(|&k| first.selected[k] || second.selected[k]) {
        ensure!(
            (0.0..=1.0 + 1e-9).contains(&both[k]),
            InvalidArgument,
            "<unit {k}> has probability {} of being in both samples; give a number from 0 to 1",
            both[k]
        );
        // A simulation may miss an overlap that is rare.
        let simulated = [first, second].iter().any(|new| new.follows(Rule::RandomNumbers, k));
        ensure!(
            both[k] > 0.0 || simulated || !(first.selected[k] && second.selected[k]),
            InvalidArgument,
            "<unit {k}> is in both samples, which has probability 0; give two samples of one draw"
        );
    }
    Ok(())
}

/// Whether any stratum has a count that its design cannot give. No size can then be taken as fixed.
pub(super) fn have_free_sizes(samples: &[&DrawnSample]) -> Result<bool> {
    samples.iter().try_fold(false, |any, sample| Ok(doubt_misfit(sample)? || any))
}

fn doubt_misfit(sample: &DrawnSample) -> Result<bool> {
    let Some(sizes) = sample.sizes.as_ref().filter(|_| sample.sizing != Sizing::Free) else {
        return Ok(false);
    };
    // Each stratum's sampled units, and whether its design then sets their number.
    let mut counts = memory::filled(sizes.len(), (0.0, false))?;
    for k in (0..sample.units()).filter(|&k| sample.selected[k]) {
        let (count, is_set) = &mut counts[sample.strata.of(k)];
        *count += 1.0;
        *is_set |= sample.is_random(k) && !sample.follows(Rule::Keyfitz, k);
    }
    let misfit = |&h: &usize| counts[h].1 && (counts[h].0 - sizes[h]).abs() > 1.0 - 1e-6;
    let Some(stratum) = (0..sizes.len()).find(misfit) else { return Ok(false) };
    doubt!(
        "{} has {} sampled units where its design draws {}, so the standard errors are those of \
         Poisson samples; keep every sampled unit, with the value 0 outside a domain, and declare a \
         Poisson sample as one",
        sample.stratum_name(stratum),
        counts[stratum].0,
        tidy(sizes[stratum])
    );
    Ok(true)
}

fn doubt_unseen(samples: [&DrawnSample; 2], sizes_vary: bool) -> Result<()> {
    let [first, second] = samples;
    let mut partners = memory::filled(first.strata.count() + second.strata.count(), None)?;
    let mut strata_differ = false;
    for k in first.random_units().filter(|&k| second.selected[k] && second.is_random(k)) {
        let pair = [first.strata.of(k), first.strata.count() + second.strata.of(k)];
        strata_differ |=
            (0..2).any(|i| *partners[pair[i]].get_or_insert(pair[1 - i]) != pair[1 - i]);
    }
    let frames_differ = (0..first.units()).any(|k| {
        (first.selected[k] || second.selected[k]) && (first.pi[k] == 0.0 || second.pi[k] == 0.0)
    });
    let is_sorted = samples.iter().any(|sample| sample.is_sorted());
    let (unseen, effect) = if samples.iter().any(|own| own.gap == Some(Gap::WithoutRegister)) {
        return Ok(());
    } else if is_sorted && !share_their_order(samples) {
        ("how evenly coordinated samples lie along a sort order", "far too large")
    } else if sizes_vary && first.selected != second.selected {
        ("how the sizes of two samples vary together", "too large")
    } else if strata_differ || frames_differ {
        ("what two samples hold fixed when their strata or frames differ", "far too large")
    } else {
        return Ok(());
    };
    doubt!(
        "stored columns cannot show {unseen}, so the standard errors can be {effect}; estimate from \
         the plan or the register that drew the samples"
    );
    Ok(())
}
