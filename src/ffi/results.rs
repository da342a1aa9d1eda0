//! Exports that describe any solution.

use super::constants::{self, coord_status};
use super::handle::{coord_handle, read};
use super::pointers::Output;

/// Gives one `COORD_FIGURE_`.
#[no_mangle]
pub unsafe extern "C" fn coord_get_figure(
    h: *const coord_handle,
    figure: i32,
    out: *mut f64,
) -> coord_status {
    read(h, |solution| {
        Output::one("out", out)?.write([solution.figure(constants::figure(figure)?)?])
    })
}

/// Gives the inclusion probabilities that the draws have, after any move to make the input add up.
/// Their inverses are the design weights.
#[no_mangle]
pub unsafe extern "C" fn coord_get_inclusion(
    h: *const coord_handle,
    design: usize,
    pi: *mut f64,
    units: usize,
) -> coord_status {
    read(h, |solution| {
        Output::exactly("pi", pi, units, solution.units, "unit")?.write(solution.inclusion(design)?)
    })
}

/// Gives each unit's part of the expected overlap: with two designs, its probability of being in both.
#[no_mangle]
pub unsafe extern "C" fn coord_get_unit_overlap(
    h: *const coord_handle,
    overlap: *mut f64,
    units: usize,
) -> coord_status {
    read(h, |solution| {
        Output::exactly("overlap", overlap, units, solution.units, "unit")?
            .write(solution.unit_overlap()?)
    })
}

/// Gives, for each unit of a redesign, the `COORD_RULE_` that its new stratum got.
#[no_mangle]
pub unsafe extern "C" fn coord_get_rules(
    h: *const coord_handle,
    rules: *mut i32,
    units: usize,
) -> coord_status {
    read(h, |solution| {
        Output::exactly("rules", rules, units, solution.units, "unit")?
            .write(solution.rules()?.into_iter().map(constants::rule))
    })
}
