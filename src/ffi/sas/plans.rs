//! Entry points for plans over listed samples.

use libc::c_int;

use super::arguments::{self, count, counted_from_one, head, output, positions, room};
use super::keys::{read, solve};
use crate::base::memory;
use crate::ffi::pointers::Output;
use crate::limits;
use crate::listed::Pair;

/// As `coord_plan_size`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_plan_size(key: c_int, pairs: *mut f64) -> c_int {
    read(key, |solution| Output::one("pairs", pairs)?.write([solution.plan()?.len() as f64]))
}

/// As `coord_get_plan`. The arrays may be longer than the plan.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_get_plan(
    key: c_int,
    sample1: *mut f64,
    sample1_length: c_int,
    sample2: *mut f64,
    sample2_length: c_int,
    probs: *mut f64,
    probs_length: c_int,
) -> c_int {
    read(key, |solution| {
        let plan = solution.plan()?;
        let first = room("sample1", sample1, sample1_length, plan.len())?;
        let second = room("sample2", sample2, sample2_length, plan.len())?;
        let probs = room("probs", probs, probs_length, plan.len())?;
        first.write(plan.iter().map(|pair| counted_from_one(pair.first)))?;
        second.write(plan.iter().map(|pair| counted_from_one(pair.second)))?;
        probs.write(plan.iter().map(|pair| pair.probability))
    })
}

/// As `coord_load_plan`, from the first `pairs` entries of each array.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_load_plan(
    key: c_int,
    pairs: c_int,
    sample1: *const f64,
    sample1_length: c_int,
    sample2: *const f64,
    sample2_length: c_int,
    probs: *const f64,
    probs_length: c_int,
) -> c_int {
    solve(key, |problem| {
        let pairs = count("pairs", pairs)?;
        limits::PLAN.check(pairs)?;
        let samples = |name, pointer, length| {
            positions(name, head(name, pointer, length, pairs)?, limits::SAMPLES.most)
        };
        let first = samples("sample1", sample1, sample1_length)?;
        let second = samples("sample2", sample2, sample2_length)?;
        let probs = head("probs", probs, probs_length, pairs)?;
        let pair = |i: usize| Pair { first: first[i], second: second[i], probability: probs[i] };
        problem.load_plan(&memory::collect((0..pairs).map(pair))?)
    })
}

/// As `coord_get_sample_probabilities`. The array may be longer than the list.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_get_sample_probs(
    key: c_int,
    design: c_int,
    probs: *mut f64,
    probs_length: c_int,
) -> c_int {
    read(key, |solution| {
        let margin = solution.sample_probabilities(arguments::design(design)?)?;
        room("probs", probs, probs_length, margin.len())?.write(margin.iter().copied())
    })
}

/// As `coord_get_joint_inclusion`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_get_joint_inclusion(
    key: c_int,
    design: c_int,
    joint: *mut f64,
    joint_length: c_int,
) -> c_int {
    read(key, |solution| {
        limits::JOINT_UNITS.check(solution.units)?;
        output("joint", joint, joint_length, solution.units * solution.units, "pair of units")?
            .write(solution.joint_inclusion(arguments::design(design)?)?)
    })
}

/// As `coord_get_unmet_pairs`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_get_unmet_pairs(
    key: c_int,
    design: c_int,
    pairs: *mut f64,
) -> c_int {
    read(key, |solution| {
        let out = Output::one("pairs", pairs)?;
        out.write([solution.unmet_pairs(arguments::design(design)?)? as f64])
    })
}

/// As `coord_get_design_change`, but `moved` gets -1 for a list without probabilities.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_get_design_change(
    key: c_int,
    design: c_int,
    moved: *mut f64,
    parted: *mut f64,
) -> c_int {
    read(key, |solution| {
        let (moved, parted) = (Output::one("moved", moved)?, Output::one("parted", parted)?);
        let change = solution.design_change(arguments::design(design)?)?;
        moved.write([change.moved_probability.unwrap_or(-1.0)])?;
        parted.write([change.parted_pairs as f64])
    })
}
