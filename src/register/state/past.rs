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

    /// Adds a survey, for which there must be room.
    pub fn push(&mut self, entry: Entry) {
        if let Some(old) = entry.record.standing.replaces {
            self.surveys[old].replaced_by = Some(self.surveys.len());
        }
        self.surveys.push(entry);
    }

    pub fn pop(&mut self) {
        if let Some(old) = self.surveys.pop().and_then(|last| last.record.standing.replaces) {
            self.surveys[old].replaced_by = None;
        }
    }

    /// Whether it still has its histories.
    pub fn is_whole(&self, survey: usize) -> bool {
        self.surveys[survey].table.is_some()
    }

    pub fn is_void(&self, survey: usize) -> bool {
        self.surveys[survey].is_cancelled || self.surveys[survey].replaced_by.is_some()
    }

    /// A survey and those that it has corrected, the latest first.
    pub fn versions(&self, survey: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(survey), |&own| self.record(own).standing.replaces)
    }

    /// A survey and those that have corrected it, the earliest first.
    pub fn corrections(&self, survey: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(survey), |&own| self.surveys[own].replaced_by)
    }

    /// The survey itself or its last correction, unless that was cancelled.
    pub fn current(&self, survey: usize) -> Option<usize> {
        self.corrections(survey).last().filter(|&last| !self.is_void(last))
    }

    /// The survey that tells a later draw who served in a wave. A cancelled one still has to.
    pub fn standing_in(&self, wave: usize) -> usize {
        self.current(wave).unwrap_or(wave)
    }

    /// The waves of a named panel, void or not.
    pub fn of_panel<'a>(&'a self, panel: &'a str) -> impl Iterator<Item = usize> + 'a {
        let is_wave = move |own: &usize| self.record(*own).standing.panel == panel;
        (0..if panel.is_empty() { 0 } else { self.surveys.len() }).filter(is_wave)
    }

    /// A correction has the place of the wave that it corrects.
    pub fn latest_wave(&self, panel: &str) -> Option<usize> {
        let waves = self.of_panel(panel).filter(|&wave| !self.is_void(wave));
        waves.max_by_key(|&wave| self.versions(wave).last())
    }

    /// A panel's name stands for its latest wave.
    pub fn lookup(&self, name: &str) -> Option<usize> {
        self.named(name).or_else(|| self.latest_wave(name))
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        self.lookup(name).ok_or_else(|| {
            if self.of_panel(name).next().is_some() {
                let name = quoted(name);
                return error!(
                    InvalidArgument,
                    "every wave of panel {name} is void; name a survey"
                );
            }
            let mut latest: Vec<&str> = Vec::new();
            for record in self.surveys.iter().rev().map(|entry| &entry.record) {
                let is_near = |own: &&String| plain_form(own) == plain_form(name);
                match [&record.standing.panel, &record.name].into_iter().find(is_near) {
                    Some(near) if latest.first() != Some(&near.as_str()) => latest.insert(0, near),
                    _ => latest.push(&record.name),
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
