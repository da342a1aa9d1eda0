//! What a stage or a subsample refuses, and what it warns of.

use coord::ErrorKind::{InvalidArgument, TooLarge};
use coord::{Figure, Register, Value};

use crate::jobs::*;
use crate::saved::saved_surveys;
use crate::support::*;

/// Survey "a" has schools 1 and 2, and "p" a pupil of each.
fn register() -> (Register, Value<'static>) {
    let mut register = Register::new(1, 8).unwrap();
    draw(&mut register, "a", &table(&["id 1 2 3", "pi 1 1 0"]), "prob=pi");
    let pupils =
        table(&["id 1 2 3 4 5 6", "school 3 3 1 1 2 2", "grade 1 2 1 2 1 _", "size _ _ 1 1 1 -1"]);
    draw(&mut register, "p", &pupils, "within=a parent=school n=1");
    (register, pupils)
}

#[test]
fn a_refusal_names_its_cause_and_changes_nothing() {
    let (mut register, pupils) = register();
    let saved = register.to_bytes().unwrap();
    for (options, words) in [
        ("parent=school", "parent needs option within"),
        ("within=b", "no survey \"b\""),
        (
            "within=a parent=school avoid=a",
            "\"a\" is on another level, as it lies within no survey",
        ),
        ("keep=p", "it is a further stage of \"a\""),
        ("within=a avoid=p", "another level"),
        ("within=a parent=grade", "grade is missing in row 5"),
        ("within=a parent=school strata=grade", "grade is missing in row 5 (id 6)"),
        ("within=a parent=school size=size", "unit 5 is -1"),
    ] {
        assert_refused(
            try_draw(&mut register, &pupils, &format!("name=q n=1 {options}")),
            InvalidArgument,
            &[words],
        );
    }
    let others = table(&["id 7 8", "school '01 '02"]);
    assert_refused(
        try_draw(&mut register, &others, "name=q n=1 within=a"),
        InvalidArgument,
        &["no row", "option parent"],
    );
    assert_refused(
        try_draw(&mut register, &others, "name=q n=1 within=a parent=school"),
        InvalidArgument,
        &["\"01\" for 1"],
    );
    assert_refused(register.withdraw("a"), InvalidArgument, &["\"p\" lies within \"a\""]);
    assert_refused(register.figure("a", "p", Figure::Bound), InvalidArgument, &["another level"]);
    assert_refused(
        job("report=units", &[]).report(&register),
        InvalidArgument,
        &["different stages"],
    );
    assert_refused(
        job("name=q frame=* n=1 within=a seed=1", &[pupils]).draw(),
        InvalidArgument,
        &["needs a register"],
    );
    assert_eq!(register.to_bytes().unwrap(), saved);
}

#[test]
fn a_withdrawn_stage_is_drawn_the_same_again() {
    let (mut register, pupils) = register();
    let saved = saved_surveys(&register);
    register.withdraw("p").unwrap();
    draw(&mut register, "p", &pupils, "within=a parent=school n=1");
    assert_eq!(saved_surveys(&register), saved);
}

#[test]
fn there_are_eight_levels_at_most() {
    let (mut register, units) = (Register::new(1, 2).unwrap(), frame(0..2, &[]));
    draw(&mut register, "s0", &units, "n=2");
    (1..8).for_each(|k| {
        drop(draw(&mut register, &format!("s{k}"), &units, &format!("n=2 within=s{}", k - 1)))
    });
    assert_refused(
        try_draw(&mut register, &units, "name=s8 n=2 within=s7"),
        TooLarge,
        &["limit is 8"],
    );
}

#[test]
fn a_sampled_parent_with_no_rows_gets_a_warning() {
    let (mut register, _) = register();
    let drawn = try_draw(
        &mut register,
        &table(&["id 3 4", "school 1 1"]),
        "name=q n=1 within=a parent=school",
    );
    assert_doubted(drawn, &["no row for 1 of the 2 units that survey \"a\" sampled (2)"]);
}

#[test]
fn a_forgotten_parent_gets_a_warning() {
    let (mut register, pupils) = register();
    assert_doubted(
        try_draw(&mut register, &pupils, "name=q n=1 within=a"),
        &["6 rows", "option parent"],
    );
}

#[test]
fn a_sample_file_is_pointed_to_within() {
    let register = &mut Register::new(1, 8).unwrap();
    let main = chosen(&draw(register, "a", &frame(0..500, &[]), "n=50"));
    let sample = frame((0..500).filter(|&k| main[k]), &[]);
    draw(register, "m", &sample, "within=a n=10");
    assert_doubted(try_draw(register, &sample, "name=n n=10"), &["sample file", "option within"]);
}

#[test]
fn new_parents_and_ids_of_another_kind_are_no_mistake() {
    let register = &mut Register::new(1, 8).unwrap();
    let pupils = table(&["id '01 '02 '03 '04", "school 1 1 2 2"]);
    draw(register, "a", &frame(1..3, &[]), "n=1");
    draw(register, "p", &pupils, "within=a parent=school n=1");
    draw(register, "b", &frame(1..3, &[]), "n=1 avoid=a");
    assert_eq!(
        draw(register, "q", &pupils, "within=b parent=school n=1 keep=p").iter().sum::<f64>(),
        4.0
    );
}

#[test]
fn a_table_of_sizes_goes_by_parent_or_holds_in_each() {
    let pupils =
        frame(0..24, &[("school", &|k| (1 + k / 8) as f64), ("grade", &|k| (k % 2) as f64)]);
    let by_both = table(&["grade 0 1 0 1 0 1", "school 1 1 2 2 3 3", "n 1 2 3 4 1 1"]);
    for (sizes, wanted) in
        [(table(&["grade 0 1", "n 1 2"]), [1.0, 2.0, 1.0, 2.0]), (by_both, [1.0, 2.0, 3.0, 4.0])]
    {
        let options = "name=q frame=* id=id within=a parent=school strata=grade sizes=*";
        let mut register = register().0;
        assert_quiet(job(options, &[pupils.clone(), sizes]).draw_in(&mut register));
        assert_eq!(numbers(&report(&register, "name=q report=strata"), "strata", "n"), wanted);
    }
}
