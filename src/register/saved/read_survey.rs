//! Reads and checks one survey's description.

use std::ops::Range;
use std::sync::Arc;

use super::packing::CHAIN;
use super::reader::{invalid, Reader};
use super::{sections, BREACHES, CAUSES, GOALS, ORIGINS, SCHEMES};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::IdList;
use crate::error::Result;
use crate::limits;
use crate::options::Goal;
use crate::register::state::exception::Exception;
use crate::register::state::head::Source;
use crate::register::state::level::Level;
use crate::register::state::numbering::Place;
use crate::register::state::past::Past;
use crate::register::state::provenance::Provenance;
use crate::register::state::real::Outcome;
use crate::register::state::record::{Record, Relation};

pub struct Loaded {
    pub record: Record,
    pub outcome: Outcome,
    pub salt: Option<u64>,
    pub source: Source,
    /// Where format 2 has the places among the bytes that were read, and where those end.
    pub places: Range<usize>,
    pub end: usize,
}

/// The survey that follows `past`. Its births are added to `ids`. `apart` is the length of its places
/// if those and its table lie elsewhere, as in format 3.
pub fn survey(
    body: &[u8],
    apart: Option<u64>,
    past: &Past,
    ids: &mut IdList,
    watch: &Watch,
) -> Result<Loaded> {
    let survey = past.surveys.len();
    let part = &mut Reader::new(body, survey + 1, watch);
    let mut record = description(part, past)?;
    part.add_ids(ids)?;
    record.stratum_names = match part.up_to(survey)?.checked_sub(1) {
        Some(earlier) => Arc::clone(&past.record(earlier).stratum_names),
        None => {
            let mut names = IdList::default();
            part.add_ids(&mut names).map(|()| Arc::new(names))?
        }
    };
    (record.known_units, record.size) = (ids.len(), part.up_to(ids.len())?);
    let source = source(part, past, &record)?;
    let (length, start) = (part.varint()?, part.at);
    let has_own = !matches!(source, Source::SameAs(_));
    part.require((has_own || length == 0) && apart.is_none_or(|known| known == length), "length")?;
    if apart.is_none() {
        part.bytes(usize::try_from(length).unwrap_or(usize::MAX))?;
    }
    let places = start..part.at;
    let mut next = 0;
    let sample = part.list(|part| {
        next += part.up_to(record.size.saturating_sub(next))? + 1;
        Ok(Place::new(next - 1))
    })?;
    let mut outcome = outcome(part, &record, sample, survey)?;
    let salt = sections::read(part, &mut record, &mut outcome, past)?;
    apart.map_or(Ok(()), |_| part.end())?;
    Ok(Loaded { record, outcome, salt, source, places, end: part.at })
}

/// The fields up to the relations.
pub fn description(part: &mut Reader, past: &Past) -> Result<Record> {
    let survey = part.count()?;
    part.require(survey == past.surveys.len(), "position")?;
    let (name, release, note) = (part.name()?, part.name()?, memory::text(part.text()?)?);
    part.require(past.named(&name).is_none(), "name")?;
    let provenance = Provenance::from_pair(part.code(&ORIGINS)?, part.code(&SCHEMES)?);
    let provenance = provenance.ok_or_else(|| invalid(survey + 1, "scheme"))?;
    let largest_move = f64::from_le_bytes(part.take()?);
    part.require((0.0..=1.0).contains(&largest_move), "largest move")?;
    let relations = part.list(|part| relation(part, survey))?;
    part.require(relations.is_sorted_by(|a, b| a.survey < b.survey), "list of relations")?;
    Ok(Record {
        name,
        release,
        note,
        provenance,
        largest_move,
        relations,
        link: None,
        pattern: None,
        level: Level::TOP,
        within: None,
        links: Vec::new(),
        follows_links: past.has_links(survey),
        groups: Default::default(),
        cluster: Vec::new(),
        intervals: Vec::new(),
        known_units: 0,
        size: 0,
        stratum_names: Arc::default(),
    })
}

fn relation(part: &mut Reader, earlier_surveys: usize) -> Result<Relation> {
    let (survey, goal) = (part.count()?, part.code(&GOALS)?);
    let priority = i32::from_le_bytes(part.take()?);
    let (weight, share) = (f64::from_le_bytes(part.take()?), f64::from_le_bytes(part.take()?));
    let most = f64::from(goal == Goal::Maximize);
    let fits = weight > 0.0 && weight.is_finite() && (0.0..=most).contains(&share);
    part.require(fits && survey < earlier_surveys, "relation")?;
    Ok(Relation { survey, goal, priority, weight, share })
}

fn source(part: &mut Reader, past: &Past, record: &Record) -> Result<Source> {
    let Some(other) = part.up_to(past.surveys.len())?.checked_sub(1) else {
        return Ok(Source::Alone);
    };
    let shape = |record: &Record| (record.size, record.strata_count());
    let (source, fits) = match part.code(&[false, true])? {
        true => (Source::SameAs(other), shape(past.record(other)) == shape(record)),
        false => (Source::ChangesFrom(other), past.chain(other) < CHAIN),
    };
    part.require(fits && past.holder(other) == other, "base").map(|()| source)
}

/// Checks the sample, and reads the exceptions that follow it.
pub fn outcome(
    part: &mut Reader,
    record: &Record,
    sample: Vec<Place>,
    survey: usize,
) -> Result<Outcome> {
    part.require(record.known_units <= limits::UNITS.most, "frame")?;
    let within = sample.last().is_none_or(|&place| place.number() < record.size);
    part.require(within && sample.is_sorted_by(|a, b| a < b), "sample")?;
    let exceptions = part.list(|part| {
        let (unit, related) = (part.count()?, part.count()?);
        part.require(unit < record.known_units && related < survey, "exception")?;
        Ok(Exception {
            unit,
            survey: related,
            breach: part.code(&BREACHES)?,
            cause: part.code(&CAUSES)?,
        })
    })?;
    Ok(Outcome { sample, exceptions, ..Outcome::default() })
}
