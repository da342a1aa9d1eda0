//! Finds the parts of a saved register that count, without opening any survey.

use std::fs::File;
use std::sync::Arc;

use super::reader::{damaged, invalid, Reader};
use super::stream::{Bytes, Stream};
use crate::base::{checksum::crc32, memory, time::Moment, watch::Watch};
use crate::error::{ensure, error, Error, ErrorKind, Result};
use crate::limits;
use crate::register::state::log::{Log, LogRow};
use crate::register::state::shared::Shared;

/// The high bit and the line ends show a file that was copied as text.
pub const MAGIC: [u8; 8] = *b"\x89COORD\r\n";
pub const FORMAT: u32 = 3;
/// Where the two slots lie, each with the committed length.
pub const SLOTS: [u64; 2] = [12, 24];

// The first byte of a part's body.
pub const COMMIT: u8 = 0;
pub const SURVEY: u8 = 1;

/// A survey's places or table is known by these, wherever in the file it lies.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId {
    pub length: u64,
    pub crc: u32,
}

#[derive(Clone, Copy)]
pub struct Extent {
    /// Whose it is, for a message.
    pub survey: usize,
    pub start: u64,
    pub id: BlockId,
}

pub struct SurveyPart {
    pub name: String,
    pub mark: u32,
    /// The real history of the top level.
    pub real: usize,
    /// The digest of its places, and their least probability.
    pub summary: [u64; 2],
    pub description: Shared,
    pub places: Extent,
    /// Empty if it was shed.
    pub table: Extent,
}

enum Part {
    Survey(usize, SurveyPart),
    Commit { surveys: usize, withdrawn: Vec<u32>, rows: Vec<LogRow> },
}

/// How much of a file is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    Descriptions,
    /// Every checksum, also of the surveys that were withdrawn.
    Everything,
    /// The same up to the first fault, which is then no error.
    UpToFault,
}

#[derive(Default)]
pub struct Layout {
    pub seed: [u8; 8],
    pub histories: usize,
    pub surveys: Vec<SurveyPart>,
    pub withdrawn: Vec<u32>,
    pub log: Log,
    /// Where the last part that counts ends. Any bytes after it are what a killed writer left.
    pub end: u64,
    /// The length in each slot, unless that slot is damaged.
    pub slots: [Option<u64>; 2],
}

/// What the first survey's mark goes on from.
pub fn first_mark(seed: [u8; 8], histories: usize) -> u32 {
    crc32(crc32(0, &seed), &(histories as u32).to_le_bytes())
}

pub fn slot(length: u64) -> [u8; 12] {
    let (length, mut slot) = (length.to_le_bytes(), [0; 12]);
    slot[..8].copy_from_slice(&length);
    slot[8..].copy_from_slice(&crc32(0, &length).to_le_bytes());
    slot
}

/// Reads the first bytes, and gives the format.
pub fn format(file: &mut Stream) -> Result<u32> {
    let mut magic = [0; 8];
    let magic = &mut magic[..file.end.min(8) as usize];
    file.fill(magic)?;
    ensure!(
        MAGIC.starts_with(magic),
        InvalidArgument,
        "these bytes are not a saved register, or were changed by being copied as text; copy the \
         file in binary mode"
    );
    let format = u32::from_le_bytes(file.take()?);
    ensure!(
        format <= FORMAT,
        Unsupported,
        "the register has format {format}, and this release reads up to format {FORMAT}; it is \
         from a newer release, so update the library"
    );
    Ok(format)
}

/// Where a file now has this block, if anywhere.
pub fn find(file: &File, id: BlockId, watch: &Watch) -> Result<Option<u64>> {
    let stream = &mut Stream::new(Bytes::File(file), watch)?;
    if format(stream)? != FORMAT {
        return Ok(None);
    }
    let surveys = Layout::scan(stream, Depth::Descriptions)?.surveys;
    let mut all = surveys.iter().flat_map(|part| [part.places, part.table]);
    Ok(all.find(|extent| extent.id == id).map(|extent| extent.start))
}

pub fn is_damage(error: &Error) -> bool {
    error.kind() == ErrorKind::InvalidArgument
}

impl Layout {
    /// The stream stands after the format's number.
    pub fn scan(file: &mut Stream, depth: Depth) -> Result<Self> {
        let length = |saved: [u8; 12]| {
            let length = u64::from_le_bytes(std::array::from_fn(|k| saved[k]));
            (slot(length) == saved).then_some(length)
        };
        let slots = [length(file.take()?), length(file.take()?)];
        // A writer lengthens the file before it writes a slot, so this must come second.
        file.measure()?;
        let (all, committed) = (file.end, slots.into_iter().flatten().max());
        if depth != Depth::UpToFault {
            let committed =
                committed.ok_or_else(|| damaged("it has lost its length".to_owned()))?;
            file.end = Some(committed).filter(|&end| end <= all).ok_or_else(|| file.cut_short())?;
        }
        let mut layout = Self { slots, ..Self::header(file)? };
        let (mut rows, mut count) = (Vec::new(), None);
        while file.at < file.end {
            match part(file, depth != Depth::Descriptions) {
                Err(error) if depth == Depth::UpToFault && is_damage(&error) => break,
                part => layout.add(part?, &mut rows, &mut count)?,
            }
            layout.end = file.at;
        }
        if depth != Depth::UpToFault {
            // A write that was killed before its slots counts if all of it is there.
            let mut waiting = Vec::new();
            file.end = all;
            while file.at < file.end {
                match part(file, true) {
                    Err(error) if is_damage(&error) => break,
                    part => memory::push(&mut waiting, part?)?,
                }
                if matches!(waiting.last(), Some(Part::Commit { .. })) {
                    waiting
                        .drain(..)
                        .try_for_each(|part| layout.add(part, &mut rows, &mut count))?;
                    layout.end = file.at;
                }
            }
            if count != Some(layout.surveys.len()) {
                return Err(damaged("it lacks some of its surveys".to_owned()));
            }
        }
        Ok(Self { log: Log::default().with(rows)?, ..layout })
    }

    fn header(file: &mut Stream) -> Result<Self> {
        let body = file.body()?;
        let header = &mut Reader::new(&body, 0, file.watch);
        let (seed, histories) = (header.take()?, header.count()?);
        header.require((1..=limits::HISTORIES.most).contains(&histories), "header")?;
        header.end().map(|()| Self { seed, histories, end: file.at, ..Self::default() })
    }

    /// A survey takes the place of any that had its number, and a commit ends those past its count.
    fn add(
        &mut self,
        part: Part,
        log: &mut Vec<Arc<LogRow>>,
        count: &mut Option<usize>,
    ) -> Result<()> {
        match part {
            Part::Survey(number, part) => {
                if number > self.surveys.len() || number >= limits::SURVEYS.most {
                    return Err(damaged(format!("<survey {number}> is out of its place")));
                }
                self.surveys.truncate(number);
                memory::push(&mut self.surveys, part)
            }
            Part::Commit { surveys, withdrawn, rows } => {
                self.surveys.truncate(surveys);
                (self.withdrawn, *count) = (withdrawn, Some(surveys));
                memory::extend(log, rows.into_iter().map(Arc::new))
            }
        }
    }
}

fn part(file: &mut Stream, checks_blocks: bool) -> Result<Part> {
    let body = Shared::new(file.body()?);
    let part = &mut Reader::new(&body, 0, file.watch);
    match part.take::<1>()?[0] {
        COMMIT => {
            let (surveys, withdrawn) = (part.count()?, part.column(u32::from_le_bytes)?);
            part.require(withdrawn.is_sorted(), "list of withdrawals")?;
            let rows = part.list(log_row)?;
            part.end().map(|()| Part::Commit { surveys, withdrawn, rows })
        }
        SURVEY => {
            let (mark, real) = (u32::from_le_bytes(part.take()?), part.count()?);
            let summary = [u64::from_le_bytes(part.take()?), u64::from_le_bytes(part.take()?)];
            let mut id = || Ok(BlockId { length: u64::from_le_bytes(part.take()?), crc: u32::from_le_bytes(part.take()?) });
            let (places, table) = (id()?, id()?);
            let (description, number, name) = (body.split_at(part.at).1, part.count()?, part.name()?);
            let mut extent = |id: BlockId| {
                let extent = Extent { survey: number, start: file.skip(id.length)?, id };
                if checks_blocks { extent.read(file, false).map(|_| extent) } else { Ok(extent) }
            };
            let (places, table) = (extent(places)?, extent(table)?);
            Ok(Part::Survey(number, SurveyPart { name, mark, real, summary, description, places, table }))
        }
        _ => Err(error!(
            Unsupported,
            "the register has a part that this release does not know; it is from a newer release, so \
             update the library"
        )),
    }
}

fn log_row(part: &mut Reader) -> Result<LogRow> {
    let time = Moment(i64::from_le_bytes(part.take()?));
    part.require((Moment(0)..=Moment::LATEST).contains(&time), "time")?;
    let mut text = || memory::text(part.text()?);
    let (user, verb, survey, release, options) = (text()?, text()?, text()?, text()?, text()?);
    let (mark, has_frame) = (u32::from_le_bytes(part.take()?), part.code(&[false, true])?);
    let frame = has_frame.then(|| part.take().map(u64::from_le_bytes)).transpose()?;
    Ok(LogRow { time, user, verb, survey, mark, release, options, frame })
}

impl Extent {
    /// Checks its checksum, and with `keep` gives its bytes. The stream then stands at its end.
    pub fn read(self, file: &mut Stream, keep: bool) -> Result<Vec<u8>> {
        let mut crc = 0;
        file.at = self.start;
        let bytes = file.read(self.id.length, &mut crc, keep)?;
        (crc == self.id.crc).then_some(bytes).ok_or_else(|| invalid(self.survey + 1, "checksum"))
    }
}
