//! A register's life.

use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use libc::{c_char, c_void};

use crate::base::watch::{Progress, Watch};
use crate::error::Result;
use crate::ffi::constants::coord_status;
use crate::ffi::guard::guard;
use crate::ffi::handle::coord_progress;
use crate::ffi::pointers::{borrow, borrow_mut, text, Output};
use crate::register::{Register, Survey};

/// Surveys drawn one after another, by name, on units known by id. It holds many equally likely
/// histories of them, one of which is real. A call that fails leaves it as it was. Calls that take a
/// const register may run on it at once; any other needs it to itself.
pub struct coord_register(pub(in crate::ffi) Register);

pub(super) unsafe fn make(
    out: *mut *mut coord_register,
    body: impl FnOnce() -> Result<Register>,
) -> coord_status {
    guard(|| Output::one("out", out)?.write([Box::into_raw(Box::new(coord_register(body()?)))]))
}

pub(super) unsafe fn inspect(
    r: *const coord_register,
    body: impl FnOnce(&Register) -> Result<()>,
) -> coord_status {
    guard(|| body(&borrow("the register", r)?.0))
}

pub(super) unsafe fn inspect_survey(
    r: *const coord_register,
    name: *const c_char,
    body: impl FnOnce(&Register, Survey) -> Result<()>,
) -> coord_status {
    inspect(r, |register| body(register, register.survey(text("name", name)?)?))
}

/// Runs a call that adds, withdraws or sheds the named survey.
pub(super) unsafe fn change(
    r: *mut coord_register,
    name: *const c_char,
    body: impl FnOnce(&mut Register, &str) -> Result<()>,
) -> coord_status {
    guard(|| body(&mut borrow_mut("the register", r)?.0, text("name", name)?))
}

/// Runs a job that has no handle, under the caller's callback.
pub(super) unsafe fn watching<T>(
    callback: coord_progress,
    data: *mut c_void,
    job: impl FnOnce(&Watch) -> T,
) -> T {
    let data = AtomicPtr::new(data);
    let progress = callback.map(|call| move |seconds| call(data.load(Relaxed), seconds) != 0);
    job(&Watch::new(f64::INFINITY, progress.as_ref().map(|own| own as &Progress)))
}

/// Makes an empty register with 1 to 65,536 histories, or 0 for the default of 1,024. The one seed
/// serves for all its surveys. The caller owns `*out`, and releases it with `coord_register_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_new(
    seed: u64,
    histories: usize,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || Register::new(seed, histories))
}

/// Makes a register that starts as this one and goes its own way. The two share the surveys so far,
/// so it takes almost no time or room. The caller owns `*out`, and may release either first.
#[no_mangle]
pub unsafe extern "C" fn coord_register_copy(
    r: *const coord_register,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || borrow("the register", r)?.0.try_clone())
}

/// Releases a register. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_register_free(r: *mut coord_register) {
    if !r.is_null() {
        drop(Box::from_raw(r));
    }
}
