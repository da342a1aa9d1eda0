//! Exports that estimate a change from plain arrays, without the plan that drew the samples.

use super::constants::{self, coord_status};
use super::estimates::{report, values};
use super::guard::guard;
use super::pointers::{borrow, borrow_mut, flags, input, optional, per_unit, Output};
use crate::base::memory;
use crate::error::{check_length, error};
use crate::estimate::{estimate_change, DrawnSample};
use crate::limits;
use crate::options::Rule;

/// A sample and what is known of its design, for an estimate without the plan that drew it.
pub struct coord_drawn(DrawnSample);

/// Describes a sample by a 0 or 1, an inclusion probability, a stratum and a sort key for each unit.
/// `strata` and `keys` may be NULL. The units may be the whole frame, or only those in either of two
/// samples. The caller owns `*out`, and releases it with `coord_drawn_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_new(
    selected: *const u8,
    pi: *const f64,
    strata: *const i64,
    keys: *const f64,
    units: usize,
    out: *mut *mut coord_drawn,
) -> coord_status {
    guard(|| {
        let out = Output::one("out", out)?;
        limits::UNITS.check(units)?;
        let selected = flags("selected", input("selected", selected, units)?, "unit")?;
        let mut sample = DrawnSample::new(&selected, input("pi", pi, units)?)?;
        optional("strata", strata, units)?.map_or(Ok(()), |labels| sample.set_strata(labels))?;
        optional("keys", keys, units)?.map_or(Ok(()), |keys| sample.set_order(keys))?;
        out.write([Box::into_raw(Box::new(coord_drawn(sample)))])
    })
}

/// Releases a sample. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_free(d: *mut coord_drawn) {
    if !d.is_null() {
        drop(Box::from_raw(d));
    }
}

/// Sets the expected sample size of each of the design's `count` strata: the sum of its inclusion
/// probabilities over the whole frame. Without them, sizes are taken to be fixed. A design without
/// strata has one, under any label. `intervals` are as in `coord_collapse_strata`, and may be NULL.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_set_sizes(
    d: *mut coord_drawn,
    labels: *const i64,
    sizes: *const f64,
    intervals: *const f64,
    count: usize,
) -> coord_status {
    guard(|| {
        limits::STRATA.check(count)?;
        let (labels, sizes) = (input("labels", labels, count)?, input("sizes", sizes, count)?);
        let intervals = optional("intervals", intervals, count)?;
        borrow_mut("the sample", d)?.0.set_sizes(labels, sizes, intervals)
    })
}

/// Declares the `COORD_SCHEME_` of a sample that was drawn elsewhere or from permanent random numbers.
/// A Poisson sample varies in size, and a systematic one without keys follows the order of its units.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_set_scheme(d: *mut coord_drawn, scheme: i32) -> coord_status {
    guard(|| {
        borrow_mut("the sample", d)?.0.set_scheme(constants::scheme(scheme)?);
        Ok(())
    })
}

/// Declares that this is a survey of a register. Only its histories show which units its draws take
/// together, so an estimate without them has NaN for its standard errors, and warns.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_set_in_register(d: *mut coord_drawn) -> coord_status {
    guard(|| {
        borrow_mut("the sample", d)?.0.set_in_register();
        Ok(())
    })
}

/// Declares that a redesign drew this sample given the other, by the rules of `coord_get_rules`.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_set_rules(
    d: *mut coord_drawn,
    rules: *const i32,
    units: usize,
) -> coord_status {
    let rule = |(k, &code): (usize, &i32)| {
        let mut known = [Rule::Optimal, Rule::RandomNumbers, Rule::Keyfitz].into_iter();
        known.find(|&rule| constants::rule(rule) == code).ok_or_else(|| {
            error!(InvalidArgument, "rules has {code} for <unit {k}>; give a COORD_RULE_ constant")
        })
    };
    guard(|| {
        let sample = &mut borrow_mut("the sample", d)?.0;
        let rules = per_unit("rules", rules, units, sample.units())?;
        sample.set_rules(&memory::try_collect(rules.iter().enumerate().map(rule))?)
    })
}

/// Does what `coord_estimate_ratio_change` does, for two samples described on the same units. `both`
/// has each unit's probability of being in both, as `coord_get_pair_overlap` gives it. Columns cannot
/// show how one sample has shaped the other, and it warns where that matters.
#[no_mangle]
pub unsafe extern "C" fn coord_drawn_estimate_change(
    first: *const coord_drawn,
    second: *const coord_drawn,
    both: *const f64,
    before: *const f64,
    after: *const f64,
    before_denominator: *const f64,
    after_denominator: *const f64,
    units: usize,
    measure: i32,
    results: *mut f64,
    count: usize,
) -> coord_status {
    guard(|| {
        let (first, second) = (&borrow("first", first)?.0, &borrow("second", second)?.0);
        check_length("both", units, first.units(), "unit")?;
        let (both, denominators) =
            (input("both", both, units)?, [before_denominator, after_denominator]);
        let values = values([before, after], denominators, units, measure)?;
        report(results, count, || estimate_change(first, second, both, &values))
    })
}
