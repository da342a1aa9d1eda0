use coord::Register;

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{shown, Result};
use crate::options::{general, opt, Kind};
use crate::registers;

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "new",
    example: "samplecoord new firms.coord",
    about: "\
Starts a register, which remembers surveys so that later ones can keep or avoid them.
It replaces no file.",
    operands: || vec![verb::register()],
    groups: &[general(&[
        opt("seed", "SEED", Kind::OwnText, "Serves for all its surveys [default: a new one, which is printed]"),
        opt("histories", "COUNT", Kind::OwnText, "More give a closer overlap, and a larger file [default: 1024]"),
    ])],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let (path, seed) = (call.required("REGISTER"), call.seed()?);
    let register = Register::new(seed, call.general.whole_number("histories")?.unwrap_or(0))?;
    registers::create(path, &register, console)?;
    console.say(&format!("seed: {seed}"));
    console.say(&format!(
        "{} is a new register of {} histories",
        shown(path),
        register.histories()
    ));
    Ok(())
}
