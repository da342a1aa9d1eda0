use super::report;
use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{refuse, Result};
use crate::options::{general, opt, Kind, GROUP, OUTPUT};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "weights",
    example: "samplecoord weights firms.coord --name 2025 --name 2026 --out weights.csv",
    about: "\
Gives replicate weights, for standard errors that allow for the overlap of some surveys.
Work out a statistic with weight, and again with each of rep_1 onwards. Its variance is scale times
the sum of the squared differences.",
    operands: || vec![verb::register()],
    groups: &[
        general(&[
            opt("name", "NAME", Kind::OwnList, "A survey that the statistic uses. Give it once for each"),
            opt("replicates", "COUNT", Kind::Text, "The number of replicates [default: 200]"),
        ]),
        GROUP,
        OUTPUT,
    ],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    if call.surveys.is_empty() {
        refuse!(Call: "say which surveys; give --name for each");
    }
    report::table("weights", call, console)
}
