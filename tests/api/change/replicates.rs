//! Replicate weights, against the estimator and against the spread over many registers.

use coord::{ErrorKind::*, Register, ReplicateWeights, Values};

use super::panels::{observed, panel, wave, UNITS};
use crate::support::{assert_all_close, assert_close, assert_doubted, assert_refused};

/// A sum of the surveys' totals, each with its factor and values, and that sum's variance.
fn estimate(register: &Register, terms: &[(&str, f64, &[f64])], replicates: usize) -> (f64, f64) {
    let names: Vec<&str> = terms.iter().map(|term| term.0).collect();
    let found = register.estimator(&names).unwrap().replicate_weights(replicates).unwrap();
    let ReplicateWeights { weights, scale, .. } = found;
    assert!(weights.iter().all(|&weight| weight > 0.0));
    let (mut rows, mut whole, mut sums) = (weights.chunks(replicates), 0.0, vec![0.0; replicates]);
    for &(name, factor, values) in terms {
        let survey = register.survey(name).unwrap();
        let (pi, selected) = (survey.inclusion().unwrap(), survey.selected().unwrap());
        for k in (0..UNITS).filter(|&k| selected[k]) {
            whole += factor * values[k] / pi[k];
            let row = rows.next().unwrap();
            sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += factor * weight * values[k]);
        }
    }
    assert!(rows.next().is_none());
    (whole, scale * sums.iter().map(|sum| (sum - whole).powi(2)).sum::<f64>())
}

#[test]
fn many_replicates_give_the_estimators_variance() {
    let [before, after] = observed(|k| (k % 5 * 9 + k / 9) as f64);
    let pi = |k: usize| if k < 3 { 1.0 } else { 0.1 + k as f64 / 1_500.0 };
    let mut waves = [wave(pi, 5, None), wave(|k| pi(k).max(0.15), 3, Some(&before))];
    let register = panel(1, &mut waves, 0.0);
    let wanted = register.estimate_change("0", "1", &Values::new(&before, &after)).unwrap();
    // Each ratio has a standard error of 0.018.
    let ratio = |factors: [f64; 2], se: f64| {
        let terms = [("0", factors[0], &before[..]), ("1", factors[1], &after[..])];
        estimate(&register, &terms, 6_400).1 / (se * se)
    };
    let found = [ratio([-1.0, 1.0], wanted.se), ratio([0.0, 1.0], wanted.after_se)];
    assert_all_close(&found, &[1.0; 2], 0.08);
}

#[test]
fn the_change_between_two_averages_of_waves_has_its_true_variance() {
    let [before, after] = observed(|k| (k % 3 * 20) as f64);
    let mut waves = [(); 4].map(|()| wave(|_| 0.1, 3, None));
    let terms =
        [("0", -0.5, &before[..]), ("1", -0.5, &before), ("2", 0.5, &after), ("3", 0.5, &after)];
    let truth = after.iter().sum::<f64>() - before.iter().sum::<f64>();
    let (mut estimated, mut actual) = (0.0, 0.0);
    for seed in 0..300 {
        let (change, variance) = estimate(&panel(seed, &mut waves, 0.25), &terms, 56);
        (estimated, actual) = (estimated + variance, actual + (change - truth).powi(2));
    }
    // The ratio has a standard error of about 0.08.
    assert_close(estimated / actual, 1.0, 0.4);
}

#[test]
fn one_survey_alone_is_still_shaped_by_the_one_that_it_keeps() {
    let values: Vec<f64> = (0..UNITS).map(|k| (k % 5) as f64).collect();
    let register = panel(1, &mut [wave(|_| 0.2, 5, None), wave(|_| 0.2, 1, None)], 0.0);
    // Only the few units that change move the total. A simple random sample's variance is 2,400.
    assert!(estimate(&register, &[("1", 1.0, &values)], 200).1 < 400.0);
}

#[test]
fn the_same_input_gives_the_same_weights_and_bad_input_is_refused() {
    let mut register = panel(1, &mut [(); 2].map(|()| wave(|_| 0.1, 3, None)), 0.25);
    let weights = |register: &Register, replicates| {
        register.estimator(&["0", "1"]).unwrap().replicate_weights(replicates)
    };
    let first = weights(&register, 200).unwrap();
    assert_close(first.scale, 1.0 / 8.0, 1e-12);
    register.draw("later", &wave(|_| 0.3, 1, None)).unwrap();
    let loaded = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    assert_eq!(weights(&loaded, 200).unwrap(), first);

    assert_doubted(weights(&register, 3), &["3 replicates"]);
    assert_refused(weights(&register, 0), InvalidArgument, &["replicates is 0"]);
    assert_refused(weights(&register, usize::MAX), TooLarge, &["replicates"]);
    assert_refused(register.estimator(&[]), InvalidArgument, &["empty"]);
    assert_refused(register.estimator(&["0", "0"]), InvalidArgument, &["twice"]);
    let (estimator, ones) = (register.estimator(&["1"]).unwrap(), [1.0; UNITS]);
    let values = Values::new(&ones, &ones);
    assert_refused(estimator.estimate_change(0, 1, &values), InvalidArgument, &["no sample 1"]);
    crate::jobs::shed(&mut register, "name=0 force=yes").unwrap();
    assert_refused(register.estimator(&["0"]), Unsupported, &["shed"]);
}
