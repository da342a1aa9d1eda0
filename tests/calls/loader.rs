//! Turns any bytes into damage to a saved register, mends its checksums, and uses whatever loads.

use std::sync::LazyLock;

use coord::{
    Direction, ErrorKind, Figure, Goal, Job, Problem, Register, Result, Scheme, Value, Values,
};

use crate::saved::{saved_surveys, Parts};

const UNITS: usize = 8;

static ORIGINALS: LazyLock<[Vec<u8>; 8]> = LazyLock::new(|| {
    let [few, some, many] = [1, 12, 200].map(|histories| original(histories).unwrap());
    [
        few,
        some,
        many,
        include_bytes!("../api/register/format-1.coord").to_vec(),
        include_bytes!("../api/register/format-2.coord").to_vec(),
        include_bytes!("../api/register/format-2-levels.coord").to_vec(),
        include_bytes!("../api/register/format-3.coord").to_vec(),
        include_bytes!("../api/register/format-3-standing.coord").to_vec(),
    ]
});

/// Two strata of three random units each, a rare unit and a certain one.
fn survey(first_id: usize) -> Result<Problem> {
    let ids = ["1", "2", "3", "4", "5", "6", "a", "b", "c", "d"];
    let mut survey = Problem::new(UNITS, 1)?;
    survey.set_text_ids(&ids[first_id..][..UNITS])?;
    survey.set_inclusion(0, &[0.5, 0.75, 0.75, 0.48, 0.75, 0.75, 0.02, 1.0])?;
    survey.set_strata(0, &[1, 1, 1, 2, 2, 2, 2, 2])?;
    Ok(survey)
}

/// A register with every field of the format, and each kind of row.
fn original(histories: usize) -> Result<Vec<u8>> {
    let (mut register, mut old) = (Register::new(1, histories)?, survey(0)?);
    let numbers = [0.11, 0.93, 0.52, 0.35, 0.77, 0.24, 0.68, 0.46];
    old.set_scheme(0, Scheme::Pareto)?;
    let sample = old.draw_from_numbers(0, &numbers)?;
    register.adopt_numbers("a", &old, &numbers, 0.0, Direction::Up, &sample)?;
    register.draw("b", &survey(1)?)?;
    let mut wave = survey(2)?;
    wave.set_order(0, &numbers)?;
    wave.set_stratum_names(&[(1, "n")])?;
    wave.set_note("x")?;
    register.relate(&mut wave, &["a"], &["b"], 0.5)?;
    register.draw("c", &wave)?;
    // The same places again, and then other ranks alone.
    register.draw("d", &wave)?;
    wave.set_order(0, &[0.2, 0.93, 0.52, 0.35, 0.77, 0.1, 0.68, 0.46])?;
    register.draw("e", &wave)?;
    register.shed("b")?;
    register.to_bytes()
}

fn edit(bytes: &mut Vec<u8>, place: usize, kind: u8, value: u8) {
    let place = place % (bytes.len() + 1);
    let rest = bytes.len() - place;
    let extreme = usize::from(value) % 4;
    let (replaced, new) = match kind % 8 {
        0 => (1, vec![value]),
        1 => (1, vec![bytes.get(place).unwrap_or(&0) ^ 1 << (value % 8)]),
        2 => (1, vec![bytes.get(place).unwrap_or(&0).wrapping_add(value % 5).wrapping_sub(2)]),
        3 => (4, [0, 65_536, 1 << 28, u32::MAX][extreme].to_le_bytes().to_vec()),
        4 => (8, [1, 1 << 60, f64::MAX.to_bits(), u64::MAX][extreme].to_le_bytes().to_vec()),
        5 => (0, bytes[place..][..rest.min(usize::from(value % 32))].to_vec()),
        6 => (usize::from(value % 32), Vec::new()),
        _ => (rest, Vec::new()),
    };
    bytes.splice(place..place + replaced.min(rest), new);
}

/// The first byte chooses a register, and each five more make one edit to it.
pub fn damaged(script: &[u8]) -> Vec<u8> {
    let (&choice, script) = script.split_first().unwrap_or((&0, &[]));
    let original = &ORIGINALS[usize::from(choice) % ORIGINALS.len()];
    let apply = |bytes: &mut Vec<u8>, step: &[u8]| {
        edit(bytes, u16::from_le_bytes([step[1], step[2]]).into(), step[3], step[4])
    };
    // A few edits come after the checksums, and so can reach the lead and the lengths.
    let (late, early): (Vec<_>, Vec<_>) = script.chunks_exact(5).partition(|step| step[0] >= 248);
    let mut parts = Parts::of(original);
    let mut pieces: Vec<_> = parts.parts.iter_mut().flatten().collect();
    for step in early {
        let piece = usize::from(step[0]) % pieces.len();
        apply(pieces[piece], step);
    }
    let mut saved = parts.joined();
    late.into_iter().for_each(|step| apply(&mut saved, step));
    saved
}

/// Returns whether the bytes loaded. They are also opened as a file, which leaves most checks until a
/// call needs the survey, and has none of the marks.
pub fn run(saved: &[u8]) -> bool {
    let path = std::env::temp_dir().join(format!("damaged-{}.coord", std::process::id()));
    std::fs::write(&path, saved).unwrap();
    let loaded = unless_refused(Register::from_bytes(saved));
    let checked = unless_refused(Register::check(&path, &|_| false));
    let salvaged = unless_refused(Register::salvage(&path, &|_| false));
    assert!(checked.is_none() || loaded.is_some() && salvaged.is_some());
    match (&loaded, unless_refused(Register::open(&path))) {
        (Some(_), opened) => use_all(opened.unwrap()),
        (None, opened) => opened.into_iter().for_each(use_unchecked),
    }
    std::fs::remove_file(path).unwrap();
    loaded.is_some()
}

/// Any call may be refused, but none may panic, and a new sample has its size.
fn use_unchecked(mut register: Register) {
    let names: Vec<String> = register.surveys().map(|survey| survey.name().to_owned()).collect();
    unless_refused(reports().report(&register));
    let values = vec![1.0; register.ids().count()];
    for (name, next) in names.iter().zip(names.iter().skip(1)) {
        unless_refused(register.figure(name, next, Figure::ExpectedOverlap));
        unless_refused(register.estimate_change(name, next, &Values::new(&values, &values)));
    }
    for name in &names {
        let mut wave = survey(1).unwrap();
        register.relate(&mut wave, &[name], &[], 0.4).unwrap();
        if let Some(sample) = unless_refused(register.draw("the next wave", &wave)) {
            assert_sized(&sample);
            register.withdraw("the next wave").unwrap();
        }
    }
}

fn use_all(mut register: Register) {
    let saved = &saved_surveys(&register);
    register.check_replaces(&register).unwrap();
    let names: Vec<String> = register.surveys().map(|survey| survey.name().to_owned()).collect();
    read(&register, &names);
    for (position, name) in names.iter().enumerate() {
        let mut wave = survey(1).unwrap();
        register.relate(&mut wave, &[name], &[], [0.0, 0.4][position % 2]).unwrap();
        draw(&mut register, &wave, saved);
        register.relate(&mut wave, &[name], &[], [0.4, 0.0][position % 2]).unwrap();
        wave.set_relation(&names[0], Goal::Minimize, 9, 1.0).unwrap();
        draw(&mut register, &wave, saved);
    }
    for name in names.iter().rev() {
        // A correction stays once the survey that it replaced has shed its histories.
        if let Err(error) = register.withdraw(name) {
            assert!(error.to_string().contains("would bring back"), "{error}");
            break;
        }
        Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    }
}

fn unless_refused<T>(outcome: Result<T>) -> Option<T> {
    let refusals = [ErrorKind::InvalidArgument, ErrorKind::Unsupported];
    outcome.map_err(|error| assert!(refusals.contains(&error.kind()), "{error}")).ok()
}

fn reports() -> Job {
    let mut job = Job::default();
    for report in ["surveys", "samples", "overlaps", "burden", "fairness", "log"] {
        job.set("report", Value::Text(report)).unwrap();
    }
    job
}

fn assert_sized(sample: &[bool]) {
    let size = |stratum: &[bool]| stratum.iter().filter(|&&selected| selected).count();
    assert_eq!([size(&sample[..3]), size(&sample[3..])], [2, 3]);
}

fn read(register: &Register, names: &[String]) {
    let units = register.burden().unwrap().len();
    reports().report(register).unwrap();
    let values: Vec<f64> = (0..units).map(|unit| unit as f64).collect();
    for survey in register.surveys() {
        assert_eq!(survey.sample(register.ids()).unwrap(), survey.selected().unwrap());
        assert!(survey.exceptions().iter().all(|exception| exception.unit < units));
        for other in names {
            for figure in [Figure::ExpectedOverlap, Figure::Bound, Figure::VariableSizeStrata] {
                let value = unless_refused(register.figure(survey.name(), other, figure));
                assert!(value.is_none_or(|value| value >= 0.0 && value.is_finite()));
            }
            let values = Values::new(&values, &values);
            unless_refused(register.estimate_change(survey.name(), other, &values));
        }
    }
}

/// Whatever the past holds, a new sample has its size, and can be saved and taken back.
fn draw(register: &mut Register, wave: &Problem, saved: &[u8]) {
    if let Some(sample) = unless_refused(register.draw("the next wave", wave)) {
        assert_sized(&sample);
        Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
        register.withdraw("the next wave").unwrap();
    }
    assert_eq!(saved_surveys(register), saved);
}
