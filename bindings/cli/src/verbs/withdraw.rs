use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{quoted, refuse, Result};
use crate::options::{general, opt, Kind};
use crate::registers;

pub const VERB: Verb = Verb {
    name: "withdraw",
    example: "samplecoord withdraw firms.coord --name 2026",
    about: "\
Takes back a register's last survey, so that only the log shows it.
Do so to correct a frame or a design, and never because of the units that were drawn. For a survey that
is older or in the field, draw with --replaces.",
    operands: || vec![verb::register()],
    groups: &[general(&[opt("name", "NAME", Kind::OwnList, "The last survey")])],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    if call.surveys.is_empty() {
        refuse!(Call: "say which survey; give --name");
    }
    let names = registers::change(call, console, |register| {
        let withdraw = |given: &str| {
            let name = register.survey(given)?.name().to_owned();
            register.withdraw(&name).map(|()| name)
        };
        call.surveys.iter().map(|own| own.0).map(withdraw).collect::<coord::Result<Vec<_>>>()
    })?;
    names.iter().for_each(|name| console.say(&format!("survey {} is withdrawn", quoted(name))));
    Ok(())
}
