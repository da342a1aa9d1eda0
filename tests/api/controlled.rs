//! Controlled selection for one design.

use coord::{ErrorKind, Figure, Goal, Keep, Method, Problem, Scheme};

use crate::listed::random_list;
use crate::reference::{inclusion_rows, least, row};
use crate::support::*;

#[test]
fn the_marked_samples_get_the_least_probability() {
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let units = 3 + rng.below(4);
        let list = random_list(&mut rng, units, 40, 0.01);
        let marked: Vec<bool> = list.p.iter().map(|_| rng.below(2) == 0).collect();
        let costs: Vec<f64> = marked.iter().map(|&flag| f64::from(flag)).collect();
        let mut problem = listed_problem(units, std::slice::from_ref(&list), Goal::Maximize);
        problem.set_nonpreferred(&marked).unwrap();

        let cells = (0..units as u32).flat_map(|k| (0..units as u32).map(move |l| [k, l]));
        let joint: Vec<_> = cells
            .map(|both| row(&list, |i| both.iter().all(|k| list.samples[i].contains(k))))
            .collect();
        for (keep, rows) in
            [(Keep::Inclusion, &inclusion_rows(&list, units)), (Keep::JointInclusion, &joint)]
        {
            let solution = problem.solve(Method::Controlled(keep)).unwrap();
            let p = solution.sample_probabilities(0).unwrap();
            rows.iter().for_each(|(set, total)| {
                assert_close(set.iter().map(|&i| p[i]).sum(), *total, 1e-9)
            });
            assert_close(
                solution.figure(Figure::NonpreferredProbability).unwrap(),
                least(&costs, rows),
                1e-7,
            );
            let drawn = solution.draw(seed).unwrap();
            assert!(list
                .samples
                .iter()
                .zip(p)
                .any(|(sample, &p)| p > 0.0 && drawn == [flags(sample, units)]));
        }
    }
}

/// The Fano plane's seven lines have the joint probabilities of three units from seven.
#[test]
fn a_block_design_matches_simple_random_sampling() {
    let mut problem = frame_problem(&[Frame::unstratified(&[3.0 / 7.0; 7])], Goal::Maximize);
    problem.set_scheme(0, Scheme::SimpleRandom).unwrap();
    problem.list_samples(0).unwrap();
    let off_the_plane = |sample: &[u32]| sample.iter().fold(0, |sum, k| sum ^ (k + 1)) != 0;
    let marked: Vec<bool> = problem.samples(0).unwrap().iter().map(off_the_plane).collect();
    problem.set_nonpreferred(&marked).unwrap();
    let solution = problem.solve(Method::Controlled(Keep::JointInclusion)).unwrap();
    assert_eq!(solution.plan().unwrap().len(), 7);
    assert_close(solution.figure(Figure::NonpreferredProbability).unwrap(), 0.0, 1e-12);
    assert_close(solution.joint_inclusion(0).unwrap()[1], 1.0 / 7.0, 1e-12);
    assert_eq!(solution.unmet_pairs(0).unwrap(), 0);
}

#[test]
fn what_is_missing_is_named() {
    let (controlled, invalid) =
        (Method::Controlled(Keep::JointInclusion), ErrorKind::InvalidArgument);
    let mut problem = frame_problem(&[Frame::unstratified(&[0.5, 0.5])], Goal::Maximize);
    assert_refused(problem.solve(controlled), ErrorKind::Unsupported, &["frame design"]);
    problem.set_samples(0, &[[0], [1]], None).unwrap();
    assert_refused(problem.solve(controlled), invalid, &["coord_set_nonpreferred"]);
    problem.set_nonpreferred(&[true]).unwrap();
    assert_refused(problem.solve(controlled), invalid, &["nonpreferred has 1 entries; give 2"]);
    problem.set_nonpreferred(&[true, false]).unwrap();
    assert_refused(problem.solve(controlled), invalid, &["sample probabilities"]);
    assert_refused(
        Problem::new(2, 2).unwrap().solve(controlled),
        ErrorKind::Unsupported,
        &["one design"],
    );
}
