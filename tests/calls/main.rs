//! Seeded random sequences of C and SAS calls: no crash, no leak, and no change from a failed call.

#[path = "../allocator/mod.rs"]
#[allow(dead_code)]
mod allocator;
mod arguments;
mod estimates;
mod exports;
mod harness;
mod loader;
mod problem;
mod register;
mod register_reads;
mod sas;
mod sas_jobs;
#[path = "../saved/mod.rs"]
mod saved;
mod tables;

use std::collections::BTreeMap;

/// These cannot fail, and so have no outcome to count.
const NO_STATUS: [&str; 17] = [
    "coord_drawn_free",
    "coord_estimator_free",
    "coord_free",
    "coord_job_free",
    "coord_last_error",
    "coord_last_error_tagged",
    "coord_last_warning",
    "coord_last_warning_tagged",
    "coord_register_free",
    "coord_sas_get_bytes",
    "coord_sas_last_error",
    "coord_sas_link_target",
    "coord_sas_next_text",
    "coord_sas_next_warning",
    "coord_sas_version",
    "coord_table_free",
    "coord_version",
];
/// These take a path, so tests/file calls them.
const ON_FILES: [&str; 9] = [
    "coord_register_check",
    "coord_register_salvage",
    "coord_turn_free",
    "coord_turn_wait",
    "coord_turn_write",
    "coord_register_open",
    "coord_register_overwrite",
    "coord_register_read",
    "coord_register_write",
];

fn random_bytes(seed: u64, length: usize) -> Vec<u8> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let byte = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    };
    (0..length).map(byte).collect()
}

fn run_all(seeds: std::ops::Range<u64>) -> harness::Reach {
    let mut reach = harness::Reach::default();
    seeds.for_each(|seed| harness::run(&random_bytes(seed, 3_000), &mut reach));
    reach
}

#[test]
fn random_calls_do_no_harm() {
    // The first run leaves the thread's messages and the table of keys allocated.
    // SAFETY: the library refuses a NULL handle and an unknown key.
    let leave_the_same_messages = || unsafe {
        exports::coord_solve_method2(std::ptr::null_mut());
        exports::coord_sas_free(0);
        exports::coord_sas_last_error();
    };
    run_all(0..20);
    leave_the_same_messages();
    let held = allocator::held();
    let harness::Reach { solved_calls, outcomes } = run_all(0..4_000);
    assert!(solved_calls > 10_000, "only {solved_calls} calls were on a solution");
    assert_both_outcomes(outcomes, |name| !is_of_tables(name));
    leave_the_same_messages();
    assert_eq!(allocator::held(), held);
}

fn is_of_tables(name: &str) -> bool {
    name.starts_with("coord_table_") || name.starts_with("coord_job_")
}

/// Goes by the list of exports, so that a new one cannot be left out unseen.
fn assert_both_outcomes(outcomes: BTreeMap<&str, [usize; 2]>, is_wanted: fn(&str) -> bool) {
    let exports = include_str!("../install/exports.txt").lines().filter(|name| is_wanted(name));
    let counted = exports.filter(|name| !NO_STATUS.contains(name) && !ON_FILES.contains(name));
    let counts = counted.map(|name| (name, outcomes.get(name).copied().unwrap_or_default()));
    let missed: Vec<_> =
        counts.filter(|(_, [successes, failures])| successes.min(failures) < &3).collect();
    assert!(missed.is_empty(), "too few successes or failures: {missed:?}");
}

#[test]
fn random_jobs_do_no_harm() {
    let run = |seeds: std::ops::Range<u64>| {
        let mut reach = harness::Reach::default();
        seeds.for_each(|seed| tables::run(&random_bytes(seed, 3_000), &mut reach));
        assert!(reach.outcomes["coord_job_run"][0] > 200, "{:?}", reach.outcomes);
        reach.outcomes
    };
    // The first run leaves the messages allocated.
    run(0..2_000);
    let held = allocator::held();
    assert_both_outcomes(run(0..2_000), is_of_tables);
    assert_eq!(allocator::held(), held);
}

#[test]
fn a_damaged_register_is_refused_or_can_be_used() {
    let mut loaded = 0;
    for seed in 0..10_000 {
        let saved = loader::damaged(&random_bytes(seed, 6 + seed as usize % 8));
        let peak = allocator::peak_of(|| drop(coord::Register::from_bytes(&saved)));
        assert!(peak < 50_000, "seed {seed}: {} bytes took {peak} to load", saved.len());
        loaded += usize::from(loader::run(&saved));
    }
    assert!((500..4_000).contains(&loaded), "{loaded} damaged registers loaded");
}
