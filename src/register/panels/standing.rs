//! Completes a new survey's relations by the rules of standing surveys.

use super::relations::{by_number, AVOID};
use super::waves::kept_first;
use crate::base::memory;
use crate::design::{NamedRelation, NamedRelations, SurveyLinks};
use crate::error::{ensure, quoted, Result};
use crate::options::Goal::{Maximize, Minimize};
use crate::register::state::past::Past;
use crate::register::state::record::Relation;
use crate::register::{Register, Survey};
use crate::warning::doubt;

impl Register {
    /// Afterwards the relations name only surveys, and have those that the rules add.
    pub(crate) fn apply_rules(&self, links: &mut SurveyLinks, is_draw: bool) -> Result<()> {
        let past = &self.past;
        name_waves(past, &mut links.relations)?;
        doubt_replaced(past, links);
        let kept = kept_first(&by_number(past, &links.relations)?).copied();
        kept.map_or(Ok(()), |kept| check_wave(past, links, kept, is_draw))?;
        let previous = kept.filter(|_| !links.is_apart).map(|kept| kept.survey);
        follow_pattern_above(past, links, previous)?;

        let is_standing = !links.standing.panel.is_empty() || links.standing.replaces.is_some();
        if let Some(given) = links.relations.avoid.take() {
            links.standing.avoid = given;
        } else if let Some(previous) = previous.filter(|_| !is_standing) {
            links.standing.avoid.clone_from(&past.record(previous).standing.avoid);
        }
        if !is_draw {
            // An adopted wave only states what its panel is to avoid from now on.
            links.relations.by_survey.retain(|_, own| !is_standing || own.goal == Maximize);
            return Ok(());
        }
        if is_standing || kept.is_some_and(|kept| rotates(past, links, kept)) {
            inherit_avoided(past, links);
        }
        avoid_resting(past, links, kept.map(|kept| kept.survey))
    }

    /// The latest wave of a panel that is not void, or failing that its last.
    pub(crate) fn last_of_panel(&self, panel: &str) -> Option<Survey<'_>> {
        let last = self.past.latest_wave(panel).or(self.past.of_panel(panel).last());
        self.surveys().nth(last?)
    }
}

/// Puts each panel's latest wave in the place of its name.
fn name_waves(past: &Past, relations: &mut NamedRelations) -> Result<()> {
    let names = relations.by_survey.keys().chain(relations.rotations.keys());
    for panel in memory::collect(names.filter(|name| past.named(name).is_none()).cloned())? {
        let wave = &past.record(past.find(&panel)?).name;
        if let Some(relation) = relations.by_survey.remove(&panel) {
            let known = relations.by_survey.entry(wave.clone()).or_insert(relation);
            ensure!(
                known.goal == relation.goal,
                InvalidArgument,
                "survey {} is both to be kept and to be avoided, since it is the latest wave of \
                 panel {}; name it once",
                quoted(wave),
                quoted(&panel)
            );
            known.priority = known.priority.max(relation.priority);
        }
        if let Some(share) = relations.rotations.remove(&panel) {
            relations.rotations.insert(wave.clone(), share);
        }
    }
    Ok(())
}

/// The name of a survey that has been corrected is most likely from an old script.
fn doubt_replaced(past: &Past, links: &SurveyLinks) {
    let named = links.relations.by_survey.keys().filter_map(|name| past.named(name));
    for old in named.chain(links.within.as_ref().map(|above| above.survey)) {
        if let Some(new) = past.current(old).filter(|&new| new != old) {
            let [old, new] = [old, new].map(|own| quoted(&past.record(own).name));
            doubt!("survey {old} is void, and {new} has replaced it; check which of them you mean");
        }
    }
}

/// A named panel goes on from its latest wave, and no other survey does.
fn check_wave(past: &Past, links: &mut SurveyLinks, kept: Relation, is_draw: bool) -> Result<()> {
    let (own, record) = (&links.standing.panel, past.record(kept.survey));
    let (name, panel) = (quoted(&record.name), &record.standing.panel);
    if let Some(latest) = past.latest_wave(own).filter(|_| links.standing.replaces.is_none()) {
        ensure!(
            latest == kept.survey,
            InvalidArgument,
            "panel {} goes on from {}, but <option relations> keeps {name} first; give that a lower \
             priority, and no share to rotate",
            quoted(own),
            quoted(&past.record(latest).name)
        );
    }
    if !panel.is_empty() && panel != own {
        ensure!(
            is_draw && kept.share == 0.0,
            InvalidArgument,
            "survey {name} is a wave of panel {}, which no other survey can move on; for its next \
             wave give that name as <option panel>",
            quoted(panel)
        );
        links.relations.set_rotation(&record.name, 0.0)?;
        (links.is_apart, links.pattern) = (true, Some(links.pattern.flatten()));
    }
    Ok(())
}

/// Units rest and come back with their parents, so the same pattern here would send them out twice.
fn follow_pattern_above(
    past: &Past,
    links: &mut SurveyLinks,
    previous: Option<usize>,
) -> Result<()> {
    let above = links.within.as_ref().and_then(|above| past.patterned(above.survey));
    let own = links.pattern.unwrap_or_else(|| past.record(previous?).pattern);
    let Some((above, own)) = above.map(|above| past.record(above)).zip(own) else { return Ok(()) };
    ensure!(
        above.pattern == Some(own),
        InvalidArgument,
        "survey {} above this one follows a pattern, and its units take theirs along, so the pattern \
         {own} here would break both; give none as <option pattern>",
        quoted(&above.name)
    );
    links.pattern = Some(None);
    Ok(())
}

fn rotates(past: &Past, links: &SurveyLinks, kept: Relation) -> bool {
    let record = past.record(kept.survey);
    let has_pattern = links.pattern.unwrap_or(record.pattern).is_some();
    let has_share = links.relations.rotations.contains_key(&record.name);
    kept.share > 0.0 || has_pattern && links.follows_pattern && !has_share
}

/// A survey that has been shed or cancelled since is passed over, and a corrected one is followed.
fn inherit_avoided(past: &Past, links: &mut SurveyLinks) {
    let relations = &mut links.relations;
    let lowest = relations.by_survey.values().map(|own| own.priority).min();
    let priority =
        lowest.filter(|_| !relations.are_usual).map_or(AVOID, |own| own.saturating_sub(1));
    for survey in links.standing.avoid.iter().filter_map(|name| past.current(past.lookup(name)?)) {
        let record = past.record(survey);
        let is_own =
            !record.standing.panel.is_empty() && record.standing.panel == links.standing.panel;
        if past.is_whole(survey) && !is_own {
            let relation = NamedRelation { goal: Minimize, priority, weight: 1.0 };
            relations.by_survey.entry(record.name.clone()).or_insert(relation);
        }
    }
}

/// To avoid the latest wave under a pattern is also to avoid the waves whose units may be resting.
fn avoid_resting(past: &Past, links: &mut SurveyLinks, kept: Option<usize>) -> Result<()> {
    let own_waves = memory::collect(kept.into_iter().flat_map(|kept| past.all_waves(kept)))?;
    for avoided in by_number(past, &links.relations)?.iter().filter(|own| own.goal == Minimize) {
        let Some(pattern) = past.record(avoided.survey).pattern else { continue };
        if own_waves.contains(&avoided.survey) || past.rotated_by(avoided.survey).is_some() {
            continue;
        }
        let rounds = past.rounds_served(avoided.survey).take(pattern.longest_rest());
        for (wave, _) in rounds.filter(|own| past.is_whole(own.0) && !own_waves.contains(&own.0)) {
            let Relation { goal, priority, weight, .. } = *avoided;
            let entry = links.relations.by_survey.entry(past.record(wave).name.clone());
            entry.or_insert(NamedRelation { goal, priority, weight });
        }
    }
    Ok(())
}
