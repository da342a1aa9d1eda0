//! A register as bytes. docs/register-format.md describes them, and they must open in every release.

mod columns;
mod file;
mod format_1;
mod outline;
mod packing;
mod parts;
mod read;
mod read_survey;
mod reader;
mod sections;
mod sink;
mod stream;
mod turn;
mod write;

use std::io::Read;

use super::state::exception::{Breach, Cause};
use super::state::provenance::Origin;
use super::Register;
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::options::{Goal, Scheme};
use stream::Stream;
pub use turn::Turn;
pub use write::Contents;

/// The high bit and the line ends show a file that was copied as text.
const MAGIC: [u8; 8] = *b"\x89COORD\r\n";
const FORMAT: u32 = 2;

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
        Self::load(&mut &*bytes, bytes.len() as u64, &Watch::unlimited())
    }

    /// The same from any source of this many bytes.
    pub(crate) fn load(source: &mut dyn Read, length: u64, watch: &Watch) -> Result<Self> {
        read::register(&mut Stream::new(source, length, watch), None)
    }

    /// Part 0 is the header, and each survey is one more.
    pub(crate) fn parts(&self) -> std::ops::RangeInclusive<usize> {
        0..=self.past.surveys.len()
    }
}
