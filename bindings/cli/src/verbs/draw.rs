use std::path::Path;

use coord::Register;

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{quoted, refuse, typed, Failure, Result};
use crate::options::{
    general, opt, Kind, ALLOCATION, DESIGN, IN_FIELD, IN_REGISTER, NAME, OF_DRAW, OUTPUT, READING,
    UNITS, WITHIN,
};
use crate::surveys::Surveys;
use crate::write::{sample, Destination, Listing};
use crate::{registers, summary};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "draw",
    example: "\
samplecoord draw towns.csv --id LABEL --seed 1 --out sample.csv \\
    --name old --size P75 --strata REG --n 6 \\
    --name new --size P85 --strata CL --n 1
samplecoord draw frame2026.xlsx --register firms.coord --id firm --out panel2026.csv \\
    --name 2026 --strata industry,class --n 8 --panel sbs --rotate 1/4 --avoid prices",
    about: "\
Draws some surveys together, or one more survey in a register.
It gives the frame's sampled rows, with the columns NAME, pik_NAME and weight_NAME. If the first of
two surveys has a --sample, the second is drawn given that.",
    operands: || vec![verb::frame()],
    groups: &[
        general(&[
            opt("register", "FILE", Kind::OwnPath, "Draws one survey from this register, and adds it"),
            opt("goal", "GOAL", Kind::Word, "Without a register, the overlap to aim for: max or min [default: max]"),
            opt("seed", "SEED", Kind::Text, "Without a register, repeats a draw [default: a new one, which is printed]"),
            opt("dry-run", "", Kind::Flag, "In a register, gives only what the draw gives on average. It shows no unit, and changes nothing"),
            opt("all", "", Kind::OwnFlag, "Gives every row of the frame"),
        ]),
        OUTPUT, NAME, UNITS, DESIGN, ALLOCATION, IN_REGISTER, OF_DRAW, WITHIN, IN_FIELD, READING,
    ],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let destination = Destination::new(call)?;
    let lines = match call.general.get("register") {
        Some(register) => in_register(register.path(), &destination, call, console)?,
        None => together(&destination, call, console)?,
    };
    lines.iter().for_each(|line| console.say(line));
    Ok(())
}

fn together(destination: &Destination, call: &Call, console: &Console) -> Result<Vec<String>> {
    let (seed, mut surveys) = (call.seed()?, Surveys::read(call, console)?);
    surveys.job.seed = Some(seed);
    console.stage("drawing", None);
    let tables = surveys.words().of(surveys.job.draw(), console)?;
    let (lines, how) =
        (summary::together(&tables)?, (call.general.has("all"), destination.is_workbook()));
    let listing = sample::listing((&surveys, &tables), how, console)?;
    let draft = destination.prepare(&listing, console)?;
    // No part of a sample goes out before the seed that repeats it.
    console.say(&format!("seed: {seed}"));
    draft.publish(console).map(|()| lines)
}

/// All that can fail is done before the register is written, and the sample goes out only after it.
fn in_register(
    path: &Path,
    destination: &Destination,
    call: &Call,
    console: &Console,
) -> Result<Vec<String>> {
    if let Some(option) = ["seed", "goal"].into_iter().find(|own| call.general.has(own)) {
        refuse!(
            Call: "--{option} is for surveys that are drawn together; a register has its own seed, \
            and takes --keep and --avoid"
        );
    }
    let file = registers::File::existing(path, console)?;
    let surveys = Surveys::read_one(call, console)?;
    let (name, job) = (call.surveys[0].0, &surveys.job);
    if job.dry_run {
        return dry_run(&surveys, registers::read(path, console)?, destination, console);
    }

    let (turn, mut register) = file.take()?;
    surveys.check_commas(&register)?;
    console.stage("drawing", None);
    let tables = surveys.words().of(job.draw_in(&mut register), console)?;
    let lines = summary::in_register(job, &register, name)?;
    let how = (call.general.has("all"), destination.is_workbook());
    let listing = sample::listing((&surveys, &tables), how, console)?;
    let draft = destination.prepare(&listing, console)?;
    file.save(turn, &register)?;

    draft.publish(console).map(|()| lines).map_err(|failure| {
        let cause = match failure {
            Failure::Input(cause) | Failure::Call(cause) => cause,
            Failure::Stopped | Failure::PipeClosed => "the sample was not written whole".to_owned(),
        };
        Failure::Input(format!(
            "{cause}; the register has survey {} all the same, so get it with `samplecoord report \
             {} samples --name {}`",
            quoted(name),
            typed(&path.to_string_lossy()),
            typed(name)
        ))
    })
}

fn dry_run(
    surveys: &Surveys,
    mut register: Register,
    destination: &Destination,
    console: &Console,
) -> Result<Vec<String>> {
    surveys.check_commas(&register)?;
    console.stage("trying the draw", None);
    let tables = surveys.words().of(surveys.job.draw_in(&mut register), console)?;
    let table = tables.get("precision").or(tables.get("overlaps"))?;
    destination.write(&Listing::of(table), console)?;
    summary::dry_run(&tables)
}
