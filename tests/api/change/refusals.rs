//! Bad input names its cause, and doubtful input gets a warning.

use coord::{
    collapse_strata, estimate_change, last_warning, DrawnSample, ErrorKind::InvalidArgument, Goal,
    Measure, Method, Values,
};

use super::{observed, panel, NA};
use crate::support::{assert_close, assert_refused, frame_problem, Frame};

#[test]
fn bad_values_are_refused() {
    let (good, zeros) = ([1.0, 2.0], [0.0; 2]);
    let sample = observed(&good, 0.5);
    let refused = |both: &[f64], values: Values, words: &[&str]| {
        assert_refused(estimate_change(&sample, &sample, both, &values), InvalidArgument, words);
    };
    let (both, values) = (&[0.5; 2], Values::new(&good, &good));
    refused(
        both,
        Values::new(&good, &[1.0, NA]),
        &["value after of unit 1 is missing", "replicate"],
    );
    refused(both, values.per(&[f64::INFINITY; 2], &good), &["denominator before of unit 0"]);
    refused(both, values.per(&good, &zeros), &["denominators after add to 0"]);
    refused(both, Values::new(&zeros, &good).measure(Measure::Relative), &["level before is 0"]);
    refused(both, Values::new(&[1.0], &good), &["1 entries; give 2"]);
    refused(both, Values::new(&[1e200, 1.0], &good), &["too large"]);
    refused(&[0.5, 0.0], values, &["unit 1 is in both", "one draw"]);
    refused(&[NA, 0.5], values, &["unit 0 has probability NaN"]);
}

#[test]
fn bad_designs_are_refused() {
    assert_refused(DrawnSample::new(&[true], &[0.0]), InvalidArgument, &["unit 0 is in"]);
    assert_refused(DrawnSample::new(&[false], &[1.0]), InvalidArgument, &["unit 0 is not in"]);
    let mut sample = observed(&[1.0, 2.0], 0.5);
    sample.set_strata(&[4, 5]).unwrap();
    assert_refused(sample.set_order(&[1.0, NA]), InvalidArgument, &["key of unit 1"]);
    assert_refused(sample.set_sizes(&[4], &[1.0], None), InvalidArgument, &["stratum 5 has no"]);
    assert_refused(sample.set_sizes(&[4, 4], &[1.0; 2], None), InvalidArgument, &["two sizes"]);
    assert_refused(collapse_strata(&[1, 1], Some(&[0.0, NA])), InvalidArgument, &["entry 1"]);
}

#[test]
fn dropping_sampled_units_is_noticed() {
    let mut sample = observed(&[1.0, 2.0], 0.5);
    sample.set_sizes(&[0], &[5.0], None).unwrap();
    let found = panel(&sample, &[0.5; 2], &Values::new(&[1.0, 2.0], &[1.0, 2.0]));
    // The variance is then that of a Poisson sample: 0.5 (2² + 4²).
    assert_close(found.after_se.powi(2), 10.0, 1e-9);
    assert!(last_warning().unwrap().contains("has 2 sampled units where its design draws 5"));
}

#[test]
fn samples_of_different_draws_are_refused() {
    let design = Frame::unstratified(&[0.5; 4]);
    let problem = frame_problem(&[design.clone(), design], Goal::Maximize);
    let solution = problem.solve(Method::Method2).unwrap();
    let (first, second) = (&[true, true, false, false][..], &[true, false, true, false][..]);
    let estimate =
        |to| solution.estimate_change((0, first), to, &Values::new(&[1.0; 4], &[1.0; 4]));
    assert_refused(estimate((1, second)), InvalidArgument, &["unit 1", "one draw"]);
    assert_refused(estimate((0, first)), InvalidArgument, &["give two designs"]);
    assert_refused(estimate((2, first)), InvalidArgument, &["no design 2"]);
}
