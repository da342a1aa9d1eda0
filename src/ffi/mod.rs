//! The C API. Each export checks its pointers, calls the Rust API, and reports a status.
//!
//! The comments on the exports become include/coord.h. Their safety contract is common to all and
//! stands once, in that header's preamble in cbindgen.toml.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

// The header lists the exports in this order, which the blank lines keep from being sorted.
mod constants;
mod guard;
mod handle;
mod pointers;

mod frames;

mod designs;
mod lists;
mod solvers;

mod results;

mod draws;
mod plans;

mod estimates;
mod estimator;

mod drawn;
mod register;
mod tables;

/// cbindgen:ignore
mod floats;
/// cbindgen:ignore
mod sas;
