//! Ids from any columns, and the search for them.

use std::borrow::Cow;

use super::column::{whole, written, Column, Texts};
use crate::base::{memory, watch::Watch};
use crate::design::{spelling, Id, IdList};
use crate::error::{ensure, quoted, some_of, Result};
use crate::tables::prepare::frame::Frame;
use crate::warning::doubt;

/// Past this, a double no longer holds every whole number.
pub const EXACT: i64 = 1 << 53;

/// Calls `job` with a row's id, which must not be missing. The number 17 and the text "17" are one
/// id. The parts of an id from several columns are joined by bars.
#[inline]
pub fn with_id<T>(columns: &[&Column], row: usize, job: impl FnOnce(Id) -> T) -> T {
    fn text(column: &Column, row: usize) -> Cow<'_, str> {
        match column {
            Column::Numbers(numbers) => Cow::Owned(written(numbers[row])),
            Column::Text(texts) => spelling::decoded(texts.bytes(row)),
        }
    }
    match columns {
        [Column::Numbers(numbers)] if whole(numbers[row]).is_some() => {
            job(Id::Number(numbers[row] as i64))
        }
        [Column::Text(texts)] => match Id::number(texts.bytes(row)) {
            Some(id) => job(id),
            None => job(Id::Text(&spelling::decoded(texts.bytes(row)))),
        },
        [column] => job(Id::from(&*text(column, row))),
        _ => {
            let part = |column| text(column, row).replace('\\', "\\\\").replace('|', "\\|");
            job(Id::Text(&columns.iter().copied().map(part).collect::<Vec<_>>().join("|")))
        }
    }
}

/// The id of each row of a frame.
pub struct Ids<'a> {
    pub columns: Vec<&'a Column>,
    pub list: IdList,
}

impl<'a> Ids<'a> {
    pub fn new(frame: Frame<'a>, names: &[String], watch: &Watch) -> Result<Self> {
        let columns = names.iter().map(|name| frame.complete(name, "give every unit an id"));
        let (columns, mut list) = (memory::try_collect(columns)?, IdList::default());
        for row in 0..frame.rows() {
            watch.spend(8)?;
            with_id(&columns, row, |id| list.push(id))?;
        }
        Ok(Self { columns, list })
    }

    /// The first id that came as a number, and has more digits than a double keeps.
    pub fn too_long(&self) -> Option<f64> {
        let numbers = self.columns.iter().filter_map(|column| column.numbers()).flatten();
        numbers.copied().find(|id| id.abs() > EXACT as f64)
    }

    /// Warns of ids that are not what they seem once they are compared with another frame's.
    pub fn doubt_lost_digits(&self) {
        if let Some(long) = self.too_long() {
            doubt!(
                "the id {} has more digits than a number keeps, so it may have lost digits; read \
                 the ids as text",
                written(long)
            );
        }
    }

    /// The same for a register, which keeps its ids for years.
    pub fn check_lasting(&self) -> Result<()> {
        self.doubt_lost_digits();
        for column in &self.columns {
            let Column::Text(texts) = column else { continue };
            let mut padded = None;
            let is_plain = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_graphic);
            for (row, bytes) in texts.iter().enumerate().filter(|own| !is_plain(own.1)) {
                let text = std::str::from_utf8(bytes);
                ensure!(
                    text.is_ok(),
                    InvalidArgument,
                    "the id {} in <row {row}> is not valid UTF-8; read the data with the encoding \
                     that they were written in",
                    quoted(&texts.get(row))
                );
                padded = padded.or(text.ok().filter(|text| text.trim() != *text).zip(Some(row)));
            }
            if let Some((text, row)) = padded {
                doubt!(
                    "the id {} in <row {row}> has padding, so it differs from {}; another program \
                     may trim it, so trim the ids unless the register knows them with padding",
                    quoted(text),
                    quoted(text.trim())
                );
            }
        }
        Ok(())
    }
}

/// For each of some ids, the position of the first that looks like it.
pub fn lookalikes<'a>(ids: impl Iterator<Item = Id<'a>>, watch: &Watch) -> Result<Vec<usize>> {
    spelling::first_lookalikes(&memory::collect(Texts::written(ids)?.iter())?, watch)
}

pub fn shown_pairs(pairs: &[(Id, Id)]) -> String {
    some_of(pairs, 5, |(one, other)| format!("{} and {}", one.shown(), other.shown()))
}

/// A column of ids, which holds numbers if they all are numbers that a double keeps.
pub fn id_column<'a>(ids: impl Iterator<Item = Id<'a>>, as_numbers: bool) -> Result<Column> {
    let number = |id| if let Id::Number(number) = id { number as f64 } else { f64::NAN };
    match as_numbers {
        true => Column::of_numbers(ids.map(number)),
        false => Column::of_texts(ids),
    }
}

pub fn are_numbers<'a>(mut ids: impl Iterator<Item = Id<'a>>) -> bool {
    ids.all(|id| matches!(id, Id::Number(number) if (-EXACT..=EXACT).contains(&number)))
}
