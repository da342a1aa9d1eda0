//! Opens saved bytes. It trusts none of them, even where the checksum is right.

use std::sync::Arc;

use super::layout::{self, is_damage, Depth, Extent, Layout, SurveyPart, FORMAT};
use super::read_survey::{self, Loaded};
use super::reader::{damaged, invalid};
use super::stream::Stream;
use super::write::mark;
use super::{older, Register};
use crate::base::{memory, watch::Watch};
use crate::design::IdList;
use crate::error::Result;
use crate::register::state::block::{Block, OpenFile};
use crate::register::state::entry::{Entry, LazyTable};
use crate::register::state::head::{summary, Head, Summary};
use crate::register::state::key::Key;
use crate::register::state::level::Level;
use crate::register::state::past::Past;
use crate::register::state::real::Outcome;
use crate::register::state::record::Within;
use crate::register::state::{real, shared::Shared, units::Units};

/// How a register is read.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    /// Where places and tables are left until they are needed. Without it, they come into memory.
    pub source: Option<&'a Arc<OpenFile>>,
    /// Only `Descriptions` leaves them unchecked until then.
    pub depth: Depth,
}

/// A register that is being read.
struct Loading<'a> {
    register: Register,
    ids: IdList,
    checks: bool,
    watch: &'a Watch<'a>,
}

pub fn register(file: &mut Stream, reading: Reading) -> Result<Register> {
    match layout::format(file)? {
        FORMAT => {
            let layout = Layout::scan(file, reading.depth)?;
            from_layout(layout, file, reading)
        }
        format => from_older(format, file, reading),
    }
}

pub fn from_layout(layout: Layout, file: &mut Stream, reading: Reading) -> Result<Register> {
    let checks = reading.depth != Depth::Descriptions || reading.source.is_none();
    let mut loading = Loading::new((layout.seed, layout.histories), checks, file.watch);
    let mut block = |extent: Extent| match reading.source {
        Some(source) => Block::in_file(source, extent),
        None => Ok(Block::InMemory(Shared::new(extent.read(file, true)?), extent.id.crc)),
    };
    let real = layout.surveys.first().map(|first| first.real);
    for (survey, part) in layout.surveys.into_iter().enumerate() {
        if Some(part.real) != real || part.real >= layout.histories {
            return Err(invalid(survey + 1, "real history"));
        }
        loading.register.real = part.real as u16;
        let table = (part.table.id.length > 0).then(|| block(part.table)).transpose()?;
        loading.add_part(block(part.places)?, table, part)?;
    }
    let register = loading.finish(true)?;
    Ok(Register { withdrawn: Arc::new(layout.withdrawn), log: layout.log, ..register })
}

/// Formats 1 and 2 are always checked whole, since their summaries must be worked out.
fn from_older(format: u32, file: &mut Stream, reading: Reading) -> Result<Register> {
    let header = older::header(file, format)?;
    let mut loading = Loading::new((header.seed, header.histories), true, file.watch);
    let passes = |error: &_| reading.depth == Depth::UpToFault && is_damage(error);
    for survey in 0..header.surveys {
        let body = match file.body() {
            Err(error) if passes(&error) => return loading.finish(false),
            body => body?,
        };
        loading.register.real = header.real;
        let (past, ids) = (&loading.register.past, &mut loading.ids);
        let (loaded, head, table) = older::survey((&body, format), past, ids, file.watch)?;
        // A table of format 1 is not the one in its file.
        let source = reading.source.filter(|_| format > 1);
        let table = table.map(|table| match source {
            Some(source) => {
                let start = file.at - size_of::<u32>() as u64 - table.id().length;
                Block::in_file(source, Extent { survey, start, id: table.id() })
            }
            None => Ok(table),
        });
        loading.add(loaded, head, table.transpose()?)?;
    }
    let withdrawn = match older::withdrawn(file, format) {
        Err(error) if passes(&error) => Vec::new(),
        marks => marks?,
    };
    Ok(Register { withdrawn: Arc::new(withdrawn), ..loading.finish(false)? })
}

impl<'a> Loading<'a> {
    fn new((seed, histories): ([u8; 8], usize), checks: bool, watch: &'a Watch) -> Self {
        let key = Key::new(u64::from_le_bytes(seed));
        let past = Past { key, histories, units: Arc::default(), surveys: Vec::new() };
        let (real, outcomes, withdrawn, log) =
            (real::choose(&past, Level::TOP), Vec::new(), Arc::default(), Default::default());
        Self {
            register: Register { past, real, outcomes, withdrawn, log },
            ids: IdList::default(),
            checks,
            watch,
        }
    }

    fn add_part(&mut self, places: Block, table: Option<Block>, part: SurveyPart) -> Result<()> {
        let (past, description) = (&self.register.past, part.description);
        let loaded = read_survey::survey(
            &description,
            Some(places.id().length),
            past,
            &mut self.ids,
            self.watch,
        )?;
        if self.checks {
            let bytes = places.fetch(self.watch)?;
            let (before, after) = description.as_ref().split_at(loaded.places.start);
            if mark(past.last_mark(), &loaded.record, [before, &bytes, after]) != part.mark {
                return Err(invalid(past.surveys.len() + 1, "mark"));
            }
        }
        let summary = Summary { digest: part.summary[0], least_pi: part.summary[1] };
        let head = Head { description, places, source: loaded.source, summary, mark: part.mark };
        self.add(loaded, head, table)
    }

    fn add(&mut self, loaded: Loaded, head: Head, table: Option<Block>) -> Result<()> {
        let (register, Loaded { record, outcome, salt, .. }) = (&mut self.register, loaded);
        let (survey, level, is_within) =
            (register.outcomes.len(), record.level, record.within.is_some());
        salt.map_or(Ok(()), |salt| register.past.key.add_salt(survey, salt))?;
        let (is_whole, table) = (table.is_some(), table.map(LazyTable::closed));
        let entry = Entry { record: Arc::new(record), head, places: Default::default(), table };
        memory::push(&mut register.outcomes, Arc::new(outcome))?;
        memory::push(&mut register.past.surveys, entry)?;
        let (real, outcome) = (register.real_on(level), &register.outcomes[survey]);
        if is_within && outcome.history != real {
            return Err(invalid(survey + 1, "real history"));
        }
        if self.checks && is_whole {
            let table = register.past.unpack_table(survey, self.watch)?;
            if real::sample(&table, real.into(), self.watch)? != outcome.sample {
                return Err(invalid(survey + 1, "sample"));
            }
        }
        Ok(())
    }

    fn finish(self, has_summaries: bool) -> Result<Register> {
        let Self { mut register, ids, checks, watch } = self;
        register.past.units = Arc::new(Units::new(ids, watch)?);
        if !register.past.units.are_distinct(watch)? {
            return Err(damaged("two units have one id".to_owned()));
        }
        if checks {
            check_places(&mut register.past, has_summaries, watch)?;
            check_parents(&register, watch)?;
        }
        Ok(register)
    }
}

/// Each unit below the top has a parent that was sampled.
fn check_parents(Register { past, outcomes, .. }: &Register, watch: &Watch) -> Result<()> {
    for survey in 0..past.surveys.len() {
        let Some(Within { survey: above, groups, .. }) = &past.record(survey).within else {
            continue;
        };
        let (own, places) = (past.unpack(survey, watch)?, past.unpack(*above, watch)?);
        let Outcome { sample, groups: of_sample, .. } = &*outcomes[*above];
        let is_under = |&k: &usize| groups.is_empty() || groups[usize::from(of_sample[k])];
        let mut sampled =
            memory::collect((0..sample.len()).filter(is_under).map(|k| places.units[sample[k]]))?;
        sampled.sort_unstable();
        if past.parents(survey, &own)?.iter().any(|parent| sampled.binary_search(parent).is_err()) {
            return Err(invalid(survey + 1, "parent"));
        }
    }
    Ok(())
}

/// Opens each survey's places in turn. That needs the order of all the ids, and so comes last.
fn check_places(past: &mut Past, has_summaries: bool, watch: &Watch) -> Result<()> {
    let mut open = 0;
    for survey in 0..past.surveys.len() {
        let holder = past.holder(survey);
        let mut found = past.surveys[holder].head.summary;
        if holder == survey {
            let places = past.unpack(survey, watch)?;
            past.surveys[std::mem::replace(&mut open, survey)].places.take();
            found = summary(&places);
            past.surveys[survey].places = places.into();
        }
        if std::mem::replace(&mut past.surveys[survey].head.summary, found) != found
            && has_summaries
        {
            return Err(invalid(survey + 1, "summary"));
        }
    }
    Ok(())
}
