//! Where a file could mean two things, the message names the place and the option that settles it.

use crate::folder::Folder;

fn frame(cells: [&str; 3]) -> Folder {
    let (folder, [a, b, c]) = (Folder::new(), cells);
    folder.write("f.csv", format!("id;staff\nA;{a}\n\nB;{b}\nC;{c}\n"));
    folder
}

const DRAW: &str = "draw f.csv --id id --all --name s --n 1";

fn first_probability(folder: &Folder, option: &str) -> f64 {
    folder.run(&format!("{DRAW} --size staff {option}")).column("pik_s")[0].parse().unwrap()
}

#[test]
fn a_mark_that_could_be_either() {
    let folder = frame(["1", "1,500", "1"]);
    let words = ["line 4", "\"staff\"", "\"1,500\"", "--decimal comma"];
    folder.refuses(1, &format!("{DRAW} --size staff"), &words);
    assert!((first_probability(&folder, "--decimal point") - 1.0 / 1502.0).abs() < 1e-12);
    assert!((first_probability(&folder, "--decimal comma") - 1.0 / 3.5).abs() < 1e-12);
}

#[test]
fn two_decimal_marks_in_one_column() {
    let words = ["line 4", "\"2,5\"", "line 2", "\"1.5\""];
    frame(["1.5", "2,5", "3"]).refuses(1, &format!("{DRAW} --size staff"), &words);
}

#[test]
fn a_word_among_numbers() {
    let (folder, place) = (frame(["1", "NULL", "3"]), "line 4 of \"f.csv\" has \"NULL\"");
    folder.refuses(1, &format!("{DRAW} --size staff"), &[place, "\"staff\"", "--as-zero NULL"]);
    assert_eq!(first_probability(&folder, "--as-zero NULL"), 0.25);
    for option in ["--order", "--strata"] {
        folder.refuses(1, &format!("{DRAW} {option} staff"), &[place, "--as-text staff"]);
        folder.run(&format!("{DRAW} {option} staff --as-text staff"));
    }
}

#[test]
fn dates_that_would_not_sort() {
    let folder = frame(["01/02/2026", "02/01/2026", "03/01/2025"]);
    folder.refuses(1, &format!("{DRAW} --order staff"), &["line 2", "01/02/2026", "2026-01-31"]);
}

#[test]
fn a_misspelt_column_gets_the_nearest_name() {
    frame(["1", "2", "3"]).refuses(1, &format!("{DRAW} --size staf"), &["\"staf\"", "\"staff\""]);
}

#[test]
fn rows_that_are_no_units() {
    for (last, words) in [
        ("3\nTotal;6", ["line 6", "--footer 1"]),
        ("3\nid;staff", ["line 6", "repeats the header"]),
        ("3;4", ["line 5", "3 cells"]),
        ("\"3\nD;4", ["line 5", "never closed"]),
    ] {
        frame(["1", "2", last]).refuses(1, &format!("{DRAW} --size staff"), &words);
    }
}

#[test]
fn a_total_is_known_by_its_sum_under_any_label() {
    let with = |last: &str| frame(["1", "2,5", &format!("3\nD;4\nE;1 000\n{last}")]);
    for last in ["All firms;1010,5", "Total Sweden;1 010,50"] {
        with(last).refuses(1, DRAW, &["line 8", "--footer 1"]);
        assert!((first_probability(&with(last), "--footer 1") - 1.0 / 1010.5).abs() < 1e-12);
    }
    for last in ["F;1010", "F;1011"] {
        assert_eq!(with(last).run(DRAW).column("id").len(), 6);
    }
    assert_eq!(frame(["1", "2", "3"]).run(DRAW).column("id").len(), 3);
}

#[test]
fn every_guess_is_told() {
    let folder = Folder::new();
    folder.write("f.csv", b"Our firms\n\nid,town\n1,Malm\xf6\n2.5E+17,V\xe4xj\xf6\n");
    folder.run(DRAW).says(&["read as windows-1252", "line 3", "may have lost digits"]);
}

#[test]
fn empty_sizes_can_be_left_out() {
    let folder = frame(["1", "", "3"]);
    folder.refuses(1, &format!("{DRAW} --size staff"), &["line 4", "--as-zero ''"]);
    assert_eq!(first_probability(&folder, "--as-zero="), 0.25);
}

#[test]
fn a_comma_in_a_name() {
    let folder = Folder::with_register();
    folder.write("f.csv", "id,\"size,class\"\n001,a\n002,b\n");
    let draw = "draw f.csv --register r.coord --id id --n 1";
    folder.refuses(1, &format!("{draw} --name a,b --strata size,class"), &["'size\\,class'"]);
    folder.run(&format!("{draw} --name a,b --strata size\\,class"));
    folder.refuses(1, &format!("{draw} --name c --keep a,b"), &["'a\\,b'"]);
    folder.run(&format!("{draw} --name c --keep a\\,b"));
}
