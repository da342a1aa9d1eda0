//! How a sample that lies within another inherits that one's error.
//!
//! The level above measures the error of the values that this one estimates for its units. That takes
//! in the share 1 − π of this level's variance too, with π the parent's, so this level adds the share π.
//!
//! In a subsample each stratum has a fixed size, whatever the level above drew. So a stratum's mean is
//! passed up by all its units, sampled or not, and only the residuals by the sampled ones.

use super::features::Features;
use super::DrawnSample;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::sort_along;
use crate::error::Result;

/// The sampled units that a run of a sort order expects, at least.
const RUN: f64 = 8.0;

pub struct Nest {
    /// The position of the side above.
    pub above: usize,
    /// For each sampled unit, its parent's position in that sample, and the root of its probability.
    parents: Vec<(usize, f64)>,
    /// Only a subsample has them.
    strata: Vec<Stratum>,
}

/// The random units of one stratum, after any collapsing, or of one run of it.
struct Stratum {
    /// Their positions in the sample.
    sampled: Vec<usize>,
    /// The position of each in the sample above, with its own probability.
    frame: Vec<(usize, f64)>,
}

impl Stratum {
    fn mean(&self, value: impl Fn(usize) -> f64) -> f64 {
        self.sampled.iter().map(|&k| value(k)).sum::<f64>() / self.sampled.len() as f64
    }

    /// Makes up for the mean that the residuals have lost.
    fn scale(&self) -> f64 {
        (self.sampled.len() as f64 / (self.sampled.len() - 1) as f64).sqrt()
    }
}

/// Where a unit stands among sampled ones, which rise.
fn position(sampled: &[(usize, f64)], unit: usize) -> usize {
    sampled.partition_point(|own| own.0 < unit)
}

impl Nest {
    /// Puts the `sampled` units of a new side within the `outer` ones, and gives them the probabilities
    /// of the whole design. `parent` takes a unit of the sample's frame. A subsample comes with its
    /// features.
    pub fn new(
        sampled: &mut [(usize, f64)],
        (above, outer): (usize, &[(usize, f64)]),
        sample: &DrawnSample,
        parent: impl Fn(usize) -> usize,
        subsample: Option<(&Features, usize)>,
    ) -> Result<Self> {
        let mut parents = memory::with_capacity(sampled.len())?;
        for (unit, pi) in &mut *sampled {
            let position = position(outer, parent(*unit));
            *pi *= outer[position].1;
            parents.push((position, outer[position].1.sqrt()));
        }
        let mut strata = Vec::new();
        if let Some((features, survey)) = subsample {
            let random = (0..sample.units()).filter(|&k| sample.is_random(k));
            let units =
                random.filter_map(|k| Some((features.stratum(survey, k)? as usize, k as u32)));
            for units in Lists::group(features.count(), units)?.iter() {
                for run in runs(sample, units)?.iter() {
                    let own = run.iter().map(|&k| (k as usize, sample.own_unit(k as usize)));
                    let frame =
                        own.clone().map(|(k, unit)| (position(outer, parent(unit)), sample.pi[k]));
                    let sampled = own
                        .filter(|&(k, _)| sample.selected[k])
                        .map(|(_, unit)| position(sampled, unit));
                    let stratum = Stratum {
                        sampled: memory::collect(sampled)?,
                        frame: memory::collect(frame)?,
                    };
                    memory::push(&mut strata, stratum)?;
                }
            }
            strata.retain(|stratum| stratum.sampled.len() > 1);
        }
        Ok(Self { above, parents, strata })
    }

    /// From an expanded value for each sampled unit, those whose error this level measures, and those
    /// of the `count` sampled units above.
    pub fn split(&self, values: &[f64], count: usize) -> Result<[Vec<f64>; 2]> {
        let mut own =
            memory::collect(values.iter().zip(&self.parents).map(|(z, parent)| z * parent.1))?;
        let (mut passed, mut above) = (memory::copied(values)?, memory::filled(count, 0.0)?);
        for stratum in &self.strata {
            let mean = stratum.mean(|k| values[k]);
            for &k in &stratum.sampled {
                own[k] = (values[k] - mean) * self.parents[k].1 + mean;
                passed[k] = (values[k] - mean) * stratum.scale();
            }
            stratum.frame.iter().for_each(|&(parent, pi)| above[parent] += pi * mean);
        }
        passed.iter().zip(&self.parents).for_each(|(z, parent)| above[parent.0] += z);
        Ok([own, above])
    }

    /// The transpose of [`split`](Self::split). It adds the shifts of the level above to this one's
    /// own. Each unit has a row of `width` replicates.
    pub fn inherit(&self, own: &mut [f64], above: &[f64], width: usize) -> Result<()> {
        let mut common = memory::filled(width, 0.0)?;
        let row = |parent: usize| &above[parent * width..][..width];
        let mut is_done = memory::filled(self.parents.len(), false)?;
        let mix = |own: &mut [f64], k: usize, scale: f64| {
            let (parent, root) = self.parents[k];
            own[k * width..][..width]
                .iter_mut()
                .zip(row(parent))
                .for_each(|(f, above)| *f = root * *f + scale * above);
        };
        for stratum in &self.strata {
            let (scale, count) = (stratum.scale(), stratum.sampled.len() as f64);
            common.fill(0.0);
            for &k in &stratum.sampled {
                let (parent, root) = self.parents[k];
                let shifts = own[k * width..].iter().zip(row(parent));
                common
                    .iter_mut()
                    .zip(shifts)
                    .for_each(|(sum, (f, above))| *sum += (1.0 - root) * f - scale * above);
                is_done[k] = true;
            }
            for &(parent, pi) in &stratum.frame {
                common.iter_mut().zip(row(parent)).for_each(|(sum, above)| *sum += pi * above);
            }
            for &k in &stratum.sampled {
                mix(own, k, scale);
                own[k * width..].iter_mut().zip(&common).for_each(|(f, sum)| *f += sum / count);
            }
        }
        (0..is_done.len()).filter(|&k| !is_done[k]).for_each(|k| mix(own, k, 1.0));
        Ok(())
    }

    /// The mean probability of the parents. A level's own variance counts with about that share.
    pub fn share(&self) -> f64 {
        self.parents.iter().map(|parent| parent.1 * parent.1).sum::<f64>()
            / self.parents.len().max(1) as f64
    }
}

/// A sort order stratifies too, so it cuts a stratum's units into runs with equal expected sizes.
fn runs(sample: &DrawnSample, units: &[u32]) -> Result<Lists> {
    let (mut units, pi) = (memory::copied(units)?, |k: &u32| sample.pi[*k as usize]);
    let (size, mut count, mut before) = (units.iter().map(pi).sum::<f64>(), 1, 0.0);
    if let Some(keys) = sample.order.as_ref().filter(|_| sample.is_sorted()) {
        sort_along(keys, &mut units, |unit| unit, &Watch::unlimited())?;
        count = ((size / RUN + 1e-6) as usize).max(1);
    }
    let placed = memory::collect(units.iter().map(|k| {
        before += pi(k);
        ((((before - pi(k) / 2.0) / size * count as f64) as usize).min(count - 1), *k)
    }))?;
    Lists::group(count, placed.into_iter())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_carry_what_the_estimate_measures() {
        let stratum = Stratum { sampled: vec![0, 2], frame: vec![(0, 0.5), (1, 0.7), (3, 0.8)] };
        let nest =
            Nest { above: 0, parents: vec![(0, 0.3), (2, 0.9), (3, 0.6)], strata: vec![stratum] };
        let (values, own, above) = ([3.0, 5.0, 11.0], [0.2, -0.7, 1.3], [1.0, -2.0, 0.4, 0.9]);
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let [here, there] = nest.split(&values, 4).unwrap();
        assert!((there.iter().sum::<f64>() - 19.0).abs() < 1e-12);
        let mut whole = own;
        nest.inherit(&mut whole, &above, 1).unwrap();
        assert!((dot(&whole, &values) - dot(&here, &own) - dot(&there, &above)).abs() < 1e-12);
    }
}
