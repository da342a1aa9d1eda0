//! The square root of a small covariance matrix that may not quite be one.

const SWEEPS: usize = 30;
/// Past this order the rotations take too long.
const MOST_ROTATED: usize = 100;

/// Replaces a symmetric `matrix` by B, such that B Bᵀ keeps its diagonal and is otherwise the nearest
/// matrix with no negative eigenvalue. `scratch` has room for two more matrices.
pub fn take_root(matrix: &mut [f64], order: usize, scratch: &mut [f64]) {
    if order > MOST_ROTATED {
        return take_triangular_root(matrix, order);
    }
    let (values, vectors) = scratch[..2 * matrix.len()].split_at_mut(matrix.len());
    values.copy_from_slice(matrix);
    diagonalise(values, vectors, order);
    // Rounding leaves a zero eigenvalue a little off, and its root would be far more so.
    let floor = 1e-13 * (0..order).map(|i| matrix[i * order + i]).sum::<f64>();
    for i in 0..order {
        let value = &mut values[i * order + i];
        *value = if *value > floor { value.sqrt() } else { 0.0 };
    }
    for (i, row) in matrix.chunks_mut(order).enumerate() {
        let variance = row[i];
        for (j, cell) in row.iter_mut().enumerate() {
            let part = |k| vectors[i * order + k] * values[k * order + k] * vectors[j * order + k];
            *cell = (0..order).map(part).sum();
        }
        let scale = (variance / row.iter().map(|cell| cell * cell).sum::<f64>()).sqrt();
        row.iter_mut().for_each(|cell| *cell *= scale);
    }
}

/// Cholesky's factor, in which no row may spend more than its own variance. It serves for the large
/// families, whose pooled covariances make a matrix that is valid or nearly so.
fn take_triangular_root(matrix: &mut [f64], order: usize) {
    for i in 0..order {
        let (earlier, row) = matrix[..(i + 1) * order].split_at_mut(i * order);
        let (mut left, floor) = (row[i], 1e-12 * row[i]);
        for (j, other) in earlier.chunks(order).enumerate() {
            let rest = row[j] - row[..j].iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
            let most = left.max(0.0).sqrt();
            row[j] = if other[j] > 0.0 { (rest / other[j]).clamp(-most, most) } else { 0.0 };
            left -= row[j] * row[j];
        }
        row[i] = if left > floor { left.sqrt() } else { 0.0 };
        row[i + 1..].fill(0.0);
    }
}

/// Jacobi's rotations. They leave the eigenvalues on the diagonal, and the vectors in the columns.
fn diagonalise(a: &mut [f64], vectors: &mut [f64], n: usize) {
    vectors.iter_mut().enumerate().for_each(|(cell, v)| *v = f64::from(cell / n == cell % n));
    let small = 1e-14 * (0..n).map(|i| a[i * n + i]).sum::<f64>();
    for _ in 0..SWEEPS {
        let mut settled = true;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if a[p * n + q].abs() <= small {
                continue;
            }
            settled = false;
            let theta = (a[q * n + q] - a[p * n + p]) / (2.0 * a[p * n + q]);
            let tangent = theta.signum() / (theta.abs() + (theta * theta + 1.0).sqrt());
            let cosine = (tangent * tangent + 1.0).sqrt().recip();
            let turn = |m: &mut [f64], i: usize, j: usize| {
                (m[i], m[j]) = (cosine * (m[i] - tangent * m[j]), cosine * (tangent * m[i] + m[j]));
            };
            (0..n).for_each(|k| turn(a, k * n + p, k * n + q));
            (0..n).for_each(|k| turn(a, p * n + k, q * n + k));
            (0..n).for_each(|k| turn(vectors, k * n + p, k * n + q));
        }
        if settled {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square_of_root(mut matrix: [f64; 9]) -> Vec<f64> {
        take_root(&mut matrix, 3, &mut [0.0; 18]);
        let cell = |c: usize| (0..3).map(|k| matrix[c / 3 * 3 + k] * matrix[c % 3 * 3 + k]).sum();
        (0..9).map(cell).collect()
    }

    #[test]
    fn a_large_cluster_that_is_sampled_twice_keeps_its_covariances() {
        let order = 120;
        let cell = |c: usize| if c / order / 2 == c % order / 2 { 0.9 } else { 0.7 };
        let mut root: Vec<f64> = (0..order * order).map(cell).collect();
        take_root(&mut root, order, &mut []);
        for c in 0..order * order {
            let [a, b] = [c / order, c % order].map(|row| &root[row * order..][..order]);
            assert!((a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() - cell(c)).abs() < 1e-6);
        }
    }

    #[test]
    fn a_valid_matrix_comes_back_and_another_is_mended() {
        let close = |a: Vec<f64>, b: [f64; 9]| a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9);
        let valid = [4.0, 1.0, 2.0, 1.0, 3.0, 0.5, 2.0, 0.5, 1.0];
        assert!(close(square_of_root(valid), valid));
        // The eigenvalues are 2, 2 and −1. Without the last, the diagonal is 4/3 and the rest −2/3.
        let mended = square_of_root([1.0, -1.0, -1.0, -1.0, 1.0, -1.0, -1.0, -1.0, 1.0]);
        assert!(close(mended, [1.0, -0.5, -0.5, -0.5, 1.0, -0.5, -0.5, -0.5, 1.0]));
    }
}
