//! Looking after a register: its log, its check, and shedding by date.

use std::fs;

use crate::folder::{wave, Folder, Outcome, PROGRAM};

#[test]
fn the_log_tells_who_drew_what_and_when() {
    let folder = Folder::with_register();
    let mut command = folder.command(PROGRAM);
    command
        .env("SAMPLECOORD_LOG_USER", "prices")
        .env("SAMPLECOORD_LOG_TIME", "2020-02-29T23:59:59Z");
    Outcome::of(command.args(wave("old").split(' ')).spawn().unwrap());
    folder.run(&wave("wrong"));
    folder.run("withdraw r.coord --name wrong");
    folder.run("shed r.coord --before 2020-02-29").says(&["no survey"]);
    folder.run("shed r.coord --before 2020-03-01").says(&["\"old\" is shed", "standard errors"]);
    let log = folder.run("report r.coord log");
    assert_eq!(log.column("verb"), ["new", "draw", "draw", "draw", "withdraw", "shed"]);
    let row = ["time", "user", "survey", "options"].map(|name| log.column(name).remove(2));
    assert_eq!(row, ["2020-02-29T23:59:59Z", "prices", "old", "id=id n=12"]);
    folder.refuses(1, "shed r.coord --before 1.3.2020", &["--before", "2026-03-01"]);
    folder.refuses(2, "shed r.coord", &["--name", "--before"]);
}

#[test]
fn a_check_finds_what_a_draw_does_not_read_and_saves_the_rest() {
    let folder = Folder::with_register();
    folder.run(&wave("second"));
    let end = fs::read(folder.path("r.coord")).unwrap().len();
    folder.run(&wave("third"));
    folder.run("check r.coord").says(&["is whole, with 3 surveys"]);
    let mut bytes = fs::read(folder.path("r.coord")).unwrap();
    // This lies in the histories of the second survey.
    bytes[end - 300] ^= 1;
    folder.write("r.coord", bytes).run(&format!("{} --avoid third", wave("fourth")));
    folder.refuses(1, &format!("{} --avoid second", wave("fifth")), &["r.coord", "damaged"]);
    folder.refuses(1, "check r.coord", &["damaged", "--save"]);
    folder.refuses(1, "check r.coord --save r.coord", &["r.coord"]);
    folder.run("check r.coord --save s.coord").says(&["1 survey, up to \"first\""]);
    assert_eq!(folder.run("report s.coord log").column("verb"), ["new", "draw", "salvage"]);
}
