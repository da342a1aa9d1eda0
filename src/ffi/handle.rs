//! A handle's life, and the options that are not about one design.

use std::sync::{atomic::AtomicPtr, Mutex, PoisonError};

use libc::{c_char, c_void};

use super::constants::{self, coord_status};
use super::guard::guard;
use super::pointers::{borrow, borrow_mut, Output};
use crate::base::watch::Progress;
use crate::error::{error, Result};
use crate::problem::Problem;
use crate::solution::Solution;
use crate::warning;

/// A problem and, once it is solved, its solution.
pub struct coord_handle {
    pub(super) problem: Problem,
    pub(super) solution: Option<Solution>,
}

/// Gets the `data` it was set with and the seconds spent so far. Returns 0 to go on, or anything
/// else to stop. It must not use the handle, throw or `longjmp`.
pub type coord_progress = Option<unsafe extern "C" fn(data: *mut c_void, seconds: f64) -> i32>;

/// Runs a setter. One that succeeds discards the solution.
pub(super) unsafe fn set(
    h: *mut coord_handle,
    body: impl FnOnce(&mut Problem) -> Result<()>,
) -> coord_status {
    guard(|| {
        let handle = borrow_mut("the handle", h)?;
        body(&mut handle.problem)?;
        handle.solution = None;
        Ok(())
    })
}

/// Runs a solver. One that fails leaves the solution that was there.
pub(super) unsafe fn solve(
    h: *mut coord_handle,
    body: impl FnOnce(&Problem) -> Result<Solution>,
) -> coord_status {
    warning::clear();
    guard(|| {
        let handle = borrow_mut("the handle", h)?;
        handle.solution = Some(body(&handle.problem)?);
        Ok(())
    })
}

pub(super) unsafe fn inspect(
    h: *const coord_handle,
    body: impl FnOnce(&Problem) -> Result<()>,
) -> coord_status {
    guard(|| body(&borrow("the handle", h)?.problem))
}

pub(super) unsafe fn read(
    h: *const coord_handle,
    body: impl FnOnce(&Solution) -> Result<()>,
) -> coord_status {
    guard(|| {
        body(borrow("the handle", h)?.solution.as_ref().ok_or_else(|| {
            error!(NotSolved, "there is no solution; after the last setter, call a solver such as <coord_solve_method2>")
        })?)
    })
}

/// The library's version, such as "1.2.3". The string is static.
#[no_mangle]
pub extern "C" fn coord_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Makes a handle for `designs` designs on a population of `units` units. The caller owns `*out`,
/// and releases it with `coord_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_new(
    units: usize,
    designs: usize,
    out: *mut *mut coord_handle,
) -> coord_status {
    guard(|| {
        let out = Output::one("out", out)?;
        let handle = coord_handle { problem: Problem::new(units, designs)?, solution: None };
        out.write([Box::into_raw(Box::new(handle))])
    })
}

/// Releases a handle. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_free(h: *mut coord_handle) {
    if !h.is_null() {
        drop(Box::from_raw(h));
    }
}

/// Chooses a `COORD_GOAL_`.
#[no_mangle]
pub unsafe extern "C" fn coord_set_goal(h: *mut coord_handle, goal: i32) -> coord_status {
    set(h, |problem| constants::goal(goal).map(|goal| problem.set_goal(goal)))
}

/// Chooses the `COORD_OBJECTIVE_` of Method II on listed designs. Other solvers ignore it.
#[no_mangle]
pub unsafe extern "C" fn coord_set_objective(h: *mut coord_handle, objective: i32) -> coord_status {
    set(h, |problem| {
        constants::objective(objective).map(|objective| problem.set_objective(objective))
    })
}

/// Makes each call that `coord_set_progress` names fail with `COORD_INTERRUPTED` after this many
/// seconds. It must be positive; `INFINITY`, the default, means no limit. A draw or simulation from a
/// solution always gets a tenth of a second.
#[no_mangle]
pub unsafe extern "C" fn coord_set_time_limit(h: *mut coord_handle, seconds: f64) -> coord_status {
    set(h, |problem| problem.set_time_limit(seconds))
}

/// Lets `coord_register_draw` work on up to this many strata at once, or with 0 on one for each
/// processor. The default is 1, which starts no thread. The sample is the same for any number, and a
/// thread that cannot start is no error.
#[no_mangle]
pub unsafe extern "C" fn coord_set_threads(h: *mut coord_handle, threads: usize) -> coord_status {
    set(h, |problem| problem.set_threads(threads))
}

/// Sets a callback, which runs on the calling thread up to twenty times a second. A solve, a listing,
/// `coord_load_plan`, `coord_get_hopeless`, and a register's draw or adoption of this survey call it
/// from their start. A draw or simulation from a solution does so once it has run for a tenth of a
/// second. Two threads never call it at once. NULL removes it. The caller owns `data`, which must stay
/// valid while the handle keeps it.
#[no_mangle]
pub unsafe extern "C" fn coord_set_progress(
    h: *mut coord_handle,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    set(h, |problem| {
        problem.set_progress(progress(callback, data));
        Ok(())
    })
}

pub(super) unsafe fn progress(
    callback: coord_progress,
    data: *mut c_void,
) -> Option<Box<Progress>> {
    // The lock makes threads that draw from one handle take turns. The atomic only carries the
    // pointer across threads, which is the caller's business.
    let data = Mutex::new(AtomicPtr::new(data));
    callback.map(|callback| {
        Box::new(move |seconds| {
            let mut data = data.lock().unwrap_or_else(PoisonError::into_inner);
            callback(*data.get_mut(), seconds) != 0
        }) as Box<_>
    })
}
