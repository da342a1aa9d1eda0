//! Means that rest on few units, and estimates from one group.

use std::sync::Arc;

use coord::{last_warning, ErrorKind::Interrupted, Register, Tables, Value, Values};

use super::{observed, panel};
use crate::jobs::*;
use crate::support::*;

fn means(register: &Register, name: &str, data: Value) -> Tables {
    let options = format!("statistic=mean name={name} data=* value=y domain=d");
    job(&options, &[data]).estimate_in(register).unwrap()
}

/// Given its count, a domain's sample is a simple random one, with Student's interval.
#[test]
fn a_small_domain_has_the_interval_of_its_own_sample() {
    let register = &mut Register::new(1, 64).unwrap();
    let weights = draw(register, "a", &frame(0..2_000, &[]), "n=100");
    let found =
        means(register, "a", frame(0..2_000, &[("y", &noise), ("d", &|k| (k % 40) as f64)]));
    assert!(last_warning().unwrap().contains("rests on one sampled unit"));
    let [domains, levels, se, df] =
        ["domain", "level", "se", "df"].map(|name| numbers(&found, "estimates", name));
    let mut seen = [0; 100];
    for (row, domain) in domains.into_iter().enumerate() {
        let units = (domain as usize..2_000).step_by(40).filter(|&k| weights[k] > 0.0);
        let sample: Vec<_> = units.map(noise).collect();
        let n = sample.len() as f64;
        seen[sample.len()] += 1;
        assert_close(levels[row], sample.iter().sum::<f64>() / n, 1e-12);
        match sample.len() {
            1 => assert!(se[row].is_nan() && df[row].is_nan()),
            2..=4 => {
                assert_close(se[row].powi(2) / (0.95 * variance(&sample) / n), 1.0, 0.015);
                assert!(df[row] <= n - 1.0 && df[row] >= (n - 1.0).min(2.0));
            }
            _ => assert!(df[row] <= n - 1.0),
        }
    }
    assert!(seen[1..4].iter().all(|&count| count > 0));
}

#[test]
fn a_domain_of_one_school_has_no_standard_error_unless_the_school_was_certain() {
    let register = &mut Register::new(1, 64).unwrap();
    let schools = frame(0..21, &[("p", &|k| if k == 0 { 1.0 } else { 0.25 })]);
    draw(register, "a", &schools, "prob=p");
    let pupils = frame(0..210, &[("y", &noise), ("d", &|k| (k / 10) as f64)]);
    let weights = draw(register, "p", &pupils, "within=a parent=d n=4");
    let se = numbers(&means(register, "p", pupils), "estimates", "se");
    let sample: Vec<_> = (0..10).filter(|&k| weights[k] > 0.0).map(noise).collect();
    assert_close(se[0].powi(2), 0.6 * variance(&sample) / 4.0, 1e-9);
    assert!(se.len() == 6 && se[1..].iter().all(|se| se.is_nan()));
}

#[test]
fn a_change_from_the_mean_of_one_unit_keeps_what_can_be_said() {
    let (before, after, one, two) =
        ([2.0, 0.0, 0.0], [3.0, 5.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]);
    let found =
        panel(&observed(&before, 0.1), &[0.1; 3], &Values::new(&before, &after).per(&one, &two));
    assert_all_close(&[found.before, found.after, found.change], &[2.0, 4.0, 2.0], 1e-12);
    let missing = [found.se, found.before_se, found.independent_se, found.degrees_of_freedom];
    assert!(missing.iter().all(|figure| figure.is_nan()));
    // The textbook has 0.9 × 2 / 2.
    assert!(found.after_se.powi(2) >= 0.9);
}

/// The mean square of 200 errors has a standard error of 10%, and this allows four either way. An
/// estimate that overlooked how the groups take turns would give over 2.
#[test]
fn one_group_has_the_precision_that_its_order_gives_it() {
    let size = |k: usize| 1.0 + 3.0 * noise(5_000 + k);
    let firms = frame(0..900, &[("size", &size), ("y", &|k| size(k).powi(2) + noise(k))]);
    let truth: f64 = (0..900).map(|k| size(k).powi(2) + noise(k)).sum();
    for design in ["size=size", "size=size order=size"] {
        let (mut estimated, mut actual) = (0.0, 0.0);
        for seed in 0..200 {
            let register = &mut Register::new(seed, 32).unwrap();
            draw(register, "a", &firms, &format!("{design} n=120 groups=6"));
            let job = job("name=a group=1 data=* value=y", std::slice::from_ref(&firms));
            let found = job.estimate_in(register).unwrap();
            estimated += numbers(&found, "estimates", "se")[0].powi(2);
            actual += (numbers(&found, "estimates", "level")[0] - truth).powi(2);
        }
        assert!((0.7..1.7).contains(&(estimated / actual)), "{design}: {}", estimated / actual);
    }
}

#[test]
fn preparing_an_estimator_can_be_stopped() {
    let register = &mut Register::new(1, 64).unwrap();
    draw(register, "a", &frame(0..100, &[]), "n=10");
    let mut stopped = job("name=a", &[]);
    stopped.progress = Some(Arc::new(|_| true));
    assert_refused(stopped.estimator(register), Interrupted, &["caller's request"]);
    let late = job("name=a time_limit=1e-9", &[]);
    assert_refused(late.estimator(register), Interrupted, &["time limit"]);
}
