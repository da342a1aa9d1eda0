//! A table of sample sizes or rates by stratum, in the forms that offices keep it.

use std::collections::HashMap;

use super::frame::holds_text;
use super::strata::{joined, NamedStrata};
use crate::base::memory;
use crate::design::{spelling::plain_form, Id};
use crate::error::{ensure, error, quoted, some_of, Result};
use crate::tables::columns::column::{written, Column};
use crate::tables::wording::in_option;
use crate::tables::Table;

/// The names that mark the column of sizes, the likeliest first. Beside n, N is the population's.
const SIZES: [&str; 7] = ["_nsize_", "samplesize", "n", "nh", "n_h", "sampsize", "freq"];
/// So many of those can mean nothing else. Programs give the others to a count of units too.
const PLAIN_SIZES: usize = 2;
/// What the table of an allocation has beside its sizes.
const COUNTS: [&str; 2] = ["units", "certain"];
const RATES: [&str; 2] = ["_rate_", "rate"];

/// Each stratum's value, and whether its column's name says that these are rates. Within another
/// survey, the table `may_exceed` the strata that the sample above has left.
pub fn read(
    table: &Table,
    strata: &NamedStrata,
    named: Option<&str>,
    may_exceed: bool,
) -> Result<(Vec<f64>, bool)> {
    let (keys, amount) = in_option("sizes", || find_columns(table, strata, named))?;
    let positions = keys;
    let keys: Vec<_> = positions.iter().map(|&position| &table.columns()[position].1).collect();
    let rows = rows_by_stratum(&keys, table.rows(), strata)?;
    let amount = match named {
        Some(_) => amount,
        None => in_option("sizes", || beside_counts(table, (&positions, amount), &rows, strata))?,
    };
    let (name, column) = &table.columns()[amount];
    let amounts = in_option("sizes", || column.numbers().ok_or_else(|| holds_text(name)))?;
    check(&rows, &keys, amounts, strata, may_exceed)?;
    let is_rate = named.is_none() && RATES.contains(&plain_form(name).as_str());
    Ok((memory::collect(rows.iter().map(|own| amounts[own[0]]))?, is_rate))
}

/// The positions of the stratum columns, and that of the sizes.
fn find_columns(
    table: &Table,
    strata: &NamedStrata,
    named: Option<&str>,
) -> Result<(Vec<usize>, usize)> {
    table.check_shape()?;
    let by_name: Result<Vec<_>> = strata.columns.iter().map(|own| table.position(own.0)).collect();
    let all = || 0..table.columns().len();
    let is_key = |position: &usize| by_name.as_ref().is_ok_and(|keys| keys.contains(position));
    let name_of = |position: usize| table.columns()[position].0.as_str();
    let marked = SIZES
        .iter()
        .chain(&RATES)
        .flat_map(|&mark| all().filter(move |&position| plain_form(name_of(position)) == mark));
    let marked = marked.filter(|own| !is_key(own)).min_by_key(|&own| name_of(own).starts_with('N'));
    let amount = named.map(|name| table.position(name)).transpose()?.or(marked);

    let is_numeric = |position: &usize| table.columns()[*position].1.numbers().is_some();
    let keys = match by_name {
        Ok(keys) => keys,
        Err(error) if strata.columns.len() > 1 => return Err(error),
        Err(error) => {
            let scores =
                memory::try_collect(all().filter(|&own| Some(own) != amount).map(|own| {
                    let rows = rows_by_stratum(&[&table.columns()[own].1], table.rows(), strata)?;
                    Ok((
                        rows.iter().filter(|rows| !rows.is_empty()).count(),
                        !is_numeric(&own),
                        own,
                    ))
                }))?;
            let best = scores.iter().max().filter(|best| best.0 > 0).ok_or(error)?;
            let equal = scores.iter().filter(|score| (score.0, score.1) == (best.0, best.1));
            equal.map(|score| score.2).collect()
        }
    };
    let others: Vec<_> = all().filter(|own| is_numeric(own) && !keys.contains(own)).collect();
    let amount = amount.or(others.first().copied().filter(|_| others.len() == 1));
    match amount.filter(|_| keys.len() == strata.columns.len()) {
        Some(amount) => Ok((keys, amount)),
        None => Err(error!(
            InvalidArgument,
            "it is not clear which of the columns {} has the strata and which the sizes; name the \
             strata as the frame does, and the sizes n",
            some_of(table.columns(), 10, |(name, _)| quoted(name))
        )),
    }
}

/// The column of sizes, where the `likeliest` may be a count of each stratum's units, as R's and
/// Stata's `n` is. Taken for the sizes, that would draw a census.
fn beside_counts(
    table: &Table,
    (keys, likeliest): (&[usize], usize),
    rows: &[Vec<usize>],
    strata: &NamedStrata,
) -> Result<usize> {
    let name = |position: usize| table.columns()[position].0.as_str();
    let is_in =
        |marks: &[&str], position: usize| marks.contains(&plain_form(name(position)).as_str());
    let numbers = |position: usize| table.columns()[position].1.numbers().unwrap_or_default();
    let is_rival =
        |&own: &usize| own != likeliest && !keys.contains(&own) && !numbers(own).is_empty();
    let rivals = memory::collect((0..table.columns().len()).filter(is_rival))?;
    if rivals.is_empty() || numbers(likeliest).is_empty() || is_in(&SIZES[..PLAIN_SIZES], likeliest)
    {
        return Ok(likeliest);
    }
    let mut units = memory::filled(strata.count(), 0.0)?;
    strata.of_row.iter().for_each(|&h| units[h as usize] += 1.0);
    let holds = |test: &dyn Fn(usize, f64) -> bool| {
        rows.iter().zip(&units).all(|(own, &units)| own.iter().all(|&row| test(row, units)))
    };
    let is_count = |own: usize| holds(&|row, units| numbers(own)[row] == units);
    // A rate says the same as the sizes if it gives them, as a fraction or as a percentage.
    let agrees = |own: usize| {
        let gives = |full: f64| {
            holds(&|row, units| {
                (numbers(own)[row] / full * units - numbers(likeliest)[row]).abs() < 1.0
            })
        };
        numbers(own) == numbers(likeliest) || is_in(&RATES, own) && (gives(1.0) || gives(100.0))
    };
    let is_census = is_count(likeliest);
    let is_capital =
        |own: usize| name(own).trim().starts_with('N') && !name(likeliest).trim().starts_with('N');
    let is_marked = |own: usize| is_in(&RATES, own) || is_in(&SIZES[..SIZES.len() - 1], own);
    let others =
        rivals.into_iter().filter(|&own| !agrees(own) && !is_count(own) && !is_capital(own));
    let others = others.filter(|&own| is_marked(own) || is_census && !is_in(&COUNTS, own));
    match memory::collect(others)?[..] {
        [] => Ok(likeliest),
        [other] if is_census && is_marked(other) => Ok(other),
        [other, ..] => Err(error!(
            InvalidArgument,
            "either of the columns {} and {} could hold the sample sizes; keep only the one that does",
            quoted(name(likeliest)),
            quoted(name(other))
        )),
    }
}

/// How closely a row of the table must match a stratum. Each is tried only for what is left.
#[derive(Clone, Copy, PartialEq)]
enum Match {
    Exact,
    Unpadded,
    /// Also without leading zeros. Such a row must not be that of another stratum.
    Number,
}

/// `model` is the frame's column. Where that holds numbers, text is read as a number.
fn key_part(column: &Column, model: &Column, row: usize, how: Match) -> Vec<u8> {
    let text = column.text(row);
    let number = model.numbers().and(text.trim().parse().ok());
    let digits = text.trim().trim_start_matches('0');
    match (number, column, how) {
        (Some(number), ..) => written(number).into_bytes(),
        (_, Column::Text(texts), Match::Exact) => texts.bytes(row).to_vec(),
        (.., Match::Number) if matches!(Id::from(digits), Id::Number(1..)) => digits.into(),
        _ => text.trim().into(),
    }
}

/// The rows of the table that belong to each stratum.
fn rows_by_stratum(keys: &[&Column], rows: usize, strata: &NamedStrata) -> Result<Vec<Vec<usize>>> {
    let models: Vec<_> = strata.columns.iter().map(|&(_, column)| column).collect();
    let mut found = memory::filled(strata.count(), Vec::new())?;
    let mut is_used = memory::filled(rows, false)?;
    for how in [Match::Exact, Match::Unpadded, Match::Number] {
        let key = |columns: &[&Column], row: usize| -> Vec<_> {
            columns.iter().zip(&models).map(|(own, model)| key_part(own, model, row, how)).collect()
        };
        let mut by_key: HashMap<_, Vec<usize>> = HashMap::new();
        by_key.try_reserve(rows).map_err(|_| memory::exhausted())?;
        for row in (0..rows).filter(|&row| how != Match::Number || !is_used[row]) {
            memory::push(by_key.entry(key(keys, row)).or_default(), row)?;
        }
        for (own, &first) in found.iter_mut().zip(&strata.first_rows).filter(|h| h.0.is_empty()) {
            *own = memory::copied(
                by_key.get(&key(&models, first as usize)).map_or(&[], Vec::as_slice),
            )?;
            own.iter().for_each(|&row| is_used[row] = true);
        }
        if found.iter().all(|own| !own.is_empty()) {
            break;
        }
    }
    Ok(found)
}

/// Names every kind of fault at once, because a misspelt stratum shows as two of them.
fn check(
    rows: &[Vec<usize>],
    keys: &[&Column],
    n: &[f64],
    strata: &NamedStrata,
    may_exceed: bool,
) -> Result<()> {
    let mut is_used = memory::filled(n.len(), may_exceed)?;
    rows.iter().flatten().for_each(|&row| is_used[row] = true);
    let other = |h: usize| rows[h].iter().map(|&row| n[row]).find(|&own| own != n[rows[h][0]]);
    let is_lacking = |&h: &usize| rows[h].is_empty() || rows[h].iter().any(|&row| n[row].is_nan());

    let lacking = memory::collect((0..rows.len()).filter(is_lacking))?;
    let double =
        memory::collect((0..rows.len()).filter(|h| !is_lacking(h) && other(*h).is_some()))?;
    let idle = memory::collect((0..n.len()).filter(|&row| !is_used[row] && n[row] != 0.0))?;
    let mut faults = Vec::new();
    if !lacking.is_empty() {
        let named = some_of(&lacking, 10, |&h| strata.shown(h));
        faults.push(format!("there is no sample size for {named}; give one, with 0 for none"));
        faults.extend(strata.stray(&lacking));
    }
    if !idle.is_empty() {
        let named = some_of(&idle, 10, |&row| quoted(&joined(keys.iter().copied(), row)));
        faults.push(format!(
            "there is a sample size for stratum {named}, but no unit is in it; check the spelling, \
             or give 0 if it has emptied"
        ));
    }
    if !double.is_empty() {
        let both = |&h: &usize| {
            let second = written(other(h).unwrap_or_default());
            format!("{} has both {} and {second}", strata.shown(h), written(n[rows[h][0]]))
        };
        faults.push(format!("{}; give one sample size", some_of(&double, 10, both)));
    }
    ensure!(faults.is_empty(), InvalidArgument, "{}", faults.join("; and "));
    Ok(())
}
