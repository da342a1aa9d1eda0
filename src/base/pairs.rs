//! How many members each pair of sets has in common, summed over many rounds of such sets.
//!
//! Each member has a word with a bit for each set that holds it. A new set collects the words of its
//! members, and their bits are counted side by side. So a member costs the same for 64 sets as for 2.

use super::memory;
use crate::error::Result;

/// So many words can be counted in lanes of one byte.
const BATCH: usize = 255;
const LANES: u64 = 0x0101_0101_0101_0101;

pub struct PairCounts {
    bound: usize,
    /// For each block of 64 sets, the word of each member.
    holders: Vec<u64>,
    /// The members so far in this round, unless they are so many that all may as well be cleared.
    touched: Vec<u16>,
    is_crowded: bool,
    /// By the later set, and then the earlier.
    counts: Vec<u64>,
}

impl PairCounts {
    /// The number of pairs among so many sets, which is where those with the next set begin.
    pub fn pairs(sets: usize) -> usize {
        sets * sets.saturating_sub(1) / 2
    }

    /// The members are numbers below `bound`.
    pub fn new(sets: usize, bound: usize) -> Result<Self> {
        Ok(Self {
            bound,
            holders: memory::filled(sets.div_ceil(64) * bound, 0)?,
            touched: memory::with_capacity(bound / 4)?,
            is_crowded: false,
            counts: memory::filled(Self::pairs(sets), 0)?,
        })
    }

    /// The sets of a round come in rising order, and an empty one may be left out.
    pub fn add(&mut self, set: usize, members: &[u16]) {
        let counts = &mut self.counts[Self::pairs(set)..][..set];
        for (counts, holders) in counts.chunks_mut(64).zip(self.holders.chunks(self.bound)) {
            members.chunks(BATCH).for_each(|batch| count_bits(batch, holders, counts));
        }
        let holders = &mut self.holders[set / 64 * self.bound..][..self.bound];
        members.iter().for_each(|&member| holders[usize::from(member)] |= 1 << (set % 64));
        self.is_crowded |= self.touched.len() + members.len() > self.bound / 4;
        if !self.is_crowded {
            self.touched.extend_from_slice(members);
        }
    }

    pub fn next_round(&mut self) {
        for holders in self.holders.chunks_mut(self.bound) {
            match self.is_crowded {
                true => holders.fill(0),
                false => self.touched.iter().for_each(|&member| holders[usize::from(member)] = 0),
            }
        }
        self.touched.clear();
        self.is_crowded = false;
    }

    pub fn finish(self) -> Vec<u64> {
        self.counts
    }
}

/// Adds to each count the number of these members whose word has its bit.
#[inline]
fn count_bits(members: &[u16], words: &[u64], counts: &mut [u64]) {
    // Two sets are the usual case, and need no lanes.
    if let [count] = counts {
        return *count += members.iter().map(|&own| words[usize::from(own)] & 1).sum::<u64>();
    }
    let (mut lanes, mut any) = ([0u64; 8], 0);
    for word in members.iter().map(|&member| words[usize::from(member)]) {
        lanes.iter_mut().zip(0..).for_each(|(lane, shift)| *lane += word >> shift & LANES);
        any |= word;
    }
    while any != 0 {
        let bit = any.trailing_zeros() as usize;
        counts[bit] += lanes[bit % 8] >> (bit / 8 * 8) & 0xff;
        any &= any - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_common_multiples_are_counted_in_each_round() {
        let multiples = |set: usize, end: u16| Vec::from_iter((0..end).step_by(set + 1));
        let (mut pairs, ends) = (PairCounts::new(130, 1_000).unwrap(), [1_000, 1, 2, 600]);
        for end in ends {
            (0..130).for_each(|set| pairs.add(set, &multiples(set, end)));
            pairs.next_round();
        }
        let common = |a: usize, b: usize| {
            let all = ends.iter().flat_map(|&end| multiples(a, end));
            all.filter(|&member| usize::from(member) % (b + 1) == 0).count() as u64
        };
        let wanted = (0..130).flat_map(|later| (0..later).map(move |set| common(later, set)));
        assert_eq!(pairs.finish(), Vec::from_iter(wanted));
    }
}
