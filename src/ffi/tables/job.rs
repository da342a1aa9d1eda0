//! A job's life, its options and its results.

use std::sync::Arc;

use libc::{c_char, c_void};

use super::coord_table;
use crate::error::Result;
use crate::ffi::constants::coord_status;
use crate::ffi::estimator::{coord_estimator, make};
use crate::ffi::guard::guard;
use crate::ffi::handle::{coord_progress, progress};
use crate::ffi::pointers::{borrow, borrow_mut, text, Output};
use crate::ffi::register::coord_register;
use crate::tables::{Job, Tables, Value};
use crate::warning;

/// Surveys that are described by options, and the tables of its last run. docs/tables.md lists the
/// options, the verbs and the tables.
#[derive(Default)]
pub struct coord_job {
    pub(in crate::ffi) job: Job,
    pub(in crate::ffi) tables: Tables,
}

/// Makes a job with no survey. The caller owns `*out`, and releases it with `coord_job_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_job_new(out: *mut *mut coord_job) -> coord_status {
    guard(|| Output::one("out", out)?.write([Box::into_raw(Box::default())]))
}

/// Releases a job. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_job_free(job: *mut coord_job) {
    if !job.is_null() {
        drop(Box::from_raw(job));
    }
}

unsafe fn set<'a>(
    job: *mut coord_job,
    option: *const c_char,
    value: impl FnOnce() -> Result<Value<'a>>,
) -> coord_status {
    guard(|| borrow_mut("the job", job)?.job.set(text("option", option)?, value()?))
}

/// Sets an option to text: the name of a column or of a survey, or a word. The option "name" begins
/// a survey, and what is set before the first holds for all. A list, such as "strata", gains an item.
#[no_mangle]
pub unsafe extern "C" fn coord_job_set_text(
    job: *mut coord_job,
    option: *const c_char,
    value: *const c_char,
) -> coord_status {
    set(job, option, || text("value", value).map(Value::Text))
}

/// Sets an option to a number, or to 1 for yes and 0 for no.
#[no_mangle]
pub unsafe extern "C" fn coord_job_set_number(
    job: *mut coord_job,
    option: *const c_char,
    value: f64,
) -> coord_status {
    set(job, option, || Ok(Value::Number(value)))
}

/// Sets an option to a table as it is now, without copying it. The caller still owns `t`, and may
/// change or release it at once.
#[no_mangle]
pub unsafe extern "C" fn coord_job_set_table(
    job: *mut coord_job,
    option: *const c_char,
    t: *const coord_table,
) -> coord_status {
    set(job, option, || Ok(Value::Table(Arc::clone(&borrow("the table", t)?.table))))
}

/// As `coord_set_progress`, for each run.
#[no_mangle]
pub unsafe extern "C" fn coord_job_set_progress(
    job: *mut coord_job,
    callback: coord_progress,
    data: *mut c_void,
) -> coord_status {
    guard(|| {
        borrow_mut("the job", job)
            .map(|own| own.job.progress = progress(callback, data).map(Arc::from))
    })
}

/// Runs a verb of docs/tables.md, such as "draw", and sets the last warning. "adopt" and "report"
/// need a register. "draw" and "estimate" use one too, and with NULL draw the surveys together.
#[no_mangle]
pub unsafe extern "C" fn coord_job_run(
    job: *mut coord_job,
    verb: *const c_char,
    r: *mut coord_register,
) -> coord_status {
    warning::clear();
    guard(|| {
        let register = (!r.is_null()).then(|| borrow_mut("the register", r)).transpose()?;
        let own = borrow_mut("the job", job)?;
        own.tables = own.job.run_verb(text("verb", verb)?, register.map(|own| &mut own.0))?;
        Ok(())
    })
}

/// As `coord_register_new_estimator`, for the surveys that the job names. Each is cut down to the
/// groups in its option "group". The caller releases `*out` with `coord_estimator_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_job_new_estimator(
    job: *const coord_job,
    r: *const coord_register,
    out: *mut *mut coord_estimator,
) -> coord_status {
    warning::clear();
    guard(|| make(out, || borrow("the job", job)?.job.estimator(&borrow("the register", r)?.0)))
}

/// Makes `job` use and keep the same plan as `other`, so that neither solves what the other has. A
/// job never uses a plan for other designs than its own. Either may be released first.
#[no_mangle]
pub unsafe extern "C" fn coord_job_share_plan(
    job: *mut coord_job,
    other: *const coord_job,
) -> coord_status {
    guard(|| {
        let other = borrow("the other job", other)?.job.clone();
        borrow_mut("the job", job).map(|own| own.job.share_plan(&other))
    })
}

/// Gives a table of the last run that succeeded, such as "sample". The caller owns `*out`, and
/// releases it with `coord_table_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_job_get_table(
    job: *const coord_job,
    name: *const c_char,
    out: *mut *mut coord_table,
) -> coord_status {
    guard(|| {
        let table = borrow("the job", job)?.tables.get(text("name", name)?)?;
        Output::one("out", out)?.write([Box::into_raw(Box::new(coord_table::new(table)))])
    })
}
