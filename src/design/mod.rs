//! Checked input: probabilities, strata and lists of samples.

pub mod adjust;
pub mod allocation;
mod frame;
mod groups;
mod ids;
mod order;
mod pattern;
mod pps;
mod precision;
mod samples;
pub mod spelling;
mod strata;
mod terms;
mod total;

use std::sync::Arc;

pub use frame::FrameDesign;
pub use groups::{GroupSet, Grouping};
pub use ids::{check_text, FrameIds, Id, IdList};
pub use order::sort_along;
pub use pattern::Pattern;
pub use pps::{inclusion_probabilities, inclusion_probabilities_take_all, SampleSizes};
pub use precision::Precision;
pub use samples::{ListedDesign, SampleList};
pub use strata::Strata;
pub use terms::{Above, FormerIds, NamedRelation, Terms};

use crate::base::memory;
use crate::error::{ensure, Result};
use crate::options::Scheme;

/// Probabilities closer than this are tied.
pub const TIE: f64 = 1e-12;

/// What the caller has said about one design.
#[derive(Default)]
pub struct Design {
    pub inclusion: Option<Probabilities>,
    pub strata: Option<Arc<Strata>>,
    pub scheme: Scheme,
    pub samples: Option<Arc<SampleList>>,
    /// Each unit's sort key. None is NaN or −0.
    pub order: Option<Vec<f64>>,
    /// Whether the order was set after the list of samples, which therefore cannot follow it.
    pub order_is_late: bool,
}

/// Numbers from 0 to 1.
#[derive(Debug)]
pub struct Probabilities(Vec<f64>);

impl Probabilities {
    /// `name` says what the values are, and `thing` whether they belong to units or samples.
    pub fn new(values: &[f64], name: &str, thing: &str) -> Result<Self> {
        for (k, value) in values.iter().enumerate() {
            ensure!(
                (0.0..=1.0).contains(value),
                InvalidArgument,
                "the {name} of <{thing} {k}> is {}; give a number from 0 to 1",
                describe(*value)
            );
        }
        Ok(Self(memory::copied(values)?))
    }
}

impl std::ops::Deref for Probabilities {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

/// A number from the caller, for a message. R and SAS pass a missing value as NaN.
pub fn describe(value: f64) -> String {
    if value.is_nan() {
        "missing (NaN)".to_owned()
    } else {
        format!("{value:?}")
    }
}
