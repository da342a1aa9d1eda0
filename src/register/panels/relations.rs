//! A new survey's relations: checked against the register, and completed for a panel.

use super::waves::{kept_first, pattern_of};
use crate::base::memory;
use crate::design::{NamedRelation, NamedRelations, Pattern, SurveyLinks};
use crate::error::{ensure, quoted, Result};
use crate::options::Goal::{self, Maximize, Minimize};
use crate::register::state::past::Past;
use crate::register::state::record::{PanelLink, Relation};
use crate::register::Register;

/// A wave counts half as much as the one after it, for this many waves back.
const GRADED_WAVES: usize = 10;

// The priorities of the usual relations. A panel's earlier waves come below them.
pub const KEEP_FIRST: i32 = 4;
const KEEP: i32 = 3;
pub const AVOID: i32 = 2;

/// The named relations, in the order of their surveys.
pub fn by_number(past: &Past, named: &NamedRelations) -> Result<Vec<Relation>> {
    let mut relations = memory::try_collect(named.by_survey.iter().map(|(name, relation)| {
        let (survey, NamedRelation { goal, priority, weight }) = (past.find(name)?, *relation);
        Ok(Relation { survey, goal, priority, weight, share: named.share(name) })
    }))?;
    relations.sort_unstable_by_key(|relation| relation.survey);
    Ok(relations)
}

/// The relations in the order of their surveys, so that the order of the calls does not matter.
/// They include those to a panel's earlier waves, however the others were given.
pub fn resolve(past: &Past, links: &SurveyLinks) -> Result<Vec<Relation>> {
    for name in links.relations.rotations.keys() {
        past.find(name)?;
        ensure!(
            links.relations.by_survey.get(name).is_some_and(|relation| relation.goal == Maximize),
            InvalidArgument,
            "survey {} is to rotate, but it is not kept; keep it with <step relation>",
            quoted(name)
        );
    }
    let mut relations = by_number(past, &links.relations)?;
    for survey in relations.iter().map(|relation| relation.survey) {
        past.check_level(survey, past.level_of(links)?, "this one cannot keep or avoid it")?;
        past.lazy_table(survey)?;
    }
    let pattern = pattern_of(past, links, PanelLink::of_draw(&relations));
    pattern.map_or(Ok(()), |pattern| follow_pattern(past, links, pattern, &mut relations))?;
    add_earlier_waves(past, links, pattern, &mut relations).map(|()| relations)
}

/// Gives the kept wave the share that its pattern rotates.
fn follow_pattern(
    past: &Past,
    links: &SurveyLinks,
    pattern: Pattern,
    relations: &mut [Relation],
) -> Result<()> {
    let Some(link) = PanelLink::of_draw(relations) else { return Ok(()) };
    ensure!(
        link.rotation.is_none_or(|share| (share - pattern.share()).abs() < 0.005),
        InvalidArgument,
        "the panel follows the pattern {pattern}, which says who leaves; leave <option rotate> out, \
         give 0 for a refresh, or end the pattern with <option pattern> none"
    );
    let has_share = links.relations.rotations.contains_key(&past.record(link.previous).name);
    let rotates = links.follows_pattern && !has_share || link.rotation.is_some();
    let kept = relations.iter_mut().filter(|relation| rotates && relation.survey == link.previous);
    kept.for_each(|relation| relation.share = pattern.share());
    Ok(())
}

/// Relates a survey to those of its panel's earlier waves that the user did not name, so that units
/// which have served get their rest. A wave counts half as much as the one after it.
fn add_earlier_waves(
    past: &Past,
    links: &SurveyLinks,
    pattern: Option<Pattern>,
    relations: &mut Vec<Relation>,
) -> Result<()> {
    let Some(&kept) = kept_first(relations) else { return Ok(()) };
    let lowest = relations.iter().map(|own| own.priority).min().unwrap_or(kept.priority);
    let above = if links.relations.are_usual { kept.priority.min(AVOID) } else { lowest };
    let priority = above.saturating_sub(1);
    let mut add = |waves: &mut dyn Iterator<Item = usize>, goal: Goal, priority: i32| {
        for (age, survey) in waves.enumerate() {
            if relations.iter().all(|own| own.survey != survey) {
                let weight = 1.0 / f64::from(1 << age.min(GRADED_WAVES));
                memory::push(relations, Relation { survey, goal, priority, weight, share: 0.0 })?;
            }
        }
        Ok(())
    };
    let recent = past.waves_since_rotation(kept.survey).filter_map(|wave| past.current(wave));
    let mut recent = recent.filter(|&wave| past.is_whole(wave)).take(GRADED_WAVES + 1);
    let mut rested = past.waves_to_rest(kept.survey, pattern)?.into_iter().map(|own| own.wave);
    if kept.share > 0.0 {
        add(&mut recent.chain(rested), Minimize, priority)?;
    } else {
        add(&mut recent, Maximize, priority)?;
        add(&mut rested, Minimize, priority.saturating_sub(1))?;
    }
    relations.sort_unstable_by_key(|relation| relation.survey);
    Ok(())
}

impl Register {
    /// The relations that lists of surveys to keep and to avoid stand for. The first kept one rotates.
    pub(crate) fn usual_relations(
        &self,
        keep: &[&str],
        avoid: &[&str],
        rotate: Option<f64>,
    ) -> Result<NamedRelations> {
        ensure!(
            rotate.is_none_or(|share| share == 0.0) || !keep.is_empty(),
            InvalidArgument,
            "there is a share to rotate, but no survey to keep; name the last wave, or the <option panel>"
        );
        let is_none = matches!(avoid, [word] if word.eq_ignore_ascii_case("none") && self.past.lookup(word).is_none());
        let list = if is_none { &[] } else { avoid };
        let mut relations = NamedRelations { are_usual: !keep.is_empty(), ..Default::default() };
        if !avoid.is_empty() {
            relations.avoid =
                Some(memory::try_collect(list.iter().map(|name| memory::text(name)))?);
        }
        let kept = keep
            .iter()
            .enumerate()
            .map(|(i, name)| (name, Maximize, if i == 0 { KEEP_FIRST } else { KEEP }));
        for (&name, goal, priority) in kept.chain(list.iter().map(|name| (name, Minimize, AVOID))) {
            self.past.find(name)?;
            let first = relations.by_survey.entry(name.to_owned());
            ensure!(
                first.or_insert(NamedRelation { goal, priority, weight: 1.0 }).goal == goal,
                InvalidArgument,
                "survey {} is both to be kept and to be avoided; name it once",
                quoted(name)
            );
        }
        if let Some((last, share)) = keep.first().zip(rotate) {
            relations.set_rotation(last, share)?;
        }
        Ok(relations)
    }
}
