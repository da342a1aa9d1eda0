//! Named panels: what a wave inherits, and what other surveys can do with one.

use coord::ErrorKind::InvalidArgument;
use coord::{Register, Value};

use crate::jobs::{cells, chosen, draw, frame, job, numbers, report, try_draw};
use crate::support::{assert_doubted, assert_refused};

pub fn shared(one: &[bool], other: &[bool]) -> usize {
    one.iter().zip(other).filter(|(one, other)| **one && **other).count()
}

pub fn sample(register: &mut Register, name: &str, frame: &Value, options: &str) -> Vec<bool> {
    chosen(&draw(register, name, frame, options))
}

#[test]
fn a_panel_that_states_its_rules_once_draws_as_one_that_is_wired_by_hand() {
    let (mut named, mut wired) = (Register::new(3, 64).unwrap(), Register::new(3, 64).unwrap());
    for year in 0..9 {
        let frame = frame(10 * year..600 + 15 * year, &[("size", &|k| (1 + k % 5) as f64)]);
        let (first, before) = (year == 0, year.saturating_sub(1));
        let prices = |register: &mut Register, options: String| {
            draw(register, &format!("p{year}"), &frame, &format!("n=30 {options}"))
        };
        let by_hand = if first { String::new() } else { format!("keep=p{before}") };
        assert_eq!(prices(&mut named, "panel=prices".into()), prices(&mut wired, by_hand));
        let rules = if first { "rotate=1/4 avoid=prices groups=3" } else { "" };
        let by_hand = if first { String::new() } else { format!("keep=s{before} rotate=1/4") };
        let name = format!("s{year}");
        assert_eq!(
            draw(&mut named, &name, &frame, &format!("n=60 size=size panel=sbs {rules}")),
            draw(
                &mut wired,
                &name,
                &frame,
                &format!("n=60 size=size groups=3 avoid=p{year} {by_hand}")
            )
        );
        named = Register::from_bytes(&named.to_bytes().unwrap()).unwrap();
    }
    let told = [&named, &wired].map(|own| report(own, "report=samples name=s8"));
    assert_eq!(cells(&told[0], "samples", "group"), cells(&told[1], "samples", "group"));
}

#[test]
fn a_later_rule_holds_from_then_on_and_none_ends_it() {
    let (register, all) = (&mut Register::new(1, 64).unwrap(), frame(0..2_000, &[]));
    draw(register, "other", &all, "n=200");
    let steps = [
        "rotate=1/4 avoid=other groups=2",
        "",
        "rotate=0",
        "",
        "rotate=1/2 avoid=none",
        "",
        "rotate=none groups=none",
        "",
    ];
    let waves: Vec<_> = (0..)
        .zip(steps)
        .map(|(t, own)| sample(register, &t.to_string(), &all, &format!("panel=p n=100 {own}")))
        .collect();
    let kept: Vec<_> = waves.windows(2).map(|pair| shared(&pair[0], &pair[1])).collect();
    assert_eq!(kept, [75, 100, 75, 50, 50, 100, 100]);
    let tables = report(register, "report=names report=relations");
    assert_eq!(cells(&tables, "names", "groups"), "0 2 2 2 2 2 2 0 0");
    assert_eq!(cells(&tables, "relations", "earlier").matches("other").count(), 4);
}

#[test]
fn an_unnamed_panel_inherits_what_it_avoids_and_can_take_a_name() {
    let (register, all) = (&mut Register::new(1, 64).unwrap(), frame(0..1_000, &[]));
    let other = sample(register, "other", &all, "n=300");
    let mut last = sample(register, "0", &all, "n=100 avoid=other");
    for (name, options) in [("1", "keep=0 rotate=1/2"), ("2", "keep=1 panel=p"), ("3", "panel=p")] {
        let next = sample(register, name, &all, &format!("n=100 {options}"));
        assert_eq!((shared(&next, &last), shared(&next, &other)), (50, 0));
        last = next;
    }
}

#[test]
fn another_survey_keeps_a_panel_without_moving_it_and_avoids_its_resting_units() {
    let (register, all) = (&mut Register::new(1, 64).unwrap(), frame(0..4_000, &[]));
    let mut served = vec![false; 4_000];
    let mut last = Vec::new();
    for t in 0..8 {
        let pattern = if t == 0 { "pattern=2-2-2" } else { "" };
        last = sample(register, &format!("q{t}"), &all, &format!("panel=lfs n=200 {pattern}"));
        served.iter_mut().zip(&last).for_each(|(served, now)| *served |= now);
    }
    assert_eq!(sample(register, "module", &all, "n=200 keep=lfs"), last);
    assert_eq!(sample(register, "again", &all, "n=200 keep=module"), last);
    let apart = ["lfs", "q7"]
        .map(|own| sample(register, &format!("not_{own}"), &all, &format!("n=1500 avoid={own}")));
    for t in 8..11 {
        let next = sample(register, &format!("q{t}"), &all, "panel=lfs n=200");
        let back: Vec<_> = next.iter().zip(&served).map(|(now, served)| now & served).collect();
        assert!(shared(&back, &back) >= 100 && apart.iter().all(|own| shared(own, &back) == 0));
    }
    let tables = report(register, "report=surveys report=overlaps name=q3 name=q7 name=module");
    let told = ["previous", "pattern", "since"].map(|own| cells(&tables, "surveys", own));
    assert_eq!(told, ["q2 q6 ", "2-2-2 2-2-2 ", "q2 q6 "]);
    assert!(cells(&tables, "overlaps", "goal").starts_with("return"));
    assert_eq!(
        ["shared", "bound"].map(|own| numbers(&tables, "overlaps", own)[0].round()),
        [100.0, 200.0]
    );
}

/// Where a unit is in one history or none, only the panel's own numbers say which.
#[test]
fn what_keeps_a_survey_that_kept_a_panel_has_its_rare_units() {
    let (register, all) = (&mut Register::new(1, 16).unwrap(), frame(0..4_000, &[]));
    let first = sample(register, "a", &all, "n=20 panel=p");
    draw(register, "b", &all, "n=20 keep=p");
    assert_eq!(sample(register, "c", &all, "n=20 keep=b"), first);
}

#[test]
fn slips_in_the_wiring_are_refused_or_warned_of() {
    let (register, all) = (&mut Register::new(1, 16).unwrap(), frame(0..400, &[]));
    let first = try_draw(register, &all, "name=a n=20 panel=p rotate=1/4").unwrap();
    assert_eq!(numbers(&first, "sample", "wave_a").iter().sum::<f64>(), 20.0);
    draw(register, "b", &all, "n=20 panel=p");
    for (options, words) in [
        ("name=p", "name of a panel"),
        ("name=c panel=P", "looks like the panel \"p\""),
        ("name=c panel=a", "name of a survey"),
        ("name=c panel=c", "name of a panel"),
        ("name=c keep=p rotate=1/4", "no other survey can move on"),
        ("name=c panel=p keep=a", "its latest wave"),
        ("name=c panel=p avoid=p", "both to be kept and to be avoided"),
        ("name=c panel=q rotate=1/4 pattern=2-2-2", "either"),
        ("name=c panel=q rotate=25", "from 0 to 1"),
        ("name=c avoid=P", "\"p\""),
    ] {
        assert_refused(
            try_draw(register, &all, &format!("n=20 {options}")),
            InvalidArgument,
            &[words],
        );
    }
    assert_refused(
        job("name=a frame=* n=2 panel=p seed=1", std::slice::from_ref(&all)).draw(),
        InvalidArgument,
        &["panel"],
    );

    draw(register, "x", &all, "n=20");
    draw(register, "more", &all, "n=30 keep=x");
    assert_doubted(
        try_draw(register, &all, "name=y n=30 keep=x rotate=1/4"),
        &["kept since", "\"more\""],
    );
    assert_refused(crate::jobs::shed(register, "name=p"), InvalidArgument, &["latest wave"]);
}

#[test]
fn adopted_waves_begin_a_named_panel() {
    let (register, all) =
        (&mut Register::new(1, 64).unwrap(), frame(0..200, &[("in", &|k| f64::from(k % 10 == 3))]));
    let other = sample(register, "other", &all, "n=40");
    let options =
        "name=old frame=* id=id n=20 sample=in scheme=systematic panel=p rotate=1/2 avoid=other";
    job(options, std::slice::from_ref(&all)).adopt_in(register).unwrap();
    let next = sample(register, "new", &all, "n=20 panel=p");
    let entrants: Vec<_> = (0..200).map(|k| next[k] && k % 10 != 3).collect();
    assert_eq!((shared(&entrants, &next), shared(&entrants, &other)), (10, 0));
}

#[test]
fn dwellings_follow_the_pattern_of_their_areas_and_keep_their_groups() {
    let (areas, homes) = (frame(0..400, &[]), frame(0..4_000, &[("area", &|k| (k / 10) as f64)]));
    let register = &mut Register::new(2, 32).unwrap();
    let (mut groups, mut waves) = (vec![0.0; 4_000], Vec::new());
    let (mut back, mut same) = (0, 0);
    for t in 0..10 {
        let rules = |own: &'static str| if t == 0 { own } else { "" };
        draw(
            register,
            &format!("a{t}"),
            &areas,
            &format!("n=24 panel=areas {}", rules("pattern=2-2-2")),
        );
        let options = format!(
            "name=h{t} n=3 within=areas parent=area panel=homes {}",
            rules("pattern=2-2-2 groups=3")
        );
        let now = numbers(
            &try_draw(register, &homes, &options).unwrap(),
            "sample",
            &format!("group_h{t}"),
        );
        for (group, &now) in groups.iter_mut().zip(&now).filter(|own| *own.1 > 0.0) {
            (back, same) = (back + usize::from(*group > 0.0), same + usize::from(*group == now));
            *group = now;
        }
        waves.push(chosen(&now));
    }
    assert_eq!([1, 4].map(|lag| shared(&waves[9], &waves[9 - lag])), [36, 36]);
    assert!(back > 400 && same == back, "{same} of {back}");
    let other = try_draw(register, &homes, "name=x n=3 within=areas parent=area pattern=4-8-4");
    assert_refused(other, InvalidArgument, &["above this one follows a pattern"]);
}
