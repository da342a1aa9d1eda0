//! Finds the rows of a survey's data for each of its sampled units, and reads them.

use super::column::Column;
use super::frame::holds_text;
use super::ids::{lookalikes, shown_pairs, with_id};
use super::index::Index;
use super::names::column_tag;
use super::{Description, Observed, Table};
use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, error, some_of, Error, Result};

/// A survey's data, with an entry for each row of a sampled unit.
pub struct Matched {
    pub units: Vec<usize>,
    pub values: Vec<Vec<f64>>,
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

impl Matched {
    pub fn new(survey: &Description, units: &[usize], key: &Key, watch: &Watch) -> Result<Self> {
        let Observed { data, value, denominator, domain } = &survey.observed;
        let data = data.as_deref().ok_or_else(|| error!(InvalidArgument, "there is no table"))?;
        data.check_shape()?;
        let rows = match *key {
            Key::Ids(ref ids, ref cluster) if cluster.is_empty() => {
                let columns = id_columns(data, &survey.id)?;
                let rows = rows_of(ids, &columns, watch)?;
                check_distinct(&columns, &rows).map(|()| rows)?
            }
            Key::Ids(ref ids, ref cluster) => {
                let columns = memory::try_collect(cluster.iter().map(|name| data.column(name)));
                let hint = |own: &str| format!("<option cluster> tells each row's unit, but {own}");
                let rows = rows_of(ids, &columns.map_err(|error| error.reworded(hint))?, watch)?;
                let own = memory::collect(survey.id.iter().filter_map(|name| data.optional(name)))?;
                if !own.is_empty() && own.len() == survey.id.len() && survey.id != *cluster {
                    check_distinct(&own, &rows)?;
                }
                rows
            }
            Key::Rows(count) => {
                ensure!(
                    data.rows() == count,
                    InvalidArgument,
                    "there are {} rows, and the frame has {count}; give the frame's rows, or give \
                     the survey an <option id> to match them by",
                    data.rows()
                );
                memory::collect(units.iter().copied().enumerate())?
            }
        };
        let reader = Reader { data, rows: &rows, key };
        let domain = domain.as_ref().map(|name| reader.complete(name, "give each a domain"));
        let (domain, mut labels) = (domain.transpose()?, IdList::default());
        if let Some(column) = domain {
            rows.iter().try_for_each(|&(_, row)| with_id(&[column], row, |id| labels.push(id)))?;
        }
        Ok(Self {
            units: memory::collect(rows.iter().map(|&(position, _)| units[position]))?,
            values: memory::try_collect(value.iter().map(|name| reader.numbers(name)))?,
            denominators: denominator.as_ref().map(|name| reader.numbers(name)).transpose()?,
            domains: domain.map(|_| labels),
            has_text_domains: matches!(domain, Some(Column::Text(_))),
        })
    }
}

/// Data have many columns of numbers, so none is taken for the ids unless its name says so.
fn id_columns<'a>(data: &'a Table, names: &[String]) -> Result<Vec<&'a Column>> {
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

/// The position of a unit among the sampled ones, and a row that it has.
type Row = (usize, usize);

/// The rows that have any of these ids, each of which must have one.
fn rows_of(ids: &IdList, columns: &[&Column], watch: &Watch) -> Result<Vec<Row>> {
    let (index, mut is_found) = (Index::of(ids, watch)?, memory::filled(ids.len(), false)?);
    let (mut rows, mut spare) = (Vec::new(), IdList::default());
    for row in (0..columns[0].len()).filter(|&row| !columns.iter().any(|own| own.is_missing(row))) {
        watch.spend(16)?;
        with_id(columns, row, |id| match index.find(ids, id) {
            None => spare.push(id),
            Some(position) => {
                is_found[position as usize] = true;
                memory::push(&mut rows, (position as usize, row))
            }
        })?;
    }
    let lacking = (0..ids.len()).filter(|&position| !is_found[position]);
    let lacking = memory::collect(lacking.map(|position| ids.get(position)))?;
    match lacking.is_empty() {
        true => Ok(rows),
        false => Err(absent(&lacking, ids.len(), &spare, watch)?),
    }
}

fn check_distinct(columns: &[&Column], rows: &[Row]) -> Result<()> {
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

fn absent(lacking: &[Id], sampled: usize, spare: &IdList, watch: &Watch) -> Result<Error> {
    let firsts = lookalikes(spare.iter().chain(lacking.iter().copied()), watch)?;
    let twins = lacking.iter().zip(&firsts[spare.len()..]).filter(|own| *own.1 < spare.len());
    let twins = memory::collect(twins.map(|(&id, &twin)| (id, spare.get(twin))))?;
    let remedy = match twins.is_empty() {
        true => format!("check that these are this sample's data; {FILL_IN}"),
        false => format!("write the ids alike, since {} differ", shown_pairs(&twins)),
    };
    Ok(error!(
        InvalidArgument,
        "there is no row for {} of the {sampled} sampled ids: {}; {remedy}",
        lacking.len(),
        some_of(lacking, 5, |id| id.shown())
    ))
}

const FILL_IN: &str = "give 0 for a unit that has closed, and for nonresponse adjust replicate \
                       weights, since imputed values make the error look too small";

/// Reads the rows of the sampled units, and names those at fault.
struct Reader<'a> {
    data: &'a Table,
    rows: &'a [Row],
    key: &'a Key,
}

impl<'a> Reader<'a> {
    fn refuse(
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

    fn complete(&self, name: &str, remedy: &str) -> Result<&'a Column> {
        let column = self.data.column(name)?;
        self.refuse(name, "missing", remedy, |row| column.is_missing(row)).map(|()| column)
    }

    fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        let numbers = self.complete(name, FILL_IN)?.numbers().ok_or_else(|| holds_text(name))?;
        self.refuse(name, "infinite", "correct it", |row| numbers[row].is_infinite())?;
        memory::collect(self.rows.iter().map(|&(_, row)| numbers[row]))
    }
}
