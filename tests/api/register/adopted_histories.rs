//! Adopted histories follow the old design, and the real one cannot be told from the others.

use coord::{Direction, Register};

use super::*;
use crate::schemes::list;

const HISTORIES: usize = 3;
const RUNS: usize = 5_000;

/// `adopt` draws a real sample and adopts it.
///
/// Each history, named by its distance from the real one, must follow the list. And given all the
/// histories, the real one must be uniform among them: so must its rank, when they are sorted by
/// their samples or by how much they share with the others.
fn assert_exchangeable(
    design: &List,
    units: usize,
    mut adopt: impl FnMut(&mut Register, &mut Rng),
) {
    let rng = &mut Rng::new(1);
    let mut counts = vec![vec![0; design.p.len()]; HISTORIES];
    let mut ranks = [[0; HISTORIES]; 2];
    for seed in 0..RUNS {
        let mut register = Register::new(seed as u64, HISTORIES).unwrap();
        adopt(&mut register, rng);
        let format::Opened { real, surveys, .. } = format::open(&register, units);
        let table = &surveys[0];
        let position =
            |m: usize| design.samples.iter().position(|s| flags(s, units) == table[m]).unwrap();
        (0..HISTORIES).for_each(|way| counts[way][position((real + way) % HISTORIES)] += 1);
        let kinship = |m: usize| table.iter().map(|other| shared(&table[m], other)).sum();
        for (ranks, key) in ranks.iter_mut().zip([&position as &dyn Fn(usize) -> usize, &kinship]) {
            ranks[(0..HISTORIES).filter(|&m| (key(m), m) < (key(real), real)).count()] += 1;
        }
    }
    counts.iter().for_each(|counts| assert_frequencies(counts, RUNS, &design.p));
    assert_frequencies(ranks.as_flattened(), RUNS, &[1.0 / HISTORIES as f64; 2 * HISTORIES]);
}

fn assert_adopts(problem: &Problem, design: &List) {
    assert_exchangeable(design, problem.units(), |register, rng| {
        let sample = flags(&design.samples[rng.weighted(&design.p)], problem.units());
        register.adopt("old", problem, &sample).unwrap();
    });
}

#[test]
fn by_each_scheme() {
    let unequal = [0.1, 0.9, 0.2, 0.8, 0.45, 0.55];
    let fractional =
        Frame { pi: vec![0.3, 0.8, 0.6, 1.0, 0.5, 0.5], strata: vec![0, 0, 0, 0, 1, 1] };
    for scheme in [Scheme::Systematic, Scheme::Sampford, Scheme::MaxEntropy, Scheme::Poisson] {
        for frame in [Frame::unstratified(&unequal), fractional.clone()] {
            assert_adopts(&declared(&frame, scheme), &list(frame, scheme).unwrap());
        }
    }
    // The last two sizes are fractional, and that of the last may be mere rounding.
    for frame in [&[0.4; 5][..], &[0.3; 5], &[0.33; 6]].map(Frame::unstratified) {
        let scheme = Scheme::SimpleRandom;
        assert_adopts(&declared(&frame, scheme), &list(frame, scheme).unwrap());
    }
}

#[test]
fn by_a_systematic_scheme_along_its_order() {
    let mut problem = declared(&Frame::unstratified(&[0.6, 0.2, 0.8, 0.4]), Scheme::Systematic);
    problem.set_order(0, &[3.0, 1.0, 3.0, 2.0]).unwrap();
    problem.set_ids(&[2, 1, 0, 3]).unwrap();
    // By id the order is 1, 3, 2, 0, and the ends 0.2, 0.6, 1.2 and 2 cut the starts.
    let design = List { samples: vec![vec![1, 2], vec![0, 3], vec![0, 2]], p: vec![0.2, 0.4, 0.4] };
    assert_exchangeable(&design, 4, |register, rng| {
        let by_id = flags(&design.samples[rng.weighted(&design.p)], 4);
        register.adopt("old", &problem, &[2, 1, 0, 3].map(|id| by_id[id])).unwrap();
    });
}

#[test]
fn by_a_list() {
    let design = List {
        samples: vec![vec![0, 1], vec![], vec![1, 2, 3], vec![3]],
        p: vec![0.5, 0.1, 0.15, 0.25],
    };
    let mut problem = listed_problem(4, std::slice::from_ref(&design), KEEP);
    problem.set_ids(&[0, 1, 2, 3]).unwrap();
    assert_adopts(&problem, &design);
}

#[test]
fn by_numbers() {
    // With two units and one draw, the first wins if u0 / 0.25 < u1 / 0.75, or likewise in odds.
    let pareto = 9f64.ln() * 9.0 / 64.0 - 0.125;
    let one_of_two = |p: f64| List { samples: vec![vec![0], vec![1]], p: vec![p, 1.0 - p] };
    let listed = |pi: &[f64], scheme| list(Frame::unstratified(pi), scheme).unwrap();
    for (pi, scheme, design) in [
        (&[0.25, 0.75][..], Scheme::SequentialPoisson, one_of_two(1.0 / 6.0)),
        (&[0.25, 0.75], Scheme::Pareto, one_of_two(pareto)),
        (&[0.4; 5], Scheme::SimpleRandom, listed(&[0.4; 5], Scheme::SimpleRandom)),
        (&[0.2, 0.5, 0.9], Scheme::Poisson, listed(&[0.2, 0.5, 0.9], Scheme::Poisson)),
    ] {
        let problem = declared(&Frame::unstratified(pi), scheme);
        assert_exchangeable(&design, pi.len(), |register, rng| {
            let numbers: Vec<f64> = pi.iter().map(|_| rng.uniform()).collect();
            let counted: Vec<f64> = numbers.iter().map(|u| (0.3 - u).rem_euclid(1.0)).collect();
            let sample = problem.draw_from_numbers(0, &counted).unwrap();
            register
                .adopt_numbers("old", &problem, &numbers, 0.3, Direction::Down, &sample)
                .unwrap();
        });
    }
}

#[test]
fn surveys_that_shared_numbers_are_coordinated_in_every_history() {
    let rng = &mut Rng::new(2);
    let numbers: Vec<f64> = (0..40).map(|_| rng.uniform()).collect();
    let mut register = Register::new(1, 60).unwrap();
    let ways = [(0.3, 0.0, Direction::Up), (0.1, 0.3, Direction::Down), (0.5, 0.3, Direction::Up)];
    for (name, (pi, start, direction)) in
        ["0 to 0.3", "0.2 to 0.3", "0.3 to 0.8"].into_iter().zip(ways)
    {
        let low = if direction == Direction::Up { start } else { start - pi };
        let sample: Vec<bool> = numbers.iter().map(|u| (low..low + pi).contains(u)).collect();
        let problem = declared(&Frame::unstratified(&[pi; 40]), Scheme::Poisson);
        register.adopt_numbers(name, &problem, &numbers, start, direction, &sample).unwrap();
    }
    assert_close(mean_overlap(&register, "0 to 0.3", "0.2 to 0.3"), 4.0, 1e-9);
    assert_eq!(mean_overlap(&register, "0 to 0.3", "0.3 to 0.8"), 0.0);
}
