//! Sets a job's options and runs it by name, for the bindings that have no types of ours.

use super::estimates::estimand::STATISTICS;
use super::plan_table::PLAN_TABLES;
use super::reports::REPORTS;
use super::survey_options::{survey_options, OF_SURVEY};
use super::value::{Given, Takes, Value, TAKES};
use super::words::{Words, GOALS, METHODS, OBJECTIVES};
use super::{Column, Description, Job, Table, Tables};
use crate::design::Pattern;
use crate::error::{error, quoted, Result};
use crate::limits;
use crate::register::Register;

type Setter = fn(&mut Job, Given) -> Result<()>;

const OF_JOB: &[(&str, Takes, Setter)] = &[
    ("name", Takes::Text, |job, v| job.begin_survey(v.text()?)),
    ("goal", Takes::Text, |job, v| v.word(&GOALS).map(|value| job.goal = value)),
    ("method", Takes::Text, |job, v| v.word(&METHODS).map(|value| job.method = Some(value))),
    ("seed", Takes::Number, |job, v| v.natural().map(|value| job.seed = Some(value))),
    ("replicates", Takes::Number, |job, v| v.count().map(|value| job.replicates = Some(value))),
    ("report", Takes::Texts, |job, v| {
        v.word(&REPORTS).map(|value| add_once(&mut job.reports, value))
    }),
    ("force", Takes::Flag, |job, v| v.flag().map(|value| job.force = value)),
    ("threads", Takes::Number, |job, v| v.count().map(|value| job.threads = Some(value))),
    ("time_limit", Takes::Number, |job, v| v.number().map(|value| job.time_limit = Some(value))),
    ("statistic", Takes::Text, |job, v| {
        v.word(&STATISTICS).map(|value| job.estimand.statistic = Some(value))
    }),
    ("relative", Takes::Flag, |job, v| v.flag().map(|value| job.estimand.relative = value)),
    ("before", Takes::Text, |job, v| {
        v.text().map(|value| {
            (job.estimand.before, job.shed_before) = (Some(value.clone()), Some(value))
        })
    }),
    ("objective", Takes::Text, |job, v| v.word(&OBJECTIVES).map(|value| job.objective = value)),
    ("plan", Takes::Table, |job, v| v.table().map(|value| job.plan = Some(value))),
    ("tables", Takes::Texts, |job, v| {
        v.word(&PLAN_TABLES).map(|value| add_once(&mut job.tables, value))
    }),
    ("reruns_of_plan", Takes::Flag, |job, v| v.flag().map(|value| job.reruns_of_plan = value)),
    ("solved", Takes::Flag, |job, v| v.flag().map(|value| job.solved = value)),
];

type Verb = fn(&Job, Option<&mut Register>) -> Result<Tables>;

const VERBS: Words<Verb> = Words {
    name: "the verb",
    options: &[
        ("design", |job, _| job.design()),
        ("allocate", |job, register| job.allocate(register.as_deref())),
        ("match", |job, _| job.match_frames()),
        ("solve", |job, _| job.solve()),
        ("draw", |job, register| register.map_or_else(|| job.draw(), |own| job.draw_in(own))),
        ("adopt", |job, register| job.adopt_in(needed(register)?).map(|()| Tables::default())),
        ("shed", |job, register| job.shed_in(needed(register)?)),
        ("report", |job, register| job.report(needed(register)?)),
        ("estimate", |job, own| own.map_or_else(|| job.estimate(), |own| job.estimate_in(own))),
        ("weigh", |job, register| register.map_or_else(|| job.weigh(), |own| job.weigh_in(own))),
        ("list", |job, _| job.list_samples()),
        ("collapse", |job, _| job.collapse()),
        ("options", |_, _| option_table().map(|table| Tables::of("options", table))),
    ],
};

/// Tells a binding how to pass each option, so that it needs no list of its own.
fn option_table() -> Result<Table> {
    let of_job = OF_JOB.iter().map(|&(name, takes, _)| (name, "job", takes));
    let all = of_job.chain(survey_options().map(|(name, takes)| (name, "survey", takes)));
    Table::of([
        ("option", Column::of_texts(all.clone().map(|option| option.0))),
        ("of", Column::of_texts(all.clone().map(|option| option.1))),
        ("takes", Column::of_texts(all.map(|option| TAKES.word(option.2)))),
    ])
}

fn needed(register: Option<&mut Register>) -> Result<&mut Register> {
    register.ok_or_else(|| error!(InvalidArgument, "this verb needs a register; give one"))
}

impl Job {
    /// Sets an option by its name. `name` begins a survey, and what is set before the first holds
    /// for all. A list, such as `strata`, gains an item.
    pub fn set(&mut self, option: &str, value: Value) -> Result<()> {
        let is_it = |name: &str| name.eq_ignore_ascii_case(option.trim());
        if let Some((name, _, set)) = OF_JOB.iter().find(|own| is_it(own.0)) {
            return set(self, Given(name, value));
        }
        let (name, _, field) = OF_SURVEY.iter().find(|own| is_it(own.0)).ok_or_else(|| {
            let known: Vec<_> =
                OF_JOB.iter().map(|own| own.0).chain(OF_SURVEY.iter().map(|own| own.0)).collect();
            let (option, known) = (quoted(option), known.join(", "));
            error!(InvalidArgument, "there is no option {option}; give one of {known}")
        })?;
        let given = Given(name, value);
        if *name == "pattern" {
            Pattern::parse(&given.text()?)?;
        }
        field(self.surveys.last_mut().unwrap_or(&mut self.common)).set(given)
    }

    /// Runs the method that a verb stands for.
    pub(crate) fn run_verb(&self, verb: &str, register: Option<&mut Register>) -> Result<Tables> {
        VERBS.read(verb)?(self, register)
    }

    fn begin_survey(&mut self, name: String) -> Result<()> {
        limits::SURVEYS.check(self.surveys.len() + 1)?;
        self.surveys.push(Description { name, ..self.common.clone() });
        Ok(())
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    list.retain(|known| *known != item);
    list.push(item);
}
