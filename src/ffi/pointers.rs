//! The only place where the caller's pointers are checked and followed.
//!
//! Each function is unsafe in one way: a pointer that is not null must lead to as many values as
//! its length says. A length is checked before any slice is made from it.

use std::ffi::{c_char, CStr};

use crate::base::memory;
use crate::error::{check_length, ensure, error, quoted, Result};

fn check<T>(name: &str, pointer: *const T) -> Result<()> {
    ensure!(!pointer.is_null(), InvalidArgument, "{name} is NULL; give a valid pointer");
    ensure!(pointer.is_aligned(), InvalidArgument, "{name} is misaligned; give a valid pointer");
    Ok(())
}

pub(super) unsafe fn borrow<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    check(name, pointer)?;
    Ok(&*pointer)
}

pub(super) unsafe fn borrow_mut<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    check(name, pointer)?;
    Ok(&mut *pointer)
}

/// An array whose length is known to be within a limit. An empty one may be null.
pub(super) unsafe fn input<'a, T>(name: &str, pointer: *const T, length: usize) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check(name, pointer)?;
    Ok(std::slice::from_raw_parts(pointer, length))
}

/// The same for an array that the caller may leave out, by a null pointer.
pub(super) unsafe fn optional<'a, T>(
    name: &str,
    pointer: *const T,
    length: usize,
) -> Result<Option<&'a [T]>> {
    (!pointer.is_null()).then(|| input(name, pointer, length)).transpose()
}

/// An array that must have an entry for each of `units` units.
pub(super) unsafe fn per_unit<'a, T>(
    name: &str,
    pointer: *const T,
    length: usize,
    units: usize,
) -> Result<&'a [T]> {
    check_length(name, length, units, "unit")?;
    input(name, pointer, length)
}

/// The bytes of each string in an array whose length is known to be within a limit.
pub(super) unsafe fn strings<'a>(
    name: &str,
    pointer: *const *const c_char,
    length: usize,
) -> Result<Vec<&'a [u8]>> {
    memory::try_collect(input(name, pointer, length)?.iter().enumerate().map(|(k, &text)| {
        ensure!(!text.is_null(), InvalidArgument, "<entry {k}> of {name} is NULL; give a string");
        Ok(CStr::from_ptr(text).to_bytes())
    }))
}

pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    check(name, pointer)?;
    utf8(CStr::from_ptr(pointer).to_bytes(), || name.to_owned())
}

/// The same as `strings`, for text that must be UTF-8.
pub(super) unsafe fn texts<'a>(
    name: &str,
    pointer: *const *const c_char,
    length: usize,
) -> Result<Vec<&'a str>> {
    let all = strings(name, pointer, length)?.into_iter().enumerate();
    memory::try_collect(all.map(|(k, bytes)| utf8(bytes, || format!("<entry {k}> of {name}"))))
}

fn utf8(bytes: &[u8], name: impl Fn() -> String) -> Result<&str> {
    std::str::from_utf8(bytes).map_err(|_| {
        let shown = quoted(&String::from_utf8_lossy(&bytes[..bytes.len().min(200)]));
        error!(InvalidArgument, "{} is not UTF-8: {shown}; convert it from its encoding", name())
    })
}

/// Reads a 0 or 1 for each `thing`.
pub(super) fn flags(name: &str, bytes: &[u8], thing: &str) -> Result<Vec<bool>> {
    for (k, &byte) in bytes.iter().enumerate() {
        ensure!(byte <= 1, InvalidArgument, "{name} has {byte} for <{thing} {k}>; give 0 or 1");
    }
    memory::collect(bytes.iter().map(|&byte| byte == 1))
}

/// A checked place for results. It is written last, so a call that fails leaves it as it was.
pub(super) struct Output<T> {
    pointer: *mut T,
    capacity: usize,
}

impl<T> Output<T> {
    pub(super) unsafe fn one(name: &str, pointer: *mut T) -> Result<Self> {
        Self::at_least(name, pointer, 1, 1)
    }

    pub(super) unsafe fn at_least(
        name: &str,
        pointer: *mut T,
        capacity: usize,
        needed: usize,
    ) -> Result<Self> {
        ensure!(
            capacity >= needed,
            InvalidArgument,
            "{name} has room for {capacity}; it needs {needed}"
        );
        if needed > 0 {
            check(name, pointer)?;
        }
        Ok(Self { pointer, capacity: needed })
    }

    pub(super) unsafe fn exactly(
        name: &str,
        pointer: *mut T,
        length: usize,
        wanted: usize,
        thing: &str,
    ) -> Result<Self> {
        check_length(name, length, wanted, thing)?;
        Self::at_least(name, pointer, length, wanted)
    }

    /// Always succeeds; the result lets it end the body of an export.
    pub(super) fn write(self, values: impl IntoIterator<Item = T>) -> Result<()> {
        values.into_iter().enumerate().for_each(|(index, value)| {
            assert!(index < self.capacity, "more results than were promised");
            // SAFETY: the pointer was checked, and the caller's buffer has room for `capacity` values.
            // That memory may be uninitialised, so no reference to it is made.
            unsafe { self.pointer.add(index).write(value) };
        });
        Ok(())
    }
}

impl Output<u8> {
    /// Writes some bytes, and moves past them.
    pub(super) fn append(&mut self, bytes: &[u8]) {
        assert!(bytes.len() <= self.capacity, "more results than were promised");
        // SAFETY: the caller's buffer has room for `capacity` bytes, and cannot overlap the library's.
        unsafe {
            self.pointer.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            self.pointer = self.pointer.add(bytes.len());
        }
        self.capacity -= bytes.len();
    }
}
