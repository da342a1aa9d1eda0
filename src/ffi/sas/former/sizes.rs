//! Entry points that turn sample sizes and sampling rates into inclusion probabilities.

use libc::c_int;

use crate::base::{memory, watch::Watch};
use crate::design::{inclusion_probabilities, inclusion_probabilities_take_all, SampleSizes};
use crate::error::{ensure, Result};
use crate::ffi::sas::arguments::{self, array, output, per_unit};
use crate::ffi::sas::message::guard;
use crate::limits;
use crate::tables::columns::order::ranks;
use crate::tables::prepare::{rates::at_rates, sizes::settled};

type Array<Pointer> = (Pointer, c_int);

/// The distinct pairs of stratum and sample size. The core refuses a stratum with two.
fn sizes_by_label(labels: &[i64], n: &[f64]) -> Result<Vec<(i64, f64)>> {
    for (k, n) in n.iter().enumerate() {
        ensure!(
            !n.is_nan(),
            InvalidArgument,
            "the sample size of <unit {k}> is missing; give that of its stratum"
        );
    }
    let mut pairs = memory::collect(labels.iter().copied().zip(n.iter().copied().map(settled)))?;
    pairs.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    pairs.dedup();
    Ok(pairs)
}

unsafe fn pps(
    compute: impl FnOnce(&[f64], Option<&[i64]>, SampleSizes) -> Result<Vec<f64>>,
    [size, strata, n]: [Array<*const f64>; 3],
    pi: Array<*mut f64>,
) -> c_int {
    guard(|| {
        let size = array("size", size.0, size.1, &limits::UNITS)?;
        let out = output("pi", pi.0, pi.1, size.len(), "unit")?;
        let labels = arguments::labels(per_unit("strata", strata.0, strata.1, size.len())?)?;
        let n = sizes_by_label(&labels, per_unit("n", n.0, n.1, size.len())?)?;
        out.write(compute(size, Some(&labels), SampleSizes::ByLabel(&n))?)
    })
}

/// ---- From here on: what the first macros called. It stays for programs that call it. ----
///
/// As `coord_inclusion_probabilities`, but every array has an entry for each unit: `n` holds the
/// sample size of the unit's stratum.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_pps(
    size: *const f64,
    size_length: c_int,
    strata: *const f64,
    strata_length: c_int,
    n: *const f64,
    n_length: c_int,
    pi: *mut f64,
    pi_length: c_int,
) -> c_int {
    let input = [(size, size_length), (strata, strata_length), (n, n_length)];
    pps(inclusion_probabilities, input, (pi, pi_length))
}

/// As `coord_sas_pps`, but a stratum with too few units is taken whole.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_pps_take_all(
    size: *const f64,
    size_length: c_int,
    strata: *const f64,
    strata_length: c_int,
    n: *const f64,
    n_length: c_int,
    pi: *mut f64,
    pi_length: c_int,
) -> c_int {
    let input = [(size, size_length), (strata, strata_length), (n, n_length)];
    pps(inclusion_probabilities_take_all, input, (pi, pi_length))
}

/// Replaces the sampling rate of each unit in `n` with its stratum's sample size, as PROC
/// SURVEYSELECT has it: the rate times the units of positive size, rounded up. Rates above 1 are
/// percentages, and may not be mixed with fractions.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_rates_to_sizes(
    size: *const f64,
    size_length: c_int,
    strata: *const f64,
    strata_length: c_int,
    n: *mut f64,
    n_length: c_int,
) -> c_int {
    guard(|| {
        let size = array("size", size, size_length, &limits::UNITS)?;
        let out = output("n", n, n_length, size.len(), "unit")?;
        let labels = arguments::labels(per_unit("strata", strata, strata_length, size.len())?)?;
        let rates = per_unit("n", n, n_length, size.len())?;
        out.write(at_rates(size, &ranks(labels.iter(), &Watch::unlimited())?, rates)?)
    })
}
