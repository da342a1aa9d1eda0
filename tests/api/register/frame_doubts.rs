//! Frames that depend on a sample or have been renumbered, and frames that merely change.

use coord::{inclusion_probabilities_take_all, Register, SampleSizes};

use super::*;

const UNITS: usize = 2_000;

fn flat(pi: impl Fn(usize) -> f64) -> Frame {
    Frame::unstratified(&(0..UNITS).map(pi).collect::<Vec<_>>())
}

fn first_survey(histories: usize) -> (Register, Vec<bool>) {
    let mut register = Register::new(1, histories).unwrap();
    let sample = draw(&mut register, "a", &flat(|_| 0.2), ALONE);
    (register, sample)
}

#[test]
fn a_frame_that_depends_on_a_sample_is_doubted() {
    for histories in [1, 4, 64] {
        let (register, s) = first_survey(histories);
        let next =
            |frame: Frame, goal| register.clone().draw("b", &related(&frame, &[("a", goal, 1)]));
        let without = |gone: &dyn Fn(usize) -> bool| flat(|k| 0.2 * f64::from(!gone(k)));
        let words = ["400 units that this frame lacks", "400 of them", "about 80", "whole frame"];
        assert_doubted(next(without(&|k| s[k]), AVOID), &words);
        assert_doubted(register.clone().draw("b", &survey(&without(&|k| s[k]))), &words);
        assert_doubted(next(without(&|k| s[k] && k % 10 == 0), KEEP), &["frame lacks"]);
        assert_doubted(next(without(&|k| !s[k] && k % 5 == 0), KEEP), &["and 0 of them"]);
        assert_doubted(next(flat(|k| if s[k] { 0.02 } else { 0.1 }), AVOID), &["has fallen"]);
        let measured = flat(|k| if s[k] { 0.05 + (k % 30) as f64 / 100.0 } else { 0.2 });
        assert_doubted(next(measured, KEEP), &["size has changed"]);
        let strata = s.iter().map(|&sampled| i64::from(sampled)).collect();
        assert_doubted(next(Frame { strata, ..flat(|_| 0.2) }, KEEP), &["now in stratum"]);
    }
}

#[test]
fn frames_that_change_blindly_are_quiet_for_many_waves() {
    let rng = &mut Rng::new(1);
    for (seed, histories) in [1, 2, 16, 64].into_iter().enumerate() {
        let mut register = Register::new(seed as u64, histories).unwrap();
        let mut size: Vec<f64> =
            (0..600).map(|k| f64::from(k % 5 > 0) * (1.0 + rng.uniform())).collect();
        for wave in 0..15 {
            for x in size.iter_mut() {
                let is_alive = if *x > 0.0 { rng.below(10) > 0 } else { rng.below(3) == 0 };
                *x = f64::from(is_alive) * x.max(0.5) * (0.6 + rng.uniform());
            }
            let strata = (0..600).map(|k| if rng.below(10) > 0 { k % 20 } else { 0 }).collect();
            let mut problem = survey(&Frame::pps(&size, strata, [1.0, 4.0][seed % 2]));
            problem.set_order(0, &size).unwrap();
            if wave > 0 {
                register.relate(&mut problem, &[&(wave - 1).to_string()], &[], 0.25).unwrap();
            }
            assert_quiet(register.draw(&wave.to_string(), &problem));
        }
    }
}

#[test]
fn a_renumbered_frame_is_doubted() {
    let (register, _) = first_survey(4);
    let next = |renumbered: i64, goal| {
        let mut problem = related(&flat(|_| 0.2), &[("a", goal, 1)]);
        let id = |k: i64| if k < renumbered { k + 10_000 } else { k };
        problem.set_ids(&(0..UNITS as i64).map(id).collect::<Vec<_>>()).unwrap();
        register.clone().draw("b", &problem)
    };
    for goal in [KEEP, AVOID] {
        assert_doubted(next(1_980, goal), &["1980 of the 2000 units", "1980 are new"]);
        assert_quiet(next(800, goal));
    }
    assert_doubted(next(1_200, KEEP), &["renumbered"]);
    let one_industry = flat(|k| 0.2 * f64::from(k < 300));
    assert_quiet(register.clone().draw("b", &related(&one_industry, &[("a", KEEP, 1)])));
}

#[test]
fn a_cohort_moves_on_quietly_and_its_births_and_deaths_are_counted() {
    let mut register = Register::new(1, 16).unwrap();
    for wave in 0..8 {
        let ages = 100 * wave..300 + 110 * wave;
        let mut problem = survey(&flat(|k| 0.1 * f64::from(ages.contains(&k))));
        if wave > 0 {
            register.relate(&mut problem, &[&(wave - 1).to_string()], &[], 0.0).unwrap();
        }
        assert_quiet(register.draw(&wave.to_string(), &problem));
    }
    draw(&mut register, "all", &flat(|_| 0.1), (&["0"], &[], 0.0));
    let turnover = |name| {
        let turnover = register.survey(name).unwrap().turnover().unwrap();
        turnover.map(|turnover| (turnover.since, turnover.births, turnover.deaths))
    };
    assert_eq!(["0", "7", "all"].map(turnover), [None, Some((6, 110, 100)), Some((0, 1_700, 0))]);
}

#[test]
fn a_total_in_the_place_of_each_sample_size_is_doubted() {
    let take = |strata: &[usize], n: SampleSizes| {
        let labels: Vec<i64> = (0..).zip(strata).flat_map(|(h, &units)| vec![h; units]).collect();
        inclusion_probabilities_take_all(&vec![1.0; labels.len()], Some(&labels), n)
    };
    let words = ["size of 100 in each of the 4 strata", "200 of the 200 units", "total"];
    assert_doubted(take(&[20, 40, 60, 80], SampleSizes::Each(100.0)), &words);
    let by_label = [0, 1, 2, 3].map(|label| (label, 100.0));
    assert_doubted(take(&[20, 40, 60, 300], SampleSizes::ByLabel(&by_label)), &["takes 3 of them"]);
    assert_quiet(take(&[3, 5, 60, 300], SampleSizes::Each(8.0)));
    assert_quiet(take(&[3, 5, 6, 300], SampleSizes::Each(8.0)));
    assert_quiet(take(&[3, 5], SampleSizes::ByLabel(&[(0, 4.0), (1, 6.0)])));
}
