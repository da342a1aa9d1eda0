//! The layout of formats 1 and 2, in which a part holds all of a survey.

use super::read_survey::{self, Loaded};
use super::reader::{damaged, Reader};
use super::stream::Stream;
use super::write::mark;
use super::{format_1, layout::is_damage};
use crate::base::{memory, watch::Watch};
use crate::design::IdList;
use crate::error::Result;
use crate::limits;
use crate::register::state::block::Block;
use crate::register::state::head::{Head, Summary};
use crate::register::state::{past::Past, shared::Shared};

pub struct Header {
    pub seed: [u8; 8],
    pub histories: usize,
    pub real: u16,
    pub surveys: usize,
}

pub fn header(file: &mut Stream, format: u32) -> Result<Header> {
    let body = file.body()?;
    let header = &mut Reader::new(&body, 0, file.watch);
    let (seed, histories, real, surveys) =
        (header.take()?, header.count()?, header.count()?, header.count()?);
    let fits =
        real < histories && histories <= limits::HISTORIES.most && surveys <= limits::SURVEYS.most;
    header.require(format > 0 && fits, "header")?;
    header.end().map(|()| Header { seed, histories, real: real as u16, surveys })
}

/// The survey that follows `past`, with its table unless it was shed. Its head has no summary yet.
pub fn survey(
    (body, format): (&[u8], u32),
    past: &Past,
    ids: &mut IdList,
    watch: &Watch,
) -> Result<(Loaded, Head, Option<Block>)> {
    let (loaded, head, table) = if format == 1 {
        format_1::survey(body, past, ids, watch)?
    } else {
        let loaded = read_survey::survey(body, None, past, ids, watch)?;
        let (before, after) = (&body[..loaded.places.start], &body[loaded.places.end..loaded.end]);
        let places = &body[loaded.places.clone()];
        let head = Head {
            description: Shared::new(memory::collect(before.iter().chain(after).copied())?),
            places: Block::in_memory(Shared::copy_of(places)?),
            source: loaded.source,
            summary: Summary::default(),
            mark: mark(past.last_mark(), &loaded.record, [before, places, after]),
        };
        let table = memory::copied(&body[loaded.end..])?;
        (loaded, head, table)
    };
    Ok((loaded, head, (!table.is_empty()).then(|| Block::in_memory(Shared::new(table)))))
}

/// The marks of the withdrawn surveys, which are all that may follow the last survey.
pub fn withdrawn(file: &mut Stream, format: u32) -> Result<Vec<u32>> {
    let following = file.end - file.at;
    if following == 0 {
        return Ok(Vec::new());
    }
    let marks = file.body().and_then(|body| {
        let part = &mut Reader::new(&body, 0, file.watch);
        part.column(u32::from_le_bytes).and_then(|marks| part.end().map(|()| marks))
    });
    let fits = |marks: &[u32]| format > 1 && !marks.is_empty() && marks.is_sorted();
    match marks {
        Ok(marks) if fits(&marks) && file.at == file.end => Ok(marks),
        Err(error) if !is_damage(&error) => Err(error),
        _ => Err(damaged(format!("{following} bytes follow its last survey"))),
    }
}
