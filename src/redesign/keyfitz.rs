//! Rule 3: Keyfitz's conditional probabilities, which need only each unit's own past.

use crate::base::fixed::ONE;
use crate::options::Goal;

/// A unit's probability of being in both samples, at the bound.
pub fn in_both(old: u64, new: u64, goal: Goal) -> u64 {
    match goal {
        Goal::Maximize => old.min(new),
        Goal::Minimize => (old + new).saturating_sub(ONE),
    }
}

/// Its probability of being in the new sample, given whether it is in the old.
pub fn conditional(old: u64, new: u64, sampled: bool, goal: Goal) -> u64 {
    let both = in_both(old, new, goal);
    let (joint, past) = if sampled { (both, old) } else { (new - both, ONE - old) };
    (u128::from(joint) * u128::from(ONE) / u128::from(past)) as u64
}
