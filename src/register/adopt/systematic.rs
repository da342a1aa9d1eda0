//! Histories whose starts are evenly spaced round the circle, with the real start among them.

use super::{reruns, Adoption};
use crate::base::fixed::{self, BITS, ONE};
use crate::base::{memory, random::Random};
use crate::design::ListedDesign;
use crate::error::Result;
use crate::register::state::key::Purpose;
use crate::register::state::numbering::Place;
use crate::scheme::systematic_starts;

/// With every length multiplied by the number of histories, the starts lie one apart.
struct Starts {
    first: u64,
    /// The history of each start.
    histories: Vec<u16>,
}

impl Starts {
    fn new(adoption: &Adoption, real_start: u64, random: &mut Random) -> Result<Self> {
        let count = adoption.past.histories;
        adoption.watch.spend(4 * count)?;
        let scaled =
            u128::from(real_start) * count as u128 + u128::from(random.below(count as u64));
        let mut histories = memory::collect((0..count).map(|history| history as u16))?;
        random.shuffle(&mut histories);
        let found = histories.iter().position(|&history| history == adoption.real);
        histories.swap(found.unwrap_or_default(), (scaled >> BITS) as usize);
        Ok(Self { first: fixed::fraction(scaled as u64), histories })
    }

    /// The histories with a selection point in a stretch of the probabilities laid end to end.
    fn within(&self, begin: u128, end: u128) -> impl Iterator<Item = u16> + '_ {
        let count = self.histories.len();
        let points =
            |end: u128| ((end * count as u128 + u128::from(ONE - 1 - self.first)) >> BITS) as u64;
        let (first, number) =
            ((points(begin) % count as u64) as usize, (points(end) - points(begin)) as usize);
        self.histories[first..].iter().chain(&self.histories).take(number).copied()
    }
}

/// `places` are a stratum's random units, in the order in which they were sampled.
pub fn stratum(adoption: &mut Adoption, places: &[Place], random: &mut Random) -> Result<()> {
    let pi = &adoption.frame.pi;
    let units = places.iter().map(|&place| (pi[place], adoption.sampled[place]));
    let fitting = systematic_starts(units);
    // If rounding has left no start that gives the sample, the nearest will do.
    let start = match fitting.end - fitting.start {
        width @ 1.. => fitting.start as u64 + random.below(width as u64),
        _ => ((fitting.start + fitting.end) / 2).clamp(0, i128::from(ONE - 1)) as u64,
    };
    let starts = Starts::new(adoption, start, random)?;
    let (mut end, mut held) = (0, memory::with_capacity(starts.histories.len())?);
    for &place in places {
        let begin = end;
        end += u128::from(pi[place]);
        held.clear();
        held.extend(starts.within(begin, end));
        adoption.set(place, &mut held)?;
    }
    Ok(())
}

/// One systematic sample from a list of samples. `copies` are those that equal the real one.
pub fn listed(adoption: &mut Adoption, design: &ListedDesign, copies: &[usize]) -> Result<()> {
    let random = &mut adoption.past.key.random(Purpose::Adoption, adoption.past.surveys.len(), 0);
    let chances = fixed::distribution(&design.probabilities)?;
    let mut within = random.below(copies.iter().map(|&copy| chances[copy]).sum());
    let mut start = 0;
    for &copy in copies {
        if within < chances[copy] {
            start = chances[..copy].iter().sum::<u64>() + within;
            break;
        }
        within -= chances[copy];
    }
    let starts = Starts::new(adoption, start, random)?;
    let (mut samples, mut end) = (memory::with_capacity(starts.histories.len())?, 0);
    for (sample, &chance) in design.list.iter().zip(&chances) {
        samples
            .extend(starts.within(end, end + u128::from(chance)).map(|history| (history, sample)));
        end += u128::from(chance);
    }
    reruns::set_samples(adoption, &samples, design.pi.len())
}
