//! The entry points through which the macros use the layer of tables. A job takes a macro's
//! parameters and data sets, runs, and hands over its results one at a time.

mod call;
mod designs;
mod inputs;
mod outputs;
mod parameters;
mod select;
mod verbs;

use std::collections::VecDeque;

use libc::{c_char, c_int};

use self::call::{Call, Outcome};
use self::outputs::DataSet;
use self::verbs::{Verb, MACROS};
use super::arguments::{self, count};
use super::keys::{edit, insert, Keyed};
use super::message::{guard, lend};
use super::register;
use super::wording::render;
use crate::base::memory;
use crate::error::{error, Result};
use crate::ffi::pointers::Output;
use crate::message::Message;
use crate::tables::words::Words;
use crate::warning;

struct Job {
    verb: Verb,
    call: Call,
    outcome: Outcome,
    /// What is left of the data set that is being handed over.
    variables: VecDeque<String>,
    texts: VecDeque<String>,
    numbers: VecDeque<f64>,
}

impl Keyed for Job {
    const NAMES: [&'static str; 2] = ["job", "coord_new_job"];
}

fn first(lines: &mut Vec<String>) -> Option<String> {
    (!lines.is_empty()).then(|| lines.remove(0))
}

type Queue = fn(&mut Job) -> Option<String>;

const QUEUES: Words<Queue> = Words {
    name: "the queue",
    options: &[
        ("input", |job| job.call.inputs.begin_next(&job.call.parameters)),
        ("note", |job| first(&mut job.outcome.notes)),
        ("figure", |job| first(&mut job.outcome.figures)),
        ("variable", |job| job.variables.pop_front()),
        ("text", |job| job.texts.pop_front()),
    ],
};

fn with_job(job: c_int, body: impl FnOnce(&mut Job) -> Result<()>) -> c_int {
    guard(|| edit(job, body))
}

/// ---- Jobs, through which the macros use the layer of tables. Their strings are in UTF-8. ----
///
/// Makes a job for the macro that has this name, and gives its key.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_new_job(name: *const c_char, job: *mut f64) -> c_int {
    guard(|| {
        let (out, verb) = (Output::one("job", job)?, MACROS.read_sas(name)?);
        let (call, outcome, variables, texts, numbers) = Default::default();
        out.write([insert(Job { verb, call, outcome, variables, texts, numbers })?.into()])
    })
}

/// Passes a parameter of the macro as NAME=VALUE, also if it has no value.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_parameter(job: c_int, setting: *const c_char) -> c_int {
    with_job(job, |job| job.call.parameters.set(arguments::string("setting", setting)?))
}

/// Takes the next string of a queue, or gives "". In "input" it is a data set to copy into the job,
/// in "note" a line for the log, in "figure" a macro variable as NAME=VALUE, in "variable" the length
/// of one, a blank and its name, and in "text" a cell. The length of a number is 0.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_next_text(job: c_int, queue: *const c_char) -> *const c_char {
    let mut text = None;
    with_job(job, |job| QUEUES.read_sas(queue).map(|next| text = next(job)));
    lend(text.unwrap_or_default().into_bytes())
}

/// Names the next variable of that data set. If `wanted` becomes 1, its values must follow.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_add_variable(
    job: c_int,
    name: *const c_char,
    is_text: c_int,
    wanted: *mut f64,
) -> c_int {
    with_job(job, |Job { call, .. }| {
        let (out, is_text) = (Output::one("wanted", wanted)?, count("is_text", is_text)? > 0);
        let name = String::from_utf8_lossy(arguments::text("name", name)?);
        out.write([call.inputs.add_variable(&name, is_text, &call.parameters)?.into()])
    })
}

/// Adds a value to a numeric variable. It has a flag, because data may hold `COORD_SAS_MISSING`.
#[no_mangle]
pub extern "C" fn coord_sas_add_number(job: c_int, number: f64, is_missing: c_int) -> c_int {
    let number = if is_missing == 0 { number } else { f64::NAN };
    with_job(job, |job| job.call.inputs.append(|table, name| table.append_numbers(name, &[number])))
}

/// Adds a value to a character variable.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_add_cell(job: c_int, text: *const c_char) -> c_int {
    with_job(job, |job| {
        let text = arguments::text("text", text)?;
        job.call.inputs.append(|table, name| table.append_texts(name, &[text]))
    })
}

/// Runs the job on the register whose file is in the list `bytes`, or with 0 on none. If the file is
/// to change, `saved` gets the key of a new list, and otherwise 0. Messages name the macro's
/// parameters.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_run(job: c_int, bytes: c_int, saved: *mut f64) -> c_int {
    with_job(job, |job| {
        let (out, mut outcome) = (Output::one("saved", saved)?, Outcome::default());
        let given = |name: &str| job.call.parameters.find(name).map(|value| !value.is_empty());
        let register = (bytes != 0).then(|| register::load(bytes)).transpose()?;
        let worded = |message| Message::from_template(&render(&message, Some(&given)));
        (job.verb)(&job.call, register, &mut outcome).map_err(|error| error.map(worded))?;
        let doubts = warning::take();
        let list = outcome.register.take().map_or(Ok(0), |own| register::save(&own))?;
        warning::clear();
        doubts.into_iter().map(worded).for_each(warning::add);
        job.outcome = outcome;
        out.write([list.into()])
    })
}

/// Queues the data set for the parameter "out" or "outweights", row by row, and gives the lengths of
/// the queues.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_queue_output(
    job: c_int,
    parameter: *const c_char,
    variables: *mut f64,
    texts: *mut f64,
    numbers: *mut f64,
) -> c_int {
    with_job(job, |job| {
        let variables = Output::one("variables", variables)?;
        let (texts, numbers) = (Output::one("texts", texts)?, Output::one("numbers", numbers)?);
        let parameter = arguments::string("parameter", parameter)?;
        let found = job.outcome.data_sets.iter().find(|own| own.0 == parameter);
        let (_, data) = found.ok_or_else(|| error!(InvalidArgument, "there is no such output"))?;

        let declared = |(name, column)| format!("{} {name}", DataSet::length(column));
        job.variables = data.variables().map(declared).collect();
        let cells = data.cells().filter(|own| own.1.numbers().is_none());
        job.texts = memory::collect(cells.map(|(_, own, row)| DataSet::text(own, row)))?.into();
        // SAS counts rows from 1.
        let number = |name, value| value + f64::from((parameter, name) == ("outweights", "Row"));
        let cells =
            data.cells().filter_map(|(name, own, row)| Some(number(name, own.numbers()?[row])));
        job.numbers = memory::collect(cells)?.into();

        variables.write([job.variables.len() as f64])?;
        texts.write([job.texts.len() as f64])?;
        numbers.write([job.numbers.len() as f64])
    })
}

/// Takes the next number of that data set. For a missing one it gives 0, and sets the flag.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_next_number(
    job: c_int,
    number: *mut f64,
    is_missing: *mut f64,
) -> c_int {
    with_job(job, |job| {
        let (out, flag) = (Output::one("number", number)?, Output::one("is_missing", is_missing)?);
        let next = job.numbers.pop_front().filter(|own| own.is_finite());
        out.write([next.unwrap_or(0.0)])?;
        flag.write([next.is_none().into()])
    })
}
