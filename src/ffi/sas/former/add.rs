//! Entry points that add a survey to a register, or take it back.

use libc::{c_char, c_int};

use super::strings;
use crate::base::memory;
use crate::design::Id;
use crate::error::{error, Result};
use crate::ffi::handle::coord_handle;
use crate::ffi::sas::arguments::{flags, output, per_unit, present, string};
use crate::ffi::sas::keys::{edit, view};
use crate::ffi::sas::message::guard;
use crate::ffi::sas::texts::Texts;
use crate::options::Direction;
use crate::problem::Problem;
use crate::register::Register;

unsafe fn add(
    (reg, name, key): (c_int, *const c_char, c_int),
    body: impl FnOnce(&mut Register, &str, &Problem) -> Result<()>,
) -> c_int {
    guard(|| {
        let name = string("name", name)?;
        edit(reg, |register| view(key, |h: &coord_handle| body(register, name, &h.problem)))
    })
}

unsafe fn sample(given: *const f64, length: c_int, survey: &Problem) -> Result<Vec<bool>> {
    flags(per_unit("given", given, length, survey.units())?, "unit")
}

/// As `coord_register_draw`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_draw(
    reg: c_int,
    name: *const c_char,
    key: c_int,
    selected: *mut f64,
    selected_length: c_int,
) -> c_int {
    add((reg, name, key), |register, name, survey| {
        let out = output("selected", selected, selected_length, survey.units(), "unit")?;
        out.write(register.draw(name, survey)?.into_iter().map(f64::from))
    })
}

fn inclusion(register: &Register, name: &str, ids: &Texts) -> Result<Vec<f64>> {
    let mut known = memory::collect(register.ids().zip(register.survey(name)?.inclusion()?))?;
    known.sort_unstable_by_key(|&(id, _)| id);
    memory::collect(strings(ids)?.into_iter().map(|id| {
        known.binary_search_by_key(&Id::from(id), |&(id, _)| id).map_or(0.0, |place| known[place].1)
    }))
}

/// A survey's inclusion probability for each id of a list, after any move to make its input add up.
/// An id that its frame lacked gets 0.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_inclusion(
    reg: c_int,
    name: *const c_char,
    ids: c_int,
    pi: *mut f64,
    pi_length: c_int,
) -> c_int {
    guard(|| {
        let name = string("name", name)?;
        let found = view(reg, |register| view(ids, |ids| inclusion(register, name, ids)))?;
        output("pi", pi, pi_length, found.len(), "id")?.write(found)
    })
}

/// As `coord_register_adopt`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_adopt(
    reg: c_int,
    name: *const c_char,
    key: c_int,
    given: *const f64,
    given_length: c_int,
) -> c_int {
    add((reg, name, key), |register, name, survey| {
        register.adopt(name, survey, &sample(given, given_length, survey)?)
    })
}

/// As `coord_register_adopt_numbers`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_adopt_numbers(
    reg: c_int,
    name: *const c_char,
    key: c_int,
    numbers: *const f64,
    numbers_length: c_int,
    start: f64,
    direction: f64,
    given: *const f64,
    given_length: c_int,
) -> c_int {
    add((reg, name, key), |register, name, survey| {
        let direction = match present("the direction", direction)? {
            1.0 => Direction::Up,
            -1.0 => Direction::Down,
            other => return Err(error!(InvalidArgument, "the direction is {other}; give 1 or -1")),
        };
        let numbers = per_unit("numbers", numbers, numbers_length, survey.units())?;
        let (start, sample) = (present("the start", start)?, sample(given, given_length, survey)?);
        register.adopt_numbers(name, survey, numbers, start, direction, &sample)
    })
}

/// As `coord_register_adopt_reruns`, after `coord_sas_set_reruns`.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_adopt_reruns(
    reg: c_int,
    name: *const c_char,
    key: c_int,
    given: *const f64,
    given_length: c_int,
) -> c_int {
    add((reg, name, key), |register, name, survey| {
        register.adopt_reruns(name, survey, &sample(given, given_length, survey)?)
    })
}

/// Takes back the last survey, which must have this name. The saved bytes record that, so that an
/// older copy cannot bring it back.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_withdraw(reg: c_int, name: *const c_char) -> c_int {
    guard(|| {
        edit(reg, |register: &mut Register| register.withdraw_from_file(string("name", name)?))
    })
}
