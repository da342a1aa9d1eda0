//! The layer of tables: frames with named columns and described surveys go in, and tables come out.
//!
//! It holds the rules between a user's data and the engines, so that every binding has the same
//! ones. docs/tables.md lists its options and its tables.

pub(crate) mod columns;
mod condition;
mod description;
mod estimates;
mod field;
mod job;
mod kept;
mod options;
mod plan_table;
pub(crate) mod prepare;
pub(crate) mod reports;
pub(crate) mod survey_options;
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
pub use plan_table::PlanTable;
pub use reports::Report;
pub use value::Value;
