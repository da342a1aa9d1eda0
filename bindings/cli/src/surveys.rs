//! From a command's options and files to the layer's job.

use std::sync::Arc;

use coord::{Condition, Job, Mark, Register, Value};

use crate::call::{comma_hint, Call, Given, Options};
use crate::console::Console;
use crate::failure::{quoted, refuse, Failure, Result};
use crate::frame::Frame;
use crate::options::Kind;
use crate::read::Settings;
use crate::roles::Reading;
use crate::side;
use crate::words::{Subject, Words};

pub struct Surveys {
    pub job: Job,
    /// Surveys that name one file and read it alike share a frame.
    pub frames: Vec<Frame>,
    /// Each survey's position among those.
    pub frame_of: Vec<usize>,
}

/// A job with the options that hold for all its surveys.
pub fn new_job(call: &Call, console: &Console) -> Result<Job> {
    let mut job = Job::default();
    (job.threads, job.progress) = (Some(0), Some(console.callback()));
    call.general.0.iter().try_for_each(|&given| set_plain(&mut job, given))?;
    Ok(job)
}

/// The layer checks a value as it is set, before it has seen any file.
pub fn set(job: &mut Job, option: &str, value: Value) -> Result<()> {
    job.set(option, value)
        .map_err(|error| Failure::Call(Words::default().message(&error.message())))
}

/// Sets an option that needs no file.
pub fn set_plain(job: &mut Job, given: Given) -> Result<()> {
    let (option, text) = (&given.option.in_layer(), given.text());
    match given.option.kind {
        Kind::Flag | Kind::Text | Kind::Column(_) => set(job, option, Value::Text(text)),
        Kind::Word => set(job, option, Value::Text(&text.replace('-', "_"))),
        Kind::Names | Kind::Columns(_) => {
            given.items().iter().try_for_each(|item| set(job, option, Value::Text(item)))
        }
        Kind::Amount => set(job, option, amount(given)?.map_or(Value::Text(text), Value::Number)),
        Kind::Table(_) | Kind::OwnFlag | Kind::OwnText | Kind::OwnList | Kind::OwnPath => Ok(()),
    }
}

/// The number that an amount spells, unless it names a column.
fn amount(given: Given) -> Result<Option<f64>> {
    let (name, text) = (given.option.name, given.text().trim());
    let number = |text: &str| text.trim().parse().ok().filter(|own: &f64| own.is_finite());
    let parts = text.split_once('/').or(text.strip_suffix('%').map(|percent| (percent, "100")));
    let share = parts.and_then(|(above, below)| Some(number(above)? / number(below)?));
    if share.is_some_and(|share| name != "rate" || !(0.0..=1.0).contains(&share)) {
        refuse!(Call: "--{name} is {}; a share goes to --rate, from 0 to 100%", quoted(text));
    }
    let found = number(text).or(share);
    if found.is_none() && Mark::fits(text) {
        refuse!(Call: "--{name} is {}; write it with a decimal point, and no other marks", quoted(text));
    }
    Ok(found)
}

/// The columns that a survey's options name in its frame.
fn named_columns(options: &Options) -> Result<Vec<(String, Reading)>> {
    let mut named = Vec::new();
    for &given in &options.0 {
        match given.option.kind {
            Kind::Column(reading) => named.push((given.text().to_owned(), reading)),
            Kind::Columns(reading) => {
                named.extend(given.items().into_iter().map(|own| (own, reading)))
            }
            Kind::Amount if !options.has("sizes") && amount(given)?.is_none() => {
                named.push((given.text().to_owned(), Reading::Number));
            }
            _ => {}
        }
    }
    // The layer applies the conditions again, so that they hold for the closed units too.
    for own in conditions(options)?.iter().filter(|_| options.has("closed")) {
        let reading = if own.needs_numbers() { Reading::Number } else { Reading::Plain };
        named.push((own.column().to_owned(), reading));
    }
    Ok(named)
}

fn conditions(options: &Options) -> Result<Vec<Condition>> {
    let miscalled = |error: coord::Error| Failure::Call(Words::default().message(&error.message()));
    options.all("where").map(|given| given.text().parse().map_err(miscalled)).collect()
}

impl Surveys {
    pub fn read(call: &Call, console: &Console) -> Result<Self> {
        if call.surveys.is_empty() {
            refuse!(Call: "the survey needs a name; give --name");
        }
        Self::read_these(&call.surveys, call, console)
    }

    /// The same for a verb that has one survey, and no use for its name.
    pub fn read_unnamed(call: &Call, console: &Console) -> Result<Self> {
        Self::read_these(&[("unnamed", call.common.clone())], call, console)
    }

    fn read_these(surveys: &[(&str, Options)], call: &Call, console: &Console) -> Result<Self> {
        // All that can be wrong with the call shows before any file is read.
        let (mut files, mut named, mut frame_of) = (Vec::new(), Vec::new(), Vec::new());
        for (name, options) in surveys {
            options.0.iter().try_for_each(|&given| set_plain(&mut Job::default(), given))?;
            if options.has("sample") && options.has("selected") {
                refuse!(Call: "there are both --sample and --selected; give one");
            }
            let Some(path) = options.get("frame").map(Given::path).or(call.file("FRAME")) else {
                refuse!(Call: "survey {} has no frame; name a file after the verb", quoted(name));
            };
            let file = (path, Settings::of_frame(options, conditions(options)?)?);
            let frame = files.iter().position(|own| *own == file).unwrap_or(files.len());
            if frame == files.len() {
                files.push(file);
                named.push(Vec::new());
            }
            named[frame].extend(named_columns(options)?);
            frame_of.push(frame);
        }
        let mut job = new_job(call, console)?;

        let frames = files.iter().zip(&named).map(|(file, own)| Frame::read(file, own, console));
        let frames = frames.collect::<Result<Vec<_>>>()?;
        for ((name, options), &frame) in surveys.iter().zip(&frame_of) {
            set(&mut job, "name", Value::Text(name))?;
            set(&mut job, "frame", Value::Table(Arc::clone(&frames[frame].table)))?;
            let source = &frames[frame].source;
            for key in options.all("order").flat_map(Given::items) {
                if source.cells(source.find(&key)?).is_given_as_text() {
                    set(&mut job, "as_text", Value::Text(&key))?;
                }
            }
            for given in options.all("where").filter(|_| options.has("closed")) {
                set(&mut job, "where", Value::Text(given.text()))?;
            }
            for &given in &options.0 {
                set_plain(&mut job, given)?;
                if let Kind::Table(kind) = given.option.kind {
                    let source = side::open(given.path(), options, console)?;
                    let table = side::table(&source, kind, (name, options), console)?;
                    set(&mut job, &given.option.in_layer(), Value::Table(table.into()))?;
                }
            }
        }
        Ok(Self { job, frames, frame_of })
    }

    /// The same for a register, which takes one at a time.
    pub fn read_one(call: &Call, console: &Console) -> Result<Self> {
        if call.surveys.len() > 1 {
            refuse!(Call: "a register takes one survey at a time; give --name once");
        }
        Self::read(call, console)
    }

    /// Refuses a survey's name that its comma has cut in two.
    pub fn check_commas(&self, register: &Register) -> Result<()> {
        for name in self.job.surveys.iter().flat_map(|own| own.keep.iter().chain(&own.avoid)) {
            let hint = comma_hint(name, register.surveys().map(|own| own.name()));
            if let Some(hint) = hint.filter(|_| register.survey(name).is_err()) {
                refuse!("the register has no survey {}{hint}", quoted(name));
            }
        }
        Ok(())
    }

    pub fn words(&self) -> Words<'_> {
        let subjects = self.job.surveys.iter().zip(&self.frame_of).map(|(survey, &frame)| {
            Subject { name: &survey.name, frame: Some(&self.frames[frame].source), samples: &[] }
        });
        Words(subjects.collect())
    }
}
