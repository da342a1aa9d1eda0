//! Estimates and weights, from a register and from a seed.

use crate::folder::{Folder, Outcome};

fn number(outcome: &Outcome, column: &str) -> f64 {
    outcome.column(column)[0].parse().unwrap()
}

/// Of the 12 sampled units, four give 1, 2, 3 and 6, three give nothing, and five have no row.
fn write_answers(folder: &Folder, ids: &[String]) {
    let values = ["1", "2", "3", "6", "", "NA", "."];
    let rows: String = ids.iter().zip(values).map(|(id, y)| format!("{id},{y}\n")).collect();
    folder.write("answers.csv", format!("id,sales\n{rows}"));
    folder.write("answered.csv", format!("firm\n{}\n", ids[..4].join("\n")));
}

#[test]
fn respondents_are_a_smaller_sample_with_a_register_or_without() {
    let folder = Folder::with_register();
    let design = "frame.csv --id id --seed 1 --name first --n 12";
    let ways = [
        ("report r.coord samples".to_owned(), "r.coord --name first"),
        (format!("draw {design}"), design),
    ];
    for (sample, survey) in ways {
        let ids = folder.run(&sample).column("id");
        write_answers(&folder, &ids);
        let line = format!("estimate {survey} --data answers.csv --value sales");
        for more in ["--nonresponse", "--responded answered.csv"] {
            let found = folder.run(&format!("{line} {more}"));
            assert!((number(&found, "level") - 180.0).abs() < 1e-9 && found.said.is_empty());
            let variance = 60.0 * 56.0 * (14.0 / 3.0) / 4.0;
            assert!((number(&found, "se").powi(2) / variance - 1.0).abs() < 1e-9);
        }
        folder.refuses(1, &line, &["no row for 5 of the 12", "--nonresponse"]);
        let weights = folder.run(&format!("weights {survey} --responded answered.csv"));
        assert_eq!(weights.column("id"), ids[..4]);
        assert!((number(&weights, "weight") - 15.0).abs() < 1e-9);
        assert_eq!(weights.column("df"), ["3"; 4]);
        assert_eq!(weights.column("rep_200").len(), 4);

        let flags = ids
            .iter()
            .enumerate()
            .map(|(k, id)| format!("{id},{}\n", if k < 4 { "Yes" } else { "no" }));
        let (flags, flagged) =
            (flags.collect::<String>(), format!("weights {survey} --responded flags.csv"));
        assert_eq!(
            folder.write("flags.csv", format!("id,responded\n{flags}")).run(&flagged).column("id"),
            ids[..4]
        );
        folder.write("flags.csv", format!("id,status\n{flags}")).refuses(
            1,
            &flagged,
            &["\"status\" is not read"],
        );

        folder.write("answered.csv", format!("id\n{}\n", ids[..5].join("\n")));
        let line = format!("{line} --responded answered.csv");
        folder.refuses(1, &line, &["\"sales\" is missing", "line 6 of \"answers.csv\""]);
    }
}

#[test]
fn a_change_has_data_after_each_name_and_rows_count_from_1() {
    let folder = Folder::with_register();
    let later: String = (1..=60).map(|k| format!("{}\n", 23 + k % 7)).collect();
    folder.write("later.csv", format!("staff\n{later}"));
    let surveys =
        "--seed 1 --n 12 --value staff --name a --data frame.csv --name b --data later.csv";
    let found = folder.run(&format!("estimate frame.csv --statistic mean {surveys}"));
    assert!((number(&found, "change") - 3.0).abs() < 1e-9 && number(&found, "se") < 1e-9);

    let ids = folder.run("draw frame.csv --seed 1 --name a --n 12").column("id");
    let rows = folder.run("weights frame.csv --seed 1 --name a --n 12").column("row");
    assert!(ids.iter().map(|id| id.trim_start_matches('0')).eq(&rows));
}

#[test]
fn a_seed_goes_with_a_frame_and_not_with_a_register() {
    let folder = Folder::with_register();
    folder.refuses(2, "weights frame.csv --name a --n 12", &["--n", "--seed"]);
    folder.refuses(2, "weights r.coord --name first --seed 1", &["its own seed"]);
    folder.refuses(2, "estimate r.coord --data frame.csv", &["--name"]);
    folder.refuses(1, "estimate r.coord --name first --value staff", &["--data"]);
}
