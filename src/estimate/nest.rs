//! How a sample that lies within another inherits that one's error.
//!
//! The level above measures the error of the values that this one estimates for its units. That takes
//! in the share 1 − π of this level's variance too, with π the parent's, so this level adds the share π.
//!
//! A subsample is balanced on its strata and along its order, whatever the level above drew. So what
//! its fit predicts is passed up by all its frame's units, and only the residuals by the sampled ones.

use std::sync::Arc;

use super::features::Features;
use super::regression::Regression;
use super::ridge::{scatter, Block, Sparse, LANES};
use super::DrawnSample;
use crate::base::{memory, watch::Watch};
use crate::error::Result;

const TOLERANCE: f64 = 1e-5;

pub struct Nest {
    /// The position of the side above.
    pub above: usize,
    /// For each sampled unit, its parent's position in that sample, and the root of its probability.
    parents: Vec<(usize, f64)>,
    phase: Option<Phase>,
}

/// What only a subsample has.
struct Phase {
    fit: Arc<Regression>,
    /// For each row of the fit, its position in the sample, and the factor on its residual.
    rows: Vec<(usize, f64)>,
    /// For each random unit of the frame, its features times its probability.
    frame: Sparse,
    /// The position of each of those in the sample above.
    positions: Vec<usize>,
}

/// Where a unit stands among sampled ones, which rise.
fn position(sampled: &[(usize, f64)], unit: usize) -> usize {
    sampled.partition_point(|own| own.0 < unit)
}

impl Nest {
    /// Puts the `sampled` units of a new side within the `outer` ones, and gives them the probabilities
    /// of the whole design. `parent` takes a unit of the sample's frame.
    pub fn new(
        sampled: &mut [(usize, f64)],
        (above, outer): (usize, &[(usize, f64)]),
        parent: impl Fn(usize) -> usize,
    ) -> Result<Self> {
        let mut parents = memory::with_capacity(sampled.len())?;
        for (unit, pi) in &mut *sampled {
            let position = position(outer, parent(*unit));
            *pi *= outer[position].1;
            parents.push((position, outer[position].1.sqrt()));
        }
        Ok(Self { above, parents, phase: None })
    }

    /// Makes it a subsample's. `rows` has the position and the scale of each row of the fit.
    pub fn of_subsample(
        self,
        (sample, features): (&DrawnSample, &Features),
        (fit, rows): (Arc<Regression>, Vec<(usize, f64)>),
        outer: &[(usize, f64)],
        parent: impl Fn(usize) -> usize,
    ) -> Result<Self> {
        let (mut frame, mut positions) = (Sparse::new()?, Vec::new());
        let mut found = memory::with_capacity(features.most())?;
        for k in (0..sample.units()).filter(|&k| sample.is_random(k)) {
            features.list(k, &mut found);
            frame.push(found.iter().map(|&(feature, value)| (feature, value * sample.pi[k])))?;
            memory::push(&mut positions, position(outer, parent(sample.own_unit(k))))?;
        }
        Ok(Self { phase: Some(Phase { fit, rows, frame, positions }), ..self })
    }

    pub fn is_stage(&self) -> bool {
        self.phase.is_none()
    }

    /// The position of a sampled unit's parent in the sample above.
    pub fn parent(&self, position: usize) -> usize {
        self.parents[position].0
    }

    /// From an expanded value for each sampled unit, those whose error this level measures, and those
    /// of the `count` sampled units above.
    pub fn split(&self, values: &[f64], count: usize) -> Result<[Vec<f64>; 2]> {
        let mut own =
            memory::collect(values.iter().zip(&self.parents).map(|(z, parent)| z * parent.1))?;
        let (mut passed, mut above) = (memory::copied(values)?, memory::filled(count, 0.0)?);
        if let Some(Phase { fit, rows, frame, positions }) = &self.phase {
            let random = memory::collect(rows.iter().map(|row| values[row.0]))?;
            let (residuals, coefficients) = fit.regress(&random, &Watch::unlimited())?;
            for (&(k, scale), residual) in rows.iter().zip(residuals) {
                own[k] = values[k] - (1.0 - self.parents[k].1) * residual;
                passed[k] = scale * residual;
            }
            for (features, &parent) in frame.rows().zip(positions) {
                let terms = features.iter().map(|&(f, value)| value * coefficients[f as usize]);
                above[parent] += terms.sum::<f64>();
            }
        }
        passed.iter().zip(&self.parents).for_each(|(z, parent)| above[parent.0] += z);
        Ok([own, above])
    }

    /// The transpose of [`split`](Self::split). It adds the shifts of the level above to this one's
    /// own. Each unit has a row of `width` replicates.
    pub fn inherit(
        &self,
        own: &mut [f64],
        above: &[f64],
        width: usize,
        watch: &Watch,
    ) -> Result<()> {
        let mut is_fitted = memory::filled(self.parents.len(), false)?;
        if let Some(Phase { fit, rows, frame, positions }) = &self.phase {
            rows.iter().for_each(|row| is_fitted[row.0] = true);
            for first in (0..width).step_by(LANES) {
                let lanes = |all: &[f64], row: usize| -> Block {
                    let row = &all[row * width..][first..width];
                    std::array::from_fn(|lane| row.get(lane).copied().unwrap_or(0.0))
                };
                let mut shifts = memory::collect(rows.iter().map(|&(k, scale)| {
                    let (parent, root) = self.parents[k];
                    let (here, there) = (lanes(own, k), lanes(above, parent));
                    std::array::from_fn(|lane| scale * there[lane] - (1.0 - root) * here[lane])
                }))?;
                let mut targets = fit.zeros()?;
                for (features, &parent) in frame.rows().zip(positions) {
                    scatter(features, 1.0, &lanes(above, parent), &mut targets);
                }
                fit.balance(&mut shifts, targets, TOLERANCE, watch)?;
                for (&(k, _), shifts) in rows.iter().zip(&shifts) {
                    let row = own[k * width..][first..width].iter_mut();
                    row.zip(shifts).for_each(|(f, shift)| *f += shift);
                }
            }
        }
        for (k, &(parent, root)) in self.parents.iter().enumerate().filter(|own| !is_fitted[own.0])
        {
            let row = own[k * width..][..width].iter_mut();
            row.zip(&above[parent * width..]).for_each(|(f, above)| *f = root * *f + above);
        }
        Ok(())
    }

    /// The mean probability of the parents. A level's own variance counts with about that share.
    pub fn share(&self) -> f64 {
        self.parents.iter().map(|parent| parent.1 * parent.1).sum::<f64>()
            / self.parents.len().max(1) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::super::imbalance::Imbalance;
    use super::*;

    #[test]
    fn the_weights_carry_what_the_estimate_measures() {
        let (watch, selected) = (&Watch::unlimited(), [0, 1, 2, 1].repeat(5));
        let pi: Vec<f64> =
            (0..20).map(|k| if k == 0 { 1.0 } else { 0.3 + f64::from(k) / 50.0 }).collect();
        let selected: Vec<bool> = selected.iter().map(|&own| own != 1).collect();
        let mut sample = DrawnSample::new(&selected, &pi).unwrap();
        sample.set_order(&pi).unwrap();
        sample.whole_frame = true;
        let features = Features::new(&[&sample], watch).unwrap();
        let mut fit = Regression::new(&sample, (&features, 0), Imbalance::none(1), watch).unwrap();
        fit.ridge.penalty = 0.05;
        let outer: Vec<_> = (0..20).map(|k| (k, 0.1 + k as f64 / 25.0)).collect();
        let mut sampled: Vec<_> = (0..20).step_by(2).map(|k| (k, pi[k])).collect();
        let rows = (1..10).map(|k| (k, 1.0 + k as f64 / 30.0)).collect();
        let nest = Nest::new(&mut sampled, (0, &outer), |unit| unit).unwrap();
        let nest = nest
            .of_subsample((&sample, &features), (Arc::new(fit), rows), &outer, |unit| unit)
            .unwrap();

        let wave = |count: i32, pace: f64| {
            (0..count).map(|k| (f64::from(k) * pace).cos()).collect::<Vec<_>>()
        };
        let (values, own, above) = (wave(10, 0.4), wave(10, 1.7), wave(20, 2.9));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let [here, there] = nest.split(&values, 20).unwrap();
        let mut whole = own.clone();
        nest.inherit(&mut whole, &above, 1, watch).unwrap();
        assert!((dot(&whole, &values) - dot(&here, &own) - dot(&there, &above)).abs() < 1e-4);
    }
}
