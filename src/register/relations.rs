//! A new survey's relations: checked against the register, or derived for a panel.

use super::panel::pattern_of;
use super::past::Past;
use super::record::{PanelLink, Relation};
use super::Register;
use crate::base::memory;
use crate::design::{Terms, Wish};
use crate::error::{ensure, quoted, Result};
use crate::options::Goal::{self, Maximize, Minimize};
use crate::problem::Problem;

/// A wave counts half as much as the one after it, for this many waves back.
const GRADED_WAVES: usize = 10;

/// The relations in the order of their surveys, so that the order of the calls does not matter.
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
        let (survey, Wish { goal, priority, weight, .. }) = (past.find(name)?, *wish);
        past.check_level(survey, past.level_of(terms)?, "this one cannot keep or avoid it")?;
        past.lazy_table(survey)?;
        let share = terms.rotations.get(name).map_or(0.0, |share| share + 0.0);
        Ok(Relation { survey, goal, priority, weight, share })
    }))?;
    relations.sort_unstable_by_key(|relation| relation.survey);
    follow_pattern(past, terms, &mut relations).map(|()| relations)
}

/// Gives the kept wave the share that its pattern rotates.
fn follow_pattern(past: &Past, terms: &Terms, relations: &mut [Relation]) -> Result<()> {
    let link = PanelLink::of_draw(relations);
    let Some((link, pattern)) = link.zip(pattern_of(past, terms, link)) else { return Ok(()) };
    ensure!(
        link.rotation.is_none_or(|share| (share - pattern.share()).abs() < 0.005),
        InvalidArgument,
        "the panel follows the pattern {pattern}, which says who leaves; leave <option rotate> out, \
         give 0 for a refresh, or end the pattern with <option pattern> none"
    );
    let rotates = terms.follows_pattern || link.rotation.is_some();
    let kept = relations.iter_mut().filter(|relation| rotates && relation.survey == link.previous);
    kept.for_each(|relation| relation.share = pattern.share());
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
    /// A wave counts half as much as the one after it, and one that has been shed is left out.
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
        let mut wishes: Vec<Option<Wish>> = memory::filled(past.surveys.len(), None)?;
        let kept = keep.iter().enumerate().map(|(i, name)| (name, Maximize, 3 + i32::from(i == 0)));
        for (name, goal, priority) in kept.chain(avoid.iter().map(|name| (name, Minimize, 2))) {
            let wish = wishes[past.find(name)?].get_or_insert(Wish {
                goal,
                priority,
                weight: 1.0,
                is_implied: false,
            });
            ensure!(
                wish.goal == goal,
                InvalidArgument,
                "survey {} is both to be kept and to be avoided; name it once",
                quoted(name)
            );
        }
        if let Some(last) = keep.first() {
            let last = past.find(last)?;
            let is_whole = |&wave: &usize| past.surveys[wave].table.is_some();
            let recent = past.waves_since_rotation(last).filter(is_whole).take(GRADED_WAVES + 1);
            let terms = survey.terms_mut();
            let pattern =
                pattern_of(past, terms, Some(PanelLink { previous: last, rotation: None }));
            let rested = past.waves_to_rest(last, pattern)?.into_iter();
            if rotate > 0.0 || pattern.is_some() && terms.follows_pattern {
                imply(&mut wishes, recent.chain(rested), Minimize, 1);
            } else {
                imply(&mut wishes, recent, Maximize, 1);
                imply(&mut wishes, rested, Minimize, 0);
            }
        }
        let named = wishes.into_iter().zip(&past.surveys);
        let named = named.filter_map(|(wish, entry)| Some((entry.record.name.as_str(), wish?)));
        survey.relate(memory::collect(named)?, keep.first().map(|&last| (last, rotate)))
    }
}

/// Adds a relation to each of a panel's waves that has none. The latest comes first.
fn imply(
    wishes: &mut [Option<Wish>],
    waves: impl Iterator<Item = usize>,
    goal: Goal,
    priority: i32,
) {
    for (age, wave) in waves.enumerate() {
        let weight = 1.0 / f64::from(1 << age.min(GRADED_WAVES));
        wishes[wave].get_or_insert(Wish { goal, priority, weight, is_implied: true });
    }
}
