//! The setters of a frame design, and its draw from permanent random numbers.

use std::sync::Arc;

use super::Problem;
use crate::base::memory;
use crate::design::{Probabilities, SortKeys, Strata};
use crate::error::{check_design, check_length, Result};
use crate::options::Scheme;
use crate::warning;

impl Problem {
    /// Sets each unit's inclusion probability. A unit outside the design's population has 0.
    pub fn set_inclusion(&mut self, design: usize, pi: &[f64]) -> Result<()> {
        let checked = self.planner.in_design(design, |_| {
            check_length("pi", pi.len(), self.planner.units, "unit")?;
            Probabilities::new(pi, "inclusion probability", "unit")
        })?;
        self.planner.designs[design].inclusion = Some(checked);
        Ok(())
    }

    /// Sets each unit's stratum, by labels of any values. Without labels there is one stratum.
    pub fn set_strata(&mut self, design: usize, labels: &[i64]) -> Result<()> {
        let strata = self.planner.in_design(design, |_| {
            check_length("labels", labels.len(), self.planner.units, "unit")?;
            Strata::new(labels)
        })?;
        self.planner.designs[design].strata = Some(Arc::new(strata));
        Ok(())
    }

    /// Spreads a frame design's sample along rising keys within each stratum. Ties keep the frame's
    /// order. A systematic scheme follows it too, when it is listed and as the old design of a redesign.
    pub fn set_order(&mut self, design: usize, keys: &[f64]) -> Result<()> {
        let keys = self.planner.in_design(design, |_| {
            check_length("keys", keys.len(), self.planner.units, "unit")?;
            SortKeys::new(memory::copied(keys)?)
        })?;
        self.planner.designs[design].order = Some(keys);
        self.planner.designs[design].order_is_late = self.planner.designs[design].samples.is_some();
        Ok(())
    }

    /// Declares how a design draws. It matters to [`list_samples`](Self::list_samples), to
    /// [`draw_from_numbers`](Self::draw_from_numbers), and for the old design of a redesign.
    pub fn set_scheme(&mut self, design: usize, scheme: Scheme) -> Result<()> {
        check_design(design, self.designs())?;
        self.planner.designs[design].scheme = scheme;
        Ok(())
    }

    /// Draws one design's sample from permanent random numbers, from 0 to 1. [`Scheme::Poisson`]
    /// takes each unit whose number is below its probability, and [`Scheme::SimpleRandom`] the
    /// smallest numbers in each stratum. [`Scheme::SequentialPoisson`] divides each number by its
    /// probability first, and [`Scheme::Pareto`] divides their odds. Those two keep the
    /// probabilities only approximately.
    ///
    /// The method goes back to Brewer, Early and Joyce (1972), and Ohlsson (1995) reviews it.
    ///
    /// ```
    /// # use coord::{Problem, Scheme};
    /// let mut problem = Problem::new(4, 1)?;
    /// problem.set_inclusion(0, &[0.5; 4])?;
    /// problem.set_scheme(0, Scheme::SimpleRandom)?;
    /// assert_eq!(problem.draw_from_numbers(0, &[0.9, 0.6, 0.7, 0.1])?, [false, true, false, true]);
    /// # Ok::<(), coord::Error>(())
    /// ```
    pub fn draw_from_numbers(&self, design: usize, numbers: &[f64]) -> Result<Vec<bool>> {
        warning::collect(|| {
            self.planner.draw_from_numbers(design, numbers).inspect(|_| self.doubt_relations())
        })
    }
}
