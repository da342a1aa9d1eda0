//! A register's log: a row for everything that changed it. No draw depends on it.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::{file::user_number, memory, time::Moment};
use crate::error::{error, quoted, Result};

/// The most characters that a row keeps of the user's name, or of the options.
const LONGEST: usize = 2_000;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct LogRow {
    pub time: Moment,
    pub user: String,
    pub verb: String,
    /// Empty where the row is about the whole register.
    pub survey: String,
    /// That survey's mark, which tells it from others of its name. Without a survey it is 0.
    pub mark: u32,
    pub release: String,
    pub options: String,
    /// For a draw or an adoption, a digest of the ids, strata and probabilities.
    pub frame: Option<u64>,
}

impl LogRow {
    /// A row for what is done now, to a survey with its mark or to the whole register.
    pub fn new(verb: &str, survey: Option<(&str, u32)>, options: &str) -> Result<Self> {
        let (survey, mark) = survey.unwrap_or_default();
        Ok(Self {
            time: time()?,
            user: cut(&user()),
            verb: verb.to_owned(),
            survey: memory::text(survey)?,
            mark,
            release: env!("CARGO_PKG_VERSION").to_owned(),
            options: cut(options),
            frame: None,
        })
    }
}

fn cut(text: &str) -> String {
    let kept = text.chars().filter(|&letter| letter != '\0').take(LONGEST);
    kept.chain(text.chars().nth(LONGEST).map(|_| '…')).collect()
}

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(|value| value.to_string_lossy().into())
}

fn time() -> Result<Moment> {
    let Some(fixed) = variable("SAMPLECOORD_LOG_TIME") else { return Ok(Moment::now()) };
    Moment::parse(&fixed).ok_or_else(|| {
        error!(
            InvalidArgument,
            "the variable SAMPLECOORD_LOG_TIME is {}; give a time such as 2026-03-01T09:30:00Z, or unset it",
            quoted(&fixed)
        )
    })
}

fn user() -> String {
    let name =
        ["SAMPLECOORD_LOG_USER", "USER", "LOGNAME", "USERNAME"].into_iter().find_map(variable);
    name.or_else(|| user_number().map(|number| format!("uid {number}"))).unwrap_or_default()
}

/// The rows in the order in which they came. A clone shares them.
#[derive(Clone, Default)]
pub struct Log(Arc<Vec<Arc<LogRow>>>);

impl Log {
    pub fn rows(&self) -> &[Arc<LogRow>] {
        &self.0
    }

    /// This log with more rows.
    pub fn with<R: Into<Arc<LogRow>>>(&self, more: impl IntoIterator<Item = R>) -> Result<Self> {
        let rows = self.0.iter().cloned().chain(more.into_iter().map(Into::into));
        Ok(Self(Arc::new(memory::collect(rows)?)))
    }

    /// The rows that `other` lacks. Rows that are alike count one by one.
    pub fn beyond(&self, other: &Self) -> Result<Vec<Arc<LogRow>>> {
        let shared = self.0.iter().zip(other.0.iter()).take_while(|(one, two)| one == two).count();
        let mut spare: HashMap<&LogRow, usize> = HashMap::new();
        spare.try_reserve(other.0.len() - shared).map_err(|_| memory::exhausted())?;
        other.0[shared..].iter().for_each(|row| *spare.entry(row).or_default() += 1);
        let is_new = |row: &&Arc<LogRow>| {
            spare
                .get_mut(row.as_ref())
                .filter(|count| **count > 0)
                .map(|count| *count -= 1)
                .is_none()
        };
        memory::collect(self.0[shared..].iter().filter(is_new).cloned())
    }
}
