//! Surveys that are drawn together.

use coord::{ErrorKind::InvalidArgument, Goal, Method};

use super::{cells, flags, job, line, numbers, table};
use crate::support::*;

#[test]
fn a_job_draws_what_the_arrays_draw() {
    let lines = ["P75", "P85", "REG", "CL"].map(|name| line(name, mu284(name)));
    let frame = table(&lines.each_ref().map(String::as_str));
    let designs = [mu284_design("P75", "REG", 6.0), mu284_design("P85", "CL", 1.0)];
    for (word, goal) in [("max", Goal::Maximize), ("min", Goal::Minimize)] {
        let surveys = "name=old size=P75 strata=REG n=6 name=new size=p85 strata=CL n=1";
        let found =
            job(&format!("frame=* seed=7 goal={word} {surveys}"), std::slice::from_ref(&frame))
                .draw();
        assert_eq!(coord::last_warning(), None);
        let (found, solution) =
            (found.unwrap(), frame_problem(&designs, goal).solve(Method::Method2));
        let solution = solution.unwrap();
        let samples = ["old", "new"].map(|name| flags(&numbers(&found, "sample", name)));
        assert_eq!(samples.to_vec(), solution.draw(7).unwrap());
        assert_eq!(numbers(&found, "sample", "pik_new"), solution.inclusion(1).unwrap());
        assert_eq!(numbers(&found, "figures", "expected_overlap"), [overlap(&solution)]);
        assert_eq!(cells(&found, "surveys", "strata"), "8 50");
    }
}

#[test]
fn frames_that_differ_keep_their_probabilities() {
    let old = table(&["id 5 4 3 2", "staff 1 3 2 2"]);
    let new = table(&["id '3 '9 '5 '7 '8", "h 'a 'a 'b 'b 'b", "km 2 1 3 2 1"]);
    let options = "id=id name=a frame=* size=staff n=2 name=b frame=* strata=h order=km n=1";
    let (mut both, mut counts) = (job(options, &[old, new]), [[0; 7]; 2]);
    for seed in 0..2_000 {
        both.seed = Some(seed);
        let found = both.draw().unwrap();
        assert_eq!(cells(&found, "rows", "id"), "5 4 3 2 9 7 8");
        assert_eq!(cells(&found, "rows", "b"), "2  0  1 3 4");
        for (counts, name) in counts.iter_mut().zip(["a", "b"]) {
            tally(counts, &flags(&numbers(&found, "sample", name)));
        }
    }
    let third = 1.0 / 3.0;
    assert_frequencies(&counts[0], 2_000, &[0.25, 0.75, 0.5, 0.5, 0.0, 0.0, 0.0]);
    assert_frequencies(&counts[1], 2_000, &[third, 0.0, 0.5, 0.0, 0.5, third, third]);
}

#[test]
fn an_id_may_have_several_columns() {
    let old = table(&["town 'a| 'a 'b", "house 'x '|x 'x"]);
    let new = table(&["house '|x 'y", "town 'a 'a"]);
    let found = job("id=town id=house name=a frame=* name=b frame=*", &[old, new]).match_frames();
    assert_eq!(cells(&found.unwrap(), "rows", "id"), r"a\||x a|\|x b|x a|y");
}

#[test]
fn a_stratum_takes_the_closest_row_of_the_sizes() {
    let frame = table(&["h '01 '01 '01 '1 '1 '1 '2 '2 '2"]);
    let sizes = |lines: &[&str]| {
        job("name=a frame=* strata=h sizes=*", &[frame.clone(), table(lines)]).design()
    };
    let found = sizes(&["N 3 3 3", "stratum '1 '002 '01", "n 1 2 3"]).unwrap();
    let thirds = [3.0, 3.0, 3.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0];
    assert_all_close(&numbers(&found, "design", "pik"), &thirds.map(|n| n / 3.0), 1e-15);
    assert_eq!(cells(&found, "strata", "interval"), "0 3 1.5");
    assert_refused(
        sizes(&["h 1 2", "n 1 1"]),
        InvalidArgument,
        &["no sample size for stratum \"01\""],
    );
    assert_refused(sizes(&["h '01 '1 '2", "n 1 _ 1"]), InvalidArgument, &["for stratum \"1\""]);
    assert_refused(sizes(&["h '01 '1 '2", "x 1 1 1", "y 1 1 1"]), InvalidArgument, &["not clear"]);
}

#[test]
fn the_example_of_the_paper_comes_as_two_lists() {
    let old = table(&[
        "sample 1 2 3 4 5 6 6 7 7 8 8 9 9 10 10 11 11 12",
        "unit 1 2 3 4 5 1 4 1 5 2 4 2 5 3 4 3 5 _",
        "prob .15 .018 .012 .24 .04 .3 .3 .05 .05 .036 .036 .006 .006 .024 .024 .004 .004 .12",
    ]);
    let new = table(&["sample 'e 'd 'c 'b 'a", "unit 1 2 3 4 5", "prob .4 .15 .05 .3 .1"]);
    let found = job("name=old samples=* name=new samples=*", &[old, new]).solve().unwrap();
    assert_close(numbers(&found, "figures", "expected_overlap")[0], 0.9, 1e-9);
    assert_all_close(&numbers(&found, "surveys", "moved"), &[0.16, 0.0], 0.005);
    let plan = numbers(&found, "plan", "second").into_iter().zip(numbers(&found, "plan", "prob"));
    assert_close(plan.filter(|pair| pair.0 == 0.0).map(|pair| pair.1).sum(), 0.4, 1e-9);
}

#[test]
fn replicate_weights_have_the_rows_of_the_samples() {
    let frame = table(&[&line("id", 101..141)]);
    let found = job("frame=* id=id seed=1 replicates=60 name=a n=10 name=b n=8", &[frame]).draw();
    let found = found.unwrap();
    let rows = |name| (0..40).zip(numbers(&found, "sample", name)).filter(|row| row.1 == 1.0);
    let ids = rows("a").chain(rows("b")).map(|(row, _)| f64::from(row + 101));
    assert_eq!(numbers(&found, "weights", "id"), ids.collect::<Vec<_>>());
    // Each replicate keeps the size of the one stratum.
    assert_close(numbers(&found, "weights", "rep_60")[10..].iter().sum(), 40.0, 0.5);
}

#[test]
fn mistakes_name_the_option_the_column_and_the_row() {
    let frame =
        table(&["id 'a 'b 'c 'd", "staff 1 _ 3 -4", "h 1 1 2 2", "k 1 2 1 1", "old 1 0 2 0"]);
    for (options, words) in [
        ("size=staff n=1", "column staff is missing in row 1 (id \"b\")"),
        ("size=id n=1", "column id holds text"),
        ("size=k", "there is no sample size"),
        ("n=1 rate=0.5", "both option n and option rate"),
        ("n=1 prob=k", "both option prob and a sample size"),
        ("prob=k", "the inclusion probability of unit 1 is 2"),
        ("n=k strata=h", "column k has 1 in row 0 and 2 in row 1 of stratum \"1\""),
        ("n=3 strata=h strata=k", "stratum \"1, 2\" has 1 for 3"),
        ("n=1 serpentine=yes", "option serpentine needs option order"),
        ("n=1 keep=b", "option keep needs a register"),
        ("n=1 sample=old", "option sample needs two surveys"),
        ("n=2 sample=old name=b n=2", "column old is neither 0 nor 1 in row 2"),
        ("n=1 name=a n=1", "two surveys are named \"a\""),
        ("n=1 name=b n=1 order=kk", "design 1: there is no column kk; the nearest name is \"k\""),
    ] {
        let found =
            job(&format!("frame=* id=id seed=1 name=a {options}"), std::slice::from_ref(&frame))
                .draw();
        assert_refused(found, InvalidArgument, &[words]);
    }
}

#[test]
fn doubts_from_every_step_are_kept() {
    let frame =
        table(&["h 'east 'East 'east 'East", "km '10 '9 '8 '7", "pi .5 .5 .5 .5", "x 1 2 3 4"]);
    let options =
        "frame=* seed=1 name=a strata=h n=1.5 name=b prob=pi size=x order=km as_text=km scheme=poisson";
    let words =
        ["design 0: column h", "(1.5 in", "design 1: a sort key", "proportion", "declared scheme"];
    assert_doubted(job(options, &[frame]).draw(), &words);
}
