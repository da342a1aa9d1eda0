//! How many units of each age leave a stratum, in each history.
//!
//! The share is met over all the histories together. So a stratum of one unit loses it in just that
//! share of them, and they are those in which it has served longest.

use std::cmp::Reverse;

use crate::base::{dice::Dice, memory, random::Random};
use crate::error::Result;
use crate::register::panels::waves::WHOLE_TURN;

/// A cohort is the kept units of one history that have served equally long. Those of one age lie
/// together, the youngest first, so that a step can take several histories at once.
pub struct Cohorts {
    units: Vec<i32>,
    leaving: Vec<i32>,
    histories: usize,
}

/// How many may leave each history.
struct Rooms {
    least: Vec<i32>,
    most: Vec<i32>,
    /// Its own share, rounded down and up.
    fair: [Vec<i32>; 2],
}

impl Rooms {
    /// Level 0 is the fair number rounded down, and level 1 that rounded up.
    fn at(&self, level: i32) -> impl Iterator<Item = i32> + '_ {
        let (fair, step) = (&self.fair[usize::from(level > 0)], level - i32::from(level > 0));
        let bounds = self.least.iter().zip(&self.most);
        fair.iter()
            .zip(bounds)
            .map(move |(fair, (&least, &most))| (fair + step).max(least).min(most))
    }
}

fn total(counts: impl Iterator<Item = i32>) -> u64 {
    counts.map(|count| u64::from(count as u32)).sum()
}

/// The number of rounds that a unit should serve.
fn turn(share: f64) -> usize {
    (WHOLE_TURN / share).ceil() as usize
}

impl Cohorts {
    /// Each member is given by the place of its cohort.
    pub fn new(
        histories: usize,
        depth: usize,
        members: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        let mut units = memory::filled(histories * depth, 0)?;
        members.for_each(|cohort| units[cohort] += 1);
        Ok(Self { leaving: memory::filled(units.len(), 0)?, units, histories })
    }

    /// Decides how many leave each cohort. With `oldest_must_leave`, that can exceed the share.
    pub fn rotate(
        &mut self,
        share: f64,
        oldest_must_leave: bool,
        random: &mut Random,
    ) -> Result<()> {
        let (wanted, rooms) = self.rooms(share, oldest_must_leave, random)?;
        let total = |level| total(rooms.at(level));
        // A level that gives just the number wanted is as good as any higher one.
        let (mut level, mut too_high) = (0, 1);
        if wanted < total(0) || total(1) < wanted {
            let widest = rooms.fair[1].iter().chain(&rooms.most).copied().max().unwrap_or(0);
            (level, too_high) = (-widest, widest + 2);
        }
        while too_high - level > 1 {
            let middle = level + (too_high - level) / 2;
            *(if total(middle) <= wanted { &mut level } else { &mut too_high }) = middle;
        }

        let mut left = memory::collect(rooms.at(level))?;
        let ages = self.units.chunks(self.histories).zip(self.leaving.chunks_mut(self.histories));
        for (units, leaving) in ages.rev() {
            for ((&units, leaving), left) in units.iter().zip(leaving).zip(&mut left) {
                *leaving = units.min(*left);
                *left -= *leaving;
            }
        }
        let may_rise = rooms.at(level + 1).zip(rooms.at(level)).map(|(next, now)| next > now);
        self.add_leavers(wanted.saturating_sub(total(level)) as usize, may_rise, random)
    }

    /// The histories that lose one more are those whose next in line is the most pressing.
    fn add_leavers(
        &mut self,
        mut more: usize,
        may_rise: impl Iterator<Item = bool>,
        random: &mut Random,
    ) -> Result<()> {
        let (mut is_open, dice) = (memory::collect(may_rise)?, &mut Dice::new(random));
        let mut in_line = memory::filled(self.histories, (Reverse(0), 0, 0))?;
        let ages = self.units.chunks(self.histories).zip(self.leaving.chunks_mut(self.histories));
        for (units, leaving) in ages.rev() {
            if more == 0 {
                break;
            }
            let mut found = 0;
            for (history, is_open) in is_open.iter_mut().enumerate() {
                let staying = units[history] - leaving[history];
                in_line[found] = (Reverse(staying), 0, history as u16);
                found += usize::from(*is_open & (staying > 0));
                *is_open &= staying == 0;
            }
            if more < found {
                in_line[..found].iter_mut().for_each(|next| next.1 = dice.next_u32());
                in_line[..found].select_nth_unstable(more);
                found = more;
            }
            in_line[..found].iter().for_each(|next| leaving[usize::from(next.2)] += 1);
            more -= found;
        }
        Ok(())
    }

    /// The number to leave in all, and the room in each history. Those who have served a turn go
    /// before any other, whichever history they are in.
    fn rooms(
        &self,
        share: f64,
        oldest_must_leave: bool,
        random: &mut Random,
    ) -> Result<(u64, Rooms)> {
        let depth = self.units.len() / self.histories;
        let from_age = |age: usize| {
            let mut sums = memory::filled(self.histories, 0)?;
            for units in self.units.chunks(self.histories).skip(age) {
                sums.iter_mut().zip(units).for_each(|(sum, units)| *sum += units);
            }
            Ok(sums)
        };
        let (veteran, bound) = (turn(share) - 1, depth - usize::from(oldest_must_leave));
        let kept: Vec<i32> = from_age(0)?;
        let wanted = (share * total(kept.iter().copied()) as f64 + random.uniform()) as u64;
        let veterans = self.units.iter().copied().skip(veteran.min(depth) * self.histories);
        let (least, most) = match total(veterans) > wanted {
            true => (bound, veteran.min(bound)),
            false => (veteran.min(bound), 0),
        };
        // The margin keeps a product such as 0.1 times 30 whole.
        let fair = |margin: f64| {
            let largest = kept.iter().copied().max().unwrap_or(0);
            let of =
                memory::collect((0..largest + 1).map(|n| (share * f64::from(n) + margin) as i32))?;
            memory::collect(kept.iter().map(|&kept| of[kept as usize]))
        };
        let fair = [fair(1e-9)?, fair(1.0 - 1e-9)?];
        Ok((wanted, Rooms { least: from_age(least)?, most: from_age(most)?, fair }))
    }

    /// Whether a cohort's next unit leaves. Those that do are a simple random sample of it.
    #[inline]
    pub fn next_leaves(&mut self, cohort: usize, dice: &mut Dice) -> bool {
        let (units, leaving) = (&mut self.units[cohort], &mut self.leaving[cohort]);
        // Drawing for a cohort that is settled costs less than telling it from the others.
        let leaves = dice.below(*units as usize) < *leaving as usize;
        (*units, *leaving) = (*units - 1, *leaving - i32::from(leaves));
        leaves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Stream;

    /// The leavers of each cohort, from the units of each, with the youngest first.
    fn leavers<const DEPTH: usize>(units: &[[usize; DEPTH]], share: f64, must: bool) -> Vec<i32> {
        let cohort = |k: usize| k % DEPTH * units.len() + k / DEPTH;
        let members = units.concat().into_iter().enumerate().flat_map(|(k, n)| vec![cohort(k); n]);
        let mut cohorts = Cohorts::new(units.len(), DEPTH, members).unwrap();
        cohorts.rotate(share, must, &mut Random::new(1, Stream::Draw)).unwrap();
        (0..DEPTH * units.len()).map(|k| cohorts.leaving[cohort(k)]).collect()
    }

    #[test]
    fn a_rounded_share_gives_the_turn_that_it_stands_for() {
        assert_eq!(
            [1.0, 0.5, 0.4, 0.33, 0.3, 0.25, 0.167, 0.083].map(turn),
            [1, 2, 3, 3, 4, 4, 6, 12]
        );
    }

    #[test]
    fn the_odd_leavers_are_the_oldest_and_then_from_the_largest_cohorts() {
        assert_eq!(
            leavers(&[[1, 0], [0, 1], [1, 0], [1, 0]], 0.25, false),
            [0, 0, 0, 1, 0, 0, 0, 0]
        );
        assert_eq!(leavers(&[[1, 1], [0, 2]], 0.25, false), [0, 0, 0, 1]);
    }

    #[test]
    fn veterans_go_first_and_only_those_past_their_turn_exceed_the_share() {
        assert_eq!(leavers(&[[2, 6], [8, 0]], 0.5, false), [0, 6, 2, 0]);
        assert_eq!(leavers(&[[0, 8], [2, 6]], 0.5, false), [0, 4, 0, 4]);
        assert_eq!(leavers(&[[0, 8], [2, 6]], 0.5, true), [0, 8, 0, 6]);
    }
}
