//! What a workbook's cells hold, and what a spreadsheet shows.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use crate::folder::Folder;

const DRAW: &str = "draw f.xlsx --id id --name s --n 1 --all";

/// Eight units with the columns `id` and `part`, and then what `change` does.
fn book(change: impl FnOnce(&mut Worksheet)) -> Folder {
    let (mut book, folder) = (Workbook::new(), Folder::new());
    book.add_worksheet()
        .set_name("Read me")
        .unwrap()
        .set_row_hidden(0)
        .unwrap()
        .write(0, 0, "-")
        .unwrap();
    let sheet = book.add_worksheet().set_name("A & B").unwrap();
    sheet.write_row(0, 0, ["id", "part"]).unwrap();
    for row in 1..=8 {
        sheet.write(row, 0, row).unwrap().write(row, 1, ["N", "S"][row as usize % 2]).unwrap();
    }
    change(sheet);
    folder.write("f.xlsx", book.save_to_buffer().unwrap());
    folder
}

#[test]
fn a_formula_that_failed_or_was_never_worked_out_is_no_label() {
    let with = |result: &str| {
        book(|sheet| drop(sheet.write(3, 1, Formula::new("=X1").set_result(result))))
    };
    let line = format!("{DRAW} --strata part");
    for error in ["#N/A", "#REF!"] {
        with(error).refuses(1, &line, &["row 4", error, "--as-text part"]);
        assert_eq!(with(error).run(&format!("{line} --where part!={error}")).column("id").len(), 7);
    }
    with("").refuses(1, &line, &["row 4", "formula with no stored value"]);
    assert_eq!(with("S").run(&line).column("part")[2], "S");
    with("").run(DRAW);
}

#[test]
fn an_id_is_what_its_format_shows() {
    let format = Format::new().set_num_format("000\\-00");
    let folder = book(|sheet| {
        (1..=8).for_each(|row| drop(sheet.write_with_format(row, 0, 99 * row, &format)))
    });
    assert_eq!(folder.run(DRAW).column("id")[..2], ["000-99", "001-98"]);
}

#[test]
fn a_cell_far_to_the_right_adds_one_column() {
    for row in [0, 3] {
        let drawn =
            book(|sheet| drop(sheet.write(row, 16_383, "x").unwrap().write(5, 2, "y"))).run(DRAW);
        let lines: Vec<_> =
            drawn.printed.lines().map(|line| line.split(',').collect::<Vec<_>>()).collect();
        assert_eq!(
            (lines[0].len(), lines[row as usize][3], lines[5][2], lines[5][0]),
            (7, "x", "y", "5")
        );
    }
}

#[test]
fn hidden_rows_are_read_and_get_a_note() {
    let drawn =
        book(|sheet| [2, 4].into_iter().for_each(|row| drop(sheet.set_row_hidden(row)))).run(DRAW);
    assert_eq!(drawn.says(&["2 hidden rows", "--where"]).column("id").len(), 8);
    assert!(!book(|_| {}).run(DRAW).said.contains("hidden"));
}

#[test]
fn time_stamps_that_differ_are_no_damage() {
    let folder = book(|_| {});
    let mut bytes = std::fs::read(folder.path("f.xlsx")).unwrap();
    for at in 0..bytes.len() - 12 {
        bytes[at + 10] ^= u8::from(bytes[at..].starts_with(b"PK\x03\x04"));
    }
    assert_eq!(folder.write("f.xlsx", bytes).run(DRAW).column("id").len(), 8);
}

#[test]
fn any_text_comes_back_from_a_workbook() {
    let (folder, names) =
        (Folder::new(), ["a<b & c>", " x ", "_x0041_", "\u{1b}[1m", "two\nlines"]);
    let columns: String = (0..30).map(|k| format!(",c{k}")).collect();
    let rows =
        names.iter().zip(1..).map(|(name, id)| format!("{id},\"{name}\"{}\n", ",7".repeat(30)));
    folder.write("f.csv", format!("id,name{columns}\n{}", rows.collect::<String>()));
    folder.run("draw f.csv --id id --name a --n 5 --out f.xlsx");
    let drawn = folder.run(DRAW);
    assert_eq!(
        (drawn.column("name"), &drawn.column("c29")[4]),
        (names.map(String::from).into(), &"7".into())
    );
}
