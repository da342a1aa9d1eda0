//! Writes a new survey's head.

use super::sink::{Buffer, Sink};
use super::{sections, BREACHES, CAUSES, GOALS, ORIGINS, SCHEMES};
use crate::base::{checksum::crc32, numbered::Numbered};
use crate::design::IdList;
use crate::error::Result;
use crate::register::state::block::Block;
use crate::register::state::head::{Head, Source, Summary};
use crate::register::state::real::Outcome;
use crate::register::state::record::Record;
use crate::register::state::shared::Shared;

/// All that is saved of a survey, but for its places and its table.
#[derive(Clone, Copy)]
pub struct Contents<'a> {
    pub survey: usize,
    pub record: &'a Record,
    pub outcome: &'a Outcome,
    pub salt: Option<u64>,
    /// The register's ids, and the first that is new in this survey.
    pub ids: &'a IdList,
    pub births: usize,
    /// An earlier survey whose strata have the same names.
    pub names_of: Option<usize>,
}

impl Contents<'_> {
    pub(super) fn head(
        self,
        previous_mark: u32,
        (source, columns): (Source, &[u8]),
        summary: Summary,
    ) -> Result<Head> {
        let (Self { survey, record, ids, births, names_of, .. }, mut sink) =
            (self, Buffer::default());
        sink.count(survey);
        description(record, &mut sink);
        sink.ids((births..record.known_units).map(|unit| ids.get(unit)));
        sink.varint(names_of.map_or(0, |earlier| earlier as u64 + 1));
        if names_of.is_none() {
            sink.ids(record.stratum_names.iter());
        }
        sink.varint(record.size as u64);
        match source {
            Source::Alone => sink.varint(0),
            Source::ChangesFrom(other) | Source::SameAs(other) => {
                sink.varint(other as u64 + 1);
                sink.code(&[false, true], matches!(source, Source::SameAs(_)));
            }
        }
        sink.varint(columns.len() as u64);
        let start = sink.bytes.len();
        outcome(self.outcome, &mut sink);
        sections::write(record, self.outcome, self.salt, &mut sink);
        let bytes = sink.finish()?;
        let mark = mark(previous_mark, record, [&bytes[..start], columns, &bytes[start..]]);
        // The copies have no room to spare.
        let (description, places) = (Shared::copy_of(&bytes)?, Shared::copy_of(columns)?);
        Ok(Head { description, places: Block::in_memory(places), source, summary, mark })
    }
}

/// The checksum of a survey and of all before it, without its release. The pieces are its description
/// up to the places, the places, and the rest of its description.
pub fn mark(previous: u32, record: &Record, [before, places, after]: [&[u8]; 3]) -> u32 {
    let (number_and_name, rest) = before.split_at(4 + 4 + record.name.len());
    [number_and_name, &rest[4 + record.release.len()..], places, after]
        .into_iter()
        .fold(previous, crc32)
}

fn description(record: &Record, sink: &mut impl Sink) {
    [&record.name, &record.release, &record.note].into_iter().for_each(|text| sink.text(text));
    let (origin, scheme) = record.provenance.to_pair();
    sink.code(&ORIGINS, origin);
    sink.code(&SCHEMES, scheme);
    sink.put(&record.largest_move.to_le_bytes());
    sink.list(record.relations.iter(), |sink, relation| {
        sink.count(relation.survey);
        sink.code(&GOALS, relation.goal);
        sink.put(&relation.priority.to_le_bytes());
        sink.put(&relation.weight.to_le_bytes());
        sink.put(&relation.share.to_le_bytes());
    });
}

fn outcome(outcome: &Outcome, sink: &mut impl Sink) {
    let mut next = 0;
    sink.list(outcome.sample.iter(), |sink, place| sink.step(place.number(), &mut next));
    sink.list(outcome.exceptions.iter(), |sink, exception| {
        sink.count(exception.unit);
        sink.count(exception.survey);
        sink.code(&BREACHES, exception.breach);
        sink.code(&CAUSES, exception.cause);
    });
}
