//! The estimator for surveys of a register, whose histories show what its draws hold fixed.

use super::collapse::doubt_lonely;
use super::estimator::check_list;
use super::features::Features;
use super::fit::Fit;
use super::imbalance::Histories;
use super::kin::Kin;
use super::nest::Nest;
use super::overlaps::Overlaps;
use super::{Change, DrawnSample, Estimator, Values};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{quoted, Result};
use crate::register::{Holders, Origin, Register, Survey, Unit};
use crate::warning::{self, doubt};

/// The histories to use at most, each with the imbalances that a job may then have over all its
/// surveys. A larger job has more strata, over which the histories' noise averages out.
const BUDGETS: [(usize, usize); 3] = [(1_024, 1 << 20), (256, 1 << 26), (64, usize::MAX)];
const FEW_HISTORIES: usize = 32;
/// A further stage whose parents are rarer than this adds too little for a collapsed stratum to show.
const SLIGHT_SHARE: f64 = 0.1;

impl Histories for Holders<'_> {
    fn holding(&mut self, unit: usize) -> impl Iterator<Item = usize> {
        self.of(unit).iter().map(|&m| usize::from(m))
    }
}

impl Register {
    /// Estimates the change from one survey to another. The values come in the order of
    /// [`ids`](Self::ids). For several estimates, an [`estimator`](Self::estimator) is quicker.
    pub fn estimate_change(&self, from: &str, to: &str, values: &Values) -> Result<Change> {
        warning::collect(|| match from == to {
            true => self.prepare(&[from])?.change([0, 0], values),
            false => self.prepare(&[from, to])?.change([0, 1], values),
        })
    }

    /// Prepares the standard errors and replicate weights of some surveys. Its units are those of
    /// [`ids`](Self::ids).
    pub fn estimator(&self, surveys: &[&str]) -> Result<Estimator> {
        warning::collect(|| self.prepare(surveys))
    }

    fn prepare(&self, names: &[&str]) -> Result<Estimator> {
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
        let side_of = |survey: Survey| {
            surveys.iter().take_while(|own| own.number() != survey.number()).count()
        };
        let mut estimator = Estimator::empty(self.ids().len());
        for level in surveys.chunk_by(|a, b| a.level() == b.level()) {
            self.add_level(&mut estimator, level, side_of, &Watch::unlimited())?;
        }
        Ok(Estimator { asked: memory::collect(asked.into_iter().map(side_of))?, ..estimator })
    }

    fn add_level(
        &self,
        estimator: &mut Estimator,
        level: &[Survey],
        side_of: impl Fn(Survey) -> usize,
        watch: &Watch,
    ) -> Result<()> {
        // A survey on its own was still shaped by the one that it kept.
        let previous = level[0].previous().filter(|_| level.len() == 1);
        let surveys = memory::collect(level.iter().copied().chain(previous))?;
        let kin = Kin::new(&surveys, self.ids().len())?;
        let all = memory::try_collect(
            surveys.iter().enumerate().map(|(side, &own)| drawn(own, (&kin, side))),
        )?;
        let all = memory::collect(&all)?;
        let (features, samples) = (Features::new(&all, watch)?, &all[..level.len()]);
        let per_history = level.len() * features.count();
        let budget = BUDGETS.iter().find(|&&(most, cells)| per_history <= cells / most);
        let histories = self.histories().min(budget.map_or(0, |budget| budget.0));
        let holders = |side: usize| {
            let mut holders = self.holders(level[side].name())?;
            kin.units.get(side).map_or(Ok(()), |units| holders.renumber(units)).map(|()| holders)
        };
        let fits =
            Fit::measured(samples, &features, |side| Ok((holders(side)?, histories)), watch)?;
        if histories < FEW_HISTORIES && (level.len() > 1 || !fits[0].imbalance.is_none()) {
            doubt!(
                "the register has only {histories} histories to measure the variance by, so a \
                 standard error can be far too small; use a register with at least {FEW_HISTORIES}"
            );
        }
        let overlaps = self.overlaps_of(samples, &kin, holders, watch)?;
        let first = estimator.add_level(samples, fits, overlaps, watch)?;
        for (k, survey) in level.iter().enumerate() {
            let (earlier, own) = estimator.sides.split_at_mut(first + k);
            let is_subsample = survey.within().is_some_and(|above| above.stage() == survey.stage());
            if let Some(above) = survey.within().map(&side_of) {
                let parents = survey.parents()?;
                let parent = |unit: usize| parents[Unit::new(unit)].map_or(0, Unit::number);
                own[0].nest = Some(Nest::new(
                    &mut own[0].sampled,
                    (above, &earlier[above].sampled),
                    samples[k],
                    parent,
                    is_subsample.then_some((&features, k)),
                )?);
            }
            if is_subsample || own[0].nest.as_ref().is_none_or(|nest| nest.share() > SLIGHT_SHARE) {
                doubt_lonely(samples[k])?;
            }
        }
        Ok(())
    }

    fn overlaps_of<'a>(
        &self,
        samples: &[&DrawnSample],
        kin: &Kin,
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
        let mut overlaps = Overlaps::in_families(samples, |unit| kin.family(unit), shares, watch)?;
        if kin.has_splits() {
            let (mut all, mut first) = (
                memory::try_collect((0..samples.len()).map(holders))?,
                memory::with_capacity(self.histories())?,
            );
            overlaps.join_kin(samples, |[a, b]| {
                first.clear();
                first.extend_from_slice(all[a.0].of(a.1));
                marks.share(&first, all[b.0].of(b.1), pi(a).max(pi(b)))
            });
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
        self.turn += 1;
        first.iter().for_each(|&m| self.last[usize::from(m)] = self.turn);
        let both = second.iter().filter(|&&m| self.last[usize::from(m)] == self.turn).count();
        match first.len().min(second.len()) {
            0 => if_independent,
            rarer => both as f64 / rarer as f64,
        }
    }
}

/// It has the probabilities of its own level, and the numbers that this `side` has among its `kin`.
fn drawn(survey: Survey, (kin, side): (&Kin, usize)) -> Result<DrawnSample> {
    let (selected, pi) = (survey.selected()?, survey.own_inclusion()?.into_values());
    let mut sample =
        DrawnSample::new(&kin.renumbered(side, selected)?, &kin.renumbered(side, pi)?)?;
    let own_units = kin.units.get(side).into_iter().flatten();
    sample.own_units = memory::collect(own_units.map(|own| own.map(|unit| unit.number() as u32)))?;
    // Strata are labelled in the order of their names, which makes neighbours alike.
    let mut names: Vec<(Id, usize)> = memory::collect(survey.stratum_names().zip(0..))?;
    names.sort_unstable();
    if !names.is_empty() {
        let mut labels = memory::filled(names.len(), 0)?;
        names.iter().zip(0..).for_each(|(&(_, stratum), label)| labels[stratum] = label);
        let label = |stratum: Option<u32>| labels[stratum.unwrap_or(0) as usize];
        sample.set_strata(&memory::collect(
            kin.renumbered(side, survey.strata()?)?.into_iter().map(label),
        )?)?;
        if !survey.intervals().is_empty() {
            let interval = |&label: &i64| survey.intervals()[names[label as usize].1];
            sample.intervals = Some(memory::collect(sample.strata.labels().iter().map(interval))?);
        }
        sample.names = Some(IdList::collect(names.iter().map(|&(name, _)| name))?);
    }
    if let Some(scheme) = survey.way().scheme() {
        sample.set_scheme(scheme);
    }
    sample.whole_frame = true;
    sample.is_bound = !survey.relations().is_empty() || survey.origin() == Origin::Reruns;
    let ranks = kin.renumbered(side, survey.ranks()?)?;
    if ranks.iter().any(Option::is_some) {
        sample.set_order(&memory::collect(ranks.iter().map(|rank| rank.unwrap_or(0).into()))?)?;
    }
    Ok(sample)
}
