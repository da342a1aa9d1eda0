//! The verbs that take one survey at a time, and the columns that a sample gets.

pub mod designs;
pub mod in_register;
pub mod output;
mod shed;
