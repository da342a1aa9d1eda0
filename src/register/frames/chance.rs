//! Whether chance can explain what the real history shows. Most tests err about once in a million.

use crate::scheme::surprise;

/// The surprise that chance passes less than once in a million, in any of so many tests.
pub fn threshold(tests: usize) -> f64 {
    (2e6 * tests as f64).ln()
}

/// Whether one of `tests` counts of independent trials is that far out.
pub fn is_implausible(found: usize, expected: f64, trials: usize, tests: usize) -> bool {
    surprise(found as f64, expected, trials as f64) > threshold(tests)
}

/// Whether a value lies beyond all the others, and five standard deviations from their mean.
pub fn stands_out(own: f64, others: impl Iterator<Item = f64> + Clone) -> bool {
    stands_out_by(5.0, own, others)
}

/// The same for so many standard deviations.
///
/// Clusters and systematic samples vary more than independent trials do. The other histories show
/// by how much, and a correct sample is beyond them all at most twice in M.
pub fn stands_out_by(deviations: f64, own: f64, others: impl Iterator<Item = f64> + Clone) -> bool {
    let count = others.clone().count() as f64;
    let mean = others.clone().sum::<f64>() / count.max(1.0);
    let squares = others.clone().map(|value| (value - mean) * (value - mean)).sum::<f64>();
    let slack = 1e-6 * own.abs();
    let is_beyond = others.clone().all(|value| value < own - slack)
        || others.clone().all(|value| value > own + slack);
    is_beyond
        && (own - mean) * (own - mean) * (count - 1.0).max(0.0) >= deviations * deviations * squares
}

/// The values of all histories but the real one.
pub fn others<T>(values: &[T], real: u16) -> impl Iterator<Item = &T> + Clone {
    let real = usize::from(real);
    values[..real].iter().chain(&values[real + 1..])
}
