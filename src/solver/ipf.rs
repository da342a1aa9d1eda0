//! Iterative proportional fitting on a sparse table.
//!
//! Scaling rows and columns in turn crawls when some cells must end close to zero, as they do when
//! the margins nearly tie. So Newton steps on the columns' log scales are mixed in. Both only scale
//! rows and columns, so the limit is still the table of greatest entropy.

use crate::base::{lists::Lists, memory, watch::Watch};
use crate::error::{error, Result};

/// The total error in the margins at which a table is fitted.
const TOLERANCE: f64 = 1e-11;
const MOST_ROUNDS: usize = 2_000;
/// The most that one Newton step changes the logarithm of a cell.
const LONGEST_STEP: f64 = 4.0;

/// The value of each cell. `support` lists each row's columns; a table positive on all must exist.
pub fn fit(support: &Lists, rows: &[f64], columns: &[f64], watch: &Watch) -> Result<Vec<f64>> {
    let fitting = Fitting { support, rows, columns, watch };
    let mut values = memory::filled(support.items().len(), 1.0)?;
    let mut sums = fitting.scale_rows(&mut values, |_, _| 1.0)?;
    let (mut previous, mut damping) = (f64::INFINITY, 0.1);
    for _ in 0..MOST_ROUNDS {
        let factors =
            memory::collect(columns.iter().zip(&sums).map(|(&want, &sum)| ratio(want, sum)))?;
        sums = fitting.scale_rows(&mut values, |_, column| factors[column])?;
        let error: f64 = columns.iter().zip(&sums).map(|(want, sum)| (want - sum).abs()).sum();
        if error <= TOLERANCE {
            return Ok(values);
        }
        if error > 0.7 * previous {
            let length = fitting.newton_step(&mut values, &mut sums, damping * error)?;
            damping = (damping * if length == 1.0 { 0.1 } else { 4.0 }).clamp(1e-4, 1e4);
        } else {
            previous = error;
        }
    }
    Err(error!(Numerical, "IPF did not converge; <step transport> gives the same overlap"))
}

struct Fitting<'a> {
    support: &'a Lists,
    rows: &'a [f64],
    columns: &'a [f64],
    watch: &'a Watch<'a>,
}

impl Fitting<'_> {
    /// Multiplies each cell by `factor(row, column)`, restores the rows, and sums the columns.
    fn scale_rows(
        &self,
        values: &mut [f64],
        factor: impl Fn(usize, usize) -> f64,
    ) -> Result<Vec<f64>> {
        let mut sums = memory::filled(self.columns.len(), 0.0)?;
        for (row, columns) in self.support.iter().enumerate() {
            self.watch.spend(2 * columns.len() + 1)?;
            let values = &mut values[self.support.range(row)];
            values.iter_mut().zip(columns).for_each(|(x, &j)| *x *= factor(row, j as usize));
            let scale = ratio(self.rows[row], values.iter().sum());
            for (x, &j) in values.iter_mut().zip(columns) {
                *x *= scale;
                sums[j as usize] += *x;
            }
        }
        Ok(sums)
    }

    /// The mean of `shift` over a row's columns, weighted by its cells.
    fn row_mean(&self, values: &[f64], row: usize, shift: &[f64]) -> f64 {
        let cells = values[self.support.range(row)].iter().zip(&self.support[row]);
        ratio(cells.map(|(x, &j)| x * shift[j as usize]).sum(), self.rows[row])
    }

    /// Adds `term(value, column, what the row gives)` of each cell to its column's entry.
    fn add_by_column(
        &self,
        values: &[f64],
        sums: &mut [f64],
        of_row: impl Fn(usize) -> f64,
        term: impl Fn(f64, usize, f64) -> f64,
    ) -> Result<()> {
        for (row, columns) in self.support.iter().enumerate() {
            self.watch.spend(2 * columns.len() + 1)?;
            let given = of_row(row);
            for (&x, &j) in values[self.support.range(row)].iter().zip(columns) {
                sums[j as usize] += term(x, j as usize, given);
            }
        }
        Ok(())
    }

    /// Solves the damped Newton equations roughly, by preconditioned conjugate gradients.
    fn direction(&self, values: &[f64], gradient: &[f64], damping: f64) -> Result<Vec<f64>> {
        let ridge = memory::collect(self.columns.iter().map(|want| damping * want))?;
        let mut diagonal = memory::copied(&ridge)?;
        let own = |x: f64, _, total: f64| x * (1.0 - ratio(x, total)).max(0.0);
        self.add_by_column(values, &mut diagonal, |row| self.rows[row], own)?;
        let precondition = |residual: &[f64]| {
            memory::collect(residual.iter().zip(&diagonal).map(|(&r, &d)| ratio(r, d)))
        };
        let mut shift = memory::filled(gradient.len(), 0.0)?;
        let mut residual = memory::copied(gradient)?;
        let mut search = precondition(&residual)?;
        let mut size = dot(&residual, &search);
        let enough = 1e-4 * size;
        for _ in 0..2 * gradient.len().min(self.rows.len()) + 50 {
            let mut image = memory::collect(ridge.iter().zip(&search).map(|(a, b)| a * b))?;
            let mean = |row| self.row_mean(values, row, &search);
            self.add_by_column(values, &mut image, mean, |x, j, mean| x * (search[j] - mean))?;
            let step = ratio(size, dot(&search, &image));
            shift.iter_mut().zip(&search).for_each(|(x, s)| *x += step * s);
            residual.iter_mut().zip(&image).for_each(|(r, h)| *r -= step * h);
            let scaled = precondition(&residual)?;
            let next = dot(&residual, &scaled);
            if step == 0.0 || next <= enough {
                break;
            }
            search.iter_mut().zip(&scaled).for_each(|(s, z)| *s = z + next / size * *s);
            size = next;
        }
        Ok(shift)
    }

    /// Moves along the Newton direction while it still helps, and returns the share taken.
    fn newton_step(&self, values: &mut Vec<f64>, sums: &mut Vec<f64>, damping: f64) -> Result<f64> {
        let gradient_at =
            |sums: &[f64]| memory::collect(self.columns.iter().zip(sums).map(|(a, b)| a - b));
        let gradient = gradient_at(sums)?;
        let shift = self.direction(values, &gradient, damping)?;
        let means =
            memory::collect((0..self.rows.len()).map(|i| self.row_mean(values, i, &shift)))?;
        let longest = (self.support.iter().zip(&means))
            .flat_map(|(columns, mean)| columns.iter().map(|&j| (shift[j as usize] - *mean).abs()))
            .fold(LONGEST_STEP, f64::max);
        let mut length = LONGEST_STEP / longest;
        for _ in 0..20 {
            let mut trial = memory::copied(values)?;
            let trial_sums =
                self.scale_rows(&mut trial, |i, j| exp(length * (shift[j] - means[i])))?;
            // The slope tells an overshoot even when the objective's change is lost in rounding.
            if dot(&gradient_at(&trial_sums)?, &shift) >= -0.05 * dot(&gradient, &shift) {
                (*values, *sums) = (trial, trial_sums);
                return Ok(length);
            }
            length /= 2.0;
        }
        Ok(0.0)
    }
}

/// `a / b`, or 0 for a row or column with nothing in it.
fn ratio(a: f64, b: f64) -> f64 {
    if b > 0.0 {
        a / b
    } else {
        0.0
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// For arguments up to `LONGEST_STEP` in size. The platform's `exp` differs between systems.
fn exp(x: f64) -> f64 {
    let root = (1..=12).rev().fold(1.0, |sum, n| 1.0 + sum * (x / 16.0) * (1.0 / f64::from(n)));
    (0..4).fold(root, |power, _| power * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_fits(support: [&[u32]; 2], rows: [f64; 2], columns: [f64; 2], wanted: &[f64]) {
        let support = Lists::collect(support.map(<[u32]>::to_vec)).unwrap();
        let values = fit(&support, &rows, &columns, &Watch::unlimited()).unwrap();
        assert_eq!(values.len(), wanted.len());
        assert!(values.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-10), "{values:?}");
    }

    #[test]
    fn a_full_table_is_the_product_of_its_margins() {
        assert_fits([&[0, 1], &[0, 1]], [0.4, 0.6], [0.25, 0.75], &[0.1, 0.3, 0.15, 0.45]);
    }

    /// The second row fills the second column but for 1e-8. Scaling alone needs millions of rounds.
    #[test]
    fn a_cell_that_must_end_near_zero_is_reached() {
        let columns = [0.5 - 1e-8, 0.5 + 1e-8];
        assert_fits([&[0, 1], &[1]], [0.5, 0.5], columns, &[0.5 - 1e-8, 1e-8, 0.5]);
    }
}
