//! The variance strata of a draw's columns, worked by hand.

use super::{cells, job, table};

const COLUMNS: &str = "frame=* name=a drawn=a prob=pik";

/// The variance strata of the sampled rows, and the warning.
fn collapsed(options: &str, frame: &[&str]) -> (String, String) {
    let found = job(&format!("{COLUMNS} {options}"), &[table(frame)]).collapse().unwrap();
    (
        cells(&found, "variance_strata", "variance_stratum"),
        coord::last_warning().unwrap_or_default(),
    )
}

#[test]
fn certain_units_stand_apart_and_rows_outside_the_frame_are_not_read() {
    let frame = ["a 1 0 1 0 1 0 1 1", "pik 1 0 0.5 0.5 0.5 0.5 1 1", "h 1 _ 1 1 1 1 2 2"];
    let found = job(&format!("{COLUMNS} strata=h"), &[table(&frame)]).collapse().unwrap();
    assert_eq!(cells(&found, "variance_strata", "row"), "0 2 4 6 7");
    assert_eq!(collapsed("strata=h", &frame), ("0 1 1 0 0".to_owned(), String::new()));
}

#[test]
fn strata_of_one_unit_are_paired_by_interval_or_else_by_name() {
    let frame =
        ["a 1 1 1 1 1", "pik 0.1 0.1 0.1 0.1 0.1", "h '10 'b '2 'a '9", "step 1 50 60 2 70"];
    // By name they are 2, 9, 10, a and b, and the last three go together.
    let (strata, warning) = collapsed("strata=h", &frame);
    assert_eq!(strata, "2 2 1 2 1");
    assert!(warning.contains("in stratum \"2\", stratum \"9\", stratum \"10\""), "{warning}");
    assert_eq!(collapsed("strata=h interval=step", &frame).0, "2 1 1 2 1");
}

#[test]
fn one_such_stratum_joins_the_nearest_or_stays_alone() {
    let frame = ["a 1 1 1 1 1", "pik 0.1 0.1 0.1 0.1 0.1", "h 1 1 2 3 3", "step 10 10 28 30 30"];
    assert_eq!(collapsed("strata=h interval=step", &frame).0, "1 1 2 2 2");
    let (strata, warning) = collapsed("", &["a 1 1 0", "pik 1 0.5 0.5"]);
    assert_eq!(strata, "0 1");
    assert!(warning.contains("measured against 0"), "{warning}");
}

#[test]
fn neighbours_in_the_order_are_paired_within_each_stratum() {
    let frame =
        ["a 1 1 1 1 1 1 1", "pik .2 .2 .2 .2 .2 .2 .2", "h 1 1 1 2 1 1 2", "x 9 1 5 3 2 7 8"];
    assert_eq!(collapsed("strata=h order=x", &frame), ("2 1 2 3 1 2 3".to_owned(), String::new()));
}

#[test]
fn sizes_that_vary_leave_each_unit_alone() {
    let frame = ["a 1 1 1 0", "pik 0.5 0.5 0.5 0.5"];
    assert_eq!(collapsed("scheme=poisson", &frame), ("1 2 3".to_owned(), String::new()));
    let (strata, warning) = collapsed("", &frame);
    assert_eq!(strata, "1 2 3");
    assert!(warning.contains("taken for a Poisson sample"), "{warning}");
}

#[test]
fn a_plain_mean_is_doubted_where_probabilities_near_one_would_move_it() {
    // The weighted mean of the probabilities is 0.3, the plain one 0.633, and 1.1 × 0.333² > 0.18 / 2.
    assert!(collapsed("", &["a 1 1 1", "pik 0.1 0.9 0.9"]).1.contains("close to 1"));
    assert_eq!(collapsed("", &["a 1 1 1", "pik 0.1 0.2 0.3"]).1, "");
}

#[test]
fn what_strata_cannot_describe_is_refused() {
    let frame = [table(&["a 1 1 0 0", "pik 0.5 0.5 0.5 0.5", "h 1 1 2 2", "other 0 1 1 1"])];
    for (options, words) in [
        ("frame=* name=a prob=pik", "name them as"),
        ("frame=* name=a drawn=a prob=pik cluster=h", "cannot allow for"),
        ("frame=* name=a drawn=a prob=pik keep=b", "cannot allow for"),
        ("frame=* name=a drawn=a prob=other", "has probability 0"),
    ] {
        let message = job(options, &frame).collapse().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
