//! Grows all histories of a stratum together, unit by unit.
//!
//! Each history has its design's chance of the next unit, given what it holds so far. One systematic
//! sample across the histories decides, so each follows the design, and together they cover the
//! unit evenly. The start of that sample is drawn given what the real history did.

use std::ops::Range;

use super::candidate::Candidate;
use super::weighted::Weighted;
use super::Adoption;
use crate::base::fixed::{self, BITS, ONE};
use crate::base::{levels::Levels, memory, random::Random};
use crate::error::Result;

/// A history's *level* is all that its chance depends on: nothing under Poisson sampling, the number
/// of its units under simple random sampling, and a little more under the weighted schemes.
pub enum Law {
    Poisson,
    SimpleRandom,
    Weighted(Weighted),
}

/// `n` counts any phantom unit, which comes first. `first_chance` replaces that one's chance.
pub fn grow(
    adoption: &mut Adoption,
    units: &[Candidate],
    n: usize,
    mut law: Law,
    first_chance: Option<u64>,
    random: &mut Random,
) -> Result<()> {
    let (histories, real) = (adoption.past.histories, adoption.real);
    let mut levels = Levels::new(memory::filled(histories, 0)?, 2 * n + 1)?;
    let (mut groups, mut picked) =
        (memory::with_capacity(histories)?, memory::with_capacity(histories)?);
    for (k, unit) in units.iter().enumerate() {
        if let Law::Weighted(weighted) = &mut law {
            weighted.move_to(k, adoption.watch)?;
        }
        let left = units.len() - k;
        let one_in_left = ONE / left as u64;
        let chance = |level: u32| match (&law, first_chance) {
            (_, Some(chance)) if k == 0 => chance,
            (Law::Weighted(weighted), _) => weighted.chance(level),
            (Law::SimpleRandom, _) if unit.place.is_some() => match n - level as usize {
                wanted if wanted == left => ONE,
                wanted => wanted as u64 * one_in_left,
            },
            _ => unit.pi,
        };
        groups.clear();
        let mut next = 0;
        while let Some((level, group)) = levels.group_from(next) {
            next = group.end;
            groups.push(Group { level, chance: chance(level), range: group });
        }
        adoption.watch.spend(4 * groups.len())?;
        let start = pick(&groups, &mut levels, (real, unit.sampled), random, &mut picked);
        for &history in &picked {
            let steps = match &law {
                Law::Poisson => 0,
                Law::SimpleRandom => 1,
                Law::Weighted(weighted) => {
                    weighted.steps(levels.of(history), history == real, random)
                }
            };
            (0..steps).for_each(|_| levels.raise(history));
        }
        if let Some(place) = unit.place {
            adoption.numbers[place] = start;
            adoption.set(place, &mut picked)?;
        }
    }
    Ok(())
}

/// The histories of one level.
struct Group {
    level: u32,
    chance: u64,
    /// Where they lie among all the histories, by level.
    range: Range<usize>,
}

impl Group {
    fn length(&self) -> u128 {
        self.range.len() as u128 * u128::from(self.chance)
    }
}

/// Picks the histories that take a unit, and returns the start. Within a group they stand in random
/// order, so the start gives only their number, and which they are is a simple random sample.
fn pick(
    groups: &[Group],
    levels: &mut Levels,
    (real, sampled): (u16, bool),
    random: &mut Random,
    picked: &mut Vec<u16>,
) -> u64 {
    let own = groups.partition_point(|group| group.level < levels.of(real));
    let Group { chance, range, .. } = &groups[own];
    let before = groups[..own].iter().map(Group::length).sum::<u128>()
        + u128::from(random.below(range.len() as u64)) * u128::from(*chance);
    let within = if sampled { random.below(*chance) } else { chance + random.below(ONE - chance) };
    let start = fixed::fraction((before + u128::from(within)) as u64);

    picked.clear();
    let mut end = 0;
    for (k, group) in groups.iter().enumerate() {
        end += group.length();
        let points = ((end + u128::from(ONE - 1 - start)) >> BITS) as usize;
        if k == own && sampled {
            picked.push(real);
        }
        if picked.len() < points {
            let below = |bound| random.below(bound as u64) as usize;
            levels.pick(group.range.clone(), points, |history| history != real, below, picked);
        }
    }
    start
}
