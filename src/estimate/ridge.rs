//! Sparse ridge regression about the means of groups, solved by conjugate gradients.
//!
//! Strata that cross would fill a factorisation in, while an iteration costs only the entries.

use crate::base::{memory, watch::Watch};
use crate::error::Result;

/// Right-hand sides that are solved side by side, so that each entry is fetched once for all.
pub const LANES: usize = 8;
pub type Block<const N: usize = LANES> = [f64; N];

const MOST_STEPS: usize = 2_000;

/// Adds `factor` times one block to another.
#[inline]
pub fn add<const N: usize>(sum: &mut Block<N>, factor: f64, block: &Block<N>) {
    (0..N).for_each(|lane| sum[lane] += factor * block[lane]);
}

/// A matrix by rows, each a list of columns and values.
pub struct Sparse {
    ends: Vec<usize>,
    entries: Vec<(u32, f64)>,
}

impl Sparse {
    pub fn new() -> Result<Self> {
        Ok(Self { ends: memory::filled(1, 0)?, entries: Vec::new() })
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = (u32, f64)>) -> Result<()> {
        memory::extend(&mut self.entries, row)?;
        memory::push(&mut self.ends, self.entries.len())
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[(u32, f64)] {
        &self.entries[self.ends[row]..self.ends[row + 1]]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[(u32, f64)]> + Clone {
        self.ends.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    pub fn transposed(&self, columns: usize) -> Result<Self> {
        let mut ends = memory::filled(columns + 2, 0)?;
        self.entries.iter().for_each(|&(column, _)| ends[column as usize + 2] += 1);
        (2..ends.len()).for_each(|column| ends[column] += ends[column - 1]);
        let mut entries = memory::filled(self.entries.len(), (0, 0.0))?;
        for (row, number) in self.rows().zip(0..) {
            for &(column, value) in row {
                entries[ends[column as usize + 1]] = (number, value);
                ends[column as usize + 1] += 1;
            }
        }
        ends.pop();
        Ok(Self { ends, entries })
    }

    /// The product of this matrix, the diagonal matrix of `weights`, and another.
    pub fn times(
        &self,
        weights: &[f64],
        other: &Self,
        columns: usize,
        watch: &Watch,
    ) -> Result<Self> {
        let (mut product, mut sums) = (Self::new()?, memory::filled(columns, None)?);
        let mut used = memory::with_capacity(columns)?;
        for row in self.rows() {
            for &(middle, left) in row {
                watch.spend(other.row(middle as usize).len())?;
                for &(column, right) in other.row(middle as usize) {
                    let sum = sums[column as usize].get_or_insert_with(|| {
                        used.push(column);
                        0.0
                    });
                    *sum += left * weights[middle as usize] * right;
                }
            }
            product.push(used.drain(..).map(|c| (c, sums[c as usize].take().unwrap_or(0.0))))?;
        }
        Ok(product)
    }
}

#[inline]
pub fn dot<const N: usize>(row: &[(u32, f64)], vector: &[Block<N>]) -> Block<N> {
    let mut sum = [0.0; N];
    row.iter().for_each(|&(column, value)| add(&mut sum, value, &vector[column as usize]));
    sum
}

#[inline]
pub fn scatter<const N: usize>(
    row: &[(u32, f64)],
    factor: f64,
    block: &Block<N>,
    vector: &mut [Block<N>],
) {
    row.iter()
        .for_each(|&(column, value)| add(&mut vector[column as usize], factor * value, block));
}

/// The normal equations: the weighted products of the features about their groups' means, and a
/// penalty on the diagonal.
pub struct Ridge {
    products: Sparse,
    /// For each group, the weighted sums of the features, and the inverse of its weight.
    sums: Sparse,
    inverse_weights: Vec<f64>,
    diagonal: Vec<f64>,
    pub penalty: f64,
}

impl Ridge {
    /// `x` has the features of each row, and `members` the rows of each group.
    pub fn new(
        x: &Sparse,
        weights: &[f64],
        members: &Sparse,
        features: usize,
        watch: &Watch,
    ) -> Result<Self> {
        let products = x.transposed(features)?.times(weights, x, features, watch)?;
        let sums = members.times(weights, x, features, watch)?;
        let weight =
            |rows: &[(u32, f64)]| rows.iter().map(|row| weights[row.0 as usize]).sum::<f64>();
        let inverse_weights = memory::collect(members.rows().map(|rows| weight(rows).recip()))?;
        let own = |(row, feature): (&[(u32, f64)], u32)| {
            row.iter().find(|entry| entry.0 == feature).map_or(0.0, |entry| entry.1)
        };
        let mut diagonal = memory::collect(products.rows().zip(0..).map(own))?;
        for (row, inverse) in sums.rows().zip(&inverse_weights) {
            row.iter().for_each(|&(f, sum)| diagonal[f as usize] -= sum * sum * inverse);
        }
        Ok(Self { products, sums, inverse_weights, diagonal, penalty: 0.0 })
    }

    fn apply<const N: usize>(&self, vector: &[Block<N>], out: &mut [Block<N>]) {
        for ((out, row), own) in out.iter_mut().zip(self.products.rows()).zip(vector) {
            *out = dot(row, vector);
            add(out, self.penalty, own);
        }
        for (row, inverse) in self.sums.rows().zip(&self.inverse_weights) {
            scatter(row, -inverse, &dot(row, vector), out);
        }
    }

    /// Stops a lane once its residual is down to the share `tolerance`, or to `noise`.
    pub fn solve<const N: usize>(
        &self,
        mut residual: Vec<Block<N>>,
        (tolerance, noise): (f64, f64),
        watch: &Watch,
    ) -> Result<Vec<Block<N>>> {
        let zeros = || memory::filled(residual.len(), [0.0; N]);
        let (mut solution, mut direction, mut image) = (zeros()?, zeros()?, zeros()?);
        let scaling = memory::collect(self.diagonal.iter().map(|d| (d + self.penalty).recip()))?;
        let lanes = |of: &dyn Fn(usize) -> f64| -> Block<N> { std::array::from_fn(of) };
        let mut size = [0.0; N];
        residual
            .iter()
            .zip(&scaling)
            .for_each(|(r, &scale)| add(&mut size, scale, &r.map(|r| r * r)));
        let enough = size.map(|size| (size * tolerance * tolerance).max(noise * noise));
        let mut turn = [0.0; N];
        for _ in 0..MOST_STEPS {
            let active: [bool; N] = std::array::from_fn(|l| size[l] > enough[l]);
            if !active.contains(&true) {
                break;
            }
            watch.spend(N * (self.products.entries.len() + residual.len()))?;
            for ((p, r), scale) in direction.iter_mut().zip(&residual).zip(&scaling) {
                (0..N).for_each(|l| p[l] = scale * r[l] + turn[l] * p[l]);
            }
            self.apply(&direction, &mut image);
            let (mut curvature, mut next) = ([0.0; N], [0.0; N]);
            for (p, q) in direction.iter().zip(&image) {
                (0..N).for_each(|l| curvature[l] += p[l] * q[l]);
            }
            let step = lanes(&|l| if active[l] { size[l] / curvature[l] } else { 0.0 });
            for (f, (x, r)) in solution.iter_mut().zip(&mut residual).enumerate() {
                (0..N).for_each(|l| x[l] += step[l] * direction[f][l]);
                (0..N).for_each(|l| r[l] -= step[l] * image[f][l]);
                add(&mut next, scaling[f], &r.map(|r| r * r));
            }
            (turn, size) = (lanes(&|l| if active[l] { next[l] / size[l] } else { 0.0 }), next);
        }
        Ok(solution)
    }
}
