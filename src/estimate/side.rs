//! One of an estimator's samples, with its fit.

use std::sync::Arc;

use super::gap::Gap;
use super::nest::Nest;
use super::regression::Regression;
use super::DrawnSample;
use crate::base::memory;
use crate::error::Result;

/// A smaller stratum often has too few respondents by chance.
const LARGE_STRATUM: usize = 4;

pub struct Side {
    /// Each sampled unit with its probability in the whole design, rising.
    pub sampled: Vec<(usize, f64)>,
    /// The number of each on its level, and its stratum's label.
    pub members: Vec<(u32, i64)>,
    /// The label of each stratum with several of them, and how a message refers to it.
    pub large_strata: Vec<(i64, String)>,
    /// Each one's key in the order along which groups take turns, unless all are alike.
    pub keys: Vec<f64>,
    /// The position among those of each row of the fit.
    pub random: Vec<usize>,
    /// The row of each of those, unless it was certain.
    pub rows: Vec<Option<u32>>,
    pub fit: Arc<Regression>,
    pub scales: Vec<f64>,
    /// Whether it lies as evenly along a sort order as a systematic sample does.
    pub is_spread: bool,
    /// Whether its histories were made up apart from the other sample's, and so show no covariance.
    pub is_simulated_apart: bool,
    pub nest: Option<Nest>,
    pub gap: Option<Gap>,
}

impl Side {
    pub fn new(sample: &DrawnSample, fit: Regression, scales: Vec<f64>) -> Result<Self> {
        let mut numbers = memory::collect((0..sample.units()).filter(|&k| sample.selected[k]))?;
        numbers.sort_unstable_by_key(|&k| sample.own_unit(k));
        let sampled = memory::collect(numbers.iter().map(|&k| (sample.own_unit(k), sample.pi[k])))?;
        let label =
            |k: usize| sample.strata.labels().get(sample.strata.of(k)).copied().unwrap_or(0);
        let members = memory::collect(numbers.iter().map(|&k| (k as u32, label(k))))?;
        let mut random =
            memory::collect((0..numbers.len()).filter(|&i| sample.is_random(numbers[i])))?;
        random.sort_unstable_by_key(|&i| numbers[i]);
        let mut rows = memory::filled(numbers.len(), None)?;
        random.iter().zip(0..).for_each(|(&position, row)| rows[position] = Some(row));
        let has_missed = random.is_empty() && (0..sample.units()).any(|k| sample.is_random(k));
        let (stratum, mut by_stratum) =
            (|k: &usize| sample.strata.of(*k), memory::copied(&numbers)?);
        by_stratum.sort_unstable_by_key(stratum);
        let large = by_stratum.chunk_by(|a, b| stratum(a) == stratum(b));
        let large = large.filter(|own| own.len() >= LARGE_STRATUM);
        Ok(Self {
            sampled,
            members,
            large_strata: memory::collect(
                large.map(|own| (label(own[0]), sample.stratum_name(stratum(&own[0])))),
            )?,
            keys: group_keys(sample, &numbers)?,
            random,
            rows,
            fit: Arc::new(fit),
            scales,
            is_spread: sample.is_sorted() && !sample.is_bound,
            is_simulated_apart: false,
            nest: None,
            gap: sample.gap.or(has_missed.then_some(Gap::NoRandomUnit)),
        })
    }

    /// Multiplies its standard errors, before any other side is put within it.
    pub fn widen(&mut self, factor: f64) {
        self.scales.iter_mut().for_each(|scale| *scale *= factor);
        Arc::get_mut(&mut self.fit).expect("only a nest shares a fit").imbalance.scale(factor);
    }
}

/// Groups take turns along the sort order, or else along the probabilities, with certain units last.
fn group_keys(sample: &DrawnSample, sampled: &[usize]) -> Result<Vec<f64>> {
    let key = |k: usize| match &sample.order {
        _ if !sample.is_random(k) => f64::INFINITY,
        Some(keys) => keys[k],
        None => f64::from(sample.pi[k] as f32),
    };
    let mut firsts = memory::filled(sample.strata.count(), None)?;
    let differs = |&k: &usize| *firsts[sample.strata.of(k)].get_or_insert(key(k)) != key(k);
    let vary = sampled.iter().any(differs);
    memory::collect(sampled.iter().filter(|_| vary).map(|&k| key(k)))
}
