//! What `estimate` and `weights` share: samples that come from a register or are drawn again from
//! their seed, and the files of what was observed in them.

use std::sync::Arc;

use clap::Arg;
use coord::{Job, Register, Table, Tables, Value};

use super::verb;
use crate::call::{Call, Given, Options};
use crate::console::Console;
use crate::failure::{refuse, Result};
use crate::options::{general, opt, Group, Kind};
use crate::read::{Settings, Source};
use crate::registers;
use crate::roles::Reading;
use crate::surveys::{new_job, set, set_plain, Surveys};
use crate::words::{Subject, Words};
use crate::write::{Cell, Destination, Listing};

#[rustfmt::skip]
pub const REDRAW: Group = general(&[
    opt("seed", "SEED", Kind::Text, "Without a register, the seed of the draw. Describe every survey as for that"),
    opt("goal", "GOAL", Kind::Word, "Without a register, the goal of the draw [default: max]"),
]);

/// The options of a survey that do not describe its draw.
#[rustfmt::skip]
const IN_REGISTER: [&str; 14] = [
    "id", "cluster", "group", "data", "value", "denominator", "domain", "responded", "nonresponse",
    "encoding", "decimal", "as-zero", "as-text", "trim",
];

const FILES: [&str; 2] = ["data", "responded"];

pub fn operand() -> Arg {
    let help = "The register's file, or with --seed the frame";
    verb::frame().value_name("REGISTER|FRAME").help(help)
}

/// One of a survey's `FILES`. The layer picks the columns that it needs.
fn read(given: Given, options: &Options, console: &Console) -> Result<(Source, Table)> {
    let named = |names: &[&str]| -> Vec<String> {
        names.iter().flat_map(|name| options.all(name)).flat_map(Given::items).collect()
    };
    let (flags, numbers, labels) = match given.option.name {
        "data" => (vec![], named(&["value", "denominator"]), named(&["domain"])),
        _ => (vec!["responded".into()], vec!["size".into()], vec!["class".into()]),
    };
    let ids = named(&["id", "cluster"]);
    let wanted =
        [&ids, &flags, &numbers, &labels].into_iter().flatten().map(String::as_str).chain(["id"]);
    let settings = Settings::of_table(options)?;
    let source = Source::open(given.path(), &settings, &wanted.collect::<Vec<_>>(), console)?;

    let mut table = Table::default();
    for (column, name) in source.names.iter().enumerate().filter(|own| !own.1.is_empty()) {
        let is_in =
            |names: &[String]| names.iter().any(|own| source.find(own).is_ok_and(|k| k == column));
        let uses = [
            (&flags, Reading::Flag),
            (&numbers, Reading::Answer),
            (&labels, Reading::Label),
            (&ids, Reading::Id),
        ];
        let reading = uses.iter().find(|own| is_in(own.0)).map_or(Reading::Plain, |own| own.1);
        table.add(name, source.cells(column).read(reading, console)?)?;
    }
    Ok((source, table))
}

/// Gives the job's surveys their `FILES`, and returns each one's source.
fn add_files(job: &mut Job, call: &Call, console: &Console) -> Result<Vec<[Option<Source>; 2]>> {
    let add = |(survey, (_, options)): (&mut coord::Description, &(&str, Options))| {
        let mut sources = [None, None];
        let tables = [&mut survey.observed.data, &mut survey.observed.responded];
        for ((option, table), source) in FILES.into_iter().zip(tables).zip(&mut sources) {
            if let Some(given) = options.get(option) {
                let found = read(given, options, console)?;
                (*source, *table) = (Some(found.0), Some(Arc::new(found.1)));
            }
        }
        Ok(sources)
    };
    job.surveys.iter_mut().zip(&call.surveys).map(add).collect()
}

/// In a message about one of the `FILES`, rows are the lines of that file. None leaves it to the frames.
fn words_of<'a>(
    outcome: &coord::Result<Tables>,
    surveys: &'a Surveys,
    sources: &'a [[Option<Source>; 2]],
) -> Option<Words<'a>> {
    let tagged = outcome.as_ref().err().map_or("", coord::Error::tagged);
    let file = FILES.iter().position(|own| tagged.contains(&format!("in <option {own}>")));
    let file = file.or(surveys.frames.is_empty().then_some(0))?;
    // A first survey without any file would be taken for a list of samples.
    let any = sources.iter().flatten().flatten().next()?;
    let subjects = surveys.job.surveys.iter().zip(sources).map(|(survey, own)| Subject {
        name: &survey.name,
        frame: own[file].as_ref().or(Some(any)),
        samples: &[],
    });
    Some(Words(subjects.collect()))
}

fn in_register(call: &Call, console: &Console) -> Result<(Job, Register)> {
    let all = call.surveys.iter().flat_map(|own| &own.1 .0).map(|given| given.option.name);
    let mut odd = all.filter(|name| !IN_REGISTER.contains(name));
    if let Some(name) = odd.next().or(call.general.has("goal").then_some("goal")) {
        refuse!(Call: "--{name} describes a draw; give its --seed too, or leave it out for a register");
    }
    let Some(path) = call.file("FRAME") else {
        refuse!(Call: "there is no register; name its file after the verb");
    };
    let mut job = new_job(call, console)?;
    for (name, options) in &call.surveys {
        set(&mut job, "name", Value::Text(name))?;
        options.0.iter().try_for_each(|&given| set_plain(&mut job, given))?;
    }
    Ok((job, registers::read(path, console)?))
}

/// Writes the table `kind`, which `work` makes with a register or without.
pub fn write(
    kind: &str,
    work: fn(&mut Job, Option<&Register>) -> coord::Result<Tables>,
    call: &Call,
    console: &Console,
) -> Result<()> {
    if call.surveys.is_empty() {
        refuse!(Call: "say which surveys; give --name for each");
    }
    let destination = Destination::new(call)?;
    let (mut surveys, register) = if call.general.has("seed") {
        let options = call.surveys.iter().flat_map(|own| &own.1 .0);
        if options.clone().all(|given| IN_REGISTER.contains(&given.option.name)) {
            refuse!(Call: "--seed draws the samples again, so describe them as for the draw; a register has its own seed");
        }
        (Surveys::read(call, console)?, None)
    } else {
        let (job, register) = in_register(call, console)?;
        (Surveys { job, frames: Vec::new(), frame_of: Vec::new() }, Some(register))
    };
    let sources = add_files(&mut surveys.job, call, console)?;
    console.stage(&format!("working out the {kind}"), None);
    let outcome = work(&mut surveys.job, register.as_ref());
    let words = words_of(&outcome, &surveys, &sources).unwrap_or_else(|| surveys.words());
    let tables = words.of(outcome, console)?;
    let (table, mut listing) = (tables.get(kind)?, Listing::of(tables.get(kind)?));
    // The layer counts a frame's rows from 0.
    if let Some((_, fetch)) = listing.columns.iter_mut().find(|own| own.0 == "row") {
        let rows = table.column("row")?.numbers().unwrap_or_default();
        *fetch = Box::new(|row| Cell::Number(rows[row] + 1.0));
    }
    destination.write(&listing, console)
}
