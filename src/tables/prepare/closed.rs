//! Puts the units that only a survey has found closed back in the frame.

use std::sync::Arc;

use super::frame::Frame;
use crate::base::{memory, watch::Watch};
use crate::design::IdList;
use crate::error::{ensure, error, some_of, Result};
use crate::message::{Part, Reference};
use crate::tables::columns::column::{Column, Texts};
use crate::tables::columns::ids::with_id;
use crate::tables::columns::index::Found;
use crate::tables::columns::names::column_tag;
use crate::tables::wording::{in_option, map_messages};
use crate::tables::{Amount, Description, Job, Table, Tables};

/// A lone column holds the ids, whatever its name.
fn id_columns<'a>(closed: &'a Table, survey: &Description) -> Result<Vec<&'a Column>> {
    ensure!(
        !survey.id.is_empty(),
        InvalidArgument,
        "a register knows units by id; give <option id>"
    );
    match closed.columns() {
        [(_, only)] if survey.id.len() == 1 => Ok(vec![only]),
        _ => in_option("closed", || {
            memory::try_collect(survey.id.iter().map(|name| closed.column(name)))
        }),
    }
}

/// The positions of the closed units among a survey's ids, if it has a list.
pub fn among(ids: &IdList, survey: &Description, watch: &Watch) -> Result<Option<Vec<u32>>> {
    let Some(closed) = &survey.closed else { return Ok(None) };
    if closed.rows() == 0 {
        return Ok(Some(Vec::new()));
    }
    let found = Found::among(ids, &id_columns(closed, survey)?, watch)?;
    memory::collect((0..ids.len() as u32).filter(|&row| found.has_rows[row as usize])).map(Some)
}

/// The closed units that the frame lacks: their rows in their own table, and their ids.
fn lacking(closed: &Table, survey: &Description, watch: &Watch) -> Result<(Vec<u32>, IdList)> {
    let (columns, frame) = (id_columns(closed, survey)?, Frame::of(survey)?);
    let mut ids = IdList::default();
    for row in 0..closed.rows() {
        ensure!(
            !columns.iter().any(|own| own.is_missing(row)),
            InvalidArgument,
            "<entry {row}> of <option closed> has no id; fill it in, or take it out"
        );
        with_id(&columns, row, |id| ids.push(id))?;
    }
    // Several surveys may have found the same unit.
    let mut rows = memory::collect(0..ids.len() as u32)?;
    rows.sort_unstable_by_key(|&row| (ids.get(row as usize), row));
    rows.dedup_by_key(|row| ids.get(*row as usize));
    let own = memory::try_collect(survey.id.iter().map(|name| frame.table.column(name)))?;
    let mut is_there = Found::among(&ids.pick(&rows)?, &own, watch)?.has_rows.into_iter();
    rows.retain(|_| is_there.next() == Some(false));
    let ids = ids.pick(&rows)?;
    check_former(&ids, survey, watch).map(|()| (rows, ids))
}

/// A unit that is listed by its former id would be in the frame twice, and once as open.
fn check_former(lacking: &IdList, survey: &Description, watch: &Watch) -> Result<()> {
    let frame = Frame::of(survey)?.table;
    let former = memory::try_collect(survey.former.iter().map(|name| frame.column(name)))?;
    if former.is_empty() {
        return Ok(());
    }
    let found = Found::among(lacking, &former, watch)?.has_rows;
    let renumbered = memory::collect(lacking.iter().zip(found).filter(|own| own.1))?;
    ensure!(
        renumbered.is_empty(),
        InvalidArgument,
        "<option closed> has ids that the frame gives as <option former> ({}); list those units by \
         their new ids",
        some_of(&renumbered, 5, |own| own.0.shown())
    );
    Ok(())
}

/// The columns beside the ids that decide a unit's probability.
fn design_columns(survey: &Description) -> impl Iterator<Item = &str> {
    let amounts = [&survey.n, &survey.rate].into_iter().filter_map(|amount| match amount {
        Some(Amount::Column(name)) if survey.sizes.is_none() => Some(name),
        _ => None,
    });
    let measures =
        [&survey.size, &survey.prob, &survey.interval, &survey.neyman].into_iter().flatten();
    let names = survey.strata.iter().chain(&survey.order).chain(&survey.parent);
    names
        .chain(measures)
        .chain(amounts)
        .map(String::as_str)
        .chain(survey.conditions.iter().map(|own| own.column()))
}

/// The cells of both. A column that the closed units lack is empty there.
fn joined(own: &Column, more: Option<&Column>, rows: &[u32]) -> Result<Column> {
    let more = more.map(|column| column.pick(rows)).transpose()?;
    let more = more.filter(|column| (0..rows.len()).any(|row| !column.is_missing(row)));
    let more =
        more.map_or_else(|| memory::filled(rows.len(), f64::NAN).map(Column::Numbers), Ok)?;
    if let Some((own, more)) = own.numbers().zip(more.numbers()) {
        return Column::of_numbers(own.iter().chain(more).copied());
    }
    let mut texts = Texts::default();
    for column in [own, &more] {
        for row in 0..column.len() {
            match column {
                Column::Text(cells) => texts.push(cells.bytes(row))?,
                _ if column.is_missing(row) => texts.push("")?,
                _ => texts.push(&*column.text(row))?,
            }
        }
    }
    Ok(Column::Text(texts))
}

fn whole_frame(
    survey: &Description,
    closed: &Table,
    (rows, ids): (&[u32], &IdList),
) -> Result<Table> {
    let (frame, mut table) = (Frame::of(survey)?.table, Table::default());
    let id_positions = memory::try_collect(survey.id.iter().map(|name| frame.position(name)))?;
    let is_id = |name: &str| frame.position(name).is_ok_and(|own| id_positions.contains(&own));
    if let Some(name) =
        design_columns(survey).find(|name| !is_id(name) && closed.optional(name).is_none())
    {
        Err(error!(
            InvalidArgument,
            "the frame lacks {} of the closed units ({}), and <option closed> lacks {}; check how their \
             ids are written, or give their rows as the source that covers all units has them now",
            ids.len(),
            some_of(&memory::collect(ids.iter())?, 5, |id| id.shown()),
            column_tag(name)
        ))?;
    }
    let id_columns = id_columns(closed, survey)?;
    for (position, (name, own)) in frame.columns().iter().enumerate() {
        let as_id = id_positions.iter().position(|&own| own == position).map(|k| id_columns[k]);
        table.add(name, joined(own, as_id.or(closed.optional(name)), rows)?)?;
    }
    Ok(table)
}

impl Job {
    /// Runs `body` on a frame that ends with the closed units that it lacked. The tables that have its
    /// rows lose those again.
    pub(super) fn with_closed(
        &self,
        watch: &Watch,
        body: impl FnOnce(&Job) -> Result<Tables>,
    ) -> Result<Tables> {
        let [survey @ Description { closed: Some(closed), .. }] = &self.surveys[..] else {
            return body(self);
        };
        ensure!(
            survey.cluster.is_empty(),
            InvalidArgument,
            "<option closed> lists the units that are drawn, and here those are clusters; give a frame \
             with a row for each cluster, in place of <option cluster>"
        );
        closed.check_shape()?;
        let (rows, ids) =
            if closed.rows() > 0 { lacking(closed, survey, watch)? } else { Default::default() };
        if rows.is_empty() {
            return body(self);
        }
        let (mut job, count) = (self.clone(), Frame::of(survey)?.rows());
        job.surveys[0].frame = Some(Arc::new(whole_frame(survey, closed, (&rows, &ids))?));
        let named = |reference| match reference {
            Reference::Row(row) | Reference::Unit(row)
                if (count..count + ids.len()).contains(&row) =>
            {
                Part::Text(format!("the closed unit {}", ids.get(row - count).shown()))
            }
            other => Part::Reference(other),
        };
        let (own_rows, mut tables) = (memory::collect(0..count as u32)?, Tables::default());
        for (name, table) in map_messages(|| body(&job), |message| message.map(named))?.iter() {
            let all = memory::collect(0..table.rows() as u32)?;
            tables.add(
                name,
                table.pick(if matches!(name, "sample" | "design") { &own_rows } else { &all })?,
            );
        }
        Ok(tables)
    }
}
