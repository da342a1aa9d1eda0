//! How a survey's sample was drawn, as far as the register knows.

use crate::options::Scheme;

/// How a survey came into a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The register drew it.
    Drawn,
    /// It was adopted by its scheme, or by its list of samples.
    Scheme,
    /// It was adopted by its permanent random numbers.
    Numbers,
    /// It was adopted by reruns of the program that drew it.
    Reruns,
}

/// An origin and a scheme in one. In the API and the saved form, `Scheme::Unknown` stands for the
/// first three, which follow no standard scheme whatever the caller declared.
#[derive(Clone, Copy, PartialEq)]
pub enum Provenance {
    Drawn,
    /// Adopted by its list of samples.
    Listed,
    Reruns,
    Scheme(Scheme),
    Numbers(Scheme),
}

impl Provenance {
    /// None for a pair that no survey can have.
    pub fn from_pair(origin: Origin, scheme: Scheme) -> Option<Self> {
        match (origin, scheme) {
            (Origin::Drawn, Scheme::Unknown) => Some(Self::Drawn),
            (Origin::Scheme, Scheme::Unknown) => Some(Self::Listed),
            (Origin::Reruns, Scheme::Unknown) => Some(Self::Reruns),
            (Origin::Drawn | Origin::Reruns, _) | (_, Scheme::Unknown) => None,
            (Origin::Scheme, _) => Some(Self::Scheme(scheme)),
            (Origin::Numbers, _) => Some(Self::Numbers(scheme)),
        }
    }

    pub fn to_pair(self) -> (Origin, Scheme) {
        match self {
            Self::Drawn => (Origin::Drawn, Scheme::Unknown),
            Self::Listed => (Origin::Scheme, Scheme::Unknown),
            Self::Reruns => (Origin::Reruns, Scheme::Unknown),
            Self::Scheme(scheme) => (Origin::Scheme, scheme),
            Self::Numbers(scheme) => (Origin::Numbers, scheme),
        }
    }

    /// The standard scheme that the sample follows.
    pub fn scheme(self) -> Option<Scheme> {
        match self {
            Self::Drawn | Self::Listed | Self::Reruns => None,
            Self::Scheme(scheme) | Self::Numbers(scheme) => Some(scheme),
        }
    }

    pub fn has_free_size(self) -> bool {
        self.scheme().is_some_and(Scheme::has_free_size)
    }

    /// Whether the sample may be spread along a sort order.
    pub fn heeds_order(self) -> bool {
        self.scheme().is_none_or(|scheme| scheme == Scheme::Systematic)
    }
}
