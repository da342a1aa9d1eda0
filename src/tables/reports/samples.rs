//! The reports with a row for each sampled unit of each survey.

use super::Scope;
use crate::base::memory;
use crate::error::Result;
use crate::tables::groups::{estimator, Part};
use crate::tables::output::add_replicates;
use crate::tables::wording::Wording;
use crate::tables::{Column, Table};

#[derive(Clone, Copy)]
struct Row {
    /// Its position among the parts.
    part: usize,
    unit: usize,
    pi: f64,
    wave: u32,
    group: u16,
}

impl Scope<'_> {
    fn sampled(&self) -> Result<(Vec<Row>, Table)> {
        let mut rows = Vec::new();
        for (position, part) in self.parts.iter().enumerate() {
            self.watch.spend(4 * self.register.ids().len())?;
            let (survey, share) = (part.survey, part.share());
            let units = survey.inclusion()?.into_iter().zip(survey.waves()?).zip(survey.groups()?);
            let units = units.enumerate().map(|(unit, ((pi, wave), group))| Row {
                part: position,
                unit,
                pi: pi * share,
                wave,
                group,
            });
            memory::extend(&mut rows, units.filter(|row| row.wave > 0 && part.has(row.group)))?;
        }
        let table = Table::of([
            ("survey", Column::of_texts(rows.iter().map(|row| self.parts[row.part].survey.name()))),
            ("id", self.ids(rows.iter().map(|row| row.unit))),
        ])?;
        Ok((rows, table))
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
        let (rows, mut table) = self.sampled()?;
        table.add("pik", Column::of_numbers(rows.iter().map(|row| row.pi))?)?;
        table.add("weight", Column::of_numbers(rows.iter().map(|row| 1.0 / row.pi))?)?;
        table.add("wave", Column::of_numbers(rows.iter().map(|row| row.wave))?)?;
        self.add_group(&mut table, &rows, |part| part.survey.group_count() > 0)?;
        if self.parts.iter().any(|part| part.survey.within().is_some()) {
            for (pi, level) in self.by_level(&rows)?.into_iter().zip(1..) {
                table.add(&format!("pik{level}"), Column::Numbers(pi))?;
            }
        }
        Ok(table)
    }

    /// For each level from the top, each row's probability there. It is missing below a survey's own.
    fn by_level(&self, rows: &[Row]) -> Result<Vec<Vec<f64>>> {
        let (mut columns, mut start) = (Vec::new(), 0);
        for own in rows.chunk_by(|a, b| a.part == b.part) {
            for (level, pi) in
                self.parts[own[0].part].survey.inclusion_by_level()?.iter().enumerate()
            {
                if level == columns.len() {
                    columns.push(memory::filled(rows.len(), f64::NAN)?);
                }
                columns[level][start..]
                    .iter_mut()
                    .zip(own)
                    .for_each(|(cell, row)| *cell = pi[row.unit]);
            }
            start += own.len();
        }
        Ok(columns)
    }

    pub(super) fn weights(&self, replicates: usize) -> Result<Table> {
        let estimator =
            Wording::default().apply(|| estimator(self.register, &self.parts, self.watch))?;
        let found = Wording::default().apply(|| estimator.replicate_weights(replicates))?;
        let (rows, mut table) = self.sampled()?;
        self.add_group(&mut table, &rows, |part| part.set.is_some())?;
        table.add("weight", Column::of_numbers(rows.iter().map(|row| 1.0 / row.pi))?)?;
        add_replicates(&mut table, &found, replicates, 0..rows.len()).map(|()| table)
    }
}
