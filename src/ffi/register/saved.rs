//! Exports that turn a register into bytes, and back.

use std::ffi::c_void;

use super::life::{coord_register, inspect, make, watching};
use crate::base::memory;
use crate::error::{ensure, Result};
use crate::ffi::constants::coord_status;
use crate::ffi::guard::guard;
use crate::ffi::handle::coord_progress;
use crate::ffi::pointers::{borrow, borrow_mut, input, Output};
use crate::limits;
use crate::register::Register;

fn appending(mut out: Output<u8>) -> impl FnMut(&[u8]) -> Result<()> {
    move |piece| {
        out.append(piece);
        Ok(())
    }
}

/// Gives the number of bytes that `coord_register_save` writes.
#[no_mangle]
pub unsafe extern "C" fn coord_register_size(
    r: *const coord_register,
    bytes: *mut usize,
) -> coord_status {
    inspect(r, |register| Output::one("bytes", bytes)?.write([register.saved_size()]))
}

/// Writes the register in its saved format, which is the same on every platform and opens in every
/// later release.
#[no_mangle]
pub unsafe extern "C" fn coord_register_save(
    r: *const coord_register,
    bytes: *mut u8,
    capacity: usize,
) -> coord_status {
    inspect(r, |register| {
        let out = Output::at_least("bytes", bytes, capacity, register.saved_size())?;
        register.write_all(&mut appending(out))
    })
}

/// Writes one part of those bytes, and its size into `*length`. If `bytes` is NULL it gives only that.
/// Part 0 has the header and the log, and part i the i-th survey, which changes only if it is shed.
#[no_mangle]
pub unsafe extern "C" fn coord_register_save_part(
    r: *const coord_register,
    part: usize,
    bytes: *mut u8,
    capacity: usize,
    length: *mut usize,
) -> coord_status {
    inspect(r, |register| {
        let last = *register.parts().end();
        ensure!(part <= last, InvalidArgument, "part is {part}; give a number from 0 to {last}");
        let (length, size) = (Output::one("length", length)?, register.part_size(part));
        if !bytes.is_null() {
            let out = Output::at_least("bytes", bytes, capacity, size)?;
            register.write_part(part, &mut appending(out))?;
        }
        length.write([size])
    })
}

/// For a host that keeps the parts anyway: frees the register's own bytes of a survey's part, and
/// uses `bytes`, which must be what `coord_register_save_part` wrote. They must stay in place and
/// unchanged until `r`, and each copy made of it from here on, is freed or is lent that part again.
#[no_mangle]
pub unsafe extern "C" fn coord_register_lend_part(
    r: *mut coord_register,
    part: usize,
    bytes: *const u8,
    length: usize,
) -> coord_status {
    guard(|| {
        let register = &mut borrow_mut("the register", r)?.0;
        let last = *register.parts().end();
        ensure!(
            (1..=last).contains(&part),
            InvalidArgument,
            "part is {part}, and the register has {last} surveys; give a survey's number from 1"
        );
        register.lend_part(part - 1, saved_bytes(bytes, length)?)
    })
}

/// Opens a saved register. Damaged or cut bytes give `COORD_INVALID_ARGUMENT`, and those of a newer
/// format `COORD_UNSUPPORTED`. The caller owns `*out`, and releases it with `coord_register_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_load(
    bytes: *const u8,
    length: usize,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || Register::from_bytes(saved_bytes(bytes, length)?))
}

unsafe fn saved_bytes<'a>(bytes: *const u8, length: usize) -> Result<&'a [u8]> {
    ensure!(
        length <= isize::MAX as usize,
        TooLarge,
        "length is {length}; give the number of saved bytes"
    );
    input("bytes", bytes, length)
}

/// As `coord_register_load`, from `count` pieces that need not be joined first, such as those of
/// `coord_register_save_part`. `callback` and `data` are as in `coord_set_progress`, and may be NULL.
#[no_mangle]
pub unsafe extern "C" fn coord_register_load_parts(
    parts: *const *const u8,
    lengths: *const usize,
    count: usize,
    callback: coord_progress,
    data: *mut c_void,
    out: *mut *mut coord_register,
) -> coord_status {
    make(out, || {
        limits::SURVEYS.check(count.saturating_sub(2))?;
        let given = input("parts", parts, count)?.iter().zip(input("lengths", lengths, count)?);
        let pieces =
            memory::try_collect(given.map(|(&bytes, &length)| saved_bytes(bytes, length)))?;
        watching(callback, data, |watch| Register::load(&pieces, watch))
    })
}

/// Fails, and names the survey, if saving `r` over `older` would lose one, undo a correction, or bring
/// back one that was withdrawn from its file. `coord_register_write` checks this itself.
#[no_mangle]
pub unsafe extern "C" fn coord_register_check_replaces(
    r: *const coord_register,
    older: *const coord_register,
) -> coord_status {
    inspect(r, |register| register.check_replaces(&borrow("older", older)?.0))
}
