//! The register, and what its tests share.

mod adopted_histories;
mod adoption;
mod adoption_doubts;
mod causes;
mod draws;
mod file;
mod format;
mod frame_doubts;
mod growth;
mod input;
mod log;
mod number_doubts;
mod overlaps;
mod panels;
mod precision;
mod relations;
mod saved;
mod threads;

use coord::{Figure, Goal, Problem, Register, Scheme};

use crate::saved::saved_surveys;
use crate::support::*;

const KEEP: Goal = Goal::Maximize;
const AVOID: Goal = Goal::Minimize;

/// A unit's id is its position in the frame.
fn survey(frame: &Frame) -> Problem {
    let mut problem = frame_problem(std::slice::from_ref(frame), Goal::Maximize);
    problem.set_ids(&(0..frame.pi.len() as i64).collect::<Vec<_>>()).unwrap();
    problem
}

fn related(frame: &Frame, relations: &[(&str, Goal, i32)]) -> Problem {
    let mut problem = survey(frame);
    for &(name, goal, priority) in relations {
        problem.set_relation(name, goal, priority, 1.0).unwrap();
    }
    problem
}

fn declared(frame: &Frame, scheme: Scheme) -> Problem {
    let mut problem = survey(frame);
    problem.set_scheme(0, scheme).unwrap();
    problem
}

/// Draws with the usual relations, and checks the sizes.
fn draw(
    register: &mut Register,
    name: &str,
    frame: &Frame,
    (keep, avoid, rotate): (&[&str], &[&str], f64),
) -> Vec<bool> {
    let mut problem = survey(frame);
    register.relate(&mut problem, keep, avoid, rotate).unwrap();
    let sample = register.draw(name, &problem).unwrap();
    assert_sized(frame, &sample);
    sample
}

const ALONE: (&[&str], &[&str], f64) = (&[], &[], 0.0);

fn assert_sized(frame: &Frame, sample: &[bool]) {
    frame.assert_sizes(sample);
    Frame::unstratified(&frame.pi).assert_sizes(sample);
}

fn mean_overlap(register: &Register, first: &str, second: &str) -> f64 {
    register.figure(first, second, Figure::ExpectedOverlap).unwrap()
}

/// Fractional strata, with certainty units, units outside the frame and very small probabilities.
fn ragged(rng: &mut Rng, units: usize, strata: usize) -> Frame {
    let pi = (0..units).map(|_| match rng.below(10) {
        0 => 0.0,
        1 => 1.0,
        2 => rng.uniform() / 50.0,
        _ => rng.uniform(),
    });
    let pi = pi.collect();
    Frame { pi, strata: (0..units).map(|_| rng.below(strata) as i64).collect() }
}

/// The path of a register in an empty folder.
fn new_path(test: &str) -> std::path::PathBuf {
    let folder = std::path::PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(test);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder.join("firms.coord")
}

fn with(register: &Register, name: &str) -> Register {
    let mut next = register.clone();
    draw(&mut next, name, &Frame::unstratified(&[0.25; 40]), ALONE);
    next
}

fn one_survey() -> Register {
    with(&Register::new(1, 16).unwrap(), "a")
}
