//! A failure changes no file, which `Folder::refuses` checks each time.

use crate::folder::{wave, Folder, Outcome, PROGRAM};

#[test]
fn a_bad_draw_keeps_the_register_and_the_old_output() {
    let folder = Folder::with_register();
    folder.write("s.csv", "last year's");
    let draw = |name, more| format!("{} --out s.csv --force {more}", wave(name));
    folder.refuses(1, &draw("next", "--keep frist"), &["frist"]);
    folder.refuses(1, &draw("first", ""), &["first"]);
    folder.refuses(1, "withdraw r.coord --name first --name other", &["other"]);
}

#[test]
fn a_sample_that_cannot_be_written_is_not_registered() {
    let folder = Folder::with_register();
    folder.refuses(1, &format!("{} --out nowhere/s.csv", wave("next")), &["nowhere"]);
    // This one fails only after the draw.
    folder.write("long.csv", format!("id,remark\n1,{}\n", "x".repeat(40_000)));
    let line = "draw long.csv --register r.coord --id id --name next --n 1 --out s.xlsx";
    folder.refuses(1, line, &["\"remark\"", "CSV"]);
}

#[test]
#[cfg(unix)]
fn no_sample_goes_out_if_the_register_cannot_be_written() {
    let folder = Folder::with_register();
    let before = folder.files();
    // The sample fits in one block, and the register does not.
    let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {} --out s.csv", wave("next"));
    let outcome = Outcome::of(folder.command("sh").args(["-c", &script, PROGRAM]).spawn().unwrap());
    assert_eq!(outcome.says(&["r.coord"]).status, Some(1));
    assert!(folder.files() == before);
}

#[test]
fn only_force_replaces_a_file_and_nothing_an_input() {
    let (folder, draw) = (Folder::with_register(), wave("next"));
    folder.write("s.csv", "last year's");
    folder.refuses(1, &format!("{draw} --out s.csv"), &["--force"]);
    for input in ["./frame.csv", "r.coord"] {
        folder.refuses(1, &format!("{draw} --out {input} --force"), &["is an input"]);
    }
    folder.refuses(1, "new r.coord", &["exists already"]);
    folder.run(&format!("{draw} --out s.csv --force"));
    assert_eq!(folder.read("s.csv").lines().count(), 13);
}

#[test]
fn a_damaged_or_missing_register_is_left_alone() {
    let folder = Folder::with_register();
    let bytes = std::fs::read(folder.path("r.coord")).unwrap();
    folder.write("r.coord", &bytes[..bytes.len() / 2]).refuses(1, &wave("next"), &["r.coord"]);
    std::fs::remove_file(folder.path("r.coord")).unwrap();
    folder.refuses(1, &wave("next"), &["samplecoord new r.coord"]);
}

#[test]
#[cfg(unix)]
fn a_full_disk_is_an_error_and_registers_nothing() {
    let folder = Folder::with_register();
    let rows = (0..20_000).map(|k| format!("u{k},{}\n", k * 7_919 % 10_007));
    let before = folder.write("many.csv", format!("id,x\n{}", rows.collect::<String>())).files();
    for out in ["s.csv", "s.xlsx"] {
        let draw = "draw many.csv --register r.coord --id id --name next --n 1 --all";
        let script = format!("trap '' XFSZ; ulimit -f 40; exec \"$0\" {draw} --out {out}");
        let outcome =
            Outcome::of(folder.command("sh").args(["-c", &script, PROGRAM]).spawn().unwrap());
        outcome.says(&[out, "make room"]);
        assert_eq!(
            (outcome.status, outcome.said.lines().count()),
            (Some(1), 1),
            "{}",
            outcome.said
        );
        assert!(folder.files() == before);
    }
}

#[test]
#[cfg(unix)]
fn a_replaced_sample_is_as_private_as_the_old_one() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with_register();
    let path = folder.write("s.csv", "last year's").path("s.csv");
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o604)).unwrap();
    folder.run(&format!("{} --out s.csv --force", wave("next")));
    assert_eq!(
        (path.metadata().unwrap().permissions().mode() & 0o777, folder.files().len()),
        (0o604, 3)
    );
}

#[test]
fn a_live_panel_is_shed_only_by_force() {
    let folder = Folder::with_register();
    folder.run(&format!("{} --keep first --rotate 1", wave("next")));
    folder.refuses(1, "shed r.coord --name next", &["\"next\"", "--force"]);
    folder.run("shed r.coord --name first").says(&["\"first\" stays whole"]);
    folder.run("shed r.coord --name first --name next --force").says(&["\"first\" is shed"]);
}
