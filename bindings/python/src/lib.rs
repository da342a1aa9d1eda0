//! The library that the Python package loads: the C API, a callback for it, and the command line.

use std::ffi::{c_char, c_void, CStr, OsString};
use std::io::Write;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

// Linking the crate is what exports its C API.
use coord as _;

#[cfg(unix)]
fn argument(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

#[cfg(not(unix))]
fn argument(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// Runs the command line, and gives its exit status.
///
/// # Safety
/// `arguments` must point to `count` C strings, of which the first is the program's name.
#[no_mangle]
pub unsafe extern "C" fn samplecoord_main(arguments: *const *const c_char, count: usize) -> u8 {
    // SAFETY: the caller gives that many strings.
    let read = |k| argument(unsafe { CStr::from_ptr(*arguments.add(k)) }.to_bytes());
    // 101 is the status of a Rust program that panics.
    let status = std::panic::catch_unwind(|| samplecoord_cli::run((0..count).map(read)));
    // Rust flushes only at the end of a `main` of its own.
    let _ = std::io::stdout().flush();
    status.unwrap_or(101)
}

/// A progress callback that stops a call once a flag is set. One that is written in Python would need
/// executable memory, which hardened servers deny.
///
/// # Safety
/// `flag` must point to a byte that outlives the call.
#[no_mangle]
pub unsafe extern "C" fn samplecoord_is_stopped(flag: *mut c_void, _seconds: f64) -> i32 {
    // SAFETY: the caller gives such a byte.
    unsafe { AtomicU8::from_ptr(flag.cast()) }.load(Relaxed).into()
}
