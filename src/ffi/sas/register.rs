//! Entry points that make a register, and turn it into bytes and back. SAS reads and writes the file,
//! so that a site's LOCKDOWN holds for it.

use std::path::Path;

use libc::{c_char, c_int};

use super::arguments;
use super::keys::{edit, insert, view, Keyed};
use super::message::{guard, lend};
use super::texts::{lend_entry, Texts};
use crate::base::{file::follow_links, memory};
use crate::error::{ensure, error, Result};
use crate::ffi::pointers::Output;
use crate::register::Register;

/// As hex, this many bytes fit the strings of the macros.
const CHUNK: usize = 500;

impl Keyed for Register {
    const NAMES: [&'static str; 2] = ["register", "coord_register_load"];
}

pub(super) fn load(list: c_int) -> Result<Register> {
    view(list, |texts: &Texts| Register::from_bytes(texts.joined()))
}

/// Gives the key of a new list.
pub(super) fn save(register: &Register) -> Result<c_int> {
    insert(Texts::cut(register.to_bytes()?, CHUNK)?)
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

/// As `coord_register_new`, but it gives a key. The register's names and ids are in UTF-8.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_new(seed: f64, histories: f64, reg: *mut f64) -> c_int {
    guard(|| {
        let out = Output::one("reg", reg)?;
        let histories = arguments::natural("the number of histories", histories)?;
        let histories = usize::try_from(histories).unwrap_or(usize::MAX);
        out.write([insert(Register::new(arguments::seed(seed)?, histories)?)?.into()])
    })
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

/// Adds an entry of at most 500 bytes to a list, from two hexadecimal digits for each.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_add_bytes(texts: c_int, hex: *const c_char) -> c_int {
    guard(|| {
        let hex = arguments::text("hex", hex)?;
        ensure!(hex.len() <= 2 * CHUNK, TooLarge, "hex has over {CHUNK} bytes; give it in pieces");
        edit(texts, |texts: &mut Texts| texts.push(&from_hex(hex)?))
    })
}

/// An entry of a list in hexadecimal, or "" if there is no such entry.
#[no_mangle]
pub extern "C" fn coord_sas_get_bytes(texts: c_int, entry: c_int) -> *const c_char {
    lend_entry(texts, entry, to_hex)
}

/// As `coord_register_load`, from the entries of a list, end to end.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_load(texts: c_int, reg: *mut f64) -> c_int {
    guard(|| Output::one("reg", reg)?.write([insert(load(texts)?)?.into()]))
}

/// As `coord_register_save`, into a new list. Each entry but the last has 500 bytes.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_save(reg: c_int, texts: *mut f64) -> c_int {
    guard(|| Output::one("texts", texts)?.write([view(reg, save)?.into()]))
}
