//! How each sampled unit's selections in several surveys go together.

use super::gap::Gap;
use super::DrawnSample;
use crate::base::{memory, watch::Watch};
use crate::error::Result;

/// In a family with more sampled units, the noise of each pair's covariance would add up to a bias. All
/// its pairs are then measured together.
const MOST_UNPOOLED: usize = 3;

/// A unit that one survey sampled at random.
#[derive(Clone, Copy)]
pub struct Selection {
    family: u32,
    pub unit: u32,
    pub side: u32,
    pub row: u32,
    /// What its variance gains, as the worst that avoiding another survey can do.
    pub allowance: f64,
}

pub struct Overlaps {
    /// By family, by unit, and then by survey.
    selections: Vec<Selection>,
    /// For each family, the covariances of its selections as a square matrix.
    covariances: Vec<f64>,
}

impl Overlaps {
    /// For two surveys and some units that are random in both, `shares` gives each unit's chance of
    /// being in both samples, over the lesser of its two probabilities.
    ///
    /// Where units have families, [`join_kin`](Self::join_kin) completes it.
    pub fn new(
        samples: &[&DrawnSample],
        mut shares: impl FnMut([usize; 2], &[usize]) -> Result<Vec<f64>>,
        watch: &Watch,
    ) -> Result<Self> {
        // A family may be vast where there is no standard error, and is then of no use.
        let has_gap = samples.iter().any(|sample| sample.gap == Some(Gap::OneCluster));
        let mut selections = Vec::new();
        for (sample, side) in samples.iter().zip(0..) {
            let select = |(k, row)| Selection {
                family: if has_gap { k as u32 } else { sample.family(k) },
                unit: k as u32,
                side,
                row,
                allowance: 0.0,
            };
            memory::extend(&mut selections, sample.random_units().zip(0..).map(select))?;
        }
        selections
            .sort_unstable_by_key(|selection| (selection.family, selection.unit, selection.side));
        // Each unit, with where its family's selections lie and where their matrix starts.
        let (mut units, mut covariances, mut start) = (Vec::new(), Vec::new(), 0);
        for own in selections.chunk_by(|a, b| a.family == b.family) {
            let (count, members) = (own.len(), own.chunk_by(|a, b| a.unit == b.unit));
            let entry = |member: &[Selection]| {
                (member[0].unit as usize, start..start + count, covariances.len())
            };
            memory::extend(&mut units, members.map(entry))?;
            let weight = |i: usize| 1.0 - samples[own[i].side as usize].pi[own[i].unit as usize];
            let cell =
                |cell: usize| if cell / count == cell % count { weight(cell / count) } else { 0.0 };
            memory::extend(&mut covariances, (0..count * count).map(cell))?;
            start += count;
        }
        for pair in (0..samples.len()).flat_map(|b| (0..b).map(move |a| [a, b])) {
            watch.spend(50 * units.len() + 1)?;
            let two = pair.map(|side| samples[side]);
            let counts =
                |k: usize| two.iter().all(|s| s.is_random(k)) && two.iter().any(|s| s.selected[k]);
            let met = memory::collect(units.iter().filter(|unit| counts(unit.0)))?;
            let shares = shares(pair, &memory::collect(met.iter().map(|unit| unit.0))?)?;
            for ((unit, range, matrix), share) in met.into_iter().zip(shares) {
                let (pi, own) =
                    (two.map(|sample| sample.pi[*unit]), &mut selections[range.clone()]);
                let (least, most) = (pi[0].min(pi[1]), pi[0].max(pi[1]));
                // A share of the histories may stray past what the two probabilities allow.
                let share = share.max((least + most - 1.0) / least).min(1.0);
                let positions = pair.map(|side| {
                    own.iter().position(|s| (s.unit as usize, s.side as usize) == (*unit, side))
                });
                if let ([Some(a), Some(b)], true) = (positions, share > most) {
                    covariances[matrix + a * own.len() + b] = 1.0 - most / share;
                    covariances[matrix + b * own.len() + a] = 1.0 - most / share;
                }
                for (position, pi) in
                    positions.into_iter().zip(pi).filter_map(|(p, pi)| Some((p?, pi)))
                {
                    own[position].allowance =
                        own[position].allowance.max((1.0 - share / most) * pi);
                }
            }
        }
        Ok(Self { selections, covariances })
    }

    /// Gives the covariances of the different units of each family. `meet` takes two selections, each as
    /// its side and its unit. It counts the histories with both, and those with each.
    pub fn join_kin(
        &mut self,
        samples: &[&DrawnSample],
        mut meet: impl FnMut([(usize, usize); 2]) -> Result<[usize; 3]>,
    ) -> Result<()> {
        let mut rest = &mut self.covariances[..];
        for own in self.selections.chunk_by(|a, b| a.family == b.family) {
            let count = own.len();
            let matrix;
            (matrix, rest) = rest.split_at_mut(count * count);
            let is_pooled = own.chunk_by(|a, b| a.unit == b.unit).count() > MOST_UNPOOLED;
            let mut pools =
                memory::filled(usize::from(is_pooled) * samples.len().pow(2), [0.0; 2])?;
            let pairs = (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
            let pairs = pairs.filter(|&[a, b]| own[a].unit != own[b].unit).map(|[a, b]| {
                let [one, other] = [a, b].map(|i| (own[i].side as usize, own[i].unit as usize));
                let pi = (samples[one.0].pi[one.1] * samples[other.0].pi[other.1]).sqrt();
                ([a, b], [one, other], pi, one.0.min(other.0) * samples.len() + one.0.max(other.0))
            });
            // The histories with both, and those that independent units would have. The two units' own
            // counts stand in for their probabilities, since reruns hold each a little more or less often.
            let mut observe = |pair, pi: f64, real: usize| -> Result<[f64; 2]> {
                let [both, one, other] = meet(pair)?.map(|count| count.saturating_sub(real) as f64);
                Ok([both, pi * (one * other).sqrt()])
            };
            for (_, pair, pi, pool) in pairs.clone().filter(|_| is_pooled) {
                // Every pair meets in the real history, which therefore counts only once.
                let found = observe(pair, pi, 1)?;
                pools[pool] = [0, 1].map(|i| pools[pool][i] + found[i]);
            }
            for ([a, b], pair, pi, pool) in pairs {
                // Between two samples, each two units make two pairs.
                let real = if pair[0].0 == pair[1].0 { 1.0 } else { 2.0 };
                let [both, by_chance] = match pools.get(pool) {
                    Some([both, by_chance]) => [both + real, by_chance + real * pi],
                    None => observe(pair, pi, 0)?,
                };
                let most = (matrix[a * count + a] * matrix[b * count + b]).sqrt();
                let covariance = (1.0 - by_chance / both.max(1.0)).clamp(0.0, most);
                (matrix[a * count + b], matrix[b * count + a]) = (covariance, covariance);
            }
        }
        Ok(())
    }

    /// Each family's selections and their covariances. Most families are one unit.
    pub fn families(&self) -> impl Iterator<Item = (&[Selection], &[f64])> {
        let mut rest = &self.covariances[..];
        self.selections.chunk_by(|a, b| a.family == b.family).map(move |own| {
            let matrix;
            (matrix, rest) = rest.split_at(own.len() * own.len());
            (own, matrix)
        })
    }
}
