use coord::{Job, Register, Report, Tables};

use super::observed::{self, REDRAW};
use super::verb::Verb;
use crate::options::{
    general, opt, Kind, ALLOCATION, DESIGN, GROUP, IN_FIELD, NAME, OUTPUT, READING, RESPONSE, UNITS,
};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "weights",
    example: "\
samplecoord weights firms.coord --name 2025 --name 2026 --out weights.csv
samplecoord weights firms.coord --name 2026 --responded answered.csv
samplecoord weights towns.csv --id LABEL --seed 1 --name a --size P75 --n 40",
    about: "\
Gives replicate weights, for standard errors that allow for the overlap of some surveys.
Work out a statistic with weight, and again with each of rep_1 onwards. Its variance is scale times
the sum of the squared differences, on df degrees of freedom. In a register a survey needs only its
name.",
    operands: || vec![observed::operand()],
    groups: &[
        general(&[opt("replicates", "COUNT", Kind::Text, "The number of replicates [default: 200]")]),
        REDRAW, OUTPUT, RESPONSE, GROUP, NAME, UNITS, DESIGN, ALLOCATION, IN_FIELD, READING,
    ],
    run: |call, console| observed::write("weights", work, call, console),
};

fn work(job: &mut Job, register: Option<&Register>) -> coord::Result<Tables> {
    job.reports = vec![Report::Weights];
    job.replicates.get_or_insert(200);
    register.map_or_else(|| job.draw(), |register| job.report(register))
}
