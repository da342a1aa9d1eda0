use std::collections::HashSet;

use coord::{Column, Table, Tables, Value};

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{refuse, Result};
use crate::options::{general, of_survey, opt, Kind, OUTPUT, READING};
use crate::read::Source;
use crate::roles::Side;
use crate::side;
use crate::summary;
use crate::surveys::{new_job, set};
use crate::words::{Subject, Words};
use crate::write::{sample, Cell, Destination, Listing};

const NAMES: [&str; 2] = ["first", "second"];

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "solve",
    example: "\
samplecoord solve old.csv new.csv --out plan.csv
samplecoord solve old.csv new.csv --seed 1",
    about: "\
Coordinates two small designs that list their samples.
A list has a row for each unit of each sample, with the columns sample, id and the sample's prob.
It gives the probability of each pair of samples, or with --seed a draw.",
    operands: || vec![verb::file("FIRST", "The first list"), verb::file("SECOND", "The second list")],
    groups: &[
        general(&[
            opt("method", "METHOD", Kind::Word, "nearest, method2, method1, ipf, transport or successive [default: nearest]"),
            opt("goal", "GOAL", Kind::Word, "The overlap to aim for: max or min [default: max]"),
            opt("seed", "SEED", Kind::Text, "Draws a pair of samples"),
            opt("all", "", Kind::OwnFlag, "Gives every unit of a draw"),
        ]),
        OUTPUT,
        // The first four are about a frame.
        of_survey(READING.heading, READING.options.split_at(4).1),
    ],
    run,
};

/// The labels of a list's samples, in the layer's order.
fn labels(list: &Table) -> Vec<String> {
    let (column, mut seen) = (list.column("sample"), HashSet::new());
    let all = column.iter().flat_map(|own| (0..own.len()).map(|row| own.text(row).into_owned()));
    all.filter(|label| seen.insert(label.clone())).collect()
}

/// Ids are numbers in both lists or in neither.
fn lists(call: &Call, console: &Console) -> Result<Vec<Table>> {
    let open = |name| {
        let source = side::open(call.required(name), &call.common, console)?;
        ["sample", "prob"].iter().try_for_each(|own| source.find(own).map(drop)).map(|()| source)
    };
    let sources: [Source; 2] = [open("FIRST")?, open("SECOND")?];
    let read = |kind| -> Result<Vec<_>> {
        sources.iter().map(|own| side::table(own, kind, ("", &call.common), console)).collect()
    };
    let lists = read(Side::List)?;
    let has_text_ids = |list: &Table| {
        let is_label = |own| list.column("sample").is_ok_and(|labels| std::ptr::eq(labels, own));
        let ids = list.column("id").map(|ids| vec![ids]);
        let ids = ids.unwrap_or_else(|_| list.columns().iter().map(|own| &own.1).collect());
        ids.into_iter().any(|own| matches!(own, Column::Text(_)) && !is_label(own))
    };
    match lists.iter().any(has_text_ids) {
        true => read(Side::ListOfText),
        false => Ok(lists),
    }
}

fn plan<'a>(tables: &'a Tables, labels: &'a [Vec<String>]) -> Result<Listing<'a>> {
    let plan = tables.get("plan")?;
    let mut listing = Listing::of(plan);
    for ((name, fetch), labels) in listing.columns.iter_mut().zip(labels) {
        let places = plan.column(name)?.numbers().unwrap_or_default();
        *fetch = Box::new(|row| Cell::Text(labels[places[row] as usize].as_str().into()));
    }
    Ok(listing)
}

fn drawn(tables: &Tables, all: bool) -> Result<Listing<'_>> {
    let mut listing = Listing { rows: sample::listed_units(tables, all)?, columns: Vec::new() };
    let ids = tables.get("rows")?.column("id")?;
    listing.add("id", move |unit| Cell::of(ids, unit));
    listing.add_table(tables.get("sample")?);
    Ok(listing)
}

fn run(call: &Call, console: &Console) -> Result<()> {
    let (mut job, all) = (new_job(call, console)?, call.general.has("all"));
    if all && job.seed.is_none() {
        refuse!(Call: "--all is about a draw; give --seed too");
    }
    let (destination, lists) = (Destination::new(call)?, lists(call, console)?);
    let labels: Vec<_> = lists.iter().map(labels).collect();
    for (name, list) in NAMES.into_iter().zip(lists) {
        set(&mut job, "name", Value::Text(name))?;
        set(&mut job, "samples", Value::Table(list.into()))?;
    }
    let subjects = NAMES.iter().zip(&labels);
    let subjects = subjects.map(|(name, samples)| Subject { name, frame: None, samples });

    console.stage("solving", None);
    let outcome = if job.seed.is_some() { job.draw() } else { job.solve() };
    let tables = Words(subjects.collect()).of(outcome, console)?;
    let listing = if job.seed.is_some() { drawn(&tables, all)? } else { plan(&tables, &labels)? };
    destination.write(&listing, console)?;
    summary::together(&tables)?.iter().for_each(|line| console.say(line));
    Ok(())
}
