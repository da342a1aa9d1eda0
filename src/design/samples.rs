//! A listed design: the samples that may occur.

use std::sync::Arc;

use super::{adjust::Adjusted, Probabilities, Strata};
use crate::base::{fixed, lists::Lists, memory, watch::Watch};
use crate::error::{check_length, ensure, error, tidy, Result};
use crate::limits;

/// The samples of a listed design, with their probabilities if it has them.
#[derive(Debug)]
pub struct SampleList {
    pub(crate) members: Lists,
    given: Option<Probabilities>,
    /// The given probabilities, moved to add to one.
    pub(crate) adjusted: Option<Vec<f64>>,
}

impl SampleList {
    pub(crate) fn new<'a>(
        units: usize,
        samples: impl ExactSizeIterator<Item = &'a [u32]> + Clone,
        probabilities: Option<&[f64]>,
    ) -> Result<Self> {
        ensure!(samples.len() > 0, InvalidArgument, "the list is empty; give at least one sample");
        limits::SAMPLES.check(samples.len())?;
        limits::MEMBERS.check_count(samples.clone().map(|sample| sample.len() as f64).sum())?;
        let mut members = Lists::new();
        for (i, sample) in samples.enumerate() {
            let sorted = members.push(sample.iter().copied())?;
            sorted.sort_unstable();
            for (at, &k) in sorted.iter().enumerate() {
                ensure!(
                    (k as usize) < units,
                    InvalidArgument,
                    "<sample {i}> holds <unit {k}>, but the population has only {units} units"
                );
                ensure!(
                    at == 0 || sorted[at - 1] != k,
                    InvalidArgument,
                    "<sample {i}> holds <unit {k}> twice; list each unit once"
                );
            }
        }
        Self::from_sorted(members, probabilities)
    }

    /// For samples known to hold distinct units of the population, in rising order.
    pub(crate) fn from_sorted(members: Lists, probabilities: Option<&[f64]>) -> Result<Self> {
        let Some(given) = probabilities else {
            return Ok(Self { members, given: None, adjusted: None });
        };
        check_length("probabilities", given.len(), members.len(), "sample")?;
        let given = Probabilities::new(given, "probability", "sample")?;
        let Adjusted { values, sums, .. } =
            Adjusted::to_whole_sums(&given, &Strata::single(given.len())?, &Watch::unlimited())?;
        // (1, 1e-12) has no leeway, and needs none. A long list has so much that it could hide a loss.
        let sum: f64 = given.iter().sum();
        ensure!(
            (fixed::sum_to_real(sums[0]) - 1.0).abs() <= 1e-10 && (sum - 1.0).abs() < 0.01,
            InvalidArgument,
            "the sample probabilities add to {}; they must add to 1",
            tidy(sum)
        );
        let adjusted = memory::collect(values.into_iter().map(fixed::to_real))?;
        Ok(Self { members, given: Some(given), adjusted: Some(adjusted) })
    }

    /// Where a sample stands in the list with positive probability. It may be listed twice.
    pub(crate) fn positions(&self, sample: &[bool], probabilities: &[f64]) -> Result<Vec<usize>> {
        let units = memory::collect((0..sample.len() as u32).filter(|&k| sample[k as usize]))?;
        let mut found =
            memory::collect((0..self.members.len()).filter(|&i| self.members[i] == units))?;
        let Some(&first) = found.first() else {
            return Err(error!(
                InvalidArgument,
                "the given sample of {} units is not in the list of <design 0>; check its units",
                units.len()
            ));
        };
        found.retain(|&i| probabilities[i] > 0.0);
        ensure!(
            !found.is_empty(),
            InvalidArgument,
            "the given sample is <sample {first}> of <design 0>, which has probability 0; check \
             its units and the probabilities"
        );
        Ok(found)
    }

    /// The samples in the order given, each with its units in rising order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.members.iter()
    }

    /// The probability of each sample, as given.
    pub fn probabilities(&self) -> Option<&[f64]> {
        self.given.as_deref()
    }
}

/// A listed design whose inclusion probabilities its list is known to produce.
pub struct ListedDesign {
    pub list: Arc<SampleList>,
    pub pi: Vec<f64>,
    /// The same before any move. Ties are read from these, because a move would break them.
    pub stated: Vec<f64>,
    /// Sample probabilities that give `pi`: the caller's if there are any, or else some that do.
    pub probabilities: Vec<f64>,
    pub largest_move: f64,
}
