//! The jobs of a few SAS macros in a row, with some odd parameters and values.

use std::ffi::{c_char, CStr};

use super::arguments::Arguments;
use super::exports::*;

declare! {
    coord_sas_new_list(*mut f64) -> i32;
    coord_sas_add_bytes(i32, *const c_char) -> i32;
    coord_sas_list_size(i32, *mut f64) -> i32;
    coord_sas_get_bytes(i32, i32) -> *const c_char;
    coord_sas_new_job(*const c_char, *mut f64) -> i32;
    coord_sas_set_parameter(i32, *const c_char) -> i32;
    coord_sas_next_text(i32, *const c_char) -> *const c_char;
    coord_sas_add_variable(i32, *const c_char, i32, *mut f64) -> i32;
    coord_sas_add_number(i32, f64, i32) -> i32;
    coord_sas_add_cell(i32, *const c_char) -> i32;
    coord_sas_run(i32, i32, *mut f64) -> i32;
    coord_sas_queue_output(i32, *const c_char, *mut f64, *mut f64, *mut f64) -> i32;
    coord_sas_next_number(i32, *mut f64, *mut f64) -> i32;
}

const USUAL: [&CStr; 6] = [c"data=d", c"name=a", c"id=x", c"n=1", c"seed=1", c"histories=3"];
const OTHERS: [&CStr; 12] = [
    c"strata=x*'t'n",
    c"strata=t (",
    c"control=t x",
    c"size=x .",
    c"names='\xc3\x85 1'n \"",
    c"sample=d",
    c"given=x",
    c"sampsize=d 2",
    c"outweights=w",
    c"relations=d",
    c"reruns=d",
    c"report=units",
];

/// Gives the key of any saved register.
unsafe fn run(a: &mut Arguments, name: &'static CStr, bytes: i32) -> i32 {
    let [mut key, mut saved, mut x, mut y, mut z] = [0.0; 5];
    aside!(a, coord_sas_new_job(a.text(&[name]), &mut key));
    let job = key as i32;
    USUAL.iter().for_each(|&setting| aside!(a, coord_sas_set_parameter(job, a.text(&[setting]))));
    (0..a.below(3)).for_each(|_| aside!(a, coord_sas_set_parameter(job, a.text(&OTHERS))));
    while !CStr::from_ptr(coord_sas_next_text(job, a.text(&[c"input"]))).is_empty() {
        aside!(a, coord_sas_add_variable(job, a.text(&[c"x"]), 0, &mut x));
        for number in [1.0, 2.0, 3.0] {
            let (job, number) =
                (if a.slips() { 0 } else { job }, if a.slips() { a.oddity() } else { number });
            aside!(a, coord_sas_add_number(job, number, 0));
        }
        aside!(a, coord_sas_add_variable(job, a.text(&[c"t"]), 1, &mut x));
        (0..3).for_each(|_| aside!(a, coord_sas_add_cell(job, a.text(&[c"\xc3\x85re", c"b"]))));
    }
    aside!(a, coord_sas_run(job, bytes, &mut saved));
    let output = a.text(&[c"out", c"outweights"]);
    aside!(a, coord_sas_queue_output(job, output, &mut x, &mut y, &mut z));
    aside!(a, coord_sas_next_number(job, &mut x, &mut y));
    coord_sas_next_text(job, a.text(&[c"note", c"figure", c"variable", c"text"]));
    aside!(a, coord_sas_free(job));
    saved as i32
}

/// Copies a saved register through hexadecimal, as the macros do through its file.
unsafe fn copy(a: &mut Arguments, saved: i32) -> i32 {
    let [mut list, mut entries] = [0.0; 2];
    aside!(a, coord_sas_new_list(a.or_null(&mut list)));
    aside!(a, coord_sas_list_size(saved, &mut entries));
    for entry in 1..=entries as i32 {
        let hex = CStr::from_ptr(coord_sas_get_bytes(saved, entry)).to_owned();
        aside!(a, coord_sas_add_bytes(list as i32, if a.slips() { c"0g" } else { &hex }.as_ptr()));
    }
    assert!(!coord_sas_get_bytes(saved, a.option(4)).is_null());
    list as i32
}

pub unsafe fn step(a: &mut Arguments) -> Outcome {
    let empty = run(a, c"coord_register_create", 0);
    let name = [c"coord_select", c"coord_register_draw", c"coord_register_adopt"][a.below(3)];
    let drawn = run(a, name, empty);
    // Now and then a problem's key stands in for a list's.
    let mut problem = 0.0;
    aside!(a, coord_sas_new(a.length(3) as i32, 1, &mut problem));
    let saved = if a.slips() { problem as i32 } else { drawn };
    let copied = copy(a, saved);
    let last = [c"coord_register_report", c"coord_register_shed"][a.below(2)];
    for key in [empty, drawn, problem as i32, copied, run(a, last, copied)] {
        assert!(key == 0 || coord_sas_free(key) == 0);
    }
    ("coord_sas_free", 0)
}
