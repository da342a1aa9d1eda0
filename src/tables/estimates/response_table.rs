//! Reads the table `responded`.

use super::observed::{check_distinct, id_columns, Key, Reader};
use super::responded::{Sampled, BY_CLUSTER};
use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{ensure, error, some_of, Result};
use crate::estimate::Response;
use crate::message::message;
use crate::tables::columns::column::Column;
use crate::tables::columns::ids::with_id;
use crate::tables::columns::names::column_tag;
use crate::tables::prepare::frame::holds_text;
use crate::tables::wording::in_option;
use crate::tables::Table;

/// The columns that the table may have beside its ids.
const COLUMNS: [&str; 3] = ["responded", "class", "size"];

impl Sampled<'_> {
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
