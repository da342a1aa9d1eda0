//! Warns of a frame or design that depends on an earlier real sample, which biases the draw.
//!
//! It may err once in a thousand draws, since the usual fault touches only a few of the sampled units.

use super::chance::{others, stands_out_by};
use super::changes::{Earlier, FIRST_STRATUM, GONE, RESIZED, UNCHANGED};
use super::frame::Frame;
use crate::base::watch::{Watch, CHUNK};
use crate::base::{fixed, memory, numbered::Numbered, threads};
use crate::error::{quoted, Result};
use crate::register::state::numbering::Place;
use crate::register::state::record::Relation;
use crate::register::table::HistorySet;
use crate::register::Register;
use crate::scheme::surprise;
use crate::warning::doubt;

/// A class's random units, the number of them in the earlier sample, and the number expected.
#[derive(Clone, Copy, Default)]
struct Tally {
    units: f64,
    found: f64,
    expected: f64,
}

impl Tally {
    fn plus(self, other: Self, times: f64) -> Self {
        Self {
            units: self.units + times * other.units,
            found: self.found + times * other.found,
            expected: self.expected + times * other.expected,
        }
    }

    fn surprise(self) -> f64 {
        surprise(self.found, self.expected, self.units)
    }
}

enum Sign {
    SampleFile(Tally),
    Class(usize, Tally),
}

impl Register {
    /// Looks at the surveys that a draw relates to, and at the last one of its level.
    pub(crate) fn doubt_feedback(
        &self,
        frame: &Frame,
        relations: &[Relation],
        watch: &Watch,
    ) -> Result<()> {
        let related = || relations.iter().rev().map(|relation| relation.survey);
        let last = self.past.on_level(frame.level).rfind(|&own| !self.past.is_void(own));
        let surveys = related().chain(last.filter(|&last| related().next() != Some(last)));
        self.doubt_feedback_from(surveys, frame, watch)
    }

    /// Voices the first doubt about any of these surveys.
    pub(crate) fn doubt_feedback_from(
        &self,
        surveys: impl Iterator<Item = usize>,
        frame: &Frame,
        watch: &Watch,
    ) -> Result<()> {
        let surveys = memory::collect(surveys)?;
        let look = |k: usize, watch: &Watch| self.suspect(surveys[k], surveys.len(), frame, watch);
        let mut found = surveys.iter().zip(threads::map(surveys.len(), watch, look)?);
        let Some((&survey, sign)) = found.find_map(|(survey, sign)| Some((survey, sign?))) else {
            return Ok(());
        };
        let name = quoted(&self.past.record(survey).name);
        match sign {
            Sign::Class(class, tally) => voice(&name, frame, class, tally),
            Sign::SampleFile(Tally { units, found, .. }) => doubt!(
                "of the {units} units that the frame shares with survey {name}, {found} are in its \
                 sample, so the frame seems to be a sample file and the new sample stands only for \
                 those; withdraw the survey, and give the whole frame, or draw a subsample with \
                 <option within>"
            ),
        }
        Ok(())
    }

    /// Looks at one of `count` surveys.
    fn suspect(
        &self,
        survey: usize,
        count: usize,
        frame: &Frame,
        watch: &Watch,
    ) -> Result<Option<Sign>> {
        let tallies = self.tallies(survey, frame, watch)?;
        let all = tallies[..RESIZED].iter().fold(Tally::default(), |a, &b| a.plus(b, 1.0));
        let shared = all.plus(tallies[GONE], -1.0);
        if 10.0 * shared.found >= 9.0 * shared.units
            && shared.found > shared.expected
            && shared.surprise() > 10.0
        {
            return Ok(Some(Sign::SampleFile(shared)));
        }
        // The units that have gone are the usual fault, and get as much of the risk as all the others.
        let level = |class: usize| {
            (1e3 * (count * if class == GONE { 1 } else { tallies.len() }) as f64).ln()
        };
        let score = |class: usize| match tallies[class] {
            own if own.units == 0.0 || own.units == all.units => 0.0,
            own => own.surprise() + all.plus(own, -1.0).surprise(),
        };
        let scores = (0..tallies.len()).map(|class| (class, score(class)));
        let worst = scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(class, _)| class);
        let class = worst.filter(|_| score(GONE) <= level(GONE)).unwrap_or(GONE);
        let is_odd =
            score(class) > level(class) && self.is_unlike_others(survey, frame, class, watch)?;
        Ok(is_odd.then_some(Sign::Class(class, tallies[class])))
    }

    fn tallies(&self, survey: usize, frame: &Frame, watch: &Watch) -> Result<Vec<Tally>> {
        let places = &*self.past.unpack(survey, watch)?;
        let earlier = Earlier::new(&self.past, survey, places, frame)?;
        let mut tallies = memory::filled(FIRST_STRATUM + frame.sizes.len(), Tally::default())?;
        let is_random = |&there: &Place| fixed::is_random(places.pi[there]);
        for start in (0..places.pi.len()).step_by(CHUNK) {
            watch.spend(4 * CHUNK.min(places.pi.len() - start))?;
            let chunk = (start..places.pi.len().min(start + CHUNK)).map(Place::new);
            for there in chunk.filter(is_random) {
                earlier.for_classes(there, |class| {
                    tallies[class].units += 1.0;
                    tallies[class].expected += fixed::to_real(places.pi[there]);
                });
            }
        }
        let sample = self.outcomes[survey].sample.iter().copied();
        watch.spend(4 * sample.len())?;
        for there in sample.filter(is_random) {
            earlier.for_classes(there, |class| tallies[class].found += 1.0);
        }
        Ok(tallies)
    }

    /// A whole cluster may have gone by chance. A survey that was shed cannot show that.
    fn is_unlike_others(
        &self,
        survey: usize,
        frame: &Frame,
        class: usize,
        watch: &Watch,
    ) -> Result<bool> {
        if self.past.surveys[survey].table.is_none() {
            return Ok(true);
        }
        let (places, table) = (self.past.places(survey)?, self.past.table(survey)?);
        let earlier = Earlier::new(&self.past, survey, places, frame)?;
        let (histories, real) = (self.past.histories, self.real_on(frame.level));
        let (mut counts, mut buffer) =
            (memory::filled(histories, 0.0)?, HistorySet::buffer(histories)?);
        for (there, set) in table.entries() {
            watch.spend(4 + set.bytes.len())?;
            let mut is_member = false;
            earlier.for_classes(there, |own| is_member |= own == class);
            if is_member {
                let holders = set.read(&mut buffer);
                holders.iter().for_each(|&history| counts[usize::from(history)] += 1.0);
            }
        }
        Ok(stands_out_by(3.3, counts[usize::from(real)], others(&counts, real).copied()))
    }
}

fn voice(name: &str, frame: &Frame, class: usize, Tally { units, found, expected }: Tally) {
    let (which, remedy) = match class {
        GONE => (
            "that this frame lacks".to_owned(),
            "give the whole frame, with the units to avoid, and any deaths that only a survey found as \
             <option closed>"
                .to_owned()
                + if frame.links.is_empty() {
                    ""
                } else {
                    ", and former ids by a rule that is blind to the sample"
                },
        ),
        1..FIRST_STRATUM => (
            match class.cmp(&UNCHANGED) {
                _ if class == RESIZED => "whose size has changed",
                std::cmp::Ordering::Less => "whose probability has fallen alike",
                std::cmp::Ordering::Equal => "whose probability has hardly changed",
                std::cmp::Ordering::Greater => "whose probability has risen alike",
            }
            .to_owned(),
            "take the sizes from a source that covers all units".to_owned(),
        ),
        _ => (
            format!("that are now in {}", frame.strata.name(class - FIRST_STRATUM)),
            "take the strata from a source that covers all units".to_owned(),
        ),
    };
    doubt!(
        "survey {name} has {units} units {which}, and {found} of them are in its sample where chance \
         would give about {expected:.0}; a frame that depends on who was sampled biases the new \
         sample, so withdraw the survey, and {remedy}"
    );
}
