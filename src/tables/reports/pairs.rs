//! The reports about pairs of surveys: relations, overlaps, and the units that went against them.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Scope;
use crate::base::{memory, numbered::Numbered};
use crate::error::Result;
use crate::options::Goal;
use crate::register::{Breach, Cause, Overlap, Relation, Survey, Unit};
use crate::tables::columns::ids::{are_numbers, id_column};
use crate::tables::words::RELATION_GOALS;
use crate::tables::{Column, Table};

/// A survey's relations, the strongest first, each with what it is for. A panel avoids its earlier
/// waves only so that the units that have left may rest, unless that outranks keeping the last.
pub fn aims(survey: Survey<'_>) -> Result<Vec<(Relation, &'static str)>> {
    let (past, line) = (survey.past(), survey.past().kept_line(survey.number()).skip(1));
    let mut waves = memory::collect(line.flat_map(|wave| past.corrections(wave)))?;
    waves.sort_unstable();
    let kept = survey.relations().iter().filter(|own| own.goal == Goal::Maximize);
    let top = kept.map(|own| own.priority).max();
    let rests =
        |own: &Relation| waves.binary_search(&own.survey).is_ok() && Some(own.priority) <= top;
    let mut aims = memory::collect(survey.relations().iter().map(|own| match own.goal {
        Goal::Maximize if own.share > 0.0 => (*own, "rotate"),
        Goal::Minimize if rests(own) => (*own, "rest"),
        goal => (*own, RELATION_GOALS.word(goal)),
    }))?;
    // Weights are positive, so their bits sort as they do.
    aims.sort_unstable_by_key(|(own, _)| Reverse((own.priority, own.weight.to_bits(), own.survey)));
    Ok(aims)
}

impl Scope<'_> {
    fn names(&self, surveys: impl Iterator<Item = usize>) -> Result<Column> {
        Column::of_texts(surveys.map(|survey| self.all[survey].name()))
    }

    /// The relations of some surveys, each after its survey.
    fn aims_of(&self, surveys: &[usize]) -> Result<Vec<(usize, Relation, &'static str)>> {
        let mut rows = Vec::new();
        for &survey in surveys {
            let own = aims(self.all[survey])?.into_iter();
            memory::extend(&mut rows, own.map(|(relation, aim)| (survey, relation, aim)))?;
        }
        Ok(rows)
    }

    pub(super) fn relations(&self) -> Result<Table> {
        let rows = self.aims_of(&self.chosen)?;
        Table::of([
            ("survey", self.names(rows.iter().map(|row| row.0))),
            ("earlier", self.names(rows.iter().map(|row| row.1.survey))),
            ("goal", Column::of_texts(rows.iter().map(|row| RELATION_GOALS.word(row.1.goal)))),
            ("priority", Column::of_numbers(rows.iter().map(|row| row.1.priority))),
            ("weight", Column::of_numbers(rows.iter().map(|row| row.1.weight))),
            ("rotate", Column::of_numbers(rows.iter().map(|row| row.1.share))),
            ("aim", Column::of_texts(rows.iter().map(|row| row.2))),
        ])
    }

    /// Every pair of the chosen surveys, or a single one with each of the others.
    fn pairs(&self) -> Result<Vec<Overlap>> {
        let among = |names: &[&str]| self.register.overlaps_with(names, self.watch);
        let [own] = self.chosen[..] else {
            return among(&memory::collect(self.surveys().map(Survey::name))?);
        };
        let mut rows = Vec::new();
        for other in &self.all {
            memory::extend(&mut rows, among(&[self.all[own].name(), other.name()])?)?;
        }
        Ok(rows)
    }

    pub(super) fn overlaps(&self) -> Result<Table> {
        let rows = self.pairs()?;
        let mut later = memory::collect(rows.iter().map(|row| row.later))?;
        later.dedup();
        let aims = self.aims_of(&later)?.into_iter().map(|(own, to, aim)| ((to.survey, own), aim));
        let aims: HashMap<_, _> = aims.collect();
        let aim = |row: &Overlap| match aims.get(&(row.earlier, row.later)).copied() {
            Some("rest") if self.all[row.later].returns_to(self.all[row.earlier]) => "return",
            aim => aim.unwrap_or(""),
        };
        Table::of([
            ("earlier", self.names(rows.iter().map(|row| row.earlier))),
            ("survey", self.names(rows.iter().map(|row| row.later))),
            ("goal", Column::of_texts(rows.iter().map(aim))),
            ("shared", Column::of_counts(rows.iter().map(|row| row.shared))),
            (
                "expected",
                Column::of_numbers(rows.iter().map(|row| row.expected.unwrap_or(f64::NAN))),
            ),
            ("bound", Column::of_numbers(rows.iter().map(|row| row.bound))),
            ("independent", Column::of_numbers(rows.iter().map(|row| row.independent))),
        ])
    }

    pub(super) fn exceptions(&self) -> Result<Table> {
        let rows = self
            .parts
            .iter()
            .map(|part| part.survey)
            .flat_map(|own| own.exceptions().iter().map(move |one| (own, one)));
        let breaches = rows.clone().map(|(_, own)| match own.breach {
            Breach::NotAvoided => "not_avoided",
            Breach::Overstayed => "overstayed",
        });
        let causes = rows.clone().map(|(_, own)| match own.cause {
            Cause::Probability => "probability",
            Cause::Relation => "relation",
            Cause::Size => "size",
        });
        let ids = rows.clone().map(|(_, own)| self.register.id(Unit::new(own.unit)));
        Table::of([
            ("survey", Column::of_texts(rows.clone().map(|(survey, _)| survey.name()))),
            ("id", id_column(ids, are_numbers(self.register.ids()))),
            ("earlier", self.names(rows.map(|(_, own)| own.survey))),
            ("breach", Column::of_texts(breaches)),
            ("cause", Column::of_texts(causes)),
        ])
    }
}
