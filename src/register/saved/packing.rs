//! Packs a survey's places against those of an earlier one, and unpacks them and its table.

use std::sync::Arc;

use super::reader::{invalid, Reader};
use super::{columns, write::Contents};
use crate::base::watch::Watch;
use crate::design::IdList;
use crate::error::Result;
use crate::register::state::head::{summary, Head, Source};
use crate::register::state::record::{Places, Record};
use crate::register::state::{entry::Entry, past::Past};
use crate::register::table::HistoryTable;

/// Opening a survey's places takes those of at most this many surveys, its own among them.
pub const CHAIN: usize = 8;

impl Past {
    /// The survey whose part has this one's places.
    pub fn holder(&self, survey: usize) -> usize {
        match self.surveys[survey].head.source {
            Source::SameAs(holder) => holder,
            _ => survey,
        }
    }

    /// The number of surveys that it takes to open a holder's places.
    pub(super) fn chain(&self, holder: usize) -> usize {
        match self.surveys[holder].head.source {
            Source::ChangesFrom(base) => 1 + self.chain(base),
            _ => 1,
        }
    }

    /// A survey's places, without leaving any open.
    pub fn unpack(&self, survey: usize, watch: &Watch) -> Result<Arc<Places>> {
        let holder = self.holder(survey);
        let entry = &self.surveys[holder];
        if let Some(open) = entry.places.get() {
            return Ok(Arc::clone(open));
        }
        let base = match entry.head.source {
            Source::ChangesFrom(base) => self.unpack(base, watch)?,
            _ => Arc::default(),
        };
        let bytes = entry.head.places.fetch(watch)?;
        let part = &mut Reader::new(&bytes, holder + 1, watch);
        columns::read(part, &entry.record, &base, &self.units).map(Arc::new)
    }

    /// The same for the table of a survey that is not shed.
    pub fn unpack_table(&self, survey: usize, watch: &Watch) -> Result<Arc<HistoryTable>> {
        let Entry { record, table, .. } = &self.surveys[survey];
        if let Some(open) = table.as_ref().and_then(|table| table.open.get()) {
            return Ok(Arc::clone(open));
        }
        let saved = table.as_ref().and_then(|table| table.saved.as_ref());
        let saved = saved.map(|saved| saved.fetch(watch)).transpose()?.unwrap_or_default();
        let table = HistoryTable::from_saved(self.histories, record.size, saved, watch)?;
        table.map(Arc::new).ok_or_else(|| invalid(survey + 1, "table"))
    }

    /// The latest survey whose strata have these names.
    pub fn with_strata(&self, names: &IdList) -> Option<usize> {
        self.surveys.iter().rposition(|entry| entry.record.stratum_names.iter().eq(names.iter()))
    }

    /// The head of the survey that comes next.
    pub fn pack(&self, contents: Contents, places: &Places, watch: &Watch) -> Result<Head> {
        let summary = summary(places);
        let (source, columns) = self.columns(contents.record, places, summary.digest, watch)?;
        contents.head(self.last_mark(), (source, &columns), summary)
    }

    fn columns(
        &self,
        record: &Record,
        own: &Places,
        digest: u64,
        watch: &Watch,
    ) -> Result<(Source, Vec<u8>)> {
        watch.spend(8 * record.size)?;
        let twin = self.surveys.iter().position(|entry| {
            entry.head.summary.digest == digest
                && entry.record.strata_count() == record.strata_count()
        });
        if let Some(twin) = twin {
            if *self.unpack(twin, watch)? == *own {
                return Ok((Source::SameAs(self.holder(twin)), Vec::new()));
            }
        }
        let likest = (record.link.map(|link| link.previous))
            .or_else(|| self.with_strata(&record.stratum_names))
            .or(self.surveys.len().checked_sub(1));
        let holder = likest.map(|survey| self.holder(survey));
        if let Some(holder) = holder.filter(|&holder| self.chain(holder) < CHAIN) {
            let base = self.unpack(holder, watch)?;
            let from = columns::align(record, own, &base)?;
            if columns::are_alike(&from, &base) {
                return Ok((
                    Source::ChangesFrom(holder),
                    columns::write(record, own, &base, &from)?,
                ));
            }
        }
        Ok((Source::Alone, alone(record, own)?))
    }
}

pub fn alone(record: &Record, own: &Places) -> Result<Vec<u8>> {
    let none = &Places::default();
    columns::write(record, own, none, &columns::align(record, own, none)?)
}
