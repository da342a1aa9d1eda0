//! Exports that report on a register's coordination.

use libc::c_char;

use super::life::{coord_register, inspect, inspect_survey};
use crate::error::check_length;
use crate::ffi::constants::{self, coord_status};
use crate::ffi::estimates::{report, values};
use crate::ffi::estimator::{coord_estimator, make};
use crate::ffi::pointers::{text, texts, Output};
use crate::limits;
use crate::options::Goal;
use crate::register::{Breach, Cause};

/// A sampled unit is also in a survey that was to be avoided.
pub const COORD_BREACH_NOT_AVOIDED: i32 = 0;
/// It was due to rotate out, and stayed.
pub const COORD_BREACH_OVERSTAYED: i32 = 1;

/// Its probabilities are too high for it to be spared every time.
pub const COORD_CAUSE_PROBABILITY: i32 = 0;
/// Another relation, which counted for as much or more, wanted it.
pub const COORD_CAUSE_RELATION: i32 = 1;
/// The sample's size or precision needed it, or there are too few histories.
pub const COORD_CAUSE_SIZE: i32 = 2;

/// Gives one `COORD_FIGURE_` of two surveys. The expected overlap is the mean over the histories. The
/// bound is for the goal that the later survey had toward the earlier, or else for the most.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_figure(
    r: *const coord_register,
    first: *const c_char,
    second: *const c_char,
    figure: i32,
    out: *mut f64,
) -> coord_status {
    inspect(r, |register| {
        let (first, second) = (text("first", first)?, text("second", second)?);
        Output::one("out", out)?.write([register.figure(
            first,
            second,
            constants::figure(figure)?,
        )?])
    })
}

/// Gives each of the register's units its part of the expected overlap, the bound or the independent
/// overlap.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_unit_figure(
    r: *const coord_register,
    first: *const c_char,
    second: *const c_char,
    figure: i32,
    parts: *mut f64,
    units: usize,
) -> coord_status {
    inspect(r, |register| {
        let (first, second) = (text("first", first)?, text("second", second)?);
        Output::exactly("parts", parts, units, register.ids().len(), "unit of the register")?
            .write(register.unit_figure(first, second, constants::figure(figure)?)?)
    })
}

/// Gives, for each of the register's units, the number of samples that it is in, and the sum of its
/// inclusion probabilities.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_burden(
    r: *const coord_register,
    drawn: *mut u32,
    expected: *mut f64,
    units: usize,
) -> coord_status {
    inspect(r, |register| {
        let drawn =
            Output::exactly("drawn", drawn, units, register.ids().len(), "unit of the register")?;
        let (expected, burden) =
            (Output::at_least("expected", expected, units, units)?, register.burden()?);
        drawn.write(burden.iter().map(|unit| unit.0))?;
        expected.write(burden.iter().map(|unit| unit.1))
    })
}

/// Gives a survey's relations: the position of each earlier survey, the `COORD_GOAL_`, the priority,
/// the weight and the share rotated. `count` is that survey's `COORD_FACT_RELATIONS`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_relations(
    r: *const coord_register,
    name: *const c_char,
    surveys: *mut u32,
    goals: *mut i32,
    priorities: *mut i32,
    weights: *mut f64,
    shares: *mut f64,
    count: usize,
) -> coord_status {
    inspect_survey(r, name, |_, survey| {
        let all = survey.relations().iter();
        let surveys = Output::exactly("surveys", surveys, count, all.len(), "relation")?;
        let goals = Output::at_least("goals", goals, count, count)?;
        let priorities = Output::at_least("priorities", priorities, count, count)?;
        let weights = Output::at_least("weights", weights, count, count)?;
        let shares = Output::at_least("shares", shares, count, count)?;
        surveys.write(all.clone().map(|relation| relation.survey as u32))?;
        goals.write(all.clone().map(|relation| match relation.goal {
            Goal::Maximize => constants::COORD_GOAL_MAXIMIZE,
            Goal::Minimize => constants::COORD_GOAL_MINIMIZE,
        }))?;
        priorities.write(all.clone().map(|relation| relation.priority))?;
        weights.write(all.clone().map(|relation| relation.weight))?;
        shares.write(all.map(|relation| relation.share))
    })
}

/// Gives the sampled units that went against one of a survey's relations: the position of each among
/// the register's units, that of the related survey, a `COORD_BREACH_` and a `COORD_CAUSE_`. `count`
/// is the survey's `COORD_FACT_EXCEPTIONS`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_exceptions(
    r: *const coord_register,
    name: *const c_char,
    units: *mut u32,
    surveys: *mut u32,
    breaches: *mut i32,
    causes: *mut i32,
    count: usize,
) -> coord_status {
    inspect_survey(r, name, |_, survey| {
        let all = survey.exceptions().iter();
        let units = Output::exactly("units", units, count, all.len(), "exception")?;
        let surveys = Output::at_least("surveys", surveys, count, count)?;
        let breaches = Output::at_least("breaches", breaches, count, count)?;
        let causes = Output::at_least("causes", causes, count, count)?;
        units.write(all.clone().map(|exception| exception.unit as u32))?;
        surveys.write(all.clone().map(|exception| exception.survey as u32))?;
        breaches.write(all.clone().map(|exception| match exception.breach {
            Breach::NotAvoided => COORD_BREACH_NOT_AVOIDED,
            Breach::Overstayed => COORD_BREACH_OVERSTAYED,
        }))?;
        causes.write(all.map(|exception| match exception.cause {
            Cause::Probability => COORD_CAUSE_PROBABILITY,
            Cause::Relation => COORD_CAUSE_RELATION,
            Cause::Size => COORD_CAUSE_SIZE,
        }))
    })
}

/// Estimates the change from one survey to another, as `coord_estimate_ratio_change` does. Each array
/// has a value for each of the register's units. The denominators may both be NULL, for totals.
#[no_mangle]
pub unsafe extern "C" fn coord_register_estimate_change(
    r: *const coord_register,
    from: *const c_char,
    to: *const c_char,
    before: *const f64,
    after: *const f64,
    before_denominator: *const f64,
    after_denominator: *const f64,
    units: usize,
    measure: i32,
    results: *mut f64,
    count: usize,
) -> coord_status {
    crate::warning::clear();
    inspect(r, |register| {
        let (from, to) = (text("from", from)?, text("to", to)?);
        check_length("before", units, register.ids().len(), "unit of the register")?;
        let values =
            values([before, after], [before_denominator, after_denominator], units, measure)?;
        report(results, count, || register.estimate_change(from, to, &values))
    })
}

/// Makes the estimator of `count` surveys, which then have the positions of their `names`. Its units
/// are the register's. The caller owns `*out`, and releases it with `coord_estimator_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_new_estimator(
    r: *const coord_register,
    names: *const *const c_char,
    count: usize,
    out: *mut *mut coord_estimator,
) -> coord_status {
    crate::warning::clear();
    inspect(r, |register| {
        limits::SAMPLES_TOGETHER.check(count)?;
        make(out, || register.estimator(&texts("names", names, count)?))
    })
}
