//! Keeping, avoiding and rotating, and what the register reports of them.

use coord::{Id, Register, Values};

use super::*;

fn even(units: usize, pi: f64) -> Frame {
    Frame::unstratified(&vec![pi; units])
}

#[test]
fn figures_worked_by_hand() {
    let mut register = Register::new(1, 8).unwrap();
    let a = draw(&mut register, "a", &Frame::unstratified(&[0.5, 0.75, 0.75, 0.0]), ALONE);
    let b =
        draw(&mut register, "b", &Frame::unstratified(&[0.0, 0.5, 0.75, 0.75]), (&[], &["a"], 0.0));
    let parts = |figure| register.unit_figure("b", "a", figure).unwrap();
    assert!(register.ids().eq((0..4).map(Id::Number)));
    assert_eq!(parts(Figure::Bound), [0.0, 0.25, 0.5, 0.0]);
    assert_eq!(parts(Figure::ExpectedOverlap), [0.0, 0.25, 0.5, 0.0]);
    assert_eq!(parts(Figure::IndependentOverlap), [0.0, 0.375, 0.5625, 0.0]);
    let burden = (0..4).map(|k| (u32::from(a[k]) + u32::from(b[k]), [0.5, 1.25, 1.5, 0.75][k]));
    assert_eq!(register.burden().unwrap(), burden.collect::<Vec<_>>());
    assert_eq!(
        register.survey("b").unwrap().sample(["3", "0", "none"]).unwrap(),
        [b[3], false, false]
    );
}

#[test]
fn a_unit_that_returns_has_its_past() {
    let away = Frame::unstratified(&[[0.0; 20], [0.25; 20]].concat());
    let mut register = Register::new(1, 16).unwrap();
    let first = draw(&mut register, "a", &even(40, 0.25), ALONE);
    draw(&mut register, "b", &away, ALONE);
    assert_eq!(draw(&mut register, "c", &even(40, 0.25), (&["a"], &[], 0.0)), first);
}

#[test]
fn surveys_that_avoid_all_before_them_share_the_burden_evenly() {
    let mut register = Register::new(1, 60).unwrap();
    let names = ["a", "b", "c", "d", "e", "f"];
    for (count, name) in names.iter().enumerate() {
        draw(&mut register, name, &even(30, 1.0 / 3.0), (&[], &names[..count], 0.0));
    }
    assert!(register.burden().unwrap().iter().all(|&(drawn, _)| drawn == 2));
}

#[test]
fn a_priority_wins_outright_and_weights_add_within_one() {
    // A survey of half the units must share with one of two others, which cover them all.
    let overlap_with_first = |first: (i32, f64), second: (i32, f64)| {
        let (mut register, mut last) = (Register::new(1, 16).unwrap(), survey(&even(20, 0.5)));
        draw(&mut register, "a", &even(20, 0.5), ALONE);
        draw(&mut register, "b", &even(20, 0.5), (&[], &["a"], 0.0));
        draw(&mut register, "b again", &even(20, 0.5), (&["b"], &[], 0.0));
        for (name, (priority, weight)) in [("a", first), ("b", second), ("b again", second)] {
            last.set_relation(name, AVOID, priority, weight).unwrap();
        }
        register.draw("c", &last).unwrap();
        mean_overlap(&register, "a", "c")
    };
    assert_eq!(overlap_with_first((2, 1e-9), (-5, 1e9)), 0.0);
    assert_eq!(overlap_with_first((1, 2.1), (1, 1.0)), 0.0);
    assert_eq!(overlap_with_first((1, 1.9), (1, 1.0)), 10.0);
}

#[test]
fn a_rotating_panel_serves_four_waves_and_then_rests() {
    let (frame, names) = (even(160, 0.05), ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"]);
    let mut register = Register::new(1, 200).unwrap();
    let mut waves = vec![draw(&mut register, "0", &frame, ALONE)];
    for t in 1..names.len() {
        waves.push(draw(&mut register, names[t], &frame, (&names[t - 1..t], &[], 0.25)));
        assert_eq!(shared(&waves[t - 1], &waves[t]), 6);
        assert!(register.survey(names[t]).unwrap().exceptions().is_empty());
    }
    for k in 0..160 {
        let served: Vec<usize> = (0..waves.len()).filter(|&t| waves[t][k]).collect();
        if let [first, .., last] = served[..] {
            assert!(last + 1 - first == served.len() && served.len() <= 4);
            assert!(first == 0 || last == 9 || served.len() == 4);
        }
    }
}

#[test]
fn the_usual_relations_reach_back_through_the_panel() {
    let (frame, mut register) = (even(40, 0.1), Register::new(1, 4).unwrap());
    draw(&mut register, "0", &frame, ALONE);
    draw(&mut register, "1", &frame, (&["0"], &[], 0.0));
    draw(&mut register, "other", &frame, ALONE);
    draw(&mut register, "2", &frame, (&["1"], &[], 0.0));
    for (rotate, earlier) in [(0.0, KEEP), (0.5, AVOID)] {
        let mut trial = register.clone();
        draw(&mut trial, "3", &frame, (&["2"], &["other"], rotate));
        let found = trial.survey("3").unwrap().relations().iter();
        let found: Vec<_> =
            found.map(|r| (r.survey, r.goal, r.priority, r.weight, r.share)).collect();
        let waves = [(0, earlier, 1, 0.5, 0.0), (1, earlier, 1, 1.0, 0.0)];
        assert_eq!(found, [waves, [(2, AVOID, 2, 1.0, 0.0), (3, KEEP, 4, 1.0, rotate)]].concat());
    }
}

#[test]
fn a_kept_sample_measures_a_change_as_one_sample_of_differences() {
    let mut register = Register::new(1, 40).unwrap();
    let sample = draw(&mut register, "a", &even(10, 0.4), ALONE);
    draw(&mut register, "b", &even(10, 0.4), (&["a"], &[], 0.0));
    let before: Vec<f64> = (0..10).map(|k| f64::from(k * k)).collect();
    let after: Vec<f64> = (0..10).map(|k| f64::from(k * k + k)).collect();
    let found = register.estimate_change("a", "b", &Values::new(&before, &after)).unwrap();

    let differences: Vec<f64> = (0..10).filter(|&k| sample[k]).map(|k| k as f64).collect();
    let mean = differences.iter().sum::<f64>() / 4.0;
    let variance = differences.iter().map(|d| (d - mean).powi(2)).sum::<f64>() / 3.0;
    assert_close(found.change, 10.0 * mean, 1e-9);
    assert_close(found.se, 10.0 * (0.6 * variance / 4.0).sqrt(), 1e-6);
}
