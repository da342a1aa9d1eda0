//! The most by which the estimator can understate the variance of a listed design.
//!
//! The list gives the true variance A and the mean estimate B, both as quadratic forms in the expanded
//! values. The worst values are the leading eigenvector of that pair, found by iteration.

use super::gap::Gap;
use super::Estimator;
use crate::base::{lists::Lists, memory, random::mix, watch::Watch};
use crate::design::TIE;
use crate::error::Result;

const STEPS: std::ops::Range<usize> = 20..400;
const TOLERANCE: f64 = 1e-4;
/// A standard error that had to be five times as large for the worst values is of no use for others.
const MOST_RATIO: f64 = 25.0;

/// The samples, each with only its random units.
struct Design<'a> {
    samples: Lists,
    probabilities: Vec<f64>,
    pi: &'a [f64],
    size_variance: f64,
}

/// The largest ratio of the true variance to the mean estimate. It stops once that is past all use.
pub fn worst_ratio<'a>(
    samples: impl Iterator<Item = (&'a [u32], f64)> + Clone,
    pi: &[f64],
    watch: &Watch,
) -> Result<f64> {
    let design = Design::new(samples, pi)?;
    let weight = |units: &[u32]| units.iter().map(|&k| 1.0 - pi[k as usize]).sum::<f64>();
    let lightest =
        design.samples.iter().map(weight).filter(|&own| own > 0.0).fold(f64::MAX, f64::min);
    // B is at most this times π (1 − π) on the diagonal, so a step of this length never overshoots.
    let damping = 2.5 + design.size_variance / lightest;
    let mut z =
        memory::collect((0..pi.len()).map(|k| (mix(k as u64 + 1) % 2_001) as f64 / 1e3 - 1.0))?;
    let mut best: f64 = 0.0;
    for step in 0..STEPS.end {
        watch.spend(8 * (design.samples.items().len() + pi.len()))?;
        let [a, b] = design.products(&z)?;
        let form = |image: &[f64]| image.iter().zip(&z).map(|(x, z)| x * z).sum::<f64>();
        let (actual, estimated) = (form(&a), form(&b));
        if actual <= 1e-12 {
            break;
        }
        let ratio = actual / estimated.max(f64::MIN_POSITIVE);
        let is_settled = step >= STEPS.start && ratio < best * (1.0 + TOLERANCE);
        best = best.max(ratio);
        if is_settled || best > MOST_RATIO {
            break;
        }
        for k in (0..pi.len()).filter(|&k| is_random(pi[k])) {
            z[k] += (a[k] / ratio - b[k]) / (damping * pi[k] * (1.0 - pi[k]));
        }
    }
    Ok(best)
}

fn is_random(pi: f64) -> bool {
    pi > 0.0 && pi < 1.0 - TIE
}

impl<'a> Design<'a> {
    fn new<'s>(all: impl Iterator<Item = (&'s [u32], f64)> + Clone, pi: &'a [f64]) -> Result<Self> {
        let all = all.filter(|sample| sample.1 > 0.0);
        let random =
            |units: &'s [u32]| units.iter().copied().filter(|&k| is_random(pi[k as usize]));
        let samples = Lists::collect(all.clone().map(|sample| random(sample.0)))?;
        let probabilities = memory::collect(all.map(|sample| sample.1))?;
        let sizes = || samples.iter().map(|units| units.len() as f64).zip(&probabilities);
        let mean: f64 = sizes().map(|(size, p)| p * size).sum();
        let size_variance = sizes().map(|(size, p)| p * (size - mean).powi(2)).sum();
        Ok(Self { samples, probabilities, pi, size_variance })
    }

    /// A z and B z.
    fn products(&self, z: &[f64]) -> Result<[Vec<f64>; 2]> {
        let (mut a, mut b) = (memory::filled(z.len(), 0.0)?, memory::filled(z.len(), 0.0)?);
        let all = || self.samples.iter().zip(&self.probabilities);
        let total = |units: &[u32]| units.iter().map(|&k| z[k as usize]).sum::<f64>();
        let expected: f64 = all().map(|(units, p)| p * total(units)).sum();
        for (units, p) in all() {
            let error = total(units) - expected;
            let units = || units.iter().map(|&k| (k as usize, 1.0 - self.pi[k as usize]));
            units().for_each(|(k, _)| a[k] += p * error);
            if units().len() == 1 {
                units().for_each(|(k, w)| b[k] += p * w * z[k]);
                continue;
            }
            let weight: f64 = units().map(|(_, w)| w).sum();
            let mean = units().map(|(k, w)| w * z[k]).sum::<f64>() / weight;
            let scaled = |(k, w): (usize, f64)| w * (z[k] - mean) / (1.0 - w / weight);
            let common = self.size_variance * mean - units().map(scaled).sum::<f64>();
            units().for_each(|(k, w)| b[k] += p * (scaled((k, w)) + common * w / weight));
        }
        Ok([a, b])
    }
}

impl Estimator {
    /// Raises all its variances by that ratio. One factor serves every sample, so that what does not
    /// change still cancels.
    pub(super) fn allow_for(&mut self, worst_ratio: f64) {
        for side in &mut self.sides {
            match worst_ratio > MOST_RATIO {
                true => side.gap = side.gap.or(Some(Gap::ListedClusters)),
                false => side.widen(worst_ratio.max(1.0).sqrt()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratio(samples: &[(&[u32], f64)]) -> f64 {
        worst_ratio(samples.iter().copied(), &[0.5; 4], &Watch::unlimited()).unwrap()
    }

    #[test]
    fn strata_and_clusters_of_two_have_their_ratios() {
        let [a, b, c, d, e, f]: [&[u32]; 6] =
            [&[0, 1], &[2, 3], &[0, 2], &[0, 3], &[1, 2], &[1, 3]];
        assert!((ratio(&[a, b, c, d, e, f].map(|own| (own, 1.0 / 6.0))) - 1.0).abs() < 1e-6);
        // One unit from each of two strata. With 1 and −1 in one, the variance is 1 and its estimate ½.
        assert!((ratio(&[c, d, e, f].map(|own| (own, 0.25))) - 2.0).abs() < 0.01);
        assert!(ratio(&[(a, 0.5), (b, 0.5)]) > MOST_RATIO);
    }
}
