use coord::Register;

use super::verb::{self, Verb};
use crate::options::{general, opt, Kind};
use crate::registers;

pub const VERB: Verb = Verb {
    name: "shed",
    example: "samplecoord shed firms.coord --name 2015",
    about: "\
Frees the room that an old survey takes in a register.
Its design and sample stay. But no later survey can keep or avoid it, it gives no more replicate
weights, and this cannot be undone.",
    operands: || vec![verb::register()],
    groups: &[general(&[opt("name", "NAME", Kind::OwnList, "A survey. Give it once for each")])],
    run: |call, console| registers::change(call, console, Register::shed, "is shed"),
};
