//! What a draw gives on average over the histories. Nothing here may tell of its real sample, or a
//! design could be chosen for that.

use crate::base::{fixed, memory, watch::Watch};
use crate::error::{ensure, error, Result};
use crate::estimate::LEAST_HISTORIES;
use crate::register::{ByUnit, Register, Survey, Unit};
use crate::tables::columns::names::column_tag;
use crate::tables::prepare::frame::{holds_text, Frame};
use crate::tables::reports::pairs::aims;
use crate::tables::{Column, Description, Job, Table, Tables};

impl Job {
    pub(super) fn check_dry_run(&self, register: &Register) -> Result<()> {
        let survey = self.one_survey()?;
        ensure!(
            self.dry_run || survey.precision.is_empty(),
            InvalidArgument,
            "<option precision> is for trying a design; give <option dry_run> too"
        );
        // The mean of a few histories is nearly the real one.
        ensure!(
            !self.dry_run || register.histories() >= LEAST_HISTORIES,
            InvalidArgument,
            "<option dry_run> needs a register of at least {LEAST_HISTORIES} histories; leave it out"
        );
        ensure!(
            survey.precision.is_empty() || survey.within.is_none(),
            InvalidArgument,
            "the histories of a survey <option within> another show nothing of the error from the \
             levels above; leave <option precision> out"
        );
        Ok(())
    }
}

/// `units` has the register's unit in each row of the frame.
pub fn tables(
    drawn: Survey,
    (survey, units): (&Description, &[Option<Unit>]),
    register: &Register,
    watch: &Watch,
) -> Result<Tables> {
    let n = drawn.places()?.pi.iter().map(|&pi| u128::from(pi)).sum::<u128>() as f64
        / fixed::ONE as f64;
    let mut tables = Tables::of(
        "surveys",
        Table::of([
            ("survey", Column::of_texts([drawn.name()])),
            ("n", Column::of_numbers([n])),
            ("units", Column::of_counts([drawn.frame_size()])),
            ("strata", Column::of_counts([drawn.stratum_names().len()])),
        ])?,
    );
    tables.add("overlaps", overlaps(drawn, register, watch)?);
    if !survey.precision.is_empty() {
        tables.add("precision", precision(drawn, (survey, units), watch)?);
    }
    Ok(tables)
}

fn overlaps(drawn: Survey, register: &Register, watch: &Watch) -> Result<Table> {
    let mut rows = Vec::new();
    for (relation, aim) in aims(drawn)?.into_iter().filter(|own| own.1 != "rest") {
        let earlier = drawn.at(relation.survey).name();
        let overlap = register.overlaps_with(&[earlier, drawn.name()], watch)?[0];
        memory::push(&mut rows, (earlier, aim, overlap))?;
    }
    Table::of([
        ("earlier", Column::of_texts(rows.iter().map(|row| row.0))),
        ("survey", Column::of_texts(rows.iter().map(|_| drawn.name()))),
        ("goal", Column::of_texts(rows.iter().map(|row| row.1))),
        ("expected", Column::of_numbers(rows.iter().map(|row| row.2.expected.unwrap_or(f64::NAN)))),
        ("bound", Column::of_numbers(rows.iter().map(|row| row.2.bound))),
        ("independent", Column::of_numbers(rows.iter().map(|row| row.2.independent))),
    ])
}

fn precision(
    drawn: Survey,
    (survey, units): (&Description, &[Option<Unit>]),
    watch: &Watch,
) -> Result<Table> {
    let frame = Frame::of(survey)?;
    let is_inside = drawn.place_of()?;
    let rows = memory::try_collect(survey.precision.iter().map(|name| {
        let column = frame.table.column(name)?.numbers().ok_or_else(|| holds_text(name))?;
        let mut values = ByUnit::filled(is_inside.len(), 0.0)?;
        for (row, (unit, &value)) in units.iter().zip(column).enumerate() {
            let counts = |&unit: &Unit| is_inside[unit].is_some() && !drawn.is_closed(unit);
            let Some(unit) = unit.filter(counts) else { continue };
            if !value.is_finite() {
                let column = column_tag(name);
                Err(error!(InvalidArgument, "{column} has no number in <row {row}>; fill it in"))?;
            }
            values[unit] += value;
        }
        drawn.precision(&values, watch)
    }))?;
    Table::of([
        ("value", Column::of_texts(&survey.precision)),
        ("total", Column::of_numbers(rows.iter().map(|row| row[0]))),
        ("se", Column::of_numbers(rows.iter().map(|row| row[1]))),
        (
            "cv",
            Column::of_numbers(rows.iter().map(|[total, se]| {
                if *total == 0.0 {
                    f64::NAN
                } else {
                    se / total.abs()
                }
            })),
        ),
    ])
}
