//! The reports of how often units have been drawn.

use super::Scope;
use crate::base::memory;
use crate::error::Result;
use crate::register::Unit;
use crate::tables::{Column, Table};

struct Burden {
    unit: Unit,
    stage: usize,
    drawn: u32,
    /// The sum of its probabilities.
    expected: f64,
}

impl Scope<'_> {
    /// The units of the surveys' frames, stage by stage.
    fn burdens(&self) -> Result<Vec<Burden>> {
        let (mut surveys, mut rows) = (memory::collect(self.surveys())?, Vec::new());
        surveys.sort_by_key(|survey| survey.stage());
        for own in surveys.chunk_by(|a, b| a.stage() == b.stage()) {
            let (all, stage) = (self.register.burden_of(own, self.watch)?, own[0].stage());
            let units = all.entries().map(|(unit, &(drawn, expected))| Burden {
                unit,
                stage,
                drawn,
                expected,
            });
            memory::extend(&mut rows, units.filter(|own| own.expected > 0.0))?;
        }
        Ok(rows)
    }

    pub(super) fn burden(&self) -> Result<Table> {
        let rows = self.burdens()?;
        let mut table = Table::of([
            ("id", self.ids(rows.iter().map(|row| row.unit))),
            ("drawn", Column::of_numbers(rows.iter().map(|row| row.drawn))),
            ("expected", Column::of_numbers(rows.iter().map(|row| row.expected))),
        ])?;
        if rows.iter().any(|row| row.stage > 1) {
            table.add("stage", Column::of_counts(rows.iter().map(|row| row.stage))?)?;
        }
        Ok(table)
    }

    /// At the fair level, each unit is drawn the sum of its probabilities, rounded at random.
    pub(super) fn fairness(&self) -> Result<Table> {
        let mut rows = memory::filled(self.chosen.len() + 2, (0, 0.0))?;
        for Burden { drawn, expected, .. } in self.burdens()? {
            let expected = (expected * 1e9).round() / 1e9;
            rows[drawn as usize].0 += 1;
            rows[expected as usize].1 += 1.0 - expected.fract();
            rows[expected as usize + 1].1 += expected.fract();
        }
        rows.truncate(rows.iter().rposition(|&row| row != (0, 0.0)).unwrap_or(0) + 1);
        Table::of([
            ("times", Column::of_counts(0..rows.len())),
            ("units", Column::of_counts(rows.iter().map(|row| row.0))),
            ("fair", Column::of_numbers(rows.iter().map(|row| row.1))),
        ])
    }
}
