//! Sets a job's options and runs it by name, for the bindings that have no types of ours.

use super::estimates::estimand::STATISTICS;
use super::field::Field;
use super::reports::REPORTS;
use super::together::output::PLAN_TABLES;
use super::value::{Given, Takes, Value, TAKES};
use super::words::{Words, GOALS, METHODS, OBJECTIVES};
use super::{Column, Description, Job, Table, Tables};
use crate::design::Pattern;
use crate::error::{error, quoted, Result};
use crate::limits;
use crate::register::Register;

type Access = fn(&mut Description) -> &mut dyn Field;

const OF_SURVEY: &[(&str, Takes, Access)] = &[
    ("frame", Takes::Table, |s| &mut s.frame),
    ("where", Takes::Texts, |s| &mut s.conditions),
    ("id", Takes::Labels, |s| &mut s.id),
    ("strata", Takes::Labels, |s| &mut s.strata),
    ("order", Takes::SortKeys, |s| &mut s.order),
    ("as_text", Takes::Texts, |s| &mut s.as_text),
    ("serpentine", Takes::Flag, |s| &mut s.serpentine),
    ("size", Takes::Measure, |s| &mut s.size),
    ("prob", Takes::Measure, |s| &mut s.prob),
    ("interval", Takes::Measure, |s| &mut s.interval),
    ("n", Takes::Amount, |s| &mut s.n),
    ("rate", Takes::Amount, |s| &mut s.rate),
    ("sizes", Takes::Table, |s| &mut s.sizes),
    ("take_all", Takes::Flag, |s| &mut s.take_all),
    ("total", Takes::Number, |s| &mut s.total),
    ("neyman", Takes::Measure, |s| &mut s.neyman),
    ("min", Takes::Number, |s| &mut s.min),
    ("certain_above", Takes::Number, |s| &mut s.certain_above),
    ("cluster", Takes::Labels, |s| &mut s.cluster),
    ("groups", Takes::Number, |s| &mut s.groups),
    ("reserves", Takes::Number, |s| &mut s.reserves),
    ("group", Takes::Numbers, |s| &mut s.group),
    ("samples", Takes::Table, |s| &mut s.samples),
    ("keep", Takes::Texts, |s| &mut s.keep),
    ("avoid", Takes::Texts, |s| &mut s.avoid),
    ("rotate", Takes::Number, |s| &mut s.rotate),
    ("pattern", Takes::Text, |s| &mut s.pattern),
    ("former", Takes::Labels, |s| &mut s.former),
    ("within", Takes::Text, |s| &mut s.within),
    ("parent", Takes::Labels, |s| &mut s.parent),
    ("relations", Takes::Table, |s| &mut s.relations),
    ("sample", Takes::Sample, |s| &mut s.sample),
    ("drawn", Takes::Sample, |s| &mut s.drawn),
    ("scheme", Takes::Text, |s| &mut s.scheme),
    ("numbers", Takes::Measure, |s| &mut s.numbers),
    ("start", Takes::Number, |s| &mut s.start),
    ("direction", Takes::Number, |s| &mut s.direction),
    ("reruns", Takes::Table, |s| &mut s.reruns),
    ("note", Takes::Text, |s| &mut s.note),
    ("data", Takes::Table, |s| &mut s.observed.data),
    ("value", Takes::Texts, |s| &mut s.observed.value),
    ("denominator", Takes::Text, |s| &mut s.observed.denominator),
    ("domain", Takes::Text, |s| &mut s.observed.domain),
    ("responded", Takes::Table, |s| &mut s.observed.responded),
    ("nonresponse", Takes::Flag, |s| &mut s.observed.nonresponse),
];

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

/// A survey's options, and what each takes.
pub fn survey_options() -> impl Iterator<Item = (&'static str, Takes)> + Clone {
    OF_SURVEY.iter().map(|&(name, takes, _)| (name, takes))
}

/// The options that a survey was given, as a register's log shows them.
pub fn options_text(survey: &Description) -> String {
    // The register has the frame's digest, the note and the relations.
    let mut survey =
        Description { frame: None, note: String::new(), relations: None, ..survey.clone() };
    let shown = OF_SURVEY.iter().filter_map(|(name, _, field)| {
        let text = field(&mut survey).shown()?;
        Some(if text.contains(' ') { format!("{name}=({text})") } else { format!("{name}={text}") })
    });
    shown.collect::<Vec<_>>().join(" ")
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
