//! The relations of a survey that replaces another.

use super::relations::{AVOID, KEEP_FIRST};
use crate::design::{NamedRelation, NamedRelations};
use crate::error::{ensure, quoted, Result};
use crate::options::Goal::{Maximize, Minimize};
use crate::register::state::record::Relation;
use crate::register::Survey;

impl Survey<'_> {
    /// Adds to a correction's own relations. It keeps this survey before all else, takes over its
    /// relations, and avoids the later surveys that avoided it.
    pub(crate) fn hand_over(self, relations: &mut NamedRelations) -> Result<()> {
        let (past, name) = (self.past(), quoted(self.name()));
        ensure!(
            !self.is_void(),
            InvalidArgument,
            "survey {name} is void already; replace its correction, or draw a new survey"
        );
        ensure!(
            !self.is_shed(),
            InvalidArgument,
            "survey {name} has shed its histories, so no correction can keep its sample; cancel it \
             with <verb void>, and draw a new survey"
        );
        let has_own_list = relations.avoid.is_some();
        let mut add = |survey: usize, relation: NamedRelation| {
            if past.is_whole(survey) {
                relations.by_survey.entry(past.record(survey).name.clone()).or_insert(relation);
            }
        };
        // Its rest from the waves before the last is worked out anew.
        let previous = self.record().link.map(|link| link.previous);
        let is_wave = |survey: usize| past.all_waves(self.number).any(|wave| wave == survey);
        for &Relation { survey, goal, priority, weight, .. } in self.relations() {
            let relation = NamedRelation { goal, priority, weight };
            if Some(survey) == previous {
                add(past.standing_in(survey), relation);
            } else if !(is_wave(survey) || has_own_list && goal == Minimize) {
                past.current(survey)
                    .filter(|&own| own != self.number)
                    .inspect(|&own| add(own, relation));
            }
        }
        for later in (0..past.surveys.len()).filter(|&later| !past.is_void(later)) {
            let is_avoided = |version: usize| {
                self.at(later).avoids(self.at(version))
                    && !past
                        .kept_line(later)
                        .any(|own| past.corrections(own).any(|own| own == version))
            };
            if past.versions(self.number).any(is_avoided) {
                add(later, NamedRelation { goal: Minimize, priority: AVOID, weight: 1.0 });
            }
        }
        let priorities = || relations.by_survey.values().map(|own| own.priority);
        let priority = priorities().fold(KEEP_FIRST, |top, own| top.max(own.saturating_add(1)));
        relations.are_usual = priorities().all(|own| own >= AVOID);
        relations.set(self.name(), NamedRelation { goal: Maximize, priority, weight: 1.0 })?;
        let rotated =
            self.relations().iter().find(|own| Some(own.survey) == previous && own.share > 0.0);
        let rotated = rotated.map(|own| (past.standing_in(own.survey), own.share));
        match rotated.filter(|own| past.is_whole(own.0)) {
            Some((wave, share)) => relations.set_rotation(&past.record(wave).name, share),
            None => relations.set_rotation(self.name(), 0.0),
        }
    }
}
