//! A survey on fewer rows than its frame has: those under sampled parents, or one for each cluster.

use std::borrow::Cow;
use std::sync::Arc;

use super::{clusters, within};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::register::Register;
use crate::tables::columns::column::Column;
use crate::tables::columns::index::ABSENT;
use crate::tables::wording::Wording;
use crate::tables::{Description, Table};

pub struct Reduced<'a> {
    /// Its frame has a row for each *unit* that can be drawn.
    pub survey: Cow<'a, Description>,
    /// The unit of each of the caller's rows, or `ABSENT`. It is empty if the rows are the units.
    units: Vec<u32>,
    /// The caller's first row for each unit, likewise.
    rows: Vec<u32>,
}

impl<'a> Reduced<'a> {
    pub fn new(
        survey: &'a Description,
        register: Option<&Register>,
        watch: &Watch,
    ) -> Result<Self> {
        let mut own = Self { survey: Cow::Borrowed(survey), units: Vec::new(), rows: Vec::new() };
        ensure!(
            survey.parent.is_empty() || survey.within.is_some(),
            InvalidArgument,
            "<option parent> needs <option within>; name the survey that drew the parents"
        );
        let above = within::above(survey, register)?;
        if let Some(above) = &above {
            let units = within::listed(survey, above, watch)?;
            own.reduce(units, |_| None)?;
            within::stratify(own.survey.to_mut())?;
        }
        if !survey.cluster.is_empty() {
            let (units, mut sums) = own.wording().apply(|| clusters::of(&own.survey, watch))?;
            own.reduce(units, |position| sums.remove(&position).map(Column::Numbers))?;
            own.survey.to_mut().id.clone_from(&survey.cluster);
        }
        if let Some(above) = above.filter(|_| survey.total.is_some()) {
            own.survey.to_mut().weights_above = within::weights(&own.survey, &above, watch)?;
        }
        Ok(own)
    }

    /// `units` has a unit for each present row. Units are numbered as they first come, and take the
    /// cells of their first row, except in the columns that are `replaced`.
    fn reduce(
        &mut self,
        units: Vec<u32>,
        mut replaced: impl FnMut(usize) -> Option<Column>,
    ) -> Result<()> {
        let mut rows = Vec::new();
        for (&unit, row) in units.iter().zip(0..) {
            if unit as usize == rows.len() {
                memory::push(&mut rows, row)?;
            }
        }
        let (mut table, frame) = (Table::default(), self.survey.frame.clone().unwrap_or_default());
        for (position, (name, column)) in frame.columns().iter().enumerate() {
            table.add(name, replaced(position).map_or_else(|| column.pick(&rows), Ok)?)?;
        }
        self.survey.to_mut().frame = Some(Arc::new(table));
        if self.units.is_empty() {
            (self.units, self.rows) = (units, rows);
        } else {
            self.units
                .iter_mut()
                .filter(|own| **own != ABSENT)
                .for_each(|own| *own = units[*own as usize]);
            self.rows = memory::collect(rows.iter().map(|&row| self.rows[row as usize]))?;
        }
        Ok(())
    }

    /// Names the caller's rows in place of the units.
    pub fn wording(&self) -> Wording<'_> {
        Wording { rows: &self.rows, ..Wording::default() }
    }

    pub fn unit(&self, row: usize) -> Option<usize> {
        let unit = self.units.get(row).copied().unwrap_or(row as u32);
        (unit != ABSENT).then_some(unit as usize)
    }

    /// Gives each of the caller's rows the value of its unit.
    pub fn spread<T: Copy>(&self, outside: T, values: Vec<T>) -> Result<Vec<T>> {
        if self.units.is_empty() {
            return Ok(values);
        }
        memory::collect(
            (0..self.units.len()).map(|row| self.unit(row).map_or(outside, |unit| values[unit])),
        )
    }
}
