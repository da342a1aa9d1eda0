//! The groups of a real sample. No later table depends on them.

use super::frames::frame::Frame;
use super::state::key::Purpose;
use super::state::numbering::{ByPlace, ByUnit, Place};
use super::state::record::Record;
use super::{Register, Survey};
use crate::base::{fixed, memory, watch::Watch};
use crate::design::{GroupSet, Grouping};
use crate::error::Result;
use crate::frame::groups::{split, Member};

impl Register {
    /// The group of each of a new survey's sampled places, if it has groups.
    pub(super) fn split(
        &self,
        record: &Record,
        frame: &Frame,
        sample: &[Place],
        watch: &Watch,
    ) -> Result<Vec<u16>> {
        if record.groups.count == 0 {
            return Ok(Vec::new());
        }
        let past = &self.past;
        let mut earlier = ByPlace::filled(frame.len(), None)?;
        // A unit that comes back from a rest, its own or its parent's, has its group from before that.
        let above = record.within.as_ref().and_then(|above| past.patterned(above.survey));
        let pattern = record.pattern.or(above.and_then(|own| past.record(own).pattern));
        let mut rests = pattern.map_or(0, |pattern| pattern.longest_rest());
        let mut waves = memory::collect(record.standing.replaces)?;
        for wave in record.link.into_iter().flat_map(|link| past.waves(link.previous)) {
            memory::push(&mut waves, past.standing_in(wave))?;
            if rests == 0 {
                break;
            }
            let leader = past.record(past.patterned(wave).unwrap_or(wave));
            rests -= usize::from(leader.link.is_none_or(|link| link.rotation.is_some()));
        }
        waves.retain(|&wave| past.record(wave).groups.count == record.groups.count);
        for wave in waves {
            let (places, outcome) = (past.unpack(wave, watch)?, &self.outcomes[wave]);
            for (there, here) in frame.matches(past, wave, &places)?.among(&outcome.sample) {
                let before = outcome.sample.partition_point(|&own| own < there);
                // A certain unit among reserves was in the first group by rule, and has none to keep.
                if !past.record(wave).groups.are_reserves || places.pi[there] < fixed::ONE {
                    earlier[here].get_or_insert(outcome.groups[before]);
                }
            }
        }
        let members = memory::collect(sample.iter().map(|&place| Member {
            stratum: frame.stratum(place) as u32,
            pi: fixed::to_real(frame.pi[place]),
            rank: frame.ranks.get(place).copied(),
            group: earlier[place],
        }))?;
        split(
            &members,
            record.groups,
            &mut past.key.random(Purpose::Groups, past.surveys.len(), 0),
            watch,
        )
    }
}

impl Survey<'_> {
    pub(crate) fn grouping(self) -> Grouping {
        self.record().groups
    }

    /// The number of groups that its sample was split into, or 0.
    pub(crate) fn group_count(self) -> usize {
        self.grouping().count
    }

    pub(crate) fn group_set(self, is_wanted: &[bool]) -> Result<GroupSet> {
        let (groups, pi) = (self.groups()?, self.own_inclusion()?);
        let members =
            groups.entries().filter_map(|(unit, own)| Some((own.checked_sub(1)?, pi[unit])));
        GroupSet::new(self.grouping(), members, memory::copied(is_wanted)?)
    }

    /// Each unit's chance of being in a set of the groups, given the sample, or 0 if it is not in it.
    pub(crate) fn chances(self, set: Option<&GroupSet>) -> Result<ByUnit<f64>> {
        let mut chances = set.into_iter().flat_map(GroupSet::chances);
        self.is_sampled()?.map(|&own| if own { chances.next().unwrap_or(1.0) } else { 0.0 })
    }

    /// The groups of the survey above that it lies under, unless it lies under all.
    pub(crate) fn groups_above(self) -> Result<Option<GroupSet>> {
        let own = self.record().within.as_ref().filter(|own| !own.groups.is_empty());
        own.map(|own| self.at(own.survey).group_set(&own.groups)).transpose()
    }

    /// Each unit's group from 1, or 0 if it has none.
    pub(crate) fn groups(self) -> Result<ByUnit<u16>> {
        let mut groups = ByUnit::filled(self.past().units.len(), 0)?;
        self.sampled_units()?
            .zip(&self.outcome().groups)
            .for_each(|(unit, own)| groups[unit] = own + 1);
        Ok(groups)
    }
}
