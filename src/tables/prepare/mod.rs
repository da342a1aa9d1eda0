//! From a survey's description to its checked design: rows, strata, sample sizes and relations.

pub mod allocation;
pub mod clusters;
pub mod frame;
pub mod inclusion;
pub mod members;
pub mod population;
pub mod rates;
pub mod reduced;
pub mod relations;
pub mod resolve;
pub mod size_table;
pub mod sizes;
pub mod strata;
pub mod units_only;
pub mod wanted_groups;
pub mod within;
