//! Probabilities as integers, so that sums are exact and every platform draws alike.

use super::memory;
use crate::error::Result;

pub const BITS: u32 = 60;
pub const ONE: u64 = 1 << BITS;
const SCALE: f64 = ONE as f64;

/// A positive probability stays positive, however small.
#[inline]
pub fn from_real(probability: f64) -> u64 {
    ((probability * SCALE) as i64 as u64).max(u64::from(probability > 0.0))
}

#[inline]
pub fn to_real(value: u64) -> f64 {
    value as f64 / SCALE
}

pub fn sum_to_real(sum: u128) -> f64 {
    sum as f64 / SCALE
}

#[inline]
pub fn fraction(value: u64) -> u64 {
    value & (ONE - 1)
}

/// The whole part of a sum, and its fraction.
pub fn split_sum(values: impl Iterator<Item = u64>) -> (usize, u64) {
    let sum: u128 = values.map(u128::from).sum();
    ((sum >> BITS) as usize, fraction(sum as u64))
}

/// What takes a value up to a whole number.
#[inline]
pub fn shortfall(value: u64) -> u64 {
    fraction(value.wrapping_neg())
}

/// Whether chance has any say in an event of this probability.
#[inline]
pub fn is_random(probability: u64) -> bool {
    fraction(probability) != 0
}

/// Converts probabilities that add to one but for rounding into some that add to exactly one.
pub fn distribution(probabilities: &[f64]) -> Result<Vec<u64>> {
    let mut values = memory::collect(probabilities.iter().map(|&p| from_real(p)))?;
    let total: u64 = values.iter().sum();
    if let Some(largest) = values.iter_mut().max() {
        *largest = *largest + ONE - total;
    }
    Ok(values)
}
