//! Who responded in a sample: by its table `responded`, and by what its data lack.

use super::observed::{Key, Reader};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::IdList;
use crate::error::{ensure, Result};
use crate::estimate::{Adjustment, Ancestry, Estimator, Response};
use crate::register::{Register, Unit};
use crate::tables::prepare::population::Population;
use crate::tables::wording::in_option;
use crate::tables::Description;

pub const BY_CLUSTER: &str =
    "a cluster responds as a whole, so for nonresponse within clusters draw \
                          their members as a further stage, with <option rate> 1";

/// One sample of an estimator, and how its units are known in tables.
pub struct Sampled<'a> {
    pub survey: &'a Description,
    pub units: Vec<usize>,
    pub key: Key,
    pub ancestry: Ancestry,
    /// A closed unit is 0 in every estimate, and no table need have its row.
    pub is_closed: Vec<bool>,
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

    pub fn plain_response(&self, responded: impl Iterator<Item = bool>) -> Result<Response> {
        let responded =
            memory::collect(responded.zip(&self.is_closed).map(|(own, closed)| own | closed))?;
        Ok(Response {
            responded,
            is_closed: memory::copied(&self.is_closed)?,
            classes: None,
            sizes: None,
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

    pub fn without_closed<'r>(&self, mut reader: Reader<'r>) -> Reader<'r> {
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
    pub fn by_unit<T: Copy + PartialEq>(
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
}
