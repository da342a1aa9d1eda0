//! Checked input: probabilities, strata and lists of samples.

pub mod adjust;
pub mod allocation;
mod frame;
mod frame_ids;
mod groups;
mod ids;
mod order;
mod pattern;
mod pps;
mod precision;
mod relations;
mod row_map;
mod samples;
pub mod spelling;
mod strata;
mod survey;
mod total;

use std::sync::Arc;

pub use frame::FrameDesign;
pub use frame_ids::FrameIds;
pub use groups::{GroupSet, Grouping};
pub use ids::{check_note, check_text, Id, IdList};
pub use order::{sort_along, SortKeys};
pub use pattern::Pattern;
pub use pps::{inclusion_probabilities, inclusion_probabilities_take_all, SampleSizes};
pub use precision::Precision;
pub use relations::{NamedRelation, NamedRelations};
pub use row_map::RowMap;
pub use samples::{ListedDesign, SampleList};
pub use strata::{ByLabel, Strata};
pub use survey::{Above, FormerIds, ResolvedSurvey, Standing, SurveyLinks};

use crate::base::memory;
use crate::error::{ensure, Result};
use crate::options::Scheme;

/// Probabilities closer than this are tied.
pub const TIE: f64 = 1e-12;

/// What the caller has said about one design. A clone shares its vectors.
#[derive(Clone, Default)]
pub struct Design {
    pub inclusion: Option<Probabilities>,
    pub strata: Option<Arc<Strata>>,
    pub scheme: Scheme,
    pub samples: Option<Arc<SampleList>>,
    pub order: Option<SortKeys>,
    /// Whether the order was set after the list of samples, which therefore cannot follow it.
    pub order_is_late: bool,
}

/// Numbers from 0 to 1.
#[derive(Clone, Debug)]
pub struct Probabilities(Arc<Vec<f64>>);

impl Probabilities {
    /// `name` says what the values are, and `thing` whether they belong to units or samples.
    pub fn new(values: &[f64], name: &str, thing: &str) -> Result<Self> {
        Self::owned(memory::copied(values)?, name, thing)
    }

    pub fn owned(values: Vec<f64>, name: &str, thing: &str) -> Result<Self> {
        for (k, value) in values.iter().enumerate() {
            ensure!(
                (0.0..=1.0).contains(value),
                InvalidArgument,
                "the {name} of <{thing} {k}> is {}; give a number from 0 to 1",
                describe(*value)
            );
        }
        Ok(Self(Arc::new(values)))
    }

    /// For values that are some of those of other probabilities, or 0.
    pub fn known(values: Vec<f64>) -> Self {
        debug_assert!(values.iter().all(|value| (0.0..=1.0).contains(value)));
        Self(Arc::new(values))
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
