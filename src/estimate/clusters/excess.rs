//! How clustered a sample is, measured without knowing its clusters.
//!
//! Two histories that hold the same unit have probably drawn its cluster, and so share more of the
//! other units too. That *excess* is the sum, over the others, of the squared change that the unit's
//! selection makes to their probabilities. It shows even where no single pair of units would.

use super::Incidence;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::error::Result;

/// Taking two units of 50 in each cluster gives about this much.
const SLIGHT: f64 = 0.02;
/// With fewer units the search costs nothing, and their spread says little.
const FEW_UNITS: usize = 100;
/// The standard errors that start a search, and those that deny a sample its variance.
const SUSPECT: f64 = 3.0;
const SURE: f64 = 4.0;

pub struct Excess(Vec<Unit>);

struct Unit {
    number: usize,
    /// The ordered pairs of its histories, by which it is weighted.
    pairs: f64,
    excess: f64,
    /// What a fixed size can add at most, by making other units less likely.
    allowance: f64,
}

impl Excess {
    pub fn new(
        table: &Incidence,
        units: impl Iterator<Item = usize>,
        watch: &Watch,
    ) -> Result<Self> {
        let (count, shared) = (table.histories(), shared_units(table, watch)?);
        let units = units.filter(|&k| table.by_unit[k].len() > 1).map(|number| {
            let own = &table.by_unit[number];
            watch.spend(own.len() * own.len())?;
            let row = |&a: &u32| {
                own.iter().map(|&b| f64::from(shared[a as usize * count + b as usize])).sum::<f64>()
            };
            let (pairs, pi) =
                ((own.len() * (own.len() - 1)) as f64, own.len() as f64 / count as f64);
            let excess = own.iter().map(row).sum::<f64>() / pairs - (1.0 - pi).powi(2);
            Ok(Unit { number, pairs, excess, allowance: 2.0 * pi * (1.0 - pi) })
        });
        memory::try_collect(units).map(Self)
    }

    /// A mean over the units, and its standard error.
    fn mean(&self, value: impl Fn(&Unit) -> f64) -> (f64, f64) {
        let pairs = self.0.iter().map(|own| own.pairs).sum::<f64>().max(1.0);
        let mean = self.0.iter().map(|own| own.pairs * value(own)).sum::<f64>() / pairs;
        let squares = self.0.iter().map(|own| (own.pairs * (value(own) - mean)).powi(2));
        (mean, squares.sum::<f64>().sqrt() / pairs)
    }

    pub fn is_worth_a_search(&self) -> bool {
        let (mean, error) = self.mean(|own| own.excess);
        mean > SLIGHT && (mean > SUSPECT * error || self.0.len() < FEW_UNITS)
    }

    /// Takes off what the clusters explain, and tells whether more than half is left.
    pub fn outlasts(
        &mut self,
        table: &Incidence,
        labels: &[Option<u32>],
        clusters: &Lists,
        watch: &Watch,
    ) -> Result<bool> {
        let (before, mut is_own) = (self.mean(|own| own.excess).0, table.counts::<bool>()?);
        for unit in &mut self.0 {
            let Some(label) = labels[unit.number] else { continue };
            let own = &table.by_unit[unit.number];
            own.iter().for_each(|&m| is_own[m as usize] = true);
            for &other in clusters[label as usize].iter().filter(|&&k| k as usize != unit.number) {
                let held = &table.by_unit[other as usize];
                watch.spend(held.len() + 8)?;
                let both = held.iter().filter(|&&m| is_own[m as usize]).count() as f64;
                let pi = held.len() as f64 / table.histories() as f64;
                unit.excess -=
                    both * (both - 1.0) / unit.pairs - 2.0 * pi * both / own.len() as f64 + pi * pi;
            }
            own.iter().for_each(|&m| is_own[m as usize] = false);
        }
        let (left, error) = self.mean(|own| own.excess - own.allowance);
        Ok(self.0.len() >= FEW_UNITS / 4 && left > (before / 2.0).max(SURE * error).max(SLIGHT))
    }
}

/// For each two histories, how many more units they share than either does with others.
fn shared_units(table: &Incidence, watch: &Watch) -> Result<Vec<f32>> {
    let count = table.histories();
    let mut shared = memory::filled(count * count, 0f32)?;
    let mut means = table.counts::<f64>()?;
    for (a, row) in shared.chunks_mut(count).enumerate() {
        for own in table.by_history[a].iter().map(|&unit| &table.by_unit[unit as usize]) {
            watch.spend(own.len())?;
            own.iter().for_each(|&b| row[b as usize] += 1.0);
        }
        row[a] = 0.0;
        means[a] = row.iter().map(|&cell| f64::from(cell)).sum::<f64>() / (count - 1).max(1) as f64;
    }
    let mean = means.iter().sum::<f64>() / count as f64;
    for (a, row) in shared.chunks_mut(count).enumerate() {
        row.iter_mut()
            .zip(&means)
            .for_each(|(cell, other)| *cell += (mean - means[a] - other) as f32);
        row[a] = 0.0;
    }
    Ok(shared)
}
