use coord::Value;

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{quoted, Result};
use crate::options::{general, opt, Kind};
use crate::registers;
use crate::surveys::{new_job, set};

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "shed",
    example: "samplecoord shed firms.coord --name 2015",
    about: "\
Frees the room that an old survey takes in a register.
Its design and sample stay. But no later survey can keep or avoid it, it gives no more standard
errors, and this cannot be undone. A wave that shows who has served in a panel stays whole.",
    operands: || vec![verb::register()],
    groups: &[general(&[
        opt("name", "NAME", Kind::OwnList, "A survey. Give it once for each"),
        opt("force", "", Kind::Flag, "Sheds it even if a panel or a further stage still needs it"),
    ])],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let mut job = new_job(call, console)?;
    call.surveys.iter().try_for_each(|own| set(&mut job, "name", Value::Text(own.0)))?;
    let register = registers::change(call, console, |register| job.shed_in(register))?;
    for (name, _) in &call.surveys {
        let outcome = match register.survey(name)?.is_shed() {
            true => "is shed",
            false => "stays whole, since it shows who has served in a panel",
        };
        console.say(&format!("survey {} {outcome}", quoted(name)));
    }
    Ok(())
}
