//! A partition of the population, from labels of any values.

use std::sync::Arc;

use foldhash::HashMap;

use crate::base::{lists::Lists, memory};
use crate::error::Result;

const UNSEEN: u32 = u32::MAX;

/// Strata are numbered in order of first appearance, so a draw depends on the partition alone
/// and not on how a binding happens to label it.
#[derive(Debug)]
pub struct Strata {
    of_unit: Vec<u32>,
    /// Empty where the caller gave none.
    labels: Vec<i64>,
}

impl Strata {
    pub fn single(units: usize) -> Result<Self> {
        Ok(Self { of_unit: memory::filled(units, 0)?, labels: Vec::new() })
    }

    pub fn new(labels: &[i64]) -> Result<Self> {
        let mut strata = Self { of_unit: memory::with_capacity(labels.len())?, labels: Vec::new() };
        let (least, most) = (labels.iter())
            .fold((i64::MAX, i64::MIN), |(least, most), &x| (least.min(x), most.max(x)));
        // Labels that lie close together index a table, which is several times faster.
        if most.abs_diff(least) <= labels.len() as u64 {
            let mut table = memory::filled(most.abs_diff(least) as usize + 1, UNSEEN)?;
            for &label in labels {
                strata.add(label, &mut table[label.abs_diff(least) as usize])?;
            }
        } else {
            let mut table = HashMap::default();
            for &label in labels {
                table.try_reserve(1).map_err(|_| memory::exhausted())?;
                strata.add(label, table.entry(label).or_insert(UNSEEN))?;
            }
        }
        Ok(strata)
    }

    /// The strata of other units. Each is one of these, by its number, or else has the label `outside`.
    pub fn pick(
        &self,
        units: impl ExactSizeIterator<Item = Option<usize>>,
        outside: i64,
    ) -> Result<Self> {
        let mut strata = Self { of_unit: memory::with_capacity(units.len())?, labels: Vec::new() };
        let mut numbers = memory::filled(self.labels.len() + 1, UNSEEN)?;
        for unit in units {
            let stratum = unit.map_or(self.labels.len(), |unit| self.of(unit));
            strata
                .add(self.labels.get(stratum).copied().unwrap_or(outside), &mut numbers[stratum])?;
        }
        Ok(strata)
    }

    pub fn add_to_labels(&mut self, shift: i64) {
        self.labels.iter_mut().for_each(|label| *label += shift);
    }

    #[inline]
    fn add(&mut self, label: i64, stratum: &mut u32) -> Result<()> {
        if *stratum == UNSEEN {
            *stratum = self.labels.len() as u32;
            memory::push(&mut self.labels, label)?;
        }
        self.of_unit.push(*stratum);
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.labels.len().max(1)
    }

    #[inline]
    pub fn of(&self, unit: usize) -> usize {
        self.of_unit[unit] as usize
    }

    pub fn of_units(&self) -> &[u32] {
        &self.of_unit
    }

    pub fn labels(&self) -> &[i64] {
        &self.labels
    }

    /// How a message refers to a stratum.
    pub fn name(&self, stratum: usize) -> String {
        match self.labels.get(stratum) {
            Some(label) => format!("<stratum {label}>"),
            None => "the population".to_owned(),
        }
    }

    /// The units of each stratum that pass a test, in frame order.
    pub fn members(&self, test: impl Fn(usize) -> bool) -> Result<Lists> {
        let units = (0..self.of_unit.len()).filter(|&unit| test(unit));
        Lists::group(self.count(), units.map(|unit| (self.of(unit), unit as u32)))
    }
}

/// A value for each of some stratum labels. A clone shares them.
#[derive(Clone, Default)]
pub struct ByLabel<T> {
    labels: Arc<Vec<i64>>,
    values: Arc<Vec<T>>,
}

impl<T> ByLabel<T> {
    /// The labels must be rising.
    pub fn new(labels: Vec<i64>, values: Vec<T>) -> Self {
        Self { labels: labels.into(), values: values.into() }
    }

    /// For the labels 0, 1 and so on.
    pub fn in_order(values: Vec<T>) -> Result<Self> {
        Ok(Self::new(memory::collect(0..values.len() as i64)?, values))
    }

    pub fn get(&self, label: i64) -> Option<&T> {
        self.labels.binary_search(&label).ok().map(|position| &self.values[position])
    }

    /// By rising label.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}
