//! Exports that read a register's units, surveys and samples.

use std::fmt::{Display, Write};

use libc::c_char;

use super::life::{coord_register, inspect, inspect_survey};
use crate::base::memory;
use crate::design::Id;
use crate::error::{error, Result};
use crate::ffi::constants::{self, coord_status, unknown};
use crate::ffi::pointers::{input, text, texts, Output};
use crate::limits;
use crate::register::Origin;

/// The number of the register's histories. The first three facts need no survey.
pub const COORD_FACT_HISTORIES: i32 = 0;
/// The number of its surveys.
pub const COORD_FACT_SURVEYS: i32 = 1;
/// The number of its units: all that have had a positive probability. Later surveys only add to the end.
pub const COORD_FACT_UNITS: i32 = 2;
/// A survey's `COORD_ORIGIN_`.
pub const COORD_FACT_ORIGIN: i32 = 3;
/// The `COORD_SCHEME_` that its sample follows.
pub const COORD_FACT_SCHEME: i32 = 4;
/// 1 if it has shed its other histories, and otherwise 0.
pub const COORD_FACT_SHED: i32 = 5;
/// The number of its relations.
pub const COORD_FACT_RELATIONS: i32 = 6;
/// The number of times that a sampled unit went against one.
pub const COORD_FACT_EXCEPTIONS: i32 = 7;
/// The number of units in its frame that its previous wave lacked. Without one it is 0.
pub const COORD_FACT_BIRTHS: i32 = 8;
/// The number in that earlier frame that its own lacks.
pub const COORD_FACT_DEATHS: i32 = 9;

/// The register drew the survey.
pub const COORD_ORIGIN_DRAWN: usize = 0;
/// It was adopted by its scheme, or by its list of samples.
pub const COORD_ORIGIN_SCHEME: usize = 1;
/// It was adopted by its permanent random numbers.
pub const COORD_ORIGIN_NUMBERS: usize = 2;
/// It was adopted by reruns.
pub const COORD_ORIGIN_RERUNS: usize = 3;

/// The names of the register's surveys, the earliest first. The first two texts need no survey.
pub const COORD_TEXT_SURVEYS: i32 = 0;
/// The ids of its units.
pub const COORD_TEXT_IDS: i32 = 1;
/// The names of a survey's strata, or else their labels. A design without strata has none.
pub const COORD_TEXT_STRATA: i32 = 2;
/// The version of the library that added it.
pub const COORD_TEXT_RELEASE: i32 = 3;
/// Its note.
pub const COORD_TEXT_NOTE: i32 = 4;
/// The name of the wave that it goes on from. A panel's first wave has none.
pub const COORD_TEXT_PREVIOUS: i32 = 5;
/// The register's seed, in decimal digits. It needs no survey.
pub const COORD_TEXT_SEED: i32 = 6;

/// 1 for a unit in a survey's sample, and otherwise 0.
pub const COORD_COLUMN_SELECTED: i32 = 0;
/// Its inclusion probability, which is 0 outside the frame.
pub const COORD_COLUMN_INCLUSION: i32 = 1;
/// The position of its stratum in `COORD_TEXT_STRATA`, or -1 outside the frame.
pub const COORD_COLUMN_STRATUM: i32 = 2;
/// Its rank in the sort order, or -1 outside the frame and where there is no order.
pub const COORD_COLUMN_RANK: i32 = 3;
/// Its time in the panel: 0 outside the sample, 1 for an entrant, and one more for each rotation that
/// it has stayed through.
pub const COORD_COLUMN_WAVE: i32 = 4;
/// The sampling interval of its stratum, or -1 outside the frame and where none was given.
pub const COORD_COLUMN_INTERVAL: i32 = 5;

/// Tells whether each of these ids is in a survey's sample. An id that its frame lacked gets 0.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_sample(
    r: *const coord_register,
    name: *const c_char,
    ids: *const i64,
    selected: *mut u8,
    units: usize,
) -> coord_status {
    inspect_survey(r, name, |_, survey| {
        limits::UNITS.check(units)?;
        let out = Output::at_least("selected", selected, units, units)?;
        out.write(
            survey.sample(input("ids", ids, units)?.iter().copied())?.into_iter().map(u8::from),
        )
    })
}

/// The same for ids as UTF-8 text.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_text_sample(
    r: *const coord_register,
    name: *const c_char,
    ids: *const *const c_char,
    selected: *mut u8,
    units: usize,
) -> coord_status {
    inspect_survey(r, name, |_, survey| {
        limits::UNITS.check(units)?;
        let out = Output::at_least("selected", selected, units, units)?;
        out.write(survey.sample(texts("ids", ids, units)?)?.into_iter().map(u8::from))
    })
}

/// Gives one `COORD_FACT_` of the register or of the named survey. Where none is needed, `name` may
/// be NULL.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_fact(
    r: *const coord_register,
    name: *const c_char,
    fact: i32,
    out: *mut usize,
) -> coord_status {
    inspect(r, |register| {
        let survey = || register.survey(text("name", name)?);
        Output::one("out", out)?.write([match fact {
            COORD_FACT_HISTORIES => register.histories(),
            COORD_FACT_SURVEYS => register.surveys().len(),
            COORD_FACT_UNITS => register.ids().len(),
            COORD_FACT_ORIGIN => match survey()?.origin() {
                Origin::Drawn => COORD_ORIGIN_DRAWN,
                Origin::Scheme => COORD_ORIGIN_SCHEME,
                Origin::Numbers => COORD_ORIGIN_NUMBERS,
                Origin::Reruns => COORD_ORIGIN_RERUNS,
            },
            COORD_FACT_SCHEME => constants::scheme_code(survey()?.scheme()) as usize,
            COORD_FACT_SHED => survey()?.is_shed().into(),
            COORD_FACT_RELATIONS => survey()?.relations().len(),
            COORD_FACT_EXCEPTIONS => survey()?.exceptions().len(),
            COORD_FACT_BIRTHS => survey()?.turnover()?.map_or(0, |turnover| turnover.births),
            COORD_FACT_DEATHS => survey()?.turnover()?.map_or(0, |turnover| turnover.deaths),
            _ => return Err(unknown("fact", fact)),
        }])
    })
}

/// Gives one `COORD_TEXT_` of the register or of the named survey, as UTF-8 strings end to end, each
/// with its NUL. `*length` gets the number of bytes. If `strings` is NULL, that is all.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_text(
    r: *const coord_register,
    name: *const c_char,
    which: i32,
    strings: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> coord_status {
    inspect(r, |register| {
        let (length, survey) =
            (Output::one("length", length)?, || register.survey(text("name", name)?));
        let bytes = match which {
            COORD_TEXT_SURVEYS => joined(register.surveys().map(|survey| survey.name())),
            COORD_TEXT_IDS => joined(register.ids()),
            COORD_TEXT_STRATA => joined(survey()?.stratum_names()),
            COORD_TEXT_RELEASE => joined([survey()?.release()]),
            COORD_TEXT_NOTE => joined([survey()?.note()]),
            COORD_TEXT_PREVIOUS => joined(survey()?.previous().map(|wave| wave.name())),
            COORD_TEXT_SEED => joined([register.seed()]),
            _ => Err(unknown("text", which)),
        }?;
        if !strings.is_null() {
            Output::at_least("strings", strings.cast(), capacity, bytes.len())?.append(&bytes);
        }
        length.write([bytes.len()])
    })
}

fn joined(items: impl IntoIterator<Item = impl Display>) -> Result<Vec<u8>> {
    struct Bytes(Vec<u8>);
    impl Write for Bytes {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            memory::extend(&mut self.0, text.bytes()).map_err(|_| std::fmt::Error)
        }
    }
    let mut bytes = Bytes(Vec::new());
    let written = items.into_iter().try_for_each(|item| write!(bytes, "{item}\0"));
    written.map(|()| bytes.0).map_err(|_| memory::exhausted())
}

/// Gives the ids of the register's units. If any is text, it fails with `COORD_UNSUPPORTED`.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_ids(
    r: *const coord_register,
    ids: *mut i64,
    units: usize,
) -> coord_status {
    inspect(r, |register| {
        let out = Output::exactly("ids", ids, units, register.ids().len(), "unit of the register")?;
        out.write(memory::try_collect(register.ids().map(|id| match id {
            Id::Number(number) => Ok(number),
            Id::Text(_) => Err(error!(
                Unsupported,
                "the id {} is text; use <coord_register_get_text>",
                id.shown()
            )),
        }))?)
    })
}

/// Gives one `COORD_COLUMN_` of a survey, with a value for each of the register's units.
#[no_mangle]
pub unsafe extern "C" fn coord_register_get_column(
    r: *const coord_register,
    name: *const c_char,
    column: i32,
    values: *mut f64,
    units: usize,
) -> coord_status {
    inspect_survey(r, name, |register, survey| {
        let out =
            Output::exactly("values", values, units, register.ids().len(), "unit of the register")?;
        let or_minus_one = |value: Option<u32>| value.map_or(-1.0, f64::from);
        match column {
            COORD_COLUMN_SELECTED => out.write(survey.selected()?.into_iter().map(f64::from)),
            COORD_COLUMN_INCLUSION => out.write(survey.inclusion()?),
            COORD_COLUMN_STRATUM => out.write(survey.strata()?.into_iter().map(or_minus_one)),
            COORD_COLUMN_RANK => out.write(survey.ranks()?.into_iter().map(or_minus_one)),
            COORD_COLUMN_WAVE => out.write(survey.waves()?.into_iter().map(f64::from)),
            COORD_COLUMN_INTERVAL => out.write(survey.strata()?.into_iter().map(|stratum| {
                *stratum.and_then(|own| survey.intervals().get(own as usize)).unwrap_or(&-1.0)
            })),
            _ => Err(unknown("column", column)),
        }
    })
}
