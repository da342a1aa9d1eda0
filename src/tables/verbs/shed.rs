//! The verb `shed`.

use crate::base::{memory, time::Moment};
use crate::error::{ensure, error, quoted, Result};
use crate::register::Register;
use crate::tables::{Column, Job, Table, Tables};

impl Job {
    /// Sheds the surveys that the job names, as [`Register::shed`] does. With `force` it sheds them
    /// whatever needs them. With `shed_before` it takes all the older ones that nothing needs.
    ///
    /// It gives the table `shed`, which tells which of those are shed now.
    pub fn shed_in(&self, register: &mut Register) -> Result<Tables> {
        self.run(|_| {
            let mut next = register.try_clone()?;
            let asked = match &self.shed_before {
                Some(date) => self.shed_older(date, &mut next)?,
                None => {
                    let names =
                        memory::collect(self.surveys.iter().map(|survey| survey.name.as_str()))?;
                    next.shed_all(&names, self.force)?;
                    memory::collect(next.surveys().map(|survey| names.contains(&survey.name())))?
                }
            };
            let surveys = memory::collect(next.surveys().filter(|survey| asked[survey.number()]))?;
            let table = Table::of([
                ("survey", Column::of_texts(surveys.iter().map(|survey| survey.name()))),
                ("shed", Column::of_numbers(surveys.iter().map(|survey| survey.is_shed()))),
            ])?;
            *register = next;
            Ok(Tables::of("shed", table))
        })
    }

    /// Tells which surveys were old enough, and still whole.
    fn shed_older(&self, date: &str, register: &mut Register) -> Result<Vec<bool>> {
        ensure!(
            self.surveys.is_empty() && !self.force,
            InvalidArgument,
            "<option before> picks the surveys itself, and leaves those that are needed; leave \
             <option name> and <option force> out"
        );
        let moment = Moment::parse(date).ok_or_else(|| {
            error!(
                InvalidArgument,
                "<option before> is {}; give a date such as 2026-03-01",
                quoted(date)
            )
        })?;
        ensure!(
            register.log().next().is_some(),
            InvalidArgument,
            "the register is from before there was a log, so its surveys have no dates; give the \
             <option name> of each"
        );
        let mut is_old = register.added_before(moment)?;
        register.surveys().for_each(|survey| is_old[survey.number()] &= !survey.is_shed());
        register.shed_spare(&is_old, &format!("before={}", date.trim())).map(|()| is_old)
    }
}
