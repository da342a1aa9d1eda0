//! The verbs that take one survey at a time, and the columns that a sample gets.

pub mod designs;
mod dry_run;
pub mod in_register;
pub mod output;
mod shed;
