//! SAS calls on some lists and a register, now and then with a key of the wrong kind.

use std::ffi::{c_char, CStr};

use super::arguments::Arguments;
use super::exports::*;
use super::sas_jobs::free;

declare! {
    coord_sas_new_list(*mut f64) -> i32;
    coord_sas_add_text(i32, *const c_char) -> i32;
    coord_sas_add_bytes(i32, *const c_char) -> i32;
    coord_sas_list_size(i32, *mut f64) -> i32;
    coord_sas_get_text(i32, i32) -> *const c_char;
    coord_sas_get_bytes(i32, i32) -> *const c_char;
    coord_sas_check_spelling(i32, *const c_char) -> i32;
    coord_sas_match_ids(i32, i32, *mut f64, i32) -> i32;
    coord_sas_rank_texts(i32, *mut f64, i32) -> i32;
    coord_sas_set_ids(i32, i32) -> i32;
    coord_sas_set_stratum_names(i32, *const f64, i32, i32) -> i32;
    coord_sas_set_note(i32, *const c_char) -> i32;
    coord_sas_set_reruns(i32, i32, i32, i32) -> i32;
    coord_sas_register_new(f64, f64, *mut f64) -> i32;
    coord_sas_register_load(i32, *mut f64) -> i32;
    coord_sas_register_save(i32, *mut f64) -> i32;
    coord_sas_register_relate(i32, i32, i32, i32, f64) -> i32;
    coord_sas_register_draw(i32, *const c_char, i32, *mut f64, i32) -> i32;
    coord_sas_register_inclusion(i32, *const c_char, i32, *mut f64, i32) -> i32;
    coord_sas_register_withdraw(i32, *const c_char) -> i32;
    coord_sas_register_report(i32, *const c_char, *const c_char, *mut f64) -> i32;
    coord_sas_adopt(i32, *const c_char, i32, *const f64, i32) -> i32;
    coord_sas_adopt_numbers(i32, *const c_char, i32, *const f64, i32, f64, f64, *const f64, i32) -> i32;
    coord_sas_adopt_reruns(i32, *const c_char, i32, *const f64, i32) -> i32;
}

/// The accent makes the library build its table of letters before the test counts its memory.
const TEXTS: [&CStr; 3] = [c"1", c"Åre ", c"01"];

/// Makes a list, and adds its key to those that were `made`.
unsafe fn list(a: &mut Arguments, made: &mut Vec<f64>, texts: &[&'static CStr]) -> i32 {
    let mut key = 0.0;
    aside!(a, coord_sas_new_list(a.or_null(&mut key)));
    texts.iter().for_each(|&text| aside!(a, coord_sas_add_text(key as i32, a.text(&[text]))));
    keep(a, made, key)
}

fn keep(a: &mut Arguments, made: &mut Vec<f64>, key: f64) -> i32 {
    made.push(key);
    (if a.slips() { made[a.below(made.len())] } else { key }) as i32
}

unsafe fn adopt(a: &mut Arguments, made: &mut Vec<f64>, [reg, key, ids]: [i32; 3]) {
    let (name, given) = (a.text(&[c"old"]), a.keep(vec![1.0, 0.0, 0.0]));
    aside!(a, coord_sas_set_inclusion(key, 1, a.keep(vec![1.0 / 3.0; 3]), 3));
    aside!(a, coord_sas_set_scheme(key, 1, a.text(&[c"simple_random", c"poisson"])));
    match a.below(3) {
        0 => aside!(a, coord_sas_adopt(reg, name, key, given, 3)),
        1 => {
            let numbers = a.keep(vec![0.1234, 0.5678, 0.9012]);
            aside!(a, coord_sas_adopt_numbers(reg, name, key, numbers, 3, 0.0, 1.0, given, 3));
        }
        _ => {
            let (members, reruns) = (list(a, made, &TEXTS[1..]), list(a, made, &[c"1", c"2"]));
            aside!(a, coord_sas_set_reruns(key, ids, members, reruns));
            aside!(a, coord_sas_adopt_reruns(reg, name, key, given, 3));
        }
    }
}

unsafe fn draw(a: &mut Arguments, made: &mut Vec<f64>, [reg, key, ids]: [i32; 3]) {
    let (related, mut out) = ([list(a, made, &[]), list(a, made, &[])], [0.0; 3]);
    aside!(a, coord_sas_set_inclusion(key, 1, a.probabilities(3), 3));
    aside!(a, coord_sas_set_stratum_names(key, a.keep(vec![0.0, 1.0, 2.0]), 3, ids));
    for name in TEXTS {
        let share = if a.slips() { a.oddity() } else { 0.0 };
        aside!(a, coord_sas_register_relate(reg, key, related[0], related[1], share));
        aside!(a, coord_sas_register_draw(reg, a.text(&[name]), key, out.as_mut_ptr(), 3));
        aside!(a, coord_sas_add_text(related[a.below(2)], name.as_ptr()));
    }
    aside!(a, coord_sas_register_inclusion(reg, a.text(&TEXTS), ids, out.as_mut_ptr(), 3));
    aside!(a, coord_sas_register_withdraw(reg, a.text(&TEXTS)));
}

/// Copies the saved register through hexadecimal, as the macros do through a file.
unsafe fn reopen(a: &mut Arguments, made: &mut Vec<f64>, reg: i32) {
    let [mut saved, mut entries, mut loaded] = [0.0; 3];
    aside!(a, coord_sas_register_save(reg, &mut saved));
    let (saved, copy) = (keep(a, made, saved), list(a, made, &[]));
    aside!(a, coord_sas_list_size(saved, &mut entries));
    for entry in 1..=entries as i32 {
        let hex = CStr::from_ptr(coord_sas_get_bytes(saved, entry)).to_owned();
        aside!(a, coord_sas_add_bytes(copy, if a.slips() { c"0g" } else { &hex }.as_ptr()));
    }
    aside!(a, coord_sas_register_load(copy, &mut loaded));
    made.push(loaded);
}

pub unsafe fn step(a: &mut Arguments) -> Outcome {
    let (made, [mut reg, mut key, mut report], mut out) = (&mut Vec::new(), [0.0; 3], [0.0; 3]);
    aside!(a, coord_sas_register_new(1.0, if a.slips() { a.oddity() } else { 3.0 }, &mut reg));
    aside!(a, coord_sas_new(a.length(3) as i32, 1, &mut key));
    let (reg, key, ids) = (keep(a, made, reg), keep(a, made, key), list(a, made, &TEXTS));
    let sample = list(a, made, &TEXTS[..1]);
    aside!(a, coord_sas_check_spelling(ids, a.text(&TEXTS)));
    aside!(a, coord_sas_match_ids(ids, sample, out.as_mut_ptr(), 3));
    aside!(a, coord_sas_rank_texts(ids, out.as_mut_ptr(), 3));
    aside!(a, coord_sas_set_ids(key, ids));
    aside!(a, coord_sas_set_note(key, a.text(&TEXTS)));
    [draw, adopt][a.below(2)](a, made, [reg, key, ids]);
    reopen(a, made, reg);
    let kind = a.text(&[c"surveys", c"samples", c"overlaps", c"burden", c"exceptions"]);
    aside!(a, coord_sas_register_report(reg, kind, a.text(&[c"", c"1"]), &mut report));
    assert!(!coord_sas_get_text(keep(a, made, report), a.option(4)).is_null());
    free(made.iter().map(|&key| key as i32))
}
