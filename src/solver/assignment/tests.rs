//! The assignment engine, by hand and against minilp.

use minilp::{ComparisonOp, OptimizationDirection, Problem};

use super::*;
use crate::base::bitmap::Bitmap;
use crate::base::random::{Random, Stream};

fn dice(seed: u64) -> Dice {
    Dice::new(&mut Random::new(seed, Stream::Solver))
}

/// Each row's columns, sorted. A row has a veil wherever it can.
fn solve(rows: &[(u32, Vec<i64>)], quotas: &[u32], dealing: Dealing, seed: u64) -> Vec<Vec<u16>> {
    let (mut costs, all) =
        (Costs::new(quotas.len()).unwrap(), Vec::from_iter(0..quotas.len() as u16));
    let unveil = &mut |row: usize, costs: &mut Costs| {
        costs.push(rows[row].0, &all, |&column| rows[row].1[usize::from(column)])
    };
    for (index, (count, row)) in rows.iter().enumerate() {
        let (mut veil, cost) = (Bitmap::new(all.len()).unwrap(), |&j: &u16| row[usize::from(j)]);
        veil.extend(all.iter().copied().filter(|column| cost(column) != 0));
        let gains = Vec::from_iter(all.iter().copied().filter(|column| cost(column) < 0));
        let gain = gains.first().map_or(-1, cost);
        let is_alike = gains.iter().all(|column| cost(column) == gain);
        if !(is_alike && costs.push_veiled(*count, &gains, gain, &veil).unwrap()) {
            unveil(index, &mut costs).unwrap();
        }
    }
    let (costs, watch) = (&mut LazyCosts { known: &mut costs, unveil }, &Watch::unlimited());
    let found = Assignment::solve(costs, quotas, dealing, None, &mut dice(seed), watch).unwrap();
    let sorted = |row| {
        let mut columns = found.row(row).to_vec();
        columns.sort_unstable();
        columns
    };
    (0..rows.len()).map(sorted).collect()
}

#[test]
fn a_path_of_two_free_moves_beats_one_that_costs() {
    // The first two rows want column 0, and only the second will take column 1 instead.
    let rows = [(1, vec![-1, 0, 0]), (1, vec![-1, -1, 0]), (1, vec![0, -1, -1])];
    for seed in 0..20 {
        assert_eq!(solve(&rows, &[1, 1, 1], Dealing::Unordered, seed), [[0], [1], [2]]);
    }
}

#[test]
fn dealing_along_the_rows_fills_a_column_where_it_has_a_gap() {
    // Each column keeps one of the two middle rows, and needs one from each end.
    let rows = [[0, 0], [0, 0], [-1, 0], [0, -1], [0, 0], [0, 0]].map(|row| (1, row.to_vec()));
    for seed in 0..20 {
        let taken = solve(&rows, &[3, 3], Dealing::AlongRows, seed);
        assert!(taken.chunks(2).all(|pair| pair[0] != pair[1]), "{taken:?}");
    }
}

fn optimum(rows: &[(u32, Vec<i64>)], quotas: &[u32]) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut columns = vec![Vec::new(); quotas.len()];
    for (count, costs) in rows {
        let cells: Vec<_> =
            costs.iter().map(|&cost| (problem.add_var(cost as f64, (0.0, 1.0)), 1.0)).collect();
        problem.add_constraint(&cells, ComparisonOp::Eq, f64::from(*count));
        columns.iter_mut().zip(cells).for_each(|(column, cell)| column.push(cell));
    }
    for (cells, &quota) in columns.iter().zip(quotas) {
        problem.add_constraint(cells, ComparisonOp::Le, f64::from(quota));
    }
    problem.solve().unwrap().objective()
}

#[test]
fn small_tables_cost_what_minilp_finds() {
    let mut random = Random::new(1, Stream::Solver);
    for case in 0..900 {
        let (columns, range, sparse) = (1 + random.below(9), 1 + random.below(6), random.below(4));
        // The last third have one row in a column at most.
        let (height, most) = (1 + random.below(9), columns);
        let (height, columns) =
            if case < 600 { (height, columns) } else { (height / 2 + 1, (height / 2 + 1) * most) };
        let rows: Vec<(u32, Vec<i64>)> = (0..height)
            .map(|_| {
                let count =
                    if case % 3 == 0 && case >= 600 { most } else { 1 + random.below(most) } as u32;
                let mut cost = || match random.below(1 + sparse) {
                    0 => random.below(2 * range + 1) as i64 - range as i64,
                    _ => 0,
                };
                (count, (0..columns).map(|_| cost()).collect())
            })
            .collect();
        let cells: u32 = rows.iter().map(|row| row.0).sum();
        let quotas: Vec<u32> = (0..columns as u32).map(|j| (cells + j) / columns as u32).collect();
        let taken = solve(&rows, &quotas, [Dealing::Unordered, Dealing::AlongRows][case % 2], 1);

        let (mut loads, mut total) = (vec![0; quotas.len()], 0);
        for ((count, costs), own) in rows.iter().zip(&taken) {
            assert!(own.len() == *count as usize && own.windows(2).all(|pair| pair[0] < pair[1]));
            own.iter().for_each(|&column| loads[usize::from(column)] += 1);
            total += own.iter().map(|&column| costs[usize::from(column)]).sum::<i64>();
        }
        assert_eq!(loads, quotas);
        assert!((total as f64 - optimum(&rows, &quotas)).abs() < 1e-6, "case {case}");
    }
}

#[test]
fn a_veil_leaves_the_demand_as_it_is() {
    let [mut listed, mut veiled] = [0, 1].map(|_| Costs::new(8).unwrap());
    let mut veil = Bitmap::new(8).unwrap();
    veil.extend(0..4);
    for count in 1..6 {
        listed.push(count, &[0, 1, 2, 3], |&column| [-4, -4, 1, 2][usize::from(column)]).unwrap();
        assert!(veiled.push_veiled(count, &[0, 1], -4, &veil).unwrap());
    }
    assert!(!veiled.push_veiled(6, &[0, 1], -4, &veil).unwrap());
    assert_eq!(veiled.demand().unwrap(), listed.demand().unwrap());
}

#[test]
fn a_class_that_would_take_all_the_slack_is_capped_at_the_least_cost() {
    // Eight rows want the even columns. The other eight are free, and would all get the odd ones.
    let (mut costs, even) = (Costs::new(64).unwrap(), Vec::from_iter((0..64).step_by(2)));
    (0..8).for_each(|_| costs.push_alike(32, &even, -1).unwrap());
    (0..8).for_each(|_| costs.push(32, &[], |_| 0).unwrap());
    let classes =
        Some(Classes { kinds: &[[0; 8], [1; 8]].concat(), sets: &[0b10], may_inherit: false });
    let (dice, watch) = (&mut dice(1), &Watch::unlimited());
    let costs = &mut LazyCosts { known: &mut costs, unveil: &mut |_, _| Ok(()) };
    let found =
        Assignment::solve(costs, &[8; 64], Dealing::Unordered, classes, dice, watch).unwrap();
    let held = |column| (8..16).filter(|&row| found.row(row).contains(&column)).count();
    // Eight of sixteen give the variance 16 / 15. With the cap's 1.15 that allows 78 in squares: 64
    // from being one off, and 3 more for each of 4 columns that are two off.
    let mut distances: Vec<usize> = (0..64).map(|column| held(column).abs_diff(4)).collect();
    distances.sort_unstable();
    assert_eq!(distances, [&[1; 60][..], &[2; 4]].concat());
}
