//! The worked examples of Matei and Skinner (2009). Their units count from 1, and these from 0.

use coord::{ErrorKind, Figure, Goal, Method, Pair};

use crate::support::*;

pub fn lists() -> [List; 2] {
    let singles = (0..5).map(|k| vec![k]);
    let pairs = (0..3).flat_map(|k| [vec![k, 3], vec![k, 4]]);
    [
        List {
            samples: singles.clone().chain(pairs).chain([vec![]]).collect(),
            p: vec![0.15, 0.018, 0.012, 0.24, 0.04, 0.3, 0.05, 0.036, 0.006, 0.024, 0.004, 0.12],
        },
        List { samples: singles.collect(), p: vec![0.4, 0.15, 0.05, 0.3, 0.1] },
    ]
}

#[test]
fn every_method_gives_its_published_overlap() {
    let problem = listed_problem(5, &lists(), Goal::Maximize);
    for (method, wanted) in [
        (Method::Transport, 0.88),
        (Method::Ipf, 0.88),
        (Method::Successive, 0.88),
        (Method::Method1, 0.9),
        (Method::Method2, 0.9),
    ] {
        let solution = problem.solve(method).unwrap();
        assert_close(overlap(&solution), wanted, 1e-9);
        assert_close(solution.figure(Figure::Bound).unwrap(), 0.9, 1e-12);
        assert_close(solution.figure(Figure::IndependentOverlap).unwrap(), 0.401, 1e-12);
    }
}

#[test]
fn method1_reaches_the_bound_in_any_order() {
    let mut rng = Rng::new(1);
    for round in 0..200 {
        let mut shuffled = lists().map(|list| {
            let order = rng.subset(list.p.len(), list.p.len());
            let (samples, p) = order
                .iter()
                .map(|&i| (list.samples[i as usize].clone(), list.p[i as usize]))
                .unzip();
            List { samples, p }
        });
        shuffled.rotate_left(round % 2);
        let solution = listed_problem(5, &shuffled, Goal::Maximize).solve(Method::Method1).unwrap();
        assert_close(overlap(&solution), 0.9, 1e-9);
    }
}

#[test]
fn two_samples_are_hopeless() {
    let problem = listed_problem(5, &lists(), Goal::Maximize);
    let hopeless = problem.hopeless(0).unwrap().into_iter().zip(lists()[0].samples.clone());
    let hopeless: Vec<_> = hopeless.filter_map(|(flag, sample)| flag.then_some(sample)).collect();
    assert_eq!(hopeless, [[1, 4], [2, 4]]);
    assert_eq!(problem.hopeless(1).unwrap(), [false; 5]);
}

#[test]
fn matrix_5_has_its_zeros_and_one_empty_column() {
    // These probabilities put units 0, 1 and 3 in I, and unit 2 in D.
    let columns = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]].map(Vec::from).to_vec();
    let second = List { samples: columns, p: vec![0.5, 0.1, 0.1, 0.1, 0.1, 0.1] };
    let first = List { samples: vec![vec![0, 1], vec![0, 2], vec![1, 2]], p: vec![0.2, 0.4, 0.4] };
    let problem = listed_problem(4, &[first.clone(), second.clone()], Goal::Maximize);
    assert_eq!(problem.hopeless(0).unwrap(), [false; 3]);
    assert_eq!(problem.hopeless(1).unwrap(), [false, false, false, false, false, true]);

    let printed = ["x00000", "xxx000", "x00xx0"];
    let independent = (0..18).map(|cell| Pair {
        first: cell / 6,
        second: cell % 6,
        probability: first.p[cell as usize / 6] * second.p[cell as usize % 6],
    });
    let independent: Vec<Pair> = independent.collect();
    let zeros = independent
        .iter()
        .filter(|pair| printed[pair.first as usize].as_bytes()[pair.second as usize] == b'0');
    let found =
        problem.load_plan(&independent).unwrap().figure(Figure::NonpreferredProbability).unwrap();
    assert_close(found, zeros.map(|pair| pair.probability).sum(), 1e-12);
}

#[test]
fn ipf_on_the_controlled_design_gives_matrix_10() {
    let mut lists = lists();
    lists[0].p = vec![0.3, 0.0, 0.0, 0.4, 0.0, 0.1, 0.1, 0.06, 0.0, 0.04, 0.0, 0.0];
    let problem = listed_problem(5, &lists, Goal::Maximize);
    let solution = problem.solve(Method::Ipf).unwrap();
    let plan = solution.plan().unwrap();
    let cells: Vec<_> = plan.iter().map(|pair| (pair.first, pair.second)).collect();
    assert_eq!(cells, [(0, 0), (3, 1), (3, 2), (3, 3), (5, 0), (6, 4), (7, 1), (9, 2)]);
    let found: Vec<f64> = plan.iter().map(|pair| pair.probability).collect();
    assert_all_close(&found, &[0.3, 0.09, 0.01, 0.3, 0.1, 0.1, 0.06, 0.04], 1e-9);

    // By hand from that matrix: only {0,3}, {0,4}, {1,3} and {2,3} of the ten pairs ever meet.
    assert_eq!(solution.unmet_pairs(0).unwrap(), 6);
    assert_all_close(
        &solution.joint_inclusion(0).unwrap()[15..20],
        &[0.1, 0.06, 0.04, 0.6, 0.0],
        1e-9,
    );
    assert_all_close(&solution.unit_overlap().unwrap(), &[0.4, 0.06, 0.04, 0.3, 0.1], 1e-9);
    let conditional = solution.conditional_probabilities(&flags(&[3], 5)).unwrap();
    assert_all_close(&conditional, &[0.0, 0.225, 0.025, 0.75, 0.0], 1e-9);
    let invalid = ErrorKind::InvalidArgument;
    assert_refused(
        solution.draw_given(&flags(&[1], 5), 1),
        invalid,
        &["sample 1", "probability 0"],
    );
    assert_refused(solution.draw_given(&flags(&[0, 1], 5), 1), invalid, &["not in the list"]);
}

#[test]
fn draws_follow_the_plan() {
    let lists = lists();
    let solution = listed_problem(5, &lists, Goal::Maximize).solve(Method::Ipf).unwrap();
    let plan = solution.plan().unwrap();
    let samples = |pair: &Pair| {
        [
            flags(&lists[0].samples[pair.first as usize], 5),
            flags(&lists[1].samples[pair.second as usize], 5),
        ]
    };
    let cell = |drawn: &[Vec<bool>]| plan.iter().position(|pair| samples(pair) == drawn).unwrap();
    let (mut joint, mut in_turn, draws) = (vec![0; plan.len()], vec![0; plan.len()], 20_000);
    for seed in 0..draws as u64 {
        let drawn = solution.draw(seed).unwrap();
        joint[cell(&drawn)] += 1;
        // The seed that chose the first sample must not bias the second.
        in_turn[cell(&[drawn[0].clone(), solution.draw_given(&drawn[0], seed).unwrap()])] += 1;
    }
    let probabilities: Vec<f64> = plan.iter().map(|pair| pair.probability).collect();
    assert_frequencies(&joint, draws, &probabilities);
    assert_frequencies(&in_turn, draws, &probabilities);
}

#[test]
fn a_plan_that_changed_the_first_design_draws_nothing_given_it() {
    for method in [Method::Method1, Method::Method2] {
        let solution = listed_problem(5, &lists(), Goal::Maximize).solve(method).unwrap();
        let refusal = solution.draw_given(&flags(&[0], 5), 1);
        assert_refused(refusal, ErrorKind::Unsupported, &["biased", "coord_solve_successive"]);
    }
}

#[test]
fn a_kept_plan_draws_the_same_and_a_damaged_one_is_refused() {
    let problem = listed_problem(5, &lists(), Goal::Maximize);
    let solution = problem.solve(Method::Successive).unwrap();
    let mut plan = solution.plan().unwrap().to_vec();
    plan.reverse();
    let loaded = problem.load_plan(&plan).unwrap();
    for seed in 0..200 {
        let drawn = solution.draw(seed).unwrap();
        assert_eq!(loaded.draw(seed).unwrap(), drawn);
        assert_eq!(
            loaded.draw_given(&drawn[0], seed).unwrap(),
            solution.draw_given(&drawn[0], seed).unwrap()
        );
    }
    let damaged = |change: fn(&mut Pair)| {
        let mut plan = plan.clone();
        change(&mut plan[0]);
        problem.load_plan(&plan)
    };
    let invalid = ErrorKind::InvalidArgument;
    assert_refused(damaged(|pair| pair.first = 12), invalid, &["entry 0", "sample 12"]);
    assert_refused(
        damaged(|pair| pair.second = (pair.second + 1) % 5),
        invalid,
        &["design 1", "unit"],
    );
    assert_refused(damaged(|pair| pair.probability += 1e-8), invalid, &["not 1"]);
    assert_refused(damaged(|pair| pair.probability = f64::NAN), invalid, &["entry 0"]);
    assert_refused(problem.load_plan(&[]), invalid, &["not 1"]);
}
