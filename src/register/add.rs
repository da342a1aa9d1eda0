//! Adds a survey that has been drawn or adopted.

use std::sync::Arc;

use super::frames::frame::Frame;
use super::panels::waves::pattern_of;
use super::saved::Contents;
use super::state::entry::{Entry, LazyTable};
use super::state::numbering::{ByPlace, Unit};
use super::state::provenance::Provenance;
use super::state::real::Outcome;
use super::state::record::{PanelLink, Places, Record, Relation, Within};
use super::state::units::Units;
use super::table::HistoryTable;
use super::{LogRow, Register};
use crate::base::{memory, numbered::Numbered, random::mix, watch::Watch};
use crate::design::{check_text, Id, IdList, ResolvedSurvey};
use crate::error::{ensure, quoted, Result};
use crate::limits;

/// What there is to know of a new survey, besides its frame and its samples.
pub struct Addition<'a> {
    pub name: &'a str,
    pub survey: &'a ResolvedSurvey,
    pub provenance: Provenance,
    pub link: Option<PanelLink>,
    pub relations: Vec<Relation>,
    /// The permanent numbers that an adoption brought.
    pub numbers: ByPlace<u64>,
}

impl Register {
    pub(super) fn check_new(&self, name: &str) -> Result<()> {
        check_text(name, || "the survey's name".to_owned())?;
        ensure!(
            self.past.named(name).is_none(),
            InvalidArgument,
            "the register has a survey {} already; read its stored sample, withdraw it if its \
             design was wrong, or give a new survey another name",
            quoted(name)
        );
        limits::SURVEYS.check(self.past.surveys.len() + 1)
    }

    /// The only step of a draw or an adoption that changes the register. It cannot fail halfway.
    pub(super) fn commit(
        &mut self,
        mut addition: Addition,
        frame: Frame,
        (table, mut outcome): (HistoryTable, Outcome),
        watch: &Watch,
    ) -> Result<()> {
        let (past, survey) = (&self.past, self.outcomes.len());
        let verb = if addition.provenance == Provenance::Drawn { "draw" } else { "adopt" };
        let options = &addition.survey.options;
        let numbers = std::mem::take(&mut addition.numbers);
        let mut record = self.new_record(addition, &frame)?;
        outcome.groups = self.split(&record, &frame, &outcome.sample, watch)?;
        let strata = memory::copied(frame.strata.of_units())?.into();
        let Frame { units, pi, ranks, all_units, .. } = frame;
        let places = Places { units, pi, strata, ranks, numbers };

        let names_of = past.with_strata(&record.stratum_names);
        if let Some(earlier) = names_of {
            record.stratum_names = Arc::clone(&past.record(earlier).stratum_names);
        }
        let (salt, ids, births) = (past.key.salt_of(survey), &all_units.ids, past.units.len());
        let contents =
            Contents { survey, record: &record, outcome: &outcome, salt, ids, births, names_of };
        let head = past.pack(contents, &places, watch)?;
        let row = LogRow::new(verb, Some((&record.name, head.mark)), options)?;
        let frame = Some(digest(&record, &places, &all_units));
        let log = self.log.with([LogRow { frame, ..row }])?;
        memory::reserve(&mut self.past.surveys, 1)?;
        memory::push(&mut self.outcomes, Arc::new(outcome))?;
        let table = Some(LazyTable { saved: None, open: Arc::new(table).into() });
        self.past.surveys.push(Entry {
            record: Arc::new(record),
            head,
            places: Default::default(),
            table,
        });
        let holder = self.past.holder(survey);
        self.past.surveys[holder].places = Arc::new(places).into();
        (self.past.units, self.log) = (Arc::new(all_units), log);
        Ok(())
    }

    fn new_record(&self, addition: Addition, frame: &Frame) -> Result<Record> {
        let Addition { name, survey, provenance, link, relations, .. } = addition;
        let strata = &frame.strata;
        let name_of = |&label: &i64| {
            survey.stratum_names.get(label).map_or(Id::Number(label), |name| name.as_str().into())
        };
        let within = survey.links.within.as_ref().map(|above| {
            let mut parents = Vec::new();
            if !above.parents.is_empty() {
                parents = memory::filled(strata.count(), Unit::new(0))?;
                for (place, &own) in frame.parents.entries() {
                    parents[frame.stratum(place)] = own;
                }
            }
            Ok(Within { survey: above.survey, parents, groups: memory::copied(&above.groups)? })
        });
        Ok(Record {
            name: memory::text(name)?,
            note: memory::text(&survey.note)?,
            release: memory::text(env!("CARGO_PKG_VERSION"))?,
            provenance,
            relations,
            link,
            pattern: pattern_of(&self.past, &survey.links, link),
            level: frame.level,
            within: within.transpose()?,
            links: memory::copied(&frame.links)?,
            follows_links: self.past.has_links(self.past.surveys.len()),
            groups: survey.groups,
            cluster: memory::try_collect(survey.cluster.iter().map(|name| memory::text(name)))?,
            known_units: frame.all_units.len(),
            size: frame.len(),
            stratum_names: Arc::new(IdList::collect(strata.labels().iter().map(name_of))?),
            intervals: survey.intervals_of(strata.labels())?,
            largest_move: frame.largest_move,
        })
    }
}

/// Tells frames apart by their ids, strata and probabilities, in any register and any order of rows.
fn digest(record: &Record, places: &Places, units: &Units) -> u64 {
    let names = &record.stratum_names;
    places.units.entries().fold(0, |sum, (place, &unit)| {
        let stratum =
            if names.len() == 0 { 0 } else { names.get(places.strata[place] as usize).digest() };
        sum.wrapping_add(mix(mix(mix(!units.id(unit).digest()) ^ stratum) ^ places.pi[place]))
    })
}
