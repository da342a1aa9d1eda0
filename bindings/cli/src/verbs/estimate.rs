use super::observed::{self, REDRAW};
use super::verb::Verb;
use crate::options::{
    general, of_survey, opt, Kind, ALLOCATION, DESIGN, GROUP, IN_FIELD, NAME, OUTPUT, READING,
    RESPONSE, UNITS,
};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "estimate",
    example: "\
samplecoord estimate firms.coord --id firm --value sales --nonresponse \\
    --name 2025 --data answers2025.csv --name 2026 --data answers2026.csv
samplecoord estimate towns.csv --id LABEL --seed 1 --value RMT85 \\
    --name a --size P75 --n 40 --data answers.csv",
    about: "\
Estimates a level from one survey, or the change between two, with its standard error.
The interval is the estimate plus and minus se times Student's t on df degrees of freedom. In a
register a survey needs only its name, and --id or --cluster if its data have no column id.",
    operands: || vec![observed::operand()],
    groups: &[
        general(&[
            opt("statistic", "WORD", Kind::Word, "total, mean or ratio [default: total, or ratio with --denominator]"),
            opt("relative", "", Kind::Flag, "Gives the change as a share of the level before"),
            opt("before", "SURVEY", Kind::Text, "The survey that the change is from [default: the first with --data]"),
        ]),
        REDRAW, OUTPUT,
        of_survey(RESPONSE.heading, &[
            opt("data", "FILE", Kind::OwnPath, "The answers, with a row for each sampled unit"),
            opt("value", "COLUMNS", Kind::Names, "The columns to estimate"),
            opt("denominator", "COLUMN", Kind::Text, "Divides each total by that of this column"),
            opt("domain", "COLUMN", Kind::Text, "Gives an estimate for each of its labels"),
            opt("nonresponse", "", Kind::Flag, "Takes missing rows and values for nonresponse, and adjusts for it"),
        ]),
        RESPONSE, GROUP, NAME, UNITS, DESIGN, ALLOCATION, IN_FIELD, READING,
    ],
    run: |call, console| observed::write("estimates", work, call, console),
};

fn work(job: &mut coord::Job, register: Option<&coord::Register>) -> coord::Result<coord::Tables> {
    register.map_or_else(|| job.estimate(), |register| job.estimate_in(register))
}
