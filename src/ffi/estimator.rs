//! Exports for the estimator of several samples: many estimates, and replicate weights.

use super::constants::coord_status;
use super::estimates::{report, values};
use super::guard::guard;
use super::handle::{coord_handle, read};
use super::pointers::{borrow, flags, input, Output};
use crate::base::memory;
use crate::error::{check_length, Result};
use crate::estimate::Estimator;
use crate::{limits, warning};

/// The sampling errors of up to 100 samples of one draw or one register, worked out once. It needs
/// neither of those afterwards, and many threads may use it at once.
pub struct coord_estimator(pub(super) Estimator);

pub(super) unsafe fn make(
    out: *mut *mut coord_estimator,
    body: impl FnOnce() -> Result<Estimator>,
) -> Result<()> {
    Output::one("out", out)?.write([Box::into_raw(Box::new(coord_estimator(body()?)))])
}

/// Makes the estimator of the samples of `count` `designs`, which then have the positions of that list.
/// `selected` has the flags of the first one's units, then those of the second, and so on, all from one
/// draw. The caller owns `*out`, and releases it with `coord_estimator_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_new_estimator(
    h: *const coord_handle,
    designs: *const usize,
    count: usize,
    selected: *const u8,
    length: usize,
    out: *mut *mut coord_estimator,
) -> coord_status {
    warning::clear();
    read(h, |solution| {
        limits::SAMPLES_TOGETHER.check(count)?;
        check_length("selected", length, count.saturating_mul(solution.units), "design and unit")?;
        let selected = flags("selected", input("selected", selected, length)?, "entry")?;
        let designs = input("designs", designs, count)?.iter().copied();
        make(out, || {
            solution.estimator(&memory::collect(designs.zip(selected.chunks(solution.units)))?)
        })
    })
}

/// Releases an estimator. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_estimator_free(e: *mut coord_estimator) {
    if !e.is_null() {
        drop(Box::from_raw(e));
    }
}

/// Does what `coord_estimate_ratio_change` does, for the samples at the positions `from` and `to`. With
/// one position twice, it compares two variables of one sample.
#[no_mangle]
pub unsafe extern "C" fn coord_estimator_estimate_change(
    e: *const coord_estimator,
    from: usize,
    to: usize,
    before: *const f64,
    after: *const f64,
    before_denominator: *const f64,
    after_denominator: *const f64,
    units: usize,
    measure: i32,
    results: *mut f64,
    count: usize,
) -> coord_status {
    warning::clear();
    guard(|| {
        let estimator = &borrow("the estimator", e)?.0;
        check_length("before", units, estimator.units(), "unit")?;
        let values =
            values([before, after], [before_denominator, after_denominator], units, measure)?;
        report(results, count, || estimator.estimate_change(from, to, &values))
    })
}

/// Gives replicate weights that are coordinated across the samples. `weights` gets a row for each
/// sampled unit of the first sample, in the order of the units, then for each of the second, and so on.
/// A row has `replicates` positive weights, and 200 is usual. The variance of any estimate is `*scale`
/// times the sum, over the replicates, of the squared distance from the replicate's estimate to the
/// samples' own. The same input gives the same weights.
#[no_mangle]
pub unsafe extern "C" fn coord_estimator_get_replicates(
    e: *const coord_estimator,
    replicates: usize,
    scale: *mut f64,
    weights: *mut f64,
    length: usize,
) -> coord_status {
    warning::clear();
    guard(|| {
        let estimator = &borrow("the estimator", e)?.0;
        estimator.check_replicates(replicates)?;
        let wanted = estimator.rows() * replicates;
        let weights =
            Output::exactly("weights", weights, length, wanted, "sampled unit and replicate")?;
        let (scale, found) =
            (Output::one("scale", scale)?, estimator.replicate_weights(replicates)?);
        weights.write(found.weights)?;
        scale.write([found.scale])
    })
}
