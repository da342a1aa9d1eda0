//! The sizes past which input is refused. docs/c-api.md states them.

use crate::error::{ensure, Result};

/// A greatest number of something, with the advice for a user who has more.
pub struct Limit {
    pub most: usize,
    things: &'static str,
    advice: &'static str,
}

const SPLIT: &str = "coordinate separate parts of the population one by one";
const USE_A_FRAME: &str = "use a frame design (inclusion probabilities and strata, with no list)";

pub const UNITS: Limit = Limit::new(500_000_000, "units", SPLIT);
pub const STRATA: Limit = Limit::new(UNITS.most, "strata", SPLIT);
pub const LABELS: Limit = Limit::new(UNITS.most, "labels", SPLIT);
pub const DESIGNS: Limit = Limit::new(1_000, "designs", "coordinate fewer surveys at once");
/// Keeps every node of the rounding network within 32 bits.
pub const UNITS_BY_DESIGNS: Limit = Limit::new(1_000_000_000, "units times designs", SPLIT);
pub const SAMPLES: Limit = Limit::new(1_000_000, "samples in the list", USE_A_FRAME);
pub const MEMBERS: Limit = Limit::new(200_000_000, "members in all samples", USE_A_FRAME);
pub const UNIT_PAIRS: Limit = Limit::new(
    50_000_000,
    "pairs of units in all samples",
    "keep only the inclusion probabilities",
);
/// A list is held as one bit for each sample and unit.
pub const SAMPLES_BY_UNITS: Limit =
    Limit::new(4_000_000_000, "samples times listed units", USE_A_FRAME);
/// The simplex holds a dense inverse of this order for each design.
pub const CONSTRAINTS: Limit = Limit::new(5_000, "probabilities to keep", USE_A_FRAME);
/// Transportation holds one bit for each pair.
pub const PAIRS: Limit = Limit::new(2_500_000_000, "pairs of samples", USE_A_FRAME);
pub const PLAN: Limit = Limit::new(50_000_000, "pairs in the plan", "use <step transport>");
pub const JOINT_UNITS: Limit =
    Limit::new(20_000, "units for a matrix of joint probabilities", SPLIT);

pub const HISTORIES: Limit = Limit::new(65_536, "histories", "use fewer, or 0 for the default");
pub const SURVEYS: Limit = Limit::new(10_000, "surveys", "start a new register");
pub const LEVELS: Limit =
    Limit::new(8, "levels of stages and subsamples", "draw within a higher one");
pub const GROUPS: Limit = Limit::new(1_000, "groups", "ask for fewer");
/// The units that may name one former id. A variance holds their covariances as a dense matrix.
pub const HEIRS: usize = 100;
pub const THREADS: Limit = Limit::new(1_024, "threads", "give 0 for one on each processor");
pub const PRIORITIES: Limit = Limit::new(
    16,
    "different priorities",
    "give some relations one priority and different weights",
);
/// A survey's table takes about a byte for each.
pub const CELLS: Limit = Limit::new(
    4_000_000_000,
    "sampled units in all histories",
    "use a register with fewer histories",
);
pub const UNITS_BY_DRAWS: Limit = Limit::new(
    200_000_000,
    "units times draws in one stratum",
    "adopt the sample by <step reruns>",
);
pub const SAMPLES_TOGETHER: Limit =
    Limit::new(100, "samples in one estimator", "take only those that a statistic combines");
pub const REPLICATES: Limit = Limit::new(100_000, "replicates", "ask for fewer, such as 200");
pub const REPLICATE_WEIGHTS: Limit =
    Limit::new(2_000_000_000, "replicate weights", "ask for fewer replicates or fewer samples");
pub const ROWS: Limit = Limit::new(4_000_000_000, "rows in a table", SPLIT);
pub const COLUMNS: Limit = Limit::new(200_000, "columns in a table", "give only those that count");
pub const TEXT: Limit = Limit::new(1_000, "bytes in an id or a name", "shorten it");
pub const NOTE: Limit = Limit::new(100_000_000, "bytes in the note", "shorten it");

impl Limit {
    const fn new(most: usize, things: &'static str, advice: &'static str) -> Self {
        Self { most, things, advice }
    }

    pub fn check(&self, count: usize) -> Result<()> {
        self.check_count(count as f64)
    }

    pub fn check_product(&self, one: usize, other: usize) -> Result<()> {
        self.check_count(one as f64 * other as f64)
    }

    /// For counts that may not fit an integer.
    pub fn check_count(&self, count: f64) -> Result<()> {
        let Self { most, things, advice } = self;
        ensure!(
            count <= *most as f64,
            TooLarge,
            "there are {} {things}, and the limit is {most}; {advice}",
            match count {
                ..1e15 => format!("{count:.0}"),
                f64::INFINITY => "more than 1e308".to_owned(),
                _ => format!("about {count:.2e}"),
            }
        );
        Ok(())
    }
}
