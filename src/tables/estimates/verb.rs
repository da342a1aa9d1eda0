//! The level in one survey, or the change between two, for each variable and domain.

use super::answers::Answers;
use super::groups::estimator_of;
use super::responded::Sampled;
use crate::base::{memory, threads, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::{error, ErrorKind, Result};
use crate::estimate::{Change, Estimator};
use crate::message::{message, Message};
use crate::register::Register;
use crate::tables::columns::column::Column;
use crate::tables::columns::ids::{are_numbers, id_column, lookalikes, shown_pairs};
use crate::tables::columns::names::column_tag;
use crate::tables::together::drawn::Drawn;
use crate::tables::wording::{about, in_option, in_survey};
use crate::tables::{Description, Job, Table, Tables};
use crate::warning::{self, doubt};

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

impl Job {
    /// Gives the table `estimates`, from the data of one or two surveys of a register.
    pub fn estimate_in(&self, register: &Register) -> Result<Tables> {
        self.run(|watch| {
            let chosen = self.estimand.compared(&self.surveys)?;
            if let Some(d) = (0..self.surveys.len()).find(|d| !chosen.contains(d)) {
                Err(error!(InvalidArgument, "<design {d}> has no <option data>; give a table"))?;
            }
            let surveys = chosen.iter().map(|&d| &self.surveys[d]);
            let estimator = estimator_of(register, surveys, watch)?;
            let sampled = |survey, side| Sampled::in_register(survey, (&estimator, side), register);
            Ok(Tables::of("estimates", self.estimates(&estimator, sampled, watch)?))
        })
    }

    /// The same table for samples that were drawn together.
    pub(crate) fn estimates_of(&self, drawn: &Drawn, watch: &Watch) -> Result<Table> {
        let estimator = drawn.estimator(&self.estimand.compared(&self.surveys)?, watch)?;
        let population = &drawn.plan.joint.population;
        let sampled = |survey, side| Sampled::in_population(survey, (&estimator, side), population);
        self.estimates(&estimator, sampled, watch)
    }

    /// The answers to each variable, which may have nonrespondents of its own.
    fn answers<'a>(
        &'a self,
        estimator: &Estimator,
        sampled: impl Fn(&'a Description, usize) -> Result<Sampled<'a>>,
        watch: &Watch,
    ) -> Result<Vec<Answers>> {
        let chosen = self.estimand.compared(&self.surveys)?;
        let count = self.surveys[chosen[0]].observed.value.len();
        let mut all = memory::collect((0..count).map(|_| Answers::default()))?;
        for (side, &d) in chosen.iter().enumerate() {
            let (own, observed) = (sampled(&self.surveys[d], side)?, &self.surveys[d].observed);
            in_survey(d, self.surveys.len(), || {
                let mut response = own.response(watch)?;
                let (data, listed) =
                    (own.data(&response, watch)?, memory::copied(&response.responded)?);
                for (answers, value) in all.iter_mut().zip(&observed.value) {
                    let matched = in_option("data", || {
                        response.responded =
                            own.answers(&listed, &data, std::slice::from_ref(value))?;
                        data.matched((observed, value), &own.units, &response.responded)
                    })?;
                    let prefix = if observed.nonresponse {
                        subject(value, None)
                    } else {
                        Message::default()
                    };
                    let adjustment =
                        about(prefix, || own.adjustment((estimator, side), &response))?;
                    answers.add((matched, &own.units), adjustment, &self.estimand)?;
                }
                Ok(())
            })?;
        }
        Ok(all)
    }

    fn estimates<'a>(
        &'a self,
        estimator: &Estimator,
        sampled: impl Fn(&'a Description, usize) -> Result<Sampled<'a>>,
        watch: &Watch,
    ) -> Result<Table> {
        let chosen = self.estimand.compared(&self.surveys)?;
        let all = self.answers(estimator, sampled, watch)?;
        let (labels, sides) = (domains(&all, watch)?, &all[0].sides);
        let names = &self.surveys[chosen[chosen.len() - 1]].observed.value;
        let (comparison, mut rows) = (estimator.compare([0, sides.len() - 1])?, Vec::new());
        for (answers, name) in all.iter().zip(names) {
            let noise = answers.noise()?;
            let estimate = |&label, watch: &Watch| {
                watch.spend(64 * sides[0].units.len())?;
                let found = || answers.estimate((&self.estimand, &comparison), &noise, label);
                // The doubts of an estimate that fails go with it.
                Ok((name, label, about(subject(name, label), || warning::collect(found))))
            };
            memory::extend(&mut rows, threads::map_in_order(&labels, watch, estimate)?)?;
        }
        // A domain that has no estimate does not cost the others theirs.
        let has_any = rows.iter().any(|row| row.2.is_ok());
        for error in rows.iter().filter_map(|row| row.2.as_ref().err()) {
            if !has_any || error.kind() != ErrorKind::InvalidArgument {
                return Err(error.clone());
            }
            warning::add(message!("there is no estimate for ").then(error.message()));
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
fn subject(value: &str, label: Option<Id>) -> Message {
    let domain = label.map(|label| format!(" in domain {}", label.shown()));
    message!("{}{}: ", column_tag(value), domain.unwrap_or_default())
}

/// The labels of any respondent in rising order, or just the whole population.
fn domains<'a>(all: &'a [Answers], watch: &Watch) -> Result<Vec<Option<Id<'a>>>> {
    let sides = all.iter().flat_map(|own| &own.sides);
    if all[0].sides[0].domains.is_none() {
        return Ok(vec![None]);
    }
    let mut labels = memory::collect(sides.flat_map(|own| &own.domains).flat_map(IdList::iter))?;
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
