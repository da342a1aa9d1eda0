//! Weights and estimates under nonresponse, against the textbook's formulas and against each other.

use coord::{last_warning, Register, Result, Tables, Value};

use super::{cells, job, line, numbers, table};
use crate::support::*;

/// A register with the survey `a` of this design, and its sampled ids.
fn drawn(frame: &[&str], design: &str) -> (Register, Vec<f64>) {
    let mut register = Register::new(1, 64).unwrap();
    job(&format!("frame=* id=id name=a {design}"), &[table(frame)]).draw_in(&mut register).unwrap();
    let ids = sampled(&register, "name=a");
    (register, ids)
}

fn sampled(register: &Register, survey: &str) -> Vec<f64> {
    let samples = job(&format!("report=samples {survey}"), &[]).report(register).unwrap();
    numbers(&samples, "samples", "id")
}

fn rows(ids: &[f64], columns: &[&str]) -> Value<'static> {
    table(&[&[&*line("id", ids)], columns].concat())
}

fn weights(register: &Register, options: &str, tables: &[Value]) -> Result<Tables> {
    job(&format!("report=weights {options}"), tables).report(register)
}

fn raised(register: &Register, responded: Value) -> Vec<f64> {
    let found = weights(register, "replicates=50 name=a responded=*", &[responded]).unwrap();
    numbers(&found, "weights", "weight")
}

fn estimate(register: &Register, options: &str, tables: &[Value], columns: &str) -> Vec<f64> {
    let found = job(options, tables).estimate_in(register).unwrap();
    columns.split(' ').flat_map(|column| numbers(&found, "estimates", column)).collect()
}

/// The standard error of a statistic of the weights. 2,000 replicates give it a noise of under 1.6%.
fn replicated(found: &Tables, statistic: impl Fn(&[f64]) -> f64) -> f64 {
    let of = |column: &str| statistic(&numbers(found, "weights", column));
    let whole = of("weight");
    let squares: f64 = (1..=2_000).map(|r| (of(&format!("rep_{r}")) - whole).powi(2)).sum();
    (numbers(found, "weights", "scale")[0] * squares).sqrt()
}

fn dot(weights: &[f64], values: &[f64]) -> f64 {
    weights.iter().zip(values).map(|(w, y)| w * y).sum()
}

#[test]
fn the_respondents_of_a_simple_random_sample_or_a_census_are_a_smaller_one() {
    for (units, n) in [(20.0, 6), (6.0, 6)] {
        let (register, ids) = drawn(&[&line("id", 1..=units as i32)], &format!("n={n}"));
        let (values, wanted) = ([1.0, 2.0, 3.0, 6.0], units * (1.0 - 4.0 / units) * 14.0 / 3.0);
        let se = (units * wanted / 4.0_f64).sqrt();
        let (some, all) = (rows(&ids[..4], &["y 1 2 3 6"]), rows(&ids, &["y 1 2 3 6 _ _"]));
        let flagged = rows(&ids, &["responded 1 1 1 1 0 0"]);
        for (options, tables) in [
            ("nonresponse=yes", [some.clone(), some.clone()]),
            ("nonresponse=yes", [all.clone(), all.clone()]),
            ("responded=*", [all.clone(), some.clone()]),
            ("responded=*", [rows(&ids, &["y 1 2 3 6 9 9"]), flagged]),
        ] {
            let options = format!("name=a data=* value=y {options}");
            let found = estimate(&register, &options, &tables, "level se df");
            assert_all_close(&found[..2], &[3.0 * units, se], 1e-9);
            assert!((1.0..=3.0 + 1e-9).contains(&found[2]), "{found:?}");
            assert_eq!(last_warning(), None);
        }
        let found = weights(&register, "replicates=2000 name=a responded=*", &[some]).unwrap();
        assert_eq!(numbers(&found, "weights", "id"), ids[..4]);
        assert_eq!(numbers(&found, "weights", "df"), [3.0; 4]);
        assert!((replicated(&found, |w| dot(w, &values)) / se - 1.0).abs() < 0.07);
        assert!(replicated(&found, |w| w.iter().sum()) < 1e-9);
    }
}

#[test]
fn classes_are_the_strata_or_those_given_and_certain_units_stand_apart() {
    // Each stratum has one certain unit, and 3 of its 12 others with the weight 4.
    let sizes = line("x", (0..39).map(|k| if k % 13 == 0 { 99 } else { 1 }));
    let frame = [&*line("id", 0..39), &sizes, &line("h", (0..39).map(|k| k / 13))];
    let (register, ids) = drawn(&frame, "strata=h size=x n=4");
    let with = |columns: &[&str]| raised(&register, rows(&ids, columns));
    let flags = "responded 1 1 1 0 1 1 1 1 0 1 1 1";
    assert_all_close(&with(&[flags]), &[1.5, 6.0, 6.0, 1.5, 4.0, 4.0, 4.0, 4.0, 4.0, 4.0], 1e-12);
    // The first stratum joins the next, and the last the one before.
    let thin = with(&["responded 1 1 0 0 1 1 1 1 1 1 1 1"]);
    assert_all_close(&thin, &[1.0, 6.0, 1.0, 6.0, 6.0, 6.0, 1.0, 4.0, 4.0, 4.0], 1e-12);
    let thin = with(&["responded 1 1 1 1 1 1 1 1 1 0 0 0"]);
    assert_all_close(&thin, &[1.0, 4.0, 4.0, 4.0, 1.0, 8.0, 8.0, 8.0, 1.0], 1e-12);
    assert!(last_warning().unwrap().contains("hardly any unit responded in stratum"));
    let by_size = with(&[flags, "size 10 1 1 2 30 1 1 1 40 1 1 1"]);
    assert_all_close(&by_size[..4], &[2.0, 8.0, 8.0, 2.0], 1e-12);
    // The certain unit of the second class did not respond, so the others stand for it.
    let given = with(&[flags, "class 'u 'u 'u 'u 'u 'u 'u 'u 'v 'v 'v 'v"]);
    let [u, v] = [4.8, 16.0 / 3.0];
    assert_all_close(&given, &[1.0, u, u, 1.0, u, u, u, v, v, v], 1e-12);

    let lonely = "responded 1 1 1 1 0 1 1 1 0 1 1 1";
    let error = weights(&register, "name=a responded=*", &[rows(&ids, &[lonely])]).unwrap_err();
    assert!(error.to_string().contains("too few certain units responded"), "{error}");
    let joined = with(&[lonely, "size 12 1 1 1 12 1 1 1 24 1 1 1"]);
    assert_all_close(&joined, &[1.0, 4.0, 4.0, 4.0, 8.0, 8.0, 8.0, 12.0, 12.0, 12.0], 1e-12);
}

#[test]
fn the_same_units_never_answering_add_nothing_to_a_change() {
    let frame = [&*line("id", 1..=20)];
    let (mut register, ids) = drawn(&frame, "n=8");
    job("frame=* id=id n=8 name=b keep=a", &[table(&frame)]).draw_in(&mut register).unwrap();
    let both = [rows(&ids[..4], &["y 1 2 3 6"]), rows(&ids[..4], &["y 2 3 6 13"])];
    let options = "value=y nonresponse=yes name=a data=* name=b data=*";
    let wanted = [60.0, (400.0 * 0.8 * 8.0 / 4.0_f64).sqrt()];
    assert_all_close(&estimate(&register, options, &both, "change se"), &wanted, 1e-9);
}

#[test]
fn the_weights_give_the_errors_of_the_estimate_over_stages_and_waves() {
    let (mut register, _) = drawn(&[&line("id", 0..30)], "n=20");
    let pupils = [table(&[&line("id", 0..240), &line("school", (0..240).map(|k| k / 8))])];
    for wave in ["name=b", "name=c keep=b rotate=0.25"] {
        let options = format!("frame=* id=id within=a parent=school n=5 {wave}");
        job(&options, &pupils).draw_in(&mut register).unwrap();
    }
    let value = |id: f64, wave: f64| (id / 8.0).floor() * 7.0 % 11.0 + id * (3.0 + wave) % 5.0;
    // Whole schools refuse too.
    let data = [("name=b", 0.0), ("name=c", 1.0)].map(|(name, wave)| {
        let answers = |id: &f64| (id / 8.0).floor() % (5.0 + wave) > 0.0 && (id + wave) % 7.0 > 0.0;
        let ids: Vec<f64> = sampled(&register, name).into_iter().filter(answers).collect();
        let values = line("y", ids.iter().map(|&id| value(id, wave)));
        (ids.len(), rows(&ids, &[&values, &line("odd", ids.iter().map(|id| id % 2.0))]))
    });
    let (first, data) = (data[0].0, data.map(|own| own.1));
    let found = weights(&register, "replicates=2000 name=b responded=* name=c responded=*", &data);
    let (found, options) = (found.unwrap(), "value=y nonresponse=yes name=b data=* name=c data=*");
    let ids = numbers(&found, "weights", "id");
    let total = |w: &[f64], wave: usize, of: &dyn Fn(f64) -> f64| -> f64 {
        let own = [0..first, first..ids.len()][wave].clone();
        own.map(|row| w[row] * of(ids[row])).sum()
    };
    let sum = |w: &[f64], wave: usize| total(w, wave, &|id| value(id, wave as f64));
    let odd_mean = |w: &[f64], wave: usize| {
        total(w, wave, &|id| id % 2.0 * value(id, wave as f64)) / total(w, wave, &|id| id % 2.0)
    };
    let check = |more: &str, statistic: &dyn Fn(&[f64]) -> f64| {
        let own = estimate(&register, &format!("{more} {options}"), &data, "change se");
        let (change, se) = (own[own.len() / 2 - 1], own[own.len() - 1]);
        assert!((statistic(&numbers(&found, "weights", "weight")) - change).abs() < 1e-9);
        assert!((replicated(&found, statistic) / se - 1.0).abs() < 0.07, "{more}");
    };
    check("", &|w| sum(w, 1) - sum(w, 0));
    check("statistic=mean domain=odd relative=yes", &|w| odd_mean(w, 1) / odd_mean(w, 0) - 1.0);
    assert!((10.0..=17.0).contains(&numbers(&found, "weights", "df")[0]));
}

#[test]
fn each_variable_has_its_own_respondents_and_one_respondent_gives_no_error() {
    let (register, ids) = drawn(&[&line("id", 1..=6)], "n=6");
    let data = [rows(&ids, &["y 1 2 3 6 _ _", "z _ 1 1 1 1 6", "kind 1 1 1 2 2 _"])];
    let options = "name=a nonresponse=yes data=* value=y";
    let found = estimate(&register, &format!("{options} value=z"), &data, "level");
    assert_all_close(&found, &[18.0, 12.0], 1e-9);
    let means = estimate(&register, &format!("{options} statistic=mean domain=kind"), &data, "se");
    assert!(means[0] > 0.0 && means[1].is_nan(), "{means:?}");
    assert!(last_warning().unwrap().contains("rests on one respondent"));
}

#[test]
fn clusters_groups_and_draws_without_a_register_are_raised() {
    let persons = table(&[&line("id", 0..40), &line("home", (0..40).map(|k| k / 2))]);
    let design = "frame=* id=id cluster=home n=4 seed=1 replicates=50 name=a";
    let whole = job(design, std::slice::from_ref(&persons)).draw().unwrap();
    let ids = numbers(&whole, "weights", "id");
    let homes = line("home", ids.iter().map(|id| (id / 2.0).floor()));
    let draw = |own| job(&format!("{design} responded=*"), &[persons.clone(), own]).draw();
    let found = draw(table(&[&homes, "responded 1 1 0 0 0 0 1 1"])).unwrap();
    assert_eq!(numbers(&found, "weights", "id"), [&ids[..2], &ids[6..]].concat());
    assert_eq!(cells(&found, "weights", "weight"), "10 10 10 10");
    for own in [table(&[&homes, "responded 1 0 1 1 1 1 1 1"]), table(&[&homes])] {
        assert!(draw(own).unwrap_err().to_string().contains("a cluster responds as a whole"));
    }

    let (register, ids) = drawn(&[&line("id", 1..=24)], "n=12 groups=2");
    let half = sampled(&register, "name=a group=1");
    let others: Vec<f64> = ids.into_iter().filter(|id| !half[..2].contains(id)).collect();
    let found = weights(&register, "name=a group=1 responded=*", &[rows(&others, &[])]).unwrap();
    assert_eq!(cells(&found, "weights", "weight"), "6 6 6 6");
}

#[test]
fn bad_respondents_are_named() {
    let (register, ids) = drawn(&[&line("id", 1..=20)], "n=4");
    let (flags, padded) = ("responded 1 1 0 1", ids.iter().map(|id| format!("'0{id}")));
    for (responded, wanted) in [
        (rows(&[ids[0], ids[1], 99.0], &[]), "1 of the ids were not sampled: 99"),
        (table(&[&line("id", padded)]), "write the ids alike"),
        (rows(&[ids[0], ids[1], ids[0]], &[]), "two rows have the id"),
        (rows(&ids[..1], &[]), "too few units responded to show a variance: 1 of 4"),
        (rows(&ids, &["size 1 1 1 1"]), "column size is read only beside column responded"),
        (rows(&ids[1..], &["responded 1 1 1"]), "no row for 1 of the 4 sampled ids"),
        (rows(&ids, &["responded 1 1 2 1"]), "neither 0 nor 1"),
        (rows(&ids, &["responded 1 1 _ 1"]), "column responded is missing"),
        (rows(&ids, &[flags, "size 1 1 _ 1"]), "column size is missing"),
        (rows(&ids, &[flags, "size 1 1 -1 1"]), "column size is negative"),
        (rows(&ids, &[flags, "size 0 0 1 1"]), "1 of 4 responded and have a size"),
        (rows(&ids, &[flags, "class 1 1 2 1"]), "class 2 is too thin"),
    ] {
        let error = weights(&register, "name=a responded=*", &[responded]).unwrap_err();
        assert!(error.to_string().contains(wanted), "{error}");
    }
    let some = || rows(&ids[1..], &["y 1 2 _"]);
    for options in ["responded=*", "responded=* name=a name=a"] {
        assert!(weights(&register, options, &[some()]).is_err(), "{options}");
    }
    for options in ["", "responded=*"] {
        let found = job(&format!("name=a data=* value=y {options}"), &[some(), some()]);
        let error = found.estimate_in(&register).unwrap_err();
        assert!(error.to_string().contains("say so with option nonresponse"), "{error}");
    }
    let strays = [rows(&[ids[0], ids[1], 99.0], &["y 1 2 3"])];
    estimate(&register, "name=a data=* value=y nonresponse=yes", &strays, "se");
    assert!(last_warning().unwrap().contains("not sampled, such as 99"));
}
