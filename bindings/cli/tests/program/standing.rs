//! A named panel, its corrections and its closed units.

use crate::folder::{wave, Folder};

#[test]
fn a_dry_run_changes_no_file_and_shows_no_unit() {
    let folder = Folder::with_register();
    let before = folder.files();
    let tried = folder.run(&format!("{} --keep first --rotate 1/4 --dry-run", wave("next")));
    assert_eq!(tried.says(&["9 expected", "dry run"]).column("earlier"), ["first"]);
    let precision = folder.run(&format!("{} --dry-run --precision staff", wave("next")));
    assert_eq!(precision.column("total"), ["1378"]);
    assert!(folder.files() == before && !tried.said.contains("shared"));
}

#[test]
fn closed_rows_keep_their_ids_and_a_mistake_names_its_remedies() {
    let folder = Folder::with_register();
    let (rows, sized) = (folder.read("frame.csv"), format!("{} --size staff --panel p", wave("a")));
    let whole = folder.run(&format!("{sized} --keep first")).column("id");
    folder.run("withdraw r.coord --name p");
    let (closed, open): (Vec<_>, Vec<_>) =
        rows.lines().skip(1).partition(|row| whole[..3].iter().any(|id| row.starts_with(id)));
    for (file, rows) in [("frame.csv", open), ("closed.csv", closed)] {
        folder.write(file, format!("id,staff\n{}\n", rows.join("\n")));
    }
    let drawn = folder.run(&format!("{sized} --keep first --closed closed.csv"));
    assert_eq!(drawn.says(&["12 of 60 units, with 3 closed"]).column("id"), whole[3..]);
    assert!(!drawn.said.contains("warning"));

    let part = format!("{} --closed closed.csv --where id!={} --dry-run", wave("b"), whole[0]);
    folder.run(&part).says(&["12 of 59 units"]);
    folder.write("none.csv", "id\n").run(&format!("{} --closed none.csv", wave("b")));
    folder.refuses(1, "withdraw r.coord --name a", &["--replaces", "`samplecoord void`"]);
    folder.run("void r.coord --name p").says(&["\"a\" is void"]);
}
