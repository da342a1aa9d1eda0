//! What an auditor reads in a register's log, and shedding by its dates.

use std::fs;

use coord::ErrorKind::InvalidArgument;
use coord::Register;

use super::*;
use crate::jobs::{self, cells, job, report};

/// Saved by the release that brought format 3, with each step on 1 March of its year. It must never be written again.
const FORMAT_3: &[u8] = include_bytes!("format-3.coord");

fn column(register: &Register, name: &str) -> Vec<String> {
    let tables = report(register, "report=log");
    let column = tables.get("log").unwrap().column(name).unwrap();
    (0..column.len()).map(|row| column.text(row).into()).collect()
}

fn story(register: &Register) -> String {
    let rows = column(register, "verb").into_iter().zip(column(register, "survey"));
    rows.map(|(verb, name)| format!("{verb} {name}").trim().to_owned())
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn fishing_for_a_sample_shows_in_the_file() {
    let path = new_path("fishing");
    one_survey().write(&path).unwrap();
    for units in [30, 31, 30] {
        let mut register = Register::open(&path).unwrap();
        if register.withdraw("b").is_ok() {
            register.overwrite(&path).unwrap();
        }
        jobs::draw(&mut register, "b", &jobs::frame(0..units, &[]), "n=5");
        register.write(&path).unwrap();
    }
    let register = Register::read(&path).unwrap();
    assert_eq!(story(&register), "new, draw a, draw b, withdraw b, draw b, withdraw b, draw b");
    let [frames, options, release] =
        ["frame", "options", "release"].map(|own| column(&register, own));
    assert!(frames[2] == frames[6] && frames[2] != frames[4]);
    assert_eq!((&*options[2], &*release[2]), ("id=id n=5", env!("CARGO_PKG_VERSION")));
    let tables = report(&register, "report=log name=b");
    assert_eq!(cells(&tables, "log", "verb"), "draw withdraw draw withdraw draw");
}

#[test]
fn no_older_copy_takes_a_row_out_of_the_file() {
    let (path, start) = (new_path("rows"), one_survey());
    with(&start, "b").write(&path).unwrap();
    start.overwrite(&path).unwrap();
    let mut shed = with(&start, "c");
    let whole = shed.clone();
    shed.shed("a").unwrap();
    [shed, whole].iter().for_each(|register| register.write(&path).unwrap());
    let told = story(&Register::read(&path).unwrap());
    assert_eq!(told, "new, draw a, draw b, overwrite b, draw c, shed a, restore a");
}

#[test]
fn the_first_write_to_an_older_format_is_logged() {
    let path = new_path("migration");
    fs::write(&path, include_bytes!("format-2.coord")).unwrap();
    with(&Register::open(&path).unwrap(), "next").write(&path).unwrap();
    let register = assert_quiet(Register::check(&path, &|_| false));
    assert_eq!(story(&register), "draw next, migrate");
}

#[test]
fn format_3_opens_whole_and_its_panel_goes_on() {
    let mut register = Register::from_bytes(FORMAT_3).unwrap();
    assert_eq!(
        story(&register),
        "new, draw old, draw 2020, draw 2021, shed old, draw lone, draw 2022, draw wrong, \
         withdraw wrong, draw 2023, draw 2024"
    );
    let tables = report(&register, "report=log name=2021");
    let row = ["time", "user", "options"].map(|column| cells(&tables, "log", column));
    assert_eq!(row, ["2021-03-01T09:30:00Z", "sampling", "id=id n=6 keep=2020 rotate=0.5"]);
    let [before, last] =
        ["2023", "2024"].map(|own| register.survey(own).unwrap().selected().unwrap());
    let frame = jobs::frame(0..40, &[]);
    let next = jobs::chosen(&jobs::draw(&mut register, "2025", &frame, "n=6 keep=2024 rotate=0.5"));
    assert!((0..40).all(|k| !last[k] || next[k] != before[k]));
}

#[test]
fn shedding_by_date_leaves_what_a_panel_needs() {
    let shed = |options: &str| {
        let mut register = Register::from_bytes(FORMAT_3).unwrap();
        let tables = job(options, &[]).shed_in(&mut register)?;
        Ok(["survey", "shed"].map(|column| cells(&tables, "shed", column)))
    };
    assert_eq!(shed("before=2020-03-01").unwrap(), ["", ""]);
    // The first wave shows who has served, and the last three are the panel's turn or do so too.
    assert_eq!(shed("before=2022-02-01").unwrap(), ["2020 2021 lone", "0 1 1"]);
    assert_eq!(
        shed("before=2030-01-01").unwrap(),
        ["2020 2021 lone 2022 2023 2024", "0 1 1 0 0 0"]
    );
    assert_refused(shed("before=2022-02-30"), InvalidArgument, &["2022-02-30", "give a date"]);
    assert_refused(shed("before=2030-01-01 force=yes"), InvalidArgument, &["leave", "force"]);
}

/// It has every section of a standing survey, and like the other must never be written again.
#[test]
fn format_3_opens_with_its_panels_corrections_and_closed_units() {
    let mut register = Register::from_bytes(include_bytes!("format-3-standing.coord")).unwrap();
    let tables = report(&register, "report=surveys");
    let told =
        ["survey", "panel", "replaces", "void", "closed"].map(|own| cells(&tables, "surveys", own));
    assert_eq!(told, ["other a b c d", " p p p p", "   b ", "0 0 1 0 1", "0 0 3 3 0"]);
    let options = "name=e n=6 panel=p";
    jobs::try_draw(&mut register, &jobs::frame(0..40, &[]), options).unwrap();
    let tables = report(&register, "report=relations name=e");
    let told = ["earlier", "aim", "rotate"].map(|own| cells(&tables, "relations", own));
    assert_eq!(told, ["c other a", "rotate avoid rest", "0.5 0 0"]);
}
