//! What tells one copy of a register from another, and whether it may take the other's place.

use std::sync::Arc;

use super::layout::{first_mark, Layout};
use super::Register;
use crate::base::memory;
use crate::error::{ensure, error, quoted, Result};

pub struct Outline<'a> {
    /// The checksum of the seed and the number of histories.
    pub start: u32,
    /// Each survey's name and mark.
    pub surveys: Vec<(&'a str, u32)>,
    /// The rising marks of the surveys that were taken out of the file, once for each time.
    pub withdrawn: &'a [u32],
}

impl<'a> Outline<'a> {
    pub fn of_layout(layout: &'a Layout) -> Result<Self> {
        let surveys =
            memory::collect(layout.surveys.iter().map(|part| (part.name.as_str(), part.mark)))?;
        Ok(Self {
            start: first_mark(layout.seed, layout.histories),
            surveys,
            withdrawn: &layout.withdrawn,
        })
    }

    fn times_withdrawn(&self, mark: u32) -> usize {
        let marks = &self.withdrawn;
        marks.partition_point(|&own| own <= mark) - marks.partition_point(|&own| own < mark)
    }

    /// The number of surveys that the two have in common.
    pub fn shared(&self, other: &Self) -> usize {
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
        let mut marks = memory::copied(self.withdrawn)?;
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
    pub(super) fn outline(&self) -> Result<Outline<'_>> {
        let surveys =
            self.past.surveys.iter().map(|entry| (entry.record.name.as_str(), entry.head.mark));
        let start = first_mark(self.past.key.to_bytes(), self.past.histories);
        Ok(Outline { start, surveys: memory::collect(surveys)?, withdrawn: &self.withdrawn })
    }

    /// Checks that saving this register over an `older` one would lose no survey, undo no
    /// correction, and bring back none that was withdrawn from its file.
    pub fn check_replaces(&self, older: &Self) -> Result<()> {
        self.outline()?.check_replaces(&older.outline()?)
    }

    /// Withdraws a survey and records that, for a host that writes the file by itself.
    pub(crate) fn withdraw_from_file(&mut self, name: &str) -> Result<()> {
        let mut next = self.try_clone()?;
        next.withdraw(name)?;
        next.withdrawn = Arc::new(next.outline()?.withdrawn_after(&self.outline()?)?);
        *self = next;
        Ok(())
    }
}
