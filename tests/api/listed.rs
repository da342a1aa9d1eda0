//! Random listed problems, with ties, repeats and tiny probabilities, against minilp.

use coord::{Figure, Goal, Method, Objective, Problem, Scheme, Solution};

use crate::reference::*;
use crate::support::*;

pub fn random_list(rng: &mut Rng, units: usize, most: usize, tiny: f64) -> List {
    let (count, size, kind) = (1 + rng.below(most), 1 + rng.below(units.div_ceil(2)), rng.below(8));
    let sample = |_| {
        let size = if kind % 2 == 0 { size } else { rng.below(size + 1) };
        rng.subset(units, size)
    };
    let samples = (0..count).map(sample).collect();
    let weight = |i| match kind / 2 {
        _ if i == 0 => 1.0,
        0 => 1.0,
        1 => rng.below(4) as f64,
        2 => rng.uniform(),
        _ => tiny,
    };
    let weights: Vec<f64> = (0..count).map(weight).collect();
    let total: f64 = weights.iter().sum();
    List { samples, p: weights.iter().map(|weight| weight / total).collect() }
}

/// Checks what the plan must keep, and returns its expected cost.
fn checked_cost(
    solution: &Solution,
    lists: &[List],
    units: usize,
    kept: usize,
    costs: &[Vec<f64>],
) -> f64 {
    let (mut margins, mut cost) = ([0, 1].map(|side| vec![0.0; lists[side].p.len()]), 0.0);
    for pair in solution.plan().unwrap() {
        assert!(pair.probability > 0.0);
        margins[0][pair.first as usize] += pair.probability;
        margins[1][pair.second as usize] += pair.probability;
        cost += pair.probability * costs[pair.first as usize][pair.second as usize];
    }
    for (side, (list, margin)) in lists.iter().zip(&margins).enumerate() {
        let (found, wanted) = (list.pi_under(margin, units), list.pi(units));
        assert_all_close(&found, &wanted, 1e-9);
        assert!(
            found.iter().zip(&wanted).all(|(&a, &b)| (a > 0.0) == (b > 0.0)),
            "a unit lost its chance"
        );
        assert_all_close(solution.sample_probabilities(side).unwrap(), margin, 1e-15);
        if side < kept {
            assert_all_close(margin, &list.p, 1e-9);
        }
    }
    cost
}

/// The signed overlaps of transport, IPF, successive, Method I and Method II, checked for order.
fn solve_all(units: usize, lists: &[List], goal: Goal) -> [f64; 5] {
    let (problem, costs) = (listed_problem(units, lists, goal), signed_overlaps(lists, goal));
    let methods = [
        (Method::Transport, 2),
        (Method::Ipf, 2),
        (Method::Successive, 1),
        (Method::Method1, 0),
        (Method::Method2, 0),
    ];
    let found = methods.map(|(method, kept)| {
        let solution = problem.solve(method).unwrap();
        let cost = checked_cost(&solution, lists, units, kept, &costs);
        assert_close(overlap(&solution), sign(goal) * cost, 1e-9);
        assert!(cost >= sign(goal) * solution.figure(Figure::Bound).unwrap() - 1e-8);
        cost
    });
    let [transport, ipf, successive, method1, method2] = found;
    assert_close(ipf, transport, 1e-8);
    assert!(
        transport >= successive - 1e-8 && successive >= method2 - 1e-8 && method1 >= method2 - 1e-8
    );
    found
}

/// What Method I keeps of one design: all of it, or π and the least chance of a hopeless sample.
fn method1_rows(list: &List, units: usize, hopeless: &[f64]) -> Rows {
    if !hopeless.contains(&1.0) {
        return design_rows(list);
    }
    let mut rows = inclusion_rows(list, units);
    rows.push((row(list, |i| hopeless[i] == 1.0).0, least(hopeless, &rows)));
    rows
}

#[test]
fn every_method_reaches_the_optimum_of_its_program() {
    for seed in 0..600 {
        let (mut rng, goal) = (Rng::new(seed), GOALS[seed as usize % 2]);
        let units = 2 + rng.below(7);
        let lists = [(); 2].map(|()| random_list(&mut rng, units, 14, 0.01));
        let [transport, _, successive, method1, method2] = solve_all(units, &lists, goal);

        let (costs, bad) = (signed_overlaps(&lists, goal), nonpreferred(&lists, units, goal));
        let (whole, free) =
            (lists.each_ref().map(design_rows), lists.each_ref().map(|l| inclusion_rows(l, units)));
        assert_close(transport, least_over_pairs(&costs, &whole[0], &whole[1]), 1e-7);
        assert_close(successive, least_over_pairs(&costs, &whole[0], &free[1]), 1e-7);
        assert_close(method2, least_over_pairs(&costs, &free[0], &free[1]), 1e-7);

        let rows: Vec<f64> = bad.iter().map(|row| f64::from(!row.contains(&0.0))).collect();
        let columns: Vec<f64> =
            (0..bad[0].len()).map(|j| f64::from(bad.iter().all(|row| row[j] == 1.0))).collect();
        let (first, second) =
            (method1_rows(&lists[0], units, &rows), method1_rows(&lists[1], units, &columns));
        assert_close(method1, least_over_pairs(&costs, &first, &second), 1e-7);

        let mut problem = listed_problem(units, &lists, goal);
        problem.set_objective(Objective::Nonpreferred);
        let solution = problem.solve(Method::Method2).unwrap();
        let found = checked_cost(&solution, &lists, units, 0, &bad);
        assert_close(found, least_over_pairs(&bad, &free[0], &free[1]), 1e-7);
        assert_close(solution.figure(Figure::NonpreferredProbability).unwrap(), found, 1e-9);
    }
}

fn from_inclusion(units: usize, lists: &[List], goal: Goal, round: fn(f64) -> f64) -> Problem {
    let mut problem = Problem::new(units, 2).unwrap();
    problem.set_goal(goal);
    for (design, list) in lists.iter().enumerate() {
        problem.set_samples(design, &list.samples, None).unwrap();
        problem
            .set_inclusion(design, &list.pi(units).into_iter().map(round).collect::<Vec<_>>())
            .unwrap();
    }
    problem
}

#[test]
fn inclusion_probabilities_alone_are_enough_even_with_six_decimals() {
    for seed in 0..300 {
        let (mut rng, goal) = (Rng::new(seed), GOALS[seed as usize % 2]);
        let units = 2 + rng.below(if seed % 10 == 0 { 150 } else { 10 });
        let lists = [(); 2].map(|()| random_list(&mut rng, units, 20, 0.01));
        let wanted = overlap(&listed_problem(units, &lists, goal).solve(Method::Method2).unwrap());
        let exact = from_inclusion(units, &lists, goal, |pi| pi).solve(Method::Method2).unwrap();
        let cost = checked_cost(&exact, &lists, units, 0, &signed_overlaps(&lists, goal));
        assert_close(sign(goal) * cost, wanted, 1e-8);

        let typed = from_inclusion(units, &lists, goal, |pi| (pi * 1e6).round() / 1e6);
        let typed = typed.solve(Method::Method2).unwrap();
        assert!(typed.figure(Figure::InclusionError).unwrap() <= 5.01e-7);
        let found = lists[0].pi_under(typed.sample_probabilities(0).unwrap(), units);
        assert_all_close(&found, &lists[0].pi(units), 1.01e-6);
        assert_close(overlap(&typed), wanted, 1e-3);
    }
}

/// Probabilities of 1e-12 are below minilp's tolerance, so it solves the problem without them.
#[test]
fn probabilities_next_to_zero_and_one_are_kept() {
    for seed in 0..600 {
        let (goal, units) = (GOALS[seed as usize % 2], [3, 6, 12, 500][seed as usize / 2 % 4]);
        let lists = |tiny| {
            [seed, seed + 1000].map(|seed| random_list(&mut Rng::new(seed), units, 16, tiny))
        };
        let [transport, ..] = solve_all(units, &lists(1e-12), goal);
        let [first, second] = lists(0.0).each_ref().map(design_rows);
        assert_close(
            transport,
            least_over_pairs(&signed_overlaps(&lists(0.0), goal), &first, &second),
            1e-7,
        );
    }
}

fn standard_list(pi: &[f64], scheme: Scheme) -> List {
    let mut problem = frame_problem(&[Frame::unstratified(pi)], Goal::Maximize);
    problem.set_scheme(0, scheme).unwrap();
    problem.list_samples(0).unwrap();
    List::of(&problem, 0)
}

#[test]
fn systematic_designs_on_500_units_leave_only_transportation() {
    let mut rng = Rng::new(5);
    let pi: Vec<f64> = (0..500).map(|_| 0.01 + 0.08 * rng.uniform()).collect();
    let typed: Vec<f64> = pi.iter().map(|pi| (pi * 1e6).round() / 1e6).collect();
    let lists = [pi, typed].map(|pi| standard_list(&pi, Scheme::Systematic));
    let found = solve_all(500, &lists, Goal::Maximize);
    assert_all_close(&found, &[found[0]; 5], 1e-8);
}

#[test]
fn complete_lists_reach_the_bound() {
    let first = standard_list(&[4.0 / 11.0; 11], Scheme::SimpleRandom);
    let pi = [0.1, 0.2, 0.3, 0.3, 0.4, 0.5, 0.5, 0.5, 0.6, 0.7, 0.9];
    let lists = [first, standard_list(&pi, Scheme::Sampford)];
    assert_close(solve_all(11, &lists, Goal::Maximize)[4], -(0.9 + 28.0 / 11.0), 1e-9);
    assert_close(solve_all(11, &lists, Goal::Minimize)[4], 1.6 + 8.0 / 11.0 - 2.0, 1e-9);
}

/// Greatest entropy means independence wherever every pair is optimal.
#[test]
fn ipf_spreads_evenly_over_equally_good_pairs() {
    let first = List { samples: vec![vec![0], vec![1], vec![2]], p: vec![0.5, 0.3, 0.2] };
    let second = List { samples: vec![vec![3], vec![4]], p: vec![0.25, 0.75] };
    let solution = listed_problem(5, &[first, second], Goal::Maximize).solve(Method::Ipf).unwrap();
    let found: Vec<f64> = solution.plan().unwrap().iter().map(|pair| pair.probability).collect();
    assert_all_close(&found, &[0.125, 0.375, 0.075, 0.225, 0.05, 0.15], 1e-11);
}

/// Plain IPF would need about 1 / gap sweeps here.
#[test]
fn ipf_converges_when_a_cell_must_end_next_to_zero() {
    for gap in [1e-4, 1e-7, 1e-10, 1e-13, 0.0] {
        let first = List { samples: vec![vec![0, 1], vec![1]], p: vec![0.5 + gap, 0.5 - gap] };
        let second = List { samples: vec![vec![0], vec![1]], p: vec![0.5, 0.5] };
        let solution =
            listed_problem(2, &[first, second], Goal::Maximize).solve(Method::Ipf).unwrap();
        let plan = solution.plan().unwrap();
        let cell = plan.iter().find(|pair| (pair.first, pair.second) == (0, 1));
        assert_close(cell.map_or(0.0, |pair| pair.probability), gap, 1e-11);
    }
}
