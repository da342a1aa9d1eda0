//! The reports that there are, and their names.

use crate::tables::words::Words;

/// A table about a register. docs/tables.md lists the columns of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// One row, about the register as a whole.
    Register,
    /// A row for each survey.
    Surveys,
    /// The same rows, with only what needs no look at a frame.
    Names,
    /// A row for each stratum of each survey.
    Strata,
    /// A row for each relation.
    Relations,
    /// A row for each pair of surveys. If just one is named, those are its pairs with all others.
    Overlaps,
    /// A row for each unit that was drawn against a relation.
    Exceptions,
    /// A row for each sampled unit of each survey.
    Samples,
    /// The same rows, with replicate weights.
    Weights,
    /// A row for each unit, by rising id, with the columns of each survey.
    Units,
    /// A row for each unit, with the number of its samples.
    Burden,
    /// A row for each number of samples, with the units that have it.
    Fairness,
    /// A row for everything that changed the register.
    Log,
}

pub const REPORTS: Words<Report> = Words {
    name: "the report",
    options: &[
        ("surveys", Report::Surveys),
        ("samples", Report::Samples),
        ("overlaps", Report::Overlaps),
        ("burden", Report::Burden),
        ("exceptions", Report::Exceptions),
        ("register", Report::Register),
        ("names", Report::Names),
        ("strata", Report::Strata),
        ("relations", Report::Relations),
        ("weights", Report::Weights),
        ("units", Report::Units),
        ("fairness", Report::Fairness),
        ("log", Report::Log),
    ],
};
