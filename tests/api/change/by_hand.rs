//! Small cases, whose variances are worked out in the comments.

use coord::{
    collapse_strata, estimate_change, last_warning, DrawnSample, Measure, Rule, Scheme, Values,
};

use super::{observed, panel, NA};
use crate::support::{assert_all_close, assert_close};

#[track_caller]
fn assert_variance(se: f64, wanted: f64) {
    assert_close(se * se, wanted, 1e-9 * (1.0 + wanted));
}

#[test]
fn a_panel_has_the_textbook_variance_of_its_differences() {
    // Three of 30, so N² (1 − f) / n is 270. The values have s² of 4 and 9, and the differences 1.
    let (before, after) = ([2.0, 4.0, 6.0], [3.0, 6.0, 9.0]);
    let found = panel(&observed(&before, 0.1), &[0.1; 3], &Values::new(&before, &after));
    assert_all_close(&[found.before, found.after, found.change], &[120.0, 180.0, 60.0], 1e-9);
    assert_variance(found.se, 270.0);
    assert_variance(found.before_se, 1080.0);
    assert_variance(found.after_se, 2430.0);
    assert_variance(found.independent_se, 3510.0);
    assert_close(found.degrees_of_freedom, 2.0, 1e-9);
    assert_eq!(last_warning(), None);
}

#[test]
fn means_and_relative_change_are_linearised() {
    let (before, after, ones) = ([2.0, 4.0, 6.0], [3.0, 7.0, 8.0], [1.0; 3]);
    let (sample, values) = (observed(&before, 0.1), Values::new(&before, &after).per(&ones, &ones));
    // (1 − f) / n is 0.3, and the differences 1, 3 and 2 have s² of 1.
    let found = panel(&sample, &[0.1; 3], &values);
    assert_close(found.change, 2.0, 1e-12);
    assert_variance(found.se, 0.3);
    // The means are 4 and 6. After − 1.5 × before is 0, 1 and −1, and its error is divided by 4.
    let found = panel(&sample, &[0.1; 3], &values.measure(Measure::Relative));
    assert_close(found.change, 0.5, 1e-12);
    assert_variance(found.se, 0.3 / 16.0);
    assert_variance(found.independent_se, 0.3 * (7.0 + 2.25 * 4.0) / 16.0);
}

#[test]
fn births_deaths_and_certainty_units_count_once() {
    // Two deaths, two births, and a certain unit. Each pair gives (1 − π) (y₁ − y₂)² / π².
    let (before, after) = ([1.0, 3.0, NA, NA, 500.0], [NA, NA, 2.0, 5.0, 900.0]);
    let first = DrawnSample::new(&[true, true, false, false, true], &[0.5, 0.5, 0.0, 0.0, 1.0]);
    let second = DrawnSample::new(&[false, false, true, true, true], &[0.0, 0.0, 0.5, 0.5, 1.0]);
    let (both, values) = ([0.0, 0.0, 0.0, 0.0, 1.0], Values::new(&before, &after));
    let found = estimate_change(&first.unwrap(), &second.unwrap(), &both, &values).unwrap();
    assert_close(found.change, 406.0, 1e-9);
    assert_variance(found.se, 8.0 + 18.0);
}

#[test]
fn unequal_probabilities_weight_the_mean() {
    // The expanded values are 10 and 20, with 1 − π of 0.8 and 0.2, so their mean is 12. Each square
    // is divided by 1 less its part in that mean: 0.8 × 2² / 0.2 + 0.2 × 8² / 0.8.
    let (pi, values) = ([0.2, 0.8], [2.0, 16.0]);
    let sample = DrawnSample::new(&[true; 2], &pi).unwrap();
    assert_variance(panel(&sample, &pi, &Values::new(&values, &values)).before_se, 32.0);
}

#[test]
fn stored_columns_say_what_they_cannot_see() {
    let values = [3.0, 1.0, 4.0, 2.0];
    let doubt = |describe: &dyn Fn(&mut DrawnSample)| {
        let mut second = observed(&values, 0.1);
        describe(&mut second);
        let both = Values::new(&values, &values);
        estimate_change(&observed(&values, 0.1), &second, &[0.1; 4], &both).unwrap();
        last_warning().unwrap_or_default()
    };
    assert!(doubt(&|sample| sample.set_order(&values).unwrap()).contains("sort order"));
    assert!(doubt(&|sample| sample.set_strata(&[1, 1, 2, 2]).unwrap()).contains("strata"));
    assert!(doubt(&DrawnSample::set_in_register).contains("no standard error"));
    assert_eq!(doubt(&|_| {}), "");
}

#[test]
fn stored_columns_take_what_they_cannot_see_at_its_worst() {
    // Only the second sample claims an order, so it has 0.9 × 500 × 4 / 3 as if it had none.
    let values = [3.0, 1.0, 4.0, 2.0];
    let (first, mut second) = (observed(&values, 0.1), observed(&values, 0.1));
    second.set_order(&values).unwrap();
    let found = estimate_change(&first, &second, &[0.1; 4], &Values::new(&values, &values));
    assert_variance(found.unwrap().after_se, 600.0);
    // Each sample has two or three units of weighted value 10, and may have the one that the other lacks.
    let (before, after) = ([1.0, 1.0, NA, NA], [NA, NA, 1.0, 1.0]);
    let mut samples = [observed(&before, 0.1), observed(&after, 0.1)];
    samples.iter_mut().for_each(|sample| sample.set_sizes(&[0], &[2.5], None).unwrap());
    let found = estimate_change(&samples[0], &samples[1], &[0.0; 4], &Values::new(&before, &after));
    assert_variance(found.unwrap().se, 100.0);
    assert!(last_warning().unwrap().contains("sizes"));
}

#[test]
fn a_sample_with_no_random_unit_has_no_standard_error() {
    let (pi, values) = ([1.0, 0.2], [7.0, NA]);
    let sample = DrawnSample::new(&[true, false], &pi).unwrap();
    let found = panel(&sample, &pi, &Values::new(&values, &values));
    assert!(found.after == 7.0 && found.after_se.is_nan());
    assert!(last_warning().unwrap().contains("left to chance"));
}

#[test]
fn a_census_has_no_error() {
    let found = panel(&observed(&[0.0; 2], 1.0), &[1.0; 2], &Values::new(&[1.0, 2.0], &[4.0, 9.0]));
    assert_eq!((found.change, found.se, found.degrees_of_freedom), (10.0, 0.0, 1.0));
}

#[test]
fn poisson_samples_have_the_variance_of_horvitz_and_thompson() {
    // With π of 0.5 and π₁₂ of 0.4: 0.5 (4 + 16) + 0.5 (36 + 64) − 2 (1 − 0.25 / 0.4) × 4 × 6.
    let (before, after) = ([1.0, 2.0, NA], [NA, 3.0, 4.0]);
    let mut samples = [observed(&before, 0.5), observed(&after, 0.5)];
    samples.iter_mut().for_each(|sample| sample.set_scheme(Scheme::Poisson));
    let found = estimate_change(&samples[0], &samples[1], &[0.4; 3], &Values::new(&before, &after));
    assert_variance(found.unwrap().se, 42.0);
}

#[test]
fn samples_that_avoid_each_other_are_taken_at_their_worst() {
    // Each half of four units has a variance of 8. One's error is the other's, negated.
    let (before, after) = ([1.0, 3.0, NA, NA], [NA, NA, 2.0, 4.0]);
    let (first, second) = (observed(&before, 0.5), observed(&after, 0.5));
    let found = estimate_change(&first, &second, &[0.0; 4], &Values::new(&before, &after));
    assert_variance(found.unwrap().se, 32.0);
}

#[test]
fn a_sort_order_removes_a_trend() {
    // In order the values are 10, 20, 30, 40. Only the two ends have a residual: 0.9 × 10² / 2.
    let values = [3.0, 1.0, 4.0, 2.0];
    let mut sample = observed(&values, 0.1);
    sample.set_order(&values).unwrap();
    assert_variance(panel(&sample, &[0.1; 4], &Values::new(&values, &values)).before_se, 90.0);
}

#[test]
fn a_fractional_size_adds_the_variance_of_its_rounding() {
    // Two or three units, of weighted value 10, at even odds.
    let mut sample = observed(&[1.0; 2], 0.1);
    sample.set_sizes(&[0], &[2.5], None).unwrap();
    let found = panel(&sample, &[0.1; 2], &Values::new(&[1.0; 2], &[1.0; 2]));
    assert_variance(found.before_se, 25.0);
    assert_variance(found.se, 0.0);
    // Two such strata trade one unit, which is worth 10 in one and 30 in the other.
    let values = [1.0, 1.0, 3.0, 3.0, 3.0];
    let mut sample = observed(&values, 0.1);
    sample.set_strata(&[7, 7, 9, 9, 9]).unwrap();
    sample.set_sizes(&[9, 7], &[2.5, 2.5], None).unwrap();
    assert_variance(panel(&sample, &[0.1; 5], &Values::new(&values, &values)).after_se, 100.0);
}

#[test]
fn keyfitz_carries_the_old_sample_into_the_new_sizes() {
    // The sample is kept as it is, so the old design alone sets the error: 0.9 (30 − 10)² × 4 / 3.
    let values = [1.0, 1.0, 3.0, 3.0];
    let (old, mut new) = (observed(&values, 0.1), observed(&values, 0.1));
    new.set_strata(&[1, 1, 2, 2]).unwrap();
    new.set_rules(&[Rule::Keyfitz; 4]).unwrap();
    let found = estimate_change(&old, &new, &[0.1; 4], &Values::new(&values, &values)).unwrap();
    // The new sizes are simulated 256 times, which gives a standard error of about 40.
    assert_close(found.after_se.powi(2), 480.0, 160.0);
}

#[test]
fn one_unit_strata_are_collapsed_with_a_warning() {
    let values = [1.0, 8.0, 2.0, 5.0];
    let mut sample = observed(&values, 0.5);
    sample.set_strata(&[1, 2, 3, 4]).unwrap();
    let se = |sample: &_| panel(sample, &[0.5; 4], &Values::new(&values, &values)).before_se;
    assert_variance(se(&sample), 2.0 * (49.0 + 9.0));
    assert!(last_warning().unwrap().contains("in stratum 1 and in 3 more"));
    sample.set_sizes(&[1, 2, 3, 4], &[1.0; 4], Some(&values)).unwrap();
    assert_variance(se(&sample), 2.0 * (1.0 + 9.0));
}

#[test]
fn lonely_strata_pair_up_or_join_the_nearest() {
    let hosts = |counts: &[usize], intervals| collapse_strata(counts, intervals).unwrap();
    assert_eq!(hosts(&[1; 5], None), [0, 0, 2, 2, 2]);
    assert_eq!(hosts(&[1; 5], Some(&[9.0, 1.0, 8.0, 7.0, 2.0])), [0, 1, 0, 0, 1]);
    assert_eq!(hosts(&[2, 1, 3], None), [0, 0, 2]);
    assert_eq!(hosts(&[2, 1, 0, 3], Some(&[1.0, 5.0, 5.0, 6.0])), [0, 3, 2, 3]);
    assert_eq!(hosts(&[0, 1], None), [0, 1]);
}
