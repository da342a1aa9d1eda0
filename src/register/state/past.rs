//! All that a register holds apart from which history is real. A draw sees nothing else.

use std::sync::Arc;

use super::record::Record;
use super::{entry::Entry, key::Key, units::Units};
use crate::design::spelling::plain_form;
use crate::error::{error, quoted, some_of, Result};
use crate::register::saved::layout::first_mark;

#[derive(Clone)]
pub struct Past {
    pub key: Key,
    pub histories: usize,
    pub units: Arc<Units>,
    pub surveys: Vec<Entry>,
}

impl Past {
    pub fn record(&self, survey: usize) -> &Record {
        &self.surveys[survey].record
    }

    /// The mark of the last survey, from which that of the next goes on.
    pub fn last_mark(&self) -> u32 {
        self.surveys
            .last()
            .map_or_else(|| first_mark(self.key.to_bytes(), self.histories), |last| last.head.mark)
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        self.surveys.iter().position(|entry| entry.record.name == name)
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.named(name).ok_or_else(|| {
            let mut latest: Vec<&str> = Vec::new();
            for entry in self.surveys.iter().rev() {
                match plain_form(&entry.record.name) == plain_form(name) {
                    true => latest.insert(0, &entry.record.name),
                    false => latest.push(&entry.record.name),
                }
            }
            let known = match latest.is_empty() {
                true => "none yet".to_owned(),
                false => some_of(&latest, 8, |name| quoted(name)),
            };
            error!(InvalidArgument, "the register has no survey {}; it has {known}", quoted(name))
        })
    }
}
