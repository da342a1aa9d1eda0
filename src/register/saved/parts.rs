//! Writes a register's parts, and lets it use the caller's copy of one.

use std::sync::Arc;

use super::layout::{slot, BlockId, COMMIT, FORMAT, MAGIC, SURVEY};
use super::sink::{Buffer, Counter, Out, Sink};
use super::Register;
use crate::base::{checksum::crc32, watch::Watch};
use crate::error::{ensure, Result};
use crate::register::state::block::Block;
use crate::register::state::entry::{Entry, LazyTable};
use crate::register::state::log::LogRow;
use crate::register::state::shared::Shared;

/// The length before a part's body, and the checksum after it.
const WRAPPING: usize = 8 + 4;
/// The magic, the format, the two slots, and the header with its seed and number of histories.
const START: usize = 8 + 4 + 2 * 12 + WRAPPING + 8 + 4;
/// What a survey's body has before its description.
const SURVEY_LEAD: usize = 1 + 4 + 4 + 2 * 8 + 2 * 12;

/// What ends each write: the number of surveys, all the withdrawals, and the new rows of the log.
pub struct Commit<'a> {
    pub surveys: usize,
    pub withdrawn: &'a [u32],
    pub rows: &'a [Arc<LogRow>],
}

impl Commit<'_> {
    fn body(&self, sink: &mut impl Sink) {
        sink.put(&[COMMIT]);
        sink.count(self.surveys);
        sink.list(self.withdrawn.iter(), |sink, mark| sink.put(&mark.to_le_bytes()));
        sink.list(self.rows.iter(), |sink, row| {
            sink.put(&row.time.0.to_le_bytes());
            [&row.user, &row.verb, &row.survey, &row.release, &row.options]
                .into_iter()
                .for_each(|text| sink.text(text));
            sink.put(&row.mark.to_le_bytes());
            sink.code(&[false, true], row.frame.is_some());
            row.frame.inspect(|digest| sink.put(&digest.to_le_bytes()));
        });
    }

    pub fn write(&self, out: &mut Out) -> Result<()> {
        let mut body = Buffer::default();
        self.body(&mut body);
        wrap(&[&body.finish()?], out)
    }
}

impl Entry {
    /// Its places, and its table unless it was shed.
    pub(super) fn blocks(&self, watch: &Watch) -> Result<(Block, Option<Block>)> {
        let table = self.table.as_ref().map(|table| table.block(watch)).transpose()?;
        Ok((self.head.places.clone(), table))
    }

    fn size(&self) -> usize {
        let blocks =
            self.head.places.id().length as usize + self.table.as_ref().map_or(0, LazyTable::size);
        WRAPPING + SURVEY_LEAD + self.head.description.len() + blocks
    }
}

impl Register {
    fn whole_commit(&self) -> Commit<'_> {
        Commit {
            surveys: self.past.surveys.len(),
            withdrawn: &self.withdrawn,
            rows: self.log.rows(),
        }
    }

    pub(crate) fn saved_size(&self) -> usize {
        self.parts().map(|part| self.part_size(part)).sum()
    }

    pub(crate) fn part_size(&self, part: usize) -> usize {
        let Some(survey) = part.checked_sub(1) else {
            let mut body = Counter::default();
            self.whole_commit().body(&mut body);
            return START + WRAPPING + body.0;
        };
        self.past.surveys[survey].size()
    }

    pub(crate) fn write_all(&self, out: &mut Out) -> Result<()> {
        self.parts().try_for_each(|part| self.write_part(part, out))
    }

    pub(crate) fn write_part(&self, part: usize, out: &mut Out) -> Result<()> {
        let Some(survey) = part.checked_sub(1) else {
            let slot = slot(self.saved_size() as u64);
            [&MAGIC[..], &FORMAT.to_le_bytes(), &slot, &slot]
                .into_iter()
                .try_for_each(&mut *out)?;
            wrap(&[&self.past.key.to_bytes(), &(self.past.histories as u32).to_le_bytes()], out)?;
            return self.whole_commit().write(out);
        };
        let (entry, watch) = (&self.past.surveys[survey], &Watch::unlimited());
        let ((places, table), head, mut lead) =
            (entry.blocks(watch)?, &entry.head, Buffer::default());
        lead.put(&[SURVEY]);
        lead.put(&head.mark.to_le_bytes());
        lead.count(self.real.into());
        [head.summary.digest, head.summary.least_pi]
            .iter()
            .for_each(|value| lead.put(&value.to_le_bytes()));
        for BlockId { length, crc } in
            [places.id(), table.as_ref().map(Block::id).unwrap_or_default()]
        {
            lead.put(&length.to_le_bytes());
            lead.put(&crc.to_le_bytes());
        }
        wrap(&[&lead.finish()?, &head.description], out)?;
        [places].into_iter().chain(table).try_for_each(|block| out(&block.fetch(watch)?))
    }

    /// Uses these bytes of a survey's part in place of its own.
    pub(crate) fn lend_part(&mut self, survey: usize, bytes: &'static [u8]) -> Result<()> {
        let mut rest = Some(bytes);
        self.write_part(survey + 1, &mut |piece| {
            rest = rest.and_then(|rest| rest.strip_prefix(piece));
            Ok(())
        })?;
        ensure!(
            rest.is_some_and(<[u8]>::is_empty),
            InvalidArgument,
            "the bytes are not those of <survey {survey}>; give its part as it was saved"
        );
        let Entry { head, table, .. } = &mut self.past.surveys[survey];
        let (description, rest) =
            Shared::new(&bytes[8 + SURVEY_LEAD..]).split_at(head.description.len());
        let (places, saved_table) = rest.split_at(4).1.split_at(head.places.id().length as usize);
        (head.description, head.places) =
            (description, Block::InMemory(places, head.places.id().crc));
        if let Some(LazyTable { saved, open }) = table {
            // An open table may point into the bytes that go.
            if saved.replace(Block::in_memory(saved_table)).is_some() {
                open.take();
            }
        }
        Ok(())
    }
}

/// Writes a body that is given in pieces, between its length and its checksum.
fn wrap(body: &[&[u8]], out: &mut Out) -> Result<()> {
    let length = (body.iter().map(|piece| piece.len()).sum::<usize>() as u64).to_le_bytes();
    let pieces = [&length[..]].into_iter().chain(body.iter().copied());
    pieces.clone().try_for_each(&mut *out)?;
    out(&pieces.fold(0, crc32).to_le_bytes())
}
