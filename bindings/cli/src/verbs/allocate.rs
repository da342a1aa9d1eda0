use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::Result;
use crate::options::{general, opt, Kind, ALLOCATION, OUTPUT, READING, UNITS, WITHIN};
use crate::registers;
use crate::surveys::Surveys;
use crate::write::{Destination, Listing};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "allocate",
    example: "samplecoord allocate firms.csv --strata industry --total 400 --neyman staff --min 2 --out sizes.csv",
    about: "\
Shares a total sample size out among the strata.
It gives a row for each stratum, with its n, its units and those that are certain. `draw` takes that
table as --sizes, or the same options in its place.",
    operands: || vec![verb::frame()],
    groups: &[
        general(&[opt("register", "FILE", Kind::OwnPath, "The register that has the survey of --within")]),
        OUTPUT, UNITS, ALLOCATION, WITHIN, READING,
    ],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let destination = Destination::new(call)?;
    let surveys = Surveys::read_unnamed(call, console)?;
    let register = call.general.get("register").map(|own| registers::read(own.path(), console));
    let tables =
        surveys.words().of(surveys.job.allocate(register.transpose()?.as_ref()), console)?;
    let listing = Listing::of(tables.get("sizes")?);
    destination.write(&listing, console)
}
