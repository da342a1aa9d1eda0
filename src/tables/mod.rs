//! The layer of tables: frames with named columns and described surveys go in, and tables come out.
//!
//! It holds the rules between a user's data and the engines, so that every binding has the same
//! ones. docs/tables.md lists its options and its tables.

mod allocation;
mod answers;
mod checked;
mod clusters;
mod column;
mod condition;
mod description;
mod designs;
mod drawn;
mod estimand;
mod estimates;
mod frame;
mod groups;
mod ids;
mod in_register;
mod index;
mod job;
pub(crate) mod members;
mod names;
mod observed;
mod options;
pub(crate) mod order;
mod output;
mod population;
pub(crate) mod rates;
mod ready;
mod reduced;
mod relations;
pub(crate) mod reports;
mod responded;
mod size_table;
pub(crate) mod sizes;
pub(crate) mod strata;
mod table;
mod together;
mod units_only;
mod weights;
mod within;
pub(crate) mod wording;
pub(crate) mod words;

pub use column::{Column, Texts};
pub use condition::Condition;
pub use description::{Amount, Description, Observed, Sample};
pub use estimand::{Estimand, Statistic};
pub use job::{Job, Tables};
pub use names::find_column;
pub use options::Value;
pub use reports::Report;
pub use table::Table;
