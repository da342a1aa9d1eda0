//! The estimator for surveys of a register, whose histories show what its draws hold fixed.

use super::ancestry::find_families;
use super::collapse::doubt_lonely;
use super::common_units::CommonUnits;
use super::estimator::check_list;
use super::features::Features;
use super::gap::{Gap, LEAST_HISTORIES};
use super::imbalance::Histories;
use super::overlaps::Overlaps;
use super::regression::Regression;
use super::{Change, DrawnSample, Estimator, Values};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::error::{quoted, Result};
use crate::register::{Holders, Register, Survey, Unit};
use crate::warning;

/// The histories to use at most, each with the imbalances that a job may then have over all its
/// surveys. A larger job has more strata, over which the histories' noise averages out.
const BUDGETS: [(usize, usize); 3] = [(1_024, 1 << 20), (256, 1 << 26), (64, usize::MAX)];
/// A further stage whose parents are rarer than this adds too little for a collapsed stratum to show.
const SLIGHT_SHARE: f64 = 0.1;

impl Histories for Holders<'_> {
    fn holding(&mut self, unit: usize) -> impl Iterator<Item = usize> {
        self.of(unit).iter().map(|&m| usize::from(m))
    }

    fn expect(&self, units: &[u32]) {
        self.prefetch(units);
    }
}

impl Register {
    /// Estimates the change from one survey to another. The values come in the order of
    /// [`ids`](Self::ids). For several estimates, an [`estimator`](Self::estimator) is quicker.
    pub fn estimate_change(&self, from: &str, to: &str, values: &Values) -> Result<Change> {
        let watch = &Watch::unlimited();
        warning::collect(|| match from == to {
            true => self.prepare(&[from], watch)?.change([0, 0], values),
            false => self.prepare(&[from, to], watch)?.change([0, 1], values),
        })
    }

    /// Prepares the standard errors and replicate weights of some surveys. Its units are those of
    /// [`ids`](Self::ids).
    pub fn estimator(&self, surveys: &[&str]) -> Result<Estimator> {
        warning::collect(|| self.prepare(surveys, &Watch::unlimited()))
    }

    pub(crate) fn prepare(&self, names: &[&str], watch: &Watch) -> Result<Estimator> {
        check_list(names, |name| format!("survey {}", quoted(name)))?;
        let asked = memory::try_collect(names.iter().map(|name| self.survey(name)))?;
        let mut surveys: Vec<Survey> = Vec::new();
        let above =
            asked.iter().flat_map(|own| std::iter::successors(own.within(), |own| own.within()));
        for survey in asked.iter().copied().chain(above) {
            let is_new = surveys.iter().all(|own| own.number() != survey.number());
            memory::extend(&mut surveys, is_new.then_some(survey))?;
        }
        surveys.sort_by_key(|survey| survey.level());
        let position = |survey: Survey| {
            surveys.iter().take_while(|own| own.number() != survey.number()).count()
        };
        let (mut estimator, mut sides) = (Estimator::empty(self.ids().len()), Vec::new());
        for level in surveys.chunk_by(|a, b| a.level() == b.level()) {
            let sets = memory::try_collect(level.iter().map(|own| own.groups_above()))?;
            let above = level.iter().zip(&sets);
            let above =
                above.filter_map(|(own, set)| Some((sides[position(own.within()?)], set.as_ref())));
            let above = estimator.sides_of(&memory::collect(above)?, watch)?;
            memory::extend(&mut sides, (estimator.sides.len()..).take(level.len()))?;
            self.add_level(&mut estimator, level, &above, watch)?;
        }
        let asked = memory::collect(asked.into_iter().map(|own| sides[position(own)]))?;
        Ok(Estimator { asked, ..estimator })
    }

    /// Below the top, `above` has the side that each survey lies within.
    fn add_level(
        &self,
        estimator: &mut Estimator,
        level: &[Survey],
        above: &[usize],
        watch: &Watch,
    ) -> Result<()> {
        // A survey on its own was still shaped by the one that it kept.
        let previous = level[0].kept_first().filter(|_| level.len() == 1);
        let surveys = memory::collect(level.iter().copied().chain(previous))?;
        surveys.iter().try_for_each(|survey| survey.open_design(watch))?;
        let common = CommonUnits::new(&surveys, self.ids().len())?;
        let mut all = memory::try_collect(surveys.iter().enumerate().map(|(side, &own)| {
            watch.spend(32 * self.ids().len())?;
            common.sample(own, side)
        }))?;
        find_families(self, &surveys, &mut all, watch)?;
        let all = memory::collect(&all)?;
        let (features, samples) = (Features::new(&all, watch)?, &all[..level.len()]);
        let per_history = level.len() * features.count();
        let budget = BUDGETS.iter().find(|&&(most, cells)| per_history <= cells / most);
        let histories = self.histories().min(budget.map_or(0, |budget| budget.0));
        let holders = |side: usize| {
            let mut holders = level[side].holders(watch)?;
            common.units.get(side).map_or(Ok(()), |units| holders.renumber(units)).map(|()| holders)
        };
        let fits = Regression::measured(
            samples,
            &features,
            |side| Ok((holders(side)?, histories)),
            watch,
        )?;
        let are_few =
            histories < LEAST_HISTORIES && (level.len() > 1 || !fits[0].imbalance.is_none());
        // One cluster in any sample leaves all of them without their families' covariances.
        let gap = samples.iter().find_map(|own| own.gap.filter(|&gap| gap == Gap::OneCluster));
        let gap = are_few.then_some(Gap::FewHistories(histories)).or(gap);
        let overlaps = self.overlaps_of(samples, holders, watch)?;
        let first = estimator.add_level(samples, fits, overlaps, watch)?;
        for (k, survey) in level.iter().enumerate() {
            let is_subsample = survey.within().is_some_and(|above| above.stage() == survey.stage());
            if let Some(&above) = above.get(k) {
                let parents = survey.parents()?;
                let parent = |unit: usize| parents[Unit::new(unit)].map_or(0, Unit::number);
                let subsample = is_subsample.then_some((samples[k], &features));
                estimator.nest([first + k, above], parent, subsample)?;
            }
            let own = &mut estimator.sides[first + k];
            own.gap = gap.or(own.gap);
            if is_subsample || own.nest.as_ref().is_none_or(|nest| nest.share() > SLIGHT_SHARE) {
                doubt_lonely(samples[k])?;
            }
        }
        Ok(())
    }

    fn overlaps_of<'a>(
        &self,
        samples: &[&DrawnSample],
        holders: impl Fn(usize) -> Result<Holders<'a>>,
        watch: &Watch,
    ) -> Result<Overlaps> {
        let mut marks = Marks { last: memory::filled(self.histories(), 0)?, turn: 0 };
        let pi = |(side, unit): (usize, usize)| samples[side].pi[unit];
        let shares = |[a, b]: [usize; 2], units: &[usize]| {
            let [mut first, mut second] = [holders(a)?, holders(b)?];
            memory::collect(
                units
                    .iter()
                    .map(|&k| marks.share(first.of(k), second.of(k), pi((a, k)).max(pi((b, k))))),
            )
        };
        let mut overlaps = Overlaps::new(samples, shares, watch)?;
        if !samples[0].families.is_empty() {
            let (mut all, mut first) = (
                memory::try_collect((0..samples.len()).map(holders))?,
                memory::with_capacity(self.histories())?,
            );
            overlaps.join_kin(samples, |[a, b]| {
                first.clear();
                first.extend_from_slice(all[a.0].of(a.1));
                watch.spend(4 * first.len() + 20)?;
                let second = all[b.0].of(b.1);
                Ok([marks.both(&first, second), first.len(), second.len()])
            })?;
        }
        Ok(overlaps)
    }
}

/// The last turn in which each history was marked.
struct Marks {
    last: Vec<usize>,
    turn: usize,
}

impl Marks {
    /// Of the histories that hold a unit in the survey where it is rarer, the share that also hold it
    /// in the other. Unlike a share of all histories, it is exactly 1 for a unit that is always kept.
    fn share(&mut self, first: &[u16], second: &[u16], if_independent: f64) -> f64 {
        match first.len().min(second.len()) {
            0 => if_independent,
            rarer => self.both(first, second) as f64 / rarer as f64,
        }
    }

    fn both(&mut self, first: &[u16], second: &[u16]) -> usize {
        self.turn += 1;
        first.iter().for_each(|&m| self.last[usize::from(m)] = self.turn);
        second.iter().filter(|&&m| self.last[usize::from(m)] == self.turn).count()
    }
}
