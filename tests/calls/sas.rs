//! One random call on a problem, through the SAS entry points.

use std::ffi::CStr;

use super::arguments::Arguments;
use super::exports::*;
use super::harness::Target;
use super::sas_jobs;

const METHODS: &[&CStr] = &[
    c"method2",
    c"nearest",
    c"METHOD1",
    c"ipf  ",
    c"transport",
    c"successive",
    c"controlled",
    c"controlled_joint",
];
const SCHEMES: &[&CStr] =
    &[c"unknown", c"simple_random", c"systematic", c"sampford", c"max_entropy", c"poisson"];
const FIGURES: &[&CStr] = &[c"expected_overlap", c"bound", c"nonpreferred_probability"];

/// Doubles that stand for whole numbers, and now and then do not.
fn numbers(a: &mut Arguments, length: usize, value: impl Fn(&mut Arguments) -> f64) -> *const f64 {
    a.input(length, |a| if a.slips() { a.oddity() } else { value(a) })
}

pub unsafe fn step(a: &mut Arguments, target: Target) -> Outcome {
    let key = if a.slips() { [0, -1, i32::MAX, -999_999_999][a.below(4)] } else { target.key };
    let (design, units, count) =
        ((a.design() as i32).wrapping_add(1), a.length(a.units), a.length(a.samples));
    // A length of usize::MAX arrives as −1.
    let (n, m) = (units as i32, count as i32);
    let flags = |a: &mut Arguments, length| numbers(a, length, |a| a.flag().into());
    let seed = if a.slips() { a.oddity() } else { 7.0 };
    let outcome = match a.operation([13, 21, 35]) {
        0 => call!(coord_sas_set_goal(key, a.text(&[c"max", c" Min "]))),
        1 => call!(coord_sas_set_objective(key, a.text(&[c"overlap", c"nonpreferred"]))),
        2..=5 | 8 | 9 if !a.lists() => {
            call!(coord_sas_set_inclusion(key, design, a.probabilities(units), n))
        }
        6 => call!(coord_sas_set_strata(key, design, numbers(a, units, |a| a.label() as f64), n)),
        7 if a.below(3) == 0 => call!(coord_sas_set_order(key, design, a.probabilities(units), n)),
        7 => call!(coord_sas_set_scheme(key, design, a.text(SCHEMES))),
        2..=5 | 8 | 9 => {
            let (sizes, members) = a.list(count);
            let mut sizes: Vec<f64> = sizes.iter().map(|&size| size as f64).collect();
            if let (true, Some(size)) = (a.slips(), sizes.first_mut()) {
                *size = a.oddity();
            }
            let members: Vec<f64> = members.iter().map(|&k| f64::from(k) + 1.0).collect();
            let (total, given) = (members.len() as i32, if a.below(4) == 0 { 0 } else { m });
            call!(coord_sas_set_samples(
                key,
                design,
                a.keep(sizes),
                m,
                a.keep(members),
                total,
                a.distribution(count),
                given,
            ))
        }
        10 if a.below(2) == 0 => sas_jobs::step(a),
        10 => call!(coord_sas_list_samples(key, design)),
        11 => call!(coord_sas_set_nonpreferred(key, flags(a, count), m)),
        12 => call!(coord_sas_set_time_limit(key, a.time_limit())),
        13..=19 => call!(coord_sas_solve(key, a.text(METHODS))),
        20 => {
            let [first, second] =
                [(); 2].map(|()| numbers(a, count, |a| 1.0 + f64::from(a.option(a.samples))));
            call!(coord_sas_load_plan(
                key,
                a.length(count) as i32,
                first,
                m,
                second,
                m,
                a.distribution(count),
                m,
            ))
        }
        21 => call!(coord_sas_get_figure(key, a.text(FIGURES), a.output(1))),
        22 => call!(coord_sas_plan_size(key, a.output(1))),
        23 => {
            call!(coord_sas_get_plan(key, a.output(64), 64, a.output(64), 64, a.output(count), m))
        }
        24 => {
            let length = a.length(a.units * a.designs);
            call!(coord_sas_draw(key, seed, a.output(length), length as i32))
        }
        25 => {
            call!(coord_sas_draw_given(
                key,
                flags(a, units),
                n,
                seed,
                a.output(a.units),
                a.units as i32
            ))
        }
        26 => call!(coord_sas_get_conditional(
            key,
            flags(a, a.units),
            a.units as i32,
            a.output(units),
            n
        )),
        27 => {
            call!(coord_sas_draw_from_numbers(
                key,
                design,
                a.probabilities(units),
                n,
                a.output(units),
                n
            ))
        }
        28 => call!(coord_sas_get_inclusion(key, design, a.output(units), n)),
        29 if a.below(2) == 0 => call!(coord_sas_get_unit_overlap(key, a.output(units), n)),
        29 => call!(coord_sas_get_rules(key, a.output(units), n)),
        30 => call!(coord_sas_get_sample_probs(key, design, a.output(count), m)),
        31 => {
            let length = a.length(a.units * a.units);
            call!(coord_sas_get_joint_inclusion(key, design, a.output(length), length as i32))
        }
        32 if a.below(3) == 0 => {
            call!(coord_sas_get_design_change(key, design, a.output(1), a.output(1)))
        }
        32 if a.below(2) == 0 => call!(coord_sas_get_unmet_pairs(key, design, a.output(1))),
        32 => call!(coord_sas_samples_size(key, design, a.output(1), a.output(1))),
        33 => call!(coord_sas_get_hopeless(key, design, a.output(count), m)),
        _ => call!(coord_sas_get_samples(
            key,
            design,
            a.output(count),
            m,
            a.output(64),
            64,
            a.output(count),
            m,
        )),
    };
    assert!(outcome.1 == 0 || !CStr::from_ptr(coord_sas_last_error()).is_empty());
    while !CStr::from_ptr(coord_sas_next_warning()).is_empty() {}
    outcome
}
