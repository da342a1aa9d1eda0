//! Estimates from registers, against their spread over many registers.

use coord::{last_warning, Change, Problem, Register, Values};

use super::plans::ratios;
use crate::support::{assert_all_close, assert_close, frame_problem, Frame, Rng};

pub const UNITS: usize = 300;

/// A unit's id is its position. Units of probability 0 must come last in the first wave.
pub fn wave(pi: impl Fn(usize) -> f64, strata: usize, order: Option<&[f64]>) -> Problem {
    let strata = (0..UNITS).map(|k| (k % strata) as i64).collect();
    let frame = Frame { pi: (0..UNITS).map(pi).collect(), strata };
    let mut problem = frame_problem(&[frame], coord::Goal::Maximize);
    problem.set_ids(&(0..UNITS as i64).collect::<Vec<_>>()).unwrap();
    order.inspect(|keys| problem.set_order(0, keys).unwrap());
    problem
}

pub fn panel(seed: u64, waves: &mut [Problem], rotate: f64) -> Register {
    let mut register = Register::new(seed, 64).unwrap();
    for (number, wave) in waves.iter_mut().enumerate() {
        if number > 0 {
            register.relate(wave, &[&(number - 1).to_string()], &[], rotate).unwrap();
        }
        register.draw(&number.to_string(), wave).unwrap();
    }
    register
}

/// Values with this signal, and noise that mostly lasts from one wave to the next.
pub fn observed(signal: impl Fn(usize) -> f64) -> [Vec<f64>; 2] {
    let mut random = Rng::new(7);
    let before: Vec<f64> = (0..UNITS).map(|k| signal(k) + 10.0 * random.uniform()).collect();
    let after = before.iter().map(|y| y + 3.0 * random.uniform()).collect();
    [before, after]
}

/// The ratios of estimated to true variance have standard errors of about 0.08, so a margin of 0.45
/// leaves room for 0.15 of bias.
fn assert_honest(totals: [f64; 2], mut estimate: impl FnMut(u64) -> Change) {
    let draws: Vec<_> = (0..300).map(|seed| (1.0, estimate(seed))).collect();
    assert_all_close(&ratios(&draws, totals), &[1.0; 3], 0.45);
}

fn assert_honest_panel(mut waves: [Problem; 2], rotate: f64, [before, after]: &[Vec<f64>; 2]) {
    assert_honest([before.iter().sum(), after.iter().sum()], |seed| {
        let register = panel(seed, &mut waves, rotate);
        register.estimate_change("0", "1", &Values::new(before, after)).unwrap()
    });
}

#[test]
fn a_sample_that_keeps_a_stratified_one_is_still_stratified() {
    let waves = [wave(|_| 0.2, 5, None), wave(|_| 0.2, 1, None)];
    assert_honest_panel(waves, 0.0, &observed(|k| (k % 5 * 30) as f64));
}

#[test]
fn a_sample_that_keeps_an_unsorted_one_is_not_spread() {
    let values = observed(|k| k as f64 / 3.0);
    let waves = [wave(|_| 0.2, 1, None), wave(|_| 0.2, 1, Some(&values[0]))];
    assert_honest_panel(waves, 0.0, &values);
}

#[test]
fn births_that_differ_from_the_rest_add_only_what_their_number_varies() {
    let mut values = observed(|k| if k < 270 { 60.0 } else { 0.0 });
    values[0][270..].fill(0.0);
    let waves = [wave(|k| if k < 270 { 0.2 } else { 0.0 }, 1, None), wave(|_| 0.2, 1, None)];
    assert_honest_panel(waves, 0.0, &values);
}

#[test]
fn fractional_strata_rotate() {
    let waves = [(); 2].map(|()| wave(|_| 0.175, 15, None));
    assert_honest_panel(waves, 0.25, &observed(|k| (k % 15 * 4) as f64));
}

#[test]
fn a_poisson_sample_that_was_adopted_by_reruns_varies_in_size() {
    let ([before, after], mut random) = (observed(|_| 50.0), Rng::new(3));
    assert_honest([before.iter().sum(), after.iter().sum()], |seed| {
        let mut poisson = || (0..UNITS as u32).filter(|_| random.uniform() < 0.2).collect();
        let samples: Vec<Vec<u32>> = (0..64).map(|_| poisson()).collect();
        let (mut old, mut new) = (wave(|_| 0.2, 1, None), wave(|_| 0.2, 1, None));
        old.set_samples(0, &samples[1..], None).unwrap();
        let mut register = Register::new(seed, 64).unwrap();
        register.adopt_reruns("0", &old, &crate::support::flags(&samples[0], UNITS)).unwrap();
        register.relate(&mut new, &["0"], &[], 0.0).unwrap();
        register.draw("1", &new).unwrap();
        register.estimate_change("0", "1", &Values::new(&before, &after)).unwrap()
    });
}

#[test]
fn a_panel_that_has_not_changed_has_no_error() {
    let [values, _] = observed(|k| k as f64);
    let mut waves = [(); 2].map(|()| wave(|k| 0.02 + k as f64 / 999.0, 4, Some(&values)));
    let register = panel(1, &mut waves, 0.0);
    let found = register.estimate_change("0", "1", &Values::new(&values, &values)).unwrap();
    assert!(found.after_se > 1.0);
    assert_close(found.se, 0.0, 1e-9);
    assert_eq!(last_warning(), None);
}

#[test]
fn strata_of_one_unit_are_paired_by_their_stored_intervals() {
    // Strata 0 and 2 have the value 1, and 1 and 3 the value 2, each with the weight 75.
    let values: Vec<f64> = (0..UNITS).map(|k| (1 + k % 2) as f64).collect();
    let se = |intervals: &[(i64, f64)]| {
        let mut survey = wave(|_| 1.0 / 75.0, 4, None);
        survey.set_stratum_intervals(intervals).unwrap();
        let register = Register::from_bytes(&panel(1, &mut [survey], 0.0).to_bytes().unwrap());
        register
            .unwrap()
            .estimate_change("0", "0", &Values::new(&values, &values))
            .unwrap()
            .after_se
    };
    assert_close(se(&[]).powi(2), 2.0 * 74.0 * 75.0, 1e-6);
    assert_close(se(&[(0, 1.0), (1, 5.0), (2, 1.0), (3, 5.0)]), 0.0, 1e-6);
    assert!(last_warning().unwrap().contains("in stratum 0 and in 3 more"));
}

#[test]
fn a_register_with_few_histories_gives_no_standard_error() {
    let (mut register, values) = (Register::new(1, 4).unwrap(), [1.0; UNITS]);
    ["0", "1"].iter().for_each(|name| drop(register.draw(name, &wave(|_| 0.2, 1, None))));
    let found = register.estimate_change("0", "1", &Values::new(&values, &values)).unwrap();
    assert!(found.se.is_nan() && found.after > 0.0);
    assert!(last_warning().unwrap().contains("only 4 histories"));
}
