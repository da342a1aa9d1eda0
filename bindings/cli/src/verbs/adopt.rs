use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{refuse, Result};
use crate::options::{
    general, of_survey, opt, Kind, ALLOCATION, DESIGN, IN_FIELD, IN_REGISTER, NAME, READING, UNITS,
    WITHIN,
};
use crate::roles::{Reading, Side};
use crate::surveys::Surveys;
use crate::{registers, summary};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "adopt",
    example: "\
samplecoord adopt frame2024.csv --register firms.coord --id firm --name 2024 \\
    --strata industry --n 8 --sample sample2024.csv --scheme simple-random",
    about: "\
Takes a sample that another program drew into a register.
Describe its design on the whole frame that it was drawn from. Then say how it was drawn, by --scheme,
--numbers or --reruns. --panel or --keep names the wave before it, and --avoid is for its panel's later waves.",
    operands: || vec![verb::frame()],
    groups: &[
        general(&[opt("register", "FILE", Kind::OwnPath, "The register that takes it")]),
        NAME, UNITS, DESIGN, ALLOCATION,
        IN_FIELD,
        of_survey(IN_FIELD.heading, &[
            opt("numbers", "COLUMN", Kind::Column(Reading::Number), "The permanent random numbers that it was drawn from"),
            opt("start", "NUMBER", Kind::Text, "Where among those the selection began [default: 0]"),
            opt("direction", "SIGN", Kind::Text, "1 if it went up from there, and -1 if down [default: 1]"),
            opt("reruns", "FILE", Kind::Table(Side::Units), "Other runs of its program: the columns replicate, from 1, and the id"),
            opt("samples", "FILE", Kind::Table(Side::List), "All that it could have been: the columns sample, the id and prob"),
        ]),
        IN_REGISTER,
        WITHIN,
        READING,
    ],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let Some(path) = call.general.get("register") else {
        refuse!(Call: "a sample is adopted into a register; give --register");
    };
    let file = registers::File::existing(path.path(), console)?;
    let surveys = Surveys::read_one(call, console)?;

    let (turn, mut register) = file.take()?;
    surveys.check_commas(&register)?;
    console.stage("adopting", None);
    surveys.words().of(surveys.job.adopt_in(&mut register), console)?;
    let lines = summary::in_register(&surveys.job, &register, call.surveys[0].0)?;
    file.save(turn, &register)?;
    lines.iter().for_each(|line| console.say(line));
    Ok(())
}
