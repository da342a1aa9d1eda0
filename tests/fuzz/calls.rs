#![no_main]

#[path = "../calls/arguments.rs"]
mod arguments;
#[path = "../calls/estimates.rs"]
mod estimates;
#[path = "../calls/exports.rs"]
mod exports;
#[path = "../calls/harness.rs"]
mod harness;
#[path = "../calls/problem.rs"]
mod problem;
#[path = "../calls/register.rs"]
mod register;
#[path = "../calls/register_reads.rs"]
mod register_reads;
#[path = "../calls/sas.rs"]
mod sas;
#[path = "../calls/sas_jobs.rs"]
mod sas_jobs;
#[path = "../saved/mod.rs"]
mod saved;
#[path = "../calls/tables.rs"]
mod tables;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    harness::run(bytes, &mut harness::Reach::default());
    tables::run(bytes, &mut harness::Reach::default());
});
