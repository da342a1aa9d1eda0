//! Opens saved bytes as they come. It trusts none of them, even where the checksum is right.

use std::sync::Arc;

use super::outline::Outline;
use super::read_survey::{self, Loaded};
use super::reader::{damaged, invalid, Reader};
use super::stream::Stream;
use super::{format_1, Register, FORMAT, MAGIC};
use crate::base::{memory, watch::Watch};
use crate::design::IdList;
use crate::error::{ensure, ErrorKind, Result};
use crate::limits;
use crate::register::state::entry::{Entry, LazyTable};
use crate::register::state::head::summary;
use crate::register::state::key::Key;
use crate::register::state::past::Past;
use crate::register::state::real::Outcome;
use crate::register::state::record::Within;
use crate::register::state::saved_table::{OpenFile, SavedTable};
use crate::register::state::{real, shared::Shared, units::Units};

/// Each table is checked and then left in the `source`, if that is given.
pub fn register(file: &mut Stream, source: Option<&OpenFile>) -> Result<Register> {
    let ((mut register, surveys, format), watch) = (header(file)?, file.watch);
    let mut ids = IdList::default();
    for survey in 0..surveys {
        add_survey(file, &mut register, &mut ids, format)?;
        let real = register.real_on(register.past.record(survey).level);
        if register.past.record(survey).within.is_some()
            && register.outcomes[survey].history != real
        {
            return Err(invalid(survey + 1, "real history"));
        }
        if register.past.surveys[survey].table.is_some() {
            let table = register.past.unpack_table(survey, watch)?;
            if real::sample(&table, real.into(), watch)? != register.outcomes[survey].sample {
                return Err(invalid(survey + 1, "sample"));
            }
        }
        let Entry { head, table, .. } = &mut register.past.surveys[survey];
        if let (Some(source), Some(LazyTable { saved: Some(saved), .. })) = (source, table) {
            // A table of format 1 is not the one in its file.
            if format > 1 {
                *saved = SavedTable::left_in(source, file.end_of_body(), &saved.fetch(watch)?)?;
                head.detach()?;
            }
        }
    }
    register.withdrawn = Arc::new(withdrawn(file, format)?);
    register.past.units = Arc::new(Units::new(ids, watch)?);
    if !register.past.units.are_distinct(watch)? {
        return Err(damaged("two units have one id".to_owned()));
    }
    check_places(&mut register.past, watch)?;
    check_parents(&register, watch).map(|()| register)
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
fn check_places(past: &mut Past, watch: &Watch) -> Result<()> {
    let mut open = 0;
    for survey in 0..past.surveys.len() {
        let holder = past.holder(survey);
        if holder == survey {
            let places = past.unpack(survey, watch)?;
            past.surveys[std::mem::replace(&mut open, survey)].places.take();
            past.surveys[survey].head.summary = summary(&places);
            past.surveys[survey].places = places.into();
        }
        past.surveys[survey].head.summary = past.surveys[holder].head.summary;
    }
    Ok(())
}

/// Holds one survey's bytes at a time, and opens none.
pub fn outline(file: &mut Stream) -> Result<Outline> {
    let (mut register, surveys, format) = header(file)?;
    let (mut outline, mut ids) = (register.outline(file.watch)?, IdList::default());
    for survey in 0..surveys {
        add_survey(file, &mut register, &mut ids, format)?;
        let entry = &mut register.past.surveys[survey];
        outline.add(entry, file.watch)?;
        (entry.head.bytes, entry.table) = Default::default();
    }
    outline.withdrawn = withdrawn(file, format)?;
    Ok(outline)
}

/// An empty register, the number of its surveys, and the format.
fn header(file: &mut Stream) -> Result<(Register, usize, u32)> {
    let (mut magic, mut format) = ([0; 8], [0; 4]);
    let magic = &mut magic[..file.left.min(8) as usize];
    file.fill(magic)?;
    ensure!(
        MAGIC.starts_with(magic),
        InvalidArgument,
        "these bytes are not a saved register, or were changed by being copied as text; copy the \
         file in binary mode"
    );
    file.fill(&mut format)?;
    let format = u32::from_le_bytes(format);
    ensure!(
        format <= FORMAT,
        Unsupported,
        "the register has format {format}, and this release reads up to format {FORMAT}; it is \
         from a newer release, so update the library"
    );
    let body = file.body(0)?;
    let header = &mut Reader::new(&body, 0, file.watch);
    let key = Key::new(u64::from_le_bytes(header.take()?));
    let (histories, real, surveys) = (header.count()?, header.count()?, header.count()?);
    let fits =
        real < histories && histories <= limits::HISTORIES.most && surveys <= limits::SURVEYS.most;
    header.require(format > 0 && fits, "header")?;
    header.end()?;
    let past = Past { key, histories, units: Arc::default(), surveys: Vec::new() };
    let (outcomes, withdrawn) = Default::default();
    Ok((Register { past, real: real as u16, outcomes, withdrawn }, surveys, format))
}

/// Checks all of the next survey but its places and its table. Its births are added to `ids`.
fn add_survey(file: &mut Stream, to: &mut Register, ids: &mut IdList, format: u32) -> Result<()> {
    let (past, survey) = (&mut to.past, to.outcomes.len());
    let body = Shared::new(file.body(survey + 1)?);
    let read = if format == 1 { format_1::survey } else { read_survey::survey };
    let Loaded { record, outcome, salt, head, table } = read(&body, past, ids, file.watch)?;
    salt.map_or(Ok(()), |salt| past.key.add_salt(survey, salt))?;
    let table = (!table.is_empty()).then(|| LazyTable::closed(table));
    let entry = Entry { record: Arc::new(record), head, places: Default::default(), table };
    memory::push(&mut to.outcomes, Arc::new(outcome))?;
    memory::push(&mut past.surveys, entry)
}

/// The marks of the withdrawn surveys, which are all that may follow the last survey.
fn withdrawn(file: &mut Stream, format: u32) -> Result<Vec<u32>> {
    let following = file.left;
    if following == 0 {
        return Ok(Vec::new());
    }
    let marks = file.body(0).and_then(|body| {
        let part = &mut Reader::new(&body, 0, file.watch);
        part.column(u32::from_le_bytes).and_then(|marks| part.end().map(|()| marks))
    });
    let fits = |marks: &[u32]| format > 1 && !marks.is_empty() && marks.is_sorted();
    match marks {
        Ok(marks) if fits(&marks) && file.left == 0 => Ok(marks),
        Err(error) if error.kind() != ErrorKind::InvalidArgument => Err(error),
        _ => Err(damaged(format!("{following} bytes follow its last survey"))),
    }
}
