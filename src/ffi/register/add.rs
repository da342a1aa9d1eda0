//! Exports that add a survey to a register, or take one back.

use libc::c_char;

use super::life::{change, coord_register};
use crate::error::{error, Result};
use crate::ffi::constants::coord_status;
use crate::ffi::handle::coord_handle;
use crate::ffi::pointers::{borrow, flags, input, per_unit, Output};
use crate::options::Direction;
use crate::problem::Problem;
use crate::register::Register;
use crate::warning;

unsafe fn add(
    r: *mut coord_register,
    name: *const c_char,
    h: *const coord_handle,
    body: impl FnOnce(&mut Register, &str, &Problem) -> Result<()>,
) -> coord_status {
    warning::clear();
    change(r, name, |register, name| body(register, name, &borrow("the handle", h)?.problem))
}

unsafe fn old_sample(sample: *const u8, units: usize, survey: &Problem) -> Result<Vec<bool>> {
    flags("sample", per_unit("sample", sample, units, survey.units())?, "unit")
}

/// Draws the survey that `h` describes, and records it under a new name. `selected` gets a 0 or 1 for
/// each of its rows. Every probability is exact, and each stratum and the whole survey have their
/// size, rounded up or down. The handle's time limit and callback apply. The same register and survey
/// give the same draw on every platform within a release.
#[no_mangle]
pub unsafe extern "C" fn coord_register_draw(
    r: *mut coord_register,
    name: *const c_char,
    h: *const coord_handle,
    selected: *mut u8,
    units: usize,
) -> coord_status {
    add(r, name, h, |register, name, survey| {
        Output::exactly("selected", selected, units, survey.units(), "unit")?
            .write(register.draw(name, survey)?.into_iter().map(u8::from))
    })
}

/// Adopts a sample that is in the field, by its design's scheme, or by its list of samples with their
/// probabilities. `sample` has a 0 or 1 for each row, as it was drawn. This asserts that it was drawn
/// independently of all else in the register.
#[no_mangle]
pub unsafe extern "C" fn coord_register_adopt(
    r: *mut coord_register,
    name: *const c_char,
    h: *const coord_handle,
    sample: *const u8,
    units: usize,
) -> coord_status {
    add(r, name, h, |register, name, survey| {
        register.adopt(name, survey, &old_sample(sample, units, survey)?)
    })
}

/// Adopts a sample by its permanent random numbers. The design's scheme, one of those of
/// `coord_draw_from_numbers`, ran on `(direction * (number - start)) mod 1`, with direction 1 or -1.
/// The sample must be what that gives. Surveys that shared numbers keep their coordination.
#[no_mangle]
pub unsafe extern "C" fn coord_register_adopt_numbers(
    r: *mut coord_register,
    name: *const c_char,
    h: *const coord_handle,
    numbers: *const f64,
    start: f64,
    direction: i32,
    sample: *const u8,
    units: usize,
) -> coord_status {
    add(r, name, h, |register, name, survey| {
        let direction = match direction {
            1 => Direction::Up,
            -1 => Direction::Down,
            _ => return Err(error!(InvalidArgument, "direction is {direction}; give 1 or -1")),
        };
        let sample = old_sample(sample, units, survey)?;
        register.adopt_numbers(
            name,
            survey,
            input("numbers", numbers, units)?,
            start,
            direction,
            &sample,
        )
    })
}

/// Adopts a sample by reruns of the program that drew it, each with a new seed. The design has its
/// inclusion probabilities, and its list, from `coord_set_samples` without probabilities, holds the
/// reruns: one fewer than the histories. Surveys that were drawn together have theirs in one order.
#[no_mangle]
pub unsafe extern "C" fn coord_register_adopt_reruns(
    r: *mut coord_register,
    name: *const c_char,
    h: *const coord_handle,
    sample: *const u8,
    units: usize,
) -> coord_status {
    add(r, name, h, |register, name, survey| {
        register.adopt_reruns(name, survey, &old_sample(sample, units, survey)?)
    })
}

/// Takes back the last survey, which must have this name, as if it had never been added.
#[no_mangle]
pub unsafe extern "C" fn coord_register_withdraw(
    r: *mut coord_register,
    name: *const c_char,
) -> coord_status {
    change(r, name, Register::withdraw)
}

/// Frees the room that a survey's other histories take. Its design and sample stay, but no later
/// survey can keep or avoid it, and its expected overlaps and standard errors are lost. It refuses
/// what a panel's turn, its pattern or a further stage needs, which a job's verb "shed" can force. A
/// wave that a panel's rest needs stays whole, as `COORD_FACT_SHED` then shows.
#[no_mangle]
pub unsafe extern "C" fn coord_register_shed(
    r: *mut coord_register,
    name: *const c_char,
) -> coord_status {
    change(r, name, Register::shed)
}
