//! Finds the rows of a survey's data for each of its sampled units, and reads them.

use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, error, some_of, Result};
use crate::message::message;
use crate::tables::columns::column::Column;
use crate::tables::columns::ids::{lookalikes, shown_pairs, with_id};
use crate::tables::columns::index::{Found, Index, ABSENT};
use crate::tables::columns::names::column_tag;
use crate::tables::prepare::frame::holds_text;
use crate::tables::{Description, Observed, Table};
use crate::warning::doubt;

const FILL_IN: &str =
    "give 0 for a unit that has closed, and if these did not respond, say so with \
                       <option nonresponse> or <option responded>";

/// A survey's data, with an entry for each row of a sampled unit.
pub struct Matched {
    pub units: Vec<usize>,
    pub values: Vec<f64>,
    pub denominators: Option<Vec<f64>>,
    /// Labels are compared as ids are, so 17 and "17" are one domain.
    pub domains: Option<IdList>,
    pub has_text_domains: bool,
}

/// How a survey's data find their units.
pub enum Key {
    /// The id of each sampled unit, and if those are clusters, the columns that hold it.
    Ids(IdList, Vec<String>),
    /// The frame has no ids, and this many rows.
    Rows(usize),
}

impl Key {
    /// How a message names a sampled unit that has several rows.
    pub fn shown(&self, position: usize) -> String {
        match self {
            Self::Ids(ids, _) => format!("id {}", ids.get(position).shown()),
            Self::Rows(_) => "a unit".to_owned(),
        }
    }
}

/// The position of a unit among the sampled ones, and a row that it has.
type Row = (usize, usize);

/// Reads the rows of the sampled units, and names those at fault.
pub struct Reader<'a> {
    pub table: &'a Table,
    pub rows: Vec<Row>,
    key: &'a Key,
}

impl<'a> Reader<'a> {
    /// That of a survey's data, in which each unit that `is_needed` must have a row.
    pub fn of_data(
        survey: &'a Description,
        units: &[usize],
        key: &'a Key,
        is_needed: impl Fn(usize) -> bool,
        watch: &Watch,
    ) -> Result<Self> {
        let data = survey.observed.data.as_deref();
        let data = data.ok_or_else(|| error!(InvalidArgument, "there is no table; give one"))?;
        data.check_shape()?;
        let Key::Ids(ids, cluster) = key else { return Self::by_row(data, key, units) };
        let columns = match cluster.is_empty() {
            true => id_columns(data, &survey.id)?,
            false => memory::try_collect(cluster.iter().map(|name| data.column(name))).map_err(
                |error| error.after(|| message!("<option cluster> tells each row's unit, but ")),
            )?,
        };
        let remedy = format!("check that these are this sample's data; {FILL_IN}");
        let (reader, spare) = Self::by_id(data, key, (ids, &columns), is_needed, &remedy, watch)?;
        let own = memory::collect(survey.id.iter().filter_map(|name| data.optional(name)))?;
        if cluster.is_empty() {
            check_distinct(&columns, &reader.rows)?;
        } else if !own.is_empty() && own.len() == survey.id.len() && survey.id != *cluster {
            check_distinct(&own, &reader.rows)?;
        }
        let mut has_row = memory::filled(units.len(), false)?;
        reader.rows.iter().for_each(|own| has_row[own.0] = true);
        let may_be_others = survey.observed.nonresponse && survey.group.is_empty();
        if may_be_others && spare.len() > 0 && has_row.contains(&false) {
            doubt!(
                "sampled units with no row in <option data> count as nonrespondents, but it has ids \
                 that were not sampled, such as {}; check that these are this sample's data",
                spare.get(0).shown()
            );
        }
        Ok(reader)
    }

    pub fn by_row(table: &'a Table, key: &'a Key, units: &[usize]) -> Result<Self> {
        if let Key::Rows(count) = *key {
            ensure!(
                table.rows() == count,
                InvalidArgument,
                "there are {} rows, and the frame has {count}; give the frame's rows, or give the \
                 survey an <option id> to match them by",
                table.rows()
            );
        }
        Ok(Self { table, rows: memory::collect(units.iter().copied().enumerate())?, key })
    }

    /// It also gives the ids of the rows that are not sampled.
    pub fn by_id(
        table: &'a Table,
        key: &'a Key,
        (ids, columns): (&IdList, &[&Column]),
        is_needed: impl Fn(usize) -> bool,
        remedy: &str,
        watch: &Watch,
    ) -> Result<(Self, IdList)> {
        let Found { positions, has_rows: is_found } = Found::among(ids, columns, watch)?;
        let (mut rows, mut spare) = (Vec::new(), IdList::default());
        for row in (0..table.rows()).filter(|&row| !columns.iter().any(|own| own.is_missing(row))) {
            match positions[row] {
                ABSENT => with_id(columns, row, |id| spare.push(id))?,
                position => memory::push(&mut rows, (position as usize, row))?,
            }
        }
        let lacking = (0..ids.len()).filter(|&position| !is_found[position]);
        let needed = lacking.clone().filter(|&position| is_needed(position));
        let [lacking, needed] = [memory::collect(lacking)?, memory::collect(needed)?];
        // An id that is written in two ways must not pass for a nonrespondent.
        let twins =
            twins(&memory::collect(lacking.iter().map(|&own| ids.get(own)))?, &spare, watch)?;
        let (lacking, remedy) = match twins.is_empty() {
            true => (needed, remedy.to_owned()),
            false => {
                (lacking, format!("write the ids alike, since {} differ", shown_pairs(&twins)))
            }
        };
        ensure!(
            lacking.is_empty(),
            InvalidArgument,
            "there is no row for {} of the {} sampled ids: {}; {remedy}",
            lacking.len(),
            ids.len(),
            some_of(&lacking, 5, |&position| ids.get(position).shown())
        );
        Ok((Self { table, rows, key }, spare))
    }

    /// One variable, in the rows of the `units` that have `responded`.
    pub fn matched(
        &self,
        (observed, value): (&Observed, &str),
        units: &[usize],
        responded: &[bool],
    ) -> Result<Matched> {
        let rows = memory::collect(self.rows.iter().copied().filter(|own| responded[own.0]))?;
        let own = Self { rows, ..*self };
        let domain = observed.domain.as_ref().map(|name| own.complete(name, "give each a domain"));
        let (domain, mut labels) = (domain.transpose()?, IdList::default());
        if let Some(column) = domain {
            own.rows
                .iter()
                .try_for_each(|&(_, row)| with_id(&[column], row, |id| labels.push(id)))?;
        }
        let denominators = observed.denominator.as_ref().map(|name| own.numbers(name, FILL_IN));
        Ok(Matched {
            units: memory::collect(own.rows.iter().map(|&(position, _)| units[position]))?,
            values: own.numbers(value, FILL_IN)?,
            denominators: denominators.transpose()?,
            domains: domain.map(|_| labels),
            has_text_domains: matches!(domain, Some(Column::Text(_))),
        })
    }

    pub fn refuse(
        &self,
        name: &str,
        fault: &str,
        remedy: &str,
        has: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let odd = memory::collect(self.rows.iter().filter(|own| has(own.1)))?;
        ensure!(
            odd.is_empty(),
            InvalidArgument,
            "{} is {fault} in {} of the sample's rows: {}; {remedy}",
            column_tag(name),
            odd.len(),
            some_of(&odd, 5, |&&(position, row)| match self.key {
                Key::Ids(ids, _) => format!("<row {row}> (id {})", ids.get(position).shown()),
                Key::Rows(_) => format!("<row {row}>"),
            })
        );
        Ok(())
    }

    pub fn complete(&self, name: &str, remedy: &str) -> Result<&'a Column> {
        let column = self.table.column(name)?;
        self.refuse(name, "missing", remedy, |row| column.is_missing(row)).map(|()| column)
    }

    pub fn numbers(&self, name: &str, remedy: &str) -> Result<Vec<f64>> {
        let numbers = self.complete(name, remedy)?.numbers().ok_or_else(|| holds_text(name))?;
        self.refuse(name, "infinite", "correct it", |row| numbers[row].is_infinite())?;
        memory::collect(self.rows.iter().map(|&(_, row)| numbers[row]))
    }
}

/// Data have many columns of numbers, so none is taken for the ids unless its name says so.
pub fn id_columns<'a>(data: &'a Table, names: &[String]) -> Result<Vec<&'a Column>> {
    let named = memory::try_collect(names.iter().map(|name| data.column(name)));
    match (named, data.optional("id")) {
        (Ok(columns), _) if !columns.is_empty() => Ok(columns),
        (_, Some(column)) => Ok(vec![column]),
        (named, None) => named.and(Err(error!(
            InvalidArgument,
            "there is no <column id>; name the column of ids as <option id>"
        ))),
    }
}

pub fn check_distinct(columns: &[&Column], rows: &[Row]) -> Result<()> {
    let (mut ids, mut index) = (IdList::default(), Index::with_room(rows.len())?);
    let mut firsts = Vec::new();
    for &(_, row) in rows.iter().filter(|own| !columns.iter().any(|c| c.is_missing(own.1))) {
        with_id(columns, row, |id| {
            let position = index.find_or_add(&ids, id, ids.len() as u32)?;
            match firsts.get(position as usize) {
                Some(&first) => Err(id.repeated(first, row as u32)),
                None => ids.push(id).and(memory::push(&mut firsts, row as u32)),
            }
        })?;
    }
    Ok(())
}

/// Each of the `lacking` ids that looks like a spare one, with that one.
fn twins<'a>(
    lacking: &[Id<'a>],
    spare: &'a IdList,
    watch: &Watch,
) -> Result<Vec<(Id<'a>, Id<'a>)>> {
    if lacking.is_empty() {
        return Ok(Vec::new());
    }
    let firsts = lookalikes(spare.iter().chain(lacking.iter().copied()), watch)?;
    let twins = lacking.iter().zip(&firsts[spare.len()..]).filter(|own| *own.1 < spare.len());
    memory::collect(twins.map(|(&id, &twin)| (id, spare.get(twin))))
}
