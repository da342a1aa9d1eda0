//! A survey's relations, from its lists and from a table.

use std::collections::HashSet;

use super::frame::holds_text;
use crate::base::memory;
use crate::design::{NamedRelation, NamedRelations};
use crate::error::{ensure, error, quoted, Result};
use crate::options::Goal;
use crate::register::Register;
use crate::tables::columns::column::{whole, Column};
use crate::tables::wording::in_option;
use crate::tables::words::RELATION_GOALS;
use crate::tables::{Description, Table};

const COLUMNS: [&str; 5] = ["survey", "goal", "priority", "weight", "rotate"];

/// `keep` and `rotate` take the place of the survey's own.
pub fn named(
    register: &Register,
    survey: &Description,
    (keep, rotate): (&[&str], Option<f64>),
) -> Result<NamedRelations> {
    let avoid = memory::collect(survey.avoid.iter().map(String::as_str))?;
    let mut relations = register.usual_relations(keep, &avoid, rotate)?;
    if let Some(table) = &survey.relations {
        in_option("relations", || add(table, &mut relations))?;
    }
    Ok(relations)
}

/// Each row adds a relation, or replaces the one to its survey.
fn add(table: &Table, relations: &mut NamedRelations) -> Result<()> {
    table.check_shape()?;
    let (surveys, goals) = (table.column("survey")?, table.column("goal")?);
    let known: Vec<_> = COLUMNS.iter().filter_map(|name| table.position(name).ok()).collect();
    if let Some((_, odd)) = table.names().enumerate().find(|own| !known.contains(&own.0)) {
        let (odd, known) = (quoted(odd), COLUMNS.join(", "));
        Err(error!(InvalidArgument, "there is a column {odd}; give no others than {known}"))?;
    }
    let number = |name: &str, row: usize| match table.optional(name) {
        Some(Column::Numbers(numbers)) => Ok(Some(numbers[row])),
        Some(column) if !column.is_missing(row) => Err(holds_text(name)),
        column => Ok(column.map(|_| f64::NAN)),
    };
    let mut seen = HashSet::new();
    for row in 0..table.rows() {
        let (name, goal) = (surveys.text(row), RELATION_GOALS.read(&goals.text(row))?);
        let shown = quoted(&name);
        ensure!(
            seen.insert(name.clone()),
            InvalidArgument,
            "survey {shown} has several rows; give it one"
        );
        let priority = whole(number("priority", row)?.unwrap_or(1.0));
        let priority = priority.and_then(|own| i32::try_from(own).ok()).ok_or_else(|| {
            error!(
                InvalidArgument,
                "the priority of survey {shown} must be a whole number, such as 2"
            )
        })?;
        let weight = number("weight", row)?.unwrap_or(1.0);
        relations.set(&name, NamedRelation { goal, priority, weight })?;
        // A survey to avoid cannot rotate, but a table must have something in its cell.
        let is_given = |&share: &f64| !share.is_nan() && (goal == Goal::Maximize || share != 0.0);
        if let Some(share) = number("rotate", row)?.filter(is_given) {
            relations.set_rotation(&name, share)?;
        }
    }
    Ok(())
}
