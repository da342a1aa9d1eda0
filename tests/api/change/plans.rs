//! Estimates from solved plans, against the variance over all their draws or over many.

use coord::{estimate_change, last_warning, Change, DrawnSample, Goal, Method, Problem, Values};

use crate::support::{
    assert_all_close, assert_close, assert_frequencies, flags, frame_problem, listed_problem,
    mu284, mu284_design, Frame, List,
};

const BEFORE: [f64; 5] = [3.0, 9.0, 4.0, 12.0, 7.0];
const AFTER: [f64; 5] = [9.0, 8.0, 2.0, 21.0, 6.0];

/// Every subset of five units with one of these sizes, with unequal probabilities.
fn subsets(sizes: &[usize], tilt: f64) -> List {
    let all = (0..32).map(|bits| (0..5).filter(|k| bits >> k & 1 == 1).collect::<Vec<u32>>());
    let samples: Vec<_> = all.filter(|sample| sizes.contains(&sample.len())).collect();
    let weight =
        |sample: &Vec<u32>| sample.iter().map(|&k| 1.0 + tilt * f64::from(k)).product::<f64>();
    let total: f64 = samples.iter().map(weight).sum();
    List { p: samples.iter().map(|sample| weight(sample) / total).collect(), samples }
}

/// The mean estimated variance over the true one: of the change, and of each level.
pub fn ratios(draws: &[(f64, Change)], totals: [f64; 2]) -> [f64; 3] {
    let ratio = |part: &dyn Fn(&Change) -> (f64, f64)| {
        let estimated: f64 = draws.iter().map(|(p, found)| p * part(found).1.powi(2)).sum();
        estimated / draws.iter().map(|(p, found)| p * part(found).0.powi(2)).sum::<f64>()
    };
    [
        ratio(&|found| (found.change - totals[1] + totals[0], found.se)),
        ratio(&|found| (found.before - totals[0], found.before_se)),
        ratio(&|found| (found.after - totals[1], found.after_se)),
    ]
}

fn enumerate(lists: [List; 2], method: Method) -> [f64; 3] {
    let solution = listed_problem(5, &lists, Goal::Maximize).solve(method).unwrap();
    let draws = solution.plan().unwrap().iter().map(|pair| {
        let first = flags(&lists[0].samples[pair.first as usize], 5);
        let second = flags(&lists[1].samples[pair.second as usize], 5);
        let values = Values::new(&BEFORE, &AFTER);
        (pair.probability, solution.estimate_change((0, &first), (1, &second), &values).unwrap())
    });
    ratios(&draws.collect::<Vec<_>>(), [35.0, 46.0])
}

#[test]
fn listed_plans_of_varying_size_have_unbiased_variances() {
    let all = [1, 2, 3, 4, 5];
    let found = enumerate([subsets(&all, 0.1), subsets(&all, 0.4)], Method::Ipf);
    assert_all_close(&found, &[1.0; 3], 1e-6);
}

#[test]
fn listed_plans_of_fixed_size_have_unbiased_levels_and_a_close_change() {
    for method in [Method::Ipf, Method::Transport] {
        let [change, levels @ ..] = enumerate([subsets(&[3], 0.1), subsets(&[3], 0.4)], method);
        assert_all_close(&levels, &[1.0; 2], 1e-6);
        assert_close(change, 1.0, 0.15);
    }
}

#[test]
fn a_plan_whose_units_cannot_all_meet_errs_upward_or_gives_no_standard_error() {
    // Round this ring, each unit meets the two whose values are most like its own.
    let ring = [[0, 2], [2, 4], [3, 4], [1, 3], [0, 1]].map(Vec::from).to_vec();
    let list = List { samples: ring, p: vec![0.2; 5] };
    let [_, levels @ ..] = enumerate([list.clone(), list], Method::Transport);
    assert!(levels.iter().all(|&ratio| ratio >= 1.0), "{levels:?}");
    assert!(last_warning().unwrap().contains("never samples together"));

    let list = List { samples: vec![vec![0, 1], vec![2, 3], vec![3, 4]], p: vec![0.5, 0.25, 0.25] };
    assert!(enumerate([list.clone(), list], Method::Transport).iter().all(|ratio| ratio.is_nan()));
    assert!(last_warning().unwrap().contains("no standard error"));
}

/// Each ratio has a standard error of about 0.04, so a margin of 0.25 leaves room for 0.1 of bias.
fn simulate(problem: &Problem, method: Method, old: &Frame) {
    let (before, after) = (mu284("ME84"), mu284("RMT85"));
    let before: Vec<f64> = before.iter().map(|employees| employees / 7.0).collect();
    let solution = problem.solve(method).unwrap();
    let old = frame_problem(std::slice::from_ref(old), Goal::Maximize).solve(Method::Method2);
    let (old, values) = (old.unwrap(), Values::new(&before, &after));
    let draws = (0..1_500).map(|seed| {
        let samples = solution.draw(seed).unwrap_or_else(|_| {
            let first = old.draw(seed).unwrap().remove(0);
            vec![first.clone(), solution.draw_given(&first, seed).unwrap()]
        });
        let found = solution.estimate_change((0, &samples[0]), (1, &samples[1]), &values).unwrap();
        (1.0, found)
    });
    let found = ratios(&draws.collect::<Vec<_>>(), [before.iter().sum(), after.iter().sum()]);
    assert_all_close(&found, &[1.0; 3], 0.25);
}

#[test]
fn variances_are_honest_on_mu284() {
    let designs = [mu284_design("P75", "REG", 8.0), mu284_design("P85", "REG", 8.0)];
    simulate(&frame_problem(&designs, Goal::Maximize), Method::Method2, &designs[0]);
    simulate(&frame_problem(&designs, Goal::Minimize), Method::Method2, &designs[0]);
    simulate(&frame_problem(&designs, Goal::Maximize), Method::Successive, &designs[0]);
}

#[test]
fn the_sampled_rows_alone_give_the_plans_own_estimate_where_the_strata_stay() {
    let designs = [mu284_design("P75", "REG", 6.0), mu284_design("P85", "REG", 6.0)];
    let solution = frame_problem(&designs, Goal::Maximize).solve(Method::Method2).unwrap();
    let (samples, before, after) = (solution.draw(1).unwrap(), mu284("P75"), mu284("RMT85"));
    let values = Values::new(&before, &after);
    let whole = solution.estimate_change((0, &samples[0]), (1, &samples[1]), &values).unwrap();

    let rows: Vec<usize> = (0..284).rev().filter(|&k| samples[0][k] || samples[1][k]).collect();
    fn pick<T: Copy>(all: &[T], rows: &[usize]) -> Vec<T> {
        rows.iter().map(|&k| all[k]).collect()
    }
    let [old, new] = [0, 1].map(|side| {
        let pi = pick(&solution.inclusion(side).unwrap(), &rows);
        let mut sample = DrawnSample::new(&pick(&samples[side], &rows), &pi).unwrap();
        sample.set_strata(&pick(&designs[side].strata, &rows)).unwrap();
        sample
    });
    let both = pick(&solution.pair_overlap(0, 1).unwrap(), &rows);
    let (before, after) = (pick(&before, &rows), pick(&after, &rows));
    let part = estimate_change(&old, &new, &both, &Values::new(&before, &after)).unwrap();
    let figures =
        |found: Change| [found.change, found.se, found.after_se, found.degrees_of_freedom];
    assert_all_close(&figures(part), &figures(whole), 1e-5);
    let back = estimate_change(&new, &old, &both, &Values::new(&after, &before)).unwrap();
    assert_all_close(&[-back.change, back.se], &[whole.change, whole.se], 1e-5);
}

#[test]
fn a_pair_among_three_designs_has_its_own_overlap() {
    let pi = [[0.2, 0.7, 1.0, 0.4, 0.7], [0.3, 0.0, 0.5, 0.4, 0.8], [0.1, 0.6, 0.8, 0.4, 0.1]];
    let problem = frame_problem(&pi.map(|pi| Frame::unstratified(&pi)), Goal::Minimize);
    let solution = problem.solve(Method::Method2).unwrap();
    let draws: Vec<_> = (5_000..9_000).map(|seed| solution.draw(seed).unwrap()).collect();
    for (first, second) in [(0, 1), (2, 0), (1, 2)] {
        let count = |k: usize| draws.iter().filter(|all| all[first][k] && all[second][k]).count();
        let both = solution.pair_overlap(first, second).unwrap();
        assert_frequencies(&[0, 1, 2].map(count), draws.len(), &both[..3]);
        // These two may be simulated, with a standard error of at most 0.016.
        assert_all_close(&[3, 4].map(|k| count(k) as f64 / 4e3), &both[3..], 0.06);
    }
}

#[test]
fn a_plans_sort_order_reaches_the_sample_that_shares_its_units() {
    // The values alternate along the frame, but are level within each half of the order. Both
    // samples then have five of each kind in every draw, so their totals do not vary at all.
    let values: Vec<f64> = (0..40).map(|k| f64::from(k % 2)).collect();
    let design = Frame::unstratified(&[0.25; 40]);
    let mut problem = frame_problem(&[design.clone(), design], Goal::Maximize);
    problem.set_order(1, &values).unwrap();
    let solution = problem.solve(Method::Method2).unwrap();
    let (all, values) = (solution.draw(1).unwrap(), Values::new(&values, &values));
    let found = solution.estimate_change((0, &all[0]), (1, &all[1]), &values).unwrap();
    // Without the order there would be ten residuals of 2 about the mean.
    assert!(found.before_se.max(found.after_se).powi(2) < 0.75 * 40.0 * 10.0 / 9.0 / 2.5);
    assert_close(found.se, 0.0, 1e-6);
}
