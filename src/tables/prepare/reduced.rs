//! A survey on fewer rows than its frame has: those under sampled parents, or one for each cluster.

use std::borrow::Cow;
use std::sync::Arc;

use super::{clusters, within};
use crate::base::watch::Watch;
use crate::design::RowMap;
use crate::error::{ensure, Result};
use crate::register::Register;
use crate::tables::columns::column::Column;
use crate::tables::wording::Wording;
use crate::tables::{Description, Table};

pub struct Reduced<'a> {
    /// Its frame has a row for each *unit* that can be drawn.
    pub survey: Cow<'a, Description>,
    pub rows: RowMap,
}

impl<'a> Reduced<'a> {
    pub fn new(
        survey: &'a Description,
        register: Option<&Register>,
        watch: &Watch,
    ) -> Result<Self> {
        let mut own = Self { survey: Cow::Borrowed(survey), rows: RowMap::default() };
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
        let rows = RowMap::new(units)?;
        let (mut table, frame) = (Table::default(), self.survey.frame.clone().unwrap_or_default());
        for (position, (name, column)) in frame.columns().iter().enumerate() {
            table.add(
                name,
                replaced(position).map_or_else(|| column.pick(rows.first_rows()), Ok)?,
            )?;
        }
        self.survey.to_mut().frame = Some(Arc::new(table));
        self.rows = std::mem::take(&mut self.rows).then(rows);
        Ok(())
    }

    /// Names the caller's rows in place of the units.
    pub fn wording(&self) -> Wording<'_> {
        Wording::of_rows(self.rows.first_rows())
    }
}
