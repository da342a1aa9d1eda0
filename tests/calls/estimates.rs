//! One random call that prepares a frame or estimates a change.

use std::ffi::CStr;
use std::ptr::null;

use super::arguments::Arguments;
use super::exports::*;
use super::harness::{replace, Target};

const LABELS: &[&CStr] = &[c"91", c"091", c"9.1e1", c" ", c"Z\xfcrich", c"z\xc3\xbcrich", c"'"];
const RESULTS: usize = 8;

/// The estimate from the two drawn samples, which shows all that was set on them.
pub unsafe fn probe(Target { drawn: [first, second], .. }: Target, units: usize) -> Vec<u8> {
    let (both, values) = ([0.25; 8], [1.0, 2.0, 4.0, 8.0, 3.0, 5.0, 7.0, 9.0]);
    let (mut results, y) = ([0.0; RESULTS], values.as_ptr());
    let (both, out) = (both.as_ptr(), results.as_mut_ptr());
    coord_drawn_estimate_change(first, second, both, y, y, null(), null(), units, 0, out, RESULTS);
    results.into_iter().flat_map(f64::to_ne_bytes).collect()
}

/// The values before and after, and then their denominators or none.
pub fn values(a: &mut Arguments, units: usize) -> [*const f64; 4] {
    let arrays = [2, 4][a.below(2)];
    std::array::from_fn(|i| if i < arrays { a.probabilities(units) } else { null() })
}

pub fn results(a: &mut Arguments) -> (*mut f64, usize) {
    let count = a.length(RESULTS);
    (a.output(count), count)
}

fn optional<T>(a: &mut Arguments, array: impl FnOnce(&mut Arguments) -> *const T) -> *const T {
    if a.below(2) == 0 {
        null()
    } else {
        array(a)
    }
}

/// A design's sample from the solution, or any flags if there is none.
unsafe fn sample(a: &mut Arguments, h: Handle, design: usize, units: usize) -> *const u8 {
    let mut all = vec![0; a.units * a.designs];
    if coord_draw(h, 1, all.as_mut_ptr(), all.len()) != 0 || a.slips() {
        return a.input(units, Arguments::flag);
    }
    let mut flags = all.into_iter().cycle().skip(design % a.designs * a.units);
    a.input(units, |_| flags.next().unwrap())
}

/// Makes an estimator, and as a rule goes on to one call on it.
pub unsafe fn with_estimator(
    a: &mut Arguments,
    units: usize,
    make: impl FnOnce(*mut Handle) -> Outcome,
) -> Outcome {
    let mut made = std::ptr::null_mut();
    let mut outcome = replace(&mut made, coord_estimator_free, |out| make(a.or_null(out)));
    let e = a.or_null(made);
    if outcome.1 == 0 && a.below(3) == 0 {
        let ([y1, y2, x1, x2], (out, count)) = (values(a, units), results(a));
        let (from, to, measure) = (a.option(2) as usize, a.option(2) as usize, a.option(2));
        outcome = call!(coord_estimator_estimate_change(
            e, from, to, y1, y2, x1, x2, units, measure, out, count
        ));
    } else if outcome.1 == 0 && a.below(2) == 0 {
        let (replicates, length) = (a.length(2), 2 * a.below(5));
        outcome = call!(coord_estimator_get_replicates(
            e,
            replicates,
            a.output(1),
            a.output(length),
            length
        ));
    }
    coord_estimator_free(made);
    outcome
}

pub unsafe fn step(a: &mut Arguments, target: &mut Target) -> Outcome {
    let (h, which) = (a.or_null(target.handle), a.below(2));
    let (drawn, units, strata) = (a.or_null(target.drawn[which]), a.length(a.units), a.below(3));
    let (from, to, strata) = (a.design(), a.design(), a.length(strata));
    match a.below(16) {
        operation @ 0..=1 => {
            let (size, labels) = (a.probabilities(units), a.input(units, Arguments::label));
            let keys = optional(a, |a| a.input(strata, Arguments::label));
            let (n, pi) = (a.input(strata, |a| a.below(8) as f64 / 2.0), a.output(units));
            if operation == 0 {
                return call!(coord_inclusion_probabilities(
                    size, labels, units, keys, n, strata, pi
                ));
            }
            call!(coord_inclusion_probabilities_take_all(size, labels, units, keys, n, strata, pi))
        }
        2 => {
            let labels = a.input(units, |a| a.text(LABELS));
            call!(coord_find_lookalikes(labels, units, a.output(units)))
        }
        3 => {
            let counts = a.input(units, |a| a.option(3) as usize);
            let intervals = optional(a, |a| a.probabilities(units));
            call!(coord_collapse_strata(counts, intervals, a.output(units), units))
        }
        4 => call!(coord_get_pair_overlap(h, from, to, a.output(units), units)),
        operation @ 5..=7 => {
            let (first, second) = (sample(a, h, from, units), sample(a, h, to, units));
            let ([y1, y2, x1, x2], (out, count)) = (values(a, units), results(a));
            if operation == 5 {
                return call!(coord_estimate_change(
                    h, from, to, first, second, y1, y2, units, out, count
                ));
            }
            let measure = a.option(2);
            call!(coord_estimate_ratio_change(
                h, from, to, first, second, y1, y2, x1, x2, units, measure, out, count
            ))
        }
        8 | 9 => {
            let selected = a.input(units, Arguments::flag);
            let pi = if a.below(4) == 0 { a.probabilities(units) } else { a.input(units, |_| 0.5) };
            let labels = optional(a, |a| a.input(units, Arguments::label));
            let keys = optional(a, |a| a.probabilities(units));
            replace(&mut target.drawn[which], coord_drawn_free, |out| {
                call!(coord_drawn_new(selected, pi, labels, keys, units, a.or_null(out)))
            })
        }
        10 => {
            let labels = a.input(strata, Arguments::label);
            let sizes = a.input(strata, |a| a.option(8) as f64 / 2.0);
            let intervals = optional(a, |a| a.probabilities(strata));
            call!(coord_drawn_set_sizes(drawn, labels, sizes, intervals, strata))
        }
        11 if a.below(4) == 0 => call!(coord_drawn_set_in_register(drawn)),
        11 if a.below(2) == 0 => call!(coord_drawn_set_scheme(drawn, a.option(8))),
        11 => call!(coord_drawn_set_rules(drawn, a.input(units, |a| 1 + a.option(3)), units)),
        14 | 15 => {
            let (designs, selected) = (a.keep(vec![from]), sample(a, h, from, units));
            with_estimator(a, units, |out| {
                call!(coord_new_estimator(h, designs, 1, selected, units, out))
            })
        }
        _ => {
            let both =
                if a.below(4) == 0 { a.probabilities(units) } else { a.input(units, |_| 0.25) };
            let ([y1, y2, x1, x2], (out, count)) = (values(a, units), results(a));
            let (other, measure) = (target.drawn[1 - which], a.option(2));
            call!(coord_drawn_estimate_change(
                drawn, other, both, y1, y2, x1, x2, units, measure, out, count
            ))
        }
    }
}
