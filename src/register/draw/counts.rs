//! Step 1: how many histories hold each unit.

use std::sync::Mutex;

use crate::base::{fixed, lists::Lists, memory, threads, watch::Watch};
use crate::error::Result;
use crate::register::frame::Frame;
use crate::register::key::Purpose;
use crate::register::past::Past;
use crate::register::record::{Link, Relation};
use crate::register::way::Way;
use crate::solver::permanent_rounding::{round_group, round_rest, Fraction};

/// The wave whose numbers and order a new survey inherits: its panel's first, or the last that was
/// adopted.
pub fn first_wave(past: &Past, relations: &[Relation]) -> usize {
    let is_first =
        |&wave: &usize| past.record(wave).way != Way::Drawn || past.record(wave).link.is_none();
    let first = Link::of_draw(relations).and_then(|link| past.waves(link.previous).find(is_first));
    first.unwrap_or(past.surveys.len())
}

/// Each unit's permanent number, in fixed point.
pub fn numbers(past: &Past, frame: &Frame, first_wave: usize) -> Result<Vec<u64>> {
    let by_id = past.key.by_id(Purpose::PermanentNumbers, first_wave);
    let number = |place| by_id.of(frame.digest(place)) >> (64 - fixed::BITS);
    let mut numbers = memory::collect((0..frame.len()).map(number))?;
    if past.surveys.get(first_wave).is_some_and(|entry| entry.record.way != Way::Drawn) {
        let adopted = past.places(first_wave)?;
        if !adopted.numbers.is_empty() {
            let matches = frame.matches(past, first_wave, adopted)?;
            matches.firsts().for_each(|(there, here)| numbers[here] = adopted.numbers[there]);
        }
    }
    Ok(numbers)
}

/// Rounds the histories times each probability without bias, keeping the totals of the strata and
/// of the survey. The counts are in the order of the strata's items.
pub fn round(
    past: &Past,
    frame: &Frame,
    strata: &Lists,
    first_wave: usize,
    numbers: &[u64],
    watch: &Watch,
) -> Result<Vec<u32>> {
    let order = past.key.by_id(Purpose::PermanentOrder, first_wave);
    let ranks = watch.collect(frame.len(), |place| order.of(frame.digest(place)))?;
    let all = Mutex::new((memory::filled(strata.items().len(), 0)?, Vec::new()));
    let round_stratum = |(group, counts): &mut (Vec<_>, Vec<_>), stratum: usize, watch: &Watch| {
        let (places, slots) = (&strata[stratum], strata.range(stratum));
        watch.spend(4 * places.len() + 1)?;
        let expected =
            |place: u32| u128::from(frame.design.pi[place as usize]) * past.histories as u128;
        let fraction = |(&place, index): (&u32, u32)| Fraction {
            rank: ranks[place as usize],
            index,
            value: fixed::fraction(expected(place) as u64),
            number: numbers[place as usize],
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
        all[slots.clone()].copy_from_slice(counts);
        memory::extend(
            rest,
            left_over.map(|own| Fraction { index: own.index + slots.start as u32, ..own }),
        )
    };
    threads::share(strata.len(), watch, || Ok(Default::default()), round_stratum)?;
    let (mut counts, mut rest) = threads::into_inner(all);
    round_rest(&mut rest, &mut counts);
    Ok(counts)
}
