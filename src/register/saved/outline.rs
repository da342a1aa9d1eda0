//! What tells one copy of a register from another, and whether it may take the other's place.

use std::sync::Arc;

use super::Register;
use crate::base::{checksum::crc32, memory, watch::Watch};
use crate::error::{ensure, error, quoted, Result};
use crate::register::state::entry::Entry;

pub struct Outline {
    /// The checksum of the seed and the number of histories.
    start: u32,
    /// Each survey's name and *mark*, which is a checksum of it and of all before it. Shedding
    /// leaves the mark as it is.
    surveys: Vec<(String, u32)>,
    /// The rising marks of the surveys that were taken out of the file, once for each time.
    pub withdrawn: Vec<u32>,
}

impl Outline {
    pub fn add(&mut self, Entry { record, head, .. }: &Entry, watch: &Watch) -> Result<()> {
        let (before, rest) = head.bytes[..].split_at(4 + 4 + record.name.len());
        let after = &rest[4 + record.release.len()..];
        let mut mark = self.surveys.last().map_or(self.start, |last| last.1);
        for piece in [before].into_iter().chain(after.chunks(1 << 16)) {
            watch.spend(piece.len())?;
            mark = crc32(mark, piece);
        }
        memory::push(&mut self.surveys, (memory::text(&record.name)?, mark))
    }

    fn times_withdrawn(&self, mark: u32) -> usize {
        let marks = &self.withdrawn;
        marks.partition_point(|&own| own <= mark) - marks.partition_point(|&own| own < mark)
    }

    /// The number of surveys that the two have in common.
    fn shared(&self, other: &Self) -> usize {
        self.surveys.iter().zip(&other.surveys).take_while(|(own, other)| own == other).count()
    }

    pub fn check_replaces(&self, older: &Self) -> Result<()> {
        let shared = self.shared(older);
        if let Some((name, _)) = older.surveys.get(shared) {
            let is_here = self.surveys.iter().any(|own| own.0 == *name);
            return Err(error!(
                InvalidArgument,
                "the saved register has a survey {} that this one {}; open the saved one again \
                 and add your surveys to that",
                quoted(name),
                if is_here { "has in another form" } else { "lacks" }
            ));
        }
        // A copy that knows of the withdrawal has added the survey again on purpose.
        for (name, mark) in &self.surveys[shared..] {
            ensure!(
                older.times_withdrawn(*mark) <= self.times_withdrawn(*mark),
                InvalidArgument,
                "survey {} was withdrawn from the saved register, and this one would bring it back; \
                 open the saved one again and add your surveys to that",
                quoted(name)
            );
        }
        Ok(())
    }

    /// The withdrawals that a file must record when this takes the place of `older`.
    pub fn withdrawn_after(&self, older: &Self) -> Result<Vec<u32>> {
        let mut marks = memory::copied(&self.withdrawn)?;
        if self.start == older.start {
            for same in older.withdrawn.chunk_by(|a, b| a == b) {
                memory::extend(
                    &mut marks,
                    same.iter().copied().skip(self.times_withdrawn(same[0])),
                )?;
            }
            let dropped = &older.surveys[self.shared(older)..];
            memory::extend(&mut marks, dropped.iter().map(|&(_, mark)| mark))?;
            marks.sort_unstable();
        }
        Ok(marks)
    }
}

impl Register {
    pub(super) fn outline(&self, watch: &Watch) -> Result<Outline> {
        let start = crc32(0, &self.past.key.to_bytes());
        let mut outline = Outline {
            start: crc32(start, &(self.past.histories as u32).to_le_bytes()),
            surveys: Vec::new(),
            withdrawn: memory::copied(&self.withdrawn)?,
        };
        self.past.surveys.iter().try_for_each(|entry| outline.add(entry, watch))?;
        Ok(outline)
    }

    /// Checks that saving this register over an `older` one would lose no survey, undo no
    /// correction, and bring back none that was withdrawn from its file.
    pub fn check_replaces(&self, older: &Self) -> Result<()> {
        let watch = &Watch::unlimited();
        self.outline(watch)?.check_replaces(&older.outline(watch)?)
    }

    /// Withdraws a survey and records that, for a host that writes the file by itself.
    pub(crate) fn withdraw_from_file(&mut self, name: &str) -> Result<()> {
        let (mut next, watch) = (self.try_clone()?, &Watch::unlimited());
        next.withdraw(name)?;
        next.withdrawn = Arc::new(next.outline(watch)?.withdrawn_after(&self.outline(watch)?)?);
        *self = next;
        Ok(())
    }
}
