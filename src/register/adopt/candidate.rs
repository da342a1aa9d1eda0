//! A unit of the stratum whose histories are being grown.

use crate::register::state::numbering::Place;

pub struct Candidate {
    /// A phantom unit has none.
    pub place: Option<Place>,
    pub pi: u64,
    pub sampled: bool,
}
