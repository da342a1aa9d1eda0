//! The entry points for SAS, in the only types that PROC PROTO has everywhere: `int`, `double`,
//! `double *` and `char *`. Each converts its arguments and calls the Rust API.
//!
//! `make header` makes bindings/sas/coord_sas.h of them, and of that the prototypes and the wrappers.

// PROC PROTO has no structure for an array, so each takes two arguments.
#![allow(clippy::too_many_arguments)]

// The header lists the entry points in this order, which the blank lines keep from being sorted.
mod arguments;
mod keys;
mod message;
mod wording;

mod problem;

mod lists;

mod draws;
mod plans;
mod results;

mod register;

mod jobs;
