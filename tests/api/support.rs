//! Random input, frames and assertions that the tests share.

use coord::{
    inclusion_probabilities, Error, ErrorKind, Figure, Goal, Problem, SampleSizes, Solution,
};

pub const GOALS: [Goal; 2] = [Goal::Maximize, Goal::Minimize];

/// A xorshift* generator, unrelated to the library's.
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Self {
        let mut rng = Self(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1);
        rng.uniform();
        rng
    }

    pub fn uniform(&mut self) -> f64 {
        self.0 ^= self.0 >> 12;
        self.0 ^= self.0 << 25;
        self.0 ^= self.0 >> 27;
        (self.0.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.uniform() * bound as f64) as usize
    }

    /// `size` distinct units, in random order.
    pub fn subset(&mut self, units: usize, size: usize) -> Vec<u32> {
        let mut all: Vec<u32> = (0..units as u32).collect();
        (0..size).for_each(|i| all.swap(i, i + self.below(units - i)));
        all[..size].to_vec()
    }

    pub fn weighted(&mut self, weights: &[f64]) -> usize {
        let mut left = self.uniform() * weights.iter().sum::<f64>();
        let found = weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        found.unwrap_or(weights.len() - 1)
    }
}

#[derive(Clone)]
pub struct Frame {
    pub pi: Vec<f64>,
    pub strata: Vec<i64>,
}

impl Frame {
    pub fn pps(size: &[f64], strata: Vec<i64>, n: f64) -> Self {
        Self {
            pi: inclusion_probabilities(size, Some(&strata), SampleSizes::Each(n)).unwrap(),
            strata,
        }
    }

    pub fn unstratified(pi: &[f64]) -> Self {
        Self { pi: pi.to_vec(), strata: vec![0; pi.len()] }
    }

    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut strata = std::collections::BTreeMap::<i64, Vec<usize>>::new();
        self.strata
            .iter()
            .enumerate()
            .for_each(|(k, &label)| strata.entry(label).or_default().push(k));
        strata.into_values().collect()
    }

    pub fn assert_sizes(&self, sample: &[bool]) {
        for units in self.members() {
            let drawn = units.iter().filter(|&&k| sample[k]).count();
            assert_rounded(drawn, units.iter().map(|&k| self.pi[k]).sum());
        }
    }
}

pub fn frame_problem(designs: &[Frame], goal: Goal) -> Problem {
    let mut problem = Problem::new(designs[0].pi.len(), designs.len()).unwrap();
    problem.set_goal(goal);
    for (index, design) in designs.iter().enumerate() {
        problem.set_inclusion(index, &design.pi).unwrap();
        problem.set_strata(index, &design.strata).unwrap();
    }
    problem
}

#[derive(Clone, Debug)]
pub struct List {
    pub samples: Vec<Vec<u32>>,
    pub p: Vec<f64>,
}

impl List {
    pub fn pi_under(&self, p: &[f64], units: usize) -> Vec<f64> {
        let mut pi = vec![0.0f64; units];
        for (sample, p) in self.samples.iter().zip(p) {
            sample.iter().for_each(|&k| pi[k as usize] = (pi[k as usize] + p).min(1.0));
        }
        pi
    }

    pub fn pi(&self, units: usize) -> Vec<f64> {
        self.pi_under(&self.p, units)
    }

    pub fn of(problem: &Problem, design: usize) -> Self {
        let list = problem.samples(design).unwrap();
        Self {
            samples: list.iter().map(<[u32]>::to_vec).collect(),
            p: list.probabilities().unwrap().to_vec(),
        }
    }
}

pub fn listed_problem(units: usize, lists: &[List], goal: Goal) -> Problem {
    let mut problem = Problem::new(units, lists.len()).unwrap();
    problem.set_goal(goal);
    for (index, list) in lists.iter().enumerate() {
        problem.set_samples(index, &list.samples, Some(&list.p)).unwrap();
    }
    problem
}

/// A column of MU284 (Särndal, Swensson and Wretman 1992).
pub fn mu284(name: &str) -> Vec<f64> {
    let mut lines = include_str!("../../examples/mu284.csv").lines();
    let column = lines.next().unwrap().split(',').position(|field| field == name).unwrap();
    lines.map(|line| line.split(',').nth(column).unwrap().parse().unwrap()).collect()
}

pub fn mu284_design(size: &str, strata: &str, n: f64) -> Frame {
    Frame::pps(&mu284(size), mu284(strata).iter().map(|&label| label as i64).collect(), n)
}

pub fn flags(sample: &[u32], units: usize) -> Vec<bool> {
    (0..units as u32).map(|k| sample.contains(&k)).collect()
}

pub fn shared(a: &[bool], b: &[bool]) -> usize {
    a.iter().zip(b).filter(|(&a, &b)| a && b).count()
}

pub fn overlap(solution: &Solution) -> f64 {
    solution.figure(Figure::ExpectedOverlap).unwrap()
}

pub fn tally(counts: &mut [usize], sample: &[bool]) {
    counts.iter_mut().zip(sample).for_each(|(count, &drawn)| *count += usize::from(drawn));
}

#[track_caller]
pub fn assert_close(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "found {found}, wanted {wanted}");
}

#[track_caller]
pub fn assert_all_close(found: &[f64], wanted: &[f64], tolerance: f64) {
    assert_eq!(found.len(), wanted.len());
    found.iter().zip(wanted).for_each(|(&found, &wanted)| assert_close(found, wanted, tolerance));
}

#[track_caller]
pub fn assert_rounded(count: usize, expected: f64) {
    assert!((count as f64 - expected).abs() < 1.0 - 1e-7, "{count} is not {expected} rounded");
}

/// By Chernoff's bound, a correct sampler fails one call less than once in a million.
#[track_caller]
pub fn assert_frequencies(counts: &[usize], draws: usize, probabilities: &[f64]) {
    let most = (2e6 * counts.len() as f64).ln();
    for (cell, (&count, &p)) in counts.iter().zip(probabilities).enumerate() {
        let rate = count as f64 / draws as f64;
        let term = |x: f64, y: f64| if x > 0.0 { x * (x / y).ln() } else { 0.0 };
        let surprise = draws as f64 * (term(rate, p) + term(1.0 - rate, (1.0 - p).max(0.0)));
        assert!(surprise < most, "cell {cell} came at rate {rate}, not {p}");
    }
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T, Error>, kind: ErrorKind, words: &[&str]) {
    let Err(error) = result else { panic!("it was accepted") };
    assert_eq!(error.kind(), kind, "{error}");
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

/// Takes the result of the thread's last call.
#[track_caller]
pub fn assert_doubted<T>(result: Result<T, Error>, words: &[&str]) -> T {
    let value = result.unwrap();
    let warning = coord::last_warning().expect("there is no warning");
    assert!(words.iter().all(|word| warning.contains(word)), "{warning}");
    value
}

#[track_caller]
pub fn assert_quiet<T>(result: Result<T, Error>) -> T {
    let value = result.unwrap();
    assert_eq!(coord::last_warning(), None);
    value
}
