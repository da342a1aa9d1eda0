//! A register as bytes. docs/register-format.md describes them, and they must open in every release.

mod append;
mod columns;
mod file;
mod format_1;
pub(super) mod layout;
mod older;
mod outline;
mod packing;
mod parts;
mod read;
mod read_survey;
pub(super) mod reader;
mod sections;
mod sink;
pub(super) mod stream;
mod turn;
mod update;
mod write;

use super::state::exception::{Breach, Cause};
use super::state::provenance::Origin;
use super::Register;
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::options::{Goal, Scheme};
use layout::Depth;
use read::Reading;
use stream::{Bytes, Stream};
pub use turn::Turn;
pub use write::Contents;

// Each value is saved as its number here, so these lists only grow.
const GOALS: [Goal; 2] = [Goal::Maximize, Goal::Minimize];
const ORIGINS: [Origin; 4] = [Origin::Drawn, Origin::Scheme, Origin::Numbers, Origin::Reruns];
const BREACHES: [Breach; 2] = [Breach::NotAvoided, Breach::Overstayed];
const CAUSES: [Cause; 3] = [Cause::Probability, Cause::Relation, Cause::Size];
const SCHEMES: [Scheme; 8] = [
    Scheme::Unknown,
    Scheme::SimpleRandom,
    Scheme::Systematic,
    Scheme::Sampford,
    Scheme::MaxEntropy,
    Scheme::Poisson,
    Scheme::Pareto,
    Scheme::SequentialPoisson,
];

impl Register {
    /// The register in its saved format, which is the same on every platform.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = memory::with_capacity(self.saved_size())?;
        self.write_all(&mut |piece| memory::extend(&mut bytes, piece.iter().copied()))?;
        Ok(bytes)
    }

    /// Opens a register that this or any earlier release saved.
    ///
    /// # Errors
    /// The bytes are damaged, cut short, or of a newer format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::load(&[bytes], &Watch::unlimited())
    }

    /// The same from bytes that lie in several pieces.
    pub(crate) fn load(pieces: &[&[u8]], watch: &Watch) -> Result<Self> {
        let reading = Reading { source: None, depth: Depth::Descriptions };
        read::register(&mut Stream::new(Bytes::Pieces(pieces), watch)?, reading)
    }

    /// Part 0 has the header and the log, and each survey is one more.
    pub(crate) fn parts(&self) -> std::ops::RangeInclusive<usize> {
        0..=self.past.surveys.len()
    }
}
