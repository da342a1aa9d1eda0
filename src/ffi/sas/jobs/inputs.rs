//! The data sets that a macro copies into tables, a variable at a time.

use std::sync::Arc;

use super::parameters::{dequote, joined, number, Parameters};
use crate::base::memory;
use crate::error::{error, Result};
use crate::tables::wording::in_option;
use crate::tables::{find_column, Table, Value};

/// The parameters whose data sets the macro has copied to WORK.
const COPIED: [&str; 6] = ["data", "sample", "reruns", "samples", "relations", "closed"];

/// The parameters that may name a variable of the frame.
const IN_FRAME: &str =
    "id size prob n rate strata order control given numbers cluster parent former neyman precision";

/// How the names begin that tell the layer which rows count, and who drew them.
const MARKS: [&str; 4] = ["replicate", "selected", "selectionprob_", "samplingweight_"];

pub struct Input {
    /// The parameter that names it, or its item of SAMPSIZE= or RESPONDED=.
    source: String,
    is_copied: bool,
    /// All of them, also those that are not in the table.
    pub variables: Vec<String>,
    table: Arc<Table>,
}

impl Input {
    /// The name of a variable as the data set spells it.
    pub fn variable(&self, name: &str) -> Result<&str> {
        let names = memory::collect(self.variables.iter().map(String::as_str))?;
        let option = if self.source == "data" { "frame" } else { &self.source };
        in_option(option, || find_column(&names, name)).map(|position| names[position])
    }

    pub fn has(&self, name: &str) -> bool {
        self.variables.iter().any(|own| own.to_lowercase() == name.to_lowercase())
    }

    pub fn value(&self) -> Value<'static> {
        Value::Table(Arc::clone(&self.table))
    }

    /// A frame may have hundreds of variables, of which a job reads a few.
    fn wants(&self, variable: &str, parameters: &Parameters) -> bool {
        let naming = match self.source.as_str() {
            // Its first variable gives the number of rows.
            "data" if self.variables.is_empty() => return true,
            "data" => IN_FRAME,
            "sample" | "reruns" => "id cluster",
            _ => return true,
        };
        let texts = naming.split(' ').filter_map(|name| parameters.given(name));
        let mut names = texts.flat_map(|text| joined(text).into_iter().chain([dequote(text)]));
        names.any(|name| find_column(&[variable], &name).is_ok())
            || MARKS.iter().any(|mark| variable.to_lowercase().starts_with(mark))
    }
}

#[derive(Default)]
pub struct Inputs(Vec<Input>);

impl Inputs {
    pub fn copied(&self, parameter: &str) -> Option<&Input> {
        self.find(parameter, true)
    }

    pub fn find(&self, source: &str, is_copied: bool) -> Option<&Input> {
        self.0.iter().find(|own| own.source == source && own.is_copied == is_copied)
    }

    /// Begins the next data set that the parameters name, and gives the name to open it by.
    pub fn begin_next(&mut self, parameters: &Parameters) -> Option<String> {
        let copied = COPIED.into_iter().filter(|name| parameters.given(name).is_some());
        let listed = ["sampsize", "responded"].into_iter().flat_map(|name| parameters.items(name));
        let listed = listed.filter(|&item| item != "." && number(item).is_none());
        let mut all = copied.map(|name| (name, true)).chain(listed.map(|item| (item, false)));
        let (source, is_copied) = all.find(|own| self.find(own.0, own.1).is_none())?;
        let table = Arc::default();
        self.0.push(Input { source: source.to_owned(), is_copied, variables: Vec::new(), table });
        Some(if is_copied { format!("work._coord_{source}") } else { source.to_owned() })
    }

    fn last(&mut self) -> Result<&mut Input> {
        self.0.last_mut().ok_or_else(|| error!(InvalidArgument, "no data set has been begun"))
    }

    /// Tells whether the job wants the variable's values.
    pub fn add_variable(&mut self, name: &str, is_text: bool, given: &Parameters) -> Result<bool> {
        let input = self.last()?;
        let is_wanted = !input.is_copied || input.wants(name, given);
        let table = Arc::make_mut(&mut input.table);
        match (is_wanted, is_text) {
            (false, _) => {}
            (true, true) => table.append_texts(name, &[])?,
            (true, false) => table.append_numbers(name, &[])?,
        }
        memory::push(&mut input.variables, name.to_owned()).map(|()| is_wanted)
    }

    /// Lends the table and the name of its last variable.
    pub fn append(&mut self, body: impl FnOnce(&mut Table, &str) -> Result<()>) -> Result<()> {
        let Input { variables, table, .. } = self.last()?;
        body(Arc::make_mut(table), variables.last().map_or("", String::as_str))
    }
}
