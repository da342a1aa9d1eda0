//! Exports that estimate a change.

use super::constants::coord_status;
use super::guard::guard;
use super::handle::{coord_handle, read};
use super::pointers::{flags, input, optional, per_unit, Output};
use crate::error::{ensure, error, Result};
use crate::estimate::{collapse_strata, Change, Measure, Values};
use crate::limits;

/// The level after, less the level before.
pub const COORD_MEASURE_DIFFERENCE: i32 = 0;
/// That difference as a share of the level before.
pub const COORD_MEASURE_RELATIVE: i32 = 1;

/// The position of the change among the results of an estimate.
pub const COORD_ESTIMATE_CHANGE: usize = 0;
/// Its standard error. Each standard error is NaN, with a warning, where the samples cannot give one.
pub const COORD_ESTIMATE_SE: usize = 1;
/// The level in the first sample.
pub const COORD_ESTIMATE_BEFORE: usize = 2;
/// Its standard error.
pub const COORD_ESTIMATE_BEFORE_SE: usize = 3;
/// The level in the second sample.
pub const COORD_ESTIMATE_AFTER: usize = 4;
/// Its standard error.
pub const COORD_ESTIMATE_AFTER_SE: usize = 5;
/// The standard error that the change would have if the samples were independent.
pub const COORD_ESTIMATE_INDEPENDENT_SE: usize = 6;
/// The degrees of freedom for an interval from Student's t. At least 1, and not always whole. It
/// is NaN where the standard error of the change is.
pub const COORD_ESTIMATE_DEGREES_OF_FREEDOM: usize = 7;
/// The number of results. An estimate writes the first `count` of them, for any `count` up to this.
pub const COORD_ESTIMATE_COUNT: usize = 8;

/// Reads the values of an estimate. The denominators are both there, or both null.
pub(super) unsafe fn values<'a>(
    [before, after]: [*const f64; 2],
    denominators: [*const f64; 2],
    units: usize,
    measure: i32,
) -> Result<Values<'a>> {
    let values = Values::new(input("before", before, units)?, input("after", after, units)?);
    let values = values.measure(match measure {
        COORD_MEASURE_DIFFERENCE => Measure::Difference,
        COORD_MEASURE_RELATIVE => Measure::Relative,
        _ => Err(error!(InvalidArgument, "measure is {measure}; give a COORD_MEASURE_ constant"))?,
    });
    if denominators.iter().all(|pointer| pointer.is_null()) {
        return Ok(values);
    }
    let before = input("before_denominator", denominators[0], units)?;
    Ok(values.per(before, input("after_denominator", denominators[1], units)?))
}

/// Runs an estimate, and writes its first `count` results.
pub(super) unsafe fn report(
    results: *mut f64,
    count: usize,
    estimate: impl FnOnce() -> Result<Change>,
) -> Result<()> {
    ensure!(
        (1..=COORD_ESTIMATE_COUNT).contains(&count),
        InvalidArgument,
        "count is {count}; ask for 1 to {COORD_ESTIMATE_COUNT} results"
    );
    let out = Output::at_least("results", results, count, count)?;
    let (found, mut all) = (estimate()?, [0.0; COORD_ESTIMATE_COUNT]);
    all[COORD_ESTIMATE_CHANGE] = found.change;
    all[COORD_ESTIMATE_SE] = found.se;
    all[COORD_ESTIMATE_BEFORE] = found.before;
    all[COORD_ESTIMATE_BEFORE_SE] = found.before_se;
    all[COORD_ESTIMATE_AFTER] = found.after;
    all[COORD_ESTIMATE_AFTER_SE] = found.after_se;
    all[COORD_ESTIMATE_INDEPENDENT_SE] = found.independent_se;
    all[COORD_ESTIMATE_DEGREES_OF_FREEDOM] = found.degrees_of_freedom;
    out.write(all.into_iter().take(count))
}

/// Estimates the change in a total from design `from` to design `to`, with its standard error.
/// `first` and `second` are their samples from one draw, and `before` and `after` the values observed
/// in them. A value outside its sample is not read, and NaN inside it is an error. For a domain, give
/// 0 outside it. `results` gets `count` numbers, at the `COORD_ESTIMATE_` positions. For several
/// estimates, a `coord_estimator` is quicker.
#[no_mangle]
pub unsafe extern "C" fn coord_estimate_change(
    h: *const coord_handle,
    from: usize,
    to: usize,
    first: *const u8,
    second: *const u8,
    before: *const f64,
    after: *const f64,
    units: usize,
    results: *mut f64,
    count: usize,
) -> coord_status {
    let (none, measure) = (std::ptr::null(), COORD_MEASURE_DIFFERENCE);
    coord_estimate_ratio_change(
        h, from, to, first, second, before, after, none, none, units, measure, results, count,
    )
}

/// The same for a ratio of two totals, with the levels compared by a `COORD_MEASURE_`. Denominators
/// of 1 give means. Both may be NULL, for totals.
#[no_mangle]
pub unsafe extern "C" fn coord_estimate_ratio_change(
    h: *const coord_handle,
    from: usize,
    to: usize,
    first: *const u8,
    second: *const u8,
    before: *const f64,
    after: *const f64,
    before_denominator: *const f64,
    after_denominator: *const f64,
    units: usize,
    measure: i32,
    results: *mut f64,
    count: usize,
) -> coord_status {
    read(h, |solution| {
        let first = flags("first", per_unit("first", first, units, solution.units)?, "unit")?;
        let second = flags("second", input("second", second, units)?, "unit")?;
        let denominators = [before_denominator, after_denominator];
        let values = values([before, after], denominators, units, measure)?;
        report(results, count, || solution.estimate_change((from, &first), (to, &second), &values))
    })
}

/// Gives each unit's probability of being in the samples of both of these designs. Among more than
/// two designs it is simulated for some units whose probabilities add to more than 1.
#[no_mangle]
pub unsafe extern "C" fn coord_get_pair_overlap(
    h: *const coord_handle,
    first: usize,
    second: usize,
    both: *mut f64,
    units: usize,
) -> coord_status {
    read(h, |solution| {
        Output::exactly("both", both, units, solution.units, "unit")?
            .write(solution.pair_overlap(first, second)?)
    })
}

/// Gives, for each of `count` strata, the position of the one that it is counted with when a variance
/// is estimated. `counts` has the number of sampled units in each that were not certain. Strata with
/// one are paired in the order of `intervals`, with three in the last group if their number is odd,
/// and one alone joins the nearest stratum that has more. An interval is any finite number by which
/// strata are alike. If `intervals` is NULL, neighbours in the list are alike.
#[no_mangle]
pub unsafe extern "C" fn coord_collapse_strata(
    counts: *const usize,
    intervals: *const f64,
    hosts: *mut usize,
    count: usize,
) -> coord_status {
    guard(|| {
        limits::STRATA.check(count)?;
        let out = Output::at_least("hosts", hosts, count, count)?;
        let intervals = optional("intervals", intervals, count)?;
        out.write(collapse_strata(input("counts", counts, count)?, intervals)?)
    })
}
