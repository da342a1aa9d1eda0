//! The value of an option, read as the type that the option takes.

use std::sync::Arc;

use super::columns::column::{whole, written};
use super::columns::ids::EXACT;
use super::words::Words;
use super::{Amount, Sample, Table};
use crate::error::{ensure, error, quoted, Error, Result};
use crate::limits;
use crate::options::Direction;

/// What an option is set to. Text may spell a number, and a number may be a name.
#[derive(Clone, Debug)]
pub enum Value<'a> {
    /// A number, or 0 or 1 for no or yes.
    Number(f64),
    /// A column's name, a survey's name, or a word.
    Text(&'a str),
    /// A table.
    Table(Arc<Table>),
}

/// The kind of value that an option takes. The plurals are lists.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Flag,
    Number,
    Numbers,
    Text,
    Texts,
    Table,
    /// Columns of the frame whose cells are compared, as ids and strata are.
    Labels,
    /// A column of numbers in the frame.
    Measure,
    /// A number, or else such a column.
    Amount,
    /// Columns of the frame to sort by.
    SortKeys,
    /// A table of ids, or a column of flags in the frame.
    Sample,
}

pub const TAKES: Words<Takes> = Words {
    name: "the kind",
    options: &[
        ("flag", Takes::Flag),
        ("number", Takes::Number),
        ("numbers", Takes::Numbers),
        ("text", Takes::Text),
        ("texts", Takes::Texts),
        ("table", Takes::Table),
        ("labels", Takes::Labels),
        ("measure", Takes::Measure),
        ("amount", Takes::Amount),
        ("sort_keys", Takes::SortKeys),
        ("sample", Takes::Sample),
    ],
};

/// A value with the name of its option, for messages.
pub struct Given<'a>(pub &'static str, pub Value<'a>);

/// A share may be written 0.25, 1/4 or 25%.
fn parse_number(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    match (text.split_once('/'), text.trim().strip_suffix('%')) {
        (Some((above, below)), _) => Some(number(above)? / number(below)?),
        (_, Some(percent)) => Some(number(percent)? / 100.0),
        _ => number(text),
    }
}

impl Given<'_> {
    fn wrong(&self, wanted: &str) -> Error {
        let shown = match &self.1 {
            Value::Number(number) if number.is_nan() => "missing".to_owned(),
            Value::Number(number) => written(*number),
            Value::Text(text) => quoted(text),
            Value::Table(_) => "a table".to_owned(),
        };
        error!(InvalidArgument, "<option {}> is {shown}; give {wanted}", self.0)
    }

    pub fn table(&self) -> Result<Arc<Table>> {
        match &self.1 {
            Value::Table(table) => Ok(Arc::clone(table)),
            _ => Err(self.wrong("a table")),
        }
    }

    pub fn text(&self) -> Result<String> {
        match self.1 {
            Value::Text(text) => crate::base::memory::text(text),
            Value::Number(number) if !number.is_nan() => Ok(written(number)),
            _ => Err(self.wrong("some text")),
        }
    }

    pub fn check_room<T>(&self, list: &[T]) -> Result<()> {
        let most = limits::SURVEYS.most;
        ensure!(list.len() < most, TooLarge, "<option {}> has {most} items; give fewer", self.0);
        Ok(())
    }

    pub fn word<T: Copy>(&self, words: &Words<T>) -> Result<T> {
        words.read(&self.text()?)
    }

    pub fn number(&self) -> Result<f64> {
        let number = match self.1 {
            Value::Number(number) => Some(number),
            Value::Text(text) => parse_number(text),
            Value::Table(_) => None,
        };
        number.filter(|number| !number.is_nan()).ok_or_else(|| self.wrong("a number"))
    }

    pub fn natural(&self) -> Result<u64> {
        let number = match self.1 {
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let exact = self.number().ok().and_then(whole).filter(|own| (0..=EXACT).contains(own));
        number.or(exact.map(|own| own as u64)).ok_or_else(|| self.wrong("a whole number from 0"))
    }

    pub fn count(&self) -> Result<usize> {
        self.natural().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
    }

    pub fn flag(&self) -> Result<bool> {
        match self.text().unwrap_or_default().trim().to_ascii_lowercase().as_str() {
            "1" | "yes" | "true" => Ok(true),
            "0" | "no" | "false" => Ok(false),
            _ => Err(self.wrong("yes or no")),
        }
    }

    pub fn direction(&self) -> Result<Direction> {
        match self.number() {
            Ok(1.0) => Ok(Direction::Up),
            Ok(-1.0) => Ok(Direction::Down),
            _ => Err(self.wrong("1 for up, or -1 for down")),
        }
    }

    pub fn amount(&self) -> Result<Amount> {
        match self.1 {
            Value::Text(_) => self.text().map(Amount::Column),
            _ => self.number().map(Amount::Number),
        }
    }

    pub fn sample(&self) -> Result<Sample> {
        self.table().map(Sample::Ids).or_else(|_| self.text().map(Sample::Flags))
    }
}
