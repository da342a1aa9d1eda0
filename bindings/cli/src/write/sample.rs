//! A draw's table: the frame's own columns, and then the layer's.

use std::collections::HashSet;

use coord::{Table, Tables};

use super::listing::{Cell, Fetch, Listing};
use crate::console::Console;
use crate::failure::{quoted, refuse, Result};
use crate::frame::Frame;
use crate::read::Source;
use crate::roles::Reading;
use crate::summary;
use crate::surveys::Surveys;

/// The units of any survey's sample, or else all.
pub fn listed_units(tables: &Tables, all: bool) -> Result<Vec<usize>> {
    let sample = tables.get("sample")?;
    let names: Vec<_> = match tables.get("surveys") {
        Ok(surveys) => summary::rows(surveys).map(|row| row.text("column")).collect(),
        Err(_) => vec![sample.columns()[0].0.clone()],
    };
    let flags: Vec<_> = names.iter().filter_map(|own| sample.column(own).ok()?.numbers()).collect();
    Ok((0..sample.rows()).filter(|&unit| all || flags.iter().any(|own| own[unit] == 1.0)).collect())
}

/// A frame, with the first survey that has it.
#[derive(Clone, Copy)]
struct Part<'a> {
    frame: &'a Frame,
    survey: &'a coord::Description,
    /// Each unit's row, where the frames were matched by id.
    rows: Option<&'a [f64]>,
}

impl<'a> Part<'a> {
    fn row(self, unit: usize) -> Option<usize> {
        self.rows.map_or(Some(unit), |rows| (!rows[unit].is_nan()).then_some(rows[unit] as usize))
    }

    fn ids(self) -> Vec<usize> {
        self.survey.id.iter().filter_map(|name| self.frame.source.find(name).ok()).collect()
    }

    /// CSV gets every cell as it was written. A workbook gets numbers where that changes nothing.
    fn column(self, column: usize, is_workbook: bool) -> Fetch<'a> {
        let (source, reading) = (&self.frame.source, self.frame.readings.get(&column).copied());
        let may_be_numbers = is_workbook && reading < Some(Reading::Id);
        let numbers = may_be_numbers.then(|| typed_numbers(source, column, reading)).flatten();
        Box::new(move |unit| {
            let Some(row) = self.row(unit) else { return Cell::EMPTY };
            let cell = source.cell(row, column);
            let number = match &numbers {
                Some(numbers) => Some(numbers[row]),
                None if is_workbook && source.is_number(row, column) => cell.parse().ok(),
                None => None,
            };
            number.map_or(Cell::Text(cell.into()), Cell::Number)
        })
    }
}

/// The numbers of a text file's column, if the job read it so or they are written as we write them.
fn typed_numbers(source: &Source, column: usize, reading: Option<Reading>) -> Option<Vec<f64>> {
    let cells = source.cells(column);
    let numbers = (!source.is_workbook).then(|| cells.numbers(Reading::Number).ok()).flatten()?;
    let is_same = |(cell, number): (&str, &f64)| cell.is_empty() || cell == number.to_string();
    (reading == Some(Reading::Number) || cells.all().zip(&numbers).all(is_same)).then_some(numbers)
}

fn parts<'a>(surveys: &'a Surveys, tables: &'a Tables) -> Vec<Part<'a>> {
    let part = |(own, frame)| {
        let first = surveys.frame_of.iter().position(|&other| other == own)?;
        // The ids come first, and then a column for each survey.
        let rows = tables.get("rows").ok().and_then(|rows| rows.columns()[1 + first].1.numbers());
        Some(Part { frame, survey: &surveys.job.surveys[first], rows })
    };
    surveys.frames.iter().enumerate().filter_map(part).collect()
}

/// Names that differ only in case would clash in Stata's import, SPSS and SAS.
struct Names(HashSet<String>);

impl Names {
    fn of(table: &Table) -> Self {
        Self(table.columns().iter().map(|own| own.0.to_lowercase()).collect())
    }

    fn has(&self, name: &str) -> bool {
        !name.is_empty() && self.0.contains(&name.to_lowercase())
    }
}

pub fn listing<'a>(
    (surveys, tables): (&'a Surveys, &'a Tables),
    (all, is_workbook): (bool, bool),
    console: &Console,
) -> Result<Listing<'a>> {
    let (sample, parts) = (tables.get("sample")?, parts(surveys, tables));
    let mut listing = Listing { rows: listed_units(tables, all)?, columns: Vec::new() };
    let (ours, mut earlier, first_ids) = (Names::of(sample), Names::of(sample), parts[0].ids());
    let mut taken = Names::of(sample);
    let names = parts.iter().flat_map(|part| &part.frame.source.names);
    taken.0.extend(names.map(|name| name.to_lowercase()));

    for (place, &part) in parts.iter().enumerate() {
        let (source, ids) = (&part.frame.source, part.ids());
        let merges = |own: &Part| own.ids().len() == first_ids.len();
        for (column, name) in source.names.iter().enumerate() {
            let fetch: Fetch = match ids.iter().position(|&own| own == column) {
                Some(_) if place > 0 && merges(&part) => continue,
                Some(_) if ours.has(name) => refuse!(
                    "the sample's column {} would have the name of the ids; give another --name",
                    quoted(name)
                ),
                // A unit's id comes from the first frame that has it.
                Some(k) if place == 0 => {
                    let own = parts.iter().copied().filter(merges);
                    let own: Vec<_> =
                        own.map(|own| (own, own.column(own.ids()[k], is_workbook))).collect();
                    Box::new(move |unit| {
                        let found = own.iter().find(|(part, _)| part.row(unit).is_some());
                        found.map_or(Cell::EMPTY, |(_, fetch)| fetch(unit))
                    })
                }
                _ => part.column(column, is_workbook),
            };
            let mut own = name.clone();
            if earlier.has(name) {
                own = match ours.has(name) {
                    true => format!("frame_{name}"),
                    false => format!("{name}_{}", part.survey.name),
                };
                while taken.has(&own) {
                    own.insert_str(0, "frame_");
                }
                taken.0.insert(own.to_lowercase());
            }
            if ours.has(name) {
                let (name, own) = (quoted(name), quoted(&own));
                console
                    .note(&format!("the sample has a column {name}, so the frame's is now {own}"));
            }
            listing.columns.push((own, fetch));
        }
        earlier.0.extend(source.names.iter().map(|name| name.to_lowercase()));
    }
    listing.add_table(sample);
    Ok(listing)
}
