//! Adoptions that would bias later draws, and the correct ones that resemble them.

use coord::{Direction, Register, Result};

use super::adoption::members;
use super::*;

pub fn uniform(rng: &mut Rng, units: usize) -> Vec<f64> {
    (0..units).map(|_| rng.uniform()).collect()
}

pub fn equal(pi: f64, units: usize) -> Frame {
    Frame::unstratified(&vec![pi; units])
}

pub fn by_numbers(register: &mut Register, name: &str, problem: &Problem, u: &[f64]) -> Result<()> {
    let sample = problem.draw_from_numbers(0, u).unwrap();
    register.adopt_numbers(name, problem, u, 0.0, Direction::Up, &sample)
}

/// The first of `runs` is the real sample.
fn by_reruns(register: &mut Register, name: &str, frame: &Frame, runs: &[Vec<u32>]) -> Result<()> {
    let mut problem = survey(frame);
    problem.set_samples(0, &runs[1..], None).unwrap();
    register.adopt_reruns(name, &problem, &flags(&runs[0], frame.pi.len()))
}

/// Adopts the 40 of 200 units that have the smallest numbers, in one of three ways.
fn adopt(register: &mut Register, name: &str, way: usize, u: &[f64], rng: &mut Rng) -> Result<()> {
    let problem = declared(&equal(0.2, 200), Scheme::SimpleRandom);
    let sample = problem.draw_from_numbers(0, u).unwrap();
    let mut runs = vec![members(&sample)];
    runs.extend((1..register.histories()).map(|_| rng.subset(200, 40)));
    match way {
        0 => register.adopt(name, &problem, &sample),
        1 => by_numbers(register, name, &problem, u),
        _ => by_reruns(register, name, &equal(0.2, 200), &runs),
    }
}

#[test]
fn dependent_samples_are_doubted_unless_their_histories_depend_alike() {
    let rng = &mut Rng::new(1);
    for (first, second) in (0..9).map(|ways| (ways / 3, ways % 3)) {
        let (u, mut register) = (uniform(rng, 200), Register::new(1, 32).unwrap());
        assert_quiet(adopt(&mut register, "a", first, &u, rng));
        assert_quiet(adopt(&mut register.clone(), "b", second, &uniform(rng, 200), rng));
        let again = adopt(&mut register, "b", second, &u, rng);
        match (first, second) {
            (1, 1) => assert_quiet(again),
            _ => assert_doubted(again, &["shares 40 units with survey \"a\"", "biased"]),
        }
    }
}

#[test]
fn independent_samples_whose_reruns_share_seeds_are_doubted() {
    let (rng, mut register) = (&mut Rng::new(1), Register::new(1, 32).unwrap());
    assert_quiet(adopt(&mut register, "a", 2, &uniform(rng, 200), &mut Rng::new(2)));
    let second = adopt(&mut register, "b", 2, &uniform(rng, 200), &mut Rng::new(2));
    assert_doubted(second, &["gives about 40", "different seeds"]);
}

#[test]
fn whole_clusters_may_coincide_or_die_by_chance() {
    let (rng, frame) = (&mut Rng::new(1), equal(0.25, 200));
    let remaining = Frame::unstratified(&[vec![0.0; 50], vec![0.2; 150]].concat());
    for seed in 0..30 {
        let mut register = Register::new(seed, 64).unwrap();
        for name in ["a", "b"] {
            let cluster = |first: u32| (first..first + 50).collect();
            let runs: Vec<_> = (0..64).map(|_| cluster(50 * rng.below(4) as u32)).collect();
            assert_quiet(by_reruns(&mut register, name, &frame, &runs));
        }
        assert_quiet(register.draw("c", &related(&remaining, &[("a", KEEP, 1)])));
    }
}

#[test]
fn reruns_whose_mean_size_misses_the_probabilities_are_doubted() {
    let rng = &mut Rng::new(1);
    let mut with_replacement = || {
        let hits: Vec<u32> = (0..4).map(|_| rng.below(10) as u32).collect();
        members(&flags(&hits, 10))
    };
    let runs: Vec<_> = (0..128).map(|_| with_replacement()).collect();
    let adopt =
        |frame: Frame, runs| by_reruns(&mut Register::new(1, 128).unwrap(), "a", &frame, runs);
    assert_doubted(adopt(equal(0.4, 10), &runs), &["on average", "add to 4"]);
    assert_quiet(adopt(equal(1.0 - 0.9f64.powi(4), 10), &runs));

    // The total is right, but the program takes 9 and 11.
    let halves = Frame { pi: vec![0.1; 200], strata: (0..200).map(|k| k / 100).collect() };
    let mut run = || [rng.subset(100, 9), rng.subset(100, 11).iter().map(|k| k + 100).collect()];
    let runs: Vec<_> = (0..128).map(|_| run().concat()).collect();
    assert_doubted(adopt(halves, &runs), &["9.00 units on average in stratum 0"]);
}

#[test]
fn a_rerun_with_the_real_seed_is_doubted() {
    let mut runs: Vec<_> = (0..64).map(|seed| Rng::new(seed).subset(200, 40)).collect();
    runs[0] = runs[3].clone();
    let adopted = by_reruns(&mut Register::new(1, 64).unwrap(), "a", &equal(0.2, 200), &runs);
    assert_doubted(adopted, &["sample 2 is the real sample"]);
}

#[test]
fn a_sample_from_the_rest_of_a_frame_is_doubted() {
    let (rng, mut register) = (&mut Rng::new(1), Register::new(1, 8).unwrap());
    assert_quiet(adopt(&mut register, "a", 0, &uniform(rng, 200), rng));
    let taken = register.survey("a").unwrap().selected().unwrap();
    let rest = Frame::unstratified(&taken.iter().map(|&s| f64::from(!s) / 4.0).collect::<Vec<_>>());
    let problem = declared(&rest, Scheme::SimpleRandom);
    let sample = problem.draw_from_numbers(0, &uniform(rng, 200)).unwrap();
    assert_doubted(register.adopt("b", &problem, &sample), &["40 units that this frame lacks"]);
}

#[test]
fn a_draw_is_exact_after_a_move_to_a_register_with_the_same_seed() {
    let (old, new) = (equal(0.1, 20), [0.05, 0.15].repeat(10));
    let problem = survey(&old);
    for position in 0..2 {
        let sample = |seed: u64| {
            let mut register = Register::new(seed, 2).unwrap();
            let mut draws =
                (0..=position).map(|t| register.draw(&t.to_string(), &problem).unwrap());
            members(&draws.nth(position).unwrap())
        };
        let (runs, mut counts, mut repeated) = (2_000, [0; 2], [0]);
        for seed in 0..runs as u64 {
            let (runs, mut register) =
                ([sample(seed), sample(!seed)], Register::new(seed, 2).unwrap());
            by_reruns(&mut register, "old", &old, &runs).unwrap();
            let kept = draw(
                &mut register.clone(),
                "new",
                &Frame::unstratified(&new),
                (&["old"], &[], 0.0),
            );
            kept.chunks(2).for_each(|two| tally(&mut counts, two));
            tally(&mut repeated, &[register.draw("other", &problem).unwrap()[runs[0][0] as usize]]);
        }
        assert_frequencies(&counts, 10 * runs, &new[..2]);
        assert_frequencies(&repeated, runs, &[0.1]);
    }
}

#[test]
fn a_withdrawn_adoption_changes_no_later_draw() {
    let (rng, mut register) = (&mut Rng::new(1), Register::new(1, 32).unwrap());
    for (way, name) in ["a", "b", "c"].into_iter().enumerate() {
        let mut before = register.clone();
        adopt(&mut register, name, way, &uniform(rng, 200), rng).unwrap();
        let mut after = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
        after.withdraw(name).unwrap();
        for register in [&mut before, &mut after] {
            draw(register, "next", &equal(0.2, 200), ALONE);
        }
        assert_eq!(saved_surveys(&before), saved_surveys(&after));
    }
}
