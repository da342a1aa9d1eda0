//! Who responded in a sample: by its table `responded`, and by what its data lack.

use super::observed::{check_distinct, id_columns, Key, Reader};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, error, some_of, Result};
use crate::estimate::{Adjustment, Ancestry, Estimator, Response};
use crate::message::message;
use crate::register::{Register, Unit};
use crate::tables::columns::column::Column;
use crate::tables::columns::ids::with_id;
use crate::tables::columns::names::column_tag;
use crate::tables::prepare::frame::holds_text;
use crate::tables::prepare::population::Population;
use crate::tables::wording::in_option;
use crate::tables::{Description, Table};

/// The columns that the table may have beside its ids.
const COLUMNS: [&str; 3] = ["responded", "class", "size"];

const BY_CLUSTER: &str = "a cluster responds as a whole, so for nonresponse within clusters draw \
                          their members as a further stage, with <option rate> 1";

/// One sample of an estimator, and how its units are known in tables.
pub struct Sampled<'a> {
    pub survey: &'a Description,
    pub units: Vec<usize>,
    pub key: Key,
    pub ancestry: Ancestry,
    /// A closed unit is 0 in every estimate, and no table need have its row.
    is_closed: Vec<bool>,
}

impl<'a> Sampled<'a> {
    /// A unit that changes its id is two units of the register, so these are the ids that it had then.
    pub fn in_register(
        survey: &'a Description,
        (estimator, sample): (&Estimator, usize),
        register: &Register,
    ) -> Result<Self> {
        let units = memory::collect(estimator.sampled(sample).map(|own| own.0))?;
        let drawn = register.survey(&survey.name)?;
        // The ids of a cluster's rows could pass for those of clusters.
        let cluster = if survey.cluster.is_empty() { drawn.cluster() } else { &survey.cluster };
        let ids = IdList::collect(units.iter().map(|&unit| register.id(Unit::new(unit))))?;
        let (key, ancestry) = (Key::Ids(ids, cluster.to_vec()), Ancestry::new(drawn, &units)?);
        let is_closed =
            memory::collect(units.iter().map(|&unit| drawn.is_closed(Unit::new(unit))))?;
        Ok(Self { survey, units, key, ancestry, is_closed })
    }

    /// The same for surveys that were drawn together.
    pub fn in_population(
        survey: &'a Description,
        (estimator, sample): (&Estimator, usize),
        population: &Population,
    ) -> Result<Self> {
        let units = memory::collect(estimator.sampled(sample).map(|own| own.0))?;
        let key = match &population.ids {
            Some(ids) => {
                let ids = IdList::collect(units.iter().map(|&unit| ids.get(unit)))?;
                Key::Ids(ids, survey.cluster.clone())
            }
            None => Key::Rows(population.units),
        };
        let is_closed = memory::filled(units.len(), false)?;
        Ok(Self { survey, units, key, ancestry: Ancestry::default(), is_closed })
    }

    fn plain_response(&self, responded: impl Iterator<Item = bool>) -> Result<Response> {
        let responded =
            memory::collect(responded.zip(&self.is_closed).map(|(own, closed)| own | closed))?;
        Ok(Response {
            responded,
            is_closed: memory::copied(&self.is_closed)?,
            classes: None,
            sizes: None,
        })
    }

    /// What the table `responded` says. Without one, all have responded.
    pub fn response(&self, watch: &Watch) -> Result<Response> {
        let Some(table) = &self.survey.observed.responded else {
            return self.plain_response(std::iter::repeat(true));
        };
        table.check_shape()?;
        in_option("responded", || match table.optional("responded") {
            Some(_) => self.flagged(table, watch),
            None => self.listed(table, watch),
        })
    }

    /// The rows of the data. Only a nonrespondent may have none.
    pub fn data(&self, response: &Response, watch: &Watch) -> Result<Reader<'_>> {
        let is_needed = |k: usize| {
            response.responded[k] && !self.is_closed[k] && !self.survey.observed.nonresponse
        };
        let read = || Reader::of_data(self.survey, &self.units, &self.key, is_needed, watch);
        in_option("data", read).map(|reader| self.without_closed(reader))
    }

    fn without_closed<'r>(&self, mut reader: Reader<'r>) -> Reader<'r> {
        reader.rows.retain(|own| !self.is_closed[own.0]);
        reader
    }

    /// The response to some variables. Under `nonresponse`, a unit that lacks one has not responded.
    pub fn answers(
        &self,
        responded: &[bool],
        data: &Reader,
        value: &[String],
    ) -> Result<Vec<bool>> {
        let (observed, mut responded) = (&self.survey.observed, memory::copied(responded)?);
        if observed.nonresponse {
            let names = value.iter().chain(&observed.denominator).chain(&observed.domain);
            let columns = memory::try_collect(names.map(|name| data.table.column(name)))?;
            let is_whole = |row: usize| !columns.iter().any(|own| own.is_missing(row));
            let rows = data.rows.iter().filter(|own| responded[own.0]);
            let flags = self.by_unit(rows.map(|&(unit, row)| (unit, is_whole(row))), |id| {
                format!("only some rows of {id} have missing values; {BY_CLUSTER}")
            })?;
            responded =
                self.plain_response(flags.into_iter().map(|flag| flag == Some(true)))?.responded;
        }
        Ok(responded)
    }

    /// None if all have responded.
    pub fn adjustment(
        &self,
        sample: (&Estimator, usize),
        response: &Response,
    ) -> Result<Option<Adjustment>> {
        let is_needed = response.responded.contains(&false);
        is_needed.then(|| Adjustment::new(sample, response, &self.ancestry)).transpose()
    }

    /// The value that all the rows of each unit have.
    fn by_unit<T: Copy + PartialEq>(
        &self,
        rows: impl Iterator<Item = (usize, T)>,
        mixed: impl Fn(String) -> String,
    ) -> Result<Vec<Option<T>>> {
        let mut values = memory::filled(self.units.len(), None)?;
        for (unit, value) in rows {
            let is_same = *values[unit].get_or_insert(value) == value;
            ensure!(is_same, InvalidArgument, "{}", mixed(self.key.shown(unit)));
        }
        Ok(values)
    }

    /// Their columns are named as in the frame. The ids of a cluster's rows could pass for those of
    /// clusters, so there `id` serves only if it is the table's one such column.
    fn id_columns<'t>(&self, table: &'t Table, cluster: &[String]) -> Result<Vec<&'t Column>> {
        let names = if cluster.is_empty() { &self.survey.id } else { cluster };
        let named = memory::try_collect(names.iter().map(|name| table.column(name)));
        let known = COLUMNS.map(|name| table.position(name).ok());
        let others = (0..table.columns().len()).filter(|&own| !known.contains(&Some(own)));
        match (named, &memory::collect(others)?[..]) {
            (Ok(columns), _) if !columns.is_empty() => Ok(columns),
            (_, &[only]) if names.len() <= 1 => Ok(vec![&table.columns()[only].1]),
            (named, _) if !cluster.is_empty() => named,
            _ => id_columns(table, names),
        }
    }

    /// From the respondents' ids alone.
    fn listed(&self, table: &Table, watch: &Watch) -> Result<Response> {
        let Key::Ids(ids, cluster) = &self.key else {
            return Err(error!(
                InvalidArgument,
                "there is no <column responded>; give the frame's rows with that column, or give \
                 the survey an <option id> to match them by"
            ));
        };
        if let Some(name) = COLUMNS.into_iter().find(|name| table.optional(name).is_some()) {
            Err(error!(
                InvalidArgument,
                "{} is read only beside <column responded>, since nonrespondents need it too; give \
                 a row for every sampled unit, or only the respondents' ids",
                column_tag(name)
            ))?;
        }
        let columns = self.id_columns(table, cluster)?;
        let (reader, spare) =
            Reader::by_id(table, &self.key, (ids, &columns), |_| false, "", watch)?;
        // The respondents of other groups are no mistake.
        ensure!(
            spare.len() == 0 || !self.survey.group.is_empty(),
            InvalidArgument,
            "{} of the ids were not sampled: {}; check that these are this sample's respondents",
            spare.len(),
            some_of(&memory::collect(spare.iter())?, 5, |id| id.shown())
        );
        check_distinct(&columns, &reader.rows).map_err(|error| match cluster.is_empty() {
            true => error,
            false => error.map(|_| message!("a cluster is listed twice; {BY_CLUSTER}")),
        })?;
        let mut responded = memory::filled(self.units.len(), false)?;
        reader.rows.iter().for_each(|own| responded[own.0] = true);
        let response = self.plain_response(responded.into_iter())?;
        check_unread(table, &columns, !response.responded.contains(&false)).map(|()| response)
    }

    /// From a row for every sampled unit. The rows of a cluster add up their sizes.
    fn flagged(&self, table: &Table, watch: &Watch) -> Result<Response> {
        let remedy = "give every sampled unit a row, with 0 for a nonrespondent";
        let reader = match &self.key {
            Key::Rows(_) => Reader::by_row(table, &self.key, &self.units)?,
            Key::Ids(ids, cluster) => {
                let columns = self.id_columns(table, cluster)?;
                let own = Reader::by_id(
                    table,
                    &self.key,
                    (ids, &columns),
                    |k| !self.is_closed[k],
                    remedy,
                    watch,
                )?
                .0;
                check_distinct(&columns, if cluster.is_empty() { &own.rows } else { &[] })?;
                self.without_closed(own)
            }
        };
        let remedy = "give 1 for a respondent, and 0 for a nonrespondent";
        let flags = reader.complete("responded", remedy)?.numbers();
        let flags = flags.ok_or_else(|| holds_text("responded"))?;
        let is_odd = |row: usize| ![0.0, 1.0].contains(&flags[row]);
        reader.refuse("responded", "neither 0 nor 1", remedy, is_odd)?;
        let flags = self
            .by_unit(reader.rows.iter().map(|&(k, row)| (k, flags[row] == 1.0)), |id| {
                format!("only some rows of {id} have responded; {BY_CLUSTER}")
            })?;
        Ok(Response {
            classes: table.optional("class").map(|_| self.classes(&reader)).transpose()?,
            sizes: table.optional("size").map(|_| self.sizes(&reader)).transpose()?,
            ..self.plain_response(flags.into_iter().map(|flag| flag == Some(true)))?
        })
    }

    fn classes(&self, reader: &Reader) -> Result<IdList> {
        let (column, mut labels) =
            (reader.complete("class", "give each a class")?, IdList::default());
        for &(_, row) in &reader.rows {
            with_id(&[column], row, |id| labels.push(id))?;
        }
        let rows = reader.rows.iter().map(|own| own.0).zip(labels.iter());
        let classes =
            self.by_unit(rows, |id| format!("{id} has two classes; give its rows one"))?;
        // A closed unit has none, and its label is never read.
        IdList::collect(classes.into_iter().map(|own| own.unwrap_or(Id::Number(0))))
    }

    fn sizes(&self, reader: &Reader) -> Result<Vec<f64>> {
        let by_row = reader.numbers("size", "give each its size in the frame")?;
        let column = reader.table.column("size")?.numbers().unwrap_or_default();
        reader.refuse("size", "negative", "correct it", |row| column[row] < 0.0)?;
        let mut sizes = memory::filled(self.units.len(), 0.0)?;
        reader.rows.iter().zip(by_row).for_each(|(own, size)| sizes[own.0] += size);
        Ok(sizes)
    }
}

/// Flags under another name would make every listed unit a respondent.
fn check_unread(table: &Table, ids: &[&Column], has_all: bool) -> Result<()> {
    let is_id = |column: &Column| ids.iter().any(|&own| std::ptr::eq(own, column));
    let is_flags = |name: &str, column: &Column| {
        let is_binary =
            |own: &[f64]| own.contains(&0.0) && own.iter().all(|x| [0.0, 1.0].contains(x));
        name.to_lowercase().starts_with("resp") && column.numbers().is_some_and(is_binary)
    };
    let mut others = table.columns().iter().filter(|own| !is_id(&own.1));
    match others.find(|own| has_all || is_flags(&own.0, &own.1)) {
        Some((name, _)) => Err(error!(
            InvalidArgument,
            "{} is not read, so every listed unit would be a respondent; name the column of flags \
             responded, or give only the respondents' ids",
            column_tag(name)
        )),
        None => Ok(()),
    }
}
