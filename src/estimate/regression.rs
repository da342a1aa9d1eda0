//! The regression of one sample's expanded values on the features, with the weights 1 − π.
//!
//! Its *rows* are the units that were sampled at random. Their own strata are *groups*, whose means
//! are fitted in full. All other features have a penalty.

use super::features::Features;
use super::imbalance::{Histories, Imbalance};
use super::ridge::{add, dot, scatter, Block, Ridge, Sparse, LANES};
use super::DrawnSample;
use crate::base::{memory, threads, watch::Watch};
use crate::error::Result;

/// Below this, next to values of about 1, a right-hand side is only rounding error.
const NOISE: f64 = 1e-12;

pub struct Regression {
    pub weights: Vec<f64>,
    /// Each row's group, as the feature of that stratum, and its part in the group's mean.
    pub groups: Vec<Option<(u32, f64)>>,
    /// The rows along the strata and the sort order, each with its unit.
    pub neighbours: Vec<(u32, u32)>,
    pub imbalance: Imbalance,
    pub ridge: Ridge,
    /// Each row's family, and the number of families in each group.
    pub families: Vec<u32>,
    pub clusters: Vec<u32>,
    /// The number of families, less the means that are fitted to them.
    pub degrees_of_freedom: usize,
    x: Sparse,
    features: usize,
}

pub struct Split {
    pub residuals: Vec<f64>,
    /// The error of the fitted total in each history.
    pub by_history: Vec<f64>,
}

impl Regression {
    /// The sample is that of this `survey` among the features.
    pub fn new(
        sample: &DrawnSample,
        (features, survey): (&Features, usize),
        imbalance: Imbalance,
        watch: &Watch,
    ) -> Result<Self> {
        let units = memory::collect(sample.random_units())?;
        let weights = memory::collect(units.iter().map(|&k| 1.0 - sample.pi[k]))?;
        let (mut x, mut own) = (Sparse::new()?, Sparse::new()?);
        let mut found = memory::with_capacity(features.most())?;
        for &k in &units {
            features.list(k, &mut found);
            // About its own mean a group's feature is 0, so the ridge does without it.
            let group = features.stratum(survey, k);
            x.push(found.iter().copied().filter(|own| Some(own.0) != group))?;
            own.push(group.map(|group| (group, 1.0)))?;
        }
        let (mut members, mut groups) = (Sparse::new()?, memory::filled(units.len(), None)?);
        let by_feature = own.transposed(features.count())?;
        for (rows, group) in by_feature.rows().zip(0..).filter(|(rows, _)| !rows.is_empty()) {
            let total: f64 = rows.iter().map(|row| weights[row.0 as usize]).sum();
            for &(row, _) in rows {
                groups[row as usize] = Some((group, weights[row as usize] / total));
            }
            members.push(rows.iter().copied())?;
        }
        let mut neighbours = memory::collect((0..).zip(&units).map(|(row, &k)| (row, k as u32)))?;
        let stratum = |k: u32| (features.stratum(survey, k as usize), sample.strata.of(k as usize));
        let key = |k: u32| sample.order.as_ref().map_or(0.0, |keys| keys[k as usize]);
        neighbours.sort_unstable_by(|&(_, a), &(_, b)| {
            stratum(a).cmp(&stratum(b)).then(key(a).total_cmp(&key(b))).then(a.cmp(&b))
        });
        let ridge = Ridge::new(&x, &weights, &members, features.count(), watch)?;
        let families = memory::collect(units.iter().map(|&k| sample.family(k)))?;
        let group_of = |own: &Option<(u32, f64)>| own.map(|group| group.0);
        let mut cells = memory::collect(families.iter().copied().zip(groups.iter().map(group_of)))?;
        cells.sort_unstable();
        cells.dedup();
        let mut clusters = memory::filled(features.count(), 0)?;
        cells.iter().filter_map(|cell| cell.1).for_each(|group| clusters[group as usize] += 1);
        // Families that cross the strata may be fewer than those, and still vary in each.
        let count = cells.chunk_by(|a, b| a.0 == b.0).count();
        let degrees_of_freedom = (cells.len() - members.rows().len()).min(count);
        Ok(Self {
            weights,
            groups,
            neighbours,
            imbalance,
            ridge,
            families,
            clusters,
            degrees_of_freedom,
            x,
            features: features.count(),
        })
    }

    /// The fit of each of the features' first surveys, given its histories and how many to use.
    pub fn measured<H: Histories + Send>(
        samples: &[&DrawnSample],
        features: &Features,
        histories: impl Fn(usize) -> Result<(H, usize)>,
        watch: &Watch,
    ) -> Result<Vec<Self>> {
        let all = memory::try_collect((0..samples.len()).map(histories))?;
        threads::map_in_order(all.into_iter().enumerate(), watch, |(survey, own), watch| {
            let imbalance = Imbalance::measure(samples[survey], features, own, watch)?;
            Self::new(samples[survey], (features, survey), imbalance, watch)
        })
    }

    pub fn rows(&self) -> usize {
        self.weights.len()
    }

    /// A block of zeros for each feature.
    pub fn zeros<const N: usize>(&self) -> Result<Vec<Block<N>>> {
        memory::filled(self.features, [0.0; N])
    }

    /// Takes each group's mean off its rows, and gives the means.
    fn centre<const N: usize>(&self, values: &mut [Block<N>]) -> Result<Vec<Block<N>>> {
        let mut means = self.zeros()?;
        for (value, group) in values.iter().zip(&self.groups) {
            group.inspect(|&(group, part)| add(&mut means[group as usize], part, value));
        }
        for (value, group) in values.iter_mut().zip(&self.groups) {
            group.inspect(|&(group, _)| add(value, -1.0, &means[group as usize]));
        }
        Ok(means)
    }

    /// Splits values into their residuals and the part that the features predict.
    pub fn split(&self, values: &[f64], watch: &Watch) -> Result<Split> {
        let (residuals, coefficients) = self.regress(values, watch)?;
        Ok(Split { residuals, by_history: self.imbalance.errors(coefficients.into_iter())? })
    }

    /// The residuals, and the coefficient of each feature.
    pub fn regress(&self, values: &[f64], watch: &Watch) -> Result<(Vec<f64>, Vec<f64>)> {
        if values.iter().all(|&z| z == 0.0) {
            return Ok((memory::copied(values)?, memory::filled(self.features, 0.0)?));
        }
        let unit = values.iter().fold(f64::MIN_POSITIVE, |most, z| most.max(z.abs()));
        let scaled = memory::collect(values.iter().map(|z| [z / unit]))?;
        let (residuals, coefficients) = self.regress_lanes(&scaled, 1e-11, watch)?;
        let first = |all: Vec<Block<1>>| memory::collect(all.iter().map(|own| own[0] * unit));
        Ok((first(residuals)?, first(coefficients)?))
    }

    /// The same for values of about 1 in each lane.
    pub fn regress_lanes<const N: usize>(
        &self,
        values: &[Block<N>],
        tolerance: f64,
        watch: &Watch,
    ) -> Result<(Vec<Block<N>>, Vec<Block<N>>)> {
        let (mut centred, mut products) = (memory::copied(values)?, self.zeros()?);
        self.centre(&mut centred)?;
        for ((row, &weight), z) in self.x.rows().zip(&self.weights).zip(&centred) {
            scatter(row, weight, z, &mut products);
        }
        let mut slopes = self.ridge.solve(products, (tolerance, NOISE), watch)?;
        let mut residuals = memory::copied(values)?;
        residuals
            .iter_mut()
            .zip(self.x.rows())
            .for_each(|(z, row)| add(z, -1.0, &dot(row, &slopes)));
        let means = self.centre(&mut residuals)?;
        slopes.iter_mut().zip(&means).for_each(|(slope, mean)| add(slope, 1.0, mean));
        Ok((residuals, slopes))
    }

    /// The same without the regression: each value less the mean of its two neighbours, scaled so
    /// that noise keeps its variance, and the errors that come from the groups' sizes.
    pub fn split_by_neighbours(&self, values: &[f64]) -> Result<Split> {
        let means = self.centre(&mut memory::collect(values.iter().map(|&z| [z]))?)?;
        let by_history = self.imbalance.errors(means.iter().map(|mean| mean[0]))?;
        let mut residuals = memory::copied(values)?;
        let group = |&(row, _): &(u32, u32)| self.groups[row as usize].map(|group| group.0);
        for run in self.neighbours.chunk_by(|a, b| group(a).is_some() && group(a) == group(b)) {
            let (value, last) = (|position: usize| values[run[position].0 as usize], run.len() - 1);
            for position in (0..run.len()).filter(|_| last > 0) {
                residuals[run[position].0 as usize] = match position {
                    0 => (value(0) - value(1)) / 2f64.sqrt(),
                    _ if position == last => (value(last) - value(last - 1)) / 2f64.sqrt(),
                    _ => {
                        (2.0 * value(position) - value(position - 1) - value(position + 1))
                            / 6f64.sqrt()
                    }
                };
            }
        }
        Ok(Split { residuals, by_history })
    }

    /// The imbalance of a history in each lane, times a factor.
    pub fn imbalances(&self, histories: [(usize, f64); LANES]) -> Result<Vec<Block>> {
        memory::collect((0..self.features).map(|feature| {
            let all = self.imbalance.of(feature);
            histories.map(|(m, factor)| all.get(m).map_or(0.0, |&u| factor * f64::from(u)))
        }))
    }

    /// Moves `shifts` in proportion to the weights, until each group's add to its target.
    pub fn balance_groups(&self, shifts: &mut [Block], targets: &[Block]) -> Result<()> {
        let mut gaps = memory::copied(targets)?;
        for (shift, group) in shifts.iter().zip(&self.groups) {
            group.inspect(|&(group, _)| add(&mut gaps[group as usize], -1.0, shift));
        }
        for (shift, group) in shifts.iter_mut().zip(&self.groups) {
            group.inspect(|&(group, part)| add(shift, part, &gaps[group as usize]));
        }
        Ok(())
    }

    /// The transpose of [`split`](Self::split). It calibrates `shifts` to the `targets` of the
    /// features, after which their product with any values is that of the old shifts with the
    /// residuals, plus that of the targets with the coefficients.
    pub fn balance(
        &self,
        shifts: &mut [Block],
        mut targets: Vec<Block>,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<()> {
        watch.spend(LANES * (self.rows() + self.features))?;
        self.balance_groups(shifts, &targets)?;
        for &(group, _) in self.groups.iter().flatten() {
            targets[group as usize] = [0.0; LANES];
        }
        self.x
            .rows()
            .zip(&*shifts)
            .for_each(|(row, shift)| scatter(row, -1.0, shift, &mut targets));
        let slopes =
            self.ridge.solve(targets, (tolerance, NOISE * (self.rows() as f64).sqrt()), watch)?;
        let mut moves = memory::collect(self.x.rows().map(|row| dot(row, &slopes)))?;
        self.centre(&mut moves)?;
        for ((shift, &weight), step) in shifts.iter_mut().zip(&self.weights).zip(&moves) {
            add(shift, weight, step);
        }
        Ok(())
    }
}
