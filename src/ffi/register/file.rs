//! Exports that take the path of a register's file.

use std::path::Path;

use libc::{c_char, c_void};

use super::life::{coord_register, inspect, make, watching};
use crate::error::Result;
use crate::ffi::constants::coord_status;
use crate::ffi::handle::coord_progress;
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

/// Opens a register's file, which others may write meanwhile. On Windows the path is in UTF-8.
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

/// The same for a job that is soon over. It leaves each survey's histories in the file until a call
/// needs them, and so takes far less memory. Such a call fails with `COORD_FILE` if the file was changed
/// in place, or if a network share has dropped it. On Windows it reads the whole file.
#[no_mangle]
pub unsafe extern "C" fn coord_register_open(
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || watching(callback, data, |watch| Register::open_file(as_path(path)?, watch)))
}

/// Writes the register to a file, which no failure or kill leaves half written. It waits for any
/// other writer, follows links, and keeps the old file's permissions. It refuses to replace anything
/// but an empty file or a register that passes `coord_register_check_replaces`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_write(
    r: *const coord_register,
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    inspect(r, |r| watching(callback, data, |watch| r.write_file(as_path(path)?, false, watch)))
}

/// The same, whatever the file holds, as is needed after `coord_register_withdraw`. The file records
/// the surveys that it loses, so that an older copy cannot bring them back.
#[no_mangle]
pub unsafe extern "C" fn coord_register_overwrite(
    r: *const coord_register,
    path: *const c_char,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    inspect(r, |r| watching(callback, data, |watch| r.write_file(as_path(path)?, true, watch)))
}
