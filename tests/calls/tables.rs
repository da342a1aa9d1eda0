//! Turns any bytes into jobs on tables of untidy cells, through the C API.

use std::ffi::{c_char, CStr};
use std::ptr::{null, null_mut};

use super::arguments::Arguments;
use super::exports::*;
use super::harness::Reach;
use super::problem::progress;
use super::register::saved;

const COLUMNS: [&CStr; 9] =
    [c"id", c"h", c"n", c"prob", c"sample", c"replicate", c"survey", c"goal", c"Selected"];
const TEXTS: [&CStr; 9] = [c"a", c"b", c"1", c"01", c" a", c"keep", c"<1|", c"Z\xfc", c""];
const NUMBERS: [f64; 8] = [1.0, 2.0, 0.0, 1.0, 0.5, 3.0, 1e18, -0.0];
const VERBS: [&CStr; 12] = [
    c"void",
    c"shed",
    c"weigh",
    c"list",
    c"draw",
    c"adopt",
    c"draw",
    c"report",
    c"solve",
    c"design",
    c"match",
    c"allocate",
];
const TABLES: [&CStr; 7] =
    [c"sample", c"surveys", c"units", c"overlaps", c"design", c"rows", c"fairness"];

struct Run<'a, 'b> {
    a: Arguments<'a>,
    reach: &'b mut Reach,
}

impl Run<'_, '_> {
    fn note(&mut self, (name, status): Outcome) -> bool {
        // SAFETY: the message is never NULL, and lasts until the next call.
        let message = unsafe { CStr::from_ptr(coord_last_error()) };
        assert!((0..INTERNAL).contains(&status), "{name} gave status {status}: {message:?}");
        assert!(self.a.take_outputs().is_none() || status == 0, "{name} wrote to a buffer");
        self.reach.count((name, status));
        status == 0
    }

    unsafe fn table(&mut self) -> Handle {
        let mut table = null_mut();
        let out = self.a.or_null(&mut table);
        assert_eq!(self.note(call!(coord_table_new(out))), !out.is_null());
        for name in COLUMNS {
            let (a, is_id) = (&mut self.a, name == c"id");
            let (t, rows) = (a.or_null(table), a.length(a.units));
            let outcome = match a.below(if is_id { 16 } else { 4 }) {
                0 => continue,
                1 => {
                    let texts = a.input(rows, |a| a.text(&TEXTS));
                    call!(coord_table_add_texts(t, name.as_ptr(), texts, rows))
                }
                kind => {
                    let mut row = 0.0;
                    let numbers = a.input(rows, |a| {
                        row += 1.0;
                        match kind {
                            _ if a.slips() => a.oddity(),
                            4.. => row,
                            _ => NUMBERS[a.below(4 * kind - 4)],
                        }
                    });
                    call!(coord_table_add_numbers(t, name.as_ptr(), numbers, rows))
                }
            };
            self.note(outcome);
        }
        table
    }

    unsafe fn set_table(&mut self, job: Handle, option: *const c_char) {
        let table = self.table();
        let outcome = call!(coord_job_set_table(job, option, self.a.or_null(table)));
        self.note(outcome);
        coord_table_free(table);
    }

    unsafe fn set_option(&mut self, job: Handle) {
        let a = &mut self.a;
        let (options, values): (&[&CStr], &[&CStr]) = match a.below(12) {
            8 => (&[c"cluster", c"parent", c"former", c"neyman", c"precision"], &COLUMNS),
            9 => (&[c"within"], &[c"a", c"b", c"id"]),
            10 => (
                &[c"pattern", c"groups", c"group", c"certain_above", c"total"],
                &[c"1", c"2", c"1-1-2"],
            ),
            0..3 => (
                &[c"strata", c"order", c"order", c"size", c"prob", c"n", c"sample", c"drawn"],
                &COLUMNS,
            ),
            3 => (&[c"keep", c"avoid", c"name", c"panel", c"replaces"], &[c"a", c"b", c"id"]),
            11 => {
                let stop = if a.slips() { job } else { null_mut() };
                let outcome = call!(coord_job_set_progress(a.or_null(job), Some(progress), stop));
                self.note(outcome);
                return;
            }
            6 => (&[c"tables"], &[c"sample", c"units", c"designs", c"joint", c"conditional"]),
            4 => (&[c"scheme"], &[c"systematic", c"poisson", c"simple_random"]),
            5 => {
                let option = a.text(&[
                    c"sizes",
                    c"sample",
                    c"samples",
                    c"reruns",
                    c"relations",
                    c"responded",
                    c"plan",
                    c"closed",
                ]);
                return self.set_table(job, option);
            }
            _ => {
                let option = a.text(&[
                    c"rotate",
                    c"rate",
                    c"serpentine",
                    c"take_all",
                    c"replicates",
                    c"reruns_of_plan",
                    c"dry_run",
                ]);
                let outcome = call!(coord_job_set_number(job, option, NUMBERS[a.below(8)]));
                self.note(outcome);
                return;
            }
        };
        let outcome = call!(coord_job_set_text(job, a.text(options), a.text(values)));
        self.note(outcome);
    }

    unsafe fn read(&mut self, job: Handle) {
        let (mut table, mut rows, mut columns) = (null_mut(), 0, 0);
        let outcome = call!(coord_job_get_table(job, self.a.text(&TABLES), &mut table));
        self.note(outcome);
        self.note(call!(coord_table_get_size(table, &mut rows, &mut columns)));
        let a = &mut self.a;
        let (column, rows) = (a.below(columns + 1), a.length(rows));
        let outcome = match a.below(4) {
            0 => call!(coord_table_find_column(table, a.text(&COLUMNS), a.output(1))),
            1 => call!(coord_table_get_column(table, column, a.output(1), a.output(1))),
            2 => call!(coord_table_get_numbers(table, column, a.output(rows), rows)),
            _ => call!(coord_table_get_texts(table, column, a.output(rows), rows)),
        };
        self.note(outcome);
        coord_table_free(table);
    }

    unsafe fn job(&mut self, register: Handle) {
        let (mut job, verb) = (null_mut(), self.a.text(&VERBS));
        let out = self.a.or_null(&mut job);
        assert_eq!(self.note(call!(coord_job_new(out))), !out.is_null());
        let in_register = if self.a.below(2) == 0 { register } else { null_mut() };
        self.set_table(job, c"frame".as_ptr());
        let mut usual = vec![(c"id", c"id"), (c"name", [c"a", c"b", c"id"][self.a.below(3)])];
        usual.extend(in_register.is_null().then_some((c"seed", c"1")));
        usual.extend(TABLES.map(|report| (c"report", report)));
        for (option, value) in usual {
            coord_job_set_text(job, option.as_ptr(), value.as_ptr());
        }
        coord_job_set_number(job, c"n".as_ptr(), 1.0);
        (0..self.a.below(5)).for_each(|_| self.set_option(job));

        let before = saved(register);
        if !self.note(call!(coord_job_run(job, verb, in_register))) {
            assert_eq!(saved(register), before);
        }
        (0..4).for_each(|_| self.read(job));
        let mut estimator = null_mut();
        self.note(call!(coord_job_new_estimator(job, in_register, &mut estimator)));
        let other = self.a.or_null(job);
        self.note(call!(coord_job_share_plan(job, other)));
        coord_estimator_free(estimator);
        coord_job_free(job);
    }
}

pub fn run(bytes: &[u8], reach: &mut Reach) {
    let (mut run, mut register) = (Run { a: Arguments::new(bytes), reach }, null_mut());
    // SAFETY: each object is live or NULL, and each array has its stated length or one that is refused.
    unsafe {
        assert_eq!(coord_register_new(1, 3, &mut register), 0);
        while !run.a.is_spent() {
            run.job(register);
        }
        coord_register_free(register);
        coord_job_run(null_mut(), null(), null_mut());
    }
}
