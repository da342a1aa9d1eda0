//! A new survey's relations: checked against the register, and completed for a panel.

use super::waves::{kept_first, pattern_of};
use crate::base::memory;
use crate::design::{NamedRelation, Pattern, Terms};
use crate::error::{ensure, quoted, Result};
use crate::options::Goal::{self, Maximize, Minimize};
use crate::problem::Problem;
use crate::register::state::past::Past;
use crate::register::state::record::{PanelLink, Relation};
use crate::register::Register;

/// A wave counts half as much as the one after it, for this many waves back.
const GRADED_WAVES: usize = 10;

/// The relations in the order of their surveys, so that the order of the calls does not matter.
/// They include those to a panel's earlier waves, however the others were given.
pub fn resolve(past: &Past, terms: &Terms) -> Result<Vec<Relation>> {
    for name in terms.rotations.keys() {
        past.find(name)?;
        ensure!(
            terms.relations.get(name).is_some_and(|wish| wish.goal == Maximize),
            InvalidArgument,
            "survey {} is to rotate, but it is not kept; keep it with <coord_set_relation>",
            quoted(name)
        );
    }
    let mut relations = memory::try_collect(terms.relations.iter().map(|(name, wish)| {
        let (survey, NamedRelation { goal, priority, weight }) = (past.find(name)?, *wish);
        past.check_level(survey, past.level_of(terms)?, "this one cannot keep or avoid it")?;
        past.lazy_table(survey)?;
        let share = terms.rotations.get(name).map_or(0.0, |share| share + 0.0);
        Ok(Relation { survey, goal, priority, weight, share })
    }))?;
    relations.sort_unstable_by_key(|relation| relation.survey);
    let pattern = pattern_of(past, terms, PanelLink::of_draw(&relations));
    pattern.map_or(Ok(()), |pattern| follow_pattern(past, terms, pattern, &mut relations))?;
    add_earlier_waves(past, terms, pattern, &mut relations).map(|()| relations)
}

/// Gives the kept wave the share that its pattern rotates.
fn follow_pattern(
    past: &Past,
    terms: &Terms,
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
    let has_share = terms.rotations.contains_key(&past.record(link.previous).name);
    let rotates = terms.follows_pattern && !has_share || link.rotation.is_some();
    let kept = relations.iter_mut().filter(|relation| rotates && relation.survey == link.previous);
    kept.for_each(|relation| relation.share = pattern.share());
    Ok(())
}

/// Relates a survey to those of its panel's earlier waves that the user did not name, so that units
/// which have served get their rest. A wave counts half as much as the one after it.
fn add_earlier_waves(
    past: &Past,
    terms: &Terms,
    pattern: Option<Pattern>,
    relations: &mut Vec<Relation>,
) -> Result<()> {
    let Some(&kept) = kept_first(relations) else { return Ok(()) };
    let lowest = relations.iter().map(|own| own.priority).min().unwrap_or(kept.priority);
    let above = if terms.are_usual { kept.priority.min(2) } else { lowest };
    let (named, priority) = (relations.len(), above.saturating_sub(1));
    let mut add = |waves: &mut dyn Iterator<Item = usize>, goal: Goal, priority: i32| {
        for (age, survey) in waves.enumerate() {
            if relations[..named].binary_search_by_key(&survey, |own| own.survey).is_err() {
                let weight = 1.0 / f64::from(1 << age.min(GRADED_WAVES));
                memory::push(relations, Relation { survey, goal, priority, weight, share: 0.0 })?;
            }
        }
        Ok(())
    };
    let is_whole = |&wave: &usize| past.surveys[wave].table.is_some();
    let mut recent = past.waves_since_rotation(kept.survey).filter(is_whole).take(GRADED_WAVES + 1);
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
    /// Gives a survey the usual relations, in place of any that it has. From the highest priority:
    ///
    /// | Priority | Relations |
    /// |---|---|
    /// | 4 | Keep the first of `keep`, and rotate the share `rotate` of it. |
    /// | 3 | Keep the rest of `keep`. |
    /// | 2 | Avoid each of `avoid`. |
    /// | 1 | Keep its waves since the last rotation or, if it rotates, avoid its earlier waves. |
    /// | 0 | If it does not rotate, avoid its waves before the last rotation. |
    ///
    /// The draw itself adds the last two, also below relations that were set one by one. A wave counts
    /// half as much as the one after it, and one that has been shed is left out.
    pub fn relate(
        &self,
        survey: &mut Problem,
        keep: &[&str],
        avoid: &[&str],
        rotate: f64,
    ) -> Result<()> {
        let past = &self.past;
        ensure!(
            rotate == 0.0 || !keep.is_empty(),
            InvalidArgument,
            "there is a share to rotate, but no survey to keep; name the last wave"
        );
        let mut wishes: Vec<Option<NamedRelation>> = memory::filled(past.surveys.len(), None)?;
        let kept = keep.iter().enumerate().map(|(i, name)| (name, Maximize, 3 + i32::from(i == 0)));
        for (name, goal, priority) in kept.chain(avoid.iter().map(|name| (name, Minimize, 2))) {
            let wish = wishes[past.find(name)?].get_or_insert(NamedRelation {
                goal,
                priority,
                weight: 1.0,
            });
            ensure!(
                wish.goal == goal,
                InvalidArgument,
                "survey {} is both to be kept and to be avoided; name it once",
                quoted(name)
            );
        }
        let named = wishes.into_iter().zip(&past.surveys);
        let named = named.filter_map(|(wish, entry)| Some((entry.record.name.as_str(), wish?)));
        survey.relate(memory::collect(named)?, keep.first().map(|&last| (last, rotate)))
    }
}
