//! The layer's tables as data sets: SAS's names for their columns, and the order of those.

use std::collections::HashSet;
use std::sync::Arc;

use crate::error::{ensure, quoted, Result};
use crate::register::Register;
use crate::tables::reports::REPORTS;
use crate::tables::{Column, Job, Report, Table, Value};

/// The macros hold a text in 1,024 bytes.
const LONGEST: usize = 1_000;

/// The variables of a sample, in the order of the layer's columns.
const OF_SAMPLE: [&str; 3] = ["Selected", "SelectionProb", "SamplingWeight"];

/// The columns that a report begins with, in their order.
fn leading(report: Report) -> &'static [&'static str] {
    match report {
        Report::Surveys => &["survey", "origin", "units", "n", "release", "note"],
        Report::Samples => &["survey", "id", "pik", "weight"],
        Report::Overlaps => &["earlier", "survey", "shared", "expected", "bound", "independent"],
        _ => &[],
    }
}

fn capitalised(name: &str) -> String {
    let word = |word: &str| {
        let mut letters = word.chars();
        letters.next().map(|own| own.to_ascii_uppercase()).into_iter().chain(letters).collect()
    };
    name.split('_').map(word).collect::<Vec<String>>().concat()
}

fn variable(report: Report, column: &str) -> String {
    match (report, column.split_once('_').unwrap_or((column, ""))) {
        (Report::Overlaps, ("survey", _)) => "Later",
        (Report::Relations, ("weight", _)) => "Weight",
        (Report::Units, (kind, survey)) if !survey.is_empty() => {
            return format!("{}_{survey}", variable(report, kind));
        }
        (_, ("rep", number)) => return format!("RepWt_{number}"),
        (_, ("n", _)) => "SampleSize",
        (_, (kind, _)) if kind.starts_with("pik") => return kind.replacen("pik", OF_SAMPLE[1], 1),
        (_, ("weight", _)) => OF_SAMPLE[2],
        (_, ("group", _)) => "GroupID",
        (_, ("scale", _)) => "JKCoefficient",
        (_, ("df", "")) => "DF",
        (_, ("shared", _)) => "Overlap",
        (_, ("drawn", _)) => "Samples",
        _ => return capitalised(column),
    }
    .to_owned()
}

/// Some columns of a table, each with its position there.
pub struct DataSet {
    pub table: Arc<Table>,
    variables: Vec<(String, usize)>,
}

impl DataSet {
    /// The table `sample`, whose variables get an ending for each survey. It leaves out the wave,
    /// which many a frame has a variable for.
    pub fn of_sample(table: &Arc<Table>, endings: &[String]) -> Self {
        let names = endings.iter().flat_map(|ending| OF_SAMPLE.map(|own| format!("{own}{ending}")));
        let last = table.columns().iter().zip(0..).skip(OF_SAMPLE.len() * endings.len());
        let last = last.filter(|own| !own.0 .0.starts_with("wave_")).map(|((name, _), place)| {
            let kind = if endings[0].is_empty() { Report::Samples } else { Report::Units };
            (variable(kind, name), place)
        });
        Self { table: Arc::clone(table), variables: names.zip(0..).chain(last).collect() }
    }

    /// The table `sizes`, whose strata keep the frame's names.
    pub fn of_sizes(table: &Arc<Table>) -> Self {
        let strata = table.columns().iter().rev().skip(3).rev().map(|own| own.0.as_str());
        let names = strata.chain(["SampleSize", "Units", "Certain"]).map(str::to_owned);
        Self { table: Arc::clone(table), variables: names.zip(0..).collect() }
    }

    pub fn of_report(table: &Arc<Table>, report: Report) -> Self {
        let names: Vec<_> = table.columns().iter().map(|own| own.0.as_str()).collect();
        let name = |position: usize| match names.get(position + 1) {
            // In the report of units, a survey's flags are named after it alone.
            Some(next) if next.strip_prefix("pik_") == Some(names[position]) => {
                format!("{}_{}", OF_SAMPLE[0], names[position])
            }
            _ => variable(report, names[position]),
        };
        let mut variables: Vec<_> = (0..names.len()).map(|own| (name(own), own)).collect();
        let place = |name: &str| leading(report).iter().position(|&own| own == name);
        variables.sort_by_key(|own| place(names[own.1]).unwrap_or(usize::MAX));
        Self { table: Arc::clone(table), variables }
    }

    /// SAS ignores the case of a name, and would write one variable over the other.
    pub fn check_names(&self, beside: &[String]) -> Result<()> {
        let mut taken: HashSet<_> = beside.iter().map(|name| name.to_lowercase()).collect();
        for (name, _) in self.variables() {
            ensure!(
                taken.insert(name.to_lowercase()),
                InvalidArgument,
                "OUT= would have {} twice; give each survey a name of its own, and drop or rename \
                 any such variable of the frame with a data set option",
                quoted(name)
            );
        }
        Ok(())
    }

    pub fn variables(&self) -> impl Iterator<Item = (&str, &Column)> {
        self.variables.iter().map(|(name, own)| (name.as_str(), &self.table.columns()[*own].1))
    }

    /// Row by row, each cell as its variable's name, its column and its row.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &Column, usize)> {
        let rows = 0..self.table.rows();
        rows.flat_map(|row| self.variables().map(move |(name, column)| (name, column, row)))
    }

    /// Only a note can be longer than the macros' strings.
    pub fn text(column: &Column, row: usize) -> String {
        let text = column.text(row);
        let ends = text.char_indices().map(|(start, letter)| start + letter.len_utf8());
        text[..ends.take_while(|&end| end <= LONGEST).last().unwrap_or(0)].to_owned()
    }

    /// The length of a character variable, or 0 for a numeric one.
    pub fn length(column: &Column) -> usize {
        let lengths = (0..column.len()).map(|row| Self::text(column, row).len());
        column.numbers().map_or_else(|| lengths.fold(1, usize::max), |_| 0)
    }
}

/// A report about the survey `name`, or about all if that is blank. The burden is always of all.
pub fn report_on(register: &Register, mut job: Job, report: Report, name: &str) -> Result<DataSet> {
    if !name.is_empty() && report != Report::Burden {
        job.set("name", Value::Text(name))?;
    } else if !name.is_empty() {
        register.survey(name)?;
    }
    job.reports = vec![report];
    Ok(DataSet::of_report(job.report(register)?.get(REPORTS.word(report))?, report))
}
