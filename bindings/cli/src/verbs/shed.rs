use coord::Value;

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{quoted, refuse, Result};
use crate::options::{general, opt, Kind};
use crate::surveys::{new_job, set};
use crate::{registers, summary};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "shed",
    example: "\
samplecoord shed firms.coord --name 2015
samplecoord shed firms.coord --before 2020-01-01",
    about: "\
Frees the room that an old survey takes in a register.
Its design and sample stay. But no later survey can keep or avoid it, it gives no more standard
errors, and this cannot be undone. A wave that shows who has served in a panel stays whole.",
    operands: || vec![verb::register()],
    groups: &[general(&[
        opt("name", "NAME", Kind::OwnList, "A survey. Give it once for each"),
        opt("before", "DATE", Kind::Text, "All that were added before this day, apart from those that are still needed"),
        opt("force", "", Kind::Flag, "Sheds it even if a panel or a further stage still needs it"),
    ])],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    if call.surveys.is_empty() && !call.general.has("before") {
        refuse!(Call: "say which survey; give --name, or --before");
    }
    let mut job = new_job(call, console)?;
    call.surveys.iter().try_for_each(|own| set(&mut job, "name", Value::Text(own.0)))?;
    let tables = registers::change(call, console, |register| job.shed_in(register))?;
    let table = tables.get("shed")?;
    for row in summary::rows(table) {
        let outcome = match row.number("shed") == 1.0 {
            true => "is shed, and its standard errors go with it",
            false => "stays whole, since a panel or a further stage needs it",
        };
        console.say(&format!("survey {} {outcome}", quoted(&row.text("survey"))));
    }
    if table.rows() == 0 {
        console.say("no survey that is still whole was added before that day");
    }
    Ok(())
}
