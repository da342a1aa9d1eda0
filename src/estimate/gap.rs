//! Why a sample may have no standard error. Any figure would then be far too small for some values.

/// With fewer, the histories cannot measure what a design holds fixed.
pub const LEAST_HISTORIES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    NoRandomUnit,
    FewHistories(usize),
    OneCluster,
    HiddenClusters,
    ListedClusters,
    WithoutRegister,
}

impl Gap {
    pub fn message(self) -> String {
        let (cause, remedy) = match self {
            Self::NoRandomUnit => {
                ("a sample has none of the units that were left to chance", "draw a larger sample")
            }
            Self::FewHistories(count) => {
                return format!(
                    "the register has only {count} histories to measure the variance by, so there is \
                     no standard error; use a register with at least {LEAST_HISTORIES}"
                )
            }
            Self::OneCluster => (
                "too many of a sample's units came into it together, as one cluster",
                "if it is an adopted systematic sample, adopt it with its sort order, and if it has \
                 stages, adopt each within the one above",
            ),
            Self::HiddenClusters => (
                "an adopted sample is clustered, and its histories are too few to tell which units \
                 go together",
                "adopt each stage within the one above, or use a register with more histories",
            ),
            Self::ListedClusters => (
                "a listed design has sets of units that are seldom or never sampled together",
                "give it samples that mix them",
            ),
            Self::WithoutRegister => (
                "stored columns cannot show which units a register's draws take together",
                "estimate from the register",
            ),
        };
        format!("{cause}, so there is no standard error; {remedy}")
    }
}
