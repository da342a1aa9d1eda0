//! The kinds of unit that the designs tell apart. A draw keeps the count of each precise.
//!
//! A kind is a change in the unit's probability, and a band of the sample along the probabilities.

use crate::base::{fixed, memory, watch::Watch};
use crate::error::Result;
use crate::register::frames::frame::Frame;
use crate::register::state::numbering::{ByPlace, Place};
use crate::register::state::past::Past;
use crate::register::state::record::{PanelLink, Relation};

/// How a unit's probability compares with that in the kept survey, from the freest to choose.
#[derive(Clone, Copy)]
enum Change {
    New,
    Rose,
    RoseALittle,
    Same,
    FellALittle,
    Fell,
}

/// These ratios of the old probability to the new one lie between the steps of change.
const RATIOS: [f64; 4] = [0.8, 0.97, 1.03, 1.25];
const STEPS: [Change; 5] =
    [Change::Rose, Change::RoseALittle, Change::Same, Change::FellALittle, Change::Fell];
/// Where a draw only avoids, a unit whose probabilities add to more than this has little choice.
const CROWDED: f64 = 0.7;

/// Where the bands end, in 27ths of the sample. The lowest third is split, since its weights are the
/// largest and its units the freest.
const BAND_ENDS: [u64; 4] = [1, 3, 9, 18];
const BANDS: usize = BAND_ENDS.len() + 1;
const THIRDS: [u32; 3] = [0b00111, 0b01000, 0b10000];
const ALL_BANDS: u32 = 0b11111;

/// The kinds with these bands, and with a change from the first to the last.
const fn class(bands: u32, first: usize, last: usize) -> u32 {
    let own = bands << (BANDS * first);
    if first == last {
        own
    } else {
        own | class(bands, first + 1, last)
    }
}

/// The sets of kinds to cap, the widest first.
pub const CLASSES: [u32; 32] = {
    let (new, fell) = (Change::New as usize, Change::Fell as usize);
    let mut classes = [0; 32];
    classes[0] = class(ALL_BANDS, new, Change::RoseALittle as usize);
    classes[1] = class(ALL_BANDS, new, Change::Rose as usize);
    classes[2] = class(ALL_BANDS, Change::FellALittle as usize, fell);
    classes[12] = class(0b00011, new, fell);
    classes[13] = class(0b00001, new, fell);
    let mut pair = 0;
    while pair < 18 {
        let (change, third) = (pair / 3, pair % 3);
        classes[3 + change] = class(ALL_BANDS, change, change);
        classes[9 + third] = class(THIRDS[third], new, fell);
        classes[14 + pair] = class(THIRDS[third], change, change);
        pair += 1;
    }
    classes
};

/// The bits of a probability that are too fine to matter, and have room for a change or a count.
const LOW: u64 = (1 << 17) - 1;

pub struct Kinds {
    /// Each place's probability, with its change in the low bits.
    packed: ByPlace<u64>,
}

impl Kinds {
    pub fn new(past: &Past, frame: &Frame, relations: &[Relation], watch: &Watch) -> Result<Self> {
        let kept = PanelLink::of_draw(relations).map(|link| link.previous);
        let mut earlier = ByPlace::filled(frame.len(), 0.0)?;
        for relation in
            relations.iter().filter(|relation| kept.is_none_or(|kept| kept == relation.survey))
        {
            watch.spend(4 * frame.len())?;
            let places = past.places(relation.survey)?;
            frame
                .matches(past, relation.survey, places)?
                .all()
                .for_each(|(there, here)| earlier[here] += fixed::to_real(places.pi[there]));
        }
        let change = |old: f64, pi: u64| match (kept, fixed::to_real(pi)) {
            _ if old == 0.0 => Change::New,
            (Some(_), new) => STEPS[RATIOS.iter().filter(|&ratio| old >= ratio * new).count()],
            (None, new) if old + new > CROWDED => Change::Fell,
            (None, _) => Change::Same,
        };
        let pack = |(&old, &pi): (&f64, &u64)| pi & !LOW | change(old, pi) as u64;
        Ok(Self { packed: ByPlace::collect(earlier.iter().zip(frame.pi.iter()).map(pack))? })
    }

    /// The kinds of one stratum's units, each given by its place and its number of histories.
    pub fn of(&self, units: impl Iterator<Item = (Place, u32)>) -> Result<Vec<u8>> {
        let units = memory::collect(units.map(|(place, count)| (self.packed[place], count)))?;
        let mut sorted =
            memory::collect(units.iter().map(|&(unit, count)| unit & !LOW | u64::from(count)))?;
        sorted.sort_unstable();
        let cells: u64 = sorted.iter().map(|unit| unit & LOW).sum();
        let (mut rest, mut below, mut end) = (sorted.iter(), 0, 0);
        let ends = BAND_ENDS.map(|share| {
            while let Some(unit) = (27 * below < share * cells).then(|| rest.next()).flatten() {
                (below, end) = (below + (unit & LOW), unit | LOW);
            }
            // The margin keeps together probabilities that differ only in their rounding.
            end + (end >> 20)
        });
        memory::collect(units.iter().map(|&(unit, _)| {
            let band = ends.iter().filter(|&&end| unit & !LOW > end).count();
            (BANDS * (unit & LOW) as usize + band) as u8
        }))
    }
}
