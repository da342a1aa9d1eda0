use std::io::Write;

use clap::Arg;
use coord::{Job, Register, Report, Value};

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{counted, quoted, refuse, Result};
use crate::options::{general, opt, Kind, GROUP, OUTPUT};
use crate::surveys::{new_job, set, set_plain};
use crate::words::Words;
use crate::write::{self, Destination, Listing};
use crate::{registers, summary};

#[rustfmt::skip]
const KINDS: [&str; 11] = [
    "surveys", "samples", "overlaps", "burden", "exceptions",
    "strata", "relations", "units", "fairness", "register", "log",
];

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "report",
    example: "\
samplecoord report firms.coord
samplecoord report firms.coord samples --name 2026 --out sample2026.xlsx",
    about: "\
Tells what a register holds.
With no kind it gives a summary to read, and otherwise a table.",
    operands: || vec![verb::register(), Arg::new("KIND").help("The table").value_parser(KINDS)],
    groups: &[
        general(&[opt("name", "NAME", Kind::OwnList, "A survey to report on. Give it once for each [default: all]")]),
        GROUP,
        OUTPUT,
    ],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let has_group = call.common.has("group") || call.surveys.iter().any(|own| own.1.has("group"));
    if has_group && (call.surveys.is_empty() || !call.matches.contains_id("KIND")) {
        refuse!(Call: "--group is for the table samples, and follows a --name");
    }
    match call.matches.get_one::<String>("KIND") {
        Some(kind) => table(kind, call, console),
        None if call.general.has("out") => {
            refuse!(Call: "--out takes a table; name its kind, such as surveys")
        }
        None => {
            let register = registers::read(call.required("REGISTER"), console)?;
            let text = to_read(&new_job(call, console)?, &register, call)?.join("\n");
            console.end_progress();
            writeln!(std::io::stdout(), "{text}").map_err(write::failure)
        }
    }
}

/// Writes one of the layer's reports about the named surveys.
fn table(kind: &str, call: &Call, console: &Console) -> Result<()> {
    let (mut job, destination) = (new_job(call, console)?, Destination::new(call)?);
    set(&mut job, "report", Value::Text(kind))?;
    for (name, options) in &call.surveys {
        set(&mut job, "name", Value::Text(name))?;
        options.0.iter().try_for_each(|&given| set_plain(&mut job, given))?;
    }
    let register = registers::read(call.required("REGISTER"), console)?;
    console.stage(&format!("working out the {kind}"), None);
    let tables = Words::default().of(job.report(&register), console)?;
    let listing = Listing::of(tables.get(kind)?);
    destination.write(&listing, console)
}

/// Overlaps take long to work out, so they come only for surveys that are named.
fn to_read(job: &Job, register: &Register, call: &Call) -> Result<Vec<String>> {
    let mut lines = vec![format!(
        "{} on {}, with the seed {} and {} histories",
        counted(register.surveys().len(), "survey", "surveys"),
        counted(register.ids().len(), "unit", "units"),
        register.seed(),
        register.histories()
    )];
    for (name, _) in &call.surveys {
        lines.extend(summary::in_register(job, register, name)?);
    }
    if call.surveys.is_empty() {
        let tables = summary::reports(job, register, &[], &[Report::Surveys, Report::Relations])?;
        let relations = summary::rows(tables.get("relations")?);
        let mut relations = relations.filter(|own| own.text("aim") != "rest").peekable();
        for survey in summary::rows(tables.get("surveys")?) {
            lines.push(summary::survey(survey));
            while let Some(own) =
                relations.next_if(|own| own.text("survey") == survey.text("survey"))
            {
                lines.push(format!("  {}s {}", own.text("aim"), quoted(&own.text("earlier"))));
            }
        }
    }
    Ok(lines)
}
