//! Exports that solve.

use super::constants::{self, coord_status};
use super::handle::{coord_handle, solve};
use crate::options::Method;

/// Method II: the best overlap that keeps the inclusion probabilities. It takes two listed designs,
/// or frame designs: two to maximise, any number to minimise. Frame designs always reach the bound.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_method2(h: *mut coord_handle) -> coord_status {
    solve(h, |problem| problem.solve(Method::Method2))
}

/// Method II's overlap on two listed designs, with the least harm to them. It keeps both if that
/// overlap allows. Otherwise it gives the optimum of least Kullback-Leibler divergence from their
/// product. A list without probabilities counts its samples as equally likely. Samples of
/// probability 0 get as little as the overlap allows.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_nearest(h: *mut coord_handle) -> coord_status {
    solve(h, |problem| problem.solve(Method::Nearest))
}

/// Method I, for two listed designs: gives hopeless samples the least probability, then fits as
/// `coord_solve_ipf` does. A design with no hopeless sample is kept, and needs sample probabilities.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_method1(h: *mut coord_handle) -> coord_status {
    solve(h, |problem| problem.solve(Method::Method1))
}

/// Keeps both listed designs' sample probabilities. Of the plans with the best overlap, it gives the
/// one of greatest entropy.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_ipf(h: *mut coord_handle) -> coord_status {
    solve(h, |problem| problem.solve(Method::Ipf))
}

/// Keeps both listed designs' sample probabilities, and gives a sparse plan with the best overlap.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_transport(h: *mut coord_handle) -> coord_status {
    solve(h, |problem| problem.solve(Method::Transport))
}

/// Keeps the first design and the second's inclusion probabilities, for `coord_draw_given`. Both may
/// be listed. If the second is a frame design this is a redesign, and the first may be of either kind.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_successive(h: *mut coord_handle) -> coord_status {
    solve(h, |problem| problem.solve(Method::Successive))
}

/// Controlled selection, on a handle with one listed design: the least probability for the samples
/// marked by `coord_set_nonpreferred`. `keep` is a `COORD_KEEP_`. The plan pairs each sample with itself.
#[no_mangle]
pub unsafe extern "C" fn coord_solve_controlled(h: *mut coord_handle, keep: i32) -> coord_status {
    solve(h, |problem| problem.solve(Method::Controlled(constants::keep(keep)?)))
}
