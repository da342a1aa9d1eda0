//! Units that only a survey has found closed, and frames that depend on a sample.

use coord::ErrorKind::InvalidArgument;
use coord::{Register, Result, Tables, Value};

use crate::jobs::{
    cells, chosen, draw, frame, job, noise, numbers, report, table, try_draw, variance,
};
use crate::support::{assert_doubted, assert_quiet, assert_refused};

const UNITS: usize = 120;

fn size(id: usize) -> f64 {
    (1 + id % 4) as f64
}

fn sized(ids: impl IntoIterator<Item = usize>) -> Value<'static> {
    frame(ids, &[("size", &size)])
}

fn with_closed(register: &mut Register, tables: [Value; 2], options: &str) -> Result<Tables> {
    job(&format!("frame=* closed=* id=id {options}"), &tables).draw_in(register)
}

/// Every fifth unit closes after the first wave, and the office takes it off the frame once a wave
/// finds that. Each of 96 counts may be 4.5 standard deviations off, which chance does once in 1,500 runs.
#[test]
fn probabilities_stay_exact_and_standard_errors_honest_when_waves_find_closed_units() {
    const RUNS: u64 = 1_200;
    let is_dead = |id: usize| id % 5 == 0;
    let value = |id: usize| 10.0 * size(id) + 20.0 * noise(id);
    let (mut counts, mut levels, mut variances) = ([0.0; UNITS], Vec::new(), 0.0);
    for seed in 0..RUNS {
        let (register, mut found) = (&mut Register::new(seed, 32).unwrap(), [false; UNITS]);
        let mut sample = Vec::new();
        for wave in 0..3 {
            let (closed, open): (Vec<_>, Vec<_>) = (0..UNITS).partition(|&id| found[id]);
            let options = format!("name=w{wave} n=30 size=size panel=p rotate=1/3");
            let tables = with_closed(register, [sized(open.clone()), sized(closed)], &options);
            let flags = chosen(&numbers(&tables.unwrap(), "sample", &format!("w{wave}")));
            sample = open.into_iter().zip(flags).filter(|own| own.1).map(|own| own.0).collect();
            sample.iter().for_each(|&id| found[id] = is_dead(id));
        }
        sample.iter().for_each(|&id| counts[id] += 1.0);
        let data = frame(sample, &[("y", &|id| if is_dead(id) { 0.0 } else { value(id) })]);
        let estimates = job("name=p data=* value=y", &[data]).estimate_in(register).unwrap();
        levels.push(numbers(&estimates, "estimates", "level")[0]);
        variances += numbers(&estimates, "estimates", "se")[0].powi(2) / RUNS as f64;
    }
    let (live, runs) = ((0..UNITS).filter(|&id| !is_dead(id)), RUNS as f64);
    for (id, pi) in live.clone().map(|id| (id, size(id) / 10.0)) {
        assert!((counts[id] - runs * pi).abs() < 4.5 * (runs * pi * (1.0 - pi)).sqrt(), "{id}");
    }
    let error = levels.iter().sum::<f64>() / runs - live.map(value).sum::<f64>();
    assert!(error.abs() < 4.0 * (variance(&levels) / runs).sqrt(), "{error}");
    let ratio = variances / variance(&levels);
    assert!((0.85..1.25).contains(&ratio), "{ratio}");
}

/// Units 0 to 19 are all drawn into "b", where 0 to 4 are closed.
fn census() -> Register {
    let mut register = Register::new(1, 32).unwrap();
    draw(&mut register, "a", &frame(0..20, &[]), "n=20 panel=p");
    let tables = with_closed(
        &mut register,
        [frame(3..20, &[]), frame([4, 0, 1, 2, 3, 0], &[])],
        "name=b n=20 panel=p",
    );
    let tables = assert_quiet(tables);
    assert!(
        cells(&tables, "sample", "b").starts_with("0 0 1 1")
            && numbers(&tables, "sample", "b").len() == 17
    );
    assert!(cells(&tables, "sample", "wave_b").starts_with("0 0 1"));
    register
}

#[test]
fn closed_units_are_left_off_the_sample_the_burden_and_the_weights() {
    let register = Register::from_bytes(&census().to_bytes().unwrap()).unwrap();
    let tables =
        report(&register, "name=b report=surveys report=samples report=weights report=burden");
    assert_eq!(
        ["n", "closed", "deaths"].map(|own| cells(&tables, "surveys", own)),
        ["20", "5", "0"]
    );
    for name in ["samples", "weights", "burden"] {
        assert_eq!(numbers(&tables, name, "id"), (5..20).map(f64::from).collect::<Vec<_>>());
    }
    assert_eq!(register.survey("b").unwrap().sample([4, 5]).unwrap(), [false, true]);
}

/// Ten of the 15 open units answer 2, so the total is 30 and the mean 2, however that is told.
#[test]
fn closed_units_are_zero_and_never_nonrespondents() {
    let answers = frame((0..2).chain(5..15), &[("y", &|id| if id < 5 { 99.0 } else { 2.0 })]);
    let flags = frame(5..20, &[("responded", &|id| f64::from(id < 15)), ("class", &|_| 1.0)]);
    let ways = [
        ("nonresponse=yes", None),
        ("responded=*", Some(frame(5..15, &[]))),
        ("responded=*", Some(flags)),
    ];
    for (way, responded) in ways {
        let tables: Vec<_> = [answers.clone()].into_iter().chain(responded).collect();
        for (statistic, wanted) in [("total", 30.0), ("mean", 2.0)] {
            let options = format!("statistic={statistic} name=b data=* value=y {way}");
            let found = job(&options, &tables).estimate_in(&census()).unwrap();
            assert!((numbers(&found, "estimates", "level")[0] - wanted).abs() < 1e-9, "{way}");
        }
    }
}

#[test]
fn a_list_that_cannot_serve_is_refused_and_a_forgotten_one_is_warned_of() {
    let register = &mut census();
    let mut refuses = |closed: Value, options: &str, words: &[&str]| {
        let found = with_closed(register, [sized(5..20), closed], &format!("name=c n=5 {options}"));
        assert_refused(found, InvalidArgument, words);
    };
    refuses(frame(0..5, &[]), "size=size", &["lacks 5 of the closed units", "size"]);
    refuses(table(&["id 0 1", "size 2 _"]), "size=size", &["the closed unit 1"]);
    refuses(table(&["id 0 _"]), "", &["entry 1", "no id"]);
    refuses(frame(0..5, &[]), "cluster=size", &["clusters"]);
    refuses(frame([1], &[]), "former=size", &["their new ids"]);
    let empty = with_closed(
        register,
        [sized(5..20), table(&["id 0 1", "size 2 0"])],
        "name=c n=5 size=size",
    );
    assert_doubted(empty, &["1 of the units", "probability 0"]);
    register.withdraw("c").unwrap();
    assert_doubted(
        try_draw(&mut register.clone(), &sized(0..20), "name=c n=5"),
        &["to the field again"],
    );
    let unknown = with_closed(register, [sized(0..20), frame([77], &[])], "name=c n=5");
    assert_doubted(unknown, &["in no earlier frame", "77"]);
    register.withdraw("c").unwrap();

    assert_doubted(
        try_draw(register, &sized(5..20), "name=c n=5"),
        &["lacks 5 of the units", "closed"],
    );
    draw(register, "elsewhere", &sized(100..120), "n=5");
    assert_quiet(with_closed(register, [sized(5..20), frame([], &[])], "name=d n=5"));
    draw(register, "e", &sized(5..20), "n=5");
    assert_doubted(try_draw(register, &sized(5..20), "name=f n=5 panel=p"), &["\"b\" listed"]);
}

/// Of 4,000 units, 400 are sampled. Chance alone may warn once in a thousand draws.
#[test]
fn a_frame_that_depends_on_the_sample_is_usually_noticed() {
    let mut warned = [0; 3];
    for seed in 0..20 {
        let (register, chance) =
            (&mut Register::new(seed, 256).unwrap(), |id: usize, salt: usize| {
                noise(id + 4_000 * (3 * seed as usize + salt))
            });
        let asked = chosen(&draw(register, "a", &sized(0..4_000), "n=400 size=size panel=p"));
        // A tenth have closed, and other sources know of a quarter of those.
        let is_gone =
            |id: usize, is_found: bool| chance(id, 0) < 0.1 && (is_found || chance(id, 1) < 0.25);
        let updated =
            |id: usize| size(id) * if asked[id] { 0.97 + 0.06 * chance(id, 2) } else { 1.0 };
        let frames = [
            sized((0..4_000).filter(|&id| !is_gone(id, asked[id]))),
            frame(0..4_000, &[("size", &updated)]),
            sized((0..4_000).filter(|&id| !is_gone(id, false))),
        ];
        for ((count, frame), words) in
            warned.iter_mut().zip(frames).zip(["closed", "size has changed", ""])
        {
            try_draw(&mut register.clone(), &frame, "name=b n=400 size=size panel=p").unwrap();
            *count += usize::from(coord::last_warning().is_some_and(|own| own.contains(words)));
        }
    }
    assert!(warned[0] >= 18 && warned[1..] == [20, 0], "{warned:?}");
}
