//! The level in one survey, or the change between two, for each variable and domain.

use super::column::Column;
use super::drawn::Drawn;
use super::groups::estimator_of;
use super::ids::{are_numbers, id_column, lookalikes, shown_pairs};
use super::names::column_tag;
use super::observed::{Key, Matched};
use super::wording::{in_option, in_survey, Wording};
use super::{Description, Job, Table, Tables};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{error, ErrorKind, Result};
use crate::estimate::{Change, Estimator};
use crate::register::{Register, Unit};
use crate::warning::doubt;

type Figure = (&'static str, fn(&Change) -> f64);

const OF_LEVEL: [Figure; 3] =
    [("level", |own| own.after), ("se", |own| own.after_se), ("df", |own| own.degrees_of_freedom)];

const OF_CHANGE: [Figure; 8] = [
    ("change", |own| own.change),
    ("se", |own| own.se),
    ("df", |own| own.degrees_of_freedom),
    ("before", |own| own.before),
    ("se_before", |own| own.before_se),
    ("after", |own| own.after),
    ("se_after", |own| own.after_se),
    ("se_independent", |own| own.independent_se),
];

/// A unit that changes its id is two units of the register, so these are the ids that it had then.
fn key_in(register: &Register, survey: &Description, units: &[usize]) -> Result<Key> {
    // The ids of a cluster's rows could pass for those of clusters.
    let drawn_by = register.survey(&survey.name)?.cluster();
    let cluster = if survey.cluster.is_empty() { drawn_by } else { &survey.cluster }.to_vec();
    let ids = units.iter().map(|&unit| register.id(Unit::new(unit)));
    Ok(Key::Ids(IdList::collect(ids)?, cluster))
}

impl Job {
    /// Does what [`draw`](Self::draw) does, and gives the table `estimates` too, from the one or two
    /// surveys that have data.
    pub fn estimate(&self) -> Result<Tables> {
        self.run(|_| self.estimand.compared(&self.surveys))?;
        self.draw()
    }

    /// Gives the table `estimates`, from the data of one or two surveys of a register.
    pub fn estimate_in(&self, register: &Register) -> Result<Tables> {
        self.run(|watch| {
            let chosen = self.estimand.compared(&self.surveys)?;
            if let Some(d) = (0..self.surveys.len()).find(|d| !chosen.contains(d)) {
                Err(error!(InvalidArgument, "<design {d}> has no <option data>; give a table"))?;
            }
            let surveys = chosen.iter().map(|&d| &self.surveys[d]);
            let estimator = Wording::default().apply(|| estimator_of(register, surveys, watch))?;
            let key = |survey: &Description, units: &[usize]| key_in(register, survey, units);
            let table = self.estimates(&estimator, key, watch)?;
            let mut tables = Tables::default();
            tables.add("estimates", table);
            Ok(tables)
        })
    }

    /// Adds that table to those of a draw, if any of its surveys has data.
    pub(super) fn add_estimates(
        &self,
        drawn: &Drawn,
        tables: &mut Tables,
        watch: &Watch,
    ) -> Result<()> {
        if self.surveys.iter().all(|survey| survey.observed.data.is_none()) {
            return Ok(());
        }
        let estimator = drawn.estimator(&self.estimand.compared(&self.surveys)?, watch)?;
        let key = |survey: &Description, units: &[usize]| match &drawn.population.ids {
            Some(ids) => {
                let ids = IdList::collect(units.iter().map(|&unit| ids.get(unit)))?;
                Ok(Key::Ids(ids, survey.cluster.clone()))
            }
            None => Ok(Key::Rows(drawn.population.units)),
        };
        let table = self.estimates(&estimator, key, watch)?;
        tables.add("estimates", table);
        Ok(())
    }

    fn estimates(
        &self,
        estimator: &Estimator,
        key: impl Fn(&Description, &[usize]) -> Result<Key>,
        watch: &Watch,
    ) -> Result<Table> {
        let chosen = self.estimand.compared(&self.surveys)?;
        let sides = memory::try_collect(chosen.iter().enumerate().map(|(side, &d)| {
            let units = memory::collect(estimator.sampled(side).map(|(unit, _)| unit))?;
            let key = key(&self.surveys[d], &units)?;
            let matched = || Matched::new(&self.surveys[d], &units, &key, watch);
            in_survey(d, self.surveys.len(), || in_option("data", matched))
        }))?;
        let labels = domains(&sides, watch)?;
        let names = &self.surveys[chosen[chosen.len() - 1]].observed.value;
        let mut rows = Vec::new();
        for (value, name) in names.iter().enumerate() {
            for &label in &labels {
                watch.spend(estimator.units())?;
                let found = Wording { prefix: &about(name, label), ..Wording::default() }
                    .apply(|| self.estimand.of(estimator, &sides, value, label));
                memory::push(&mut rows, (name, label, found))?;
            }
        }
        // A domain that has no estimate does not cost the others theirs.
        let has_any = rows.iter().any(|row| row.2.is_ok());
        for error in rows.iter().filter_map(|row| row.2.as_ref().err()) {
            if !has_any || error.kind() != ErrorKind::InvalidArgument {
                return Err(error.clone());
            }
            doubt!("there is no estimate for {}", error.tagged());
        }
        let mut table = Table::of([("value", Column::of_texts(rows.iter().map(|row| row.0)))])?;
        if sides[0].domains.is_some() {
            let labels = rows.iter().filter_map(|row| row.1);
            let is_text = sides.iter().any(|side| side.has_text_domains);
            table.add("domain", id_column(labels.clone(), !is_text && are_numbers(labels))?)?;
        }
        for (name, figure) in if sides.len() == 1 { &OF_LEVEL[..] } else { &OF_CHANGE } {
            let figures = rows.iter().map(|row| row.2.as_ref().map_or(f64::NAN, figure));
            table.add(name, Column::of_numbers(figures)?)?;
        }
        Ok(table)
    }
}

/// What a message about one estimate begins with.
fn about(value: &str, label: Option<Id>) -> String {
    let domain = label.map(|label| format!(" in domain {}", label.shown()));
    format!("{}{}: ", column_tag(value), domain.unwrap_or_default())
}

/// The labels of any sampled unit in rising order, or just the whole population.
fn domains<'a>(sides: &'a [Matched], watch: &Watch) -> Result<Vec<Option<Id<'a>>>> {
    if sides[0].domains.is_none() {
        return Ok(vec![None]);
    }
    let mut labels =
        memory::collect(sides.iter().flat_map(|own| &own.domains).flat_map(IdList::iter))?;
    labels.sort_unstable();
    labels.dedup();
    let firsts = lookalikes(labels.iter().copied(), watch)?;
    let pairs = firsts.iter().zip(&labels).map(|(&first, &own)| (labels[first], own));
    let pairs = memory::collect(pairs.filter(|pair| pair.0 != pair.1))?;
    if !pairs.is_empty() {
        doubt!(
            "some labels differ only in how they are written, and count as different domains: {}; \
             write each in one way",
            shown_pairs(&pairs)
        );
    }
    memory::collect(labels.into_iter().map(Some))
}
