//! Counts and lists the subsets of given sizes.

use std::ops::RangeInclusive;

use crate::base::memory;
use crate::error::Result;

/// Exact while the count is small, and infinite past 1e308.
pub fn count(items: usize, sizes: RangeInclusive<usize>) -> f64 {
    let one_more =
        |ways: f64, size: usize| (ways / (size + 1) as f64 * (items - size) as f64).round();
    // With 1,100 factors the count has overflowed anyway.
    let factors = (*sizes.start()).min(items - sizes.start()).min(1_100);
    let (mut ways, mut total) = ((0..factors).fold(1.0, one_more), 0.0f64);
    for size in sizes {
        total += ways;
        if total.is_infinite() {
            break;
        }
        ways = one_more(ways, size);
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
