//! Makes the other histories of each stratum by the scheme that drew it.

use super::candidate::Candidate;
use super::growth::{self, Law};
use super::weighted::Weighted;
use super::{systematic, Adoption};
use crate::base::{fixed, memory};
use crate::design::Precision;
use crate::error::{ensure, Result};
use crate::limits;
use crate::options::Scheme;
use crate::register::frames::frame::Frame;
use crate::register::frames::seating::Seating;
use crate::register::state::key::Purpose;
use crate::register::state::numbering::Place;

pub fn fill(adoption: &mut Adoption, scheme: Scheme) -> Result<()> {
    let Adoption { past, frame, watch, .. } = *adoption;
    let survey = past.surveys.len();
    let random = |stratum| past.key.random(Purpose::Adoption, survey, stratum);
    if scheme == Scheme::Systematic {
        let seating = Seating::by_key(frame, |place| frame.ranks[place], watch)?;
        return seating
            .strata()
            .try_for_each(|(h, places)| systematic::stratum(adoption, places, &mut random(h)));
    }
    // A survey that keeps this one rounds its counts in the same order, on the starts drawn here.
    let order = past.key.by_id(Purpose::PermanentOrder, survey);
    let seating =
        Seating::by_key(frame, |place| (order.of(frame.digest(place)) >> 32) as u32, watch)?;
    if matches!(scheme, Scheme::Sampford | Scheme::MaxEntropy) {
        let check = |(_, places): (usize, &[Place])| {
            limits::UNITS_BY_DRAWS.check_product(places.len(), frame.size_among(places).0)
        };
        seating.strata().try_for_each(check)?;
    }
    adoption.numbers = crate::register::draw::numbers(past, frame, survey)?;
    let precision =
        Precision::of(frame.pi.iter().map(|&pi| fixed::to_real(pi)), frame.largest_move);
    for (stratum, places) in seating.strata() {
        let random = &mut random(stratum);
        let (mut n, fraction) = frame.size_among(places);
        let mut units = memory::with_capacity(places.len() + 1)?;
        let mut first_chance = None;
        if !scheme.has_free_size() && fraction > 0 {
            // A phantom unit makes the size whole. If the fraction may be mere rounding, all
            // histories take the real size, which is exact whether it is or not.
            let is_taken = places.iter().filter(|&&place| adoption.sampled[place]).count() == n;
            units.push(Candidate { place: None, pi: fixed::ONE - fraction, sampled: is_taken });
            first_chance = is_rounding(frame, places, fraction, precision)
                .then_some(fixed::ONE * u64::from(is_taken));
            n += 1;
        }
        units.extend(places.iter().map(|&place| Candidate {
            place: Some(place),
            pi: frame.pi[place],
            sampled: adoption.sampled[place],
        }));
        ensure!(
            scheme.has_free_size() || units.iter().filter(|unit| unit.sampled).count() == n,
            InvalidArgument,
            "the sample's size in {} is not what its probabilities add to; give all their digits",
            frame.strata.name(stratum)
        );
        let law = match scheme {
            Scheme::Poisson => Law::Poisson,
            Scheme::SimpleRandom => Law::SimpleRandom,
            _ => Law::Weighted(Weighted::new(&units, n, scheme, random, watch)?),
        };
        growth::grow(adoption, &units, n, law, first_chance, random)?;
    }
    Ok(())
}

fn is_rounding(
    frame: &Frame,
    places: &[Place],
    fraction: u64,
    precision: Option<Precision>,
) -> bool {
    let gap = fixed::to_real(fraction.min(fixed::ONE - fraction));
    let pi = places.iter().map(|&place| fixed::to_real(frame.pi[place]));
    precision.is_some_and(|precision| gap <= pi.map(|pi| precision.error(pi)).sum())
}
