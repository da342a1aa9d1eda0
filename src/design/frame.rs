//! A frame design: inclusion probabilities and strata.

use std::sync::Arc;

use super::total::to_whole_sums_and_total;
use super::{adjust::Adjusted, sort_along, Design, SortKeys, Strata, TIE};
use crate::base::{fixed, lists::Lists, memory, watch::Watch};
use crate::error::{error, Result};

pub struct FrameDesign {
    /// In fixed point.
    pub pi: Vec<u64>,
    pub strata: Arc<Strata>,
    /// The expected sample size of each stratum, in fixed point.
    pub sizes: Vec<u128>,
    pub largest_move: f64,
    pub order: Option<SortKeys>,
}

impl FrameDesign {
    /// The design to draw with sizes as nearly fixed as they can be.
    pub fn new(design: &Design, watch: &Watch) -> Result<Self> {
        Self::build(design, to_whole_sums_and_total, watch)
    }

    /// The design as its own scheme draws it. A free size has no use for whole sums.
    pub fn as_declared(design: &Design, watch: &Watch) -> Result<Self> {
        match design.scheme.has_free_size() {
            true => Self::build(design, Adjusted::exact, watch),
            false => Self::new(design, watch),
        }
    }

    fn build(
        design: &Design,
        adjust: fn(&[f64], &Strata, &Watch) -> Result<Adjusted>,
        watch: &Watch,
    ) -> Result<Self> {
        let given = design.inclusion.as_ref().ok_or_else(|| {
            error!(
                InvalidArgument,
                "it has no inclusion probabilities; give them with <step probabilities>"
            )
        })?;
        let strata = match &design.strata {
            Some(strata) => Arc::clone(strata),
            None => Arc::new(Strata::single(given.len())?),
        };
        let Adjusted { values, sums, largest_move } = adjust(given, &strata, watch)?;
        let order = design.order.clone();
        Ok(Self { pi: values, strata, sizes: sums, largest_move, order })
    }

    pub fn inclusion(&self) -> Result<Vec<f64>> {
        memory::collect(self.pi.iter().map(|&pi| fixed::to_real(pi)))
    }

    pub fn has_fixed_size(&self, stratum: usize) -> bool {
        !fixed::is_random(self.sizes[stratum] as u64)
    }

    pub fn variable_size_strata(&self) -> usize {
        (0..self.strata.count()).filter(|&stratum| !self.has_fixed_size(stratum)).count()
    }

    /// For each stratum, the units that are neither excluded nor certain.
    pub fn random_units(&self) -> Result<Lists> {
        self.strata.members(|unit| fixed::is_random(self.pi[unit]))
    }

    /// The same units along the design's order, or in frame order if it has none.
    pub fn random_units_in_order(&self, watch: &Watch) -> Result<Lists> {
        let mut strata = self.random_units()?;
        if let Some(keys) = &self.order {
            for stratum in 0..strata.len() {
                sort_along(keys, strata.list_mut(stratum), |unit| unit, watch)?;
            }
        }
        Ok(strata)
    }

    /// The expected number of these units in the sample: its whole part and its fraction.
    pub fn size_among(&self, units: &[u32]) -> (usize, u64) {
        fixed::split_sum(units.iter().map(|&unit| self.pi[unit as usize]))
    }

    /// A unit whose probability differs from that of the first.
    pub fn first_unequal(&self, units: &[u32]) -> Option<u32> {
        let pi = |unit: u32| self.pi[unit as usize];
        units.iter().copied().find(|&unit| fixed::to_real(pi(unit).abs_diff(pi(units[0]))) > TIE)
    }
}
