//! A survey's places as bytes: what cannot be guessed from an earlier survey, or from the stratum.

use std::mem::replace;

use super::reader::Reader;
use super::sink::{Buffer, Sink};
use crate::base::{fixed, memory, numbered::Numbered};
use crate::error::Result;
use crate::register::state::numbering::{ByPlace, ByUnit, Place, Unit};
use crate::register::state::record::{Places, Record};
use crate::register::state::units::Units;

/// The base's place for each of a survey's own, unless the base lacks that unit.
type Aligned = ByPlace<Option<Place>>;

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
    from: &'a Aligned,
    /// Empty for the column of strata itself.
    strata: &'a ByPlace<u32>,
    strata_count: usize,
}

impl Clues<'_> {
    #[inline]
    fn stratum(self, place: Place) -> usize {
        self.strata.get(place).map_or(0, |&stratum| stratum as usize)
    }

    #[inline]
    fn in_base<T: Copy + Default>(self, base: &ByPlace<T>, place: Place) -> T {
        self.from[place].and_then(|there| base.get(there)).copied().unwrap_or_default()
    }
}

pub fn align(record: &Record, own: &Places, base: &Places) -> Result<Aligned> {
    let place_of = base.units.inverse(record.known_units)?;
    own.units.map(|&unit| place_of[unit])
}

/// Whether the two frames have half of their units in common.
pub fn are_alike(from: &Aligned, base: &Places) -> bool {
    2 * from.iter().filter(|own| own.is_some()).count() >= from.len().max(base.units.len())
}

pub fn write(record: &Record, own: &Places, base: &Places, from: &Aligned) -> Result<Vec<u8>> {
    let mut gone = ByPlace::filled(base.units.len(), true)?;
    let mut come = ByUnit::filled(record.known_units, false)?;
    for (&unit, &there) in own.units.iter().zip(from.iter()) {
        match there {
            None => come[unit] = true,
            Some(there) => gone[there] = false,
        }
    }
    let mut sink = Buffer::default();
    [gone.values(), come.values()].iter().for_each(|set| sink.runs(set));
    let clues = Clues { from, strata: &ByPlace::default(), strata_count: record.strata_count() };
    write_column(&mut sink, &own.strata, &base.strata, clues)?;
    let clues = Clues { strata: &own.strata, ..clues };
    write_column(&mut sink, &own.ranks, &base.ranks, clues)?;
    write_column(&mut sink, &own.pi, &base.pi, clues)?;
    write_column(&mut sink, &own.numbers, &base.numbers, clues)?;
    sink.finish()
}

fn write_column<T>(
    sink: &mut Buffer,
    values: &ByPlace<T>,
    base: &ByPlace<T>,
    clues: Clues,
) -> Result<()>
where
    T: Copy + Default + PartialEq + Into<u64>,
{
    if values.is_empty() {
        sink.code(&GUESSES, Guess::NoColumn);
        return Ok(());
    }
    let (mut last, places) = (memory::filled(clues.strata_count, T::default())?, values.entries());
    let unlike_last = |(place, &own)| replace(&mut last[clues.stratum(place)], own) != own;
    let by_last = memory::collect(places.clone().map(unlike_last))?;
    let by_base = memory::collect(places.map(|(place, &own)| clues.in_base(base, place) != own))?;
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
    let clues =
        Clues { from: &from, strata: &ByPlace::default(), strata_count: record.strata_count() };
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
) -> Result<(ByPlace<Unit>, Aligned)> {
    let mut stays = ByPlace::filled(base.units.len(), true)?;
    part.runs(base.units.len())?.into_iter().for_each(|gone| stays.values_mut()[gone].fill(false));
    let come = part.runs(record.known_units)?.into_iter().flatten().map(Unit::new);
    let come = all.by_id(memory::collect(come)?, part.watch)?;
    let size = come.len() + stays.iter().filter(|&&stays| stays).count();
    part.require(size == record.size, "frame")?;
    part.watch.spend(4 * size + stays.len())?;
    let mut frame = (memory::with_capacity(size)?, memory::with_capacity(size)?);
    let mut come = come.into_iter().peekable();
    for (there, &unit) in base.units.entries().filter(|&(there, _)| stays[there]) {
        while let Some(new) = come.next_if(|&new| all.id(new) <= all.id(unit)) {
            part.require(new != unit, "list of units")?;
            frame.extend([(new, None)]);
        }
        frame.0.push(unit);
        frame.1.push(Some(there));
    }
    frame.extend(come.map(|new| (new, None)));
    Ok((frame.0.into(), frame.1.into()))
}

fn read_column<T>(part: &mut Reader, base: &ByPlace<T>, clues: Clues) -> Result<ByPlace<T>>
where
    T: Copy + Default + TryFrom<u64>,
{
    let (guess, size) = (part.code(&GUESSES)?, clues.from.len());
    if guess == Guess::NoColumn {
        return Ok(ByPlace::default());
    }
    part.watch.spend(2 * size)?;
    let (misses, width) = (part.runs(size)?, usize::from(part.take::<1>()?[0]));
    part.require((1..=size_of::<T>()).contains(&width), "width")?;
    let mut last = memory::filled(clues.strata_count, T::default())?;
    let mut values = memory::with_capacity(size)?;
    for run in misses.into_iter().chain(std::iter::once(size..size)) {
        let guessed = (values.len()..run.start).map(Place::new);
        match guess {
            Guess::Base => values.extend(guessed.map(|place| clues.in_base(base, place))),
            _ => values.extend(guessed.map(|place| last[clues.stratum(place)])),
        }
        for bytes in part.bytes(width.saturating_mul(run.len()))?.chunks_exact(width) {
            let value = bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte));
            let value = T::try_from(value).unwrap_or_default();
            last[clues.stratum(Place::new(values.len()))] = value;
            values.push(value);
        }
    }
    Ok(values.into())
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
