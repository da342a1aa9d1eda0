//! The choices that a caller makes, and the names of what comes back.

mod method;

pub use method::Method;

/// Whether the surveys should share units or avoid each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// The greatest expected overlap.
    #[default]
    Maximize,
    /// The least expected overlap.
    Minimize,
}

/// What [`Method::Method2`] optimises on listed designs. The other methods ignore it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The expected overlap.
    #[default]
    Overlap,
    /// The probability of a non-preferred pair of samples: the paper's Problem (7).
    Nonpreferred,
}

/// How a design draws within each stratum. To declare one also asserts that the strata are
/// drawn independently. Units with probability 0 or 1 stand outside the scheme. Where a stratum's
/// probabilities do not add to a whole number, a phantom unit takes the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Nothing is known but the inclusion probabilities.
    #[default]
    Unknown,
    /// Simple random sampling without replacement.
    SimpleRandom,
    /// Systematic sampling from one random start, along the design's order or else in frame order.
    Systematic,
    /// Sampford's design.
    Sampford,
    /// Maximum entropy, or conditional Poisson, sampling.
    MaxEntropy,
    /// Each unit on its own.
    Poisson,
    /// Rosén's Pareto sampling, from permanent random numbers only. Its probabilities are approximate.
    Pareto,
    /// Ohlsson's sequential Poisson sampling, from permanent random numbers only. Its probabilities
    /// are approximate.
    SequentialPoisson,
}

impl Scheme {
    /// On input, `Unknown` only ever means that the caller declared none.
    pub(crate) fn is_declared(self) -> bool {
        self != Self::Unknown
    }

    /// Whether a stratum's sample may have any size, so that its probabilities need no whole sum.
    pub(crate) fn has_free_size(self) -> bool {
        self == Self::Poisson
    }

    pub(crate) fn needs_numbers(self) -> bool {
        matches!(self, Self::Pareto | Self::SequentialPoisson)
    }
}

/// Which way a sample was taken from its start among the permanent random numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// Towards greater numbers.
    #[default]
    Up,
    /// Towards smaller numbers.
    Down,
}

/// What controlled selection leaves unchanged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// The inclusion probabilities.
    #[default]
    Inclusion,
    /// The joint inclusion probabilities too, and so the Horvitz-Thompson variance.
    JointInclusion,
}

/// A number that describes a solution. An overlap is summed over all pairs of designs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure {
    /// The expected number of shared units.
    ExpectedOverlap,
    /// The best overlap that the inclusion probabilities allow.
    Bound,
    /// The expected overlap of independent samples.
    IndependentOverlap,
    /// The probability of a non-preferred pair or, with one design, sample. A redesign has none.
    NonpreferredProbability,
    /// The largest move made to a given probability so that the input adds up.
    InclusionError,
    /// The strata of frame designs whose sample size can vary; in a redesign, new strata only.
    VariableSizeStrata,
    /// The standard error of the expected overlap: 0 unless [`Rule::RandomNumbers`] is in use.
    OverlapStandardError,
}

/// How a redesign draws a new stratum given the old sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Rule 1: the best overlap for a fixed size, from the list of old outcomes. It is a
    /// transportation problem, as in Causey, Cox and Ernst (1985).
    Optimal,
    /// Rule 2: permanent random numbers, drawn given the old sample.
    RandomNumbers,
    /// Rule 3: the probabilities of Keyfitz (1951). It reaches the bound, but the size varies.
    Keyfitz,
}
