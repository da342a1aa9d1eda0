//! Users' text stays text, and comes back as it went in.

use calamine::{Data, Reader, Xlsx};

use crate::folder::Folder;

const IDS: [&str; 7] = ["=1+1", "@SUM(A1)", "-2+3", "-5", "007", "12345678901234567890", "Åre"];

fn drawn(out: &str) -> Folder {
    let folder = Folder::new();
    folder.write("f.csv", format!("id,=x\n{},1\n", IDS.join(",1\n")));
    folder.run(&format!("draw f.csv --id id --name a --n 7 --out {out}"));
    folder
}

#[test]
fn formulas_are_escaped_in_csv() {
    let text = drawn("s.csv").read("s.csv");
    assert!(text.starts_with("\u{feff}id,'=x,a,pik_a,weight_a\n"), "{text}");
    let ids: Vec<_> = text.lines().skip(1).map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(ids[..3], ["'=1+1", "'@SUM(A1)", "'-2+3"]);
    assert_eq!(ids[3..], IDS[3..]);
}

#[test]
fn ids_are_strings_in_a_workbook() {
    let folder = drawn("s.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("s.xlsx")).unwrap();
    let cells = book.worksheet_range("Sheet1").unwrap();
    let ids: Vec<_> = cells.rows().skip(1).map(|row| row[0].clone()).collect();
    assert_eq!(ids, IDS.map(|id| Data::String(id.into())));
    assert_eq!(cells[(1, 3)], Data::Float(1.0));
    assert!(book.worksheet_formula("Sheet1").unwrap().is_empty());
}

#[test]
fn our_output_reads_back_as_the_same_ids() {
    for out in ["s.csv", "s.tsv", "s.xlsx"] {
        let line = format!("draw --id id --n 7 --name b --frame f.csv --name c --frame {out}");
        drawn(out).run(&line).says(&["0 births and 0 deaths", "7 shared"]);
    }
}

#[test]
fn plain_lines_and_quoted_ones_mix_and_keep_their_numbers() {
    let (folder, line) = (Folder::new(), "draw f.csv --id id --size x --name a --n 5");
    let text = "id,x\r\nA,1\r\n\u{feff}B,\"2\"\r\n,\r\n\"C\nD\",3\r\nO'E,4\rF,";
    folder.write("f.csv", format!("{text}5"));
    let printed = folder.run(line).printed;
    let rows =
        ["A,1", "\u{feff}B,2", "\"C\nD\",3", "O'E,4", "F,5"].map(|own| format!("{own},1,1,1\n"));
    assert_eq!(printed, format!("id,x,a,pik_a,weight_a\n{}", rows.concat()));
    folder.write("f.csv", format!("{text}five")).refuses(1, line, &["line 8 "]);
}
