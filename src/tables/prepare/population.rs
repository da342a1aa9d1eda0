//! Puts several surveys on one population. Draws depend on the order of its units, so that order
//! must never change: the first frame's rows, then those that each later frame adds, and then the
//! units that only lists of samples have, by rising id.

use std::sync::Arc;

use super::frame::Frame;
use super::members::listed_ids;
use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, error, some_of, Result};
use crate::limits;
use crate::tables::columns::column::Column;
use crate::tables::columns::ids::{are_numbers, id_column, lookalikes, shown_pairs, with_id, Ids};
use crate::tables::columns::index::{Index, ABSENT};
use crate::tables::wording::{in_option, in_survey};
use crate::tables::Description;
use crate::warning::doubt;

pub struct Population {
    pub units: usize,
    /// None where the frames go by row.
    pub ids: Option<IdList>,
    /// For each survey, each unit's row or `ABSENT`. It is empty where the frames have the same rows.
    rows: Vec<Vec<u32>>,
    /// Whether some ids came as numbers.
    has_numbers: bool,
}

/// A survey's ids: those of its frame, or else the distinct ones of its samples.
fn own_ids<'a>(survey: &'a Description, watch: &Watch) -> Result<Ids<'a>> {
    let (None, Some(table)) = (&survey.frame, &survey.samples) else {
        return Ids::new(Frame::of(survey)?, &survey.id, watch);
    };
    let (columns, mut all) =
        (in_option("samples", || listed_ids(table, survey))?, IdList::default());
    for row in (0..table.rows()).filter(|&row| !columns.iter().any(|own| own.is_missing(row))) {
        with_id(&columns, row, |id| all.push(id))?;
    }
    let mut distinct = memory::collect(all.iter())?;
    distinct.sort_unstable();
    distinct.dedup();
    Ok(Ids { list: IdList::collect(distinct.into_iter())?, columns })
}

fn is_numeric(ids: &Ids) -> bool {
    matches!(ids.columns[..], [Column::Numbers(_)]) && ids.list.len() > 0
}

fn named(surveys: impl Iterator<Item = usize>) -> String {
    some_of(&surveys.collect::<Vec<_>>(), 5, |survey| format!("<design {survey}>"))
}

impl Population {
    pub fn new(surveys: &[Description], watch: &Watch) -> Result<Self> {
        let (all, first) = (0..surveys.len(), &surveys[0]);
        let by_row = |&d: &usize| surveys[d].frame.is_some() && surveys[d].id.is_empty();
        let shares_frame = |own: &Description| {
            own.frame.as_ref().zip(first.frame.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b))
        };
        let read = |d: usize| in_survey(d, surveys.len(), || own_ids(&surveys[d], watch));
        if all.clone().all(|d| by_row(&d)) {
            return Self::by_row(surveys);
        }
        if surveys.iter().all(|own| shares_frame(own) && own.id == first.id) {
            let ids = own_ids(first, watch)?;
            Index::of(&ids.list, watch)?;
            let (units, has_numbers) = (ids.list.len(), is_numeric(&ids));
            return Ok(Self { units, ids: Some(ids.list), rows: Vec::new(), has_numbers });
        }
        ensure!(
            !all.clone().any(|d| by_row(&d)),
            InvalidArgument,
            "{} has no <option id>, but {} has ids; give them to all or to none",
            named(all.clone().filter(by_row)),
            named(all.clone().filter(|d| !by_row(d)))
        );
        let own = memory::try_collect(all.map(read))?;
        check_kinds(&own)?;
        let population = Self::union(surveys, &own, watch)?;
        population.doubt_unmatched(surveys, watch)?;
        Ok(population)
    }

    fn by_row(surveys: &[Description]) -> Result<Self> {
        let rows = |d: usize| in_survey(d, surveys.len(), || Ok(Frame::of(&surveys[d])?.rows()));
        let units = rows(0)?;
        for d in 1..surveys.len() {
            ensure!(
                rows(d)? == units,
                InvalidArgument,
                "<design 0> has {units} rows, and <design {d}> has {}; give each an <option id> to \
                 match their units by",
                rows(d)?
            );
        }
        Ok(Self { units, ids: None, rows: Vec::new(), has_numbers: false })
    }

    fn union(surveys: &[Description], own: &[Ids], watch: &Watch) -> Result<Self> {
        let is_framed = |&d: &usize| surveys[d].frame.is_some();
        let listed = (0..own.len()).filter(|d| !is_framed(d));
        let mut loose = memory::collect(listed.clone().flat_map(|d| own[d].list.iter()))?;
        // Text sorts by its bytes, also where it spells a number.
        match own.iter().any(is_numeric) {
            true => loose.sort_unstable(),
            false => loose.sort_by_cached_key(Id::to_string),
        }
        let (mut ids, mut index) = (IdList::default(), Index::with_room(own[0].list.len())?);
        let mut units_of = |list: &IdList| {
            let mut units = memory::with_capacity(list.len())?;
            for (row, id) in list.iter().enumerate() {
                watch.spend(16)?;
                index.look_ahead(list, row);
                let unit = index.find_or_add(&ids, id, ids.len() as u32)?;
                if unit as usize == ids.len() {
                    limits::UNITS.check(ids.len() + 1)?;
                    limits::UNITS_BY_DESIGNS.check_product(ids.len() + 1, own.len())?;
                    ids.push(id)?;
                }
                units.push(unit);
            }
            Ok(units)
        };
        let mut units = memory::filled(own.len(), Vec::new())?;
        for d in (0..own.len()).filter(is_framed) {
            units[d] = units_of(&own[d].list)?;
        }
        units_of(&IdList::collect(loose.into_iter())?)?;
        for d in listed {
            units[d] = units_of(&own[d].list)?;
        }
        ensure!(ids.len() > 0, InvalidArgument, "no sample holds a unit; list at least one");
        let rows = memory::try_collect(units.iter().enumerate().map(|(d, units)| {
            let mut rows = memory::filled(ids.len(), ABSENT)?;
            for (&unit, row) in units.iter().zip(0..) {
                let first = std::mem::replace(&mut rows[unit as usize], row);
                if first != ABSENT {
                    return Err(ids.get(unit as usize).repeated(first, row).in_design(d));
                }
            }
            Ok(rows)
        }))?;
        let has_numbers = own.iter().any(is_numeric);
        Ok(Self { units: ids.len(), ids: Some(ids), rows, has_numbers })
    }

    /// Whether the units are not simply the rows of every frame.
    pub fn is_joined(&self) -> bool {
        !self.rows.is_empty()
    }

    /// A unit's row in a survey's frame.
    pub fn row(&self, survey: usize, unit: usize) -> Option<usize> {
        let row = self.rows.get(survey).map_or(unit as u32, |rows| rows[unit]);
        (row != ABSENT).then_some(row as usize)
    }

    /// Spreads a value for each row of a survey's frame over the population.
    pub fn spread<T: Copy>(
        &self,
        survey: usize,
        outside: T,
        value: impl Fn(usize) -> T,
    ) -> Result<Vec<T>> {
        memory::collect((0..self.units).map(|unit| self.row(survey, unit).map_or(outside, &value)))
    }

    /// The ids of some units: numbers if any came so, unless that would lose something. None gives a
    /// missing cell.
    pub fn id_column<U: Into<Option<usize>>>(
        &self,
        units: impl Iterator<Item = U>,
    ) -> Option<Result<Column>> {
        let ids = self.ids.as_ref()?;
        let as_numbers = self.has_numbers && are_numbers(ids.iter());
        // No id is empty, and empty text is a missing cell.
        let id = |unit: U| unit.into().map_or(Id::Text(""), |unit| ids.get(unit));
        Some(id_column(units.map(id), as_numbers))
    }

    /// Ids that are written in two ways would otherwise pass for deaths and births.
    fn doubt_unmatched(&self, surveys: &[Description], watch: &Watch) -> Result<()> {
        let Some(ids) = self.ids.as_ref().filter(|_| surveys.len() > 1) else { return Ok(()) };
        let holders = |unit: usize| self.rows.iter().filter(|rows| rows[unit] != ABSENT).count();
        let is_suspect = |&unit: &usize| ids.has_text() && holders(unit) < surveys.len();
        let suspects = memory::collect((0..self.units).filter(is_suspect))?;
        let firsts = lookalikes(suspects.iter().map(|&unit| ids.get(unit)), watch)?;
        // A frame that has both spellings means two units by them.
        let are_apart = |&(one, other): &(usize, usize)| {
            !self.rows.iter().any(|rows| rows[one] != ABSENT && rows[other] != ABSENT)
        };
        let pairs = firsts.iter().map(|&first| suspects[first]).zip(suspects.iter().copied());
        let pairs =
            memory::collect(pairs.filter(are_apart).map(|(a, b)| (ids.get(a), ids.get(b))))?;
        if !pairs.is_empty() {
            doubt!(
                "some ids differ only in how they are written, and count as different units: {}; \
                 write them alike in all frames, which now share {} of their {} units",
                shown_pairs(&pairs),
                (0..self.units).filter(|&unit| holders(unit) == surveys.len()).count(),
                self.units
            );
        } else if surveys.iter().all(|own| own.frame.is_some())
            && (0..self.units).all(|unit| holders(unit) == 1)
        {
            doubt!(
                "the frames have no id in common, so their samples cannot overlap; check that the \
                 ids are written alike"
            );
        }
        Ok(())
    }
}

/// Text meets numbers only where that loses nothing.
fn check_kinds(own: &[Ids]) -> Result<()> {
    let numeric = || (0..own.len()).filter(|&d| is_numeric(&own[d]));
    let texts = (0..own.len()).filter(|&d| !is_numeric(&own[d]) && numeric().next().is_some());
    match texts.clone().find(|&d| own[d].list.len() > 0).and(numeric().find(|&d| own[d].too_long().is_some())) {
        Some(d) => Err(error!(
            InvalidArgument,
            "the ids of <design {d}> are too long for numbers, and may have lost digits; read them as text"
        ))?,
        None => own.iter().filter(|_| own.len() > 1).for_each(Ids::doubt_lost_digits),
    }
    let mut ids = texts.flat_map(|d| own[d].list.iter().map(move |id| (d, id)));
    ids.find(|(_, id)| matches!(id, Id::Text(_))).map_or(Ok(()), |(d, id)| {
        Err(error!(
            InvalidArgument,
            "the ids of <design {d}> are text, such as {}, and those of {} are numbers; convert \
             them to one kind, and mind any leading zeros",
            id.shown(),
            named(numeric())
        ))
    })
}
