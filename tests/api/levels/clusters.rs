//! Rows that are drawn as one unit.

use coord::ErrorKind::InvalidArgument;
use coord::{Register, Value};

use crate::jobs::*;
use crate::support::*;

/// Houses 7, 5, 9 and 8 have incomes of 4, 3, 1 and 2.
fn persons() -> Value<'static> {
    table(&["id 1 2 3 4 5 6 7", "house 7 5 7 9 5 8 7", "income 1 1 2 1 2 2 1", "age 1 2 3 4 5 6 7"])
}

const PI: [f64; 7] = [0.8, 0.6, 0.8, 0.2, 0.6, 0.4, 0.8];

#[test]
fn clusters_are_drawn_as_a_frame_of_their_sums_is() {
    let houses = table(&["id 7 5 9 8", "income 4 3 1 2"]);
    for seed in 0..20 {
        let options =
            format!("frame=* id=id seed={seed} replicates=50 n=2 name=a size=income name=b");
        let by_row = job(&format!("cluster=house {options}"), &[persons()]).draw().unwrap();
        let whole = job(&options, std::slice::from_ref(&houses)).draw().unwrap();
        assert_all_close(&numbers(&by_row, "sample", "pik_a"), &PI, 1e-12);
        for name in ["a", "b"] {
            let own = numbers(&whole, "sample", name);
            assert_eq!(
                numbers(&by_row, "sample", name),
                [0, 1, 0, 2, 1, 3, 0].map(|house| own[house])
            );
        }
        assert_eq!(by_row.get("figures").unwrap(), whole.get("figures").unwrap());
        let distinct = |tables| {
            let mut all: Vec<_> =
                numbers(tables, "weights", "rep_7").iter().map(|own| own.to_bits()).collect();
            all.sort_unstable();
            all.dedup();
            all
        };
        assert_eq!(distinct(&by_row), distinct(&whole));

        let [one, other] = &mut [0; 2].map(|_| Register::new(seed, 8).unwrap());
        let own = draw(other, "a", &houses, "size=income n=2");
        assert_eq!(
            draw(one, "a", &persons(), "cluster=house size=income n=2"),
            [0, 1, 0, 2, 1, 3, 0].map(|house| own[house])
        );
    }
}

#[test]
fn a_person_who_moves_goes_with_each_frame_s_cluster() {
    let later = table(&["id 2 1 8", "house 7 5 5"]);
    let options = "id=id cluster=house seed=1 name=a frame=* n=4 name=b frame=* n=1";
    let tables = job(options, &[persons(), later]).draw().unwrap();
    assert_eq!(cells(&tables, "rows", "id"), "1 2 3 4 5 6 7 8");
    assert_eq!(cells(&tables, "sample", "pik_b"), "0.5 0.5 0 0 0 0 0 0.5");
    assert!(
        ["1 0 0 0 0 0 0 1", "0 1 0 0 0 0 0 0"].contains(&cells(&tables, "sample", "b").as_str())
    );
}

#[test]
fn clusters_serve_as_parents_and_as_a_further_stage() {
    let pupils =
        frame(0..240, &[("school", &|k| (k / 40) as f64), ("class", &|k| (k / 10) as f64)]);
    let register = &mut Register::new(1, 16).unwrap();
    let schools = chosen(&draw(register, "a", &pupils, "cluster=school n=3"));
    let classes = draw(register, "c", &pupils, "within=a parent=school cluster=class n=2");
    let two = draw(register, "p", &pupils, "within=c parent=class n=2");
    assert_eq!(
        [shared(&chosen(&classes), &schools), shared(&chosen(&two), &chosen(&classes))],
        [60, 12]
    );
    assert_all_close(&[classes.iter().sum(), two.iter().sum()], &[240.0; 2], 1e-9);
    assert_doubted(
        try_draw(register, &pupils, "name=b n=3 keep=a"),
        &["6 clusters by \"school\"", "option cluster"],
    );
}

#[test]
fn an_adoption_takes_the_rows_of_its_clusters() {
    let register = &mut Register::new(1, 64).unwrap();
    let options = "name=a frame=* id=id cluster=house n=2 scheme=simple_random sample=*";
    let by_person = job(options, &[persons(), table(&["id 5 7"])]).adopt_in(register);
    assert_refused(by_person, InvalidArgument, &["no column house"]);
    assert_quiet(
        job(options, &[persons(), table(&["house 5 5 9", "id 2 5 4"])]).adopt_in(register),
    );
    assert_eq!(
        draw(register, "b", &persons(), "cluster=house n=2 keep=a"),
        [0.0, 2.0, 0.0, 2.0, 2.0, 0.0, 0.0]
    );
}

#[test]
fn an_estimate_finds_the_clusters_by_columns_of_any_name() {
    // Each of the 20 homes has two persons, with a value of 3 each.
    let (street, number) = (|k| (k / 10) as f64, |k| (k / 2 % 5) as f64);
    let columns = frame(0..40, &[("street", &street), ("home, no", &number), ("y", &|_| 3.0)]);
    let (persons, mut register) = ([columns], Register::new(1, 64).unwrap());
    let mut homes = job("name=a frame=* id=id n=4 cluster=street", &persons);
    homes.set("cluster", Value::Text("home, no")).unwrap();
    homes.draw_in(&mut register).unwrap();
    let loaded = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    for register in [&register, &loaded] {
        let found = job("name=a data=* value=y", &persons).estimate_in(register).unwrap();
        assert_all_close(&numbers(&found, "estimates", "level"), &[120.0], 1e-9);
    }
}

#[test]
fn mistakes_about_clusters_are_named() {
    let run = |options: &str, frame| job(&format!("frame=* seed=1 n=1 {options}"), &[frame]).draw();
    let refused =
        |options, frame, words| assert_refused(run(options, frame), InvalidArgument, &[words]);
    refused(
        "name=a cluster=house strata=age",
        persons(),
        "age is 1 in row 0 and 3 in row 2 of cluster 7",
    );
    refused("name=a cluster=house name=b", persons(), "give it to all or to none");
    refused("name=a cluster=house id=income", persons(), "two rows have the id 1");
    refused("name=a cluster=h", table(&["h 1 _"]), "give every row its cluster");
    refused("name=a cluster=h size=x", table(&["h 1 1", "x 3 -1"]), "row 1 is -1");
    refused("name=a cluster=h strata=x", table(&["h 1 1 2", "x 3 3 _"]), "missing in row 2");
    refused("name=a cluster=h size=x", table(&["h 1 1 2 2", "x 3 3 5 5"]), "the whole cluster's");
    assert_doubted(run("name=a cluster=h", table(&["h 'A1 'a1"])), &["different clusters"]);
    assert_quiet(run("name=a cluster=h size=x", table(&["h 1 1 2 2", "x 1 1 1 1"])));
}
