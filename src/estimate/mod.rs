//! Standard errors and replicate weights for coordinated samples. docs/variance.md has the method.

mod change;
mod collapse;
mod columns;
mod drawn;
mod estimator;
mod exact;
mod features;
mod fit;
mod groups;
mod imbalance;
mod kin;
mod nest;
mod overlaps;
mod pair_overlap;
mod plans;
mod registers;
mod replicates;
mod reruns;
mod ridge;
mod root;
mod scales;
mod sizes;
mod sizing;
mod values;
mod variance;

pub use change::Change;
pub use collapse::collapse_strata;
pub use columns::estimate_change;
pub use drawn::DrawnSample;
pub use estimator::Estimator;
pub(crate) use groups::GroupSet;
pub use replicates::ReplicateWeights;
pub use values::{Measure, Values};
