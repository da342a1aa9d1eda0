//! Entry points that make a problem, describe its frame designs and solve it.

use libc::{c_char, c_int};

use super::arguments::{self, count, per_unit, present};
use super::keys::{self, set, solve};
use super::message::guard;
use crate::ffi::handle::{coord_handle, coord_version};
use crate::ffi::pointers::Output;
use crate::problem::Problem;
use crate::tables::words::{GOALS, METHODS, OBJECTIVES, SCHEMES};

/// As `coord_version`.
#[no_mangle]
pub extern "C" fn coord_sas_version() -> *const c_char {
    coord_version()
}

/// Makes a problem and gives its key, a positive whole number that is never given again.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_new(units: c_int, designs: c_int, key: *mut f64) -> c_int {
    guard(|| {
        let out = Output::one("key", key)?;
        let problem = Problem::new(count("units", units)?, count("designs", designs)?)?;
        out.write([keys::insert(coord_handle { problem, solution: None })?.into()])
    })
}

/// Releases a problem, a list or a job. Its key is then stale.
#[no_mangle]
pub extern "C" fn coord_sas_free(key: c_int) -> c_int {
    guard(|| keys::remove(key))
}

/// Chooses "max" or "min".
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_goal(key: c_int, goal: *const c_char) -> c_int {
    set(key, |problem| GOALS.read_sas(goal).map(|goal| problem.set_goal(goal)))
}

/// Chooses "overlap" or "nonpreferred".
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_objective(key: c_int, objective: *const c_char) -> c_int {
    set(key, |problem| {
        OBJECTIVES.read_sas(objective).map(|objective| problem.set_objective(objective))
    })
}

/// As `coord_set_time_limit`.
#[no_mangle]
pub extern "C" fn coord_sas_set_time_limit(key: c_int, seconds: f64) -> c_int {
    set(key, |problem| problem.set_time_limit(present("the time limit", seconds)?))
}

/// As `coord_set_inclusion`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_inclusion(
    key: c_int,
    design: c_int,
    pi: *const f64,
    pi_length: c_int,
) -> c_int {
    set(key, |problem| {
        let pi = per_unit("pi", pi, pi_length, problem.units())?;
        problem.set_inclusion(arguments::design(design)?, pi)
    })
}

/// As `coord_set_strata`. The labels are whole numbers.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_strata(
    key: c_int,
    design: c_int,
    strata: *const f64,
    strata_length: c_int,
) -> c_int {
    set(key, |problem| {
        let design = arguments::design(design)?;
        let labels = arguments::labels(per_unit("strata", strata, strata_length, problem.units())?);
        problem.set_strata(design, &labels.map_err(|error| error.in_design(design))?)
    })
}

/// As `coord_set_order`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_order(
    key: c_int,
    design: c_int,
    keys: *const f64,
    keys_length: c_int,
) -> c_int {
    set(key, |problem| {
        let keys = per_unit("keys", keys, keys_length, problem.units())?;
        problem.set_order(arguments::design(design)?, keys)
    })
}

/// Declares "unknown", "simple_random", "systematic", "sampford", "max_entropy" or "poisson". For
/// permanent random numbers there are "pareto" and "sequential_poisson" too.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_scheme(
    key: c_int,
    design: c_int,
    scheme: *const c_char,
) -> c_int {
    set(key, |problem| problem.set_scheme(arguments::design(design)?, SCHEMES.read_sas(scheme)?))
}

/// Solves by "method2", "nearest", "method1", "ipf", "transport", "successive", "controlled",
/// or "controlled_joint", which keeps the joint inclusion probabilities too.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_solve(key: c_int, method: *const c_char) -> c_int {
    solve(key, |problem| problem.solve(METHODS.read_sas(method)?))
}
