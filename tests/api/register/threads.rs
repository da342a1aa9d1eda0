//! Draws on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use coord::{ErrorKind, Register};

use super::*;

#[test]
fn any_number_of_threads_gives_the_same_register() {
    let saved = |threads: usize| {
        let (rng, mut register) = (&mut Rng::new(1), Register::new(1, 64).unwrap());
        let names = ["a", "b", "c", "d"];
        for (wave, name) in names.into_iter().enumerate() {
            let mut problem = survey(&ragged(rng, 2_000, 100));
            problem.set_threads(threads).unwrap();
            if wave > 0 {
                register.relate(&mut problem, &[names[wave - 1]], &[], 0.25).unwrap();
            }
            register.draw(name, &problem).unwrap();
        }
        assert!(!register.survey("d").unwrap().exceptions().is_empty());
        saved_surveys(&register)
    };
    let alone = saved(1);
    assert!([0, 2, 7, 1_024].into_iter().all(|threads| saved(threads) == alone));
}

/// Left alone, this draw takes many times the three reports that it gets.
#[test]
fn the_callback_stays_on_the_calling_thread_and_stops_the_others() {
    let mut problem =
        survey(&Frame::pps(&[1.0; 40_000], (0..40_000).map(|k| k % 40).collect(), 50.0));
    let (caller, calls) = (thread::current().id(), AtomicUsize::new(0));
    problem.set_threads(3).unwrap();
    problem.set_progress(Some(Box::new(move |_| {
        assert_eq!(thread::current().id(), caller);
        calls.fetch_add(1, Ordering::Relaxed) == 3
    })));
    let mut register = Register::new(1, 65_536).unwrap();
    assert_refused(register.draw("a", &problem), ErrorKind::Interrupted, &["caller's request"]);
    assert_eq!(register.surveys().len(), 0);
    assert_refused(problem.set_threads(1_025), ErrorKind::TooLarge, &["threads"]);
}
