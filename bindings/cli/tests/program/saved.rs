//! However a frame was saved, it gives the sample of the clean file.

use rust_xlsxwriter::{Format, Workbook};

use crate::folder::Folder;

const DRAW: &str = "--id firm --seed 7 --name a --size turnover --strata län --n 4";
const HEADER: [&str; 3] = ["firm", "län", "turnover"];

fn firms() -> impl Iterator<Item = (u32, &'static str, f64)> {
    let counties = ["Skåne", "Västra Götaland", "Örebro"];
    (1..=90).map(move |k| (k, counties[k as usize % 3], 1000.25 + f64::from(k * k % 89 * 50)))
}

/// `marks` stand between the thousands and before the decimals.
fn text(delimiter: &str, marks: [&str; 2]) -> String {
    let rows = firms().map(|(id, county, size)| {
        let (thousands, rest, [gap, point]) = (size as u32 / 1000, size as u32 % 1000, marks);
        let quote = if marks.contains(&delimiter) { "\"" } else { "" };
        let size = format!("{quote}{thousands}{gap}{rest:03}{point}25{quote}");
        [&format!("{id:04}"), county, &size].join(delimiter) + "\n"
    });
    HEADER.join(delimiter) + "\n" + &rows.collect::<String>()
}

fn clean() -> String {
    text(",", ["", "."])
}

fn book(sheets: &[&str]) -> Vec<u8> {
    let (mut book, zeros) = (Workbook::new(), Format::new().set_num_format("0000"));
    book.add_worksheet().write(0, 0, "Read this first").unwrap();
    for name in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet.write(0, 0, "Firms by county").unwrap().write_row(2, 0, HEADER).unwrap();
        for (row, (id, county, size)) in (3..).zip(firms()) {
            sheet.write_with_format(row, 0, id, &zeros).unwrap();
            sheet.write(row, 1, county).unwrap().write(row, 2, size).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

#[track_caller]
fn reads_as_clean(content: impl AsRef<[u8]>, options: &str) {
    let folder = Folder::new();
    folder.write("clean", clean()).write("other", content);
    let wanted = folder.run(&format!("draw clean {DRAW}"));
    let found = folder.run(&format!("draw other {DRAW} {options}"));
    assert_eq!(wanted.column("firm").iter().filter(|id| id.len() == 4).count(), 12);
    for name in ["firm", "län", "pik_a"] {
        assert_eq!(found.column(name), wanted.column(name));
    }
}

#[test]
fn delimiters_and_line_ends() {
    for delimiter in [";", "\t", "|", ", "] {
        reads_as_clean(text(delimiter, ["", "."]), "");
    }
    reads_as_clean(clean().replace('\n', "\r\n"), "");
    reads_as_clean(clean().replace('\n', "\r"), "");
    reads_as_clean(format!("sep=:\n{}", text(":", ["", "."])), "");
    reads_as_clean(text("~", ["", "."]), "--delimiter ~");
}

#[test]
fn decimal_commas_and_thousands() {
    for marks in [["", ","], [".", ","], ["\u{a0}", ","], [",", "."], ["'", "."]] {
        reads_as_clean(text(";", marks), "");
        reads_as_clean(text(",", marks), "");
    }
}

#[test]
fn encodings() {
    let marked = format!("\u{feff}{}", clean());
    reads_as_clean(&marked, "");
    for (order, name) in
        [(u16::to_le_bytes as fn(_) -> _, "utf-16le"), (u16::to_be_bytes, "utf-16be")]
    {
        let bytes = |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        reads_as_clean(bytes(&marked), "");
        reads_as_clean(bytes(&clean()), &format!("--encoding {name}"));
        Folder::new().write("f", bytes(&clean())).refuses(
            1,
            &format!("draw f {DRAW}"),
            &["--encoding", name],
        );
    }
    reads_as_clean(encoding_rs::WINDOWS_1252.encode(&clean()).0, "");
    reads_as_clean(encoding_rs::MACINTOSH.encode(&clean()).0, "--encoding macintosh");
}

#[test]
fn titles_empty_rows_and_footers() {
    reads_as_clean(format!("Firms; by county\n\n{}", clean()), "");
    reads_as_clean(clean().replace("\n0040", "\n\n,,\n0040") + ",,\n", "");
    reads_as_clean(clean().replacen("turnover", " TURNOVER ", 1), "");
    reads_as_clean(clean() + "Total,,290000\n", "--footer 1");
}

#[test]
fn a_workbook_gives_the_sheet_that_has_the_columns() {
    reads_as_clean(book(&["2026"]), "");
    reads_as_clean(book(&["2025", "2026"]), "--sheet 2026");
    let folder = Folder::new();
    folder.write("f.xlsx", book(&["2025", "2026"]));
    folder.refuses(1, &format!("draw f.xlsx {DRAW}"), &["\"2025\", \"2026\"", "--sheet"]);
    folder.refuses(1, &format!("draw f.xlsx#2027 {DRAW}"), &["no sheet \"2027\""]);
}

#[test]
fn ids_and_strata_that_were_written_as_numbers_enter_a_register_as_those() {
    let samples = |spell: &dyn Fn(u32) -> String| {
        let (folder, rows) = (
            Folder::new(),
            (990..1_050).map(|k| format!("{};{}\n", spell(k), spell(k % 2 * 8 + 2))),
        );
        folder.write("f.csv", format!("id;class\n{}", rows.collect::<String>()));
        folder.run("new r.coord --seed 1 --histories 8");
        let drawn =
            folder.run("draw f.csv --register r.coord --id id --name a --strata class --n 5 --all");
        assert_eq!(drawn.column("id")[10], spell(1_000));
        folder.run("report r.coord units").printed
    };
    let grouped = |k: u32, mark: &str| {
        if k < 1_000 {
            k.to_string()
        } else {
            format!("1{mark}{:03}", k - 1_000)
        }
    };
    let wanted = samples(&|k| k.to_string());
    assert_eq!(samples(&|k| format!("{k}.0")), wanted);
    assert_eq!(samples(&|k| format!("{k},00")), wanted);
    assert_eq!(samples(&|k| format!("{:.3E}", f64::from(k)).replace('E', "E+0")), wanted);
    for mark in [" ", "\u{a0}", ","] {
        assert_eq!(samples(&|k| grouped(k, mark)), wanted);
    }
}
