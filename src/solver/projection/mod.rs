//! The sparse table that has given totals, and the least Kullback-Leibler divergence from a product.
//!
//! A *total* adds up some whole rows, or some whole columns. Each cell of the answer is its row's
//! weight times its column's, times exp(the sum of a multiplier for each total that it counts in).

mod cholesky;
mod newton;
mod scale;

use crate::base::random::{Random, Stream};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::error::Result;
use cholesky::Triangle;
use scale::Scale;

/// A row, a column and a value.
pub type Cell = (u32, u32, f64);

/// A cell or a curvature below this may be all that is left of one that tends to zero.
const FAINT: f64 = 1e-10;
/// A cell of the given table below this may be rounding noise.
const SLIVER: f64 = 1e-13;

pub struct JointTable<'a> {
    /// The columns of each row's cells.
    support: Lists,
    /// The totals that each row counts in, and those of each column. None has both kinds.
    totals: [&'a Lists; 2],
    count: usize,
    weights: [&'a [f64]; 2],
    /// A cell is the product of its row's and its column's.
    scales: [Vec<Scale>; 2],
    watch: &'a Watch<'a>,
}

impl<'a> JointTable<'a> {
    /// The weights are positive, and the totals are numbered from 0.
    pub fn new(
        support: Lists,
        totals: [&'a Lists; 2],
        weights: [&'a [f64]; 2],
        watch: &'a Watch,
    ) -> Result<Self> {
        let count = totals.iter().flat_map(|own| own.items()).max().map_or(0, |&k| k as usize + 1);
        let mut sum = 0.0;
        for (columns, weight) in support.iter().zip(weights[0]) {
            watch.spend(columns.len() + 1)?;
            sum += weight * columns.iter().map(|&column| weights[1][column as usize]).sum::<f64>();
        }
        let scales = [
            memory::collect(weights[0].iter().map(|weight| Scale::new(weight / sum)))?,
            memory::collect(weights[1].iter().copied().map(Scale::new))?,
        ];
        Ok(Self { support, totals, count, weights, scales, watch })
    }

    /// Gives the table the totals of `given`, whose cells lie in its support and add to 1. It keeps
    /// only the cells that some table with those totals uses.
    pub fn project(&mut self, given: &[Cell]) -> Result<()> {
        let hessian = self.fit(given)?;
        let drift = self.drift(hessian)?;
        let vanishes = |row: usize, column: usize| {
            let product = self.weights[0][row] * self.weights[1][column];
            (drift[0][row] + drift[1][column]).abs() > 1e-7
                && self.value(row, column) < FAINT.min(1e-3 * product)
        };
        // The given cells stay, but for slivers, so that the totals can still be met.
        let given = memory::collect(given.iter().copied().filter(|&(row, column, value)| {
            value > SLIVER || !vanishes(row as usize, column as usize)
        }))?;
        let cells = given.iter().map(|&(row, column, _)| (row as usize, column));
        let needed = Lists::group(self.support.len(), cells)?;
        let mut support = Lists::new();
        for (row, columns) in self.support.iter().enumerate() {
            self.watch.spend(columns.len() + 1)?;
            let stays =
                |column: &u32| !vanishes(row, *column as usize) || needed[row].contains(column);
            support.push(columns.iter().copied().filter(stays))?;
        }
        if support.items().len() < self.support.items().len() {
            self.support = support;
            self.fit(&given)?;
        }
        Ok(())
    }

    /// The shifts of a random step along which the dual is flat. A cell that must be zero only tends
    /// there, as the multipliers run off along such a step. The cells that stay do not feel it.
    fn drift(&self, hessian: Triangle) -> Result<[Vec<f64>; 2]> {
        let mut random = Random::new(0, Stream::Solver);
        let mut step = memory::collect((0..self.count).map(|_| random.uniform() - 0.5))?;
        let factor = hessian.factor(FAINT, self.watch)?;
        // Each round divides a part of the step by 1 + its curvature / FAINT.
        for _ in 0..8 {
            self.watch.spend(self.count * self.count)?;
            step.iter_mut().for_each(|x| *x *= FAINT);
            factor.solve(&mut step);
        }
        self.shifts(&step)
    }

    pub fn support(&self) -> &Lists {
        &self.support
    }

    #[inline]
    pub fn value(&self, row: usize, column: usize) -> f64 {
        self.scales[0][row].times(self.scales[1][column])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two rows with a total each, and three columns of which the first has one.
    fn assert_projects(support: [&[u32]; 2], columns: [f64; 3], given: &[Cell], wanted: &[f64]) {
        let lists = |lists: &[&[u32]]| Lists::collect(lists.iter().map(|l| l.to_vec())).unwrap();
        let (totals, watch) =
            ([lists(&[&[0], &[1]]), lists(&[&[2], &[], &[]])], Watch::unlimited());
        let weights = [&[0.5, 0.5][..], &columns];
        let mut table =
            JointTable::new(lists(&support), totals.each_ref(), weights, &watch).unwrap();
        table.project(given).unwrap();
        let cells = (0..2).flat_map(|row| table.support[row].iter().map(move |&j| (row, j)));
        let values: Vec<f64> = cells.map(|(row, j)| table.value(row, j as usize)).collect();
        assert_eq!(values.len(), wanted.len(), "{values:?}");
        assert!(values.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-12), "{values:?}");
    }

    #[test]
    fn columns_with_no_total_share_the_rest_by_weight() {
        let (given, wanted) = ([(0, 0, 0.2), (1, 1, 0.8)], [0.04, 0.04, 0.12, 0.16, 0.16, 0.48]);
        for first in [0.6, 1e-30] {
            assert_projects([&[0, 1, 2]; 2], [first, 0.1, 0.3], &given, &wanted);
        }
    }

    /// The second row fills the first column, which leaves no room there for the first row.
    #[test]
    fn a_cell_that_must_be_zero_is_left_out_and_a_small_one_is_not() {
        let (support, given) = ([&[0, 1, 2][..], &[0]], [(0, 1, 0.4), (1, 0, 0.6)]);
        assert_projects(support, [0.6, 0.1, 0.3], &given, &[0.1, 0.3, 0.6]);
        assert_projects(support, [0.6, 0.4, 1e-20], &given, &[0.4, 0.0, 0.6]);
    }
}
