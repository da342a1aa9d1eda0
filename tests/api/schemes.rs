//! Listed standard designs, and samples from permanent random numbers.

use coord::{ErrorKind, Goal, Problem, Scheme};

use crate::support::*;

fn declared(frame: Frame, scheme: Scheme) -> Problem {
    let mut problem = frame_problem(&[frame], Goal::Maximize);
    problem.set_scheme(0, scheme).unwrap();
    problem
}

pub fn list(frame: Frame, scheme: Scheme) -> coord::Result<List> {
    let mut problem = declared(frame, scheme);
    problem.list_samples(0).map(|()| List::of(&problem, 0))
}

fn assert_list(pi: &[f64], scheme: Scheme, samples: &[&[u32]], weights: &[f64]) {
    let found = list(Frame::unstratified(pi), scheme).unwrap();
    assert_eq!(found.samples, samples);
    let total: f64 = weights.iter().sum();
    assert_all_close(
        &found.p,
        &weights.iter().map(|weight| weight / total).collect::<Vec<_>>(),
        1e-13,
    );
}

const PAIRS: [&[u32]; 6] = [&[0, 1], &[0, 2], &[0, 3], &[1, 2], &[1, 3], &[2, 3]];

#[test]
fn lists_worked_by_hand() {
    assert_list(&[0.5; 4], Scheme::SimpleRandom, &PAIRS, &[1.0; 6]);
    assert_list(&[0.2, 0.5], Scheme::Poisson, &[&[], &[0], &[0, 1], &[1]], &[0.4, 0.1, 0.1, 0.4]);
    // The ends 0.2, 0.6, 1.2 and 2 cut the starts at 0.2 and 0.6.
    let pi = [0.2, 0.4, 0.6, 0.8];
    assert_list(&pi, Scheme::Systematic, &[&[0, 2], &[1, 3], &[2, 3]], &[0.2, 0.4, 0.4]);
    assert_list(&[0.5, 0.5, 0.4], Scheme::Systematic, &[&[0], &[0, 2], &[1]], &[0.1, 0.4, 0.5]);
    // (2 − π_k − π_l) times the odds 1/4, 2/3, 3/2 and 4 of both units.
    assert_list(
        &pi,
        Scheme::Sampford,
        &PAIRS,
        &[1.4 / 6.0, 1.2 * 0.375, 1.0, 1.0, 0.8 * 8.0 / 3.0, 3.6],
    );
    // Poisson odds 1, 2, 3 and 4 give these products, which add to 35.
    let pi = [9.0, 16.0, 21.0, 24.0].map(|sum| sum / 35.0);
    assert_list(&pi, Scheme::MaxEntropy, &PAIRS, &[2.0, 3.0, 4.0, 6.0, 8.0, 12.0]);
}

#[test]
fn a_fractional_size_is_drawn_with_a_phantom_unit() {
    for scheme in [Scheme::SimpleRandom, Scheme::Sampford, Scheme::MaxEntropy] {
        assert_list(&[0.3, 0.3], scheme, &[&[], &[0], &[1]], &[0.4, 0.3, 0.3]);
        assert_list(&[0.5; 3], scheme, &[&[0], &[0, 1], &[0, 2], &[1], &[1, 2], &[2]], &[1.0; 6]);
    }
}

#[test]
fn strata_are_independent_and_certain_units_are_in_every_sample() {
    let frame = Frame { pi: vec![0.25, 0.5, 0.75, 0.5, 1.0, 0.0], strata: vec![5, 2, 5, 2, 2, 9] };
    for scheme in [Scheme::Systematic, Scheme::Sampford, Scheme::MaxEntropy] {
        let found = list(frame.clone(), scheme).unwrap();
        assert_eq!(found.samples, [[0, 1, 4], [0, 3, 4], [1, 2, 4], [2, 3, 4]]);
        assert_all_close(&found.p, &[0.125, 0.125, 0.375, 0.375], 1e-13);
    }
}

#[test]
fn random_designs_keep_their_inclusion_probabilities() {
    for seed in 0..200 {
        let mut rng = Rng::new(seed);
        let units = 2 + rng.below(10);
        let size: Vec<f64> = (0..units).map(|_| 1e12f64.powf(rng.uniform().powi(3))).collect();
        let frame = Frame::pps(&size, vec![0; units], (1 + rng.below(2 * units)) as f64 / 2.0);
        for scheme in [Scheme::Systematic, Scheme::Sampford, Scheme::MaxEntropy, Scheme::Poisson] {
            assert_all_close(&list(frame.clone(), scheme).unwrap().pi(units), &frame.pi, 1e-11);
        }
    }
    let nearly_all = Frame::unstratified(&[0.999; 1000]);
    assert_all_close(&list(nearly_all, Scheme::Sampford).unwrap().p, &[0.001; 1000], 1e-13);
}

#[test]
fn a_list_that_cannot_be_built_says_why() {
    let (invalid, large) = (ErrorKind::InvalidArgument, ErrorKind::TooLarge);
    let of = |pi: &[f64], scheme| list(Frame::unstratified(pi), scheme);
    assert_refused(of(&[0.5; 30], Scheme::SimpleRandom), large, &["155117520", "frame design"]);
    assert_refused(of(&vec![0.5; 100_000], Scheme::Sampford), large, &["more than 1e308"]);
    assert_refused(of(&[0.5; 2], Scheme::Unknown), invalid, &["coord_set_scheme"]);
    assert_refused(of(&[0.4, 0.6], Scheme::SimpleRandom), invalid, &["unit 0", "unit 1"]);
}

#[test]
fn permanent_random_numbers_choose_the_sample() {
    let frame = Frame { pi: vec![0.5, 0.5, 0.5, 0.5, 1.0, 0.0], strata: vec![1, 1, 2, 2, 2, 2] };
    let numbers = [0.3, 0.1, 0.6, 0.7, 1.0, 0.0];
    let draw =
        |scheme, numbers: &[f64]| declared(frame.clone(), scheme).draw_from_numbers(0, numbers);
    assert_eq!(draw(Scheme::Poisson, &numbers).unwrap(), flags(&[0, 1, 4], 6));
    assert_eq!(draw(Scheme::SimpleRandom, &numbers).unwrap(), flags(&[1, 2, 4], 6));
    let fractional = declared(Frame::unstratified(&[0.3; 6]), Scheme::SimpleRandom);
    assert_refused(
        fractional.draw_from_numbers(0, &numbers),
        ErrorKind::InvalidArgument,
        &["add to 1.8"],
    );
    assert_refused(draw(Scheme::Sampford, &numbers), ErrorKind::Unsupported, &["Poisson"]);
    assert_refused(
        draw(Scheme::Poisson, &[1.5; 6]),
        ErrorKind::InvalidArgument,
        &["random number of unit 0"],
    );
}
