//! Surveys drawn one after another. docs/register.md has the method.

mod add;
mod adopt;
mod draw;
mod frames;
mod groups;
mod panels;
mod queries;
mod saved;
mod state;
mod table;
mod within;

use std::sync::Arc;

use crate::base::memory;
use crate::error::{ensure, error, quoted, Result};
use crate::limits;
pub use frames::turnover::Turnover;
pub(crate) use queries::histories::Holders;
pub use queries::overlaps::Overlap;
pub use queries::survey::Survey;
pub use saved::Turn;
pub use state::exception::{Breach, Cause, Exception};
use state::key::Key;
pub(crate) use state::level::Level;
use state::log::Log;
pub(crate) use state::log::LogRow;
pub(crate) use state::numbering::{ByUnit, Unit};
use state::past::Past;
pub use state::provenance::Origin;
use state::real::{self, Outcome};
pub use state::record::Relation;

const DEFAULT_HISTORIES: usize = 1_024;

/// A record of surveys, each drawn to keep some earlier ones and avoid others, with exact inclusion
/// probabilities and fixed sizes.
///
/// It holds many equally likely *histories* of all the surveys, one of which is real. A draw is
/// Matei and Skinner's (2009, Remark 5) successive sampling on that list. A call that fails changes
/// nothing, and a clone shares its surveys with the original, so it costs little.
///
/// ```
/// use coord::{Figure, Problem, Register};
///
/// let mut survey = Problem::new(8, 1)?;
/// survey.set_ids(&[11, 12, 13, 14, 15, 16, 17, 18])?;
/// survey.set_inclusion(0, &[0.5; 8])?;
///
/// let mut register = Register::new(2026, 0)?;
/// let first = register.draw("2025", &survey)?;
/// register.relate(&mut survey, &["2025"], &[], 0.25)?;
/// let second = register.draw("2026", &survey)?;
///
/// assert_eq!(first.iter().zip(&second).filter(|(&a, &b)| a && b).count(), 3);
/// assert_eq!(register.figure("2025", "2026", Figure::ExpectedOverlap)?, 3.0);
/// # Ok::<(), coord::Error>(())
/// ```
#[derive(Clone)]
pub struct Register {
    past: Past,
    /// The real history, and what each survey was in it.
    real: u16,
    outcomes: Vec<Arc<Outcome>>,
    /// The marks of the surveys that were withdrawn from its file.
    withdrawn: Arc<Vec<u32>>,
    log: Log,
}

impl Register {
    /// An empty register with 1 to 65,536 histories, or 0 for the default of 1,024. The one seed
    /// serves for all its surveys.
    pub fn new(seed: u64, histories: usize) -> Result<Self> {
        limits::HISTORIES.check(histories)?;
        let histories = if histories == 0 { DEFAULT_HISTORIES } else { histories };
        let past =
            Past { key: Key::new(seed), histories, units: Arc::default(), surveys: Vec::new() };
        Ok(Self {
            real: real::choose(&past, Level::TOP),
            past,
            outcomes: Vec::new(),
            withdrawn: Arc::default(),
            log: Log::default().with([LogRow::new(
                "new",
                None,
                &format!("histories={histories}"),
            )?])?,
        })
    }

    /// Takes back the last survey, which must have this name, so that only the log shows it. The
    /// same survey would be drawn the same again.
    pub fn withdraw(&mut self, name: &str) -> Result<()> {
        let (survey, last) = (self.past.find(name)?, self.past.surveys.len() - 1);
        let is_inner = |own: &Survey| own.within().is_some_and(|above| above.number == survey);
        if let Some(inner) = self.surveys().find(is_inner) {
            let (inner, name) = (quoted(inner.name()), quoted(name));
            Err(error!(
                InvalidArgument,
                "survey {inner} lies within {name}, which therefore cannot be withdrawn; withdraw \
                 the later surveys first, or correct it with <option replaces>"
            ))?;
        }
        ensure!(
            survey == last,
            InvalidArgument,
            "only the last survey can be withdrawn, which is {}, not {}; correct an older one with \
             <option replaces>, or cancel it with <verb void>, which leaves the later samples alone",
            quoted(&self.past.record(last).name),
            quoted(name)
        );
        if let Some(old) = self.past.record(last).standing.replaces {
            ensure!(
                self.past.is_whole(old),
                InvalidArgument,
                "that would bring back survey {}, which has shed its histories since; correct {} \
                 itself with <option replaces>",
                quoted(&self.past.record(old).name),
                quoted(name)
            );
        }
        let log = self.log.with([self.log_row("withdraw", last, "")?])?;
        self.past.units = Arc::new(self.past.units.first(self.known_before(last))?);
        self.log = log;
        if self.past.key.remove_salt(last) && last == 0 {
            self.real = real::choose(&self.past, Level::TOP);
        }
        self.past.pop();
        self.outcomes.pop();
        Ok(())
    }

    /// Cancels a survey, however old. It stays in the register, but counts in no burden, and no later
    /// draw minds it unless it is named.
    pub fn void(&mut self, name: &str) -> Result<()> {
        let survey = self.past.find(name)?;
        if !self.past.is_void(survey) {
            self.log = self.log.with([self.log_row("void", survey, "")?])?;
            self.past.surveys[survey].is_cancelled = true;
        }
        Ok(())
    }

    /// The library's own clone, since `clone` would abort the host when memory runs out.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let Past { key, histories, units, surveys } = &self.past;
        let surveys = memory::collect(surveys.iter().cloned())?;
        let past =
            Past { key: key.clone(), histories: *histories, units: Arc::clone(units), surveys };
        Ok(Self {
            past,
            real: self.real,
            outcomes: memory::collect(self.outcomes.iter().cloned())?,
            withdrawn: Arc::clone(&self.withdrawn),
            log: self.log.clone(),
        })
    }

    /// The rows of the log, the earliest first.
    pub(crate) fn log(&self) -> impl Iterator<Item = &LogRow> + Clone {
        self.log.rows().iter().map(Arc::as_ref)
    }

    fn log_row(&self, verb: &str, survey: usize, options: &str) -> Result<LogRow> {
        let entry = &self.past.surveys[survey];
        LogRow::new(verb, Some((&entry.record.name, entry.head.mark)), options)
    }

    fn known_before(&self, survey: usize) -> usize {
        survey.checked_sub(1).map_or(0, |before| self.past.record(before).known_units)
    }
}

impl std::fmt::Debug for Register {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Register");
        fields.field("histories", &self.past.histories).field("units", &self.past.units.len());
        fields.field("surveys", &self.past.surveys.len()).finish_non_exhaustive()
    }
}
