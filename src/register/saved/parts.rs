//! Writes a register's parts, and lets it use the caller's copy of one.

use super::sink::{Checked, Out, Sink};
use super::{Register, FORMAT, MAGIC};
use crate::base::watch::Watch;
use crate::error::{ensure, Result};
use crate::register::state::entry::{Entry, LazyTable};
use crate::register::state::saved_table::SavedTable;
use crate::register::state::shared::Shared;

/// The length before a part's body, and the checksum after it.
const WRAPPING: usize = 8 + 4;
const HEADER: usize = 8 + 3 * 4;

impl Entry {
    /// None if it was shed, or has only an open table.
    pub(super) fn saved_table(&self, watch: &Watch) -> Result<Option<Shared>> {
        let saved = self.table.as_ref().and_then(|table| table.saved.as_ref());
        saved.map(|saved| saved.fetch(watch)).transpose()
    }

    /// The pieces of its body, up to any saved table.
    fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        let unsaved = self.table.as_ref().filter(|table| table.saved.is_none());
        let open = unsaved.and_then(|table| table.open.get()).into_iter();
        [&*self.head.bytes].into_iter().chain(open.flat_map(|table| table.to_saved()))
    }

    fn body_size(&self) -> usize {
        let saved = self.table.as_ref().and_then(|table| table.saved.as_ref());
        self.pieces().map(<[u8]>::len).sum::<usize>() + saved.map_or(0, SavedTable::len)
    }
}

impl Register {
    pub(crate) fn saved_size(&self) -> usize {
        let last =
            if self.withdrawn.is_empty() { 0 } else { WRAPPING + 4 + 4 * self.withdrawn.len() };
        self.parts().map(|part| self.part_size(part)).sum::<usize>() + last
    }

    pub(crate) fn part_size(&self, part: usize) -> usize {
        let body = |survey: usize| self.past.surveys[survey].body_size();
        WRAPPING + part.checked_sub(1).map_or(MAGIC.len() + 4 + HEADER, body)
    }

    /// Each saved table, with the offset at which it is written. It ends its part's body.
    pub(super) fn saved_tables(&self) -> impl Iterator<Item = (&SavedTable, u64)> {
        let mut end = self.part_size(0);
        self.past.surveys.iter().filter_map(move |entry| {
            end += WRAPPING + entry.body_size();
            let table = entry.table.as_ref()?.saved.as_ref()?;
            Some((table, (end - size_of::<u32>() - table.len()) as u64))
        })
    }

    pub(crate) fn write_all(&self, out: &mut Out) -> Result<()> {
        self.parts().try_for_each(|part| self.write_part(part, out))?;
        let marks = |sink: &mut Checked| {
            sink.list(self.withdrawn.iter(), |sink, mark| sink.put(&mark.to_le_bytes()))
        };
        match self.withdrawn.len() {
            0 => Ok(()),
            count => wrap(4 + 4 * count, marks, out),
        }
    }

    pub(crate) fn write_part(&self, part: usize, out: &mut Out) -> Result<()> {
        let Some(survey) = part.checked_sub(1) else {
            out(&MAGIC)?;
            out(&FORMAT.to_le_bytes())?;
            return wrap(HEADER, |sink| self.header(sink), out);
        };
        let entry = &self.past.surveys[survey];
        let saved = entry.saved_table(&Watch::unlimited())?;
        let pieces = entry.pieces().chain(saved.as_deref());
        wrap(entry.body_size(), |sink| pieces.for_each(|piece| sink.put(piece)), out)
    }

    fn header(&self, sink: &mut impl Sink) {
        sink.put(&self.past.key.to_bytes());
        let counts = [self.past.histories, self.real.into(), self.outcomes.len()];
        counts.into_iter().for_each(|count| sink.count(count));
    }

    /// Uses these bytes of a survey's part in place of its own.
    pub(crate) fn lend_part(&mut self, survey: usize, bytes: &'static [u8]) -> Result<()> {
        let body = bytes.get(8..bytes.len().saturating_sub(4)).unwrap_or_default();
        let entry = &mut self.past.surveys[survey];
        let own = entry.saved_table(&Watch::unlimited())?;
        let rest = (entry.pieces().chain(own.as_deref())).try_fold(body, <[u8]>::strip_prefix);
        ensure!(
            rest.is_some_and(<[u8]>::is_empty),
            InvalidArgument,
            "the bytes are not those of <survey {survey}>; give its part as it was saved"
        );
        let (head, table) = Shared::new(body).split_at(entry.head.bytes.len());
        entry.head.bytes = head;
        if let Some(LazyTable { saved, open }) = &mut entry.table {
            // An open table may point into the bytes that go.
            if saved.replace(SavedTable::InMemory(table)).is_some() {
                open.take();
            }
        }
        Ok(())
    }
}

fn wrap(length: usize, body: impl FnOnce(&mut Checked), out: &mut Out) -> Result<()> {
    let mut checked = Checked::new(out);
    checked.put(&(length as u64).to_le_bytes());
    body(&mut checked);
    let crc = checked.finish()?;
    out(&crc.to_le_bytes())
}
