//! Runs a job on the rows that `where` leaves, and gives its tables the caller's rows again.

use std::sync::Arc;

use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::tables::columns::column::Column;
use crate::tables::wording::{in_survey, Wording};
use crate::tables::{Condition, Description, Job, Table, Tables};

impl Job {
    /// As `run`. The job that `body` gets has only units in its frames, the closed ones among them, so
    /// it draws what it would from clean ones.
    pub(crate) fn run_on_units(
        &self,
        body: impl FnOnce(&Job, &Watch) -> Result<Tables>,
    ) -> Result<Tables> {
        self.run(|watch| self.with_closed(watch, |job| job.on_units(watch, body)))
    }

    fn on_units(
        &self,
        watch: &Watch,
        body: impl FnOnce(&Job, &Watch) -> Result<Tables>,
    ) -> Result<Tables> {
        if self.surveys.iter().all(|own| own.conditions.is_empty()) {
            return body(self, watch);
        }
        let (mut job, mut rows) = (self.clone(), Vec::<Vec<u32>>::new());
        for (d, survey) in self.surveys.iter().enumerate() {
            let own = in_survey(d, self.surveys.len(), || cut_down(&mut job.surveys[d]))?;
            // Surveys that shared a frame share what is left of it, and so need no matching.
            let is_twin =
                |&other: &usize| rows[other] == own && shares_frame(&self.surveys[other], survey);
            if let Some(twin) = (0..d).find(is_twin) {
                job.surveys[d].frame = job.surveys[twin].frame.clone();
            }
            ensure!(
                !survey.id.is_empty() || rows.first().is_none_or(|first| *first == own),
                InvalidArgument,
                "<option where> leaves <design 0> and <design {d}> different rows; give them an \
                     <option id> to match their units by"
            );
            memory::push(&mut rows, own)?;
        }
        let tables =
            Wording { rows_by_survey: &rows, ..Wording::default() }.apply(|| body(&job, watch))?;
        self.with_callers_rows(&tables, &rows)
    }

    /// `rows` has the caller's row for each unit of each survey.
    fn with_callers_rows(&self, tables: &Tables, rows: &[Vec<u32>]) -> Result<Tables> {
        let (is_joined, mut found) = (tables.get("rows").is_ok(), Tables::default());
        let all = self.surveys[0].frame.as_ref().map_or(0, |frame| frame.rows());
        for (name, table) in tables.iter() {
            let (mut own, ids) =
                (Table::default(), table.columns().len().saturating_sub(rows.len()));
            for (position, (title, column)) in table.columns().iter().enumerate() {
                let column = match (name, column.numbers()) {
                    ("rows", Some(units)) if position >= ids => {
                        callers(units, &rows[position - ids])?
                    }
                    ("weights" | "samples", Some(units)) if !is_joined && title == "row" => {
                        callers(units, &rows[0])?
                    }
                    ("sample" | "design" | "units" | "conditional", Some(values)) if !is_joined => {
                        let is_label = name == "design" && title != "pik";
                        let mut spread =
                            memory::filled(all, if is_label { f64::NAN } else { 0.0 })?;
                        rows[0]
                            .iter()
                            .zip(values)
                            .for_each(|(&row, &own)| spread[row as usize] = own);
                        Column::Numbers(spread)
                    }
                    _ => column.try_clone()?,
                };
                own.add(title, column)?;
            }
            found.add(name, own);
        }
        Ok(found)
    }
}

fn shares_frame(one: &Description, other: &Description) -> bool {
    one.frame.as_ref().zip(other.frame.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b))
}

/// Leaves a survey's frame the rows that are units, and gives those.
fn cut_down(survey: &mut Description) -> Result<Vec<u32>> {
    let (conditions, frame) = (std::mem::take(&mut survey.conditions), survey.frame.clone());
    let Some(frame) = frame.filter(|_| !conditions.is_empty()) else {
        ensure!(
            conditions.is_empty(),
            InvalidArgument,
            "<option where> needs <option frame>; give one"
        );
        return memory::collect(0..survey.frame.as_ref().map_or(0, |own| own.rows() as u32));
    };
    let rows = Condition::rows(&conditions, &frame)?;
    survey.frame = Some(frame.pick(&rows)?.into());
    // Without ids, what was observed goes by the frame's rows.
    let is_by_row = survey.id.is_empty() && survey.cluster.is_empty();
    for table in survey.observed.data.iter_mut().chain(&mut survey.observed.responded) {
        if is_by_row && table.rows() == frame.rows() {
            *table = table.pick(&rows)?.into();
        }
    }
    Ok(rows)
}

/// A missing unit stays missing, and one that only a list of samples has keeps its number.
fn callers(units: &[f64], rows: &[u32]) -> Result<Column> {
    let row = |&unit: &f64| {
        rows.get(unit as usize).filter(|_| !unit.is_nan()).map_or(unit, |&row| row.into())
    };
    Column::of_numbers(units.iter().map(row))
}
