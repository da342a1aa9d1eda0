//! Adds a sample to every history.
//!
//! Each unit is in the histories times its probability of them, on average. Nothing here can tell
//! which history is real, so the real one holds the unit with just that probability.

mod costs;
mod counts;
mod kinds;
mod layer;
mod leavers;
mod pattern;
mod real_sample;
mod relation_costs;
mod rotation;
mod sizes;
mod steps;
mod weights;

use std::sync::Mutex;

use super::frames::frame::Frame;
use super::frames::seating::Seating;
use super::state::key::Purpose;
use super::state::numbering::{ByPlace, Place, Seat};
use super::state::past::Past;
use super::state::provenance::Provenance;
use super::table::HistoryTable;
use crate::base::{dice::Dice, fixed, memory, threads, watch::Watch};
use crate::error::Result;
use crate::solver::assignment::{Assignment, Classes, Costs, Dealing, LazyCosts};
pub use costs::Aims;
use costs::{Due, Pricing, Workspace};
pub use counts::numbers;
use kinds::{Kinds, CLASSES};
use sizes::Sizes;

/// How one stratum was filled, for a reader that may know the real history but can change nothing.
pub struct Filled<'a> {
    pub seating: &'a Seating,
    /// The seats that are in some history. The costs and the assignment number them in this order.
    pub seats: &'a [Seat],
    pub costs: &'a Costs,
    pub assignment: &'a Assignment,
    pub due: &'a Due,
}

pub fn fill(
    past: &Past,
    frame: &Frame,
    aims: Aims,
    watch: &Watch,
    real_sample: impl FnMut(Filled) -> Result<()> + Send,
) -> Result<HistoryTable> {
    let (histories, survey, relations) = (past.histories, past.surveys.len(), aims.relations);
    let first_wave = counts::first_wave(past, relations);
    let numbers = counts::numbers(past, frame, first_wave)?;
    let seating = dealing_order(frame, &numbers, histories, watch)?;
    let counts = counts::round(past, frame, &seating, first_wave, &numbers, watch)?;
    drop(numbers);

    let pricing = Pricing::new(past, frame, aims, (&seating, &counts), watch)?;
    let cells = |stratum| -> u64 {
        counts.of(seating.seats(stratum)).iter().map(|&count| u64::from(count)).sum()
    };
    let dice = &mut Dice::new(&mut past.key.random(Purpose::OddUnits, survey, 0));
    let sizes =
        Sizes::new((0..seating.strata_count()).map(cells), &pricing, histories, dice, watch)?;

    let dealing = if frame.ranks.is_empty() { Dealing::Unordered } else { Dealing::AlongRows };
    let kinds = Kinds::new(past, frame, relations, watch)?;
    // An adopted design, such as a systematic one, has a precision of its own that is not ours to mend.
    let may_inherit = past
        .surveys
        .get(first_wave)
        .is_some_and(|first| first.record.provenance != Provenance::Drawn);
    let mut table = frame.table(histories)?;
    table.reserve(counts.iter().map(|&count| table.usual_size(count as usize)).sum())?;
    let results = Mutex::new((table, real_sample));
    let fill_stratum = |workspace: &mut Workspace, stratum: usize, watch: &Watch| {
        let seats =
            memory::collect(seating.seats(stratum).iter().filter(|&seat| counts[seat] > 0))?;
        if seats.is_empty() {
            return Ok(());
        }
        watch.spend(4 * histories)?;
        let due = pricing.price(stratum, workspace, watch)?;
        let (Workspace { costs, scratch }, quotas) = (workspace, sizes.quotas(stratum)?);
        let dice = &mut Dice::new(&mut past.key.random(Purpose::Assignment, survey, stratum));
        // With one unit in a history, no count can vary more than it must.
        let is_capped = !relations.is_empty() && cells(stratum) > histories as u64;
        let units = seats.iter().map(|&seat| (seating.places[seat], counts[seat]));
        let kinds = is_capped.then(|| kinds.of(units)).transpose()?;
        let classes = kinds.as_deref().map(|kinds| Classes { kinds, sets: &CLASSES, may_inherit });
        let unveil = &mut |k: usize, costs: &mut Costs| {
            pricing.list(seats[k], &due, (scratch, costs), watch)
        };
        let lazy = &mut LazyCosts { known: costs, unveil };
        let assignment = Assignment::solve(lazy, &quotas, dealing, classes, dice, watch)?;

        let packed =
            HistoryTable::of_sets(histories, (0..seats.len()).map(|k| assignment.row(k)), watch)?;
        let (table, real_sample) = &mut *threads::lock(&results);
        for (&seat, set) in seats.iter().zip(packed.sets()) {
            table.copy(seating.places[seat], set)?;
        }
        real_sample(Filled {
            seating: &seating,
            seats: &seats,
            costs,
            assignment: &assignment,
            due: &due,
        })
    };
    threads::share(seating.strata_count(), watch, || Workspace::new(histories), fill_stratum)?;
    Ok(threads::into_inner(results).0)
}

/// Each stratum's random units along the sort order. Without one, those that a smaller sample
/// would drop first come last, so that it thins all histories evenly.
fn dealing_order(
    frame: &Frame,
    numbers: &ByPlace<u64>,
    histories: usize,
    watch: &Watch,
) -> Result<Seating> {
    let one_history = fixed::ONE / histories as u64;
    let key = |place: Place| match frame.ranks.get(place) {
        Some(&rank) => rank,
        None => (numbers[place] as i64 as f32 / frame.pi[place].min(one_history) as i64 as f32)
            .to_bits(),
    };
    Seating::by_key(frame, key, watch)
}
