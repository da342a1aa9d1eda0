//! How the sizes of a sample's strata came about.

use crate::options::Scheme;

#[derive(Clone, Copy, PartialEq)]
pub enum Sizing {
    /// They were rounded so as to keep their total, as in this library's own draws.
    Together,
    /// Each was rounded on its own, as under a standard scheme.
    ByStratum,
    /// They were left to chance.
    Free,
}

impl Sizing {
    /// A sample with no declared scheme is taken for a draw of this library.
    pub fn of(scheme: Scheme) -> Self {
        if !scheme.is_declared() {
            Self::Together
        } else if scheme.has_free_size() {
            Self::Free
        } else {
            Self::ByStratum
        }
    }
}
