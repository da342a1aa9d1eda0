//! Brings a survey of format 1 into the present format, with what it did not store.

use std::fmt::Write;
use std::sync::Arc;

use super::packing::alone;
use super::read_survey::{description, outcome, Loaded};
use super::{columns, reader::Reader, write::Contents};
use crate::base::{fixed, memory, numbered::Numbered, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::Result;
use crate::register::adopt::grid::Grid;
use crate::register::state::head::{Head, Source};
use crate::register::state::key::{Key, Purpose};
use crate::register::state::numbering::Unit;
use crate::register::state::past::Past;
use crate::register::state::provenance::Provenance;
use crate::register::state::record::{PanelLink, Places, Record};

const R_HEADING: &str = "samplecoord for R, note 1";

/// Its marks rest on the bytes that this makes, so they must stay the same in every release.
pub fn survey(
    body: &[u8],
    past: &Past,
    ids: &mut IdList,
    watch: &Watch,
) -> Result<(Loaded, Head, Vec<u8>)> {
    let (survey, births) = (past.surveys.len(), ids.len());
    let part = &mut Reader::new(body, survey + 1, watch);
    let (mut record, mut names) = (description(part, past)?, IdList::default());
    add_ids(part, ids)?;
    add_ids(part, &mut names)?;
    let mut places = Places {
        units: part.column(numbered)?.into(),
        strata: part.column(u32::from_le_bytes)?.into(),
        ranks: part.column(u32::from_le_bytes)?.into(),
        pi: part.column(u64::from_le_bytes)?.into(),
        numbers: part.column(u64::from_le_bytes)?.into(),
    };
    (record.known_units, record.size) = (ids.len(), places.units.len());
    record.stratum_names = Arc::new(names);
    let rise = |a: &Unit, b: &Unit| ids.get(a.number()) < ids.get(b.number());
    let are_known = places.units.iter().all(|unit| unit.number() < ids.len());
    part.require(are_known && places.units.values().is_sorted_by(rise), "list of units")?;
    part.require(
        places.strata.iter().all(|&own| (own as usize) < record.strata_count()),
        "stratum",
    )?;
    columns::check(part, &record, &places)?;
    let sample = part.column(numbered)?;
    let outcome = outcome(part, &record, sample, survey)?;

    if matches!(record.provenance, Provenance::Numbers(_)) {
        add_digits(places.numbers.values_mut(), &past.key)?;
    }
    record.link = PanelLink::of_draw(&record.relations);
    record.intervals = intervals_from_r(&record)?;
    watch.spend(8 * record.size + ids.len())?;
    let (salt, names_of) = (None, None);
    let contents =
        Contents { survey, record: &record, outcome: &outcome, salt, ids, births, names_of };
    let head = contents.head(
        past.last_mark(),
        (Source::Alone, &alone(&record, &places)?),
        Default::default(),
    )?;
    let table = &body[part.at..];
    let table = memory::collect(table.first().map(|_| 0).into_iter().chain(table.iter().copied()))?;
    Ok((
        Loaded { record, outcome, salt, source: head.source, places: 0..0, end: part.at },
        head,
        table,
    ))
}

fn numbered<K: Numbered>(bytes: [u8; 4]) -> K {
    K::new(u32::from_le_bytes(bytes) as usize)
}

fn add_ids(part: &mut Reader, ids: &mut IdList) -> Result<()> {
    (0..part.count()?).try_for_each(|_| {
        ids.push(match part.code(&[false, true])? {
            false => Id::Number(i64::from_le_bytes(part.take()?)),
            true => part.count().and_then(|length| part.text_id(length))?,
        })
    })
}

/// Rounded permanent random numbers left these on a grid, where they would bias later draws.
fn add_digits(numbers: &mut [u64], key: &Key) -> Result<()> {
    let some = numbers.iter().step_by(numbers.len() / 1_000 + 1);
    let mut sorted = memory::collect(some.map(|&number| fixed::to_real(number)))?;
    sorted.sort_unstable_by(f64::total_cmp);
    let Some(grid) = Grid::of(&sorted) else { return Ok(()) };
    let (digits, step) = (key.by_id(Purpose::Digits, 0), fixed::ONE / grid.points);
    for (number, place) in numbers.iter_mut().zip(0..) {
        if let Some(point) = grid.point(fixed::to_real(*number)) {
            *number = point * step + digits.of(place) % step;
        }
    }
    Ok(())
}

/// R's note lists them in the order of the bytes of the strata's names.
fn intervals_from_r(record: &Record) -> Result<Vec<f64>> {
    let mut lines = record.note.lines();
    let is_from_r = lines.next() == Some(R_HEADING);
    let line = lines.find_map(|line| line.strip_prefix("intervals ")).filter(|_| is_from_r);
    let noted =
        memory::collect(line.into_iter().flat_map(|line| line.split(' ').map_while(interval)))?;
    if noted.len() != record.stratum_names.len() {
        return Ok(Vec::new());
    }
    let name = |(id, stratum): (Id, usize)| match id {
        Id::Text(text) => Ok((memory::text(text)?, stratum)),
        Id::Number(number) => {
            let mut digits = String::new();
            digits.try_reserve(20).map_err(|_| memory::exhausted())?;
            write!(digits, "{number}").map_err(|_| memory::exhausted())?;
            Ok((digits, stratum))
        }
    };
    let mut names = memory::try_collect(record.stratum_names.iter().zip(0..).map(name))?;
    names.sort_unstable();
    let mut intervals = memory::filled(noted.len(), 0.0)?;
    names.iter().zip(noted).for_each(|(&(_, stratum), interval)| intervals[stratum] = interval);
    Ok(intervals)
}

/// Reads what C's `%a` writes, such as `0x1.8p+1` for 3. R took an infinite interval for 0.
fn interval(text: &str) -> Option<f64> {
    if text == "Inf" {
        return Some(0.0);
    }
    let (digits, exponent) = text.strip_prefix("0x")?.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let append = |sum: f64, digit: char| Some(16.0 * sum + f64::from(digit.to_digit(16)?));
    let value = whole.chars().chain(fraction.chars()).try_fold(0.0, append)?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - 4 * fraction.len() as i32;
    let step = if exponent < 0 { 0.5 } else { 2.0 };
    Some((0..exponent.unsigned_abs().min(2_200)).fold(value, |value, _| value * step))
        .filter(|value| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_on_a_grid_are_spread_and_others_stay() {
        let mut numbers = [0, fixed::ONE - 1].repeat(500);
        add_digits(&mut numbers, &Key::new(1)).unwrap();
        let low = numbers.iter().filter(|&&number| number < fixed::ONE / 4).count();
        assert!((180..320).contains(&low) && numbers.iter().all(|&number| number < fixed::ONE));
        let spread = numbers.clone();
        add_digits(&mut numbers, &Key::new(2)).unwrap();
        assert_eq!(numbers, spread);
    }

    #[test]
    fn hexadecimal_numbers_are_read_exactly() {
        let texts = ["0x1.8p+1", "0x1.999999999999ap-4", "0xc.8p+3", "0x0p+0", "NA", "0x1p+2000"];
        assert_eq!(texts.map(interval), [Some(3.0), Some(0.1), Some(100.0), Some(0.0), None, None]);
    }
}
