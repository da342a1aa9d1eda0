use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{quoted, refuse, Result};
use crate::options::{general, opt, Kind};
use crate::registers;

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "void",
    example: "samplecoord void firms.coord --name prices2026",
    about: "\
Cancels a survey, however old, and leaves the later samples as they are.
It stays in the file, but counts in no burden, and no later draw minds it unless it is named. To correct
a survey, draw it again with --replaces.",
    operands: || vec![verb::register()],
    groups: &[general(&[opt("name", "NAME", Kind::OwnList, "A survey. Give it once for each")])],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    if call.surveys.is_empty() {
        refuse!(Call: "say which survey; give --name");
    }
    let names = registers::change(call, console, |register| {
        let names = call.surveys.iter().map(|own| Ok(register.survey(own.0)?.name().to_owned()));
        let names = names.collect::<coord::Result<Vec<_>>>()?;
        names.iter().try_for_each(|name| register.void(name)).map(|()| names)
    })?;
    names.iter().for_each(|name| console.say(&format!("survey {} is void", quoted(name))));
    Ok(())
}
