//! Input as users bring it: rounded, incomplete, contradictory or too large.

use coord::ErrorKind::{Infeasible, InvalidArgument, TooLarge, Unsupported};
use coord::{Figure, Goal, Method, Pair, Problem};

use crate::paper;
use crate::support::*;

fn solved(pi: &[f64]) -> (Vec<f64>, f64, f64) {
    let solution =
        frame_problem(&[Frame::unstratified(pi)], Goal::Maximize).solve(Method::Method2).unwrap();
    let figure = |figure| solution.figure(figure).unwrap();
    (
        solution.inclusion(0).unwrap(),
        figure(Figure::InclusionError),
        figure(Figure::VariableSizeStrata),
    )
}

#[test]
fn six_decimals_are_moved_to_a_whole_sum() {
    let (pi, moved, variable) = solved(&[0.333333, 0.333333, 0.333333, 0.0, 1.0]);
    assert_all_close(&pi, &[1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0, 0.0, 1.0], 1e-15);
    assert_eq!((pi[3], pi[4], variable), (0.0, 1.0, 0.0));
    assert_close(moved, 1e-6 / 3.0, 1e-15);

    let (pi, _, variable) = solved(&[0.000001, 0.5, 0.500001]);
    assert!(pi[0] > 0.0 && variable == 0.0);
}

#[test]
fn a_sum_that_is_really_fractional_is_left_alone() {
    // The last is within 1e-6 a unit of a whole sum, but moving would bias every unit by 29%.
    for given in
        [vec![0.5, 0.5, 0.4], vec![0.5, 0.500003], vec![1.0, 1e-7], vec![1.4e-6; 1_000_000]]
    {
        let (pi, moved, variable) = solved(&given);
        assert_all_close(&pi, &given, 1e-18);
        assert_eq!((moved, variable), (0.0, 1.0));
    }
}

#[test]
fn rounded_lists_and_inclusion_probabilities_may_both_be_given() {
    let mut rng = Rng::new(4);
    let samples: Vec<_> = (0..200).map(|_| rng.subset(8, 4)).collect();
    let weights: Vec<f64> = (0..200).map(|_| rng.uniform()).collect();
    let list =
        List { samples, p: weights.iter().map(|w| w / weights.iter().sum::<f64>()).collect() };
    let typed = |values: &[f64]| values.iter().map(|x| (x * 1e6).round() / 1e6).collect::<Vec<_>>();
    let mut problem = listed_problem(8, &[list.clone(), list.clone()], Goal::Maximize);
    problem.set_samples(0, &list.samples, Some(&typed(&list.p))).unwrap();
    problem.set_inclusion(0, &typed(&list.pi(8))).unwrap();
    let solution = problem.solve(Method::Transport).unwrap();
    assert_all_close(&solution.inclusion(0).unwrap(), &typed(&list.pi(8)), 1.01e-6);
    assert_all_close(solution.sample_probabilities(0).unwrap(), &typed(&list.p), 1.01e-6);

    problem.set_inclusion(0, &[0.5; 8]).unwrap();
    assert_refused(problem.solve(Method::Transport), InvalidArgument, &["design 0", "0.5 was set"]);
}

#[test]
fn a_setter_names_what_is_wrong_and_changes_nothing() {
    let mut problem = listed_problem(5, &paper::lists(), Goal::Maximize);
    let invalid = InvalidArgument;
    assert_refused(
        problem.set_inclusion(1, &[0.1, f64::NAN, 0.0, 0.0, 0.0]),
        invalid,
        &["design 1", "unit 1", "missing"],
    );
    assert_refused(problem.set_inclusion(0, &[1.2; 5]), invalid, &["unit 0", "1.2"]);
    assert_refused(problem.set_strata(0, &[1; 4]), invalid, &["4 entries; give 5"]);
    assert_refused(problem.set_strata(2, &[1; 5]), invalid, &["no design 2"]);
    assert_refused(problem.set_samples(0, &[[0, 5]], None), invalid, &["sample 0", "unit 5"]);
    assert_refused(
        problem.set_samples(0, &[[0, 1], [3, 3]], None),
        invalid,
        &["sample 1", "unit 3 twice"],
    );
    assert_refused(
        problem.set_samples(0, &[[0], [1]], Some(&[0.5, 0.4])),
        invalid,
        &["add to 0.9;"],
    );
    assert_refused(problem.set_samples::<[u32; 0]>(0, &[], None), invalid, &["empty"]);
    assert_refused(problem.set_time_limit(0.0), invalid, &["time limit"]);
    assert_close(overlap(&problem.solve(Method::Method2).unwrap()), 0.9, 1e-9);
}

#[test]
fn probabilities_that_a_list_cannot_produce_are_infeasible() {
    let with = |pi: &[f64]| {
        let mut problem = listed_problem(5, &paper::lists(), Goal::Maximize);
        problem.set_samples(1, &[[0, 1], [2, 3]], None).unwrap();
        problem.set_inclusion(1, pi).unwrap();
        problem.solve(Method::Method2)
    };
    assert_refused(with(&[0.6, 0.4, 0.5, 0.5, 0.0]), Infeasible, &["design 1"]);
    assert_refused(with(&[0.500002, 0.499998, 0.5, 0.5, 0.0]), Infeasible, &["design 1"]);
    assert_refused(with(&[0.5, 0.5, 0.5, 0.5, 1e-9]), Infeasible, &["design 1", "unit 4"]);
    assert_refused(with(&[1.0, 1.0, 1.0, 1.0, 0.0]), Infeasible, &["design 1"]);
    assert!(with(&[0.500001, 0.499999, 0.5, 0.5, 0.0]).is_ok());
}

#[test]
fn a_method_says_what_it_lacks() {
    let half = Frame::unstratified(&[0.5; 2]);
    let mut problem = frame_problem(&[half.clone(), half], Goal::Maximize);
    for method in [Method::Transport, Method::Ipf, Method::Method1] {
        assert_refused(problem.solve(method), Unsupported, &["frame design", "coord_list_samples"]);
    }
    assert_refused(problem.solve(Method::Method2).unwrap().plan(), Unsupported, &["frame designs"]);
    problem.set_samples(0, &[[0], [1]], None).unwrap();
    assert_refused(
        problem.solve(Method::Method2),
        Unsupported,
        &["design 1", "coord_list_samples"],
    );
    assert_refused(
        problem.solve(Method::Successive),
        InvalidArgument,
        &["design 0", "sample probabilities"],
    );
    problem.set_samples(1, &[[0], [1]], None).unwrap();
    for method in [Method::Transport, Method::Ipf, Method::Method1, Method::Successive] {
        assert_refused(
            problem.solve(method),
            InvalidArgument,
            &["design 0", "sample probabilities"],
        );
    }
    let empty = Problem::new(2, 2).unwrap();
    assert_refused(
        empty.solve(Method::Method2),
        InvalidArgument,
        &["design 0", "coord_set_inclusion"],
    );
}

#[test]
fn limits_are_stated() {
    assert!(Problem::new(500_000_000, 2).is_ok());
    assert_refused(Problem::new(500_000_001, 2), TooLarge, &["units", "limit is 500000000"]);
    assert_refused(Problem::new(10, 1_001), TooLarge, &["designs", "limit is 1000"]);
    assert_refused(Problem::new(500_000_000, 3), TooLarge, &["units times designs"]);
    assert_refused(Problem::new(0, 2), InvalidArgument, &["units is 0"]);
    let mut problem = Problem::new(2, 2).unwrap();
    assert_refused(
        problem.set_samples(0, &vec![[0]; 1_000_001], None),
        TooLarge,
        &["limit is 1000000"],
    );
    for design in 0..2 {
        problem.set_samples(design, &vec![[0]; 62_500], Some(&vec![1.6e-5; 62_500])).unwrap();
    }
    assert_refused(problem.solve(Method::Transport), TooLarge, &["pairs of samples"]);
}

/// Another release may move rounded probabilities otherwise, and its plans must still open whole.
#[test]
fn a_stored_plan_may_have_moved_rounded_probabilities_differently() {
    let thirds = List { samples: vec![vec![0], vec![1], vec![2]], p: vec![0.333333; 3] };
    let problem = listed_problem(3, &[thirds.clone(), thirds], Goal::Maximize);
    let load = |p: [f64; 3]| {
        problem.load_plan(&[0, 1, 2].map(|i| Pair {
            first: i,
            second: i,
            probability: p[i as usize],
        }))
    };
    let moved = [0.333334, 0.333333, 0.333333];
    let solution = load(moved).unwrap();
    assert_eq!(solution.inclusion(0).unwrap(), moved);
    assert_eq!(solution.draw_given(&flags(&[1], 3), 1).unwrap(), flags(&[1], 3));
    assert_refused(load([0.33334, 0.33333, 0.33333]), InvalidArgument, &["unit 0"]);
}

#[test]
fn a_tie_that_was_typed_survives_the_moves() {
    let typed =
        |sixths: &[f64]| sixths.iter().map(|x| (x / 6.0 * 1e6).round() / 1e6).collect::<Vec<_>>();
    let lists = [
        List {
            samples: vec![vec![0, 2], vec![0, 3], vec![1, 2], vec![1, 3]],
            p: typed(&[2.0, 1.0, 2.0, 1.0]),
        },
        List { samples: vec![vec![0, 1], vec![0, 3], vec![1, 2]], p: typed(&[3.0, 2.0, 1.0]) },
    ];
    let mut problem = listed_problem(4, &lists, Goal::Maximize);
    problem.set_inclusion(0, &typed(&[3.0, 3.0, 4.0, 2.0])).unwrap();
    problem.set_inclusion(1, &typed(&[5.0, 4.0, 1.0, 2.0])).unwrap();
    assert_close(overlap(&problem.solve(Method::Method1).unwrap()), 1.5, 1e-5);
}

#[test]
fn a_long_list_cannot_hide_a_missing_part_in_its_rounding() {
    let refusal = Problem::new(1, 1).unwrap().set_samples(
        0,
        &vec![[0]; 180_000],
        Some(&vec![0.000005; 180_000]),
    );
    assert_refused(refusal, InvalidArgument, &["add to 0.9;"]);
}
