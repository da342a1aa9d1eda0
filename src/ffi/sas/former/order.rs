//! Makes sort keys from several columns, and from text.

use libc::{c_char, c_int};

use crate::base::{memory, watch::Watch};
use crate::design::spelling::doubt_numbers_as_text;
use crate::error::{error, Result};
use crate::ffi::sas::arguments::{self, array, output, per_unit};
use crate::ffi::sas::keys::view;
use crate::ffi::sas::message::guard;
use crate::ffi::sas::texts::Texts;
use crate::limits;
use crate::tables::columns::order::{self, refine};
use crate::tables::words::SORTS;

fn check_keys(mut are_missing: impl Iterator<Item = bool>) -> Result<()> {
    are_missing.position(|is_missing| is_missing).map_or(Ok(()), |k| {
        Err(error!(InvalidArgument, "the sort key of <unit {k}> is missing; give every unit a key"))
    })
}

/// The layer counts cells through the frame, and these keys start at 1 in each stratum.
fn refined(labels: &[i64], keys: &[f64], column: &[f64], serpentine: bool) -> Result<Vec<f64>> {
    check_keys(keys.iter().zip(column).map(|(key, value)| key.is_nan() || value.is_nan()))?;
    let watch = &Watch::unlimited();
    let strata = order::ranks(labels.iter(), watch)?;
    let cells = refine((&strata, &strata), keys, false, watch)?;
    let cells = refine((&strata, &cells), column, serpentine, watch)?;
    let mut least = memory::filled(strata.len(), u32::MAX)?;
    for (&stratum, &cell) in strata.iter().zip(&cells) {
        least[stratum as usize] = least[stratum as usize].min(cell);
    }
    let key = |(&stratum, cell): (&u32, u32)| f64::from(cell - least[stratum as usize] + 1);
    memory::collect(strata.iter().zip(cells).map(key))
}

/// Builds `keys` for `coord_sas_set_order` from several columns: start them at 0, and call this for
/// each column in turn. The column orders the units of a stratum whose keys tie. It rises if `sort`
/// is "nest". If it is "serp", it rises for a stratum's first key, falls for the next, and so on.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_refine_order(
    strata: *const f64,
    strata_length: c_int,
    column: *const f64,
    column_length: c_int,
    sort: *const c_char,
    keys: *mut f64,
    keys_length: c_int,
) -> c_int {
    guard(|| {
        let strata = arguments::labels(array("strata", strata, strata_length, &limits::UNITS)?)?;
        let out = output("keys", keys, keys_length, strata.len(), "unit")?;
        let column = per_unit("column", column, column_length, strata.len())?;
        let keys = per_unit("keys", keys, keys_length, strata.len())?;
        out.write(refined(&strata, keys, column, SORTS.read_sas(sort)?)?)
    })
}

/// Ranks a list's entries by their bytes, as a column for `coord_sas_refine_order`. Equal entries
/// share a rank, and a blank one is an error.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_rank_texts(
    texts: c_int,
    ranks: *mut f64,
    ranks_length: c_int,
) -> c_int {
    guard(|| {
        view(texts, |texts: &Texts| {
            let out = output("ranks", ranks, ranks_length, texts.len(), "entry of the list")?;
            check_keys(texts.iter().map(<[u8]>::is_empty))?;
            doubt_numbers_as_text(texts.iter())?;
            let ranks = order::ranks(texts.iter(), &Watch::unlimited())?;
            out.write(ranks.into_iter().map(arguments::counted_from_one))
        })
    })
}
