//! Shares a total sample size out among strata, in whole numbers.
//!
//! Each unit in turn goes to the stratum with the greatest claim. For Neyman's rule that is where it
//! lowers the variance most, which gives the exact optimum. For a proportional rule it
//! is Webster's, which rounds each share to the nearest number as far as the total allows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{memory, watch::Watch};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Allocation {
    Proportional,
    Neyman,
}

/// A stratum's weight under the rule, and the bounds on its sample size.
#[derive(Clone, Copy)]
pub struct Claim {
    pub weight: f64,
    pub least: usize,
    pub most: usize,
}

/// The total must lie within the sums of the bounds.
pub fn allocate(
    claims: &[Claim],
    total: usize,
    rule: Allocation,
    watch: &Watch,
) -> Result<Vec<usize>> {
    let mut sizes = memory::collect(claims.iter().map(|claim| claim.least))?;
    // Positive numbers sort as their bits do. Ties, as among weights of 0, go by the number of units.
    let priority = |stratum: usize, n: usize| {
        let (Claim { weight, most, .. }, n) = (claims[stratum], n as f64);
        let divisor = if rule == Allocation::Neyman { (n * (n + 1.0)).sqrt() } else { n + 0.5 };
        let own = if weight > 0.0 { weight / divisor } else { 0.0 };
        (own.to_bits(), (most as f64 / (n + 0.5)).to_bits(), Reverse(stratum))
    };
    let open = (0..claims.len()).filter(|&h| sizes[h] < claims[h].most);
    let mut queue = BinaryHeap::from(memory::collect(open.map(|h| priority(h, sizes[h])))?);
    for _ in sizes.iter().sum()..total {
        watch.spend(32)?;
        let (.., Reverse(stratum)) = queue.pop().expect("the total is within its bounds");
        sizes[stratum] += 1;
        if sizes[stratum] < claims[stratum].most {
            queue.push(priority(stratum, sizes[stratum]));
        }
    }
    Ok(sizes)
}
