//! A survey's places as bytes: what cannot be guessed from an earlier survey, or from the stratum.

use std::mem::replace;

use super::reader::Reader;
use super::sink::{Buffer, Sink};
use crate::base::{fixed, memory};
use crate::error::Result;
use crate::register::record::{Places, Record};
use crate::register::units::Units;

/// Stands for the base's place of a unit that it lacks.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Guess {
    NoColumn,
    /// The last value in the same stratum.
    Last,
    /// The unit's value in the base.
    Base,
}

const GUESSES: [Guess; 3] = [Guess::NoColumn, Guess::Last, Guess::Base];

/// What the guesses go by.
#[derive(Clone, Copy)]
struct Clues<'a> {
    /// The base's place for each of the survey's own.
    from: &'a [u32],
    /// Empty for the column of strata itself.
    strata: &'a [u32],
    strata_count: usize,
}

impl Clues<'_> {
    #[inline]
    fn stratum(self, place: usize) -> usize {
        self.strata.get(place).map_or(0, |&stratum| stratum as usize)
    }

    #[inline]
    fn in_base<T: Copy + Default>(self, base: &[T], place: usize) -> T {
        base.get(self.from[place] as usize).copied().unwrap_or_default()
    }
}

/// The base's place for each of a survey's own.
pub fn align(record: &Record, own: &Places, base: &Places) -> Result<Vec<u32>> {
    let mut places = memory::filled(record.known_units, NONE)?;
    base.units.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
    memory::collect(own.units.iter().map(|&unit| places[unit as usize]))
}

/// Whether the two frames have half of their units in common.
pub fn are_alike(from: &[u32], base: &Places) -> bool {
    2 * from.iter().filter(|&&place| place != NONE).count() >= from.len().max(base.units.len())
}

pub fn write(record: &Record, own: &Places, base: &Places, from: &[u32]) -> Result<Vec<u8>> {
    let mut gone = memory::filled(base.units.len(), true)?;
    let mut come = memory::filled(record.known_units, false)?;
    for (&unit, &there) in own.units.iter().zip(from) {
        match there {
            NONE => come[unit as usize] = true,
            _ => gone[there as usize] = false,
        }
    }
    let mut sink = Buffer::default();
    [gone, come].iter().for_each(|set| sink.runs(set));
    let clues = Clues { from, strata: &[], strata_count: record.strata_count() };
    write_column(&mut sink, &own.strata, &base.strata, clues)?;
    let clues = Clues { strata: &own.strata, ..clues };
    write_column(&mut sink, &own.ranks, &base.ranks, clues)?;
    write_column(&mut sink, &own.pi, &base.pi, clues)?;
    write_column(&mut sink, &own.numbers, &base.numbers, clues)?;
    sink.finish()
}

fn write_column<T>(sink: &mut Buffer, values: &[T], base: &[T], clues: Clues) -> Result<()>
where
    T: Copy + Default + PartialEq + Into<u64>,
{
    if values.is_empty() {
        sink.code(&GUESSES, Guess::NoColumn);
        return Ok(());
    }
    let (mut last, places) = (memory::filled(clues.strata_count, T::default())?, 0..values.len());
    let unlike_last = |k: usize| replace(&mut last[clues.stratum(k)], values[k]) != values[k];
    let by_last = memory::collect(places.clone().map(unlike_last))?;
    let by_base = memory::collect(places.map(|k| clues.in_base(base, k) != values[k]))?;
    let count = |misses: &[bool]| misses.iter().filter(|&&miss| miss).count();
    let (guess, misses) = match count(&by_base) < count(&by_last) {
        true => (Guess::Base, by_base),
        false => (Guess::Last, by_last),
    };
    let missed = || values.iter().zip(&misses).filter(|(_, &miss)| miss).map(|(&v, _)| v.into());
    let width = missed().fold(1, |all: u64, value| all | value).ilog2() as usize / 8 + 1;
    sink.code(&GUESSES, guess);
    sink.runs(&misses);
    sink.put(&[width as u8]);
    missed().for_each(|value: u64| sink.put(&value.to_le_bytes()[..width]));
    Ok(())
}

/// Checks all that it reads.
pub fn read(part: &mut Reader, record: &Record, base: &Places, all: &Units) -> Result<Places> {
    let (units, from) = read_frame(part, record, base, all)?;
    let clues = Clues { from: &from, strata: &[], strata_count: record.strata_count() };
    let strata = read_column(part, &base.strata, clues)?;
    part.require(strata.iter().all(|&stratum| (stratum as usize) < clues.strata_count), "stratum")?;
    let clues = Clues { strata: &strata, ..clues };
    let ranks = read_column(part, &base.ranks, clues)?;
    let pi = read_column(part, &base.pi, clues)?;
    let numbers = read_column(part, &base.numbers, clues)?;
    part.end()?;
    let places = Places { units, strata, ranks, pi, numbers };
    check(part, record, &places).map(|()| places)
}

/// The unit in each place, and its place in the base.
fn read_frame(
    part: &mut Reader,
    record: &Record,
    base: &Places,
    all: &Units,
) -> Result<(Vec<u32>, Vec<u32>)> {
    let mut stays = memory::filled(base.units.len(), true)?;
    part.runs(base.units.len())?.into_iter().for_each(|gone| stays[gone].fill(false));
    let come = part.runs(record.known_units)?.into_iter().flatten().map(|unit| unit as u32);
    let come = all.by_id(memory::collect(come)?, part.watch)?;
    let size = come.len() + stays.iter().filter(|&&stays| stays).count();
    part.require(size == record.size, "frame")?;
    part.watch.spend(4 * size + stays.len())?;
    let mut frame = (memory::with_capacity(size)?, memory::with_capacity(size)?);
    let mut come = come.into_iter().peekable();
    for (there, &unit) in base.units.iter().enumerate().filter(|&(there, _)| stays[there]) {
        while let Some(new) = come.next_if(|&new| all.id(new) <= all.id(unit)) {
            part.require(new != unit, "list of units")?;
            frame.extend([(new, NONE)]);
        }
        frame.0.push(unit);
        frame.1.push(there as u32);
    }
    frame.extend(come.map(|new| (new, NONE)));
    Ok(frame)
}

fn read_column<T>(part: &mut Reader, base: &[T], clues: Clues) -> Result<Vec<T>>
where
    T: Copy + Default + TryFrom<u64>,
{
    let (guess, size) = (part.code(&GUESSES)?, clues.from.len());
    if guess == Guess::NoColumn {
        return Ok(Vec::new());
    }
    part.watch.spend(2 * size)?;
    let (misses, width) = (part.runs(size)?, usize::from(part.take::<1>()?[0]));
    part.require((1..=size_of::<T>()).contains(&width), "width")?;
    let mut last = memory::filled(clues.strata_count, T::default())?;
    let mut values = memory::with_capacity(size)?;
    for run in misses.into_iter().chain(std::iter::once(size..size)) {
        let guessed = values.len()..run.start;
        match guess {
            Guess::Base => values.extend(guessed.map(|place| clues.in_base(base, place))),
            _ => values.extend(guessed.map(|place| last[clues.stratum(place)])),
        }
        for bytes in part.bytes(width.saturating_mul(run.len()))?.chunks_exact(width) {
            let value = bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte));
            let value = T::try_from(value).unwrap_or_default();
            last[clues.stratum(values.len())] = value;
            values.push(value);
        }
    }
    Ok(values)
}

/// The lengths of the columns, and the values of all but the units and the strata.
pub fn check(part: &Reader, record: &Record, places: &Places) -> Result<()> {
    let (Places { strata, ranks, pi, numbers, .. }, size) = (places, record.size);
    let optional = [ranks.len(), numbers.len()].iter().all(|length| [0, size].contains(length));
    part.require([strata.len(), pi.len()] == [size; 2] && optional, "frame")?;
    let mut seen = memory::filled(ranks.len(), false)?;
    let is_new = |&rank: &u32| seen.get_mut(rank as usize).is_some_and(|seen| !replace(seen, true));
    part.require(ranks.iter().all(is_new), "sort order")?;
    part.require(pi.iter().all(|pi| (1..=fixed::ONE).contains(pi)), "probability")?;
    part.require(numbers.iter().all(|&number| number < fixed::ONE), "permanent number")
}
