//! All that a register holds apart from which history is real. A draw sees nothing else.

use std::sync::Arc;

use super::record::Record;
use super::{entry::Entry, key::Key, units::Units};
use crate::design::spelling::plain_form;
use crate::error::{error, quoted, some_of, Result};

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
