//! The report says who went against a relation, and why.

use std::collections::BTreeSet;

use coord::Breach::{self, NotAvoided, Overstayed};
use coord::Cause;

use super::*;

const AVOID_A: (&[&str], &[&str], f64) = (&[], &["a"], 0.0);

/// The exceptions of the last survey over many seeds, without repeats.
fn exceptions(histories: usize, job: impl Fn(&mut Register)) -> Vec<(usize, usize, Breach, Cause)> {
    let mut all = BTreeSet::new();
    for seed in 0..60 {
        let mut register = Register::new(seed, histories).unwrap();
        job(&mut register);
        let found = register.surveys().last().unwrap().exceptions().iter();
        all.extend(found.map(|e| (e.unit, e.survey, e.breach, e.cause)));
    }
    all.into_iter().collect()
}

#[test]
fn probabilities_that_add_to_more_than_one_are_the_cause() {
    let likely = Frame::unstratified(&[[0.9].as_slice(), &[0.1; 11]].concat());
    for (relations, breach) in [(AVOID_A, NotAvoided), ((&["a"], &[], 1.0), Overstayed)] {
        let found = exceptions(100, |register| {
            draw(register, "a", &likely, ALONE);
            draw(register, "b", &likely, relations);
        });
        assert_eq!(found, [(0, 0, breach, Cause::Probability)]);
    }
}

#[test]
fn a_certain_unit_owes_nothing_to_a_relation_that_wants_it() {
    let found = exceptions(20, |register| {
        draw(register, "a", &Frame::unstratified(&[0.5, 0.5]), ALONE);
        draw(register, "b", &Frame::unstratified(&[0.5, 0.5]), (&["a"], &[], 0.0));
        draw(register, "c", &Frame::unstratified(&[1.0, 0.0]), (&["a"], &["b"], 0.0));
    });
    assert_eq!(found, [(0, 1, NotAvoided, Cause::Probability)]);
}

#[test]
fn a_relation_that_counts_for_as_much_or_more_is_the_cause() {
    let halves = Frame::unstratified(&[0.5; 2]);
    for priority in [0, 1] {
        // The first two samples are the same, so a unit that is kept is not avoided.
        let found = exceptions(20, |register| {
            draw(register, "a", &halves, ALONE);
            draw(register, "b", &halves, (&["a"], &[], 0.0));
            let both = related(&halves, &[("a", KEEP, priority), ("b", AVOID, 0)]);
            register.draw("c", &both).unwrap();
        });
        assert_eq!(found, [0, 1].map(|k| (k, 1, NotAvoided, Cause::Relation)));
    }
}

#[test]
fn a_stratum_s_size_is_the_cause() {
    // Where the first sample holds both units of a new stratum, one must be drawn again.
    let found = exceptions(20, |register| {
        draw(register, "a", &Frame { pi: vec![0.5; 4], strata: vec![0, 1, 0, 1] }, ALONE);
        draw(register, "b", &Frame { pi: vec![0.5; 4], strata: vec![0, 0, 1, 1] }, AVOID_A);
    });
    assert_eq!(found, [0, 1, 2, 3].map(|k| (k, 0, NotAvoided, Cause::Size)));
}

#[test]
fn too_few_histories_count_as_size_where_the_probabilities_add_to_just_one() {
    // One history can hold a unit twice, though 0.1 and 0.9 leave room for it.
    let found = exceptions(1, |register| {
        draw(register, "a", &Frame::unstratified(&[0.1; 10]), ALONE);
        draw(register, "b", &Frame::unstratified(&[0.9; 10]), AVOID_A);
    });
    assert_eq!(found, (0..10).map(|k| (k, 0, NotAvoided, Cause::Size)).collect::<Vec<_>>());
}
