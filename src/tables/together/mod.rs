//! Surveys that are drawn together, and redesigns: prepared, planned, drawn, and put in tables.

mod adopt;
pub mod drawn;
pub mod joint;
pub mod output;
pub mod plan;
mod verbs;
