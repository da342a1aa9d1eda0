//! A job's plan: kept, exported, loaded, described and adopted.

use coord::{ErrorKind, Goal, Job, Method, Part, Reference, Register, Tables, Value};

use super::{cells, flags, job, line, numbers, table};
use crate::paper;
use crate::support::*;

/// One of the paper's lists, with a row for each unit of each sample.
fn paper_list(design: usize) -> Value<'static> {
    let list = &paper::lists()[design];
    let rows = list.samples.iter().enumerate().flat_map(|(k, units)| {
        let empty = units.is_empty().then_some((k, "_".to_owned()));
        units.iter().map(move |unit| (k, unit.to_string())).chain(empty)
    });
    table(&[
        &line("sample", rows.clone().map(|row| row.0)),
        &line("id", rows.clone().map(|row| row.1)),
        &line("prob", rows.map(|row| list.p[row.0])),
    ])
}

fn paper_job(options: &str) -> Job {
    job(&format!("{options} name=a samples=* name=b samples=*"), &[paper_list(0), paper_list(1)])
}

fn firms() -> Value<'static> {
    let column = |name, value: fn(usize) -> usize| line(name, (0..60).map(value));
    table(&[
        &column("id", |k| k + 1),
        &column("h", |k| k % 3),
        &column("x", |k| 5 + k % 7),
        &column("y", |k| 5 + k % 11),
    ])
}

const PAIR: &str = "frame=* id=id strata=h n=4 name=a size=x name=b size=y";

fn held(tables: &Tables, name: &str) -> Value<'static> {
    Value::Table(tables.get(name).unwrap().clone())
}

#[test]
fn a_kept_plan_is_not_solved_again_and_draws_as_a_new_one() {
    let mut kept = paper_job("method=method2 tables=sample");
    assert_refused(kept.solve(), ErrorKind::InvalidArgument, &["needs samples"]);
    // Any solve would now pass the time limit.
    kept.time_limit = Some(1e-300);
    let mut sharing = Job::default();
    (sharing.surveys, sharing.tables) = (kept.surveys.clone(), kept.tables.clone());
    (sharing.method, sharing.time_limit, sharing.seed) = (kept.method, kept.time_limit, Some(1));
    assert_refused(sharing.draw(), ErrorKind::Interrupted, &["option time_limit"]);
    sharing.share_plan(&kept);
    for seed in 0..50 {
        (kept.seed, sharing.seed) = (Some(seed), Some(seed));
        let fresh = paper_job(&format!("method=method2 tables=sample seed={seed}")).draw().unwrap();
        assert_eq!((&kept.draw().unwrap(), &sharing.draw().unwrap()), (&fresh, &fresh));
    }
}

#[test]
fn a_kept_plan_never_serves_other_designs() {
    let other = table(&["id 1 2 3 4 5 6", "h 1 1 1 1 1 1", "x 1 2 3 4 5 6", "y 1 1 1 1 1 2"]);
    let changes = [
        ("goal", Value::Text("min")),
        ("n", Value::Number(5.0)),
        ("size", Value::Text("x")),
        ("order", Value::Text("x")),
        ("where", Value::Text("x>5")),
        ("groups", Value::Number(2.0)),
        ("frame", other),
    ];
    for (option, value) in changes {
        let [mut kept, mut fresh] = [(); 2].map(|()| job(&format!("seed=1 {PAIR}"), &[firms()]));
        let before = kept.draw().unwrap();
        kept.set(option, value.clone()).and(fresh.set(option, value)).unwrap();
        let [kept, fresh] = [kept, fresh].map(|one| format!("{:?}", one.draw().unwrap()));
        assert!(kept == fresh && kept != format!("{before:?}"), "{option}");
    }
}

#[test]
fn a_kept_plan_repeats_its_warnings() {
    let kept = job("seed=1 frame=* name=a n=2.5", &[firms()]);
    (0..2).for_each(|_| _ = assert_doubted(kept.draw(), &["2.5"]));
}

#[test]
fn an_exported_plan_loads_and_draws_as_before() {
    let solved = paper_job("method=transport").solve().unwrap();
    let mut loaded = paper_job("");
    loaded.set("plan", held(&solved, "plan")).unwrap();
    assert_close(numbers(&loaded.solve().unwrap(), "figures", "expected_overlap")[0], 0.88, 1e-9);
    for seed in 0..50 {
        loaded.seed = Some(seed);
        let drawn = paper_job(&format!("method=transport seed={seed}")).draw().unwrap();
        assert_eq!(loaded.draw().unwrap().get("sample").unwrap(), drawn.get("sample").unwrap());
    }
    for (first, words) in
        [("first 0", "the plan gives"), ("first -1", "column first is no position")]
    {
        loaded.set("plan", table(&[first, "second 0", "prob 1"])).unwrap();
        assert_refused(loaded.solve(), ErrorKind::InvalidArgument, &[words]);
    }
}

#[test]
fn the_tables_of_a_listed_plan_are_those_of_the_arrays() {
    let problem = listed_problem(5, &paper::lists(), Goal::Maximize);
    let solution = problem.solve(Method::Successive).unwrap();
    let names = "tables=units tables=listed tables=joint tables=designs tables=hopeless";
    let found = paper_job(&format!("method=successive {names}")).solve().unwrap();
    assert_eq!(numbers(&found, "units", "overlap"), solution.unit_overlap().unwrap());
    assert_all_close(&numbers(&found, "units", "pik_b"), &[0.4, 0.15, 0.05, 0.3, 0.1], 1e-12);
    assert_all_close(&numbers(&found, "listed", "prob")[..12], &paper::lists()[0].p, 1e-12);
    assert_eq!(numbers(&found, "joint", "a"), solution.joint_inclusion(0).unwrap());
    // Of ten pairs, the first list has six and the second none.
    assert_eq!(cells(&found, "designs", "unmet_pairs"), "4 10");
    let hopeless = [0, 1].map(|design| problem.hopeless(design).unwrap());
    let wanted =
        hopeless.iter().flat_map(|all| (0..all.len()).filter(|&k| all[k]).map(|k| k as f64));
    assert_eq!(numbers(&found, "hopeless", "sample"), wanted.collect::<Vec<_>>());
}

#[test]
fn a_redesign_gives_keyfitz_s_conditional_probabilities() {
    let frame = table(&["p .5 .5", "q .25 .75", "old 1 0"]);
    let options = "frame=* tables=conditional tables=units name=a prob=p sample=old name=b prob=q";
    let found = job(options, &[frame]).solve().unwrap();
    assert_all_close(&numbers(&found, "conditional", "prob"), &[0.5, 0.5], 1e-12);
    assert_all_close(&numbers(&found, "units", "overlap"), &[0.25, 0.5], 1e-12);
}

#[test]
fn controlled_selection_avoids_the_marked_samples() {
    let samples = table(&[
        "sample 1 1 2 2 3 3 4 4",
        "id 1 2 3 4 1 3 2 4",
        "prob .25 .25 .25 .25 .25 .25 .25 .25",
        "nonpreferred 1 1 1 1 0 0 0 0",
    ]);
    let found =
        job("method=controlled tables=listed name=a samples=*", &[samples]).solve().unwrap();
    assert_all_close(&numbers(&found, "listed", "prob"), &[0.0, 0.0, 0.5, 0.5], 1e-9);
}

#[test]
fn a_scheme_is_listed_and_permanent_numbers_draw() {
    let frame = [table(&["id 7 8 9", "p .5 .5 0", "u .6 .2 .1"])];
    let survey =
        |more: &str| job(&format!("frame=* id=id prob=p scheme=poisson name=a {more}"), &frame);
    let listed = survey("").list_samples().unwrap();
    let mut ids = numbers(&listed, "samples", "id");
    ids.sort_by(f64::total_cmp);
    assert_eq!(format!("{ids:?}"), "[7.0, 7.0, 8.0, 8.0, NaN]");
    assert_eq!(numbers(&listed, "samples", "prob"), [0.25; 5]);
    assert_eq!(cells(&survey("numbers=u").draw().unwrap(), "sample", "a"), "0 1 0");
    assert_refused(
        survey("numbers=u seed=1").draw(),
        ErrorKind::InvalidArgument,
        &["leave option seed out"],
    );
}

#[test]
fn samples_that_were_drawn_need_no_seed() {
    let observed = "data=* value=y replicates=20";
    let by_seed =
        job(&format!("{observed} seed=3 {PAIR}"), &[firms(), firms()]).estimate().unwrap();
    let mut known = job(&format!("{observed} {PAIR}"), &[firms(), firms()]);
    for survey in &mut known.surveys {
        let sampled = flags(&numbers(&by_seed, "sample", &survey.name));
        let Value::Table(ids) = table(&[&line("id", (1..=60).filter(|id| sampled[id - 1]))]) else {
            panic!()
        };
        survey.drawn = Some(coord::Sample::Ids(ids));
    }
    let found = known.estimate().unwrap();
    for name in ["estimates", "weights"] {
        assert_eq!(found.get(name).unwrap(), by_seed.get(name).unwrap());
    }
    known.surveys[0].drawn = None;
    assert_eq!(cells(&known.weigh().unwrap(), "weights", "survey"), ["b"; 12].join(" "));
    assert_refused(known.estimate(), ErrorKind::InvalidArgument, &["design 0 is not known"]);
}

/// A later survey that keeps an adopted plan's sample must still have its own probabilities.
#[test]
fn a_plan_is_adopted_by_its_own_reruns() {
    let (frame, draws) = ([table(&["id 1 2 3 4 5 6", "x 1 2 3 4 5 5", "y 5 1 4 2 3 5"])], 1_500);
    let mut counts = [0; 6];
    for seed in 0..draws as u64 {
        let options = format!("seed={seed} frame=* id=id n=2 name=a size=x name=b size=y");
        let (mut plan, mut register) =
            (job(&options, &frame), Register::new(seed + 9_000, 16).unwrap());
        let drawn = plan.draw().unwrap();
        plan.reruns_of_plan = true;
        plan.adopt_in(&mut register).unwrap();
        for name in ["a", "b"] {
            let stored = register.survey(name).unwrap().sample((1..=6).map(coord::Id::from));
            assert_eq!(stored.unwrap(), flags(&numbers(&drawn, "sample", name)));
        }
        let next = job("frame=* id=id n=3 name=c keep=b avoid=a", &frame).draw_in(&mut register);
        tally(&mut counts, &flags(&numbers(&next.unwrap(), "sample", "c")));
    }
    assert_frequencies(&counts, draws, &[0.5; 6]);
}

#[test]
fn a_job_s_message_has_typed_references_and_names_no_c_function() {
    let error = job("seed=1 frame=* n=2 name=a name=b name=c", &[firms()]).draw().unwrap_err();
    let message = error.message();
    let references = message.parts().iter().filter_map(|part| match part {
        Part::Reference(reference) => Some(reference.clone()),
        Part::Text(_) => None,
    });
    let wanted = [Reference::Method("successive".into()), Reference::Verb("draw".into())];
    assert_eq!(references.collect::<Vec<_>>(), wanted);
}
