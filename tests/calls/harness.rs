//! Turns any bytes into a sequence of C calls, most of them sensible and some not.
//!
//! Each call goes to one handle and, only if it succeeds, to a twin. The two must then always agree,
//! which shows that a failed call changed nothing.

use std::collections::BTreeMap;
use std::ffi::CStr;
use std::ptr::null_mut;
use std::time::UNIX_EPOCH;

use super::arguments::Arguments;
use super::exports::*;
use super::{estimates, problem, register, sas};

/// A C handle and a SAS key, on populations of one size, with a register and two drawn samples.
#[derive(Clone, Copy)]
pub struct Target {
    pub handle: Handle,
    pub key: i32,
    pub register: Handle,
    pub drawn: [Handle; 2],
}

/// How far the sequences got, as a sign that the deeper code was reached.
#[derive(Default)]
pub struct Reach {
    /// The calls that succeeded after a solve.
    pub solved_calls: usize,
    /// How often each export succeeded, and how often it failed.
    pub outcomes: BTreeMap<&'static str, [usize; 2]>,
}

impl Reach {
    pub fn count(&mut self, (name, status): Outcome) {
        self.outcomes.entry(name).or_default()[usize::from(status != 0)] += 1;
    }
}

pub fn run(bytes: &[u8], reach: &mut Reach) {
    let mut arguments = Arguments::new(bytes);
    // A register's log has the time, so the twins' bytes may differ once the clock has ticked.
    let second = || UNIX_EPOCH.elapsed().unwrap().as_secs();
    let start = second();
    let [mut main, mut twin] = [(); 2].map(|()| Target::new(&arguments));
    while !arguments.is_spent() {
        let mut again = arguments.clone();
        // SAFETY: the target is live, and each array has its stated length or one that is refused.
        let (name, status) = unsafe { step(&mut arguments, &mut main) };
        // SAFETY: the message is never NULL, and is copied before the next call.
        let message = unsafe { CStr::from_ptr(coord_last_error()) }.to_owned();
        assert!((0..INTERNAL).contains(&status), "{name} gave status {status}: {message:?}");
        let written = arguments.take_outputs();
        if status == 0 {
            // SAFETY: as for the first target.
            assert_eq!(unsafe { step(&mut again, &mut twin) }, (name, 0));
            assert!(written == again.take_outputs() || second() != start, "{name}");
        } else {
            assert!(!message.is_empty() && written.is_none(), "{message:?} wrote to a buffer");
        }
        let state = main.probe(&arguments);
        assert!(state == twin.probe(&arguments) || second() != start, "after {name}: {message:?}");
        reach.solved_calls += usize::from(status == 0 && state.0.contains(&0));
        arguments.asides.drain(..).chain([(name, status)]).for_each(|outcome| reach.count(outcome));
    }
    [main, twin].into_iter().for_each(Target::free);
}

unsafe fn step(a: &mut Arguments, target: &mut Target) -> Outcome {
    if a.through_sas {
        sas::step(a, *target)
    } else if a.with_register {
        register::step(a, target)
    } else if a.below(5) == 0 {
        estimates::step(a, target)
    } else {
        let h = a.or_null(target.handle);
        problem::step(a, h)
    }
}

/// Runs a call that makes an object. If it succeeds, that takes the place of the `old` one.
pub unsafe fn replace(
    old: &mut Handle,
    free: unsafe extern "C" fn(Handle),
    make: impl FnOnce(*mut Handle) -> Outcome,
) -> Outcome {
    let mut new = null_mut();
    let outcome = make(&mut new);
    assert_eq!(new.is_null(), outcome.1 != 0);
    if !new.is_null() {
        free(std::mem::replace(old, new));
    }
    outcome
}

impl Target {
    fn new(a: &Arguments) -> Self {
        let (mut handle, mut key, mut register) = (null_mut(), 0.0, null_mut());
        // SAFETY: each result goes to a local variable, and there are seven units at most.
        unsafe {
            assert_eq!(coord_new(a.units, a.designs, &mut handle), 0);
            assert_eq!(coord_sas_new(a.units as i32, a.designs as i32, &mut key), 0);
            assert_eq!(coord_register_new(1, a.samples + 1, &mut register), 0);
            if a.with_register && a.samples > 1 {
                // Most sequences start from a survey that can be drawn, to get further.
                let (ids, pi) = ([0, 1, 2, 3, 4, 5, 6], [0.5; 7]);
                assert_eq!(coord_set_ids(handle, ids.as_ptr(), a.units), 0);
                assert_eq!(coord_set_inclusion(handle, 0, pi.as_ptr(), a.units), 0);
            }
        }
        Self { handle, key: key as i32, register, drawn: [null_mut(); 2] }
    }

    fn probe(self, a: &Arguments) -> ([i32; 2], [f64; 2], Vec<u8>) {
        let (mut bounds, mut seen) = ([0.0; 2], vec![0; a.units * a.designs]);
        // SAFETY: the target is live, and each buffer has its stated length.
        let statuses = unsafe {
            coord_draw(self.handle, 1, seen.as_mut_ptr(), seen.len());
            seen.extend(match a.with_register {
                true => register::probe(self, a.units),
                false => estimates::probe(self, a.units),
            });
            [
                coord_get_figure(self.handle, 1, &mut bounds[0]),
                coord_sas_get_figure(self.key, c"bound".as_ptr(), &mut bounds[1]),
            ]
        };
        (statuses, bounds, seen)
    }

    fn free(self) {
        // SAFETY: each object is live or NULL, and is not used again.
        unsafe {
            coord_free(self.handle);
            coord_register_free(self.register);
            self.drawn.into_iter().for_each(|drawn| coord_drawn_free(drawn));
            assert_eq!(coord_sas_free(self.key), 0);
            assert_ne!(coord_sas_free(self.key), 0);
        }
    }
}
