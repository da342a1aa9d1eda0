//! What happened in the real history. A draw never sees any of it.

use super::draw::Filled;
use super::frame::Frame;
use super::level::Level;
use super::past::Past;
use super::record::{Link, Relation};
use super::table::Table;
use crate::base::random::{Random, Stream};
use crate::base::{fixed, memory, watch::Watch};
use crate::error::Result;
use crate::options::Goal;

#[derive(Default)]
pub struct Outcome {
    /// The real history of its level. That of the top level is saved in the header.
    pub history: u16,
    /// The places of the sampled units, rising.
    pub sample: Vec<u32>,
    pub exceptions: Vec<Exception>,
    /// Each place's permanent random number as the caller gave it, if it was adopted by those.
    pub numbers: Vec<f64>,
    /// The group of each sampled unit from 0, if there are groups.
    pub groups: Vec<u16>,
}

/// A sampled unit that one of its survey's relations did not want.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Exception {
    /// Its position among [`Register::ids`](crate::Register::ids).
    pub unit: usize,
    /// The position of the related survey.
    pub survey: usize,
    /// What went against the relation.
    pub breach: Breach,
    /// Why it did.
    pub cause: Cause,
}

/// How a unit went against a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Breach {
    /// It is also in a survey that was to be avoided.
    NotAvoided,
    /// It was due to rotate out, and stayed.
    Overstayed,
}

/// Why a unit went against a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cause {
    /// Its probabilities are too high for it to be spared every time.
    Probability,
    /// Another relation, which counted for as much or more, wanted it.
    Relation,
    /// The sample's size or precision needed it, or there are too few histories.
    Size,
}

/// Picks a level's real history, from the seed and any salt of its first survey.
pub fn choose(past: &Past, level: Level) -> u16 {
    let first = if level == Level::TOP { 0 } else { past.surveys.len() };
    let seed = u64::from_le_bytes(past.key.to_bytes()) ^ past.key.salt_at(first);
    let mut random = Random::keyed(seed, level.number() as u64, Stream::RealHistory);
    random.below(past.histories as u64) as u16
}

/// The places that one history holds.
pub fn sample(table: &Table, history: usize, watch: &Watch) -> Result<Vec<u32>> {
    let mut sample = Vec::new();
    for (row, place) in table.rows().zip(0..) {
        watch.spend(row.bytes.len())?;
        if row.contains(history) {
            memory::push(&mut sample, place)?;
        }
    }
    Ok(sample)
}

/// Looks on while the strata are filled, and notes why the real history got its units.
pub struct Witness {
    real: u16,
    /// The reason that each sampled unit would give, if it turns out to go against a relation.
    causes: Vec<Option<Cause>>,
    /// The places that stayed past their turn, each with the rotated survey.
    overstayed: Vec<(usize, usize)>,
    /// The places that came back from a rest, as their pattern asked.
    returned: Vec<usize>,
}

impl Witness {
    pub fn new(real: u16, frame: &Frame) -> Result<Self> {
        let certain = |&pi: &u64| (pi == fixed::ONE).then_some(Cause::Probability);
        let causes = memory::collect(frame.design.pi.iter().map(certain))?;
        Ok(Self { real, causes, overstayed: Vec::new(), returned: Vec::new() })
    }

    pub fn note(&mut self, Filled { units, costs, assignment, due }: Filled) -> Result<()> {
        for row in assignment.rows_in(self.real) {
            let (index, place) = units[row];
            self.causes[place as usize] = Some(match costs.cost(row, self.real) {
                _ if costs.is_too_dear(row, self.real) => Cause::Size,
                ..=0 => Cause::Relation,
                _ => Cause::Probability,
            });
            for turnover in due {
                let [due, back] = turnover.of(index).map(|own| own.contains(&self.real.into()));
                memory::extend(
                    &mut self.overstayed,
                    due.then_some((place as usize, turnover.survey)),
                )?;
                memory::extend(&mut self.returned, back.then_some(place as usize))?;
            }
        }
        Ok(())
    }

    /// `earlier` gives the real sample of a survey in the past.
    pub fn outcome<'a>(
        self,
        past: &Past,
        earlier: impl Fn(usize) -> &'a [u32],
        frame: &Frame,
        relations: &[Relation],
    ) -> Result<Outcome> {
        let is_sampled = |&place: &usize| self.causes[place].is_some();
        let sampled_in = |survey: usize| -> Result<_> {
            let matches = frame.matches(past, survey, past.places(survey)?)?;
            let places = matches.among(earlier(survey)).map(|(_, here)| here);
            memory::collect(places.filter(is_sampled)).map(Vec::into_iter)
        };
        // A unit that simply goes on in its panel was not meant to rest from the earlier waves,
        // unless that rest has the higher priority.
        let (mut in_panel, mut is_wave) =
            (memory::filled(frame.len(), false)?, memory::filled(past.surveys.len(), false)?);
        if let Some(Link { previous: kept, .. }) = Link::of_draw(relations) {
            self.returned.iter().for_each(|&place| in_panel[place] = true);
            past.waves(kept).for_each(|wave| is_wave[wave] = true);
            let keeps = relations.iter().filter(|relation| relation.goal == Goal::Maximize);
            for wave in keeps.clone().filter(|relation| is_wave[relation.survey]) {
                sampled_in(wave.survey)?.for_each(|place| in_panel[place] = true);
            }
            let top = keeps.map(|relation| relation.priority).max();
            let rests = relations.iter().filter(|relation| Some(relation.priority) > top);
            rests.for_each(|relation| is_wave[relation.survey] = false);
        }
        let mut found = memory::collect(
            self.overstayed.iter().map(|&(place, survey)| (place, survey, Breach::Overstayed)),
        )?;
        let mut claims = memory::copied(&frame.design.pi)?;
        for &Relation { survey, goal, share, .. } in relations {
            if goal == Goal::Minimize {
                let places =
                    sampled_in(survey)?.filter(|&place| !(in_panel[place] && is_wave[survey]));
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
            let cause = match self.causes[place] {
                Some(Cause::Probability) if claims[place] <= fixed::ONE => Cause::Size,
                cause => cause.unwrap_or(Cause::Size),
            };
            Exception { unit: frame.units[place] as usize, survey, breach, cause }
        }))?;
        exceptions.sort_unstable();
        let sample =
            memory::collect((0..frame.len()).filter(is_sampled).map(|place| place as u32))?;
        Ok(Outcome { history: self.real, sample, exceptions, ..Outcome::default() })
    }
}
