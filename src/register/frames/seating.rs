//! A frame's random units, stratum by stratum, in the order in which a table is filled.

use std::sync::Mutex;

use super::frame::Frame;
use crate::base::numbered::Numbered;
use crate::base::{fixed, lists::Lists, memory, sort, threads, watch::Watch};
use crate::error::Result;
use crate::register::state::numbering::{BySeat, Place, Seats};

pub struct Seating {
    pub places: BySeat<Place>,
    /// Where each stratum's seats begin, and where the last end.
    bounds: Vec<usize>,
}

impl Seating {
    /// Each stratum goes by place.
    pub fn by_place(frame: &Frame) -> Result<Self> {
        Self::from_lists(&random_units(frame)?)
    }

    /// Each goes by a rising key, and then by place.
    pub fn by_key(frame: &Frame, key: impl Fn(Place) -> u32, watch: &Watch) -> Result<Self> {
        let keys = watch.collect(frame.len(), |place| key(Place::new(place)))?;
        let strata = random_units(frame)?;
        let seating = Mutex::new(Self::from_lists(&strata)?);
        let sort = |keyed: &mut Vec<u64>, stratum: usize, watch: &Watch| {
            let with_key = |&place: &u32| u64::from(keys[place as usize]) << 32 | u64::from(place);
            memory::extend(keyed, strata[stratum].iter().map(with_key))?;
            sort::by(keyed, Ord::cmp, watch)?;
            let sorted = keyed.drain(..).map(|own| Place::new(own as u32 as usize));
            let (seating, seats) =
                (&mut threads::lock(&seating), Seats::new(strata.range(stratum)));
            seating.places.of_mut(seats).iter_mut().zip(sorted).for_each(|(to, own)| *to = own);
            Ok(())
        };
        threads::share(strata.len(), watch, || Ok(Vec::new()), sort)?;
        Ok(threads::into_inner(seating))
    }

    fn from_lists(strata: &Lists) -> Result<Self> {
        let places = strata.items().iter().map(|&place| Place::new(place as usize));
        Ok(Self { places: BySeat::collect(places)?, bounds: memory::copied(strata.offsets())? })
    }

    pub fn strata_count(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn seats(&self, stratum: usize) -> Seats {
        Seats::new(self.bounds[stratum]..self.bounds[stratum + 1])
    }

    /// Each stratum that has random units, with their places.
    pub fn strata(&self) -> impl Iterator<Item = (usize, &[Place])> {
        let all = (0..self.strata_count()).map(|own| (own, self.places.of(self.seats(own))));
        all.filter(|(_, places)| !places.is_empty())
    }
}

fn random_units(frame: &Frame) -> Result<Lists> {
    frame.strata.members(|place| fixed::is_random(frame.pi[Place::new(place)]))
}
