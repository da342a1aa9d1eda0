//! Seeds, summaries, help and wrong calls.

use crate::folder::{wave, Folder};

#[test]
fn the_printed_seed_repeats_a_draw() {
    let (folder, line) = (Folder::with_register(), "draw frame.csv --name a --n 12");
    let first = folder.run(line);
    let seed = first.said.lines().find_map(|own| own.strip_prefix("seed: ")).unwrap();
    assert_eq!(folder.run(&format!("{line} --seed {seed}")).printed, first.printed);
}

#[test]
fn a_summary_has_the_sizes_the_overlap_and_the_turnover() {
    let folder = Folder::with_register();
    folder.run("draw frame.csv --name a --n 12 --name b --n 6").says(&["6 shared", "bound of 6"]);
    folder.write("frame.csv", folder.read("frame.csv").replace("060,", "061,20\n062,"));
    let words = ["12 of 61 units", "2 births and 1 death since \"first\"", "(keep): 1"];
    folder.run(&format!("{} --keep first", wave("next"))).says(&words);
}

#[test]
fn a_wrong_call_has_the_status_2() {
    let folder = Folder::with_register();
    folder.refuses(2, "draw frame.csv --name a --n 1 --stratta x", &["--strata"]);
    folder.refuses(2, "draw frame.csv --n 1", &["--name"]);
    folder.refuses(2, "draw frame.csv --name a --n 1 --out s.txt", &[".xlsx"]);
    folder.refuses(2, &format!("{} --seed 1", wave("next")), &["its own seed"]);
}

#[test]
fn each_verb_has_an_example_and_is_completed() {
    let folder = Folder::new();
    let script = folder.run("completions bash").printed;
    for verb in
        ["draw", "new", "adopt", "report", "estimate", "weights", "withdraw", "shed", "solve"]
    {
        let help = folder.run(&format!("{verb} --help")).printed;
        assert!(help.lines().take(2).any(|own| own.contains(&format!("samplecoord {verb} "))));
        assert!(script.contains(&format!("samplecoord,{verb})")), "{verb}");
    }
    assert_eq!(folder.run("--version").printed, format!("samplecoord {}\n", coord::VERSION));
}

#[test]
fn two_lists_give_a_plan() {
    let folder = Folder::new();
    folder.write("a.csv", "sample,id,prob\nx,1,0.5\ny,2,0.5\n");
    folder.write("b.csv", "sample;id;prob\nu;2;0,5\nv;1;0,5\n");
    let plan = folder.run("solve a.csv b.csv");
    assert_eq!([plan.column("first"), plan.column("second")], [["x", "y"], ["v", "u"]]);
}
