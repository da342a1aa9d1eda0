//! Step 1: how many histories hold each unit.

use std::sync::Mutex;

use crate::base::{fixed, memory, numbered::Numbered, threads, watch::Watch};
use crate::error::Result;
use crate::register::frames::frame::Frame;
use crate::register::frames::seating::Seating;
use crate::register::state::key::Purpose;
use crate::register::state::numbering::{ByPlace, BySeat, Place};
use crate::register::state::past::Past;
use crate::register::state::provenance::Provenance;
use crate::register::state::record::{PanelLink, Relation};
use crate::solver::permanent_rounding::{round_group, round_rest, Fraction};

/// The wave whose numbers and order a new survey inherits: its panel's first, or the last that was
/// adopted.
pub fn first_wave(past: &Past, relations: &[Relation]) -> usize {
    let mut first = past.surveys.len();
    for wave in
        PanelLink::of_draw(relations).into_iter().flat_map(|link| past.kept_line(link.previous))
    {
        first = wave;
        if past.record(wave).provenance != Provenance::Drawn {
            break;
        }
    }
    first
}

/// Each unit's permanent number, in fixed point.
pub fn numbers(past: &Past, frame: &Frame, first_wave: usize) -> Result<ByPlace<u64>> {
    let by_id = past.key.by_id(Purpose::PermanentNumbers, first_wave);
    let number = |place| by_id.of(frame.digest(place)) >> (64 - fixed::BITS);
    let mut numbers = ByPlace::collect(frame.places().map(number))?;
    if past
        .surveys
        .get(first_wave)
        .is_some_and(|entry| entry.record.provenance != Provenance::Drawn)
    {
        let adopted = past.places(first_wave)?;
        if !adopted.numbers.is_empty() {
            let matches = frame.matches(past, first_wave, adopted)?;
            matches.firsts().for_each(|(there, here)| numbers[here] = adopted.numbers[there]);
        }
    }
    Ok(numbers)
}

/// Rounds the histories times each probability without bias, keeping the totals of the strata and
/// of the survey.
pub fn round(
    past: &Past,
    frame: &Frame,
    seating: &Seating,
    first_wave: usize,
    numbers: &ByPlace<u64>,
    watch: &Watch,
) -> Result<BySeat<u32>> {
    let order = past.key.by_id(Purpose::PermanentOrder, first_wave);
    let rank = |place| order.of(frame.digest(Place::new(place)));
    let ranks = ByPlace::from(watch.collect(frame.len(), rank)?);
    let expected = |place: Place| u128::from(frame.pi[place]) * past.histories as u128;
    let all = Mutex::new((BySeat::filled(seating.places.len(), 0)?, Vec::new()));
    let round_stratum = |(group, counts): &mut (Vec<_>, Vec<_>), stratum: usize, watch: &Watch| {
        let seats = seating.seats(stratum);
        let places = seating.places.of(seats);
        watch.spend(4 * places.len() + 1)?;
        let fraction = |(&place, index): (&Place, u32)| Fraction {
            rank: ranks[place],
            index,
            value: fixed::fraction(expected(place) as u64),
            number: numbers[place],
        };
        group.clear();
        memory::extend(group, places.iter().zip(0..places.len() as u32).map(fraction))?;
        group.retain(|fraction| fraction.value > 0);
        counts.clear();
        memory::extend(
            counts,
            places.iter().map(|&place| (expected(place) >> fixed::BITS) as u32),
        )?;
        let left_over = round_group(group, counts, watch)?;
        let (all, rest) = &mut *threads::lock(&all);
        all.of_mut(seats).copy_from_slice(counts);
        let first = seats.range().start as u32;
        memory::extend(rest, left_over.map(|own| Fraction { index: first + own.index, ..own }))
    };
    threads::share(seating.strata_count(), watch, || Ok(Default::default()), round_stratum)?;
    let (mut counts, mut rest) = threads::into_inner(all);
    round_rest(&mut rest, counts.values_mut());
    Ok(counts)
}
