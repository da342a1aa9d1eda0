//! Estimates from tables of data, against the textbook's formulas and the arrays of the Rust API.

use coord::{last_warning, Id, Measure, Register, Tables, Value, Values};

use super::{cells, flags, job, line, numbers, table};
use crate::support::*;

fn frame() -> Value<'static> {
    table(&[&line("id", 1..=20)])
}

/// Two surveys with the same 4 of 20 units, and their ids.
fn panel() -> (Register, Vec<f64>) {
    let mut register = Register::new(1, 64).unwrap();
    job("frame=* id=id n=4 name=a", &[frame()]).draw_in(&mut register).unwrap();
    job("frame=* id=id n=4 name=b keep=a", &[frame()]).draw_in(&mut register).unwrap();
    let samples = job("report=samples name=a", &[]).report(&register).unwrap();
    (register, numbers(&samples, "samples", "id"))
}

fn data(ids: &[f64], columns: &[&str]) -> Value<'static> {
    table(&[&[&*line("id", ids)], columns].concat())
}

fn figures(tables: &Tables, columns: &str) -> Vec<f64> {
    columns.split(' ').flat_map(|column| numbers(tables, "estimates", column)).collect()
}

/// The standard error of a total from 4 of 20 units, whose values have this variance.
fn se(variance: f64) -> f64 {
    (400.0 * 0.8 * variance / 4.0).sqrt()
}

#[test]
fn a_kept_simple_random_sample_has_the_errors_of_the_textbook() {
    let (register, ids) = panel();
    // The rows after are in reverse, and one is not in the sample. The changes are 1, 1, 3 and 7.
    let reversed: Vec<f64> = ids.iter().rev().copied().chain([99.0]).collect();
    let both = [
        data(&ids, &["y 1 2 3 6", "x 2 2 2 2", "kind 'u 'u 'v 'v"]),
        data(&reversed, &["z 13 6 3 2 _", "x 4 4 4 4 _", "kind 'v 'v 'v 'u '"]),
    ];
    let estimate = |more: &str| {
        let options = format!("{more} name=a data=* value=y name=b data=* value=z");
        job(&options, &both).estimate_in(&register).unwrap()
    };
    let (before, after) = (se(14.0 / 3.0), se(74.0 / 3.0));
    let all = "change se before se_before after se_after se_independent";
    let wanted = [60.0, se(8.0), 60.0, before, 120.0, after, before.hypot(after)];
    assert_all_close(&figures(&estimate(""), all), &wanted, 1e-9);
    assert_eq!((cells(&estimate(""), "estimates", "value"), last_warning()), ("z".into(), None));
    let means = figures(&estimate("statistic=mean"), all);
    assert_all_close(&means, &wanted.map(|own| own / 20.0), 1e-9);
    assert_all_close(&figures(&estimate("before=b"), "change se"), &[-60.0, se(8.0)], 1e-9);

    // The level doubles, and z − 2y is 0, −1, 0 and 1.
    let residual = se(2.0 / 3.0);
    let relative = figures(&estimate("relative=yes"), "change se");
    assert_all_close(&relative, &[1.0, residual / 60.0], 1e-9);
    let ratios = figures(&estimate("denominator=x"), "change se before");
    assert_all_close(&ratios, &[0.0, residual / 80.0, 1.5], 1e-9);

    // The second unit moves, so the changes in u are 1, −2, 0 and 0, and in v 0, 3, 3 and 7.
    let by_kind = estimate("domain=kind");
    assert_eq!(cells(&by_kind, "estimates", "domain"), "u v");
    let wanted = [-5.0, 65.0, se(4.75 / 3.0), se(24.75 / 3.0)];
    assert_all_close(&figures(&by_kind, "change se"), &wanted, 1e-9);

    let levels = job("name=a data=* value=y value=x", &both).estimate_in(&register).unwrap();
    assert_all_close(&figures(&levels, "level se"), &[60.0, 40.0, before, 0.0], 1e-9);
    assert!((1.0..=4.0).contains(&figures(&levels, "df")[0]));
}

#[test]
fn a_rotated_panel_with_births_has_the_estimate_of_the_arrays() {
    let mut register = Register::new(2, 64).unwrap();
    let waves = [0..50, 5..60].map(|ids| {
        let ids = ids.rev();
        let sizes = line("x", ids.clone().map(|id| 1 + id % 7));
        table(&[&line("id", ids.clone()), &sizes, &line("y", ids.map(|id| id * id % 31))])
    });
    for (wave, more) in ["name=a", "name=b keep=a rotate=0.5"].iter().enumerate() {
        let options = format!("frame=* id=id size=x n=12 {more}");
        job(&options, &waves[wave..]).draw_in(&mut register).unwrap();
    }
    let options = "value=y denominator=x relative=yes name=a data=* name=b data=*";
    let found = job(options, &waves).estimate_in(&register).unwrap();

    let ids = register.ids().map(|id| if let Id::Number(id) = id { id } else { -1 });
    let (y, x): (Vec<_>, Vec<_>) =
        ids.map(|id| ((id * id % 31) as f64, (1 + id % 7) as f64)).unzip();
    let values = Values::new(&y, &y).per(&x, &x).measure(Measure::Relative);
    let wanted = register.estimate_change("a", "b", &values).unwrap();
    assert_eq!(
        figures(&found, "change se df"),
        [wanted.change, wanted.se, wanted.degrees_of_freedom]
    );
}

#[test]
fn a_draw_together_is_estimated_by_id_or_by_row() {
    let surveys = "frame=* n=4 seed=3 value=y name=a data=* name=b data=*";
    let drawn = job("frame=* n=4 seed=3 name=a name=b", &[frame()]).draw().unwrap();
    let sampled = flags(&numbers(&drawn, "sample", "a"));
    let ids: Vec<f64> = (1..=20).filter(|id| sampled[id - 1]).map(|id| id as f64).collect();
    let values = [["1", "2", "3", "6"], ["2", "3", "6", "13"]];

    let [a, b] = values.map(|own| data(&ids, &[&line("y", own)]));
    let by_id = job(&format!("id=id {surveys}"), &[frame(), a, b]).estimate().unwrap();
    assert_all_close(&figures(&by_id, "change se"), &[60.0, se(8.0)], 1e-9);

    let [a, b] = values.map(|own| {
        let mut own = own.into_iter();
        table(&[&line("y", sampled.iter().map(|&is| if is { own.next().unwrap() } else { "_" }))])
    });
    let by_row = job(surveys, &[frame(), a.clone(), b]).estimate().unwrap();
    assert_eq!(by_row.get("estimates").unwrap(), by_id.get("estimates").unwrap());
    let short = job(surveys, &[frame(), a, table(&["y 1 2 3 4"])]).estimate().unwrap_err();
    assert!(short.to_string().contains("there are 4 rows, and the frame has 20"), "{short}");
}

#[test]
fn the_rows_of_a_cluster_are_added_up_and_a_mean_is_by_row() {
    // The 20 homes have two persons each, whose ids could pass for those of homes.
    let persons = [table(&[&line("id", 1..=40), &line("home", (0..40).map(|k| 1 + k / 2))])];
    let design = "frame=* id=id cluster=home n=4 name=a";
    let mut register = Register::new(1, 64).unwrap();
    let in_register = job(design, &persons).draw_in(&mut register).unwrap();
    let together = job(&format!("seed=1 {design}"), &persons).draw().unwrap();
    let observed = |drawn: &Tables| {
        let ids = (1..=40).zip(numbers(drawn, "sample", "a")).filter(|own| own.1 == 1.0);
        let ids: Vec<i32> = ids.map(|own| own.0).collect();
        let homes = line("home", ids.iter().map(|id| (id + 1) / 2));
        table(&[&line("id", &ids), &homes, "y 1 0 1 1 0 3 4 2"])
    };
    let mean = "data=* value=y statistic=mean";
    let found = [
        job(&format!("name=a id=id {mean}"), &[observed(&in_register)]).estimate_in(&register),
        job(&format!("seed=1 {design} {mean}"), &[persons[0].clone(), observed(&together)])
            .estimate(),
    ];
    for found in found {
        assert_all_close(
            &figures(&found.unwrap(), "level se"),
            &[1.5, se(14.0 / 3.0) / 40.0],
            1e-9,
        );
    }
    let refusal = |data: &[&str]| {
        let found = job("name=a id=id data=* value=y", &[table(data)]).estimate_in(&register);
        found.unwrap_err().to_string()
    };
    let (ids, values) = (line("id", 1..=40), line("y", 1..=40));
    assert!(refusal(&[&ids, &values]).contains("but there is no column home"));
    let homes = line("home", (0..40).map(|k| 1 + k / 2));
    assert!(refusal(&[&line("id", [7; 40]), &homes, &values]).contains("two rows have the id 7"));
}

#[test]
fn each_survey_goes_by_its_own_ids_and_groups() {
    let (mut register, ids) = panel();
    let renamed = table(&[&line("id", 101..=120), &line("was", 1..=20)]);
    let options = "frame=* id=id former=was n=4 groups=2 name=c keep=b";
    job(options, &[renamed]).draw_in(&mut register).unwrap();
    let later: Vec<f64> = ids.iter().map(|id| id + 100.0).collect();
    let both = [data(&ids, &["y 1 2 3 6"]), data(&later, &["y 2 3 6 13"])];
    let found = job("value=y name=b data=* name=c data=*", &both).estimate_in(&register).unwrap();
    assert_all_close(&figures(&found, "change se"), &[60.0, se(8.0)], 1e-9);

    // A group is 2 of the 20 units, and needs no data for the others.
    let half = job("report=samples name=c group=2", &[]).report(&register).unwrap();
    let half = [data(&numbers(&half, "samples", "id"), &["y 1 4"])];
    let found = job("value=y name=c group=2 data=*", &half).estimate_in(&register).unwrap();
    assert_all_close(&figures(&found, "level"), &[50.0], 1e-9);
}

#[test]
fn a_domain_without_an_estimate_and_a_respelt_label_get_warnings() {
    let (register, ids) = panel();
    let both = ["kind 'u 'u 'u 'u", "kind 'u 'u 'u 'U"].map(|own| data(&ids, &["y 1 2 3 6", own]));
    let options = "value=y domain=kind statistic=mean name=a data=* name=b data=*";
    let found = job(options, &both).estimate_in(&register).unwrap();
    assert_eq!(cells(&found, "estimates", "change"), " -1");
    let said = last_warning().unwrap();
    assert!(said.contains("count as different domains: \"U\" and \"u\""), "{said}");
    assert!(said.contains("no estimate for column y in domain \"U\": the denominators"), "{said}");
}

#[test]
fn bad_data_and_options_are_named() {
    let (register, ids) = panel();
    let good = || data(&ids, &["y 1 2 3 6"]);
    let padded = table(&[&line("id", ids.iter().map(|id| format!("'00{id}"))), "y 1 2 3 6"]);
    let cases = [
        ("", data(&ids[1..], &["y 2 3 6"]), format!("1 of the 4 sampled ids: {};", ids[0])),
        ("", padded, format!("alike, since {0} and \"00{0}\"", ids[0])),
        (
            "",
            data(&[&ids[..], &ids[..1]].concat(), &["y 1 2 3 6 1"]),
            "design 1: in option data, two rows have".into(),
        ),
        (
            "",
            data(&ids, &["y 1 _ 3 6"]),
            format!("missing in 1 of the sample's rows: row 1 (id {})", ids[1]),
        ),
        ("", data(&ids, &["y 1 inf 3 6"]), "column y is infinite".into()),
        ("", data(&ids, &["y '1 '2 '3 '6"]), "column y holds text".into()),
        ("", data(&ids, &["yy 1 2 3 6"]), "there is no column y".into()),
        ("", table(&[&line("firm", &ids), "y 1 2 3 6"]), "name the column of ids".into()),
        ("id=frim", table(&[&line("firm", &ids), "y 1 2 3 6"]), "no column frim".into()),
        ("value=y", good(), "numbers of columns as option value".into()),
        ("domain=y", good(), "numbers of columns as option domain".into()),
        ("statistic=ratio", good(), "go together".into()),
        ("before=c", good(), "option before is \"c\"".into()),
        ("name=c", good(), "design 2 has no option data".into()),
        ("relative=yes before=b", data(&ids, &["y 0 0 0 0"]), "the level before is 0".into()),
    ];
    for (more, after, wanted) in cases {
        let options = format!("value=y name=a data=* name=b data=* {more}");
        let error = job(&options, &[good(), after]).estimate_in(&register).unwrap_err();
        assert!(error.to_string().contains(&wanted), "{error}");
    }
    for (options, wanted) in [
        ("name=a", "0 surveys have option data"),
        ("name=a data=*", "name a column as option value"),
        ("name=a data=* value=y relative=yes", "give the data of two surveys"),
        ("data=* value=y name=a name=a", "given twice"),
        ("name=c data=* value=y", "\"c\""),
    ] {
        let error = job(options, &[good()]).estimate_in(&register).unwrap_err();
        assert!(error.to_string().contains(wanted), "{error}");
    }
}
