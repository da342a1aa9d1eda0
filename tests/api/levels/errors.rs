//! Standard errors over several levels, against the textbook formulas and against simulation.

use coord::{Register, Values};

use crate::jobs::*;
use crate::support::*;

fn score(pupil: usize) -> f64 {
    10.0 * noise(10_000 + pupil / 20) + 20.0 * noise(pupil)
}

/// The variances of a survey's total: by the estimator, and by its replicate weights.
fn variances(register: &Register, name: &str) -> (f64, f64) {
    let values = by_id(register, score);
    let change = register.estimate_change(name, name, &Values::new(&values, &values)).unwrap();
    assert_close(change.se, 0.0, 1e-9);
    (
        change.after_se.powi(2),
        replicate_variance(register, &format!("name={name}"), |_, id| score(id)),
    )
}

fn scores(weights: &[f64], units: std::ops::Range<usize>) -> Vec<f64> {
    units.filter(|&k| weights[k] > 0.0).map(score).collect()
}

/// The usual unbiased estimator, for simple random samples at both stages.
#[test]
fn two_stages_have_the_textbook_variance() {
    let register = &mut Register::new(1, 64).unwrap();
    draw(register, "a", &frame(0..30, &[]), "n=12");
    let weights = draw(
        register,
        "p",
        &frame(0..600, &[("school", &|k| (k / 20) as f64)]),
        "within=a parent=school n=4",
    );
    let schools = (0..30).map(|school| scores(&weights, 20 * school..20 * school + 20));
    let schools: Vec<_> = schools.filter(|own| !own.is_empty()).collect();
    let totals: Vec<_> = schools.iter().map(|own| 5.0 * own.iter().sum::<f64>()).collect();
    let within: f64 = schools.iter().map(|own| 400.0 * 0.8 * variance(own) / 4.0).sum();
    let wanted = 900.0 * 0.6 * variance(&totals) / 12.0 + 2.5 * within;
    let (estimated, replicated) = variances(register, "p");
    assert_close(estimated / wanted, 1.0, 1e-6);
    assert_near(replicated, wanted);
}

/// A simple random sample of a simple random sample is one of the whole frame.
#[test]
fn subsamples_have_the_variance_of_one_small_sample() {
    let (register, firms) = (&mut Register::new(1, 64).unwrap(), frame(0..200, &[]));
    draw(register, "a", &firms, "n=120");
    draw(register, "m", &firms, "within=a n=60");
    let sample = scores(&draw(register, "n", &firms, "within=m n=10"), 0..200);
    let wanted = 200.0 * 200.0 * 0.95 * variance(&sample) / 10.0;
    let (estimated, replicated) = variances(register, "n");
    // The first phases have n / (n − 1) of their own, on top of the last one's.
    assert_close(estimated / wanted, 1.0, 0.02);
    assert_near(replicated, wanted);
}

/// A module's estimate differs from its survey's only by the error of the second phase.
#[test]
fn a_module_and_its_survey_share_their_first_error() {
    let (register, firms) = (&mut Register::new(2, 64).unwrap(), frame(0..400, &[]));
    draw(register, "a", &firms, "n=100");
    let sample = scores(&draw(register, "m", &firms, "within=a n=40"), 0..400);
    let wanted = 400.0 * 400.0 * 0.6 * variance(&sample) / 40.0;
    let values = by_id(register, score);
    let estimated =
        register.estimate_change("a", "m", &Values::new(&values, &values)).unwrap().se.powi(2);
    assert_close(estimated / wanted, 1.0, 0.25);
    let signed = |name: &str, id| if name == "m" { score(id) } else { -score(id) };
    assert_near(replicate_variance(register, "name=a name=m", signed), estimated);
}

/// The mean square of 300 errors has a standard error of 8%, and this allows four either way.
#[test]
fn the_change_between_two_rotating_stages_has_an_honest_error() {
    let schools = frame(0..30, &[("size", &|k| 1.0 + noise(k))]);
    let pupils = frame(0..600, &[("school", &|k| (k / 20) as f64)]);
    let later = |k: usize| score(k) + 3.0 * noise(20_000 + k / 20) + 3.0 * noise(30_000 + k);
    let truth = (0..600).map(|k| later(k) - score(k)).sum::<f64>() / 600.0;
    for relation in ["avoid", "keep"] {
        let (mut squares, mut estimated) = (0.0, 0.0);
        for seed in 0..300 {
            let register = &mut Register::new(seed, 32).unwrap();
            draw(register, "a", &schools, "size=size n=16");
            draw(register, "p", &pupils, "within=a parent=school n=4");
            draw(register, "b", &schools, "size=size n=16 keep=a rotate=1/4");
            draw(register, "q", &pupils, &format!("within=b parent=school n=4 {relation}=p"));
            let [before, after, ones] =
                [by_id(register, score), by_id(register, later), by_id(register, |_| 1.0)];
            let change = register
                .estimate_change("p", "q", &Values::new(&before, &after).per(&ones, &ones))
                .unwrap();
            (squares, estimated) =
                (squares + (change.change - truth).powi(2), estimated + change.se.powi(2));
        }
        assert!(
            (0.72..1.45).contains(&(estimated / squares)),
            "{relation}: {}",
            estimated / squares
        );
    }
}

#[test]
fn one_person_from_each_of_few_households_needs_no_warning() {
    let persons = frame(0..600, &[("house", &|k| (k / 3) as f64)]);
    for (n, is_doubted) in [(10, false), (100, true)] {
        let register = &mut Register::new(1, 64).unwrap();
        draw(register, "a", &frame(0..200, &[]), &format!("n={n}"));
        draw(register, "p", &persons, "within=a parent=house n=1");
        register.estimator(&["p"]).unwrap();
        assert_eq!(coord::last_warning().is_some_and(|own| own.contains("collapsed")), is_doubted);
    }
}
