//! Newton's method on the multipliers, of which there is one for each total.

use super::cholesky::{dot, Triangle};
use super::{Cell, JointTable};
use crate::base::memory;
use crate::error::{error, Result};

/// The error in a total at which a table is fitted.
const TOLERANCE: f64 = 1e-13;
/// This error will do once `PATIENCE` steps have failed to halve it.
const ROUGH: f64 = 1e-11;
const PATIENCE: usize = 8;
const MOST_STEPS: usize = 2_000;
/// Where cells tend to zero, a step only divides the error by e. One this long does the work of many.
const STRETCH: f64 = 8.0;

impl JointTable<'_> {
    /// Scales the table until it has the totals of `cells`, and returns its last Hessian.
    pub(super) fn fit(&mut self, cells: &[Cell]) -> Result<Triangle> {
        let mut sums = self.zeros()?;
        for &(row, column, value) in cells {
            sums[0][row as usize] += value;
            sums[1][column as usize] += value;
        }
        let targets = self.totals_of(&sums)?;
        let (mut damping, mut best, mut idle) = (0.1, f64::INFINITY, 0);
        let (mut previous, mut length) = (f64::INFINITY, 0.0);
        for _ in 0..MOST_STEPS {
            let (totals, hessian) = self.moments()?;
            let unmet = memory::collect(targets.iter().zip(totals).map(|(want, has)| want - has))?;
            let error = unmet.iter().fold(0.0, |most, x| x.abs().max(most));
            (best, idle) = if error < best / 2.0 { (error, 0) } else { (best, idle + 1) };
            if error <= TOLERANCE || (error <= ROUGH && idle >= PATIENCE) {
                return Ok(hessian);
            }
            // The ridge bounds the step where only tiny cells, or none, feel the multipliers.
            let mut step = memory::copied(&unmet)?;
            hessian.factor(damping * error, self.watch)?.solve(&mut step);
            let crawling = length == 1.0 && (0.33..0.4).contains(&(error / previous));
            length =
                self.advance(&step, if crawling { STRETCH } else { 1.0 }, dot(&step, &unmet))?;
            damping = (damping * if length >= 1.0 { 0.25 } else { 4.0 }).clamp(1e-5, 1e5);
            previous = error;
        }
        Err(error!(
            Numerical,
            "the nearest plan was not found; <step method2> gives the same overlap"
        ))
    }

    fn zeros(&self) -> Result<[Vec<f64>; 2]> {
        Ok([memory::filled(self.scales[0].len(), 0.0)?, memory::filled(self.scales[1].len(), 0.0)?])
    }

    /// The totals of a table whose rows and columns have these sums.
    fn totals_of(&self, sums: &[Vec<f64>; 2]) -> Result<Vec<f64>> {
        let [rows, columns] = [0, 1].map(|s| self.totals[s].totals(self.count, &sums[s]));
        memory::collect(rows?.into_iter().zip(columns?).map(|(a, b)| a + b))
    }

    /// The table's totals, and how fast each grows with each multiplier.
    fn moments(&self) -> Result<(Vec<f64>, Triangle)> {
        let mut hessian = Triangle::zeros(self.count)?;
        let mut sums = self.zeros()?;
        let mut excess = memory::filled(sums[1].len(), 0.0)?;
        let mut of_row = memory::filled(self.count, 0.0)?;
        let width = 1 + self.totals[1].items().len() / self.totals[1].len();
        for (row, columns) in self.support.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            self.watch.spend(columns.len() * width + self.count)?;
            let (mut sum, mut row_excess) = (0.0, 0.0);
            for column in columns.iter().map(|&column| column as usize) {
                let value = self.value(row, column);
                add_exactly(&mut sum, &mut row_excess, value);
                add_exactly(&mut sums[1][column], &mut excess[column], value);
                self.totals[1][column].iter().for_each(|&l| of_row[l as usize] += value);
            }
            sums[0][row] = sum;
            for (l, value) in of_row.iter_mut().enumerate().filter(|(_, value)| **value > 0.0) {
                self.totals[0][row].iter().for_each(|&k| hessian.add(k as usize, l, *value));
                *value = 0.0;
            }
        }
        let lines = (0..2).flat_map(|side| self.totals[side].iter().zip(&sums[side]));
        for (own, &sum) in lines.filter(|(_, &sum)| sum > 0.0) {
            self.watch.spend(own.len() * own.len() + 1)?;
            for (place, &k) in own.iter().enumerate() {
                own[..=place].iter().for_each(|&l| hessian.add(k as usize, l as usize, sum));
            }
        }
        Ok((self.totals_of(&sums)?, hessian))
    }

    /// What a step in the multipliers adds to the logarithm of each row, and of each column.
    pub(super) fn shifts(&self, step: &[f64]) -> Result<[Vec<f64>; 2]> {
        let [rows, columns] = self.totals.map(|totals| {
            self.watch.spend(totals.items().len())?;
            memory::collect(totals.iter().map(|own| own.iter().map(|&k| step[k as usize]).sum()))
        });
        Ok([rows?, columns?])
    }

    /// Halves a step until it raises the dual, which starts to rise at the rate `slope`, and takes
    /// it. Returns the length taken.
    fn advance(&mut self, step: &[f64], mut length: f64, slope: f64) -> Result<f64> {
        let shifts = self.shifts(step)?;
        for _ in 0..30 {
            let [rows, columns] = [0, 1].map(|side| {
                let moved = |i: usize| self.scales[side][i].times_exp(length * shifts[side][i]);
                self.watch.collect(shifts[side].len(), moved)
            });
            let trial = [rows?, columns?];
            // The dual falls short of its tangent by x (exp(s) − 1 − s) for each cell. Summed in
            // this form, the shortfall keeps its digits when the dual's change would lose them.
            let mut shortfall = 0.0;
            for (row, columns) in self.support.iter().enumerate() {
                self.watch.spend(2 * columns.len() + 1)?;
                for column in columns.iter().map(|&column| column as usize) {
                    let (x, s) =
                        (self.value(row, column), length * (shifts[0][row] + shifts[1][column]));
                    shortfall += match s.abs() < 1e-3 {
                        true => x * s * s / 2.0,
                        false => trial[0][row].times(trial[1][column]) - x * (1.0 + s),
                    };
                }
            }
            if shortfall <= 0.9 * length * slope {
                self.scales = trial;
                return Ok(length);
            }
            length /= 2.0;
        }
        Ok(0.0)
    }
}

/// Kahan's sum, since the rounding errors of a long row would pass the tolerance.
#[inline]
fn add_exactly(sum: &mut f64, excess: &mut f64, value: f64) {
    let term = value - *excess;
    let next = *sum + term;
    (*sum, *excess) = (next, (next - *sum) - term);
}
