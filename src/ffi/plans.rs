//! Exports for plans over listed samples.

use super::constants::coord_status;
use super::handle::{coord_handle, read, solve};
use super::pointers::{input, Output};
use crate::base::memory;
use crate::limits;
use crate::listed::Pair;

/// Gives the number of pairs of samples in a listed plan.
#[no_mangle]
pub unsafe extern "C" fn coord_plan_size(h: *const coord_handle, out: *mut usize) -> coord_status {
    read(h, |solution| Output::one("out", out)?.write([solution.plan()?.len()]))
}

/// Copies out a listed plan: positions in the two lists, and the probability of drawing them together.
/// Each array has room for `capacity` entries, which is at least `coord_plan_size`.
#[no_mangle]
pub unsafe extern "C" fn coord_get_plan(
    h: *const coord_handle,
    capacity: usize,
    first: *mut u32,
    second: *mut u32,
    probability: *mut f64,
) -> coord_status {
    read(h, |solution| {
        let plan = solution.plan()?;
        let first = Output::at_least("first", first, capacity, plan.len())?;
        let second = Output::at_least("second", second, capacity, plan.len())?;
        let probability = Output::at_least("probability", probability, capacity, plan.len())?;
        first.write(plan.iter().map(|pair| pair.first))?;
        second.write(plan.iter().map(|pair| pair.second))?;
        probability.write(plan.iter().map(|pair| pair.probability))
    })
}

/// Takes back what `coord_get_plan` gave, in place of a solve, on a handle with the same designs and
/// goal. The plan is checked, and each seed then draws what it drew before. Store all 17 digits.
#[no_mangle]
pub unsafe extern "C" fn coord_load_plan(
    h: *mut coord_handle,
    count: usize,
    first: *const u32,
    second: *const u32,
    probability: *const f64,
) -> coord_status {
    solve(h, |problem| {
        limits::PLAN.check(count)?;
        let samples = input("first", first, count)?.iter().zip(input("second", second, count)?);
        let pairs = samples.zip(input("probability", probability, count)?);
        problem.load_plan(&memory::collect(pairs.map(|((&first, &second), &probability)| Pair {
            first,
            second,
            probability,
        }))?)
    })
}

/// Gives the probability that the plan gives each of a design's `count` listed samples.
#[no_mangle]
pub unsafe extern "C" fn coord_get_sample_probabilities(
    h: *const coord_handle,
    design: usize,
    probabilities: *mut f64,
    count: usize,
) -> coord_status {
    read(h, |solution| {
        let margin = solution.sample_probabilities(design)?;
        Output::exactly("probabilities", probabilities, count, margin.len(), "listed sample")?
            .write(margin.iter().copied())
    })
}

/// Gives a listed design's joint inclusion probabilities under the plan. Those of units k and l are
/// at `joint[k * units + l]`, and `length` is `units * units`.
#[no_mangle]
pub unsafe extern "C" fn coord_get_joint_inclusion(
    h: *const coord_handle,
    design: usize,
    joint: *mut f64,
    length: usize,
) -> coord_status {
    read(h, |solution| {
        limits::JOINT_UNITS.check(solution.units)?;
        Output::exactly("joint", joint, length, solution.units * solution.units, "pair of units")?
            .write(solution.joint_inclusion(design)?)
    })
}

/// Gives the number of pairs of units, both of positive probability in a listed design, that the plan
/// never samples together. Unless it is 0, no unbiased variance estimator exists.
#[no_mangle]
pub unsafe extern "C" fn coord_get_unmet_pairs(
    h: *const coord_handle,
    design: usize,
    out: *mut u64,
) -> coord_status {
    read(h, |solution| Output::one("out", out)?.write([solution.unmet_pairs(design)?]))
}

/// Says how far the plan has moved a listed design. `moved` gets the probability that went from some
/// samples to others: 0 if the design is kept, and NaN if its list has no probabilities. `parted` gets
/// the number of pairs of units that the design can sample together, and the plan cannot.
#[no_mangle]
pub unsafe extern "C" fn coord_get_design_change(
    h: *const coord_handle,
    design: usize,
    moved: *mut f64,
    parted: *mut u64,
) -> coord_status {
    read(h, |solution| {
        let (moved, parted) = (Output::one("moved", moved)?, Output::one("parted", parted)?);
        let change = solution.design_change(design)?;
        moved.write([change.moved_probability.unwrap_or(f64::NAN)])?;
        parted.write([change.parted_pairs])
    })
}
