//! One random call that describes a survey or changes a register.

use std::ffi::{c_char, CStr};
use std::ptr::null_mut;

use super::arguments::Arguments;
use super::exports::*;
use super::harness::{replace, Target};
use super::{problem, register_reads};

pub const NAMES: &[&CStr] = &[c"2025", c"2026", c"<b>", c"\xc3\x85land"];
/// Some are ids that are also given as numbers, and some only look like those.
pub const IDS: &[&CStr] = &[c"0", c"1", c"02", c"3", c"4.0", c"a", c"A", c"7", c"-8", c"\xc3\xa9"];

pub unsafe fn saved(r: Handle) -> Vec<u8> {
    let mut size = 0;
    assert_eq!(coord_register_size(r, &mut size), 0);
    let mut bytes = vec![0; size];
    assert_eq!(coord_register_save(r, bytes.as_mut_ptr(), size), 0);
    bytes
}

/// Draws the survey into a copy of the register. The saved copy shows all that both of them hold.
pub unsafe fn probe(target: Target, units: usize) -> Vec<u8> {
    let (mut copy, mut seen) = (null_mut(), vec![0; units]);
    assert_eq!(coord_register_copy(target.register, &mut copy), 0);
    let status =
        coord_register_draw(copy, c"probe".as_ptr(), target.handle, seen.as_mut_ptr(), units);
    assert_ne!(status, 8, "{:?}", CStr::from_ptr(coord_last_error()));
    seen.push(status as u8);
    seen.extend(saved(target.register));
    seen.extend(crate::saved::without_log(&saved(copy)));
    coord_register_free(copy);
    seen
}

/// Mostly the name of a survey that the register has.
pub unsafe fn known_name(a: &mut Arguments, r: Handle) -> *const c_char {
    let is_known = |name: &&CStr| coord_register_get_fact(r, name.as_ptr(), 3, &mut 0) == 0;
    let known: Vec<&CStr> = NAMES.iter().copied().filter(is_known).collect();
    let names = if known.is_empty() || a.slips() { NAMES } else { &known };
    a.text(names)
}

/// Distinct positions among `IDS`, but for a slip. They start anywhere, so units are born and die.
fn ids<T: 'static>(
    a: &mut Arguments,
    units: usize,
    id: fn(&mut Arguments, usize) -> T,
) -> *const T {
    let mut position = a.below(IDS.len());
    a.input(units, |a| {
        position += usize::from(!a.slips());
        id(a, position % IDS.len())
    })
}

pub unsafe fn step(a: &mut Arguments, target: &mut Target) -> Outcome {
    let (r, h) = (a.or_null(target.register), a.or_null(target.handle));
    match a.operation([1, 2, 3]) {
        0 => describe(a, r, h),
        1 if a.below(4) == 0 => renew(a, r, target),
        1 => add(a, r, h),
        _ => register_reads::step(a, r),
    }
}

unsafe fn describe(a: &mut Arguments, r: Handle, h: Handle) -> Outcome {
    let (units, count) = (a.length(a.units), a.length(a.samples));
    let share = |a: &mut Arguments| if a.slips() { a.oddity() } else { a.below(5) as f64 / 4.0 };
    match a.below(24) {
        0..=2 => call!(coord_set_ids(h, ids(a, units, |_, i| i as i64), units)),
        3 | 4 => call!(coord_set_text_ids(h, ids(a, units, |a, i| a.text(&IDS[i..=i])), units)),
        5..=7 => call!(coord_set_inclusion(h, a.design(), a.probabilities(units), units)),
        8 | 9 => {
            let pi = (1 + a.below(a.units)) as f64 / a.units as f64;
            call!(coord_set_inclusion(h, a.design(), a.input(units, |_| pi), units))
        }
        10 => call!(coord_set_strata(h, a.design(), a.input(units, Arguments::label), units)),
        11 => call!(coord_set_order(h, a.design(), a.probabilities(units), units)),
        12..=14 => call!(coord_set_scheme(h, a.design(), a.option(8))),
        15 | 16 => {
            let (name, weight) = (known_name(a, r), 0.1 + share(a));
            call!(coord_set_relation(h, name, a.option(2), a.option(3), weight))
        }
        17 if a.below(2) == 0 => call!(coord_set_rotation(h, known_name(a, r), share(a))),
        17 => call!(coord_set_note(h, a.text(NAMES))),
        18..=20 => {
            let [(keep, kept), (avoid, avoided)] = [3, 2].map(|most| {
                let count = a.below(most);
                let count = a.length(count);
                (a.input(count, |a| known_name(a, r)), count)
            });
            call!(coord_register_relate(r, h, keep, kept, avoid, avoided, share(a)))
        }
        21 if a.below(2) == 0 => {
            let count = a.length(2);
            let (labels, intervals) = (a.input(count, Arguments::label), a.probabilities(count));
            call!(coord_set_stratum_intervals(h, labels, intervals, count))
        }
        21 => {
            let count = a.length(2);
            let (labels, names) =
                (a.input(count, Arguments::label), a.input(count, |a| a.text(IDS)));
            call!(coord_set_stratum_names(h, labels, names, count))
        }
        // A list cannot be taken back, and ends the draws.
        22 if a.below(2) == 0 => {
            let with_probabilities = a.below(2) == 0;
            problem::set_samples(a, h, 0, count, with_probabilities)
        }
        _ => problem::set_progress(a, h),
    }
}

unsafe fn add(a: &mut Arguments, r: Handle, h: Handle) -> Outcome {
    let (name, units) = (a.text(NAMES), a.length(a.units));
    // The sample is what the numbers give, where the design allows that.
    let numbers: Vec<f64> = (0..=a.units).map(|_| a.below(256) as f64 / 255.0).collect();
    let mut sample: Vec<u8> = (0..=a.units).map(|_| a.flag()).collect();
    coord_draw_from_numbers(h, 0, numbers.as_ptr(), sample.as_mut_ptr(), a.units);
    let (numbers, sample) = (a.keep(numbers), a.keep(sample));
    match a.below(10) {
        0..=3 => call!(coord_register_draw(r, name, h, a.output(units), units)),
        4 | 5 => call!(coord_register_adopt(r, name, h, sample, units)),
        6 => {
            let start = if a.slips() { a.oddity() } else { [0.0, 0.0, 0.3][a.below(3)] };
            let direction = a.option(2).wrapping_mul(-2).wrapping_add(1);
            call!(coord_register_adopt_numbers(
                r, name, h, numbers, start, direction, sample, units
            ))
        }
        7 => call!(coord_register_adopt_reruns(r, name, h, sample, units)),
        8 => call!(coord_register_withdraw(r, known_name(a, r))),
        _ if a.below(3) == 0 => lend(a, r),
        _ if a.below(2) == 0 => call!(coord_register_shed(r, known_name(a, r))),
        _ => call!(coord_register_check_replaces(r, a.or_null(r))),
    }
}

/// Lends a part to a copy, since the bytes do not outlive this call. The copy must save as before.
unsafe fn lend(a: &mut Arguments, r: Handle) -> Outcome {
    let (part, mut bytes, mut length) = (1 + a.below(2), vec![0; 4096], 0);
    coord_register_save_part(r, part, bytes.as_mut_ptr(), bytes.len(), &mut length);
    bytes[length / 2] ^= u8::from(a.below(4) == 0);
    let mut copy = null_mut();
    coord_register_copy(r, &mut copy);
    let outcome = call!(coord_register_lend_part(copy, part, bytes.as_ptr(), length));
    assert!(copy.is_null() || saved(copy) == saved(r));
    coord_register_free(copy);
    outcome
}

/// Goes on with a copy of the register, with its saved bytes, or with a new one.
unsafe fn renew(a: &mut Arguments, r: Handle, target: &mut Target) -> Outcome {
    let mut bytes = saved(target.register);
    replace(&mut target.register, coord_register_free, |out| match a.below(8) {
        0 => {
            let histories = if a.slips() { usize::MAX } else { 1 + a.below(20) };
            call!(coord_register_new(a.below(256) as u64, histories, a.or_null(out)))
        }
        1..=3 => call!(coord_register_copy(r, a.or_null(out))),
        _ => {
            let place = a.below(256) * bytes.len() / 256;
            match a.below(8) {
                0 => bytes.truncate(place),
                1 => bytes[place] ^= 1,
                _ => {}
            }
            let length = if a.slips() { usize::MAX } else { bytes.len() };
            if a.below(2) == 0 {
                return call!(coord_register_load(a.keep(bytes), length, a.or_null(out)));
            }
            let rest = bytes.split_off(bytes.len() / 2);
            let lengths = vec![bytes.len(), rest.len()];
            let parts = vec![a.keep(bytes), a.keep(rest)];
            let (parts, lengths, out) = (a.keep(parts), a.keep(lengths), a.or_null(out));
            call!(coord_register_load_parts(parts, lengths, 2, None, null_mut(), out))
        }
    })
}
