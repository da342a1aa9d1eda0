//! Sets a job's options and runs it by name, for the bindings that have no types of ours.

use super::estimates::estimand::STATISTICS;
use super::reports::REPORTS;
use super::together::output::PLAN_TABLES;
use super::value::{Given, Takes, Value, TAKES};
use super::words::{Words, GOALS, METHODS, OBJECTIVES, SCHEMES};
use super::{Column, Description, Job, Table, Tables};
use crate::error::{error, quoted, Result};
use crate::limits;
use crate::register::Register;

type Setter<T> = fn(&mut T, Given) -> Result<()>;

const OF_SURVEY: &[(&str, Takes, Setter<Description>)] = &[
    ("frame", Takes::Table, |s, v| v.table().map(|value| s.frame = Some(value))),
    ("where", Takes::Texts, |s, v| {
        v.check_room(&s.conditions).and(v.text()?.parse()).map(|value| s.conditions.push(value))
    }),
    ("id", Takes::Labels, |s, v| v.add_to(&mut s.id)),
    ("strata", Takes::Labels, |s, v| v.add_to(&mut s.strata)),
    ("order", Takes::SortKeys, |s, v| v.add_to(&mut s.order)),
    ("as_text", Takes::Texts, |s, v| v.add_to(&mut s.as_text)),
    ("serpentine", Takes::Flag, |s, v| v.flag().map(|value| s.serpentine = value)),
    ("size", Takes::Measure, |s, v| v.text().map(|value| s.size = Some(value))),
    ("prob", Takes::Measure, |s, v| v.text().map(|value| s.prob = Some(value))),
    ("interval", Takes::Measure, |s, v| v.text().map(|value| s.interval = Some(value))),
    ("n", Takes::Amount, |s, v| v.amount().map(|value| s.n = Some(value))),
    ("rate", Takes::Amount, |s, v| v.amount().map(|value| s.rate = Some(value))),
    ("sizes", Takes::Table, |s, v| v.table().map(|value| s.sizes = Some(value))),
    ("take_all", Takes::Flag, |s, v| v.flag().map(|value| s.take_all = value)),
    ("total", Takes::Number, |s, v| v.count().map(|value| s.total = Some(value))),
    ("neyman", Takes::Measure, |s, v| v.text().map(|value| s.neyman = Some(value))),
    ("min", Takes::Number, |s, v| v.count().map(|value| s.min = Some(value))),
    ("certain_above", Takes::Number, |s, v| v.number().map(|value| s.certain_above = Some(value))),
    ("cluster", Takes::Labels, |s, v| v.add_to(&mut s.cluster)),
    ("groups", Takes::Number, |s, v| v.count().map(|value| s.groups = Some(value))),
    ("reserves", Takes::Number, |s, v| v.count().map(|value| s.reserves = Some(value))),
    ("group", Takes::Numbers, |s, v| {
        v.check_room(&s.group).and(v.count()).map(|value| s.group.push(value))
    }),
    ("samples", Takes::Table, |s, v| v.table().map(|value| s.samples = Some(value))),
    ("keep", Takes::Texts, |s, v| v.add_to(&mut s.keep)),
    ("avoid", Takes::Texts, |s, v| v.add_to(&mut s.avoid)),
    ("rotate", Takes::Number, |s, v| v.number().map(|value| s.rotate = Some(value))),
    ("pattern", Takes::Text, |s, v| v.pattern().map(|value| s.pattern = Some(value))),
    ("former", Takes::Labels, |s, v| v.add_to(&mut s.former)),
    ("within", Takes::Text, |s, v| v.text().map(|value| s.within = Some(value))),
    ("parent", Takes::Labels, |s, v| v.add_to(&mut s.parent)),
    ("relations", Takes::Table, |s, v| v.table().map(|value| s.relations = Some(value))),
    ("sample", Takes::Sample, |s, v| v.sample().map(|value| s.sample = Some(value))),
    ("drawn", Takes::Sample, |s, v| v.sample().map(|value| s.drawn = Some(value))),
    ("scheme", Takes::Text, |s, v| v.word(&SCHEMES).map(|value| s.scheme = value)),
    ("numbers", Takes::Measure, |s, v| v.text().map(|value| s.numbers = Some(value))),
    ("start", Takes::Number, |s, v| v.number().map(|value| s.start = value)),
    ("direction", Takes::Number, |s, v| v.direction().map(|value| s.direction = value)),
    ("reruns", Takes::Table, |s, v| v.table().map(|value| s.reruns = Some(value))),
    ("note", Takes::Text, |s, v| v.text().map(|value| s.note = value)),
    ("data", Takes::Table, |s, v| v.table().map(|value| s.observed.data = Some(value))),
    ("value", Takes::Texts, |s, v| v.add_to(&mut s.observed.value)),
    ("denominator", Takes::Text, |s, v| v.text().map(|value| s.observed.denominator = Some(value))),
    ("domain", Takes::Text, |s, v| v.text().map(|value| s.observed.domain = Some(value))),
    ("responded", Takes::Table, |s, v| v.table().map(|value| s.observed.responded = Some(value))),
    ("nonresponse", Takes::Flag, |s, v| v.flag().map(|value| s.observed.nonresponse = value)),
];

const OF_JOB: &[(&str, Takes, Setter<Job>)] = &[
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
    ("before", Takes::Text, |job, v| v.text().map(|value| job.estimand.before = Some(value))),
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
        ("shed", |job, register| job.shed_in(needed(register)?).map(|()| Tables::default())),
        ("report", |job, register| job.report(needed(register)?)),
        ("estimate", |job, own| own.map_or_else(|| job.estimate(), |own| job.estimate_in(own))),
        ("weigh", |job, register| register.map_or_else(|| job.weigh(), |own| job.weigh_in(own))),
        ("list", |job, _| job.list_samples()),
        ("collapse", |job, _| job.collapse()),
        ("options", |_, _| option_table().map(|table| Tables::of("options", table))),
    ],
};

/// A survey's options, and what each takes.
pub fn survey_options() -> impl Iterator<Item = (&'static str, Takes)> + Clone {
    OF_SURVEY.iter().map(|&(name, takes, _)| (name, takes))
}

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
        let (name, _, set) = OF_SURVEY.iter().find(|own| is_it(own.0)).ok_or_else(|| {
            let known: Vec<_> =
                OF_JOB.iter().map(|own| own.0).chain(OF_SURVEY.iter().map(|own| own.0)).collect();
            let (option, known) = (quoted(option), known.join(", "));
            error!(InvalidArgument, "there is no option {option}; give one of {known}")
        })?;
        set(self.surveys.last_mut().unwrap_or(&mut self.common), Given(name, value))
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
