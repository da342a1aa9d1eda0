//! Turns priorities and weights into whole numbers that can simply be added.

use crate::base::{gcd, memory};
use crate::error::{error, Result};
use crate::limits;
use crate::register::state::record::Relation;
use crate::solver::assignment::COST_BITS;

/// The parts into which a priority's greatest weight is split, the finest first. Each has many
/// divisors, so that weights in simple ratios keep them.
const RESOLUTIONS: [f64; 3] = [720_720.0, 5_040.0, 60.0];
/// How many times the least of one priority outweighs all that is below it, the safest first. A
/// chain of that many moves cannot trade a higher priority for lower ones.
const MARGINS: [u128; 4] = [1 << 16, 1 << 8, 16, 4];

/// What each relation is worth.
pub fn worth(relations: &[Relation]) -> Result<Vec<i64>> {
    let mut sorted = memory::collect(0..relations.len())?;
    sorted.sort_unstable_by_key(|&k| (relations[k].priority, k));
    let levels =
        memory::collect(sorted.chunk_by(|&a, &b| relations[a].priority == relations[b].priority))?;
    limits::PRIORITIES.check(levels.len())?;
    let mut worth = memory::filled(relations.len(), 0)?;
    for resolution in RESOLUTIONS {
        if MARGINS.iter().any(|&margin| fill(relations, &levels, resolution, margin, &mut worth)) {
            return Ok(worth);
        }
    }
    Err(error!(
        TooLarge,
        "{} priorities are too many for {} relations with these weights; merge some priorities",
        levels.len(),
        relations.len()
    ))
}

/// Tells whether the numbers fit.
fn fill(
    relations: &[Relation],
    levels: &[&[usize]],
    resolution: f64,
    margin: u128,
    worth: &mut [i64],
) -> bool {
    let mut total = 0;
    for level in levels {
        let greatest = level.iter().map(|&k| relations[k].weight).fold(0.0, f64::max);
        let parts =
            |k: usize| ((relations[k].weight / greatest * resolution).round() as u64).max(1);
        let common = level.iter().fold(0, |common, &k| gcd(common, parts(k)));
        let unit = (margin * total).max(1);
        for &k in *level {
            let own = unit * u128::from(parts(k) / common);
            // Rotation makes a survey worth that much either way.
            total += own << u32::from(relations[k].share > 0.0);
            worth[k] = own as i64;
        }
        if total >> COST_BITS > 0 {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Goal;

    fn worth_of(relations: &[(i32, f64)]) -> Result<Vec<i64>> {
        let relation = |&(priority, weight): &(i32, f64)| Relation {
            survey: 0,
            goal: Goal::Minimize,
            priority,
            weight,
            share: 0.0,
        };
        worth(&relations.iter().map(relation).collect::<Vec<_>>())
    }

    #[test]
    fn weights_keep_their_ratios_and_a_priority_outweighs_them_all() {
        assert_eq!(worth_of(&[(0, 10.0), (7, 1e-9), (0, 15.0)]).unwrap(), [2, 5 << 16, 3]);
    }

    #[test]
    fn the_most_priorities_fit_with_a_thousand_relations_at_one_of_them() {
        let priorities = (0..limits::PRIORITIES.most as i32).map(|priority| (priority, 1.0));
        let mut relations: Vec<_> = priorities.chain([(0, 1.0); 1_000]).collect();
        assert_eq!(worth_of(&relations).unwrap()[1], 4 * 1_001);
        relations.push((-1, 1.0));
        assert!(worth_of(&relations).is_err());
    }
}
