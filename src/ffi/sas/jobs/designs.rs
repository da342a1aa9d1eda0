//! Turns the parameters that describe designs into the options of a job.

use super::inputs::{Input, Inputs};
use super::parameters::{dequote, joined, number, Parameters};
use crate::error::{ensure, error, quoted, Result};
use crate::message::message;
use crate::tables::survey_options::survey_options;
use crate::tables::value::Takes;
use crate::tables::words::SORTS;
use crate::tables::{Job, Value};

/// The lists that say how many designs there are. Sort variables make no design.
pub const LISTS: [&str; 8] = ["names", "size", "prob", "sampsize", "n", "rate", "strata", "total"];

/// Options that take several variables, each with the words that lead it in the log.
const OF_VARIABLES: [(&str, &str); 4] = [
    ("strata", "stratified by"),
    ("cluster", "in clusters by"),
    ("parent", "under the parents in"),
    ("former", "with the former ids in"),
];

/// The options that SAS writes in a way of its own, or that only some macros read. Any other
/// parameter that is named after an option of a survey goes on to it.
const SPECIAL: &str = "id strata order size prob n rate take_all cluster parent former group keep avoid \
                       rotate relations sample samples scheme numbers start direction reruns data responded";

fn is_special(option: &str) -> bool {
    SPECIAL.split(' ').any(|special| special == option)
}

/// Whether a parameter's item may have several parts.
fn is_joined(parameter: &str) -> bool {
    let is_list = |takes| matches!(takes, Takes::Labels | Takes::SortKeys | Takes::Numbers);
    parameter == "control"
        || survey_options().any(|(option, takes)| option == parameter && is_list(takes))
}

/// One of `count` designs.
pub struct Design<'a> {
    pub parameters: &'a Parameters,
    pub inputs: &'a Inputs,
    pub place: usize,
    pub count: usize,
}

impl<'a> Design<'a> {
    /// Its item of a list. With one design, blanks may join variables too.
    pub fn item(&self, name: &str) -> Result<Option<&'a str>> {
        let (items, count) = (self.parameters.items(name), self.count);
        let item = match items.len() {
            2.. if count == 1 && is_joined(name) => self.parameters.given(name),
            0 | 1 => items.first().copied(),
            length if length == count => Some(items[self.place]),
            length => Err(error!(
                InvalidArgument,
                "<option {name}> has {length} items for {count} design(s); give one for each, or \
                 one for all"
            ))?,
        };
        Ok(item.filter(|&item| item != "."))
    }

    fn frame(&self) -> Result<&'a Input> {
        let missing = || error!(InvalidArgument, "there is no frame; give <option frame>");
        self.inputs.copied("data").ok_or_else(missing)
    }

    pub fn set_variable(&self, job: &mut Job, option: &str, text: &str) -> Result<()> {
        job.set(option, Value::Text(self.frame()?.variable(&dequote(text))?))
    }

    fn set_variables(&self, job: &mut Job, option: &str, text: &str) -> Result<()> {
        ensure!(
            !text.starts_with('*') && !text.ends_with('*'),
            InvalidArgument,
            "{} lacks a variable; put no blanks around an asterisk",
            quoted(text)
        );
        let frame = self.frame()?;
        joined(text).iter().try_for_each(|name| job.set(option, Value::Text(frame.variable(name)?)))
    }

    /// Describes it to the job's last survey, and gives the same in words.
    pub fn describe(&self, job: &mut Job) -> Result<String> {
        if let Some(frame) = self.inputs.copied("data") {
            job.set("frame", frame.value())?;
        }
        if let Some(word) = self.parameters.given("take_all") {
            job.set("take_all", Value::Text(word))?;
        }
        let mut words = "with equal probabilities".to_owned();
        if self.parameters.given("samples").is_some() {
            words = "from a list of samples".to_owned();
        }
        for (option, how) in
            [("size", "probabilities proportional to"), ("prob", "the probabilities in")]
        {
            if let Some(item) = self.item(option)? {
                self.set_variable(job, option, item)?;
                words = format!("with {how} {item}");
            }
        }
        words += &self.set_sizes(job)?;
        for (option, takes) in survey_options().filter(|option| !is_special(option.0)) {
            let Some(item) = self.item(option)? else { continue };
            match takes {
                Takes::Measure => self.set_variable(job, option, item)?,
                Takes::Labels | Takes::SortKeys => self.set_variables(job, option, item)?,
                Takes::Table => self.set_data_set(job, option, item)?,
                _ => job.set(option, Value::Text(&dequote(item)))?,
            }
            words += &format!(", {}={item}", option.to_uppercase());
        }
        for (option, how) in OF_VARIABLES {
            let Some(item) = self.item(option)? else { continue };
            self.set_variables(job, option, item)?;
            words += &format!(", {how} {item}");
        }
        self.set_group(job)?;
        Ok(words + &self.set_order(job)?)
    }

    pub fn set_group(&self, job: &mut Job) -> Result<()> {
        let groups = joined(self.item("group")?.unwrap_or(""));
        groups.iter().try_for_each(|group| job.set("group", Value::Text(group)))
    }

    pub fn set_responded(&self, job: &mut Job) -> Result<()> {
        self.item("responded")?.map_or(Ok(()), |item| self.set_data_set(job, "responded", item))
    }

    fn set_data_set(&self, job: &mut Job, option: &str, item: &str) -> Result<()> {
        let wrong = || error!(InvalidArgument, "<option {option}> has {item}; give a data set");
        job.set(option, self.inputs.find(item, false).ok_or_else(wrong)?.value())
    }

    fn set_sizes(&self, job: &mut Job) -> Result<String> {
        let (mut n, mut rate, mut source) =
            (self.item("n")?, self.item("rate")?, self.item("sampsize")?);
        // In SURVEYSELECT, SAMPSIZE= may be a number too.
        if n.is_none() && source.and_then(number).is_some() {
            n = source.take();
        }
        let table = source.map(|source| {
            let both = || {
                error!(InvalidArgument, "<option sizes> and <option n> are both sizes; give one")
            };
            self.inputs.find(source, false).ok_or_else(both)
        });
        let table = table.transpose()?;
        // SURVEYSELECT's own names come before those that the layer knows from elsewhere.
        if let Some(table) = table.filter(|_| n.is_none() && rate.is_none()) {
            n = ["_NSIZE_", "SampleSize"].into_iter().find(|name| table.has(name));
            rate = Some("_RATE_").filter(|name| n.is_none() && table.has(name));
        }
        let mut words = String::new();
        for (option, item) in [("n", n), ("rate", rate)] {
            let Some(item) = item else { continue };
            match (number(item), table) {
                (Some(number), _) => job.set(option, Value::Number(number))?,
                (None, Some(_)) => job.set(option, Value::Text(&dequote(item)))?,
                (None, None) => self.set_variable(job, option, item).map_err(|error| {
                    let hint = "sizes or rates by stratum go in a variable or <option sizes>";
                    error.map(|cause| cause.then(message!("; {hint}")))
                })?,
            }
            words = format!(" and {}={item}", option.to_uppercase());
        }
        if let Some((table, source)) = table.zip(source) {
            job.set("sizes", table.value())?;
            words += &format!("{} from {source}", if words.is_empty() { " and sizes" } else { "" });
        }
        Ok(words)
    }

    fn set_order(&self, job: &mut Job) -> Result<String> {
        let (order, control) = (self.item("order")?, self.item("control")?);
        ensure!(
            order.is_none() || control.is_none(),
            InvalidArgument,
            "there are both ORDER= and CONTROL=; give one"
        );
        let sort = self.parameters.given("sort").map(|word| SORTS.read(word)).transpose()?;
        let serpentine = sort.unwrap_or(control.is_some());
        let Some(item) = order.or(control) else { return Ok(String::new()) };
        self.set_variables(job, "order", item)?;
        // SURVEYSELECT sorts a character variable as text, whatever it spells.
        control.map_or(Ok(()), |item| self.set_variables(job, "as_text", item))?;
        job.set("serpentine", Value::Number(serpentine.into()))?;
        Ok(match joined(item).len() {
            1 => format!(", along {item}"),
            _ => format!(", along {item} (SORT={})", SORTS.word(serpentine)),
        })
    }

    /// The layer would take a lone variable of any name for the id, and SAS copies only some.
    pub fn set_id(&self, job: &mut Job) -> Result<()> {
        let text = self.parameters.given("id").unwrap_or("");
        let frame = self.inputs.copied("data");
        let is_one = frame.is_some_and(|frame| frame.has(text));
        let ids = if is_one { vec![text.to_owned()] } else { joined(text) };
        for name in &ids {
            frame.map(|frame| frame.variable(name)).transpose()?;
            job.set("id", Value::Text(name))?;
        }
        let names = self.item("cluster")?.map_or(ids, joined);
        let mut lists = ["sample", "reruns"].into_iter().flat_map(|own| self.inputs.copied(own));
        lists.try_for_each(|list| names.iter().try_for_each(|name| list.variable(name).map(drop)))
    }

    /// Gives the survey the sample that is in the field, if there is one.
    pub fn set_sample(&self, job: &mut Job) -> Result<()> {
        match (self.inputs.copied("sample"), self.parameters.given("given")) {
            (Some(_), Some(_)) => {
                Err(error!(InvalidArgument, "there are both SAMPLE= and GIVEN=; give one"))
            }
            (Some(sample), None) => job.set("sample", sample.value()),
            (None, Some(flags)) => self.set_variable(job, "sample", flags),
            (None, None) => Ok(()),
        }
    }
}
