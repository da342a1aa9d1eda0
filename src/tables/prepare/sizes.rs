//! The sample size of each stratum, from a number, a rate, a column or a table.

use super::frame::Frame;
use super::rates::at_rates;
use super::size_table;
use super::strata::NamedStrata;
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, error, some_of, Result};
use crate::tables::columns::column::{written, Column};
use crate::tables::columns::names::column_tag;
use crate::tables::{Amount, Description, Table};
use crate::warning::doubt;

pub(crate) fn by_stratum(
    survey: &Description,
    frame: Frame,
    strata: &NamedStrata,
    size: &[f64],
    watch: &Watch,
) -> Result<Vec<f64>> {
    ensure!(
        survey.n.is_none() || survey.rate.is_none(),
        InvalidArgument,
        "there are both <option n> and <option rate>; give one"
    );
    let (amount, mut is_rate) = (survey.n.as_ref().or(survey.rate.as_ref()), survey.rate.is_some());
    let (mut by_row, mut column) = (Vec::new(), "");
    match (&survey.sizes, amount) {
        (Some(_), Some(Amount::Number(_))) => Err(error!(
            InvalidArgument,
            "there are both <option sizes> and one number for all strata; give one"
        ))?,
        (Some(table), _) => {
            let named = amount.and_then(|amount| match amount {
                Amount::Column(name) => Some(name.as_str()),
                Amount::Number(_) => None,
            });
            // A further stage's table may leave the parents out, and then holds in each of them.
            let own = &survey.strata[survey.parent.len()..];
            let is_general =
                !own.is_empty() && survey.parent.iter().any(|name| table.optional(name).is_none());
            let general = is_general.then(|| NamedStrata::new(frame, own, watch)).transpose()?;
            let keys = general.as_ref().unwrap_or(strata);
            let (values, holds_rates) =
                size_table::read(table, keys, named, survey.within.is_some())?;
            by_row = memory::collect(keys.of_row.iter().map(|&h| values[h as usize]))?;
            is_rate |= holds_rates;
            doubt_certain(survey, table);
        }
        (None, Some(&Amount::Number(number))) => by_row = memory::filled(frame.rows(), number)?,
        (None, Some(Amount::Column(name))) => {
            let values = frame.numbers(name, "give each row the value of its stratum")?;
            (by_row, column) = (memory::copied(values)?, name);
        }
        (None, None) => Err(error!(
            InvalidArgument,
            "there is no sample size; give <option n>, <option rate>, <option sizes> or \
             <option total>, or the inclusion probabilities as <option prob>"
        ))?,
    }
    let n = if is_rate { at_rates(size, &strata.of_row, &by_row)? } else { each_settled(&by_row)? };
    let first_row = |row: usize| strata.first_rows[strata.of_row[row] as usize] as usize;
    if let Some(row) = (0..n.len()).find(|&row| n[row].total_cmp(&n[first_row(row)]).is_ne()) {
        let first = first_row(row);
        Err(error!(
            InvalidArgument,
            "{} has {} in <row {first}> and {} in <row {row}> of {}; give all rows of a stratum the \
             same value",
            column_tag(column),
            written(by_row[first]),
            written(by_row[row]),
            strata.shown(strata.of_row[row] as usize)
        ))?;
    }
    let n = memory::collect(strata.first_rows.iter().map(|&row| n[row as usize]))?;
    doubt_fractions(&n, strata)?;
    Ok(n)
}

/// 0.07 × 100 is meant to be 7.
pub fn settled(n: f64) -> f64 {
    if (n - n.round()).abs() < 1e-12 * n.abs() {
        n.round()
    } else {
        n + 0.0
    }
}

fn each_settled(n: &[f64]) -> Result<Vec<f64>> {
    memory::collect(n.iter().copied().map(settled))
}

/// An allocation's table counts the certain units, but does not name them.
fn doubt_certain(survey: &Description, sizes: &Table) {
    let counts = sizes.optional("certain").and_then(Column::numbers).unwrap_or_default();
    if survey.certain_above.is_none() && counts.iter().any(|&count| count > 0.0) {
        doubt!(
            "<option sizes> counts some units as certain, but this survey does not make them so; \
             give the allocation's <option certain_above>, with its <option size> or <option neyman>"
        );
    }
}

fn doubt_fractions(n: &[f64], strata: &NamedStrata) -> Result<()> {
    let odd = memory::collect((0..n.len()).filter(|&h| n[h].fract() > 0.0))?;
    if !odd.is_empty() {
        doubt!(
            "the sample size is not a whole number ({}), so it is an expected size and the sample \
             size will vary; round it for a fixed size",
            some_of(&odd, 5, |&h| format!("{} in {}", written(n[h]), strata.shown(h)))
        );
    }
    Ok(())
}
