//! A survey among the levels: what it lies within, and its probabilities down from the top.

use super::state::level::Level;
use super::state::numbering::{ByPlace, ByUnit, Unit};
use super::state::past::Past;
use super::state::real;
use super::state::record::Places;
use super::{Register, Survey};
use crate::base::fixed;
use crate::design::SurveyLinks;
use crate::error::{ensure, quoted, Result};

impl Past {
    /// The level of a new survey.
    pub fn level_of(&self, links: &SurveyLinks) -> Result<Level> {
        links.within.as_ref().map_or(Ok(Level::TOP), |above| {
            self.record(above.survey).level.below(!above.parents.is_empty())
        })
    }

    /// The surveys of a level, the earliest first.
    pub fn on_level(&self, level: Level) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        (0..self.surveys.len()).filter(move |&survey| self.record(survey).level == level)
    }

    /// Refuses a survey of another level, as the other of a pair.
    pub fn check_level(&self, survey: usize, level: Level, what: &str) -> Result<()> {
        let record = self.record(survey);
        ensure!(
            record.level == level,
            InvalidArgument,
            "survey {} is on another level, as {}, so {what}; name a survey that was drawn in the \
             same way, by <option within> and <option parent>",
            quoted(&record.name),
            match &record.within {
                None => "it lies within no survey".to_owned(),
                Some(above) => format!(
                    "it is a {} of {}",
                    if above.parents.is_empty() { "subsample" } else { "further stage" },
                    quoted(&self.record(above.survey).name)
                ),
            }
        );
        Ok(())
    }

    /// The unit above each of a survey's places. A survey at the top has none.
    pub fn parents(&self, survey: usize, places: &Places) -> Result<ByPlace<Unit>> {
        match &self.record(survey).within {
            None => Ok(ByPlace::default()),
            Some(above) if above.parents.is_empty() => places.units.try_clone(),
            Some(above) => places.strata.map(|&stratum| above.parents[stratum as usize]),
        }
    }
}

impl Register {
    /// The real history of a level, which its first survey picks.
    pub(super) fn real_on(&self, level: Level) -> u16 {
        match self.past.on_level(level).next() {
            _ if level == Level::TOP => self.real,
            Some(first) => self.outcomes[first].history,
            None => real::choose(&self.past, level),
        }
    }
}

impl<'a> Survey<'a> {
    /// The survey that it is a subsample or a further stage of.
    pub fn within(self) -> Option<Self> {
        self.record().within.as_ref().map(|above| self.at(above.survey))
    }

    /// Its stage, from 1. A subsample has that of its survey.
    pub fn stage(self) -> usize {
        self.level().stage()
    }

    pub(crate) fn level(self) -> Level {
        self.record().level
    }

    /// Each unit's parent, if it is in the frame of a survey that lies within another.
    pub(crate) fn parents(self) -> Result<ByUnit<Option<Unit>>> {
        self.by_unit(
            None,
            self.past().parents(self.number, self.places()?)?.iter().copied().map(Some),
        )
    }

    /// Each unit's probability, given the samples above.
    pub(crate) fn own_inclusion(self) -> Result<ByUnit<f64>> {
        self.by_unit(0.0, self.places()?.pi.iter().map(|&pi| fixed::to_real(pi)))
    }

    /// Each unit's probability on each level, from the top down to its own.
    fn inclusion_by_level(self) -> Result<Vec<ByUnit<f64>>> {
        let mut levels = Vec::new();
        if let Some(above) = self.within() {
            let parents = self.parents()?;
            for pi in above.inclusion_by_level()? {
                levels.push(parents.map(|parent| parent.map_or(0.0, |parent| pi[parent]))?);
            }
            if let Some((set, last)) = self.groups_above()?.zip(levels.last_mut()) {
                let chances = above.chances(Some(&set))?;
                let under = parents.entries().filter_map(|(unit, parent)| Some((unit, (*parent)?)));
                under.for_each(|(unit, parent)| last[unit] *= chances[parent]);
            }
        }
        levels.push(self.own_inclusion()?);
        Ok(levels)
    }

    /// Each unit's inclusion probability, after any move to make the input add up. Within another
    /// survey it is the product down the levels, and 0 unless the unit's parent was sampled.
    pub fn inclusion(self) -> Result<Vec<f64>> {
        Ok(self.inclusion_with_levels()?.0.into_values())
    }

    /// The same, and within another survey its factors, from the top level down.
    pub(crate) fn inclusion_with_levels(self) -> Result<(ByUnit<f64>, Vec<ByUnit<f64>>)> {
        if self.within().is_none() {
            return Ok((self.own_inclusion()?, Vec::new()));
        }
        let levels = self.inclusion_by_level()?;
        let product = |unit: Unit| levels.iter().map(|pi| pi[unit]).product();
        Ok((ByUnit::collect(levels[0].keys().map(product))?, levels))
    }
}
