//! The names of the tables that a job can make of a plan.

use super::words::Words;

/// A table that a job can make of surveys that are drawn together. docs/tables.md has its columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanTable {
    /// The samples, with each row's probabilities and weights.
    Sample,
    /// The estimates from the surveys' data.
    Estimates,
    /// The replicate weights.
    Weights,
    /// Each unit's row in each frame.
    Rows,
    /// The pairs of listed samples, with their probabilities.
    Plan,
    /// Each survey's size, units and strata.
    Surveys,
    /// The expected overlap, its bound, and the like.
    Figures,
    /// What the plan does to each design.
    Designs,
    /// Each row's probabilities, and its part of the overlap.
    Units,
    /// The probability of each listed sample under the plan.
    Listed,
    /// The listed samples that lose overlap with every partner.
    Hopeless,
    /// The joint inclusion probabilities of listed designs.
    Joint,
    /// Each row's probability in the second survey, given the sample of the first.
    Conditional,
}

pub const PLAN_TABLES: Words<PlanTable> = Words {
    name: "the table",
    options: &[
        ("sample", PlanTable::Sample),
        ("estimates", PlanTable::Estimates),
        ("weights", PlanTable::Weights),
        ("rows", PlanTable::Rows),
        ("plan", PlanTable::Plan),
        ("surveys", PlanTable::Surveys),
        ("figures", PlanTable::Figures),
        ("designs", PlanTable::Designs),
        ("units", PlanTable::Units),
        ("listed", PlanTable::Listed),
        ("hopeless", PlanTable::Hopeless),
        ("joint", PlanTable::Joint),
        ("conditional", PlanTable::Conditional),
    ],
};
