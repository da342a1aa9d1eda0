//! Opens a survey's places and its table on first use, and closes those that a draw does not need.

use super::entry::LazyTable;
use super::level::Level;
use super::past::Past;
use super::record::{Places, Relation};
use crate::base::{memory, threads, watch::Watch};
use crate::error::{error, quoted, Result};
use crate::register::table::HistoryTable;

impl Past {
    pub fn places(&self, survey: usize) -> Result<&Places> {
        let holder = self.holder(survey);
        let open = || self.unpack(holder, &Watch::unlimited());
        Ok(self.surveys[holder].places.get_or_try_init(open)?)
    }

    /// Fails if the survey was shed.
    pub fn lazy_table(&self, survey: usize) -> Result<&LazyTable> {
        self.surveys[survey].table.as_ref().ok_or_else(|| {
            error!(
                Unsupported,
                "survey {} has shed its histories, and only its sample is left; leave it out, or \
                 use a copy of the register from before",
                quoted(&self.record(survey).name)
            )
        })
    }

    pub fn table(&self, survey: usize) -> Result<&HistoryTable> {
        let open = || self.unpack_table(survey, &Watch::unlimited());
        Ok(self.lazy_table(survey)?.open.get_or_try_init(open)?)
    }

    /// Opens the related surveys and the places of the last on a level, which a draw looks at, and closes the
    /// others.
    pub fn open_only(&mut self, relations: &[Relation], level: Level, watch: &Watch) -> Result<()> {
        let related = relations.iter().map(|relation| relation.survey);
        let seen = related.clone().chain(self.on_level(level).next_back());
        let mut holders = memory::collect(seen.map(|survey| self.holder(survey)))?;
        holders.sort_unstable();
        for (survey, entry) in self.surveys.iter_mut().enumerate() {
            if holders.binary_search(&survey).is_err() {
                entry.places.take();
            }
            let is_related = relations.binary_search_by_key(&survey, |own| own.survey).is_ok();
            if let (false, Some(table)) = (is_related, &mut entry.table) {
                table.close(watch)?;
            }
        }
        for holder in holders {
            self.surveys[holder].places.get_or_try_init(|| self.unpack(holder, watch))?;
        }
        let closed = related.filter(|&survey| {
            self.lazy_table(survey).is_ok_and(|table| table.open.get().is_none())
        });
        let closed = memory::collect(closed)?;
        let open = |k: usize, watch: &Watch| {
            let survey = closed[k];
            self.lazy_table(survey)?
                .open
                .get_or_try_init(|| self.unpack_table(survey, watch))
                .map(drop)
        };
        threads::map(closed.len(), watch, open).map(drop)
    }
}
