//! Inclusion probabilities proportional to size.

use coord::{inclusion_probabilities, inclusion_probabilities_take_all, ErrorKind, SampleSizes};

use crate::support::*;

fn each(size: &[f64], n: f64) -> coord::Result<Vec<f64>> {
    inclusion_probabilities(size, None, SampleSizes::Each(n))
}

#[test]
fn cases_worked_by_hand() {
    assert_all_close(
        &each(&[10.0, 20.0, 100.0], 2.0).unwrap(),
        &[1.0 / 3.0, 2.0 / 3.0, 1.0],
        1e-15,
    );
    assert_eq!(each(&[0.1; 3], 3.0).unwrap(), [1.0; 3]);
    assert_eq!(each(&[0.0, 5.0, 5.0], 2.0).unwrap(), [0.0, 1.0, 1.0]);
    assert_eq!(each(&[1.0, 2.0], 0.0).unwrap(), [0.0; 2]);
    // Capping the largest unit pushes the next one over 1 too.
    assert_eq!(each(&[1000.0, 1.0, 10.0, 3.0], 3.0).unwrap(), [1.0, 0.25, 1.0, 0.75]);
    assert_eq!(each(&[1e308; 4], 1.0).unwrap(), [0.25; 4]);
    assert_eq!(each(&[1e308, 1e-300, 1e-300], 2.0).unwrap(), [1.0, 0.5, 0.5]);
}

#[test]
fn sample_sizes_go_by_label() {
    let by_label = |n: &[(i64, f64)]| {
        inclusion_probabilities(
            &[1.0, 1.0, 3.0, 1.0],
            Some(&[7, -2, 7, -2]),
            SampleSizes::ByLabel(n),
        )
    };
    assert_eq!(by_label(&[(-2, 2.0), (7, 1.0)]).unwrap(), [0.25, 1.0, 0.75, 1.0]);
    let invalid = ErrorKind::InvalidArgument;
    assert_refused(
        by_label(&[(-2, 3.0), (7, 1.0)]),
        invalid,
        &["stratum -2", "3.0", "from 0 to 2"],
    );
    assert_refused(by_label(&[(7, 1.0)]), invalid, &["stratum -2 has no sample size"]);
    assert_refused(by_label(&[(7, 1.0), (7, 1.0)]), invalid, &["stratum 7 has two"]);
    assert_refused(by_label(&[(7, 1.0), (-2, 1.0), (9, 1.0)]), invalid, &["stratum 9"]);
    assert_eq!(by_label(&[(7, 1.0), (9, 0.0), (-2, 1.0)]).unwrap(), [0.25, 0.5, 0.75, 0.5]);
}

#[test]
fn a_bad_size_names_its_unit() {
    let invalid = ErrorKind::InvalidArgument;
    assert_refused(each(&[1.0, -3.0], 1.0), invalid, &["unit 1", "-3"]);
    assert_refused(each(&[1.0, 1.0, f64::NAN], 1.0), invalid, &["unit 2", "missing"]);
    assert_refused(each(&[f64::INFINITY], 1.0), invalid, &["unit 0"]);
    assert_refused(each(&[1.0, 0.0], 2.0), invalid, &["from 0 to 1"]);
    assert_refused(each(&[1.0], f64::NAN), invalid, &["missing"]);
}

#[test]
fn short_strata_are_all_named_or_taken_whole() {
    let (size, labels) = ([5.0, 1.0, 1.0, 2.0, 0.0, 3.0], [1, 2, 2, 2, 3, 3]);
    assert_refused(
        inclusion_probabilities(&size, Some(&labels), SampleSizes::Each(2.0)),
        ErrorKind::InvalidArgument,
        &["2 strata", "stratum 1 has 1 for 2", "stratum 3 has 1 for 2", "take_all"],
    );
    let whole = inclusion_probabilities_take_all(&size, Some(&labels), SampleSizes::Each(2.0));
    assert_eq!(whole.unwrap(), [1.0, 0.5, 0.5, 1.0, 0.0, 1.0]);
}

#[test]
fn where_rounding_makes_only_some_equal_units_certain_they_are_the_last() {
    let pi = inclusion_probabilities(&[5.0; 3], None, SampleSizes::Each(3.0 - 2.5e-15)).unwrap();
    assert!(pi[0] == pi[1] && pi[1] < 1.0 && pi[2] == 1.0, "{pi:?}");
}
