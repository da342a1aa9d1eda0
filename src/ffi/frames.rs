//! Exports that prepare a frame, and need no handle.

use libc::c_char;

use super::constants::coord_status;
use super::guard::guard;
use super::pointers::{input, strings, Output};
use crate::base::{memory, watch::Watch};
use crate::design::spelling::first_lookalikes;
use crate::design::{inclusion_probabilities, inclusion_probabilities_take_all, SampleSizes};
use crate::error::{ensure, Result};
use crate::limits;

/// Computes inclusion probabilities proportional to `size` within each stratum, into `pi`. A unit
/// that would exceed 1 gets 1, and the others share what is left. A size of 0 leaves a unit out.
///
/// `size`, `labels` and `pi` have `units` entries; without `labels` there is one stratum. The
/// stratum labelled `stratum_labels[i]` draws `n[i]` units, for i below `strata`. Without
/// `stratum_labels`, `strata` is 1 and every stratum draws `n[0]`. A fractional n is an expected size.
/// A label that no unit has may have an n of 0.
#[no_mangle]
pub unsafe extern "C" fn coord_inclusion_probabilities(
    size: *const f64,
    labels: *const i64,
    units: usize,
    stratum_labels: *const i64,
    n: *const f64,
    strata: usize,
    pi: *mut f64,
) -> coord_status {
    // SAFETY: the caller's promises about the pointers are passed on as they are.
    unsafe {
        proportional(
            inclusion_probabilities,
            (size, labels, units),
            (stratum_labels, n, strata),
            pi,
        )
    }
}

/// As `coord_inclusion_probabilities`, but a stratum with fewer units of positive size than its n is
/// taken whole. It sets `coord_last_warning` if one n for all strata seems to be their total.
#[no_mangle]
pub unsafe extern "C" fn coord_inclusion_probabilities_take_all(
    size: *const f64,
    labels: *const i64,
    units: usize,
    stratum_labels: *const i64,
    n: *const f64,
    strata: usize,
    pi: *mut f64,
) -> coord_status {
    // SAFETY: the caller's promises about the pointers are passed on as they are.
    unsafe {
        proportional(
            inclusion_probabilities_take_all,
            (size, labels, units),
            (stratum_labels, n, strata),
            pi,
        )
    }
}

type Proportional = fn(&[f64], Option<&[i64]>, SampleSizes) -> Result<Vec<f64>>;

unsafe fn proportional(
    compute: Proportional,
    (size, labels, units): (*const f64, *const i64, usize),
    (stratum_labels, n, strata): (*const i64, *const f64, usize),
    pi: *mut f64,
) -> coord_status {
    guard(|| {
        limits::UNITS.check(units)?;
        limits::STRATA.check(strata)?;
        let out = Output::at_least("pi", pi, units, units)?;
        let labels = (!labels.is_null()).then(|| input("labels", labels, units)).transpose()?;
        let pairs;
        let n = if stratum_labels.is_null() {
            ensure!(strata == 1, InvalidArgument, "there are {strata} sample sizes but no labels for them; give one size, or label them");
            SampleSizes::Each(input("n", n, 1)?[0])
        } else {
            let keys = input("stratum_labels", stratum_labels, strata)?.iter().copied();
            pairs = memory::collect(keys.zip(input("n", n, strata)?.iter().copied()))?;
            SampleSizes::ByLabel(&pairs)
        };
        out.write(compute(input("size", size, units)?, labels, n)?)
    })
}

/// Finds the ids or stratum labels that differ only as files and spreadsheets make them differ: in
/// spaces, case, quotes, leading zeros, the printing of a whole number, dashes or encoding.
///
/// `first[i]` becomes the position of the first label that looks like label i, which is i if no
/// earlier one does. Both have `count` entries. A label that is not UTF-8 is read as Windows-1252.
#[no_mangle]
pub unsafe extern "C" fn coord_find_lookalikes(
    labels: *const *const c_char,
    count: usize,
    first: *mut usize,
) -> coord_status {
    guard(|| {
        limits::LABELS.check(count)?;
        let out = Output::at_least("first", first, count, count)?;
        out.write(first_lookalikes(&strings("labels", labels, count)?, &Watch::unlimited())?)
    })
}
