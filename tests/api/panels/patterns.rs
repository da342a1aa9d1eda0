//! Rotation with a rest.

use coord::ErrorKind::InvalidArgument;
use coord::{Figure, Register, Value};

use crate::jobs::*;
use crate::support::*;

/// Draws the waves "w0" onwards. Only the first has the pattern.
fn run(pattern: &str, frame: &Value, design: &str, waves: usize) -> (Register, Vec<Vec<bool>>) {
    let mut register = Register::new(1, 64).unwrap();
    let samples = (0..waves).map(|t| {
        let relation =
            if t == 0 { format!("pattern={pattern}") } else { format!("keep=w{}", t - 1) };
        chosen(&draw(&mut register, &format!("w{t}"), frame, &format!("{design} {relation}")))
    });
    let samples = samples.collect();
    (register, samples)
}

#[test]
fn every_overlap_is_right_from_the_first_wave() {
    let firms = frame(0..2_000, &[("h", &|k| (k % 2) as f64)]);
    let (register, waves) = run("2-2-2", &firms, "strata=h n=40", 14);
    for (lag, wanted) in (1..).zip([40, 0, 20, 40, 20, 0]) {
        for t in lag..14 {
            assert_close(shared(&waves[t], &waves[t - lag]) as f64, f64::from(wanted), 1.0);
        }
    }
    let tables = report(&register, "name=w13 report=samples report=exceptions report=names");
    let visits = numbers(&tables, "samples", "wave");
    assert_eq!(
        [1.0, 2.0, 3.0, 4.0].map(|own| visits.iter().filter(|&&wave| wave == own).count()),
        [20; 4]
    );
    assert_eq!(
        (tables.get("exceptions").unwrap().rows(), cells(&tables, "names", "pattern")),
        (0, "2-2-2".into())
    );
}

#[test]
fn entrants_live_their_pattern_even_in_strata_of_one() {
    let firms = frame(0..1_280, &[("h", &|k| (k % 40) as f64)]);
    for (pattern, life) in [("2-2-2", "110011"), ("1-2-1-2-1", "1001001")] {
        let (_, waves) = run(pattern, &firms, "strata=h order=id n=1", 20);
        let lives = (0..1_280)
            .map(|k| waves.iter().map(|wave| if wave[k] { '1' } else { '0' }).collect::<String>());
        let lives: Vec<_> = lives
            .filter(|own| own.find('1').is_some_and(|first| (7..13).contains(&first)))
            .collect();
        let whole = lives.iter().filter(|own| own.trim_matches('0') == life).count();
        assert!(
            whole > 40 && 100 * whole >= 95 * lives.len(),
            "{pattern}: {whole} of {}",
            lives.len()
        );
    }
}

#[test]
fn unequal_spells_keep_their_overlaps_for_long() {
    let (register, _) = run("3-1-2", &frame(0..1_000, &[]), "n=80", 24);
    let share = |t: usize| {
        register.figure(&format!("w{t}"), "w23", Figure::ExpectedOverlap).unwrap() / 80.0
    };
    assert_all_close(&[22, 21, 20, 19, 18].map(share), &[0.6, 0.4, 0.4, 0.4, 0.2], 0.05);
}

#[test]
fn a_refresh_ages_nobody_and_a_pattern_can_end() {
    let (firms, register) = (frame(0..800, &[]), &mut Register::new(1, 64).unwrap());
    let mut last = "w0".to_owned();
    draw(register, &last, &firms, "n=40 pattern=2-2-2");
    for t in 1..7 {
        draw(register, &format!("r{t}"), &firms, &format!("n=40 keep={last} rotate=0"));
        assert_eq!(
            register.figure(&last, &format!("r{t}"), Figure::ExpectedOverlap).unwrap(),
            40.0
        );
        last = format!("w{t}");
        draw(register, &last, &firms, &format!("n=40 keep=r{t}"));
        *register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    }
    let overlap = |register: &Register, one: &str, other: &str| {
        register.figure(one, other, Figure::ExpectedOverlap).unwrap()
    };
    assert_all_close(
        &["w5", "w4", "w3", "w2"].map(|own| overlap(register, own, "w6")),
        &[20.0, 0.0, 10.0, 20.0],
        0.2,
    );
    assert_refused(
        try_draw(register, &firms, "name=x n=40 keep=w6 rotate=1/4"),
        InvalidArgument,
        &["pattern 2-2-2", "none"],
    );
    draw(register, "x", &firms, "n=40 keep=w6 pattern=none");
    draw(register, "y", &firms, "n=40 keep=x");
    assert_eq!(overlap(register, "w6", "y"), 40.0);
}

#[test]
fn a_pattern_begins_in_an_adopted_panel() {
    let (firms, register) = (
        frame(0..800, &[("old", &|k| f64::from(noise(k) < 0.05))]),
        &mut Register::new(1, 128).unwrap(),
    );
    let n = (0..800).filter(|&k| noise(k) < 0.05).count();
    let adoption = format!("name=w0 frame=* id=id n={n} sample=old scheme=simple_random");
    job(&adoption, std::slice::from_ref(&firms)).adopt_in(register).unwrap();
    (1..6).for_each(|t| {
        let options = format!("n={n} pattern=2-2-2 keep=w{}", t - 1);
        drop(draw(register, &format!("w{t}"), &firms, &options))
    });
    let shares = [1, 2, 3, 4, 5].map(|t| {
        register.figure("w0", &format!("w{t}"), Figure::ExpectedOverlap).unwrap() / n as f64
    });
    assert_all_close(&shares, &[0.5, 0.0, 0.25, 0.5, 0.25], 0.03);
}

#[test]
fn probabilities_are_exact_through_births_deaths_and_new_strata() {
    let size = |k: usize| (1 + k % 3) as f64;
    let frames = [0, 1, 2, 3, 4]
        .map(|t| frame(t..t + 12, &[("size", &size), ("h", &|k| (k / (1 + t / 3) % 2) as f64)]));
    let wanted = Frame::pps(
        &(4..16).map(size).collect::<Vec<_>>(),
        (4..16).map(|k| k / 2 % 2).collect(),
        2.0,
    );
    for histories in [1, 3, 16] {
        let (draws, mut counts) = (1_000, vec![0; 12]);
        for seed in 0..draws {
            let (register, mut last) =
                (&mut Register::new(seed as u64, histories).unwrap(), Vec::new());
            for (t, frame) in frames.iter().enumerate() {
                let relation =
                    if t == 0 { "pattern=1-1-2".to_owned() } else { format!("keep=w{}", t - 1) };
                // Among so many draws, chance alone makes a few frames seem to depend on a sample.
                let options = format!("name=w{t} size=size strata=h n=2 {relation}");
                last = chosen(&numbers(
                    &try_draw(register, frame, &options).unwrap(),
                    "sample",
                    &format!("w{t}"),
                ));
            }
            wanted.assert_sizes(&last);
            tally(&mut counts, &last);
        }
        assert_frequencies(&counts, draws, &wanted.pi);
    }
}

#[test]
fn a_wave_that_was_shed_too_soon_gets_a_warning() {
    let firms = frame(0..200, &[]);
    let (mut register, _) = run("2-2-2", &firms, "n=8", 5);
    shed(&mut register, "name=w0 force=yes").unwrap();
    assert_doubted(
        try_draw(&mut register, &firms, "name=w5 n=8 keep=w4"),
        &["more than 8 waves old"],
    );
    assert_refused(
        coord::Job::default().set("pattern", Value::Text("2-2")),
        InvalidArgument,
        &["such as 2-2-2"],
    );
}
