//! Turns errors and panics into a status and this thread's message.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, CString};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use libc::c_char;

use super::constants::{coord_status, status, COORD_OK};
use super::floats::HostFloats;
use crate::error::{error, Error, Result};
use crate::message::Message;
use crate::warning;

const NONE: &CStr = c"";

thread_local! {
    /// The last failure's message, plain and tagged.
    static MESSAGES: RefCell<[CString; 2]> = RefCell::default();
    /// The same with its references typed, for SAS's words.
    static FAILURE: RefCell<Message> = RefCell::default();
    /// The warning as it was last asked for, plain and tagged.
    static WARNINGS: RefCell<[CString; 2]> = RefCell::default();
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs the body of an export.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> coord_status {
    let _host = HostFloats::set_aside();
    caught(body)
}

/// It is never inlined, so that no arithmetic can move to where the host's traps are on.
#[inline(never)]
fn caught(body: impl FnOnce() -> Result<()>) -> coord_status {
    silence_guarded_panics();
    let outer = GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(error!(Internal, "internal error, please report it: {}", text.replace(['<', '>'], "?")))
    });
    GUARDED.set(outer);
    outcome.map_or_else(record, |()| COORD_OK)
}

/// The default hook prints, which a library must not. Other panics in a Rust host still reach it.
fn silence_guarded_panics() {
    static INSTALLED: Once = Once::new();
    if !std::thread::panicking() {
        INSTALLED.call_once(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !GUARDED.get() {
                    previous(info);
                }
            }));
        });
    }
}

fn record(error: Error) -> coord_status {
    let messages = [error.to_string(), error.tagged().to_owned()];
    // The storage is gone if the host calls while its thread is ending.
    let _ = MESSAGES
        .try_with(|last| last.replace(messages.map(|m| CString::new(m).unwrap_or_default())));
    let _ = FAILURE.try_with(|last| last.replace(error.message()));
    status(error.kind())
}

pub(super) fn last_failure() -> Message {
    FAILURE.try_with(|last| last.borrow().clone()).unwrap_or_default()
}

fn message(form: usize) -> *const c_char {
    MESSAGES.try_with(|last| last.borrow()[form].as_ptr()).unwrap_or(NONE.as_ptr())
}

/// The message of this thread's last failure, or "" if there was none. Never NULL. The library owns
/// it, and it lasts until this thread's next failure.
#[no_mangle]
pub extern "C" fn coord_last_error() -> *const c_char {
    message(0)
}

/// The same message, for a binding to put in its user's terms. Each reference stands in angle
/// brackets: `<unit 3>`, `<row 3>`, `<design 0>`, `<sample 2>`, `<survey 4>` and `<entry 5>` count from
/// 0, `<stratum -7>` holds a label, `<coord_draw_given>` names a function, and `<option strata>`,
/// `<column staff>`, `<verb adopt>` and `<method nearest>` name what a job takes. There are no other
/// angle brackets.
#[no_mangle]
pub extern "C" fn coord_last_error_tagged() -> *const c_char {
    message(1)
}

fn lend_warning(form: usize, text: String) -> *const c_char {
    let lend = |kept: &RefCell<[CString; 2]>| {
        let kept = &mut kept.borrow_mut()[form];
        // Asking twice must not free the string that the first call gave.
        if kept.as_bytes() != text.as_bytes() {
            *kept = CString::new(text).unwrap_or_default();
        }
        kept.as_ptr()
    };
    WARNINGS.try_with(lend).unwrap_or(NONE.as_ptr())
}

/// What this thread's last solve, listing, draw, adoption or estimate found doubtful, with one line
/// for each doubt, or "". `coord_load_plan` counts as a solve, and `coord_get_conditional` as a draw.
/// `coord_inclusion_probabilities_take_all` sets it too.
/// Never NULL. The library owns it, and it lasts until this thread's next such call.
#[no_mangle]
pub extern "C" fn coord_last_warning() -> *const c_char {
    lend_warning(0, warning::last_warning().unwrap_or_default())
}

/// The same warning, with its references in angle brackets as in `coord_last_error_tagged`.
#[no_mangle]
pub extern "C" fn coord_last_warning_tagged() -> *const c_char {
    lend_warning(1, warning::last_warning_tagged().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::constants::COORD_INTERNAL;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("out of {}", "cheese")), COORD_INTERNAL);
        // SAFETY: the message is a C string that lasts until this thread's next failure.
        let message = unsafe { CStr::from_ptr(coord_last_error()) };
        assert!(message.to_str().unwrap().ends_with("out of cheese"));
    }
}
