//! The degrees of freedom that a design has for any statistic, and what nonresponse leaves of them.

use super::response_stages::Holder;
use super::Estimator;
use crate::error::Result;

impl Estimator {
    /// The random units less the strata, on the first level that has any. A level below it can have
    /// no more than its own units show.
    pub(super) fn design_degrees(&self, sample: usize) -> usize {
        let own = &self.sides[self.asked[sample]];
        let chain = std::iter::successors(Some(own), |side| {
            side.nest.as_ref().map(|nest| &self.sides[nest.above])
        });
        let first = chain.map(|side| side.fit.degrees_of_freedom).filter(|&own| own > 0).last();
        let means = own.random.len() - own.fit.degrees_of_freedom;
        first.unwrap_or(usize::MAX).min(own.sampled.len() - means).max(1)
    }
}

/// The first stage loses the same share of its `degrees` as of its units. `holders` has the unit of
/// that stage for each sampled unit.
pub(super) fn degrees_left(
    degrees: usize,
    holders: &[Holder],
    responded: &[bool],
) -> Result<usize> {
    let respondents = holders.iter().zip(responded).filter(|own| *own.1).map(|own| *own.0);
    let (all, left) = (Holder::count(holders.iter().copied())?, Holder::count(respondents)?);
    Ok((degrees * left / all).min(left - 1).max(1))
}
