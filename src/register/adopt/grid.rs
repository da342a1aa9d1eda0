//! The grid on which rounded permanent numbers lie.

use crate::base::gcd;

/// So many numbers do not seem to lie on a coarser grid than their own by chance.
const MANY: usize = 30;

/// The numbers `(i + phase) / points`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub points: u64,
    phase: f64,
}

impl Grid {
    /// The coarsest grid that holds most of some sorted numbers, or all of a few. It may come from
    /// decimals, from bits, or from a divisor such as 32,767.
    pub fn of(sorted: &[f64]) -> Option<Self> {
        let probe = || sorted.iter().copied().step_by(sorted.len() / 1_000 + 1);
        let needed = if sorted.len() < MANY { sorted.len() } else { probe().count() / 2 + 1 };
        let divisor = Some(1.0 / least_gap(sorted)).filter(|&x| x < 1e9 && sorted.len() >= MANY);
        let decimals = (1..=9).map(|digits| 10u64.pow(digits));
        let tried = decimals.chain([1 << 30]).chain(divisor.map(|x| x.round() as u64));
        let mut tried = tried.map(|points| Self { points, phase: 0.0 });
        let grid =
            tried.find(|grid| probe().filter(|&x| grid.point(x).is_some()).count() >= needed)?;
        let first = probe().find_map(|x| grid.point(x))?;
        let distances = probe().filter_map(|x| grid.point(x)).map(|i| i.abs_diff(first));
        let stride = if sorted.len() < MANY { 1 } else { distances.fold(grid.points, gcd) };
        Some(Self { points: grid.points / stride, phase: (first % stride) as f64 / stride as f64 })
    }

    /// The point at which a number lies. It may have been through single precision.
    pub fn point(self, number: f64) -> Option<u64> {
        let scaled = number * self.points as f64 - self.phase;
        let slack = if self.points <= 100_000 { 1e-7 * self.points as f64 } else { 1e-6 };
        ((scaled - scaled.round()).abs() <= slack).then(|| scaled.round() as u64 % self.points)
    }

    pub fn number(self, point: u64) -> f64 {
        (point as f64 + self.phase) / self.points as f64
    }

    /// The same points, as they lie when they are counted from `start` with this sign.
    pub fn counted_from(self, start: f64, sign: f64) -> Self {
        let phase = (sign * (self.phase - start * self.points as f64)).rem_euclid(1.0);
        Self { phase: if (1e-6..1.0 - 1e-6).contains(&phase) { phase } else { 0.0 }, ..self }
    }
}

/// The least distance between different sorted numbers, or 1.
pub fn least_gap(sorted: &[f64]) -> f64 {
    sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0).fold(1.0, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};

    fn points(count: usize, store: impl Fn(f64) -> f64) -> Option<u64> {
        let mut random = Random::new(1, Stream::Draw);
        let mut numbers: Vec<f64> = (0..count).map(|_| store(random.uniform())).collect();
        numbers.sort_by(f64::total_cmp);
        Grid::of(&numbers).map(|grid| grid.points)
    }

    #[test]
    fn finds_decimals_bits_divisors_and_midpoints() {
        let on = |points: f64| move |x: f64| (x * points).floor() / points;
        assert_eq!(points(500, |x| x), None);
        assert_eq!(points(8, on(1e4)), Some(10_000));
        assert_eq!(points(500, on(65_536.0)), Some(65_536));
        assert_eq!(points(5_000, on(32_767.0)), Some(32_767));
        assert_eq!(points(500, |x| on(1e4)(x) + 5e-5), Some(10_000));
        assert_eq!(points(500, |x| f64::from(on(1e4)(x) as f32)), Some(10_000));
        assert_eq!(points(500, |x| on(if x < 0.1 { 1e5 } else { 1e4 })(x)), Some(10_000));
    }
}
