//! Input that could be read in a wrong way gives the right result, or its cause.

use std::sync::Arc;

use coord::ErrorKind::InvalidArgument;
use coord::{Column, Register, Table, Texts, Value};

use super::{cells, job, line, numbers, table};
use crate::support::*;

fn census() -> Value<'static> {
    table(&[
        "level 'region 'village 'village 'town 'region 'village 'town 'village 'note",
        "id _ 1 2 3 _ 4 5 6 _",
        "homes 126 40 55 31 154 72 0 64 _",
    ])
}

#[test]
fn where_gives_the_clean_frame_s_sample_in_the_caller_s_rows() {
    let clean = table(&["id 1 2 3 4 6", "homes 40 55 31 72 64"]);
    for seed in 0..20 {
        let both = format!("seed={seed} frame=* id=id name=a size=homes n=2 name=b n=3");
        let wanted = job(&both, std::slice::from_ref(&clean)).draw().unwrap();
        let chosen = format!("where=level=village where=level=town where=homes>0 {both}");
        let found = job(&chosen, &[census()]).draw().unwrap();
        for column in ["a", "pik_a", "b"] {
            let own = numbers(&wanted, "sample", column);
            let spread = [0.0, own[0], own[1], own[2], 0.0, own[3], 0.0, own[4], 0.0];
            assert_eq!(numbers(&found, "sample", column), spread);
        }
    }
    let options = "frame=* id=id n=1 seed=1 name=a where=level=town name=b where=id!=";
    let found = job(options, &[census()]).draw().unwrap();
    assert_eq!(cells(&found, "rows", "a"), "3 6    ");
    assert_eq!(cells(&found, "rows", "b"), "3 6 1 2 5 7");
    let register = &mut Register::new(1, 4).unwrap();
    let found =
        job("name=a frame=* id=id n=2 where=level=town", &[census()]).draw_in(register).unwrap();
    assert_eq!(cells(&found, "sample", "a"), "0 0 0 1 0 0 1 0 0");
}

#[test]
fn a_condition_that_is_misspelt_or_leaves_a_fault_is_refused() {
    for (options, words) in [
        ("where=level=vilage", &["\"vilage\"", "nearest is \"village\""][..]),
        ("where=level!=regoin2 where=level!=Region", &["nearest is \"region\""]),
        ("where=level=city", &["no value \"city\"", "\"town\""]),
        ("where=level!=town,region", &["once for each"]),
        ("where=homes>200", &["no row meets"]),
        ("where=level>0", &["needs numbers", "\"region\""]),
        ("where=homes>60 id=id", &["row 0", "row 4"]),
        ("where=level=town name=b where=level=village", &["different rows", "id"]),
    ] {
        let refused = job(&format!("frame=* n=1 seed=1 name=a {options}"), &[census()]).draw();
        assert_refused(refused, InvalidArgument, words);
    }
    let spelt = table(&["level 'village 'Village 'region"]);
    let refused = job("name=a frame=* n=1 where=level=village", &[spelt]).design();
    assert_refused(refused, InvalidArgument, &["both \"village\" and \"Village\""]);
    assert_refused(
        coord::Job::default().set("where", Value::Text("homes=>0")),
        InvalidArgument,
        &["a sign"],
    );
}

fn ids_as(spell: impl Fn(usize) -> String, ids: std::ops::Range<usize>) -> Value<'static> {
    let mut table = Table::default();
    table.add("id", Column::Text(Texts::collect(ids.clone().map(spell)).unwrap())).unwrap();
    table.add("part", Column::Numbers(ids.map(|id| (id % 2) as f64).collect())).unwrap();
    Value::Table(Arc::new(table))
}

#[test]
fn a_panel_goes_on_however_its_numbers_are_written() {
    let spellings: [&dyn Fn(usize) -> String; 4] =
        [&|k| format!("{k}.0"), &|k| k.to_string(), &|k| format!("1 {:03}", k - 1_000), &|k| {
            format!("{k}.0")
        }];
    for id in ["id=id", "id=part id=id"] {
        let (register, mut first) = (&mut Register::new(1, 16).unwrap(), Vec::new());
        for (t, spell) in spellings.into_iter().enumerate() {
            let keep = t.checked_sub(1).map_or(String::new(), |last| format!("keep=w{last}"));
            let options = format!("name=w{t} frame=* {id} n=20 {keep}");
            let tables = job(&options, &[ids_as(spell, 1_000..1_100)]).draw_in(register).unwrap();
            let own = numbers(&tables, "sample", &format!("w{t}"));
            first = if t == 0 { own.clone() } else { first };
            assert_eq!(
                (own, coord::last_warning(), register.ids().len()),
                (first.clone(), None, 100)
            );
        }
        let options = format!("name=m frame=* {id} n=20 within=w3");
        let tables =
            job(&options, &[ids_as(spellings[1], 1_000..1_100)]).draw_in(register).unwrap();
        assert_eq!(numbers(&tables, "sample", "m"), first);
    }
}

#[test]
fn former_ids_are_found_too_and_two_spellings_in_one_frame_are_two_units() {
    let register = &mut Register::new(1, 16).unwrap();
    let old =
        job("name=a frame=* id=id n=2", &[table(&["id '1.0 '2.0 '3.0 '4.0"])]).draw_in(register);
    let heirs = table(&["id 11 12 13 14", "was 1 2 3 4"]);
    let new = job("name=b frame=* id=id n=2 keep=a former=was", &[heirs]).draw_in(register);
    assert_eq!(numbers(&new.unwrap(), "sample", "b"), numbers(&old.unwrap(), "sample", "a"));
    let codes = table(&["id '1 '1.0 '2 '2.0"]);
    let both = job("name=c frame=* id=id n=4", &[codes]).draw_in(register).unwrap();
    assert_eq!((cells(&both, "sample", "c"), register.ids().len()), ("1 1 1 1".into(), 10));
}

#[test]
fn a_count_of_units_is_not_taken_for_the_sample_size() {
    let frame = table(&["h 1 1 1 1 2 2"]);
    let pi = |sizes: &[&str]| {
        let own = job("name=a frame=* strata=h sizes=*", &[frame.clone(), table(sizes)]).design();
        own.map(|own| numbers(&own, "design", "pik")[0])
    };
    for sizes in [
        ["n 4 2", "nh 1 1"],
        ["freq 4 2", "rate 0.25 0.5"],
        ["n 1 1", "nh 4 2"],
        ["n 1 1", "rate 0.25 0.5"],
        ["n 1 1", "N 9 9"],
    ] {
        assert_eq!(pi(&["h 1 2", sizes[0], sizes[1]]).unwrap(), 0.25, "{sizes:?}");
    }
    for sizes in [["n 3 2", "nh 1 1"], ["n 4 2", "take 1 1"]] {
        assert_refused(
            pi(&["h 1 2", sizes[0], sizes[1]]),
            InvalidArgument,
            &["either of the columns \"n\""],
        );
    }
}

#[test]
fn text_that_spells_numbers_sorts_by_value() {
    let order = |keys: &str, more: &str| {
        let own = job(&format!("name=a frame=* n=1 order=key {more}"), &[table(&[keys])]).design();
        own.map(|own| cells(&own, "design", "order"))
    };
    for keys in
        ["key '10 '2 '1", "key '10,5 '2,25 '-3", "key '1,200.5 '$950 '1e2", "key '2 '10 '011"]
    {
        assert_eq!(
            (order(keys, "").unwrap(), coord::last_warning()),
            ("3 2 1".into(), None),
            "{keys}"
        );
    }
    assert_eq!(order("key '10 '2 '1", "as_text=key").unwrap(), "2 3 1");
    assert_refused(order("key '10 '2 'n/a", ""), InvalidArgument, &["\"n/a\"", "as_text"]);
    assert_refused(order("key '1,500 '2 '3", ""), InvalidArgument, &["decimal mark"]);
}

#[test]
fn a_second_coordinate_that_has_no_say_is_doubted() {
    let rng = &mut Rng::new(1);
    let [x, y] = ["x", "y"].map(|name| line(name, (0..50).map(|_| rng.uniform())));
    let frame = table(&[&x, &y, &line("id", 0..50)]);
    let design = |second: &str| {
        job(&format!("name=a frame=* n=5 order=x order={second}"), std::slice::from_ref(&frame))
            .design()
    };
    assert_doubted(design("y"), &["x has few ties", "bands"]);
    assert_quiet(design("id"));
}

#[test]
fn a_subsample_loses_no_unit_to_a_size_of_0() {
    let (frame, register) =
        (table(&["id 1 2 3 4", "x 5 0 1 2"]), &mut Register::new(1, 4).unwrap());
    job("name=a frame=* id=id n=4", std::slice::from_ref(&frame)).draw_in(register).unwrap();
    let refused = job("name=b frame=* id=id n=2 size=x within=a", &[frame]).draw_in(register);
    assert_refused(refused, InvalidArgument, &["x is 0 in row 1", "leave out"]);
}

#[test]
fn text_is_compared_only_with_a_value_that_is_written_alike() {
    let frame = [table(&[
        "x '3 '25 '70",
        "day '2025-04-30 '2025-05-01 '2025-11-02",
        "old '30/04/2025 '01/05/2025 '02/11/2025",
    ])];
    let drawn = job("name=a frame=* rate=1 seed=1 where=day<2025-05-02", &frame).draw().unwrap();
    assert_eq!(cells(&drawn, "sample", "a"), "1 1 0");
    for condition in
        ["x>20,x<50", "x>=20k", "x>ten", "day<2025-5-2", "day>01/05/2025", "old>01/05/2025"]
    {
        let refused = job(&format!("name=a frame=* n=1 where={condition}"), &frame).design();
        assert_refused(refused, InvalidArgument, &["cannot compare"]);
    }
}

#[test]
fn a_refusal_names_the_real_cause() {
    let homes = table(&[
        "home 1 1 2 2 3",
        "area 1 1 2 2 1",
        "region 'N 'N 'N 'N 'S",
        "x 7 7 9 9 1",
        "h 'North 'North 'North 'North 'NORTH",
        "g 'North 'North 'North 'North 'Nrth",
    ]);
    for (options, words) in [
        ("cluster=home total=2 neyman=x", &["same in all rows", "0 in the others"][..]),
        ("cluster=home n=2 size=x", &["same in all rows"]),
        ("cluster=area strata=region n=1", &["\"region,area\" as option cluster"]),
        ("strata=h n=2", &["\"NORTH\" in row 4 and \"North\" in row 0"]),
        ("strata=g n=2", &["only row 4 has \"Nrth\" in column g", "take_all"]),
    ] {
        assert_refused(
            job(&format!("name=a frame=* {options}"), std::slice::from_ref(&homes)).design(),
            InvalidArgument,
            words,
        );
    }
    // The start 0.9 hits the first unit twice, and then the last.
    let firms = table(&["id 1 2 3 4 5 6", "x 20 2 2 2 2 2"]);
    for sample in ["id 1 1 6", "id 1 6"] {
        let options = "name=a frame=* id=id size=x n=3 scheme=systematic sample=*";
        let refused = job(options, &[firms.clone(), table(&[sample])])
            .adopt_in(&mut Register::new(1, 4).unwrap());
        assert_refused(refused, InvalidArgument, &["up to 2 hits", "reruns"]);
    }
}
