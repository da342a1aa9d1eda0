//! A register's report as a list of strings.

use libc::{c_char, c_int};

use crate::error::Result;
use crate::ffi::pointers::Output;
use crate::ffi::sas::arguments::string;
use crate::ffi::sas::jobs::{released_report, DataSet};
use crate::ffi::sas::keys::{insert, view};
use crate::ffi::sas::message::guard;
use crate::ffi::sas::texts::Texts;
use crate::tables::reports::REPORTS;
use crate::tables::Column;

/// A number keeps every digit, within the 32 characters that an informat reads.
fn cell(column: &Column, row: usize) -> String {
    match column.numbers().map(|numbers| numbers[row]) {
        Some(number) if number.fract() > 0.0 || number > 1e20 => format!("{number:e}"),
        _ => DataSet::text(column, row),
    }
}

fn listed(data: &DataSet) -> Result<Texts> {
    let mut list = Texts::default();
    let names: Vec<_> = data.variables().map(|(name, _)| name).collect();
    let lengths: Vec<_> = data.variables().map(|own| DataSet::length(own.1).to_string()).collect();
    list.push(names.join(" ").as_bytes())?;
    list.push(lengths.join(" ").as_bytes())?;
    data.cells().try_for_each(|(_, column, row)| list.push(cell(column, row).as_bytes()))?;
    Ok(list)
}

/// Puts the report "surveys", "samples", "overlaps", "burden" or "exceptions" in a new list, for the
/// survey `name`, or for all if that is blank. The first entry has the names of the columns, and the
/// second their lengths, with 0 for numbers. The cells follow, row by row.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_register_report(
    reg: c_int,
    report: *const c_char,
    name: *const c_char,
    texts: *mut f64,
) -> c_int {
    guard(|| {
        let (out, report) = (Output::one("texts", texts)?, REPORTS.read_sas(report)?);
        let data = view(reg, |register| released_report(register, report, string("name", name)?))?;
        out.write([insert(listed(&data)?)?.into()])
    })
}
