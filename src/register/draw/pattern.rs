//! Which units leave a panel with a pattern, and which come back, in each history.
//!
//! No age is stored. A unit's *life* in a history is the rounds that it has been in the sample, back
//! to its last long absence, with the latest in bit 0. Each age of the pattern takes an equal share of
//! the sample. It takes first those who have followed the pattern from its start, and then those who
//! entered part of the way through. So the first wave comes to have every age, and entrants fill the
//! ages that deaths or a larger sample have left short.

use super::layer::{fetched, Layer};
use crate::base::{dice::Dice, lists::Lists, memory, random::Random, watch::Watch};
use crate::design::Pattern;
use crate::error::Result;
use crate::register::state::numbering::{Seat, Seats};
use crate::register::table::HistorySet;

pub struct Cycle<'a> {
    pattern: Pattern,
    /// The kept survey, and the last wave of each round before its own.
    waves: Vec<Layer<'a>>,
    /// Every life that the pattern allows, rising. A *class* is the number of one. A life that it
    /// does not allow goes by its last spell alone, in a second set of classes.
    lives: Vec<u64>,
    /// Each class with an age that it may fill, the first choices first.
    steps: Vec<(usize, usize)>,
}

/// A unit in one history.
#[derive(Clone, Copy)]
struct Cell {
    seat: Seat,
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
        (seats, counts): (Seats, &[u32]),
        histories: usize,
        random: &mut Random,
        watch: &Watch,
    ) -> Result<[Lists; 2]> {
        let mut cells = self.cells(seats, histories, watch)?;
        self.choose(&mut cells, (seats, counts), histories, &mut Dice::new(random), watch)?;
        let list = |is_in: bool| {
            let own = cells.iter().filter(|cell| cell.is_in == is_in && cell.is_wanted != is_in);
            Lists::group(
                counts.len(),
                own.map(|cell| (seats.before(cell.seat), u32::from(cell.history))),
            )
        };
        Ok([list(true)?, list(false)?])
    }

    /// The cells that are in the kept wave or may be resting.
    fn cells(&self, seats: Seats, histories: usize, watch: &Watch) -> Result<Vec<Cell>> {
        let (mut rounds, mut buffer) =
            (memory::filled(histories, 0u64)?, HistorySet::buffer(histories)?);
        let (mut cells, mut met) = (Vec::new(), memory::with_capacity(histories)?);
        let rest = self.pattern.longest_rest();
        for seat in fetched(&self.waves, seats) {
            for (back, wave) in self.waves.iter().enumerate() {
                watch.spend(2 * wave.of(seat).bytes.len())?;
                wave.of(seat).for_each(&mut buffer, |m| {
                    if rounds[m] == 0 && back <= rest {
                        met.push(m as u16);
                    }
                    rounds[m] |= u64::from(rounds[m] != 0 || back <= rest) << back;
                });
            }
            for history in met.drain(..) {
                let own = std::mem::take(&mut rounds[usize::from(history)]);
                let (class, is_in) = (self.class(own, rest), own & 1 == 1);
                memory::push(&mut cells, Cell { seat, history, class, is_in, is_wanted: false })?;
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
        (seats, counts): (Seats, &[u32]),
        histories: usize,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<()> {
        let total: usize = counts.iter().map(|&count| count as usize).sum();
        let classes =
            cells.iter().zip(0..).filter_map(|(cell, k)| Some((usize::from(cell.class?), k)));
        let mut classes = Lists::group(2 * self.lives.len(), classes)?;
        (0..classes.len()).for_each(|class| dice.shuffle(classes.list_mut(class)));
        let (span, visits) = (self.pattern.span(), self.pattern.visits());
        let mut lacking = memory::filled(span, total.div_ceil(visits))?;
        let mut by_history = Room::new(
            self.pattern,
            std::iter::repeat_n(total.div_ceil(histories) as u32, histories),
        )?;
        let mut by_unit = Room::new(self.pattern, counts.iter().copied())?;
        for &(class, age) in &self.steps {
            if lacking[age] == 0 || classes[class].is_empty() {
                continue;
            }
            watch.spend(8 * classes[class].len() + histories)?;
            let is_free = |&k: &u32| !cells[k as usize].is_wanted;
            let mut free = memory::collect(classes[class].iter().copied().filter(is_free))?;
            if free.len() > lacking[age] {
                free = evenly(&free, cells, by_history.of_age(age)?)?;
            }
            for k in free {
                let cell = &mut cells[k as usize];
                let (unit, history) = (seats.before(cell.seat), usize::from(cell.history));
                if lacking[age] > 0 && by_unit.has(unit, age) && by_history.has(history, age) {
                    (cell.is_wanted, lacking[age]) = (true, lacking[age] - 1);
                    by_unit.take(unit, age)?;
                    by_history.take(history, age)?;
                }
            }
        }
        Ok(())
    }
}

/// The cells that each unit, or each history, can still take.
struct Room {
    left: Vec<u32>,
    /// The most of one age. Only an irregular pattern needs such a limit to keep its ages even.
    most: Vec<u32>,
    /// For each age, how many each has taken. It is empty until the age has any.
    taken: Vec<Vec<u32>>,
}

impl Room {
    fn new(pattern: Pattern, sizes: impl Iterator<Item = u32>) -> Result<Self> {
        let (left, ages) =
            (memory::collect(sizes)?, if pattern.is_regular() { 1 } else { pattern.visits() });
        let most = memory::collect(left.iter().map(|size| size.div_ceil(ages as u32)))?;
        Ok(Self { left, most, taken: memory::filled(pattern.span(), Vec::new())? })
    }

    fn of_age(&mut self, age: usize) -> Result<&mut [u32]> {
        if self.taken[age].is_empty() {
            self.taken[age] = memory::filled(self.left.len(), 0)?;
        }
        Ok(&mut self.taken[age])
    }

    fn has(&self, own: usize, age: usize) -> bool {
        self.left[own] > 0 && self.taken[age].get(own).is_none_or(|&taken| taken < self.most[own])
    }

    fn take(&mut self, own: usize, age: usize) -> Result<()> {
        self.left[own] -= 1;
        self.of_age(age).map(|taken| taken[own] += 1)
    }
}

/// Orders some cells so that the histories with the fewest of an age get theirs first.
fn evenly(free: &[u32], cells: &[Cell], of_age: &[u32]) -> Result<Vec<u32>> {
    let mut next = memory::copied(of_age)?;
    let ranked = memory::collect(free.iter().map(|&k| {
        let next = &mut next[usize::from(cells[k as usize].history)];
        (std::mem::replace(next, *next + 1) as usize, k)
    }))?;
    let ranks = next.iter().max().map_or(0, |&most| most as usize);
    memory::copied(Lists::group(ranks, ranked.iter().copied())?.items())
}
