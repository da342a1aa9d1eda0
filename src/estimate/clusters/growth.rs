//! Grows a cluster from one unit.
//!
//! The members' counts in each history show where the cluster was drawn. A unit joins if its own
//! histories are so much likelier under those counts than at random that the odds are on its being a
//! member. Each round sharpens the counts, so units are found that share few histories with any one.

use super::Incidence;
use crate::base::{memory, watch::Watch};
use crate::error::Result;

const ROUNDS: usize = 12;
/// The shares of a member's histories that may follow the counts. The rest lie anywhere.
const STRENGTHS: [f64; 3] = [0.95, 0.6, 0.2];
/// The log of the odds that a member needs in each round, and in all after the last. The first rounds
/// take likely units on trial, since one unit's histories may prove nothing on their own.
const MARGINS: [f64; 4] = [-3.0, -1.5, 0.0, 1.0];
/// With so many proven members, none is taken on trial.
const ENOUGH: usize = 8;
/// Only a unit whose summed counts are this many standard deviations high is looked at closely.
const PROMISING: f64 = 2.5;

struct Search<'a> {
    table: &'a Incidence,
    /// The units that any history holds.
    units: f64,
    /// For each unit, the sum of the counts over its histories. All are 0 between rounds.
    sums: Vec<u32>,
}

/// Labels the clusters of the `seeds`, each by the seed that it grew from. A unit that two of them
/// claim goes to the likelier, since joining the two would chain all clusters together.
pub fn label(
    table: &Incidence,
    seeds: impl Iterator<Item = usize>,
    watch: &Watch,
) -> Result<Vec<Option<u32>>> {
    let count = table.by_unit.len();
    let units = table.by_unit.iter().filter(|own| !own.is_empty()).count() as f64;
    let mut search = Search { table, units, sums: memory::filled(count, 0)? };
    let (mut labels, mut evidence) = (memory::filled(count, None)?, memory::filled(count, 0.0)?);
    let mut is_tried = memory::filled(count, false)?;
    for seed in seeds {
        if labels[seed].is_some() || std::mem::replace(&mut is_tried[seed], true) {
            continue;
        }
        for (unit, own) in search.grow(seed as u32, watch)? {
            if own > evidence[unit as usize] {
                (labels[unit as usize], evidence[unit as usize]) = (Some(seed as u32), own);
            }
        }
    }
    Ok(labels)
}

impl Search<'_> {
    /// The members in rising order, each with the log of its likelihood ratio.
    fn grow(&mut self, seed: u32, watch: &Watch) -> Result<Vec<(u32, f64)>> {
        let (mut members, mut found) = (memory::filled(1, seed)?, Vec::new());
        let (last, mut trial) = (MARGINS.len() - 1, 0);
        for _ in 0..ROUNDS {
            let odds = (self.units / members.len() as f64).ln();
            found = self.round(&members, odds + MARGINS[trial], watch)?;
            let is_proved = |own: &(u32, f64)| own.1 > odds + MARGINS[last];
            let was_trial = trial < last;
            if found.iter().filter(|own| is_proved(own)).count() >= ENOUGH {
                found.retain(is_proved);
                trial = last;
            }
            let mut next = memory::collect(found.iter().map(|own| own.0).chain([seed]))?;
            next.sort_unstable();
            next.dedup();
            if found.is_empty() || !was_trial && next.len() == members.len() {
                break;
            }
            (members, trial) = (next, last.min(trial + 1));
        }
        Ok(found)
    }

    /// The units that have the `needed` evidence of belonging with the members.
    fn round(&mut self, members: &[u32], needed: f64, watch: &Watch) -> Result<Vec<(u32, f64)>> {
        let (table, histories) = (self.table, self.table.histories() as f64);
        let (mut counts, mut met) = (table.counts::<u32>()?, Vec::new());
        let held = members.iter().flat_map(|&unit| &table.by_unit[unit as usize]);
        held.for_each(|&m| counts[m as usize] += 1);
        for (units, &count) in table.by_history.iter().zip(&counts).filter(|own| *own.1 > 0) {
            watch.spend(4 * units.len())?;
            memory::reserve(&mut met, units.len())?;
            for &unit in units {
                let sum = &mut self.sums[unit as usize];
                met.extend((*sum == 0).then_some(unit));
                *sum = sum.saturating_add(count);
            }
        }
        let total: f64 = counts.iter().map(|&count| f64::from(count)).sum();
        let mean = total / histories;
        let variance =
            counts.iter().map(|&own| (f64::from(own) - mean).powi(2)).sum::<f64>() / histories;
        let mut found = Vec::new();
        let most = f64::from(counts.iter().copied().max().unwrap_or(0));
        let (best_term, least_gain) = ((most / mean).ln(), PROMISING * PROMISING * variance);
        for unit in met {
            let (own, sum) =
                (&table.by_unit[unit as usize], std::mem::take(&mut self.sums[unit as usize]));
            let (size, sum) = (own.len() as f64, f64::from(sum));
            let gain = sum - size * mean;
            // Each history that adds to the sum adds at most the best term to the evidence.
            if gain <= 0.0
                || gain * gain < least_gain * size * (1.0 - size / histories)
                || sum.min(size) * best_term < needed
            {
                continue;
            }
            watch.spend(40 * own.len())?;
            // A member is judged by the others alone.
            let itself = f64::from(members.binary_search(&unit).is_ok());
            let mean = (total - itself * size) / histories;
            let ratios = own.iter().map(|&m| (f64::from(counts[m as usize]) - itself) / mean);
            let evidence = if mean > 0.0 { evidence(ratios) } else { 0.0 };
            memory::extend(&mut found, (evidence > needed).then_some((unit, evidence)))?;
        }
        Ok(found)
    }
}

/// The log of the likelihood ratio, from each history's count over the mean count.
fn evidence(ratios: impl Iterator<Item = f64> + Clone) -> f64 {
    let under = |strength: f64| {
        // A logarithm for every term would take most of the time.
        let (log, rest) = ratios.clone().fold((0.0, 1.0), |(log, product): (f64, f64), ratio| {
            let product = product * (1.0 + strength * (ratio - 1.0));
            if (1e-100..1e100).contains(&product) {
                (log, product)
            } else {
                (log + product.ln(), 1.0)
            }
        });
        log + rest.ln()
    };
    STRENGTHS.into_iter().map(under).fold(f64::MIN, f64::max)
}
