//! Panels: which wave each survey goes on from, and which waves tell who has served.
//!
//! Service is counted in *rounds*. A round begins with a rotation, and lasts through any draws that
//! only keep the sample.

use crate::base::{fixed, memory};
use crate::design::{Pattern, SurveyLinks};
use crate::error::{ensure, quoted, Result};
use crate::options::Goal;
use crate::register::state::past::Past;
use crate::register::state::record::{PanelLink, Relation};
use crate::warning::doubt;

/// Shares that add to this make a whole turn, so that 0.33 stands for a third.
pub const WHOLE_TURN: f64 = 0.989;

/// The survey that is kept first: one that rotates, then by priority and weight, and then the latest.
pub fn kept_first(relations: &[Relation]) -> Option<&Relation> {
    let kept = relations.iter().filter(|relation| relation.goal == Goal::Maximize);
    kept.max_by_key(|kept| (kept.share > 0.0, kept.priority, kept.weight.to_bits(), kept.survey))
}

impl PanelLink {
    pub fn of_draw(relations: &[Relation]) -> Option<Self> {
        kept_first(relations).map(|kept| Self {
            previous: kept.survey,
            rotation: (kept.share > 0.0).then_some(kept.share),
        })
    }

    /// An adoption names the wave before it as a draw would keep it.
    pub fn of_adoption(past: &Past, links: &SurveyLinks) -> Result<Option<Self>> {
        let mut named = links.relations.by_survey.iter();
        let first = named.next();
        let is_wave = |name| {
            first.is_some_and(|(own, relation)| own == name && relation.goal == Goal::Maximize)
        };
        ensure!(
            named.next().is_none() && first.iter().map(|named| named.0).chain(links.relations.rotations.keys()).all(is_wave),
            InvalidArgument,
            "an adopted sample is drawn already, so it cannot avoid a survey or keep several; let it \
             keep only the wave before it, or nothing"
        );
        let Some((name, _)) = first else { return Ok(None) };
        let share = links.relations.share(name);
        let previous = past.find(name)?;
        past.check_level(previous, past.level_of(links)?, "it cannot be the wave before this one")?;
        Ok(Some(Self { previous, rotation: Some(share) }))
    }
}

/// Warns of a rotation from a wave that is not the latest, as when last year's command is run with a
/// new name.
pub fn doubt_stale(past: &Past, link: Option<PanelLink>) {
    let Some(wave) = link.filter(|own| own.rotation.is_some()).map(|own| own.previous) else {
        return;
    };
    let name = |survey: usize| quoted(&past.record(survey).name);
    if let Some(later) = past.rotated_by(wave) {
        doubt!(
            "survey {} has been rotated already, by {}, so this begins a second panel from it; if \
             it is meant as the next wave, withdraw it and keep the latest one",
            name(wave),
            name(later)
        );
    } else if let Some(later) = past.followers(wave).next_back() {
        doubt!(
            "survey {} has been kept since, by {}, and this wave passes that over; if that was a \
             top-up or a refresh, withdraw this one and rotate that; <option panel> spares the choice",
            name(wave),
            name(later)
        );
    }
}

/// A new survey's pattern: its own, or else that of the wave before it.
pub fn pattern_of(past: &Past, links: &SurveyLinks, link: Option<PanelLink>) -> Option<Pattern> {
    links.pattern.unwrap_or_else(|| past.record(link?.previous).pattern)
}

/// A wave whose units are to rest.
pub struct Rested {
    pub wave: usize,
    /// Whether some of them are in no other such wave, now or once the panel has moved on.
    pub is_needed: bool,
}

impl Past {
    /// A survey and the waves of its panel before it, the latest first.
    pub fn waves(&self, survey: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(survey), |&wave| Some(self.record(wave).link?.previous))
    }

    /// The same with their corrections, which have their places.
    pub fn all_waves(&self, survey: usize) -> impl Iterator<Item = usize> + '_ {
        self.waves(survey).flat_map(|wave| self.corrections(wave))
    }

    /// As `waves`, and it also goes on from a survey to the wave of another panel that it only kept.
    pub fn kept_line(&self, survey: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(survey), |&own| {
            let record = self.record(own);
            record.link.or_else(|| PanelLink::of_draw(&record.relations)).map(|link| link.previous)
        })
    }

    /// The surveys that go on from a wave, and are not void.
    fn followers(&self, wave: usize) -> impl DoubleEndedIterator<Item = usize> + '_ {
        let follows =
            move |own: usize| self.record(own).link.is_some_and(|link| link.previous == wave);
        (wave..self.surveys.len()).filter(move |&own| follows(own) && !self.is_void(own))
    }

    /// The last of those that rotated it.
    pub fn rotated_by(&self, wave: usize) -> Option<usize> {
        self.followers(wave)
            .rfind(|&own| self.record(own).link.is_some_and(|link| link.rotation.is_some()))
    }

    /// A survey if it follows a pattern, or else the nearest above it that does.
    pub fn patterned(&self, survey: usize) -> Option<usize> {
        let above = |&own: &usize| Some(self.record(own).within.as_ref()?.survey);
        std::iter::successors(Some(survey), above).find(|&own| self.record(own).pattern.is_some())
    }

    /// The last wave of each round before a survey's own, with the share of it that was rotated.
    /// The latest comes first.
    pub fn rounds_before(&self, survey: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let links = self.waves(survey).filter_map(|wave| self.record(wave).link);
        links.filter_map(|link| Some((link.previous, link.rotation?)))
    }

    /// The same as a new draw sees them, with each correction in the place of its wave.
    pub fn rounds_served(&self, survey: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.rounds_before(survey).map(|(wave, share)| (self.standing_in(wave), share))
    }

    /// The waves before a survey in its own round, the latest first.
    pub fn waves_since_rotation(&self, survey: usize) -> impl Iterator<Item = usize> + '_ {
        let links = self.waves(survey).map_while(|wave| self.record(wave).link);
        links.map_while(|link| link.rotation.is_none().then_some(link.previous))
    }

    /// The last wave of each round that tells how long a survey's units have served, if this share
    /// of them is to rotate. The latest comes first.
    pub fn turn_before(
        &self,
        survey: usize,
        share: f64,
        pattern: Option<Pattern>,
    ) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (mut rotated, mut waves) = (share, 1);
        self.rounds_served(survey).take_while(move |&(_, share)| {
            let is_over = pattern.map_or(rotated >= WHOLE_TURN, |own| waves == own.memory());
            (rotated, waves) = (rotated + share, waves + 1);
            !is_over
        })
    }

    /// Waves that between them hold all who served before a survey's round, the latest first: each
    /// round of the last turn, and before that one round of each turn. They go back only until the
    /// panel has been once round its frame, since a unit from before then is due again.
    ///
    /// Under a pattern, a turn is its longest spell, and every round of one life is among them.
    pub fn waves_to_rest(&self, survey: usize, pattern: Option<Pattern>) -> Result<Vec<Rested>> {
        // With an unknown share, nobody need have served for more than one round.
        let known = |(wave, share): (usize, f64)| match pattern {
            Some(pattern) => (wave, 1.0 / pattern.longest_spell() as f64),
            None => (wave, if share > 0.0 { share } else { 1.0 }),
        };
        let (life, mut used, mut seen) = (pattern.map_or(0, Pattern::span), 0.0, 0);
        let is_recent = |&(wave, share): &(usize, f64)| {
            let entrants = pattern.map_or(share, |pattern| 1.0 / pattern.visits() as f64);
            let before = used;
            used += entrants * fixed::to_real(self.surveys[wave].head.summary.least_pi);
            seen += 1;
            before < 1.0 || seen < life
        };
        let rounds = memory::collect(self.rounds_served(survey).map(known).take_while(is_recent))?;
        let mut to_come: f64 = rounds.iter().map(|&(_, share)| share).sum();
        let (mut waves, mut passed) = (Vec::new(), f64::INFINITY);
        for (back, &(wave, share)) in rounds.iter().enumerate().rev() {
            let is_needed = passed + share > 1.0 / WHOLE_TURN;
            let is_late = back < life || to_come <= 1.0 / WHOLE_TURN;
            if (is_needed || is_late) && self.surveys[wave].table.is_some() {
                memory::push(&mut waves, Rested { wave, is_needed })?;
                passed = if is_needed { 0.0 } else { passed };
            }
            (passed, to_come) = (passed + share, to_come - share);
        }
        waves.reverse();
        Ok(waves)
    }
}

/// For each relation, whether it concerns only the units outside the kept wave. Otherwise a smaller
/// sample would take the veterans of a rotating panel, or its newcomers, and not both. A panel that
/// has never rotated does go back to its earlier samples.
pub fn are_for_outsiders(
    past: &Past,
    links: &SurveyLinks,
    relations: &[Relation],
) -> Result<Vec<bool>> {
    let mut found = memory::filled(relations.len(), false)?;
    let Some(kept) = kept_first(relations) else { return Ok(found) };
    let has_rotated = past.rounds_before(kept.survey).next().is_some();
    for wave in past.all_waves(kept.survey).filter(|&wave| wave != kept.survey) {
        if let Ok(k) = relations.binary_search_by_key(&wave, |relation| relation.survey) {
            let rests = kept.share > 0.0 && relations[k].goal == Goal::Minimize;
            let is_implied = !links.relations.by_survey.contains_key(&past.record(wave).name);
            found[k] =
                relations[k].priority < kept.priority && (rests || is_implied && has_rotated);
        }
    }
    Ok(found)
}
