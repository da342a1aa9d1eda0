//! Which units leave a panel with a pattern, and which come back, in each history.
//!
//! No age is stored. A unit's *life* in a history is the rounds that it has been in the sample, back
//! to its last long absence, with the latest in bit 0. Each age of the pattern takes an equal share of
//! the sample. It takes first those who have followed the pattern from its start, and then those who
//! entered part of the way through. So the first wave comes to have every age, and entrants fill the
//! ages that deaths or a larger sample have left short.

use std::ops::Range;

use super::layer::{batch, Layer};
use crate::base::{dice::Dice, lists::Lists, memory, random::Random, watch::Watch};
use crate::design::Pattern;
use crate::error::Result;
use crate::register::table::Row;

pub struct Cycle<'a> {
    pattern: Pattern,
    /// The kept survey, and the last wave of each round before its own.
    waves: Vec<Layer<'a>>,
    /// Every life that the pattern allows, rising. A *class* is a position here. A life that it does
    /// not allow goes by its last spell alone, in a second set of classes.
    lives: Vec<u64>,
    /// Each class with an age that it may fill, the first choices first.
    steps: Vec<(usize, usize)>,
}

/// A unit in one history.
#[derive(Clone, Copy)]
struct Cell {
    /// The unit's position in its stratum.
    index: u32,
    history: u16,
    class: Option<u16>,
    is_in: bool,
    is_wanted: bool,
}

impl<'a> Cycle<'a> {
    pub fn new(pattern: Pattern, waves: Vec<Layer<'a>>) -> Result<Self> {
        let life = |entry: usize, age: usize| {
            (entry..age).fold(0, |life, own| life << 1 | u64::from(pattern.holds(own)))
        };
        let entries = (0..pattern.span()).filter(|&entry| pattern.holds(entry));
        let pairs =
            entries.flat_map(|entry| (entry + 1..=pattern.span()).map(move |age| (entry, age)));
        let mut lives = memory::collect(pairs.clone().map(|(entry, age)| life(entry, age)))?;
        lives.sort_unstable();
        lives.dedup();
        let class = |entry, age| lives.partition_point(|&own| own < life(entry, age));
        let wanted = pairs.filter(|&(_, age)| pattern.holds(age));
        let regular = wanted.clone().map(|(entry, age)| (class(entry, age), age));
        let spells = wanted.filter(|&(entry, age)| (entry..age).all(|own| pattern.holds(own)));
        let irregular = spells.map(|(entry, age)| (lives.len() + class(entry, age), age));
        let steps = memory::collect(regular.chain(irregular))?;
        Ok(Self { pattern, waves, lives, steps })
    }

    pub fn kept(&self) -> usize {
        self.waves[0].survey
    }

    /// For each unit of a stratum, the histories in which it is due to leave, and due back. `counts`
    /// has the number that each is to be in.
    pub fn due_and_back(
        &self,
        (slots, counts): (Range<usize>, &[u32]),
        histories: usize,
        random: &mut Random,
        watch: &Watch,
    ) -> Result<[Lists; 2]> {
        let mut cells = self.cells(slots, histories, watch)?;
        self.choose(&mut cells, counts, histories, &mut Dice::new(random), watch)?;
        let list = |is_in: bool| {
            let own = cells.iter().filter(|cell| cell.is_in == is_in && cell.is_wanted != is_in);
            Lists::group(
                counts.len(),
                own.map(|cell| (cell.index as usize, u32::from(cell.history))),
            )
        };
        Ok([list(true)?, list(false)?])
    }

    /// The cells that are in the kept wave or may be resting.
    fn cells(&self, slots: Range<usize>, histories: usize, watch: &Watch) -> Result<Vec<Cell>> {
        let (mut rounds, mut buffer) = (memory::filled(histories, 0u64)?, Row::buffer(histories)?);
        let (mut cells, mut met) = (Vec::new(), memory::with_capacity(histories)?);
        let (rest, batch) = (self.pattern.longest_rest(), batch(self.waves.len()));
        for (slot, index) in slots.clone().zip(0..) {
            if index as usize % batch == 0 {
                self.waves.iter().for_each(|wave| wave.fetch(slot..slots.end.min(slot + batch)));
            }
            for (back, wave) in self.waves.iter().enumerate() {
                watch.spend(2 * wave.row(slot).bytes.len())?;
                wave.row(slot).for_each(&mut buffer, |m| {
                    if rounds[m] == 0 && back <= rest {
                        met.push(m as u16);
                    }
                    rounds[m] |= u64::from(rounds[m] != 0 || back <= rest) << back;
                });
            }
            for history in met.drain(..) {
                let own = std::mem::take(&mut rounds[usize::from(history)]);
                let (class, is_in) = (self.class(own, rest), own & 1 == 1);
                memory::push(&mut cells, Cell { index, history, class, is_in, is_wanted: false })?;
            }
        }
        Ok(cells)
    }

    fn class(&self, rounds: u64, longest_rest: usize) -> Option<u16> {
        let absences = (1..=longest_rest).fold(!rounds, |all, back| all & !(rounds >> back));
        let below = |bits: u32| (1 << bits) - 1;
        let life = self.lives.binary_search(&(rounds & below(absences.trailing_zeros())));
        let spell = || self.lives.binary_search(&below(rounds.trailing_ones()));
        life.or_else(|_| spell().map(|class| self.lives.len() + class))
            .ok()
            .map(|class| class as u16)
    }

    fn choose(
        &self,
        cells: &mut [Cell],
        counts: &[u32],
        histories: usize,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<()> {
        let total: usize = counts.iter().map(|&count| count as usize).sum();
        let classes =
            cells.iter().zip(0..).filter_map(|(cell, k)| Some((usize::from(cell.class?), k)));
        let mut classes = Lists::group(2 * self.lives.len(), classes)?;
        (0..classes.len()).for_each(|class| dice.shuffle(classes.list_mut(class)));
        let mut lacking =
            memory::filled(self.pattern.span(), total.div_ceil(self.pattern.visits()))?;
        let mut of_age = memory::filled(self.pattern.span() * histories, 0)?;
        let mut history_room = memory::filled(histories, total.div_ceil(histories))?;
        let mut unit_room = memory::copied(counts)?;
        for &(class, age) in &self.steps {
            if lacking[age] == 0 || classes[class].is_empty() {
                continue;
            }
            watch.spend(8 * classes[class].len() + histories)?;
            let of_age = &mut of_age[age * histories..][..histories];
            let is_free = |&k: &u32| !cells[k as usize].is_wanted;
            let mut free = memory::collect(classes[class].iter().copied().filter(is_free))?;
            if free.len() > lacking[age] {
                free = evenly(&free, cells, of_age)?;
            }
            for k in free {
                let cell = &mut cells[k as usize];
                let (unit, history) = (cell.index as usize, usize::from(cell.history));
                if lacking[age] > 0 && unit_room[unit] > 0 && history_room[history] > 0 {
                    cell.is_wanted = true;
                    (lacking[age], of_age[history]) = (lacking[age] - 1, of_age[history] + 1);
                    (unit_room[unit], history_room[history]) =
                        (unit_room[unit] - 1, history_room[history] - 1);
                }
            }
        }
        Ok(())
    }
}

/// Orders some cells so that the histories with the fewest of an age get theirs first.
fn evenly(free: &[u32], cells: &[Cell], of_age: &[usize]) -> Result<Vec<u32>> {
    let mut next = memory::copied(of_age)?;
    let ranked = memory::collect(free.iter().map(|&k| {
        let next = &mut next[usize::from(cells[k as usize].history)];
        (std::mem::replace(next, *next + 1), k)
    }))?;
    let ranks = next.iter().max().copied().unwrap_or(0);
    memory::copied(Lists::group(ranks, ranked.iter().copied())?.items())
}
