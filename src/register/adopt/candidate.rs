//! A unit of the stratum whose histories are being grown.

pub struct Candidate {
    /// A phantom unit has none.
    pub place: Option<u32>,
    pub pi: u64,
    pub sampled: bool,
}
