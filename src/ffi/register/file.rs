//! Exports that take the path of a register's file.

use std::path::Path;
use std::time::Duration;

use libc::{c_char, c_void};

use super::life::{coord_register, inspect, make, watching};
use crate::base::file::Locked;
use crate::error::{error, Result};
use crate::ffi::constants::coord_status;
use crate::ffi::guard::guard;
use crate::ffi::handle::coord_progress;
use crate::ffi::pointers::{borrow_mut, Output};
use crate::register::Register;

#[cfg(unix)]
unsafe fn as_path<'a>(path: *const c_char) -> Result<&'a Path> {
    use std::os::unix::ffi::OsStrExt;
    crate::ffi::pointers::borrow("path", path)?;
    let bytes = std::ffi::CStr::from_ptr(path).to_bytes();
    Ok(std::ffi::OsStr::from_bytes(bytes).as_ref())
}

#[cfg(not(unix))]
unsafe fn as_path<'a>(path: *const c_char) -> Result<&'a Path> {
    crate::ffi::pointers::text("path", path).map(Path::new)
}

/// Reads all of a register's file, which others may write meanwhile. On Windows the path is in UTF-8.
/// `callback` and `data` are as in `coord_set_progress`, and may be NULL. It fails as
/// `coord_register_load` does, or with `COORD_FILE`. The caller owns `*out`, and releases it with
/// `coord_register_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_read(
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || watching(callback, data, |watch| Register::read_file(as_path(path)?, watch)))
}

/// The same, but each survey's design and histories stay in the file until a call needs them, and are
/// checked then. Such a call fails if they are damaged, or no longer there.
#[no_mangle]
pub unsafe extern "C" fn coord_register_open(
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || watching(callback, data, |watch| Register::open_file(as_path(path)?, watch)))
}

/// As `coord_register_open`, after reading and checking every byte of the file, one survey at a time.
/// It sets the last warning.
#[no_mangle]
pub unsafe extern "C" fn coord_register_check(
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || watching(callback, data, |watch| Register::check_file(as_path(path)?, watch)))
}

/// As `coord_register_open`, for a file that is cut short or damaged. It gives the surveys up to the
/// first that is not whole. Write them to a new file.
#[no_mangle]
pub unsafe extern "C" fn coord_register_salvage(
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || watching(callback, data, |watch| Register::salvage_file(as_path(path)?, watch)))
}

/// Adds to a file what it lacks of the register, or makes the file. No failure or kill leaves it half
/// written. It waits for any other writer, and follows links. It refuses any file but an empty one or
/// a register that passes `coord_register_check_replaces`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_write(
    r: *const coord_register,
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    inspect(r, |r| watching(callback, data, |watch| r.write_file(as_path(path)?, false, watch)))
}

/// The same, whatever the file holds, as is needed after `coord_register_withdraw`. The file keeps
/// its log, and records the surveys that it loses, so that an older copy cannot bring them back.
#[no_mangle]
pub unsafe extern "C" fn coord_register_overwrite(
    r: *const coord_register,
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    inspect(r, |r| watching(callback, data, |watch| r.write_file(as_path(path)?, true, watch)))
}

/// One job's turn at a register's file. Other writers wait until it ends, and readers do not.
pub struct coord_turn(Option<Locked>);

/// Waits for as long as a living job has the file, which need not exist. Open the register after this,
/// and what you add to it cannot be stale. The caller owns `*out`, and releases it with `coord_turn_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_turn_wait(
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_turn,
) -> coord_status {
    guard(|| {
        let out = Output::one("out", out)?;
        let locked =
            watching(callback, data, |watch| Locked::take(as_path(path)?, Duration::MAX, watch))?;
        out.write([Box::into_raw(Box::new(coord_turn(Some(locked))))])
    })
}

/// As `coord_register_write` to the turn's file, or unless `overwrite` is 0 as
/// `coord_register_overwrite`. It ends the turn, also if the write fails.
#[no_mangle]
pub unsafe extern "C" fn coord_turn_write(
    turn: *mut coord_turn,
    r: *const coord_register,
    overwrite: i32,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    inspect(r, |r| {
        let ended = || error!(InvalidArgument, "the turn has ended; wait for another");
        let locked = borrow_mut("the turn", turn)?.0.take().ok_or_else(ended)?;
        watching(callback, data, |watch| r.write_locked(locked, overwrite != 0, watch))
    })
}

/// Ends a turn, and releases it. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_turn_free(turn: *mut coord_turn) {
    if !turn.is_null() {
        drop(Box::from_raw(turn));
    }
}
