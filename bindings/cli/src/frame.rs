//! Reads from a frame's file the columns that the options name.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use coord::{Column, Table};

use crate::console::Console;
use crate::failure::Result;
use crate::read::{Settings, Source};
use crate::roles::Reading;

/// A frame's file, and what each of its columns was read for.
pub struct Frame {
    pub source: Source,
    pub readings: BTreeMap<usize, Reading>,
    pub table: Arc<Table>,
}

impl Frame {
    pub fn read(
        (path, settings): &(&Path, Settings),
        named: &[(String, Reading)],
        console: &Console,
    ) -> Result<Self> {
        let wanted: Vec<_> = named.iter().map(|own| own.0.as_str()).collect();
        let source = Source::unchecked(path, settings, &wanted, console)?;
        // A fault in the rows may explain why a column is not found, so it is told first.
        let uses =
            uses(&source, named).or_else(|lack| source.check_rows(console).and(Err(lack)))?;
        let cells =
            console.side_by_side(1 + uses.len(), |job, console| match job.checked_sub(1) {
                None => source.check_rows(console).map(|()| None),
                Some(k) => read_column(&source, &uses[k], console).map(Some),
            })?;
        let (mut table, mut readings) = (Table::default(), BTreeMap::new());
        for ((column, uses), cells) in uses.iter().zip(cells.into_iter().flatten()) {
            table.add(&source.names[*column], cells)?;
            readings.insert(*column, foremost(uses));
        }
        if readings.is_empty() {
            // Only a column can tell the number of rows.
            table.add("row", Column::Numbers(vec![0.0; source.rows()]))?;
        }
        Ok(Self { source, readings, table: table.into() })
    }
}

/// The columns to read in the file's order, each with all that it is for.
fn uses(source: &Source, named: &[(String, Reading)]) -> Result<Vec<(usize, Vec<Reading>)>> {
    let mut uses: BTreeMap<usize, Vec<Reading>> = BTreeMap::new();
    for (name, reading) in named {
        let column = source.find(name)?;
        uses.entry(column).or_default().push(*reading);
        // By these the layer knows one of its own draws.
        for prefix in ["pik_", "weight_"].iter().filter(|_| *reading == Reading::Flag) {
            let beside = source.find(&format!("{prefix}{}", source.names[column]));
            beside.into_iter().for_each(|own| uses.entry(own).or_default().push(Reading::Plain));
        }
    }
    Ok(uses.into_iter().collect())
}

fn foremost(uses: &[Reading]) -> Reading {
    *uses.iter().max().expect("it has a use")
}

fn read_column(
    source: &Source,
    (column, uses): &(usize, Vec<Reading>),
    console: &Console,
) -> Result<Column> {
    let (cells, reading) = (source.cells(*column), foremost(uses));
    let read = cells.read(reading, console)?;
    // An id that is also a sort key or a size must be a number, if it can.
    match reading == Reading::Id && uses.iter().any(|&own| own < Reading::Id) {
        true => cells.read(Reading::Plain, console),
        false => Ok(read),
    }
}
