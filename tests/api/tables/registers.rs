//! Described surveys in a register, and its reports.

use coord::{ErrorKind::InvalidArgument, Problem, Register, Value};

use super::{cells, flags, job, line, numbers, table};
use crate::saved::saved_surveys;
use crate::support::*;

fn draw(register: &mut Register, options: &str, frame: &Value) -> coord::Tables {
    job(&format!("frame=* id=id {options}"), std::slice::from_ref(frame)).draw_in(register).unwrap()
}

#[test]
fn a_panel_is_that_of_the_arrays_through_births_and_deaths() {
    let (mut by_tables, mut by_arrays) =
        (Register::new(3, 64).unwrap(), Register::new(3, 64).unwrap());
    for wave in 0..8 {
        // The rows fall, and the unit with the highest id is a stratum by itself.
        let ids: Vec<i64> = (3 * wave..3 * wave + 61).rev().collect();
        let strata: Vec<i64> =
            ids.iter().map(|&id| if id == ids[0] { 9 } else { id % 3 }).collect();
        let keys: Vec<f64> = ids.iter().map(|id| (id * 7 % 11) as f64).collect();
        let frame = table(&[&line("id", &ids), &line("h", &strata), &line("km", &keys)]);
        let kept = if wave > 0 { format!("keep={} rotate=1/4", wave - 1) } else { String::new() };
        let options = format!("name={wave} strata=h order=km n=4 take_all=yes {kept}");
        let found = draw(&mut by_tables, &options, &frame);

        let pi: Vec<f64> = strata.iter().map(|&h| if h == 9 { 1.0 } else { 0.2 }).collect();
        let mut survey = Problem::new(61, 1).unwrap();
        survey.set_ids(&ids).unwrap();
        survey.set_inclusion(0, &pi).unwrap();
        survey.set_strata(0, &strata).unwrap();
        survey.set_order(0, &keys).unwrap();
        if wave > 0 {
            by_arrays.relate(&mut survey, &[&(wave - 1).to_string()], &[], 0.25).unwrap();
        }
        let wanted = by_arrays.draw(&wave.to_string(), &survey).unwrap();
        assert_eq!(flags(&numbers(&found, "sample", &wave.to_string())), wanted);
        assert_all_close(&numbers(&found, "sample", &format!("pik_{wave}")), &pi, 1e-15);
        if wave > 0 {
            let served = numbers(&found, "sample", &format!("wave_{wave}"));
            assert_eq!(served.iter().map(|&time| time > 0.0).collect::<Vec<_>>(), wanted);
        }
    }
}

#[test]
fn the_reports_have_the_figures_of_a_case_worked_by_hand() {
    // Unit 1 dies, 5 and 6 are born, and 2 is certain both times.
    let mut register = Register::new(1, 64).unwrap();
    draw(&mut register, "name=a prob=pi", &table(&["id 4 3 2 1", "pi .25 .25 1 .5"]));
    let later = table(&["id 2 3 4 5 6 7", "pi 1 .25 .25 .25 .25 0", "h 'x 'y 'y 'y 'y 'z"]);
    draw(&mut register, "name=b prob=pi strata=h avoid=a", &later);
    let reports = "surveys strata relations overlaps exceptions samples units burden fairness";
    let options = reports.split(' ').map(|name| format!("report={name} ")).collect::<String>();
    let found = job(&options, &[]).report(&register).unwrap();
    for (table, column, wanted) in [
        ("surveys", "units", "4 5"),
        ("surveys", "births", " "),
        ("strata", "stratum", "x y"),
        ("strata", "n", "1 1"),
        ("strata", "units", "1 4"),
        ("relations", "aim", "avoid"),
        ("overlaps", "expected", "1"),
        ("overlaps", "independent", "1.125"),
        ("exceptions", "id", "2"),
        ("exceptions", "cause", "probability"),
        ("samples", "survey", "a a b b"),
        ("units", "id", "1 2 3 4 5 6"),
        ("units", "stratum_b", " x y y y y"),
        ("burden", "expected", "0.5 2 0.5 0.5 0.25 0.25"),
        ("fairness", "units", "3 2 1"),
        ("fairness", "fair", "3 2 1"),
    ] {
        assert_eq!(cells(&found, table, column), wanted, "{column} of {table}");
    }
}

#[test]
fn units_rise_by_value_if_all_are_digits_and_else_by_bytes() {
    for (ids, wanted) in [("'10 '9 '010 '09", "09 9 010 10"), ("'10 '9 'b 'B", "10 9 B b")] {
        let mut register = Register::new(1, 4).unwrap();
        draw(&mut register, "name=a n=2", &table(&[&format!("id {ids}")]));
        let found = job("report=units", &[]).report(&register).unwrap();
        assert_eq!(cells(&found, "units", "id"), wanted);
    }
}

#[test]
fn reruns_and_samples_may_have_their_unsampled_rows() {
    let frame = table(&["id 1 2 3 4"]);
    let adopted = |sample: &[&str], reruns: &[&str]| {
        let mut register = Register::new(1, 3).unwrap();
        let tables = [frame.clone(), table(sample), table(reruns)];
        let found =
            job("name=a frame=* id=id n=2 sample=* reruns=*", &tables).adopt_in(&mut register);
        found.map(|()| saved_surveys(&register))
    };
    let plain = adopted(&["firm '3 '1"], &["replicate 2 1 2 1", "id 1 2 4 3"]).unwrap();
    let reruns = ["Replicate 1 1 1 2 2 2", "ID 2 3 4 1 4 2", "Selected 1 1 0 1 1 0"];
    assert_eq!(adopted(&["id 1 2 3", "Selected 1 0 1"], &reruns).unwrap(), plain);
    assert_refused(adopted(&["id 1 1"], &reruns), InvalidArgument, &["the id 1 comes twice"]);
    let gap = ["replicate 1 1 2 2", "id 1 2 3 _"];
    assert_refused(adopted(&["id 1 3"], &gap), InvalidArgument, &["sample 1: an id is missing"]);
}

#[test]
fn the_columns_of_a_draw_show_that_it_follows_no_scheme() {
    let frame = table(&["id 1 2 3 4"]);
    let adopt = |sample: &[&str]| {
        let options = "name=a frame=* id=id n=2 scheme=simple_random sample=*";
        job(options, &[frame.clone(), table(sample)]).adopt_in(&mut Register::new(1, 4).unwrap())
    };
    assert_doubted(
        adopt(&["id 1 2", "b 1 1", "pik_b .5 .5", "weight_b 2 2"]),
        &["\"b\", which this"],
    );
    assert_quiet(adopt(&["id 1 2", "SelectionProb .5 .5", "SamplingWeight 2 2"]));
}

#[test]
fn a_job_that_fails_leaves_the_register() {
    let (mut register, frame) =
        (Register::new(1, 4).unwrap(), table(&["id 1 2 3 4", "in 1 1 0 0"]));
    draw(&mut register, "name=a n=2", &frame);
    let before = register.to_bytes().unwrap();
    for (options, words) in [
        ("n=2", "give option id"),
        ("id=id n=2 seed=1", "a register has its own seed"),
        ("id=id n=2 sample=in", "is for a sample that is in the field"),
        ("id=id n=2 keep=z", "no survey \"z\""),
        ("id=id n=2 relations=*", "in option relations, there is no column survey"),
    ] {
        let survey = job(&format!("name=b frame=* {options}"), &[frame.clone(), frame.clone()]);
        assert_refused(survey.draw_in(&mut register), InvalidArgument, &[words]);
        assert_eq!(register.to_bytes().unwrap(), before);
    }
}
