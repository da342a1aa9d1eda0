//! Notes the real sample of a draw, and its exceptions.

use super::Filled;
use crate::base::{fixed, memory, numbered::Numbered};
use crate::error::Result;
use crate::options::Goal;
use crate::register::frames::frame::Frame;
use crate::register::state::exception::{Breach, Exception, Facts};
use crate::register::state::numbering::{ByPlace, Place};
use crate::register::state::past::Past;
use crate::register::state::real::Outcome;
use crate::register::state::record::{PanelLink, Relation};

/// How the real history suits one of its units, as [`Facts`] has it.
#[derive(Clone, Copy, Default)]
struct Suitability {
    had_better: bool,
    is_wanted: bool,
}

/// Looks on while the strata are filled, and notes why the real history got its units.
pub struct RealSample {
    real: u16,
    /// None for a place that is not sampled.
    fits: ByPlace<Option<Suitability>>,
    /// The places that stayed past their turn, each with the rotated survey.
    overstayed: Vec<(Place, usize)>,
    /// The places that came back from a rest, as their pattern asked.
    returned: Vec<Place>,
}

impl RealSample {
    pub fn new(real: u16, frame: &Frame) -> Result<Self> {
        let certain = |&pi: &u64| (pi == fixed::ONE).then_some(Suitability::default());
        let fits = frame.pi.map(certain)?;
        Ok(Self { real, fits, overstayed: Vec::new(), returned: Vec::new() })
    }

    pub fn note(
        &mut self,
        Filled { seating, seats, costs, assignment, due }: Filled,
    ) -> Result<()> {
        for k in assignment.rows_in(self.real) {
            let (seat, place) = (seats[k], seating.places[seats[k]]);
            self.fits[place] = Some(Suitability {
                had_better: costs.is_too_dear(k, self.real),
                // A relation that wants a unit takes its worth off the cost, and any other adds it.
                is_wanted: costs.cost(k, self.real) <= 0,
            });
            for moves in due {
                let [due, back] = moves.of(seat).map(|own| own.contains(&self.real.into()));
                memory::extend(&mut self.overstayed, due.then_some((place, moves.survey)))?;
                memory::extend(&mut self.returned, back.then_some(place))?;
            }
        }
        Ok(())
    }

    /// `earlier` gives the real sample of a survey in the past.
    pub fn outcome<'a>(
        self,
        past: &Past,
        earlier: impl Fn(usize) -> &'a [Place],
        frame: &Frame,
        (relations, replaces): (&[Relation], Option<usize>),
    ) -> Result<Outcome> {
        let is_sampled = |&place: &Place| self.fits[place].is_some();
        let sampled_in = |survey: usize| -> Result<_> {
            let matches = frame.matches(past, survey, past.places(survey)?)?;
            let places = matches.among(earlier(survey)).map(|(_, here)| here);
            memory::collect(places.filter(is_sampled)).map(Vec::into_iter)
        };
        // A unit that simply goes on in its panel was not meant to rest from the earlier waves,
        // unless that rest has the higher priority.
        let (mut in_panel, mut is_wave) =
            (ByPlace::filled(frame.len(), false)?, memory::filled(past.surveys.len(), false)?);
        if let Some(PanelLink { previous: kept, .. }) = PanelLink::of_draw(relations) {
            self.returned.iter().for_each(|&place| in_panel[place] = true);
            past.all_waves(kept).for_each(|wave| is_wave[wave] = true);
            let keeps = relations.iter().filter(|relation| relation.goal == Goal::Maximize);
            for wave in keeps.clone().filter(|relation| is_wave[relation.survey]) {
                sampled_in(wave.survey)?.for_each(|place| in_panel[place] = true);
            }
            let top = keeps.map(|relation| relation.priority).max();
            let rests = relations.iter().filter(|relation| Some(relation.priority) > top);
            rests.for_each(|relation| is_wave[relation.survey] = false);
        }
        // Who leaves is partly by chance, and for a correction's units the old survey has settled that.
        let mut is_settled = ByPlace::filled(frame.len(), false)?;
        replaces
            .map(sampled_in)
            .transpose()?
            .into_iter()
            .flatten()
            .for_each(|place| is_settled[place] = true);
        let overstayed = self.overstayed.iter().filter(|own| !is_settled[own.0]);
        let mut found = memory::collect(
            overstayed.map(|&(place, survey)| (place, survey, Breach::Overstayed)),
        )?;
        let mut claims = frame.pi.try_clone()?;
        for &Relation { survey, goal, share, .. } in relations {
            if goal == Goal::Minimize {
                let places = sampled_in(survey)?
                    .filter(|&place| !((in_panel[place] || is_settled[place]) && is_wave[survey]));
                memory::extend(
                    &mut found,
                    places.map(|place| (place, survey, Breach::NotAvoided)),
                )?;
            }
            if goal == Goal::Minimize || share > 0.0 {
                let places = past.places(survey)?;
                frame.matches(past, survey, places)?.all().for_each(|(there, here)| {
                    claims[here] = claims[here].saturating_add(places.pi[there])
                });
            }
        }
        let mut exceptions = memory::collect(found.into_iter().map(|(place, survey, breach)| {
            let Suitability { had_better, is_wanted } = self.fits[place].unwrap_or_default();
            let is_certain = frame.pi[place] == fixed::ONE;
            let cause = Facts { is_certain, had_better, is_wanted, claims: claims[place] }.cause();
            Exception { unit: frame.units[place].number(), survey, breach, cause }
        }))?;
        exceptions.sort_unstable();
        let sample = memory::collect(frame.places().filter(is_sampled))?;
        Ok(Outcome { history: self.real, sample, exceptions, ..Outcome::default() })
    }
}
