//! Some of a sample's groups are a subsample of it, whose histories are the same groups renumbered.

use super::estimator::SetSide;
use super::features::Features;
use super::imbalance::Histories;
use super::overlaps::Overlaps;
use super::regression::Regression;
use super::{DrawnSample, Estimator};
use crate::base::random::{Random, Stream};
use crate::base::{memory, watch::Watch};
use crate::design::GroupSet;
use crate::error::Result;
use crate::warning::doubt;

const LEAST_HISTORIES: usize = 64;
/// Groups take strict turns along their order, so they hold a finer trend fixed than a draw does.
const STRIDE: f64 = 2.0 / 3.0;

/// One of the estimator's sides, and the set to take of it.
struct Part<'a> {
    side: usize,
    set: &'a GroupSet,
    /// The group of each of its level's units, where that was left to chance.
    by_unit: Vec<Option<u16>>,
}

struct Renumberings<'a> {
    part: &'a Part<'a>,
    /// Each serves once for each group, shifted round by one more.
    shuffles: &'a [Vec<usize>],
}

impl Histories for Renumberings<'_> {
    fn holding(&mut self, unit: usize) -> impl Iterator<Item = usize> {
        let (is_wanted, shuffles) = (&self.part.set.is_wanted, self.shuffles);
        let (group, count) = (self.part.by_unit[unit], is_wanted.len());
        let holds = move |&m: &usize| {
            group.is_some_and(|own| is_wanted[(shuffles[m / count][usize::from(own)] + m) % count])
        };
        (0..count * shuffles.len()).filter(holds)
    }
}

impl Estimator {
    /// Makes a new list of its samples: each is one of the old, or a set of that one's groups.
    pub(crate) fn of_groups(
        mut self,
        wanted: &[(usize, Option<&GroupSet>)],
        watch: &Watch,
    ) -> Result<Self> {
        let wanted = memory::collect(wanted.iter().map(|own| (self.asked[own.0], own.1)))?;
        Ok(Self { asked: self.sides_of(&wanted, watch)?, ..self })
    }

    /// The side for each of some sides with a set of its groups. It adds those that are new.
    pub(super) fn sides_of(
        &mut self,
        wanted: &[(usize, Option<&GroupSet>)],
        watch: &Watch,
    ) -> Result<Vec<usize>> {
        let position = |all: &[SetSide], side: usize, set: &GroupSet| {
            all.iter()
                .find(|own| own.whole == side && own.is_wanted == set.is_wanted)
                .map(|own| own.side)
        };
        let sets =
            wanted.iter().filter_map(|own| Some((own.0, own.1.filter(|set| set.share() < 1.0)?)));
        let sets = sets.filter(|own| position(&self.set_sides, own.0, own.1).is_none());
        let mut sets =
            memory::collect(sets.map(|own| ((self.level_of(own.0), own.1.is_wanted.len()), own)))?;
        sets.sort_by_key(|&(level, (side, set))| (level, side, &set.is_wanted));
        sets.dedup();
        for level in sets.chunk_by(|a, b| a.0 == b.0) {
            let parts =
                memory::try_collect(level.iter().map(|&(_, (side, set))| self.part(side, set)))?;
            for (part, side) in parts.iter().zip(self.sides.len()..) {
                let is_wanted = memory::copied(&part.set.is_wanted)?;
                memory::push(&mut self.set_sides, SetSide { whole: part.side, is_wanted, side })?;
            }
            self.add_parts(&parts, watch)?;
            self.joint = None;
        }
        let side = |&(side, set): &(usize, Option<&GroupSet>)| {
            set.and_then(|set| position(&self.set_sides, side, set)).unwrap_or(side)
        };
        memory::collect(wanted.iter().map(side))
    }

    fn part<'a>(&self, side: usize, set: &'a GroupSet) -> Result<Part<'a>> {
        let mut by_unit = memory::filled(self.levels[self.level_of(side)].units, None)?;
        let members = self.sides[side].members.iter().zip(&set.groups).zip(&set.is_fixed);
        for ((member, &group), _) in members.filter(|own| !own.1) {
            by_unit[member.0 as usize] = Some(group);
        }
        Ok(Part { side, set, by_unit })
    }

    fn add_parts(&mut self, parts: &[Part], watch: &Watch) -> Result<()> {
        let (count, random) = (parts[0].set.is_wanted.len(), &mut Random::new(0, Stream::Estimate));
        let shuffles = memory::try_collect((0..LEAST_HISTORIES.div_ceil(count)).map(|_| {
            let mut numbers = memory::collect(0..count)?;
            random.shuffle(&mut numbers);
            Ok(numbers)
        }))?;
        let all = memory::try_collect(parts.iter().map(|part| self.subsample(part)))?;
        let samples = memory::collect(&all)?;
        let features = Features::new(&samples, watch)?;
        let histories = |k: usize| {
            Ok((Renumberings { part: &parts[k], shuffles: &shuffles }, count * shuffles.len()))
        };
        let fits = Regression::measured(&samples, &features, histories, watch)?;
        let shares = |pair: [usize; 2], units: &[usize]| {
            memory::filled(units.len(), share(pair.map(|k| &parts[k])))
        };
        let first =
            self.add_level(&samples, fits, Overlaps::new(&samples, shares, watch)?, watch)?;
        for (k, part) in parts.iter().enumerate() {
            self.nest([first + k, part.side], |unit| unit, Some((samples[k], &features)))?;
        }
        samples.into_iter().try_for_each(doubt_thin)
    }

    fn subsample(&self, Part { side, set, by_unit }: &Part) -> Result<DrawnSample> {
        let (mut selected, mut pi) =
            (memory::filled(by_unit.len(), false)?, memory::filled(by_unit.len(), 0.0)?);
        for (member, chance) in self.sides[*side].members.iter().zip(set.chances()) {
            (selected[member.0 as usize], pi[member.0 as usize]) =
                (chance > 0.0, chance.max(set.share()));
        }
        let mut sample = DrawnSample::new(&selected, &pi)?;
        let (mut labels, side) = (memory::filled(pi.len(), 0)?, &self.sides[*side]);
        sample.own_units = memory::filled(pi.len(), None)?;
        for (&(number, label), &(unit, _)) in side.members.iter().zip(&side.sampled) {
            (labels[number as usize], sample.own_units[number as usize]) =
                (label, Some(unit as u32));
        }
        if !side.keys.is_empty() {
            let mut keys = memory::filled(pi.len(), 0.0)?;
            side.members
                .iter()
                .zip(&side.keys)
                .for_each(|(member, &key)| keys[member.0 as usize] = key);
            sample.set_order(&keys)?;
        }
        // The units that keep their groups have a say that outranks the order.
        (sample.whole_frame, sample.is_bound, sample.stride) = (true, true, STRIDE);
        sample.set_strata(&labels).map(|()| sample)
    }
}

/// A unit's chance of being in both sets, over that of being in the smaller. It rests on how many of
/// the units in both samples have kept their group.
fn share([one, other]: [&Part; 2]) -> f64 {
    let both = one.by_unit.iter().zip(&other.by_unit).filter(|(a, b)| a.is_some() && b.is_some());
    let kept = both.clone().filter(|(a, b)| a == b).count() as f64 / both.count().max(1) as f64;
    let (count, shares) = (one.set.is_wanted.len() as f64, [one.set.share(), other.set.share()]);
    let common = one.set.is_wanted.iter().zip(&other.set.is_wanted).filter(|(&a, &b)| a && b);
    let common = common.count() as f64 / count;
    let if_moved = (count * shares[0] * shares[1] - common) / (count - 1.0);
    (kept * common + (1.0 - kept) * if_moved) / shares[0].min(shares[1])
}

fn doubt_thin(sample: &DrawnSample) -> Result<()> {
    let mut counts = memory::filled(sample.strata.count(), 0)?;
    sample.random_units().for_each(|k| counts[sample.strata.of(k)] += 1);
    if let lonely @ 1.. = counts.iter().filter(|&&count| count == 1).count() {
        doubt!(
            "the groups hold only one unit in {lonely} of the strata; each such stratum is collapsed \
             with a similar one, which tends to overstate the variance"
        );
    }
    Ok(())
}
