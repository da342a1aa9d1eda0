//! What a panel needs of its earlier waves, however it is wired and whatever is shed.

use coord::ErrorKind::InvalidArgument;
use coord::{Goal, Problem, Register};

use crate::jobs::*;
use crate::support::*;
use crate::tables::line;

fn whole_surveys(register: &Register) -> Vec<&str> {
    register.surveys().filter(|own| !own.is_shed()).map(|own| own.name()).collect()
}

/// The units that came back after they had been out for more than `rest` waves.
fn returners(waves: &[Vec<bool>], rest: usize) -> usize {
    let life = |k: usize| waves.iter().map(move |wave| if wave[k] { '1' } else { '0' });
    let lives = (0..waves[0].len()).map(|k| life(k).collect::<String>());
    lives.filter(|own| own.trim_matches('0').contains(&"0".repeat(rest + 1))).count()
}

#[test]
fn shedding_old_waves_changes_no_rest() {
    for (first, next, age, rest) in
        [("", "rotate=1/4", 6, 0), ("", "rotate=1/3", 4, 0), ("pattern=2-2-2", "", 9, 2)]
    {
        let (firms, register) = (frame(0..3_000, &[]), &mut Register::new(1, 32).unwrap());
        let mut waves = vec![chosen(&draw(register, "w0", &firms, &format!("n=120 {first}")))];
        for t in 1..30 {
            if t >= age {
                register.shed(&format!("w{}", t - age)).unwrap();
            }
            let options = format!("n=120 keep=w{} {next}", t - 1);
            waves.push(chosen(&draw(register, &format!("w{t}"), &firms, &options)));
        }
        assert_eq!(returners(&waves, rest), 0, "{first}{next}");
        // At most every second old wave stays.
        assert!(whole_surveys(register).len() <= age + (31 - age) / 2);
    }
}

#[test]
fn a_wave_goes_once_the_panel_has_been_round_its_frame() {
    let (firms, register) = (frame(0..100, &[]), &mut Register::new(1, 8).unwrap());
    draw(register, "w0", &firms, "n=25");
    for t in 1..14 {
        draw(register, &format!("w{t}"), &firms, &format!("n=25 keep=w{} rotate=1/2", t - 1));
        if t == 5 || t == 13 {
            shed(register, "name=w0 name=w1 name=w2").unwrap();
            let wanted: &[&str] = if t == 5 { &["w0", "w2", "w3"] } else { &["w3", "w4", "w5"] };
            assert_eq!(whole_surveys(register)[..3], *wanted);
        }
    }
}

#[test]
fn what_a_turn_or_a_stage_needs_is_shed_only_by_force() {
    let (firms, register) = (frame(0..200, &[]), &mut Register::new(1, 8).unwrap());
    draw(register, "w0", &firms, "n=20");
    for t in 1..7 {
        let options = format!("name=w{t} n=20 keep=w{} rotate=1/4", t - 1);
        try_draw(register, &firms, &options).unwrap();
        assert_eq!(coord::last_warning().is_some(), t == 3);
        if t == 2 || t == 6 {
            draw(register, &format!("once{t}"), &firms, &format!("n=20 keep=w{t}"));
        }
    }
    draw(register, "main", &firms, "n=20");
    draw(register, "module", &firms, "n=5 within=main");
    let before = register.to_bytes().unwrap();
    for (name, cause) in [
        ("once6", "latest wave"),
        ("w6", "have served"),
        ("w3", "have served"),
        ("main", "\"module\""),
    ] {
        assert_refused(
            shed(register, &format!("name=w1 name={name}")),
            InvalidArgument,
            &[name, cause, "force"],
        );
    }
    assert_eq!(register.to_bytes().unwrap(), before);
    shed(register, "name=main name=module name=w1 name=w2 name=once2").unwrap();
    shed(register, "name=w0 name=w6 force=yes").unwrap();
    assert_eq!(whole_surveys(register), ["w3", "w4", "w5", "once6"]);
}

#[test]
fn a_panel_rests_however_its_relations_are_given() {
    let firms = frame(0..600, &[]);
    let (by_table, by_setters) =
        (&mut Register::new(1, 16).unwrap(), &mut Register::new(1, 16).unwrap());
    let mut waves = [&mut *by_table, &mut *by_setters]
        .map(|own| vec![chosen(&draw(own, "w0", &firms, "n=100"))]);
    for t in 1..9 {
        // Every third wave is a top-up, whose entrants must be new too.
        let (last, share, n) =
            (format!("w{}", t - 1), if t % 3 == 0 { 0.0 } else { 0.25 }, 100 + t / 3 * 20);
        let relations =
            table(&[&format!("survey '{last}"), "goal 'keep", &format!("rotate {share}")]);
        let options = format!("name=w{t} frame=* id=id n={n} relations=*");
        let tables = job(&options, &[firms.clone(), relations]).draw_in(by_table).unwrap();
        waves[0].push(chosen(&numbers(&tables, "sample", &format!("w{t}"))));

        let mut problem = Problem::new(600, 1).unwrap();
        problem.set_ids(&(0..600).collect::<Vec<_>>()).unwrap();
        problem.set_inclusion(0, &[f64::from(n) / 600.0; 600]).unwrap();
        problem.set_relation(&last, Goal::Maximize, -7, 1.0).unwrap();
        problem.set_rotation(&last, share).unwrap();
        waves[1].push(by_setters.draw(&format!("w{t}"), &problem).unwrap());
    }
    assert_eq!(waves.map(|own| returners(&own, 0)), [0, 0]);
}

/// The old program's cohort c has 25 units, and enters at wave c − 5.
fn cohorts_in(wave: usize) -> Vec<usize> {
    [0, 1, 4, 5].into_iter().flat_map(|age| 25 * (wave + 5 - age)..25 * (wave + 6 - age)).collect()
}

fn adopted(waves: usize, pattern: &str) -> Register {
    let (firms, mut register) = (frame(0..1_000, &[]), Register::new(1, 40).unwrap());
    for t in 0..waves {
        let shifted =
            |history: usize| cohorts_in(t).into_iter().map(move |k| (k + 25 * history) % 1_000);
        let reruns = table(&[
            &line("replicate", (0..3_900).map(|k| 1 + k / 100)),
            &line("id", (1..40).flat_map(shifted)),
        ]);
        let keep = t.checked_sub(1).map_or(String::new(), |last| format!("keep=w{last}"));
        let options = format!("name=w{t} frame=* id=id n=100 sample=* reruns=* {keep} {pattern}");
        job(&options, &[firms.clone(), table(&[&line("id", shifted(0))]), reruns])
            .adopt_in(&mut register)
            .unwrap();
    }
    register
}

#[test]
fn an_adopted_pattern_goes_on_only_from_enough_waves() {
    let firms = frame(0..1_000, &[]);
    for (waves, declared, begun) in
        [(2, "pattern=2-2-2", ""), (7, "pattern=2-2-2", ""), (6, "", "pattern=2-2-2")]
    {
        let options = format!("name=next n=100 keep=w{} {begun}", waves - 1);
        let refused = try_draw(&mut adopted(waves, declared), &firms, &options);
        assert_refused(refused, InvalidArgument, &["last 8 waves", &format!("has {waves}")]);
    }
    let next =
        try_draw(&mut adopted(8, "pattern=2-2-2"), &firms, "name=next n=100 keep=w7").unwrap();
    let next = chosen(&numbers(&next, "sample", "next"));
    let known: Vec<_> = (0..13 * 25).filter(|&k| next[k]).collect();
    let mut due = cohorts_in(8).split_off(25);
    due.sort_unstable();
    assert_eq!(known, due);
}
