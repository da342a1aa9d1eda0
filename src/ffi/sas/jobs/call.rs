//! One call of a macro: what it was given, and what it gets for its data sets and for the log.

use std::time::{SystemTime, UNIX_EPOCH};

use super::designs::Design;
use super::inputs::Inputs;
use super::outputs::DataSet;
use super::parameters::Parameters;
use crate::error::Result;
use crate::register::Register;
use crate::tables::{Job, Table, Value};

#[derive(Default)]
pub struct Call {
    pub parameters: Parameters,
    pub inputs: Inputs,
}

#[derive(Default)]
pub struct Outcome {
    /// Each under the parameter that names it.
    pub data_sets: Vec<(&'static str, DataSet)>,
    pub notes: Vec<String>,
    /// Macro variables, as NAME=VALUE.
    pub figures: Vec<String>,
    /// The register, if its file is to change.
    pub register: Option<Register>,
}

pub fn cell(table: &Table, column: &str, row: usize) -> Result<String> {
    Ok(table.column(column)?.text(row).into_owned())
}

impl Outcome {
    /// `surveys` is the layer's table of that name.
    pub fn note(&mut self, kind: &str, words: &str, surveys: &Table, row: usize) -> Result<()> {
        let [name, n, units] = ["survey", "n", "units"].map(|own| cell(surveys, own, row));
        let size = format!("{kind} {} has {} of {} units", name?, n?, units?);
        let strata = cell(surveys, "strata", row)?.parse().unwrap_or(0u64).max(1);
        self.notes.push(format!("{size}, {words}. The number of strata is {strata}."));
        Ok(())
    }
}

impl Call {
    pub fn design(&self, place: usize, count: usize) -> Design<'_> {
        Design { parameters: &self.parameters, inputs: &self.inputs, place, count }
    }

    /// Passes on parameters that are options as they stand.
    pub fn pass(&self, job: &mut Job, options: &[&str]) -> Result<()> {
        let mut given = options.iter().filter_map(|&own| Some((own, self.parameters.given(own)?)));
        given.try_for_each(|(option, text)| job.set(option, Value::Text(text)))
    }

    /// A job with SEED=, or else with a seed from the clock.
    pub fn seeded(&self, out: &mut Outcome) -> Result<Job> {
        let mut job = Job::default();
        self.pass(&mut job, &["seed"])?;
        let clock = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let seed = *job.seed.get_or_insert_with(|| clock().as_millis() as u64);
        out.figures.push(format!("coord_seed={seed}"));
        out.notes.push(format!("The seed is {seed}."));
        Ok(job)
    }

    /// Adds a data set to write. It goes beside the frame, if it is a sample.
    pub fn write(&self, parameter: &'static str, data: DataSet, out: &mut Outcome) -> Result<()> {
        let frame = self.inputs.copied("data").filter(|_| parameter == "out");
        data.check_names(frame.map_or(&[], |frame| &frame.variables))?;
        if data.variables().any(|own| own.0 == "JKCoefficient") {
            for (name, column) in [("jkcoef", "scale"), ("df", "df")] {
                let is_empty = data.table.rows() == 0;
                let value = if is_empty { "1".into() } else { cell(&data.table, column, 0)? };
                out.figures.push(format!("coord_{name}={value}"));
            }
        }
        out.data_sets.push((parameter, data));
        Ok(())
    }
}
