//! Finds the clusters of a sample that was adopted by reruns or by a list, which nobody has declared.
//!
//! The units of one cluster are all held by those histories that drew it, so they share more
//! histories than chance would give them.

mod excess;
mod growth;
mod stretches;

use super::DrawnSample;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::error::Result;
use crate::register::Holders;

/// The search wants so many histories for each unit, and takes up to the usual number if they cost little.
const PER_UNIT: f64 = 32.0;
const USUAL_HISTORIES: f64 = 1_024.0;
const MOST_HISTORIES: usize = 4_096;
const CHEAP: f64 = 2e9;

/// A survey's random units in its first histories.
struct Incidence {
    by_unit: Lists,
    by_history: Lists,
}

pub struct Clusters {
    /// For each unit that is in one, a number that its cluster alone has.
    pub labels: Vec<Option<u32>>,
    /// Whether the histories show much more clustering than was found.
    pub are_hidden: bool,
}

/// Looks for the clusters of the sample's own units, and of some `others`. It gives none for a sample
/// that is not clustered.
pub fn find(
    sample: &DrawnSample,
    (mut holders, histories): (Holders, usize),
    others: impl Iterator<Item = usize>,
    watch: &Watch,
) -> Result<Option<Clusters>> {
    let (histories, mut by_unit) = (histories.min(wanted_histories(sample)), Lists::new());
    for unit in 0..sample.units() {
        let own = if sample.is_random(unit) { holders.of(unit) } else { &[] };
        watch.spend(8 * own.len() + 8)?;
        by_unit.push(own.iter().map(|&m| u32::from(m)).take_while(|&m| m < histories as u32))?;
    }
    let table = Incidence { by_history: by_unit.transposed(histories)?, by_unit };
    let line = stretches::Line::new(sample, watch)?;
    if line.is_systematic(&table.by_history, watch)? {
        return Ok(None);
    }
    let mut excess = excess::Excess::new(&table, sample.random_units(), watch)?;
    if !excess.is_worth_a_search() {
        return Ok(None);
    }
    let mut labels = growth::label(&table, sample.random_units().chain(others), watch)?;
    let labelled = labels.iter().zip(0..).filter_map(|(own, k)| Some(((*own)? as usize, k)));
    let are_hidden =
        excess.outlasts(&table, &labels, &Lists::group(labels.len(), labelled)?, watch)?;
    line.part_systematic_clusters(&mut labels)?;
    Ok(Some(Clusters { labels, are_hidden }))
}

fn wanted_histories(sample: &DrawnSample) -> usize {
    let count = sample.random_units().count() as f64;
    let sum: f64 = sample.random_units().map(|k| sample.pi[k]).sum();
    // Each sampled unit is compared with the whole sample of each history that holds it.
    let affordable = (CHEAP / (count * sum)).min(USUAL_HISTORIES);
    ((PER_UNIT * count / sum).max(affordable) as usize).min(MOST_HISTORIES)
}

impl Incidence {
    fn histories(&self) -> usize {
        self.by_history.len()
    }

    fn counts<T: Clone + Default>(&self) -> Result<Vec<T>> {
        memory::filled(self.histories(), T::default())
    }
}
