//! Finds the rows of a sample that comes as a list of ids, and the spellings of a stratum.

use libc::{c_char, c_int};

use super::add_list;
use crate::base::watch::Watch;
use crate::error::{quoted, Result};
use crate::ffi::sas::arguments::{self, output};
use crate::ffi::sas::keys::view;
use crate::ffi::sas::message::guard;
use crate::ffi::sas::texts::Texts;
use crate::tables::columns::order::{first_rows, ranks};
use crate::tables::prepare::strata::doubt_spellings;
use crate::tables::{Job, Table, Value};

fn id_table(list: c_int) -> Result<Value<'static>> {
    let mut table = Table::default();
    view(list, |ids| add_list(&mut table, "id", ids))?;
    Ok(Value::Table(table.into()))
}

/// Flags the entries of the list `frame` that the list `sample` has too. An id that is repeated or
/// blank is an error, and so is one of the sample that the frame lacks.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_match_ids(
    frame: c_int,
    sample: c_int,
    selected: *mut f64,
    selected_length: c_int,
) -> c_int {
    guard(|| {
        let mut job = Job::default();
        job.set("name", Value::Text("selected"))?;
        job.set("id", Value::Text("id"))?;
        job.set("frame", id_table(frame)?)?;
        job.set("sample", id_table(sample)?)?;
        let found = job.match_frames()?;
        let flags = found.get("sample")?.column("selected")?.numbers().unwrap_or_default();
        let out = output("selected", selected, selected_length, flags.len(), "unit")?;
        out.write(flags.iter().copied())
    })
}

/// Warns if the list, which holds each row's value of the stratum variable `name`, has values that
/// `coord_find_lookalikes` takes for spellings of one.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_check_spelling(texts: c_int, name: *const c_char) -> c_int {
    guard(|| {
        let name = quoted(&String::from_utf8_lossy(arguments::text("name", name)?));
        view(texts, |texts: &Texts| {
            let watch = &Watch::unlimited();
            let firsts = first_rows(&ranks(texts.iter(), watch)?)?;
            let values = firsts.iter().map(|&row| (texts.get(row as usize), row as usize));
            doubt_spellings((&name, "strata"), values, watch).map(drop)
        })
    })
}
