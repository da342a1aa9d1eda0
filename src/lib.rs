//! Coordinates survey samples: the best overlap, with exactly the inclusion probabilities asked for.
//!
//! Describe each design in a [`Problem`], solve it by a [`Method`], and draw from the [`Solution`].
//! Units, designs and samples count from 0. To start from a table with named columns, use a [`Job`].
//!
//! ```
//! use coord::{Figure, Method, Problem};
//!
//! let mut problem = Problem::new(4, 2)?;
//! problem.set_inclusion(0, &[0.5, 0.5, 0.5, 0.5])?;
//! problem.set_strata(0, &[1, 1, 2, 2])?;
//! problem.set_inclusion(1, &[0.25, 0.75, 0.25, 0.75])?;
//!
//! let solution = problem.solve(Method::Method2)?;
//! assert_eq!(solution.figure(Figure::ExpectedOverlap)?, 1.5);
//!
//! let samples = solution.draw(2026)?;
//! assert_eq!(samples[1].iter().filter(|&&selected| selected).count(), 2);
//! # Ok::<(), coord::Error>(())
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod base;
mod design;
mod error;
mod estimate;
#[allow(unsafe_code)]
mod ffi;
mod frame;
mod limits;
mod listed;
mod message;
mod options;
mod problem;
mod redesign;
mod register;
mod scheme;
mod solution;
mod solver;
mod tables;
mod warning;

pub use base::file::NewFile;
pub use design::spelling::{plain_digits, Mark};
pub use design::{
    inclusion_probabilities, inclusion_probabilities_take_all, Id, SampleList, SampleSizes,
};
pub use error::{Error, ErrorKind, Result};
pub use estimate::*;
pub use listed::{DesignChange, Pair};
pub use message::{Message, Part, Reference, Step};
pub use options::{Direction, Figure, Goal, Keep, Method, Objective, Rule, Scheme};
pub use problem::Problem;
pub use register::{
    Breach, Cause, Exception, Origin, Overlap, Register, Relation, Survey, Turn, Turnover,
};
pub use solution::Solution;
pub use tables::*;
pub use warning::{last_warning, last_warning_tagged, last_warnings};

/// The release of this library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
