use coord::{ErrorKind, Register};

use super::verb::{self, Verb};
use crate::call::Call;
use crate::console::Console;
use crate::failure::{counted, quoted, shown, Result};
use crate::options::{general, opt, Kind};
use crate::registers;
use crate::words::Words;

#[rustfmt::skip]
pub const VERB: Verb = Verb {
    name: "check",
    example: "\
samplecoord check firms.coord
samplecoord check damaged.coord --save rescued.coord",
    about: "\
Reads and checks all of a register's file. The other verbs check only what they need.
It changes nothing in that file.",
    operands: || vec![verb::register()],
    groups: &[general(&[
        opt("save", "FILE", Kind::OwnPath, "Makes a new register of the surveys that are whole, also if the file is cut short"),
    ])],
    run,
};

fn run(call: &Call, console: &Console) -> Result<()> {
    let (path, callback) = (call.required("REGISTER"), console.callback());
    registers::check_exists(path)?;
    console.stage(&format!("checking {}", shown(path)), None);
    let checked = Register::check(path, &*callback);
    let is_damaged =
        checked.as_ref().is_err_and(|error| error.kind() == ErrorKind::InvalidArgument);
    let (checked, save) = (Words::default().of(checked, console), call.general.get("save"));
    let register = match checked {
        Err(failure) if is_damaged && save.is_none() => {
            let advice = "; without one, --save keeps the surveys that are whole";
            return Err(failure.reworded(|cause| {
                if cause.ends_with("backup") {
                    cause + advice
                } else {
                    cause
                }
            }));
        }
        Err(_) if is_damaged => Register::salvage(path, &*callback)?,
        checked => checked?,
    };
    let surveys = counted(register.surveys().len(), "survey", "surveys");
    let state =
        if is_damaged { "is damaged".to_owned() } else { format!("is whole, with {surveys}") };
    console.say(&format!("{} {state}", shown(path)));
    if let Some(save) = save {
        registers::create(save.path(), &register, console)?;
        let last = register.surveys().last().map(|last| format!(", up to {}", quoted(last.name())));
        console.say(&format!("{} has {surveys}{}", shown(save.path()), last.unwrap_or_default()));
        if is_damaged {
            console.warn(
                "a later withdrawal or void may be lost; read the report `log`, and repeat it",
            );
        }
    }
    Ok(())
}
