//! How each type of a survey's option is set, and shown in a register's log.

use std::sync::Arc;

use super::columns::column::written;
use super::value::Given;
use super::words::SCHEMES;
use super::{Amount, Condition, Sample, Table};
use crate::error::Result;
use crate::options::{Direction, Scheme};

pub trait Field {
    /// A list gains an item.
    fn set(&mut self, given: Given) -> Result<()>;
    /// None while it has its default.
    fn shown(&self) -> Option<String>;
}

/// One value of an option.
trait Item: Sized {
    fn read(given: &Given) -> Result<Self>;
    fn text(&self) -> String;
}

macro_rules! items {
    ($($kind:ty: $read:expr, $text:expr;)+) => {$(
        impl Item for $kind {
            fn read(given: &Given) -> Result<Self> {
                let read: fn(&Given) -> Result<Self> = $read;
                read(given)
            }

            fn text(&self) -> String {
                let text: fn(&Self) -> String = $text;
                text(self)
            }
        }
    )+};
}

items! {
    bool: |given| given.flag(), |_| "yes".to_owned();
    usize: |given| given.count(), usize::to_string;
    f64: |given| given.number(), |&number| written(number);
    String: |given| given.text(), String::clone;
    Condition: |given| given.text()?.parse(), Condition::to_string;
    Scheme: |given| given.word(&SCHEMES), |&scheme| SCHEMES.word(scheme).to_owned();
    Direction: |given| given.direction(), |_| "-1".to_owned();
    Arc<Table>: |given| given.table(), |table| format!("{} rows", table.rows());
    Amount: |given| given.amount(), |amount| match amount {
        Amount::Number(number) => number.text(),
        Amount::Column(name) => name.text(),
    };
    Sample: |given| given.sample(), |sample| match sample {
        Sample::Flags(name) => name.text(),
        Sample::Ids(table) => table.text(),
    };
}

impl<T: Item> Field for Option<T> {
    fn set(&mut self, given: Given) -> Result<()> {
        T::read(&given).map(|item| *self = Some(item))
    }

    fn shown(&self) -> Option<String> {
        self.as_ref().map(T::text)
    }
}

impl<T: Item> Field for Vec<T> {
    fn set(&mut self, given: Given) -> Result<()> {
        given.check_room(self).and(T::read(&given)).map(|item| self.push(item))
    }

    fn shown(&self) -> Option<String> {
        (!self.is_empty()).then(|| self.iter().map(T::text).collect::<Vec<_>>().join(","))
    }
}

macro_rules! plain_fields {
    ($($kind:ty),+) => {$(
        impl Field for $kind {
            fn set(&mut self, given: Given) -> Result<()> {
                Self::read(&given).map(|item| *self = item)
            }

            fn shown(&self) -> Option<String> {
                (*self != Self::default()).then(|| self.text())
            }
        }
    )+};
}

plain_fields!(bool, f64, String, Scheme, Direction);
