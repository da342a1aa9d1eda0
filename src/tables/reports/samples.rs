//! The reports with a row for each sampled unit of each survey.

use super::Scope;
use crate::base::memory;
use crate::error::{ensure, Result};
use crate::register::{ByUnit, Unit};
use crate::tables::estimates::groups::{estimator, Part};
use crate::tables::estimates::responded::Sampled;
use crate::tables::estimates::weights::Weights;
use crate::tables::wording::Wording;
use crate::tables::{Column, Table};

#[derive(Clone, Copy)]
struct Row {
    /// Its number among the parts.
    part: usize,
    unit: Unit,
    pi: f64,
    wave: u32,
    group: u16,
}

impl Scope<'_> {
    /// If any survey lies within another, it also gives each row's probability on each level from the
    /// top. That is missing below a survey's own.
    fn sampled(&self) -> Result<(Vec<Row>, Vec<Vec<f64>>)> {
        let by_level = self.parts.iter().any(|part| part.survey.within().is_some());
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for (number, part) in self.parts.iter().enumerate() {
            self.watch.spend(4 * self.register.ids().len())?;
            let (survey, start) = (part.survey, rows.len());
            let chances = survey.chances(part.set.as_ref())?;
            let (pi, levels) = survey.inclusion_with_levels()?;
            let (waves, groups) = (ByUnit::from(survey.waves()?), survey.groups()?);
            let units = pi.keys().map(|unit| Row {
                part: number,
                unit,
                pi: pi[unit] * chances[unit],
                wave: waves[unit],
                group: groups[unit],
            });
            memory::extend(&mut rows, units.filter(|row| row.wave > 0 && part.has(row.group)))?;
            if by_level {
                let levels = if levels.is_empty() { std::slice::from_ref(&pi) } else { &levels };
                add_levels(&mut columns, &rows, start, levels)?;
            }
        }
        Ok((rows, columns))
    }

    fn is_in_field(&self, row: &Row) -> bool {
        !self.parts[row.part].survey.is_closed(row.unit)
    }

    fn keys(&self, rows: &[Row]) -> Result<Table> {
        Table::of([
            ("survey", Column::of_texts(rows.iter().map(|row| self.parts[row.part].survey.name()))),
            ("id", self.ids(rows.iter().map(|row| row.unit))),
        ])
    }

    fn add_group(
        &self,
        table: &mut Table,
        rows: &[Row],
        is_needed: impl Fn(&Part) -> bool,
    ) -> Result<()> {
        let groups = rows.iter().map(|row| (row.group > 0).then_some(usize::from(row.group)));
        match self.parts.iter().any(is_needed) {
            true => table.add("group", Column::of_counts(groups)?),
            false => Ok(()),
        }
    }

    pub(super) fn samples(&self) -> Result<Table> {
        let (mut rows, mut levels) = self.sampled()?;
        for level in &mut levels {
            let mut rows = rows.iter();
            level.retain(|_| rows.next().is_some_and(|row| self.is_in_field(row)));
        }
        rows.retain(|row| self.is_in_field(row));
        let mut table = self.keys(&rows)?;
        table.add("pik", Column::of_numbers(rows.iter().map(|row| row.pi))?)?;
        table.add("weight", Column::of_numbers(rows.iter().map(|row| 1.0 / row.pi))?)?;
        table.add("wave", Column::of_numbers(rows.iter().map(|row| row.wave))?)?;
        self.add_group(&mut table, &rows, |part| part.survey.group_count() > 0)?;
        for (pi, level) in levels.into_iter().zip(1..) {
            table.add(&format!("pik{level}"), Column::Numbers(pi))?;
        }
        Ok(table)
    }

    pub(super) fn weights(&self, replicates: usize) -> Result<Table> {
        let estimator =
            Wording::default().apply(|| estimator(self.register, &self.parts, self.watch))?;
        // Surveys that are repeated count once, so their options could not be told apart.
        let is_each_once = self.named.len() == self.parts.len();
        ensure!(
            is_each_once || !self.named.iter().any(|own| own.observed.has_nonresponse()),
            InvalidArgument,
            "a survey is given twice; give each once, or each time with another <option group>"
        );
        let samples = self.named.iter().enumerate().filter(|_| is_each_once);
        let samples =
            samples.map(|(k, own)| (k, Sampled::in_register(own, (&estimator, k), self.register)));
        let weights =
            Weights::new(&estimator, (samples, estimator.samples()), replicates, self.watch)?;
        let all = self.sampled()?.0;
        let kept = (0..all.len()).filter(|&row| weights.has(row) && self.is_in_field(&all[row]));
        let rows = memory::collect(kept.clone().map(|row| all[row]))?;
        let mut table = self.keys(&rows)?;
        self.add_group(&mut table, &rows, |part| part.set.is_some())?;
        weights.add_to(&mut table, kept.map(|row| (row, all[row].pi))).map(|()| table)
    }
}

/// Extends the columns of the levels to the rows from `start`, which are those of one survey.
fn add_levels(
    columns: &mut Vec<Vec<f64>>,
    rows: &[Row],
    start: usize,
    levels: &[ByUnit<f64>],
) -> Result<()> {
    while start < rows.len() && columns.len() < levels.len() {
        columns.push(memory::filled(start, f64::NAN)?);
    }
    columns.iter_mut().enumerate().try_for_each(|(level, column)| {
        let pi = |row: &Row| levels.get(level).map_or(f64::NAN, |pi| pi[row.unit]);
        memory::extend(column, rows[start..].iter().map(pi))
    })
}
