//! One random call that describes, solves or reads a problem.

use std::ptr::{null, null_mut};

use super::arguments::Arguments;
use super::exports::*;
use super::harness::replace;

pub unsafe extern "C" fn progress(stop: *mut std::ffi::c_void, _: f64) -> i32 {
    i32::from(!stop.is_null())
}

pub unsafe fn set_progress(a: &mut Arguments, h: Handle) -> Outcome {
    call!(coord_set_progress(
        h,
        (a.below(2) == 0).then_some(progress),
        if a.slips() { h } else { null_mut() },
    ))
}

pub unsafe fn set_samples(
    a: &mut Arguments,
    h: Handle,
    design: usize,
    count: usize,
    with_probabilities: bool,
) -> Outcome {
    let (sizes, members) = a.list(count);
    let ends = sizes.iter().scan(0, |end, size| Some(std::mem::replace(end, *end + size)));
    let mut offsets: Vec<usize> = ends.chain([members.len()]).collect();
    if a.slips() {
        offsets[0] = usize::MAX;
    }
    let p = if with_probabilities { a.distribution(count) } else { null() };
    call!(coord_set_samples(h, design, count, a.keep(offsets), a.keep(members), p))
}

pub unsafe fn step(a: &mut Arguments, h: Handle) -> Outcome {
    let (design, units, count) = (a.design(), a.length(a.units), a.length(a.samples));
    match a.operation([15, 24, 39]) {
        0 => call!(coord_set_goal(h, a.option(2))),
        1 => call!(coord_set_objective(h, a.option(2))),
        2..=5 | 9 | 10 if !a.lists() => {
            call!(coord_set_inclusion(h, design, a.probabilities(units), units))
        }
        6 if a.below(2) == 0 => call!(coord_set_order(h, design, a.probabilities(units), units)),
        6 => call!(coord_set_strata(h, design, a.input(units, Arguments::label), units)),
        7 | 8 => call!(coord_set_scheme(h, design, a.option(8))),
        2..=5 | 9 | 10 => {
            let with_probabilities = a.below(4) > 0;
            set_samples(a, h, design, count, with_probabilities)
        }
        11 if a.below(8) == 0 => {
            let mut made = null_mut();
            let outcome = replace(&mut made, coord_free, |out| {
                call!(coord_new(units, a.length(a.designs), a.or_null(out)))
            });
            coord_free(made);
            outcome
        }
        11 => call!(coord_list_samples(h, design)),
        12 => call!(coord_set_nonpreferred(h, a.input(count, Arguments::flag), count)),
        13 if a.below(2) == 0 => call!(coord_set_threads(h, a.length(1))),
        13 => call!(coord_set_time_limit(h, a.time_limit())),
        14 => set_progress(a, h),
        15 | 16 => call!(coord_solve_method2(h)),
        17 if a.below(2) == 0 => call!(coord_solve_nearest(h)),
        17 => call!(coord_solve_method1(h)),
        18 => call!(coord_solve_ipf(h)),
        19 => call!(coord_solve_transport(h)),
        20 | 21 => call!(coord_solve_successive(h)),
        22 => call!(coord_solve_controlled(h, a.option(2))),
        23 => {
            let [first, second] = [(); 2].map(|()| a.input(count, |a| a.option(a.samples) as u32));
            call!(coord_load_plan(h, count, first, second, a.distribution(count)))
        }
        24 => call!(coord_get_figure(h, a.option(7), a.output(1))),
        25 => call!(coord_plan_size(h, a.output(1))),
        26 => {
            let room = a.length(64);
            call!(coord_get_plan(h, room, a.output(room), a.output(room), a.output(room)))
        }
        27 => {
            let length = a.length(a.units * a.designs);
            call!(coord_draw(h, a.below(256) as u64, a.output(length), length))
        }
        28 => {
            call!(coord_draw_given(h, a.input(units, Arguments::flag), 5, a.output(units), units))
        }
        29 => {
            call!(coord_get_conditional(h, a.input(units, Arguments::flag), a.output(units), units))
        }
        30 => call!(coord_draw_from_numbers(
            h,
            design,
            a.probabilities(units),
            a.output(units),
            units
        )),
        31 => call!(coord_get_inclusion(h, design, a.output(units), units)),
        32 => call!(coord_get_unit_overlap(h, a.output(units), units)),
        33 => call!(coord_get_rules(h, a.output(units), units)),
        34 => call!(coord_get_sample_probabilities(h, design, a.output(count), count)),
        35 => {
            let length = a.length(a.units * a.units);
            call!(coord_get_joint_inclusion(h, design, a.output(length), length))
        }
        36 if a.below(3) == 0 => {
            call!(coord_get_design_change(h, design, a.output(1), a.output(1)))
        }
        36 if a.below(2) == 0 => call!(coord_get_unmet_pairs(h, design, a.output(1))),
        36 => call!(coord_samples_size(h, design, a.output(1), a.output(1))),
        37 => call!(coord_get_hopeless(h, design, a.output(count), count)),
        _ => {
            let room = a.length(64);
            let offsets = a.output(count.saturating_add(1));
            call!(coord_get_samples(
                h,
                design,
                count,
                offsets,
                room,
                a.output(room),
                a.output(count)
            ))
        }
    }
}
