//! What a mean or ratio rests on, where that is little.
//!
//! Its residuals are taken about its own estimate, so over n units they have only (n − 1) / n of their
//! variance, and n − 1 degrees of freedom. Units that came into the sample together count as one
//! *cluster*: those under one sampled parent, and those of one family.

use super::Estimator;
use crate::base::memory;
use crate::error::Result;

/// A loss of variance up to this share is left alone, so that a larger domain has the textbook formula.
/// From twice this it is made up in full.
const SLIGHT_LOSS: f64 = 0.1;
/// A residual that is all but gone says little, so its square is scaled by 100 at most.
const MOST_LOSS: f64 = 0.99;

/// A level, and a family on it.
type Cluster = (usize, u32);

pub struct Domain {
    /// The clusters that chance put in the sample, in rising order.
    clusters: Vec<Cluster>,
    /// Whether it is one unit or cluster of a sample that is no census.
    pub is_single: bool,
}

/// A sampled unit of the domain that was left to chance.
struct Member {
    cluster: Cluster,
    /// The side that drew its cluster, and its stratum there unless the sizes were free.
    stratum: (usize, Option<u32>),
    position: usize,
}

impl Estimator {
    /// `shares` has each sampled unit's share of the denominator. This scales up their `residuals`.
    pub(super) fn domain(
        &self,
        side: usize,
        shares: &[f64],
        residuals: &mut [f64],
    ) -> Result<Domain> {
        let positions = (0..shares.len()).filter(|&position| shares[position] != 0.0);
        let mut members = memory::collect(positions.clone().filter_map(|k| self.member(side, k)))?;
        members.sort_unstable_by_key(|own| (own.cluster, own.position));
        let clusters = || members.chunk_by(|a, b| a.cluster == b.cluster);
        let share =
            |cluster: &[Member]| cluster.iter().map(|own| shares[own.position]).sum::<f64>();
        let mut by_stratum = memory::collect(clusters().map(|own| (own[0].stratum, share(own))))?;
        by_stratum.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let squares: f64 = by_stratum.iter().map(|own| own.1 * own.1).sum();
        // Where a domain fills its strata evenly, the loss is that of their means, and is made up already.
        let uneven = by_stratum.chunk_by(|a, b| a.0 == b.0).map(|own| {
            let (side, group) = own[0].0;
            let count = group.map_or(0, |group| self.sides[side].fit.clusters[group as usize]);
            squares_about_mean(own.iter().map(|cluster| cluster.1), f64::from(count))
        });
        let uneven = (uneven.sum::<f64>() / squares.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        for cluster in clusters() {
            let loss = uneven * (2.0 * share(cluster) - squares);
            let loss = loss.min(2.0 * (loss - SLIGHT_LOSS)).clamp(0.0, MOST_LOSS);
            cluster.iter().for_each(|own| residuals[own.position] /= (1.0 - loss).sqrt());
        }
        let count = by_stratum.len() + positions.count() - members.len();
        let is_census = self.upwards(side).all(|own| own.random.is_empty());
        Ok(Domain {
            clusters: memory::collect(clusters().map(|own| own[0].cluster))?,
            is_single: count == 1 && !is_census,
        })
    }

    /// Its cluster is the largest unit above it that was left to chance.
    fn member(&self, mut side: usize, position: usize) -> Option<Member> {
        let (mut here, mut cluster, mut stratum, mut is_new_stage) = (position, None, None, true);
        loop {
            let own = &self.sides[side];
            if let Some(row) = own.rows[here].map(|row| row as usize) {
                cluster = Some((self.level_of(side), own.fit.families[row]));
                // Of a stage's phases, the last has the strata whose means the residuals have lost.
                if std::mem::take(&mut is_new_stage) {
                    stratum = Some((side, own.fit.groups[row].map(|group| group.0)));
                }
            }
            let Some(nest) = &own.nest else { break };
            is_new_stage |= nest.is_stage();
            (side, here) = (nest.above, nest.parent(here));
        }
        Some(Member { cluster: cluster?, stratum: stratum?, position })
    }
}

/// For a stratum of `count` clusters, of which the others have 0. It makes up for the mean.
fn squares_about_mean(shares: impl Iterator<Item = f64> + Clone, count: f64) -> f64 {
    let (sum, squares) = (shares.clone().sum::<f64>(), shares.map(|own| own * own).sum::<f64>());
    match count > 1.0 {
        true => (squares - sum * sum / count) * count / (count - 1.0),
        false => squares,
    }
}

/// The most that a comparison of two means or ratios can have. It is infinite if all their units
/// were certain.
pub fn degrees_of_freedom([first, second]: [&Domain; 2]) -> f64 {
    let is_new = |cluster: &&Cluster| first.clusters.binary_search(cluster).is_err();
    let own = |domain: &Domain| domain.clusters.len().saturating_sub(1);
    match first.clusters.len() + second.clusters.iter().filter(is_new).count() {
        0 => f64::INFINITY,
        either => (either - 1).min(own(first) + own(second)).max(1) as f64,
    }
}
