//! From a survey's description to its checked design: rows, strata, sample sizes and relations.

pub mod allocation;
pub mod checked;
pub mod clusters;
pub mod frame;
pub mod members;
pub mod population;
pub mod rates;
pub mod ready;
pub mod reduced;
pub mod relations;
pub mod size_table;
pub mod sizes;
pub mod strata;
pub mod units_only;
pub mod within;
