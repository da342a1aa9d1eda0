//! The sampled units that went against a relation, and the cause of each.

use crate::base::fixed::{self, ONE};
use crate::design::TIE;

/// A sampled unit that one of its survey's relations did not want.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Exception {
    /// Its position among [`Register::ids`](crate::Register::ids).
    pub unit: usize,
    /// The position of the related survey.
    pub survey: usize,
    /// What went against the relation.
    pub breach: Breach,
    /// Why it did.
    pub cause: Cause,
}

/// How a unit went against a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Breach {
    /// It is also in a survey that was to be avoided.
    NotAvoided,
    /// It was due to rotate out, and stayed.
    Overstayed,
}

/// Why a unit went against a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cause {
    /// Its probabilities are too high for it to be spared every time.
    Probability,
    /// Another relation, which counted for as much or more, wanted it.
    Relation,
    /// The sample's size or precision needed it, or there are too few histories.
    Size,
}

/// What is known of why a sampled unit is in the real history.
#[derive(Clone, Copy)]
pub struct Facts {
    pub is_certain: bool,
    /// It had enough histories that suited its relations better, were it not for the sizes.
    pub had_better: bool,
    /// The relations that want it there count for as much as those that do not, or more.
    pub is_wanted: bool,
    /// Its probability, plus those in the surveys that it is to avoid or rotate out of.
    pub claims: u64,
}

impl Facts {
    pub fn cause(self) -> Cause {
        // In binary, 0.1 and 0.9 may add to a shade over 1, yet they leave just enough room.
        let is_crowded = self.claims > ONE + fixed::from_real(TIE);
        if self.is_certain {
            Cause::Probability
        } else if self.had_better {
            Cause::Size
        } else if self.is_wanted {
            Cause::Relation
        } else if is_crowded {
            Cause::Probability
        } else {
            // Its probabilities leave room, which rounding them to whole histories took away.
            Cause::Size
        }
    }
}
