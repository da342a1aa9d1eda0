//! What only some surveys have. A later feature adds a section, and leaves the rest of a part as it is.

use super::reader::{invalid, Reader};
use super::sink::Sink;
use crate::base::{memory, numbered::Numbered};
use crate::design::Pattern;
use crate::error::{error, quoted, Result};
use crate::limits;
use crate::register::state::numbering::Unit;
use crate::register::state::past::Past;
use crate::register::state::real::Outcome;
use crate::register::state::record::{PanelLink, Record, Within};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Section {
    Panel,
    Intervals,
    Salt,
    Numbers,
    Pattern,
    Within,
    Links,
    Groups,
    Cluster,
    Reserves,
    GroupsAbove,
    Rules,
    Replaces,
    Closed,
}

/// Each is saved as its number here, so this list only grows.
const SECTIONS: [Section; 14] = [
    Section::Panel,
    Section::Intervals,
    Section::Salt,
    Section::Numbers,
    Section::Pattern,
    Section::Within,
    Section::Links,
    Section::Groups,
    Section::Cluster,
    Section::Reserves,
    Section::GroupsAbove,
    Section::Rules,
    Section::Replaces,
    Section::Closed,
];

pub fn write(record: &Record, outcome: &Outcome, salt: Option<u64>, sink: &mut impl Sink) {
    let is_here = |section: &&Section| match section {
        Section::Panel => record.link.is_some(),
        Section::Intervals => !record.intervals.is_empty(),
        Section::Salt => salt.is_some(),
        Section::Numbers => !outcome.numbers.is_empty(),
        Section::Pattern => record.pattern.is_some(),
        Section::Within => record.within.is_some(),
        Section::Links => !record.links.is_empty(),
        Section::Groups => record.groups.count > 0,
        Section::Cluster => !record.cluster.is_empty(),
        Section::Reserves => record.groups.are_reserves,
        Section::GroupsAbove => record.within.as_ref().is_some_and(|own| !own.groups.is_empty()),
        Section::Rules => !record.standing.panel.is_empty() || !record.standing.avoid.is_empty(),
        Section::Replaces => record.standing.replaces.is_some(),
        Section::Closed => record.closed.is_some(),
    };
    sink.count(SECTIONS.iter().filter(is_here).count());
    for &section in SECTIONS.iter().filter(is_here) {
        sink.code(&SECTIONS, section);
        match section {
            Section::Panel => record.link.iter().for_each(|link| {
                sink.count(link.previous);
                sink.code(&[false, true], link.rotation.is_some());
                sink.put(&link.rotation.unwrap_or(0.0).to_le_bytes());
            }),
            Section::Intervals => {
                sink.list(record.intervals.iter(), |sink, own| sink.put(&own.to_le_bytes()))
            }
            Section::Salt => sink.put(&salt.unwrap_or(0).to_le_bytes()),
            Section::Numbers => {
                sink.list(outcome.numbers.iter(), |sink, own| sink.put(&own.to_le_bytes()))
            }
            Section::Pattern => sink.put(&record.pattern.map_or(0, Pattern::ages).to_le_bytes()),
            Section::Within => record.within.iter().for_each(|above| {
                sink.count(above.survey);
                sink.count(outcome.history.into());
                sink.list(above.parents.iter(), |sink, &unit| sink.varint(unit.number() as u64));
            }),
            Section::Links => {
                let mut next = 0;
                sink.list(record.links.iter(), |sink, &(heir, former)| {
                    sink.step(heir.number(), &mut next);
                    sink.varint(former.number() as u64);
                });
            }
            Section::Groups => {
                sink.count(record.groups.count);
                sink.list(outcome.groups.iter(), |sink, &group| sink.varint(group.into()));
            }
            Section::Cluster => sink.list(record.cluster.iter(), |sink, name| sink.text(name)),
            Section::Reserves => {}
            Section::GroupsAbove => record.within.iter().for_each(|above| {
                sink.list(above.groups.iter(), |sink, &own| sink.code(&[false, true], own));
            }),
            Section::Rules => {
                sink.text(&record.standing.panel);
                sink.put(&record.standing.rotate.to_le_bytes());
                sink.list(record.standing.avoid.iter(), |sink, name| sink.text(name));
            }
            Section::Replaces => record.standing.replaces.iter().for_each(|&old| sink.count(old)),
            Section::Closed => record.closed.iter().for_each(|units| {
                let mut next = 0;
                sink.list(units.iter(), |sink, unit| sink.step(unit.number(), &mut next));
            }),
        }
    }
}

/// Those of the survey that follows `past`. It gives the salt, if there is one.
pub fn read(
    part: &mut Reader,
    record: &mut Record,
    outcome: &mut Outcome,
    past: &Past,
) -> Result<Option<u64>> {
    let (mut last, mut salt, survey) = (None, None, past.surveys.len());
    let mut related = memory::collect(record.relations.iter().map(|relation| relation.survey))?;
    for _ in 0..part.count()? {
        let [tag] = part.take()?;
        let Some(&section) = SECTIONS.get(usize::from(tag)) else {
            return Err(error!(
                Unsupported,
                "survey {} uses something that this release does not know; it is from a newer \
                 release, so update the library",
                quoted(&record.name)
            ));
        };
        part.require(last.replace(section) < Some(section), "list of sections")?;
        match section {
            Section::Panel => {
                let (previous, rotated) = (part.count()?, part.code(&[false, true])?);
                let share = f64::from_le_bytes(part.take()?);
                let fits = (0.0..=f64::from(rotated)).contains(&share);
                part.require(fits && previous < survey, "panel")?;
                record.link = Some(PanelLink { previous, rotation: rotated.then_some(share) });
                memory::push(&mut related, previous)?;
            }
            Section::Intervals => {
                record.intervals = part.column(f64::from_le_bytes)?;
                let fit = record.intervals.iter().all(|size| (0.0..=f64::MAX).contains(size));
                part.require(
                    fit && record.intervals.len() == record.stratum_names.len(),
                    "interval",
                )?;
            }
            Section::Salt => salt = Some(u64::from_le_bytes(part.take()?)),
            Section::Numbers => {
                outcome.numbers = part.column(f64::from_le_bytes)?.into();
                let fit = outcome.numbers.iter().all(|number| (0.0..=1.0).contains(number));
                let is_whole = outcome.numbers.len() == record.size;
                part.require(fit && is_whole && record.size > 0, "random number")?;
            }
            Section::Pattern => {
                record.pattern = Pattern::from_ages(u64::from_le_bytes(part.take()?));
                part.require(record.pattern.is_some(), "pattern")?;
            }
            Section::Within => read_within(part, record, outcome, past)?,
            Section::Links => {
                let mut next = 0;
                record.links = part.list(|part| {
                    next += part.up_to(record.known_units)? + 1;
                    let former = part.up_to(record.known_units)?;
                    part.require(
                        next <= record.known_units && former < record.known_units,
                        "former id",
                    )?;
                    Ok((Unit::new(next - 1), Unit::new(former)))
                })?;
            }
            Section::Groups => {
                record.groups.count = part.count()?;
                part.require(
                    (1..=limits::GROUPS.most).contains(&record.groups.count),
                    "number of groups",
                )?;
                outcome.groups =
                    part.list(|part| Ok(part.up_to(record.groups.count - 1)? as u16))?;
                part.require(outcome.groups.len() == outcome.sample.len(), "list of groups")?;
            }
            Section::Cluster => record.cluster = part.list(|part| memory::text(part.text()?))?,
            Section::Reserves => {
                record.groups.are_reserves = true;
                part.require(record.groups.count > 0, "number of groups")?;
            }
            Section::GroupsAbove => {
                let groups = part.list(|part| part.code(&[false, true]))?;
                let fits = |own: &&mut Within| past.record(own.survey).groups.count == groups.len();
                let above = record.within.as_mut().filter(fits).filter(|_| !groups.is_empty());
                above.ok_or_else(|| invalid(survey + 1, "list of groups"))?.groups = groups;
            }
            Section::Rules => {
                let rules = &mut record.standing;
                rules.panel = memory::text(part.text()?)?;
                rules.rotate = f64::from_le_bytes(part.take()?);
                rules.avoid = part.list(Reader::name)?;
                part.require((0.0..=1.0).contains(&rules.rotate), "share")?;
            }
            Section::Replaces => {
                let old = part.count()?;
                let is_free = old < survey && past.surveys[old].replaced_by.is_none();
                part.require(is_free, "correction")?;
                record.standing.replaces = Some(old);
                memory::push(&mut related, old)?;
            }
            Section::Closed => {
                let mut next = 0;
                record.closed = Some(part.list(|part| {
                    next += part.up_to(record.known_units)? + 1;
                    part.require(next <= record.known_units, "closed unit")?;
                    Ok(Unit::new(next - 1))
                })?);
            }
        }
    }
    part.require(related.iter().all(|&own| past.record(own).level == record.level), "level")?;
    Ok(salt)
}

/// The parents themselves are checked once the places are open.
fn read_within(
    part: &mut Reader,
    record: &mut Record,
    outcome: &mut Outcome,
    past: &Past,
) -> Result<()> {
    let (above, history, survey) = (part.count()?, part.count()?, past.surveys.len());
    let parents = part.list(|part| part.up_to(record.known_units).map(Unit::new))?;
    let fits = parents.is_empty() || parents.len() == record.strata_count();
    part.require(fits && above < survey && history < past.histories, "level")?;
    let level = past.record(above).level.below(!parents.is_empty());
    record.level = level.map_err(|_| invalid(survey + 1, "level"))?;
    (record.within, outcome.history) =
        (Some(Within { survey: above, parents, groups: Vec::new() }), history as u16);
    Ok(())
}
