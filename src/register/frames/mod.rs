//! A new survey's frame: matched with the earlier ones, and checked against them.

pub mod chance;
mod changes;
pub mod closed;
pub mod feedback;
pub mod frame;
pub mod lineage;
pub mod matches;
pub mod respelling;
pub mod seating;
pub mod turnover;
