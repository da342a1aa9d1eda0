//! Counts and lists the subsets of given sizes.

use std::ops::RangeInclusive;

use crate::base::memory;
use crate::error::Result;

/// Exact while the count is small, and infinite past 1e308.
pub fn count(items: usize, sizes: RangeInclusive<usize>) -> f64 {
    let mut total = 0.0f64;
    for size in sizes {
        let mut ways = 1.0f64;
        // With 1,100 factors the count has overflowed anyway.
        for chosen in 0..size.min(items - size).min(1_100) {
            ways = (ways / (chosen + 1) as f64 * (items - chosen) as f64).round();
        }
        total += ways;
        if total.is_infinite() {
            break;
        }
    }
    total
}

/// Visits each subset of `0..items` of one size, as rising positions.
pub fn for_each(
    items: usize,
    size: usize,
    mut visit: impl FnMut(&[usize]) -> Result<()>,
) -> Result<()> {
    let mut subset = memory::collect(0..size)?;
    loop {
        visit(&subset)?;
        let Some(last) = (0..size).rfind(|&i| subset[i] < items - size + i) else { return Ok(()) };
        subset[last] += 1;
        for i in last + 1..size {
            subset[i] = subset[i - 1] + 1;
        }
    }
}
