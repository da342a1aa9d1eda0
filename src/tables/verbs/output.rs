//! The columns that a sample gets.

use std::collections::HashSet;

use crate::base::{memory, numbered::By, numbered::Numbered};
use crate::error::Result;
use crate::register::{ByUnit, Survey, Unit};
use crate::tables::columns::column::Column;
use crate::tables::columns::names::unused;
use crate::tables::Table;

/// What the names of a survey's columns begin with, in the layer or in R.
const PREFIXES: [&str; 8] =
    ["", "pik_", "weight_", "stratum_", "order_", "interval_", "kind_", "n_"];

/// What the columns of each survey are named after. That is its name, unless a column would then
/// have the name `id` or that of an earlier survey's column.
pub fn column_names<'a>(surveys: impl Iterator<Item = &'a str>) -> Vec<String> {
    let columns = |name: &str| PREFIXES.map(|prefix| format!("{prefix}{name}"));
    let mut taken = HashSet::from(["id".to_owned()]);
    let name_one = |survey| {
        let name = unused(survey, |name| columns(name).iter().any(|own| taken.contains(own)));
        taken.extend(columns(&name));
        name
    };
    surveys.map(name_one).collect()
}

pub fn add_sample(table: &mut Table, name: &str, selected: &[bool], pi: Vec<f64>) -> Result<()> {
    let weights = selected.iter().zip(&pi).map(|(&own, pi)| if own { 1.0 / pi } else { 0.0 });
    let weights = Column::of_numbers(weights)?;
    table.add(name, Column::of_numbers(selected.iter().copied())?)?;
    table.add(&format!("pik_{name}"), Column::Numbers(pi))?;
    table.add(&format!("weight_{name}"), weights)
}

/// Such columns come last, and give way to a survey that has their name.
fn add_last(table: &mut Table, name: String, column: Column) -> Result<()> {
    table.add(&unused(&name, |name| table.has_exactly(name)), column)
}

/// As `pick`, with the default for a closed unit too.
fn in_field<T: Copy + Default>(
    survey: Survey,
    units: &[Option<Unit>],
    values: impl Into<ByUnit<T>>,
) -> Result<Vec<T>> {
    let mut values = values.into();
    survey.record().closed.iter().flatten().for_each(|&unit| values[unit] = T::default());
    pick(units, values)
}

pub fn add_waves(
    table: &mut Table,
    name: &str,
    survey: Survey,
    units: &[Option<Unit>],
) -> Result<()> {
    let waves = in_field(survey, units, survey.waves()?)?;
    add_last(table, format!("wave_{name}"), Column::of_numbers(waves)?)
}

pub fn add_groups(table: &mut Table, name: &str, groups: Vec<u16>) -> Result<()> {
    add_last(table, format!("group_{name}"), Column::of_numbers(groups)?)
}

/// Adds the sample of a register's survey. `units` has the register's unit in each row. It gives the
/// probabilities on each level, for `add_details`.
pub fn add_survey(
    table: &mut Table,
    name: &str,
    survey: Survey,
    units: &[Option<Unit>],
) -> Result<Vec<Vec<f64>>> {
    let (pi, levels) = survey.inclusion_with_levels()?;
    add_sample(table, name, &pick(units, survey.selected()?)?, pick(units, pi)?)?;
    memory::try_collect(levels.into_iter().map(|pi| pick(units, pi)))
}

/// Adds what only some of those have: groups, and a probability on each level.
pub fn add_details(
    table: &mut Table,
    name: &str,
    survey: Survey,
    units: &[Option<Unit>],
    levels: Vec<Vec<f64>>,
) -> Result<()> {
    if survey.group_count() > 0 {
        add_groups(table, name, in_field(survey, units, survey.groups()?)?)?;
    }
    for (pi, level) in levels.into_iter().zip(1..) {
        add_last(table, format!("pik{level}_{name}"), Column::Numbers(pi))?;
    }
    Ok(())
}

/// Gives each row the value of its unit, or the default if it has none.
pub fn pick<K: Numbered, T: Copy + Default>(
    units: &[Option<K>],
    values: impl Into<By<K, T>>,
) -> Result<Vec<T>> {
    let values = values.into();
    memory::collect(units.iter().map(|unit| unit.map_or_else(T::default, |unit| values[unit])))
}
