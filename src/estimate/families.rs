//! Sampled units that tend to be drawn together make a *family*: the parts of a unit that has split,
//! however long ago, and the units of one cluster of an adopted sample.

use super::gap::Gap;
use super::DrawnSample;
use crate::base::memory;
use crate::error::Result;

/// A family with more than this share of a stratum's sample leaves too little to compare it with.
pub const MOST_SHARE: f64 = 0.75;
/// The work on a family's covariances grows with the cube of its sampled units.
const MOST_MEMBERS: usize = 2_000;

/// Joins units into families, each of which goes by its lowest unit.
pub struct Families {
    /// A lower unit of each one's family, or itself. It is empty until two are joined.
    lower: Vec<u32>,
    units: usize,
}

impl Families {
    pub fn new(units: usize) -> Self {
        Self { lower: Vec::new(), units }
    }

    /// Joins the units that have the same label. Each comes after its label.
    pub fn join(&mut self, mut labelled: Vec<(u32, u32)>) -> Result<()> {
        labelled.sort_unstable();
        for pair in labelled.windows(2).filter(|two| two[0].0 == two[1].0 && two[0].1 != two[1].1) {
            if self.lower.is_empty() {
                self.lower = memory::collect(0..self.units as u32)?;
            }
            let [a, b] = [pair[0].1, pair[1].1].map(|unit| self.lowest(unit));
            self.lower[a.max(b) as usize] = a.min(b);
        }
        Ok(())
    }

    fn lowest(&mut self, mut unit: u32) -> u32 {
        while self.lower[unit as usize] != unit {
            self.lower[unit as usize] = self.lower[self.lower[unit as usize] as usize];
            unit = self.lower[unit as usize];
        }
        unit
    }

    /// Each unit's family, or nothing if all are on their own.
    pub fn into_list(mut self) -> Vec<u32> {
        (0..self.lower.len()).for_each(|unit| self.lower[unit] = self.lowest(unit as u32));
        self.lower
    }
}

impl DrawnSample {
    pub(super) fn family(&self, unit: usize) -> u32 {
        self.families.get(unit).copied().unwrap_or(unit as u32)
    }

    /// The sampled random units of each family in each part of the frame, after the part's number.
    fn family_sizes(&self, part: impl Fn(usize) -> usize) -> Result<Vec<(usize, usize)>> {
        let mut all = memory::collect(self.random_units().map(|k| (part(k), self.family(k))))?;
        all.sort_unstable();
        memory::collect(all.chunk_by(|a, b| a == b).map(|own| (own[0].0, own.len())))
    }

    /// The sampled random units of each stratum, or 1 if they are nearly all of one family.
    pub(super) fn random_counts(&self) -> Result<Vec<usize>> {
        let mut counts = memory::filled(self.strata.count(), 0)?;
        self.random_units().for_each(|k| counts[self.strata.of(k)] += 1);
        if !self.families.is_empty() {
            for (stratum, size) in self.family_sizes(|k| self.strata.of(k))? {
                if size as f64 > MOST_SHARE * counts[stratum] as f64 {
                    counts[stratum] = 1;
                }
            }
        }
        Ok(counts)
    }

    /// Takes the list of [`Families`]. A trend along a sort order then needs as many families as it
    /// would need units.
    pub(super) fn set_families(&mut self, families: std::sync::Arc<Vec<u32>>) -> Result<()> {
        self.families = families;
        let sizes = self.family_sizes(|_| 0)?;
        let sizes = || sizes.iter().map(|own| own.1);
        let (count, largest) = (sizes().sum::<usize>() as f64, sizes().max().unwrap_or(0));
        if largest > 1 {
            self.stride = sizes().map(|size| (size as f64).powi(2)).sum::<f64>() / count;
            if largest as f64 > MOST_SHARE * count || largest > MOST_MEMBERS {
                self.gap = self.gap.or(Some(Gap::OneCluster));
            }
        }
        Ok(())
    }
}
