//! How far each history's sample misses the expected total of each feature.

use super::features::Features;
use super::DrawnSample;
use crate::base::{cache, memory, watch::Watch};
use crate::error::Result;

pub struct Imbalance {
    pub histories: usize,
    /// At `feature * histories + history`. It is empty if they are all 0.
    cells: Vec<f32>,
}

/// Other samples that a design could as well have drawn.
pub trait Histories {
    /// Those that hold a unit, in rising order.
    fn holding(&mut self, unit: usize) -> impl Iterator<Item = usize>;

    /// A hint that these units come soon.
    fn expect(&self, _units: &[u32]) {}
}

impl Imbalance {
    pub fn new(features: usize, histories: usize) -> Result<Self> {
        Ok(Self { histories, cells: memory::filled(features * histories, 0.0)? })
    }

    /// That of a design which holds every feature fixed.
    pub fn none(histories: usize) -> Self {
        Self { histories, cells: Vec::new() }
    }

    /// Measures it in the first `histories` of `all`.
    pub fn measure(
        sample: &DrawnSample,
        features: &Features,
        (mut all, histories): (impl Histories, usize),
        watch: &Watch,
    ) -> Result<Self> {
        let mut imbalance = Self::new(features.count(), histories)?;
        let mut expected = memory::filled(features.count(), 0.0)?;
        let mut found = memory::with_capacity(features.most())?;
        let mut holders = memory::with_capacity(histories)?;
        // Stratum by stratum, the cells in use stay in the cache.
        let members = sample.strata.members(|k| sample.is_random(k))?;
        let mut batches = members.items().chunks(cache::AHEAD).skip(1);
        for (position, &unit) in members.items().iter().enumerate() {
            // The units themselves lie far apart.
            if position % cache::AHEAD == 0 {
                let next = batches.next().unwrap_or_default();
                all.expect(next);
                features.prefetch(next);
                next.iter().for_each(|&unit| cache::prefetch(&sample.pi, unit as usize));
            }
            features.list(unit as usize, &mut found);
            holders.clear();
            holders.extend(all.holding(unit as usize).take_while(|&m| m < histories));
            watch.spend(found.len() * holders.len() + 20)?;
            for &(feature, value) in &found {
                expected[feature as usize] += value * sample.pi[unit as usize];
                let cells = imbalance.of_mut(feature as usize);
                holders.iter().for_each(|&m| cells[m] += value as f32);
            }
        }
        for (feature, expected) in expected.into_iter().enumerate() {
            // A size that is fixed then has no imbalance at all, whatever the sum's last digits.
            let expected = if (expected - expected.round()).abs() < 1e-7 {
                expected.round()
            } else {
                expected
            };
            let cells = imbalance.of_mut(feature).iter_mut();
            cells.for_each(|cell| *cell = (f64::from(*cell) - expected) as f32);
        }
        Ok(if imbalance.cells.iter().all(|&u| u == 0.0) {
            Self::none(histories)
        } else {
            imbalance
        })
    }

    pub fn scale(&mut self, factor: f64) {
        self.cells.iter_mut().for_each(|cell| *cell *= factor as f32);
    }

    pub fn is_none(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn of(&self, feature: usize) -> &[f32] {
        self.cells.get(feature * self.histories..(feature + 1) * self.histories).unwrap_or(&[])
    }

    pub fn of_mut(&mut self, feature: usize) -> &mut [f32] {
        &mut self.cells[feature * self.histories..][..self.histories]
    }

    /// Each history's error in the total of the values that these coefficients predict.
    pub fn errors(&self, coefficients: impl Iterator<Item = f64>) -> Result<Vec<f64>> {
        let mut errors = memory::filled(self.histories, 0.0)?;
        for (feature, coefficient) in coefficients.enumerate().filter(|own| own.1 != 0.0) {
            let cells = errors.iter_mut().zip(self.of(feature));
            cells.for_each(|(error, &u)| *error += coefficient * f64::from(u));
        }
        Ok(errors)
    }
}
