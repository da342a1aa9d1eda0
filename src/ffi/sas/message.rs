//! Keeps errors, warnings and other strings until SAS has copied them.

use std::cell::RefCell;
use std::ffi::CString;
use std::thread::LocalKey;

use libc::{c_char, c_int};

use super::wording::render;
use crate::error::Result;
use crate::ffi::guard;
use crate::warning;

/// A program that never asks for its warnings loses the oldest.
const MOST_WARNINGS: usize = 100;

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
    static LENT: RefCell<CString> = RefCell::default();
    /// A run of CALL routines is checked once, at its end, so their warnings wait here.
    static WARNINGS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Runs the body of an entry point, and keeps its warnings.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> c_int {
    guard::guard(|| {
        warning::collect(body)?;
        let _ = WARNINGS.try_with(|waiting| {
            let mut waiting = waiting.borrow_mut();
            for line in warning::last_warnings().iter().map(|doubt| render(doubt, None)) {
                if !waiting.contains(&line) {
                    waiting.push(line);
                }
            }
            let excess = waiting.len().saturating_sub(MOST_WARNINGS);
            waiting.drain(..excess);
        });
        Ok(())
    })
}

fn keep(place: &'static LocalKey<RefCell<CString>>, text: Vec<u8>) -> *const c_char {
    let kept = place.try_with(|last| {
        last.replace(CString::new(text).unwrap_or_default());
        last.borrow().as_ptr()
    });
    kept.unwrap_or(c"".as_ptr())
}

/// A string for SAS to copy. It lasts until this thread is lent the next.
pub(super) fn lend(text: Vec<u8>) -> *const c_char {
    keep(&LENT, text)
}

/// The message of this thread's last failure, counting from 1, with units as rows. Never NULL. The
/// library owns it, and it lasts until this thread next calls this function.
#[no_mangle]
pub extern "C" fn coord_sas_last_error() -> *const c_char {
    keep(&MESSAGE, render(&guard::last_failure(), None).into_bytes())
}

/// Takes the oldest of this thread's warnings that has not been taken, or gives "". The last 100
/// are kept, and one that is already waiting is not added again.
#[no_mangle]
pub extern "C" fn coord_sas_next_warning() -> *const c_char {
    let oldest = WARNINGS.try_with(|waiting| {
        let mut lines = waiting.take().into_iter();
        let oldest = lines.next();
        if lines.len() > 0 {
            waiting.replace(lines.collect());
        }
        oldest
    });
    lend(oldest.ok().flatten().unwrap_or_default().into_bytes())
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;
    use crate::warning::doubt;

    #[test]
    fn warnings_wait_in_order_until_they_are_taken() {
        for unit in [4, 0, 4] {
            guard(|| {
                doubt!("look at <unit {unit}>");
                Ok(())
            });
            guard(|| Ok(()));
        }
        for wanted in [c"look at row 5", c"look at row 1", c"", c""] {
            // SAFETY: the string is never NULL, and is read before the next call.
            assert_eq!(unsafe { CStr::from_ptr(coord_sas_next_warning()) }, wanted);
        }
    }
}
