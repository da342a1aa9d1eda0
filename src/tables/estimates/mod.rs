//! Weights and estimates from a sample's observed data.

pub mod answers;
pub mod estimand;
pub mod groups;
pub mod observed;
pub mod responded;
mod response_table;
pub mod variance_strata;
pub mod verb;
pub mod weights;
