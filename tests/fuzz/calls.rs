#![no_main]

#[path = "../calls/arguments.rs"]
mod arguments;
#[path = "../calls/exports.rs"]
mod exports;
#[path = "../calls/harness.rs"]
mod harness;
#[path = "../calls/sas.rs"]
mod sas;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    harness::run(bytes);
});
