//! Points the engines' messages at what the caller gave: rows, ids, and the names of strata.

use crate::design::IdList;
use crate::error::{quoted, Result};
use crate::message::{message, Message, Part, Reference};
use crate::warning;

#[derive(Clone, Copy, Default)]
pub struct Wording<'a> {
    /// The name of each stratum, by its label.
    pub strata: &'a [String],
    /// Each unit's id, where units are not the rows of one frame.
    pub ids: Option<&'a IdList>,
    /// The caller's row for each, where the frame has been cut down.
    pub rows: &'a [u32],
    /// The same for each of several surveys. A message is about the one that it named last.
    pub rows_by_survey: &'a [Vec<u32>],
}

impl<'a> Wording<'a> {
    pub fn of_strata(strata: &'a [String]) -> Self {
        Self { strata, ..Self::default() }
    }

    pub fn of_rows(rows: &'a [u32]) -> Self {
        Self { rows, ..Self::default() }
    }

    /// Changes the references in the error or the warnings of a call.
    pub fn apply<T>(self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        map_messages(call, |message| self.of(message))
    }

    pub fn of(self, message: Message) -> Message {
        let mut rows = self.rows_by_survey.first().map_or(self.rows, Vec::as_slice);
        message.map(|reference| {
            match &reference {
                Reference::Design(d) => {
                    rows = self.rows_by_survey.get(*d).map_or(rows, Vec::as_slice)
                }
                // The rows that follow are those of that table.
                Reference::Option(name) if name == "data" || name == "responded" => rows = &[],
                _ => {}
            }
            self.replacement(&reference, rows).unwrap_or(Part::Reference(reference))
        })
    }

    fn replacement(self, reference: &Reference, rows: &[u32]) -> Option<Part> {
        Some(match *reference {
            Reference::Stratum(label) => {
                let name = self.strata.get(usize::try_from(label).ok()?)?;
                Part::Text(format!("stratum {}", quoted(name)))
            }
            Reference::Row(row) => Part::Reference(Reference::Row(*rows.get(row)? as usize)),
            Reference::Unit(unit) => match rows.get(unit) {
                Some(&row) => Part::Reference(Reference::Unit(row as usize)),
                None => Part::Text(format!("unit {}", self.ids?.get(unit).shown())),
            },
            _ => return None,
        })
    }
}

fn map_messages<T>(
    call: impl FnOnce() -> Result<T>,
    change: impl Fn(Message) -> Message,
) -> Result<T> {
    let (outcome, doubts) = warning::apart(call);
    doubts.into_iter().map(&change).for_each(warning::add);
    outcome.map_err(|error| error.map(change))
}

/// Names a job's option, verb or method for each step that the engines advise.
pub fn in_job<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    let named = |reference| match reference {
        Reference::Step(step) => Part::Reference(step.in_job()),
        other => Part::Reference(other),
    };
    map_messages(call, |message| message.map(named))
}

/// Begins the error and each warning of a call with `prefix`.
pub fn about<T>(prefix: Message, call: impl FnOnce() -> Result<T>) -> Result<T> {
    map_messages(call, |message| prefix.clone().then(message))
}

/// Says which option's table an error is about.
pub fn in_option<T>(option: &str, call: impl FnOnce() -> Result<T>) -> Result<T> {
    call().map_err(|error| error.after(|| message!("in <option {option}>, ")))
}

/// Says which of several surveys a message is about.
pub fn in_survey<T>(survey: usize, count: usize, call: impl FnOnce() -> Result<T>) -> Result<T> {
    about(if count > 1 { message!("<design {survey}>: ") } else { Message::default() }, call)
}
