//! A register's memory, and what is left of it when a job runs out of memory or is stopped.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use coord::{Direction, ErrorKind, Figure, Goal, Problem, Register, Result, Scheme, Values};

use super::saved::saved_surveys;
use super::{allocator, assert_survives, frame, frame_problem, scatter};

const UNITS: usize = 2_000;
const HISTORIES: usize = 600;

/// The ids start at `first_id`, so that units are born and die.
fn survey(units: usize, first_id: usize, strata: usize, spread: usize, n: f64) -> Problem {
    let mut survey = frame_problem(&frame(units, 1, strata, 1, spread, n)).unwrap();
    survey.set_ids(&(first_id as i64..).take(units).collect::<Vec<_>>()).unwrap();
    survey
}

/// Two waves of a panel, and another survey.
fn past() -> Register {
    let (mut register, mut wave) =
        (Register::new(1, HISTORIES).unwrap(), survey(UNITS, 0, 2, 9, 60.0));
    register.draw("other", &wave).unwrap();
    register.draw("first", &wave).unwrap();
    register.relate(&mut wave, &["first"], &["other"], 0.5).unwrap();
    register.draw("second", &wave).unwrap();
    register
}

/// Each way to add a survey.
#[derive(Clone, Copy, Debug)]
enum Way {
    Draw { strata: usize, n: f64, is_sorted: bool },
    ByScheme(Scheme),
    ByNumbers(Scheme),
    ByList,
    ByReruns,
}

const WAYS: [Way; 11] = [
    Way::Draw { strata: 2, n: 50.0, is_sorted: true },
    Way::Draw { strata: 3, n: 30.4, is_sorted: false },
    Way::ByScheme(Scheme::SimpleRandom),
    Way::ByScheme(Scheme::Systematic),
    Way::ByScheme(Scheme::Sampford),
    Way::ByScheme(Scheme::MaxEntropy),
    Way::ByScheme(Scheme::Poisson),
    Way::ByNumbers(Scheme::Poisson),
    Way::ByNumbers(Scheme::Pareto),
    Way::ByList,
    Way::ByReruns,
];

struct Job {
    way: Way,
    survey: Problem,
    numbers: Vec<f64>,
    sample: Vec<bool>,
}

impl Job {
    fn new(way: Way, past: &Register) -> Self {
        // A systematic sample of 40 from each of two strata, which every scheme can draw.
        let starting_at = |start| (0..UNITS).map(move |k| k / 2 % 25 == start);
        let mut sample: Vec<bool> = starting_at(3).collect();
        let numbers: Vec<f64> =
            (0..UNITS).map(|k| scatter(k, 5) as f64 / (1 << 24) as f64).collect();
        let list = |count: usize| -> Vec<Vec<u32>> {
            let members = |i| starting_at(i % 25).zip(0..).filter(|m| m.0).map(|m| m.1).collect();
            (0..count).map(members).collect()
        };
        let mut survey = match way {
            Way::Draw { strata, n, .. } => survey(UNITS, 300, strata, 9, n),
            Way::ByScheme(Scheme::Sampford) => survey(UNITS, 300, 2, 9, 40.0),
            _ => survey(UNITS, 300, 2, 1, 40.0),
        };
        match way {
            Way::Draw { is_sorted: true, .. } => {
                // Text ids, with births that look like known units.
                let id = |k: usize| if k % 2 == 0 { k.to_string() } else { format!("0{k}") };
                survey.set_text_ids(&(0..UNITS).map(id).collect::<Vec<_>>()).unwrap();
                survey.set_order(0, &numbers).unwrap();
                survey.set_relation("other", Goal::Minimize, 0, 1.0)
            }
            Way::Draw { .. } => past.relate(&mut survey, &["second"], &["other"], 0.3),
            Way::ByScheme(scheme) | Way::ByNumbers(scheme) => survey.set_scheme(0, scheme),
            Way::ByList => survey.set_samples(0, &list(25), Some(&[0.04; 25])),
            Way::ByReruns => survey.set_samples(0, &list(HISTORIES - 1), None),
        }
        .unwrap();
        if let Way::ByNumbers(_) = way {
            sample = survey.draw_from_numbers(0, &numbers).unwrap();
        }
        Self { way, survey, numbers, sample }
    }

    fn run(&self, register: &mut Register) -> Result<()> {
        let Self { way, survey, numbers, sample } = self;
        match way {
            Way::Draw { .. } => register.draw("new", survey).map(drop),
            Way::ByScheme(_) | Way::ByList => register.adopt("new", survey, sample),
            Way::ByNumbers(_) => {
                register.adopt_numbers("new", survey, numbers, 0.0, Direction::Up, sample)
            }
            Way::ByReruns => register.adopt_reruns("new", survey, sample),
        }
    }

    fn saved_after(&self, past: &Register) -> Vec<u8> {
        let mut register = past.clone();
        self.run(&mut register).unwrap();
        saved_surveys(&register)
    }
}

#[test]
fn a_register_is_unchanged_when_memory_runs_out() {
    let past = past();
    let before = past.to_bytes().unwrap();
    for way in WAYS {
        let (job, mut register, mut grants) = (Job::new(way, &past), past.clone(), 0);
        while let Err(error) = allocator::with_grants(grants, || job.run(&mut register)) {
            assert!(error.to_string().contains("memory ran out"), "{way:?}: {error}");
            assert!(register.to_bytes().unwrap() == before, "{way:?} after {grants} blocks");
            // Later blocks come from the same few loops.
            grants += 1 + grants / 150 * grants / 20;
        }
        assert!(grants > 10 && saved_surveys(&register) == job.saved_after(&past), "{way:?}");
    }
}

#[test]
fn saving_loading_and_reading_fail_cleanly_when_memory_runs_out() {
    let (past, values) = (past(), vec![1.0; UNITS]);
    let (ids, names): (Vec<String>, Vec<i64>) =
        (0..UNITS as i64).map(|k| (format!("u{k}"), k)).unzip();
    let names: Vec<(i64, &str)> = names.into_iter().zip(ids.iter().map(String::as_str)).collect();
    assert_survives(|| {
        let mut survey = Problem::new(UNITS, 1)?;
        survey.set_text_ids(&ids)?;
        survey.set_stratum_names(&names)?;
        let mut register = Register::from_bytes(&past.to_bytes()?)?;
        register.burden()?;
        register.survey("second")?.sample(past.ids())?;
        register.figure("first", "second", Figure::Bound)?;
        register.estimate_change("first", "second", &Values::new(&values, &values))?;
        register.estimator(&["second"])?.replicate_weights(2)?;
        register.withdraw("second")
    });
}

/// Runs a job that is stopped at this call of its callback, and tells whether it got that far.
fn is_stopped_at(call: usize, way: Way, past: &Register) -> bool {
    let (mut job, mut register) = (Job::new(way, past), past.clone());
    let calls = AtomicUsize::new(0);
    job.survey.set_progress(Some(Box::new(move |_| {
        // The callback runs at most twenty times a second. After this wait, it misses no chance.
        thread::sleep(Duration::from_millis(51));
        calls.fetch_add(1, Relaxed) == call
    })));
    let Err(error) = job.run(&mut register) else { return false };
    assert_eq!(error.kind(), ErrorKind::Interrupted, "{way:?}: {error}");
    assert!(register.to_bytes().unwrap() == past.to_bytes().unwrap(), "{way:?} at call {call}");
    job.survey.set_progress(None);
    assert!(job.saved_after(&register) == job.saved_after(past), "{way:?} at call {call}");
    true
}

#[test]
fn a_register_is_unchanged_wherever_a_job_is_stopped() {
    const AT_ONCE: usize = 16;
    let past = &past();
    let count_stops = |way: Way| {
        let mut stops = 0;
        // The threads only share the waiting, which grows with each call. These jobs need under 48.
        for first in (0..48).step_by(AT_ONCE) {
            stops += thread::scope(|scope| {
                let start = |i| scope.spawn(move || is_stopped_at(first + i, way, past));
                let threads: [_; AT_ONCE] = std::array::from_fn(start);
                threads.into_iter().map(|thread| usize::from(thread.join().unwrap())).sum::<usize>()
            });
            if stops < first + AT_ONCE {
                break;
            }
        }
        stops
    };
    for way in WAYS {
        let stops = count_stops(way);
        assert!(stops >= 2, "{way:?} could be stopped at {stops} points");
    }
}

#[test]
fn a_wave_takes_under_300_bytes_a_unit_to_draw_and_60_to_save() {
    let units = 50_000;
    let (mut register, mut wave) = (Register::new(1, 0).unwrap(), survey(units, 0, 50, 9, 50.0));
    register.draw("first", &wave).unwrap();
    register.relate(&mut wave, &["first"], &[], 0.25).unwrap();
    let drawing = allocator::peak_of(|| drop(register.draw("second", &wave).unwrap()));
    let saved = register.to_bytes().unwrap();
    let loading = allocator::peak_of(|| drop(Register::from_bytes(&saved).unwrap()));
    assert!(drawing <= 300 * units, "{} bytes a unit", drawing / units);
    assert!(saved.len() <= 2 * 60 * units && loading <= saved.len() + 80 * units);
}

#[test]
fn a_file_is_unchanged_and_not_blamed_when_memory_runs_out() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/memory.coord");
    let (mut register, mut grants) = (past(), 0);
    let _ = std::fs::remove_file(path);
    register.write(path).unwrap();
    let before = register.to_bytes().unwrap();
    register.draw("new", &survey(UNITS, 0, 2, 9, 60.0)).unwrap();
    while let Err(error) = allocator::with_grants(grants, || register.write(path)) {
        assert!(error.to_string().starts_with("memory ran out"), "{error}");
        assert!(std::fs::read(path).unwrap() == before);
        grants += 1;
    }
    assert!(
        grants > 3 && saved_surveys(&Register::read(path).unwrap()) == saved_surveys(&register)
    );
}

/// No two have the same frame.
fn twenty_surveys() -> Register {
    let mut register = Register::new(1, 0).unwrap();
    for k in 0..20 {
        register.draw(&k.to_string(), &survey(5_000, 10 * k, 10, 9, 15.0)).unwrap();
    }
    register
}

#[test]
fn a_draw_opens_only_what_it_relates_to_and_closes_the_rest() {
    let (saved, mut wave) = (twenty_surveys().to_bytes().unwrap(), survey(5_000, 0, 10, 9, 1.0));
    let before = allocator::held();
    let mut register = Register::from_bytes(&saved).unwrap();
    let beyond_the_file = || (allocator::held() - before) as usize - saved.len();
    // The ids, one survey's places, and a record of each.
    assert!(beyond_the_file() < 5_000 * 38 + 20 * 1_000, "{}", beyond_the_file());
    for k in 0..20 {
        register.figure(&k.to_string(), "0", Figure::ExpectedOverlap).unwrap();
    }
    assert!(beyond_the_file() > 5_000 * 400);
    register.relate(&mut wave, &["3"], &[], 0.0).unwrap();
    register.draw("new", &wave).unwrap();
    assert!(beyond_the_file() < 5_000 * 120, "{}", beyond_the_file());
}

#[test]
fn a_file_is_read_and_written_with_little_memory_to_spare() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/streamed.coord");
    let register = twenty_surveys();
    let _ = std::fs::remove_file(path);
    register.write(path).unwrap();
    let size = std::fs::metadata(path).unwrap().len() as usize;
    let reading = allocator::peak_of(|| drop(Register::read(path).unwrap()));
    let writing = allocator::peak_of(|| register.write(path).unwrap());
    assert!(4 * reading <= 5 * size && 2 * writing <= size, "{reading} and {writing} for {size}");
}

#[test]
fn a_draw_from_an_opened_file_holds_only_the_histories_that_it_relates_to() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/opened.coord");
    let (mut register, mut wave) = (Register::new(1, 0).unwrap(), survey(2_000, 0, 10, 9, 20.0));
    (0..40).for_each(|k| _ = register.draw(&k.to_string(), &wave).unwrap());
    let _ = std::fs::remove_file(path);
    register.write(path).unwrap();
    register.relate(&mut wave, &["3"], &["20"], 0.0).unwrap();
    let size = std::fs::metadata(path).unwrap().len() as usize;
    let peak = allocator::peak_of(|| {
        let mut opened = Register::open(path).unwrap();
        opened.draw("new", &wave).unwrap();
        opened.write(path).unwrap();
    });
    assert!(4 * peak <= size, "{peak} for {size}");
}
