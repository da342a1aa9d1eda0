//! Surveys that are replaced or cancelled, long after they were drawn.

use coord::ErrorKind::InvalidArgument;
use coord::Register;

use super::standing::{sample, shared};
use crate::jobs::{cells, chosen, draw, frame, job, numbers, report, try_draw};
use crate::support::assert_refused;

#[test]
fn a_correction_keeps_the_sample_takes_its_place_and_spares_the_later_surveys() {
    let (register, all) = (&mut Register::new(1, 128).unwrap(), frame(0..3_000, &[]));
    let lacking = frame(0..3_000, &[("size", &|k| f64::from(k >= 300))]);
    let prices = sample(register, "prices", &all, "n=300");
    let before = (0..5)
        .map(|t| {
            sample(register, &t.to_string(), &all, "n=300 panel=p rotate=1/4 avoid=prices groups=3")
        })
        .last()
        .unwrap();
    let wrong = sample(register, "wrong", &lacking, "n=300 size=size panel=p");
    let later = sample(register, "later", &all, "n=600 avoid=p");
    assert_refused(register.withdraw("wrong"), InvalidArgument, &["replaces", "void"]);

    let fixed = sample(register, "fixed", &all, "n=300 replaces=wrong");
    // The lacking tenth must come back, and it does with the units of the wave before.
    assert!((260..=280).contains(&shared(&fixed, &wrong)) && shared(&fixed, &before) >= 210);
    assert!(shared(&fixed, &prices) == 0 && shared(&fixed, &later) <= 10);
    let groups =
        |name: &str| numbers(&report(register, "report=units"), "units", &format!("group_{name}"));
    let moved = groups("wrong")
        .iter()
        .zip(groups("fixed"))
        .filter(|(a, b)| **a * b > 0.0 && *a != b)
        .count();
    assert!(moved <= 15, "{moved}");

    *register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    let next = sample(register, "next", &all, "n=300 panel=p");
    assert!(shared(&next, &fixed).abs_diff(225) <= 8 && shared(&next, &prices) == 0);
    let tables = report(register, "report=names report=burden report=samples");
    assert!(cells(&tables, "names", "previous").ends_with("4  4 fixed"));
    assert!(cells(&tables, "names", "void").ends_with("0 1 0 0 0"));
    assert_eq!(numbers(&tables, "burden", "drawn").iter().sum::<f64>(), 3_000.0);
    assert!(!cells(&tables, "samples", "survey").contains("wrong"));

    assert_refused(
        try_draw(register, &all, "name=x n=9 replaces=wrong"),
        InvalidArgument,
        &["void already"],
    );
    assert_refused(
        try_draw(register, &all, "name=x n=9 replaces=next keep=later"),
        InvalidArgument,
        &["keep"],
    );
    ["next", "fixed"].into_iter().for_each(|name| register.withdraw(name).unwrap());
    assert_eq!(register.survey("p").unwrap().name(), "wrong");
}

#[test]
fn the_same_frame_is_corrected_to_the_same_sample_in_any_wave() {
    for rules in ["rotate=1/3", "pattern=2-2-2", ""] {
        let (register, all) = (&mut Register::new(1, 32).unwrap(), frame(0..600, &[]));
        let waves: Vec<_> = (0..5)
            .map(|t| {
                sample(
                    register,
                    &t.to_string(),
                    &all,
                    &format!("n=24 panel=p {}", if t == 0 { rules } else { "" }),
                )
            })
            .collect();
        for t in [4, 0, 2] {
            assert_eq!(
                sample(register, &format!("c{t}"), &all, &format!("n=24 replaces={t}")),
                waves[t]
            );
            assert!(
                register.survey(&format!("c{t}")).unwrap().exceptions().is_empty(),
                "{rules} {t}"
            );
        }
        assert_eq!(register.survey("p").unwrap().name(), "c4");
    }
}

#[test]
fn the_correction_of_an_older_wave_is_rested_avoided_and_kept_whole_in_its_place() {
    for rules in ["rotate=1/4", "pattern=2-2-2"] {
        let (register, all) = (&mut Register::new(1, 64).unwrap(), frame(0..2_000, &[]));
        let waves: Vec<_> = (0..4)
            .map(|t| {
                sample(
                    register,
                    &t.to_string(),
                    &all,
                    &format!("n=120 panel=p {}", if t == 0 { rules } else { "" }),
                )
            })
            .collect();
        let fixed = sample(register, "fixed", &all, "n=240 replaces=2");
        let added: Vec<_> =
            (0..2_000).map(|k| fixed[k] && waves.iter().all(|own| !own[k])).collect();
        job("before=2999-01-01", &[]).shed_in(register).unwrap();
        assert!(
            register.survey("2").unwrap().is_shed() && !register.survey("fixed").unwrap().is_shed()
        );
        assert_refused(register.withdraw("fixed"), InvalidArgument, &["bring back"]);

        let other = sample(register, "other", &all, "n=400 avoid=p");
        let next = sample(register, "4", &all, "n=120 panel=p");
        let spared = if rules == "rotate=1/4" { &next } else { &other };
        assert!(shared(&added, &added) > 90 && shared(spared, &added) == 0, "{rules}");
        assert!(register.survey("4").unwrap().exceptions().is_empty(), "{rules}");
        let old = try_draw(register, &all, "name=x n=9 within=2");
        crate::support::assert_doubted(old, &["\"fixed\" has replaced it"]);
    }
}

#[test]
fn a_cancelled_survey_is_minded_only_by_name_and_no_older_copy_revives_it() {
    let (register, all) = (&mut Register::new(1, 32).unwrap(), frame(0..1_000, &[]));
    let other = sample(register, "other", &all, "n=400");
    let first = sample(register, "a", &all, "n=100 panel=p rotate=1/2 avoid=other");
    draw(register, "b", &all, "n=100 panel=p");
    let (path, stale) = (concat!(env!("CARGO_TARGET_TMPDIR"), "/void.coord"), register.clone());
    let _ = std::fs::remove_file(path);
    stale.write(path).unwrap();
    job("name=other name=p name=p", &[]).void_in(register).unwrap();
    register.write(path).unwrap();
    assert_refused(stale.write(path), InvalidArgument, &["\"other\" is void"]);

    *register = Register::open(path).unwrap();
    let next = sample(register, "c", &all, "n=100 panel=p");
    assert!(shared(&next, &first) == 50 && shared(&next, &other) > 10);
    assert_eq!(shared(&sample(register, "d", &all, "n=100 avoid=other"), &other), 0);
    let tables = report(register, "report=names report=log");
    assert_eq!(cells(&tables, "names", "void"), "1 0 1 0 0");
    assert_eq!(cells(&tables, "log", "verb"), "new draw draw draw void void draw draw");
    ["a", "c"].into_iter().for_each(|name| register.void(name).unwrap());
    assert_refused(register.survey("p"), InvalidArgument, &["every wave"]);
}

/// Each of 3 × 24 counts may be 4.5 standard deviations off, which chance does once in 2,000 runs.
#[test]
fn probabilities_stay_exact_through_corrections() {
    const RUNS: u64 = 1_500;
    let size = |k: usize| (1 + k % 4) as f64;
    let right = frame(0..24, &[("size", &size)]);
    let wrong = frame(0..24, &[("size", &|k| if k < 6 { 0.0 } else { size(k + 1) })]);
    let mut counts = [[0.0; 24]; 3];
    for seed in 0..RUNS {
        let register = &mut Register::new(seed, 8).unwrap();
        let mut step = |name: &str, frame, options: &str| {
            let tables = try_draw(register, frame, &format!("name={name} n=6 size=size {options}"));
            chosen(&numbers(&tables.unwrap(), "sample", name))
        };
        step("a", &right, "panel=p rotate=1/3");
        step("b", &wrong, "panel=p");
        step("c", &right, "panel=q avoid=p");
        let samples = [
            step("d", &right, "replaces=b"),
            step("e", &right, "panel=p"),
            step("f", &right, "panel=q"),
        ];
        for (counts, sample) in counts.iter_mut().zip(samples) {
            assert_eq!(shared(&sample, &sample), 6);
            counts.iter_mut().zip(sample).for_each(|(count, own)| *count += f64::from(own));
        }
    }
    for (k, count) in counts.iter().flat_map(|own| own.iter().enumerate()) {
        let (pi, runs) = (size(k) / 10.0, RUNS as f64);
        assert!((count - runs * pi).abs() < 4.5 * (runs * pi * (1.0 - pi)).sqrt(), "{k}: {count}");
    }
}
