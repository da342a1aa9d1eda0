//! The names of options, tables and columns are promised, as the exports are. Add lines to
//! names.txt, and words to the end of a line, but never take one away.

use coord::{Job, Register, Tables, Value};

use super::{job, line, table};

/// What an error gives as the choices.
fn choices(option: &str) -> Vec<String> {
    let error = Job::default().set(option, Value::Text("?")).unwrap_err().to_string();
    error.split_once("give one of ").unwrap().1.split(", ").map(str::to_owned).collect()
}

fn lines(verb: &str, tables: &Tables) -> Vec<String> {
    let columns = |(name, table): (&str, &coord::Table)| {
        line(&format!("{verb} {name}:"), table.columns().iter().map(|column| &column.0))
    };
    tables.iter().map(columns).collect()
}

fn all_names() -> Vec<String> {
    let mut all = vec![line("options:", choices("?"))];
    all.extend(
        ["goal", "method", "scheme", "report", "statistic"]
            .map(|own| line(&format!("{own}:"), choices(own))),
    );
    let frame = [table(&["id 1 2 3 4 5 6", "h 1 1 1 2 2 2"])];
    let survey = |more: &str| job(&format!("frame=* id=id strata=h order=id n=2 {more}"), &frame);
    all.extend(lines("design", &survey("name=a").design().unwrap()));
    all.extend(lines("match", &survey("name=a").match_frames().unwrap()));
    all.extend(lines("draw", &survey("name=a seed=1 replicates=2").draw().unwrap()));
    let list = table(&["sample 1 2", "id 1 2", "prob .5 .5"]);
    all.extend(lines("solve", &job("samples=* name=a name=b", &[list]).solve().unwrap()));

    let mut register = Register::new(1, 4).unwrap();
    survey("name=a").draw_in(&mut register).unwrap();
    all.extend(lines("add", &survey("name=b keep=a").draw_in(&mut register).unwrap()));
    let reports: String = choices("report").iter().map(|own| format!("report={own} ")).collect();
    let reports = job(&format!("{reports} name=b replicates=2"), &[]).report(&register);
    all.extend(lines("report", &reports.unwrap()));
    for surveys in ["name=a", "name=a name=b"] {
        let found = job(&format!("data=* id=id value=id domain=h {surveys}"), &frame);
        all.extend(lines("estimate", &found.estimate_in(&register).unwrap()));
    }

    let clusters = |more: &str| job(&format!("frame=* id=id cluster=h {more}"), &frame);
    all.extend(lines("clusters", &clusters("name=a n=1").design().unwrap()));
    all.extend(lines("allocate", &clusters("name=a total=1").allocate(None).unwrap()));
    let mut register = Register::new(1, 4).unwrap();
    clusters("name=a n=2").draw_in(&mut register).unwrap();
    let stage = survey("name=b within=a parent=h groups=2").draw_in(&mut register);
    all.extend(lines("stage", &stage.unwrap()));
    for reports in ["report=burden", "report=samples report=weights replicates=2 group=1"] {
        let reports = job(&format!("{reports} name=b"), &[]).report(&register);
        all.extend(lines("stage", &reports.unwrap()));
    }
    all.extend(lines("shed", &job("name=b", &[]).shed_in(&mut register).unwrap()));
    let drawn = job("name=a frame=* prob=p drawn=s", &[table(&["p .5 .5 .5 .5", "s 1 0 1 0"])]);
    all.extend(lines("collapse", &drawn.collapse().unwrap()));
    all
}

#[test]
fn the_names_are_the_promised_ones() {
    assert_eq!(all_names().join("\n"), include_str!("names.txt").trim_end());
}

#[test]
fn the_manual_has_every_name() {
    let manual = include_str!("../../../docs/tables.md");
    // These choices are for other calls, or stand for none.
    let known = ["controlled", "controlled_joint", "unknown", "rep_2", "pik2", "pik2_b"];
    for line in all_names() {
        for word in line.split_once(": ").unwrap().1.split(' ').filter(|word| !known.contains(word))
        {
            let name = match word.rsplit_once('_').unwrap_or(("", word)) {
                ("", "a" | "b") => "NAME".to_owned(),
                (prefix, "a" | "b") => format!("{prefix}_NAME"),
                _ => word.to_owned(),
            };
            assert!(manual.contains(&format!("`{name}`")), "{name} of {line}");
        }
    }
}
