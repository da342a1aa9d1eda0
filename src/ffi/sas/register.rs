//! Carries a register's file between SAS and the library. SAS reads and writes the file, so that a
//! site's LOCKDOWN holds for it, and passes its bytes as a list of strings in hexadecimal.

use std::path::Path;

use libc::{c_char, c_int};

use super::arguments::{self, count};
use super::keys::{edit, insert, view, Keyed};
use super::message::{guard, lend};
use crate::base::{file::follow_links, memory};
use crate::error::{ensure, error, Result};
use crate::ffi::pointers::Output;
use crate::register::Register;

/// As hex, this many bytes fit the strings of the macros.
const CHUNK: usize = 500;

/// The bytes of a file. Each `CHUNK` of them is an entry of the list.
struct Bytes(Vec<u8>);

impl Keyed for Bytes {
    const NAMES: [&'static str; 2] = ["list", "coord_new_list"];
}

pub(super) fn load(list: c_int) -> Result<Register> {
    view(list, |bytes: &Bytes| Register::from_bytes(&bytes.0))
}

/// Gives the key of a new list.
pub(super) fn save(register: &Register) -> Result<c_int> {
    insert(Bytes(register.to_bytes()?))
}

/// The file that a symbolic link leads to, or "" if `path` is no link. It opens nothing.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_link_target(path: *const c_char) -> *const c_char {
    let mut found = Vec::new();
    guard(|| {
        let path = arguments::text("path", path)?;
        // On Unix a path is any bytes, such as those of a session in Latin-1.
        #[cfg(unix)]
        let path = Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path));
        #[cfg(not(unix))]
        let path = Path::new(arguments::utf8(path)?);
        let target = Some(follow_links(path)?).filter(|target| target != path);
        found = target.unwrap_or_default().into_os_string().into_encoded_bytes();
        Ok(())
    });
    lend(found)
}

fn from_hex(hex: &[u8]) -> Result<Vec<u8>> {
    let digit = |pair: &[u8], place: usize| char::from(*pair.get(place)?).to_digit(16);
    memory::try_collect(hex.chunks(2).map(|pair| match (digit(pair, 0), digit(pair, 1)) {
        (Some(high), Some(low)) => Ok((high * 16 + low) as u8),
        _ => Err(error!(InvalidArgument, "hex must have two hexadecimal digits for each byte")),
    }))
}

fn to_hex(bytes: &[u8]) -> Vec<u8> {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}

/// Makes an empty list for the bytes of a register's file, and gives its key.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_new_list(list: *mut f64) -> c_int {
    guard(|| Output::one("list", list)?.write([insert(Bytes(Vec::new()))?.into()]))
}

/// Adds at most 500 bytes to the end of a list, from two hexadecimal digits for each.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_add_bytes(list: c_int, hex: *const c_char) -> c_int {
    guard(|| {
        let hex = arguments::text("hex", hex)?;
        ensure!(hex.len() <= 2 * CHUNK, TooLarge, "hex has over {CHUNK} bytes; give it in pieces");
        let added = from_hex(hex)?;
        edit(list, |Bytes(bytes)| {
            memory::reserve(bytes, added.len())?;
            bytes.extend(added);
            Ok(())
        })
    })
}

/// Gives the number of entries in a list. Each but the last has 500 bytes.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_list_size(list: c_int, entries: *mut f64) -> c_int {
    guard(|| {
        let out = Output::one("entries", entries)?;
        view(list, |Bytes(bytes)| out.write([bytes.len().div_ceil(CHUNK) as f64]))
    })
}

/// An entry of a list in hexadecimal, or "" if there is no such entry.
#[no_mangle]
pub extern "C" fn coord_sas_get_bytes(list: c_int, entry: c_int) -> *const c_char {
    let mut hex = Vec::new();
    guard(|| {
        let entry = count("the entry", entry)?;
        view(list, |Bytes(bytes)| {
            let found = entry.checked_sub(1).and_then(|place| bytes.chunks(CHUNK).nth(place));
            hex = to_hex(found.ok_or_else(|| error!(InvalidArgument, "no entry is {entry}"))?);
            Ok(())
        })
    });
    lend(hex)
}
