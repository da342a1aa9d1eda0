//! The variance from nonresponse that sampling leaves out, over all the samples of a statistic.
//!
//! Each respondent has a random sign on each stage. A unit that often refuses in one sample does so in
//! the next, so its signs there are correlated, as far as the units of both samples show.

use super::response::{Adjustment, Stage};
use super::variance::Variance;
use crate::base::memory;
use crate::error::Result;

/// A unit of some stage, and a unit of one sample that it holds.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub holder: u32,
    /// Which stage of which sample, as a position in `Noise::samples`.
    pub stage: usize,
    pub position: usize,
    /// What its sign is multiplied by.
    pub deviation: f64,
}

pub(crate) struct Noise {
    /// The sample of each stage.
    pub(super) samples: Vec<usize>,
    /// Only the respondents that get a sign, by holder and then by stage.
    members: Vec<Member>,
    /// Between the stages, as a square matrix.
    correlations: Vec<f64>,
}

/// A unit of a stage, its class if that has a nonrespondent, and whether any of its units responded.
type Outcome = (u32, Option<usize>, bool);

fn outcomes(adjustment: &Adjustment, stage: &Stage) -> Result<Vec<Outcome>> {
    let outcome = |k: usize| (stage.holders[k].unit, None, adjustment.has_responded(k));
    let mut all = memory::collect((0..stage.holders.len()).map(outcome))?;
    for (class, units) in adjustment.classes.iter().enumerate() {
        units.iter().for_each(|&k| all[k as usize].1 = Some(class));
    }
    all.sort_unstable_by_key(|&(unit, class, responded)| (unit, !responded, class));
    all.dedup_by_key(|own| own.0);
    Ok(all)
}

/// With the shares p₁, p₂ and p₁₂ of the common units that answered the one, the other and both, it is
/// (1 − p₁ p₂ / p₁₂) / √((1 − p₁) (1 − p₂)). Its two parts are summed over the pairs of classes, or
/// else classes with unequal rates would pass for a habit.
fn correlation(first: &[Outcome], second: &[Outcome]) -> Result<f64> {
    let mut common = memory::collect(first.iter().filter_map(|one| {
        let other = second[second.binary_search_by_key(&one.0, |own| own.0).ok()?];
        Some(([one.1?, other.1?], [one.2, other.2, one.2 && other.2]))
    }))?;
    common.sort_unstable();
    let (mut excess, mut most) = (0.0, 0.0);
    for cell in common.chunk_by(|a, b| a.0 == b.0) {
        let units = cell.len() as f64;
        let [one, other, both] =
            [0, 1, 2].map(|i| cell.iter().filter(|own| own.1[i]).count() as f64);
        excess += both - one * other / units;
        most += both * ((1.0 - one / units) * (1.0 - other / units)).sqrt();
    }
    Ok(if most > 0.0 { (excess / most).clamp(0.0, 1.0) } else { 0.0 })
}

impl Noise {
    /// A sample in which all responded may have no adjustment.
    pub fn new(adjustments: &[Option<Adjustment>]) -> Result<Self> {
        let (mut samples, mut members, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        let adjusted =
            adjustments.iter().enumerate().filter_map(|(s, own)| Some((s, own.as_ref()?)));
        for (sample, adjustment) in adjusted {
            for stage in &adjustment.stages {
                let own =
                    stage.deviations.iter().enumerate().map(|(position, &deviation)| Member {
                        holder: stage.holders[position].unit,
                        stage: samples.len(),
                        position,
                        deviation,
                    });
                memory::extend(&mut members, own.filter(|member| member.deviation > 0.0))?;
                memory::push(&mut seen, outcomes(adjustment, stage)?)?;
                memory::push(&mut samples, sample)?;
            }
        }
        members.sort_unstable_by_key(|own| (own.holder, own.stage, own.position));
        let count = samples.len();
        let mut correlations = memory::filled(count * count, 1.0)?;
        for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let found = correlation(&seen[a], &seen[b])?;
            (correlations[a * count + b], correlations[b * count + a]) = (found, found);
        }
        Ok(Self { samples, members, correlations })
    }

    /// The members of each holder. Those of one stage share a sign.
    pub(super) fn holders(&self) -> impl Iterator<Item = &[Member]> {
        self.members.chunk_by(|a, b| a.holder == b.holder)
    }

    pub(super) fn correlation(&self, one: usize, other: usize) -> f64 {
        self.correlations[one * self.samples.len() + other]
    }

    /// That of a sum over the samples, given each one's weighted `residuals` and its slope.
    pub(super) fn variance(&self, residuals: &[&[f64]], slopes: &[f64]) -> Result<Variance> {
        let error = |own: &Member| {
            let sample = self.samples[own.stage];
            // A level that has no standard error must not cost the other its own.
            let residual =
                if slopes[sample] == 0.0 { 0.0 } else { residuals[sample][own.position] };
            slopes[sample] * own.deviation * residual
        };
        let terms = memory::collect(self.holders().map(|members| {
            let stages = || members.chunk_by(|a, b| a.stage == b.stage);
            let sums = || stages().map(|own| (own[0].stage, own.iter().map(error).sum::<f64>()));
            let products = sums().flat_map(|(a, one)| {
                sums().map(move |(b, other)| self.correlation(a, b) * one * other)
            });
            products.sum::<f64>().clamp(0.0, f64::INFINITY)
        }))?;
        // Satterthwaite's rule, with each holder's term as an estimate of its own.
        let (value, count) = (terms.iter().sum::<f64>(), terms.len() as f64);
        let spread: f64 = terms.iter().map(|term| (term / value - count.recip()).powi(2)).sum();
        Ok(Variance { value, degrees_of_freedom: (2.0 / spread).min(count - 1.0).max(1.0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(class: impl Fn(u32) -> usize, flags: &str) -> Vec<Outcome> {
        (0..).zip(flags.chars()).map(|(k, flag)| (k, Some(class(k)), flag == '1')).collect()
    }

    #[test]
    fn the_correlation_follows_the_units_of_both_samples() {
        let found = |a, b| correlation(&of(|_| 0, a), &of(|_| 0, b)).unwrap();
        assert_eq!(found("1110", "11101"), 1.0);
        assert_eq!(found("1100", "1010"), 0.0);
        assert_eq!(found("1110", "0111"), 0.0);
        // p₁ = p₂ = 1/2 and p₁₂ = 3/8.
        assert!((found("11110000", "11101000") - 2.0 / 3.0).abs() < 1e-12);
        // Answers are independent in each class, at the rates 2/3 and 1/3.
        let [a, b] =
            ["111111000111000000", "111100110100110000"].map(|own| of(|k| k as usize / 9, own));
        assert_eq!(correlation(&a, &b).unwrap(), 0.0);
    }
}
