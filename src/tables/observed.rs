//! Finds the row of a survey's data for each of its sampled units, and reads it.

use super::column::Column;
use super::frame::holds_text;
use super::ids::{lookalikes, shown_pairs, with_id};
use super::index::Index;
use super::members::id_columns;
use super::names::column_tag;
use super::{Description, Observed, Table};
use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, error, some_of, Error, Result};

/// A survey's data, with an entry for each sampled unit.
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
    /// The id of each sampled unit.
    Ids(IdList),
    /// The frame has no ids, and this many rows.
    Rows(usize),
}

impl Matched {
    pub fn new(survey: &Description, units: Vec<usize>, key: &Key, watch: &Watch) -> Result<Self> {
        let Observed { data, value, denominator, domain } = &survey.observed;
        let data = data.as_deref().ok_or_else(|| error!(InvalidArgument, "there is no table"))?;
        data.check_shape()?;
        let rows = match *key {
            Key::Ids(ref ids) => {
                let others = value.iter().chain(denominator).chain(domain).map(String::as_str);
                let columns = id_columns(data, survey, &memory::collect(others)?)?;
                rows_of(ids, &columns, watch)?
            }
            Key::Rows(count) => {
                ensure!(
                    data.rows() == count,
                    InvalidArgument,
                    "there are {} rows, and the frame has {count}; give the frame's rows, or give \
                     the survey an <option id> to match them by",
                    data.rows()
                );
                memory::copied(&units)?
            }
        };
        let reader = Reader { data, rows: &rows, key };
        let domain = domain.as_ref().map(|name| reader.complete(name, "give each a domain"));
        let (domain, mut labels) = (domain.transpose()?, IdList::default());
        if let Some(column) = domain {
            rows.iter().try_for_each(|&row| with_id(&[column], row, |id| labels.push(id)))?;
        }
        Ok(Self {
            units,
            values: memory::try_collect(value.iter().map(|name| reader.numbers(name)))?,
            denominators: denominator.as_ref().map(|name| reader.numbers(name)).transpose()?,
            domains: domain.map(|_| labels),
            has_text_domains: matches!(domain, Some(Column::Text(_))),
        })
    }
}

/// The row that has each of these ids.
fn rows_of(ids: &IdList, columns: &[&Column], watch: &Watch) -> Result<Vec<usize>> {
    let (index, mut rows) = (Index::of(ids, watch)?, memory::filled(ids.len(), None)?);
    let mut spare = IdList::default();
    for row in (0..columns[0].len()).filter(|&row| !columns.iter().any(|own| own.is_missing(row))) {
        watch.spend(16)?;
        with_id(columns, row, |id| match index.find(ids, id) {
            None => spare.push(id),
            Some(place) => match rows[place as usize].replace(row) {
                Some(first) => Err(id.repeated(first as u32, row as u32)),
                None => Ok(()),
            },
        })?;
    }
    let lacking = (0..rows.len()).filter(|&place| rows[place].is_none());
    let lacking = memory::collect(lacking.map(|place| ids.get(place)))?;
    match lacking.is_empty() {
        true => memory::collect(rows.into_iter().flatten()),
        false => Err(absent(&lacking, ids.len(), &spare, watch)?),
    }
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
    rows: &'a [usize],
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
        let places = memory::collect((0..self.rows.len()).filter(|&place| has(self.rows[place])))?;
        ensure!(
            places.is_empty(),
            InvalidArgument,
            "{} is {fault} for {} of the sampled units: {}; {remedy}",
            column_tag(name),
            places.len(),
            some_of(&places, 5, |&place| match self.key {
                Key::Ids(ids) => format!("id {}", ids.get(place).shown()),
                Key::Rows(_) => format!("<row {}>", self.rows[place]),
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
        memory::collect(self.rows.iter().map(|&row| numbers[row]))
    }
}
