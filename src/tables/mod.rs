//! The layer of tables: frames with named columns and described surveys go in, and tables come out.
//!
//! It holds the rules between a user's data and the engines, so that every binding has the same
//! ones. docs/tables.md lists its options and its tables.

pub(crate) mod columns;
mod condition;
mod description;
mod estimates;
mod job;
pub(crate) mod options;
pub(crate) mod prepare;
pub(crate) mod reports;
mod together;
pub(crate) mod value;
mod verbs;
pub(crate) mod wording;
pub(crate) mod words;

pub use columns::column::{Column, Texts};
pub use columns::names::find_column;
pub use columns::table::Table;
pub use condition::Condition;
pub use description::{Amount, Description, Observed, Sample};
pub use estimates::estimand::{Estimand, Statistic};
pub use job::{Job, Tables};
pub use reports::Report;
pub use together::output::PlanTable;
pub use value::Value;
