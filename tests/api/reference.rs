//! The paper's linear programs, written out in full for minilp.

use coord::Goal;
use minilp::{ComparisonOp, OptimizationDirection, Problem};

use crate::support::List;

/// The least cost of a distribution that gives each row, a set of variables, its total.
pub fn least(costs: &[f64], rows: &[(Vec<usize>, f64)]) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables: Vec<_> =
        costs.iter().map(|&cost| problem.add_var(cost, (0.0, f64::INFINITY))).collect();
    let everything = ((0..costs.len()).collect(), 1.0);
    for (row, total) in rows.iter().chain([&everything]).filter(|(row, _)| !row.is_empty()) {
        let terms: Vec<_> = row.iter().map(|&index| (variables[index], 1.0)).collect();
        problem.add_constraint(terms, ComparisonOp::Eq, *total);
    }
    problem.solve().unwrap().objective()
}

/// Sets of one design's samples, each with the total probability that it must keep.
pub type Rows = Vec<(Vec<usize>, f64)>;

pub fn row(list: &List, test: impl Fn(usize) -> bool) -> (Vec<usize>, f64) {
    let samples: Vec<usize> = (0..list.p.len()).filter(|&i| test(i)).collect();
    let total = samples.iter().map(|&i| list.p[i]).sum();
    (samples, total)
}

pub fn inclusion_rows(list: &List, units: usize) -> Rows {
    (0..units as u32).map(|k| row(list, |i| list.samples[i].contains(&k))).collect()
}

pub fn design_rows(list: &List) -> Rows {
    (0..list.p.len()).map(|own| row(list, |i| i == own)).collect()
}

pub fn least_over_pairs(costs: &[Vec<f64>], first: &Rows, second: &Rows) -> f64 {
    let (m, q) = (costs.len(), costs[0].len());
    let first = first
        .iter()
        .map(|(set, total)| (set.iter().flat_map(|i| i * q..(i + 1) * q).collect(), *total));
    let second = second.iter().map(|(set, total)| {
        (set.iter().flat_map(|&j| (0..m).map(move |i| i * q + j)).collect(), *total)
    });
    least(&costs.concat(), &first.chain(second).collect::<Vec<_>>())
}

fn table(lists: &[List], cell: impl Fn(&[u32], &[u32]) -> f64) -> Vec<Vec<f64>> {
    lists[0].samples.iter().map(|a| lists[1].samples.iter().map(|b| cell(a, b)).collect()).collect()
}

/// −1 to maximise and 1 to minimise, so that a smaller signed overlap is always better.
pub fn sign(goal: Goal) -> f64 {
    if goal == Goal::Maximize {
        -1.0
    } else {
        1.0
    }
}

pub fn signed_overlaps(lists: &[List], goal: Goal) -> Vec<Vec<f64>> {
    table(lists, |a, b| sign(goal) * a.iter().filter(|k| b.contains(k)).count() as f64)
}

/// Propositions 1 and 2, with a tied unit binding both ways.
pub fn nonpreferred(lists: &[List], units: usize, goal: Goal) -> Vec<Vec<f64>> {
    let (one, two) = (lists[0].pi(units), lists[1].pi(units));
    table(lists, |a, b| {
        f64::from((0..units).any(|k| {
            match (goal, a.contains(&(k as u32)), b.contains(&(k as u32))) {
                (Goal::Maximize, true, false) => one[k] <= two[k] + 1e-12,
                (Goal::Maximize, false, true) => two[k] <= one[k] + 1e-12,
                (Goal::Minimize, true, true) => one[k] + two[k] <= 1.0 + 1e-12,
                (Goal::Minimize, false, false) => one[k] + two[k] >= 1.0 - 1e-12,
                _ => false,
            }
        }))
    })
}
