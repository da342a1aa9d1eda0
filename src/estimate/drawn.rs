//! A sample, with what an estimate must know of its design.

use std::sync::Arc;

use super::gap::Gap;
use super::sizing::Sizing;
use crate::base::memory;
use crate::design::{Id, IdList, Probabilities, Strata, TIE};
use crate::error::{check_length, ensure, error, quoted, Result};
use crate::limits;
use crate::options::{Rule, Scheme};

/// A sample and its design, for [`estimate_change`](crate::estimate_change).
///
/// Its units may be the whole frame, or only those that are in either of the two samples. Until a
/// setter says otherwise, it has one stratum, a fixed size and no sort order. Setters copy their
/// input, and one that fails changes nothing.
pub struct DrawnSample {
    pub(super) selected: Vec<bool>,
    pub(super) pi: Probabilities,
    pub(super) strata: Arc<Strata>,
    pub(super) order: Option<Vec<f64>>,
    /// The expected size of each stratum that has a unit here, and what makes strata alike.
    pub(super) sizes: Option<Vec<f64>>,
    pub(super) intervals: Option<Vec<f64>>,
    /// A register's names for the strata.
    pub(super) names: Option<IdList>,
    pub(super) sizing: Sizing,
    pub(super) is_systematic: bool,
    /// Only the new sample of a redesign has them.
    pub(super) rules: Option<Vec<Rule>>,
    /// Under Keyfitz's rule, what being in the old sample adds to each unit's chance in this one.
    pub(super) gains: Vec<f64>,
    pub(super) gap: Option<Gap>,
    /// Whether the units are known to be the whole frame, as a plan's and a register's are.
    pub(super) whole_frame: bool,
    /// Whether an earlier sample had a say that outranked any sort order.
    pub(super) is_bound: bool,
    /// Where several surveys have been given common numbers, its own unit under each.
    pub(super) own_units: Vec<Option<u32>>,
    /// Each unit's family, unless all are on their own.
    pub(super) families: Arc<Vec<u32>>,
    /// The factor on the sampled units from one knot of its order to the next.
    pub(super) stride: f64,
}

impl DrawnSample {
    /// Takes a flag and an inclusion probability for each unit. A unit outside the design's
    /// population, such as a birth or a death, has probability 0.
    pub fn new(selected: &[bool], pi: &[f64]) -> Result<Self> {
        limits::UNITS.check(selected.len())?;
        check_length("pi", pi.len(), selected.len(), "unit")?;
        let pi = Probabilities::new(pi, "inclusion probability", "unit")?;
        for (k, (&selected, &pi)) in selected.iter().zip(pi.iter()).enumerate() {
            ensure!(
                pi != f64::from(!selected),
                InvalidArgument,
                "<unit {k}> is {} the sample, but its inclusion probability is {pi}; give the \
                 sample as it was drawn, with its own design",
                if selected { "in" } else { "not in" }
            );
        }
        Ok(Self {
            selected: memory::copied(selected)?,
            strata: Arc::new(Strata::single(pi.len())?),
            pi,
            order: None,
            sizes: None,
            intervals: None,
            names: None,
            sizing: Sizing::Together,
            is_systematic: false,
            rules: None,
            gains: Vec::new(),
            gap: None,
            whole_frame: false,
            is_bound: false,
            own_units: Vec::new(),
            families: Arc::default(),
            stride: 1.0,
        })
    }

    /// The number of units, sampled or not.
    pub fn units(&self) -> usize {
        self.selected.len()
    }

    /// Sets each unit's stratum, by labels of any values, and discards any expected sizes.
    pub fn set_strata(&mut self, labels: &[i64]) -> Result<()> {
        check_length("strata", labels.len(), self.units(), "unit")?;
        (self.strata, self.sizes, self.intervals) = (Arc::new(Strata::new(labels)?), None, None);
        Ok(())
    }

    /// Declares that the sample was spread along rising keys within each stratum. Only the keys of
    /// sampled units are read.
    pub fn set_order(&mut self, keys: &[f64]) -> Result<()> {
        check_length("keys", keys.len(), self.units(), "unit")?;
        for (k, key) in keys.iter().enumerate() {
            ensure!(
                !(self.selected[k] && key.is_nan()),
                InvalidArgument,
                "the sort key of <unit {k}> is missing (NaN); give every sampled unit a key"
            );
        }
        self.order = Some(memory::collect(keys.iter().map(|key| key + 0.0))?);
        Ok(())
    }

    /// Declares the scheme of a sample that was drawn outside this library or from permanent random
    /// numbers. A Poisson sample varies in size, and a systematic one without keys follows the
    /// order of its units.
    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.is_systematic = scheme == Scheme::Systematic;
        self.sizing = Sizing::of(scheme);
    }

    /// Declares that this is a survey of a register. Only its histories show which units its
    /// draws take together, so an estimate without them has no standard errors.
    pub fn set_in_register(&mut self) {
        self.gap = Some(Gap::WithoutRegister);
    }

    /// Declares that a redesign drew this sample given the other one, by these
    /// [`rules`](crate::Solution::rules).
    pub fn set_rules(&mut self, rules: &[Rule]) -> Result<()> {
        check_length("rules", rules.len(), self.units(), "unit")?;
        (self.rules, self.is_bound) = (Some(memory::copied(rules)?), true);
        Ok(())
    }

    /// Sets the expected sample size of every stratum of the design: the sum of its inclusion
    /// probabilities over the whole frame. A size that is not whole varies, which adds variance.
    /// A design without strata has one size, under any label. `intervals` are as in
    /// [`collapse_strata`](crate::collapse_strata), and without them close labels are alike.
    pub fn set_sizes(
        &mut self,
        labels: &[i64],
        sizes: &[f64],
        intervals: Option<&[f64]>,
    ) -> Result<()> {
        check_length("sizes", sizes.len(), labels.len(), "label")?;
        intervals.map_or(Ok(()), |intervals| check_intervals(intervals, labels.len()))?;
        for (label, size) in labels.iter().zip(sizes) {
            ensure!(
                (0.0..=limits::UNITS.most as f64).contains(size),
                InvalidArgument,
                "the size of <stratum {label}> is {size}; give the sum of its inclusion probabilities"
            );
        }
        let entries = self.entries(labels)?;
        let pick = |all: &[f64]| memory::collect(entries.iter().map(|e| e.map_or(0.0, |e| all[e])));
        (self.sizes, self.intervals) = (Some(pick(sizes)?), intervals.map(pick).transpose()?);
        Ok(())
    }

    /// Sets the expected sizes from the inclusion probabilities, where the units are the whole frame.
    pub fn set_sizes_from_frame(&mut self) -> Result<()> {
        let mut by_stratum = memory::filled(self.strata.count(), 0.0)?;
        (0..self.units()).for_each(|k| by_stratum[self.strata.of(k)] += self.pi[k]);
        (self.sizes, self.intervals) = (Some(by_stratum), None);
        Ok(())
    }

    /// Where each stratum stands among the labels. One that holds no sampled unit may be absent.
    fn entries(&self, labels: &[i64]) -> Result<Vec<Option<usize>>> {
        if self.strata.labels().is_empty() {
            check_length("sizes", labels.len(), 1, "stratum")?;
            return memory::filled(1, Some(0));
        }
        let mut sorted = memory::collect(labels.iter().copied().zip(0..))?;
        sorted.sort_unstable();
        if let Some(twice) = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let label = twice[0].0;
            return Err(error!(InvalidArgument, "<stratum {label}> has two sizes; give it one"));
        }
        let entry = |label: &i64| sorted.binary_search_by_key(label, |entry| entry.0).ok();
        let entries = self.strata.labels().iter().map(|label| Some(sorted[entry(label)?].1));
        let entries = memory::collect(entries)?;
        for stratum in (0..self.units()).filter(|&k| self.selected[k]).map(|k| self.strata.of(k)) {
            ensure!(
                entries[stratum].is_some(),
                InvalidArgument,
                "{} has no size; give one for every stratum of the design",
                self.strata.name(stratum)
            );
        }
        Ok(entries)
    }

    pub(super) fn own_unit(&self, number: usize) -> usize {
        self.own_units.get(number).copied().flatten().map_or(number, |unit| unit as usize)
    }

    /// Whether chance had any say in a unit's selection.
    pub(super) fn is_random(&self, unit: usize) -> bool {
        self.pi[unit] > 0.0 && self.pi[unit] < 1.0 - TIE
    }

    pub(super) fn follows(&self, rule: Rule, unit: usize) -> bool {
        self.is_random(unit) && self.rules.as_ref().is_some_and(|all| all[unit] == rule)
    }

    /// One of the [`gains`](Self::gains), from the unit's chances in the `old` sample and in `both`.
    pub(super) fn gain(&self, unit: usize, old: f64, both: f64) -> f64 {
        match self.follows(Rule::Keyfitz, unit) && old > 0.0 && old < 1.0 - TIE {
            true => (both - old * self.pi[unit]) / (old * (1.0 - old)),
            false => 0.0,
        }
    }

    /// The units that chance put in the sample.
    pub(super) fn random_units(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.units()).filter(|&k| self.selected[k] && self.is_random(k))
    }

    pub(super) fn is_sorted(&self) -> bool {
        self.is_systematic || self.order.is_some() && self.sizing != Sizing::Free
    }

    /// How a message refers to a stratum. With `names`, the labels are positions among them.
    pub(super) fn stratum_name(&self, stratum: usize) -> String {
        let Some(names) = &self.names else { return self.strata.name(stratum) };
        match names.get(self.strata.labels()[stratum] as usize) {
            Id::Number(label) => format!("stratum {label}"),
            Id::Text(name) => format!("stratum {}", quoted(name)),
        }
    }
}

impl std::fmt::Debug for DrawnSample {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("DrawnSample").field("units", &self.units()).finish_non_exhaustive()
    }
}

pub(super) fn check_intervals(intervals: &[f64], strata: usize) -> Result<()> {
    check_length("intervals", intervals.len(), strata, "stratum")?;
    for (entry, interval) in intervals.iter().enumerate() {
        ensure!(
            interval.is_finite(),
            InvalidArgument,
            "<entry {entry}> of intervals is {interval}; give a finite number for each stratum"
        );
    }
    Ok(())
}
