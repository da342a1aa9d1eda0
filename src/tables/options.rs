//! Sets a job's options and runs it by name, for the bindings that have no types of ours.

use std::sync::Arc;

use super::columns::column::{whole, written};
use super::columns::ids::EXACT;
use super::estimates::estimand::STATISTICS;
use super::reports::REPORTS;
use super::words::{Words, GOALS, METHODS, SCHEMES};
use super::{Amount, Description, Job, Sample, Table, Tables};
use crate::design::Pattern;
use crate::error::{ensure, error, quoted, Error, Result};
use crate::limits;
use crate::options::Direction;
use crate::register::Register;

/// What an option is set to. Text may spell a number, and a number may be a name.
#[derive(Clone, Debug)]
pub enum Value<'a> {
    /// A number, or 0 or 1 for no or yes.
    Number(f64),
    /// A column's name, a survey's name, or a word.
    Text(&'a str),
    /// A table.
    Table(Arc<Table>),
}

/// A value with the name of its option, for messages.
struct Given<'a>(&'static str, Value<'a>);

type Setter<T> = fn(&mut T, Given) -> Result<()>;

const OF_SURVEY: &[(&str, Setter<Description>)] = &[
    ("frame", |s, v| v.table().map(|own| s.frame = Some(own))),
    ("where", |s, v| {
        v.check_room(&s.conditions).and(v.text()?.parse()).map(|own| s.conditions.push(own))
    }),
    ("id", |s, v| v.add_to(&mut s.id)),
    ("strata", |s, v| v.add_to(&mut s.strata)),
    ("order", |s, v| v.add_to(&mut s.order)),
    ("as_text", |s, v| v.add_to(&mut s.as_text)),
    ("serpentine", |s, v| v.flag().map(|own| s.serpentine = own)),
    ("size", |s, v| v.text().map(|own| s.size = Some(own))),
    ("prob", |s, v| v.text().map(|own| s.prob = Some(own))),
    ("n", |s, v| v.amount().map(|own| s.n = Some(own))),
    ("rate", |s, v| v.amount().map(|own| s.rate = Some(own))),
    ("sizes", |s, v| v.table().map(|own| s.sizes = Some(own))),
    ("take_all", |s, v| v.flag().map(|own| s.take_all = own)),
    ("total", |s, v| v.count().map(|own| s.total = Some(own))),
    ("neyman", |s, v| v.text().map(|own| s.neyman = Some(own))),
    ("min", |s, v| v.count().map(|own| s.min = Some(own))),
    ("certain_above", |s, v| v.number().map(|own| s.certain_above = Some(own))),
    ("cluster", |s, v| v.add_to(&mut s.cluster)),
    ("groups", |s, v| v.count().map(|own| s.groups = Some(own))),
    ("reserves", |s, v| v.count().map(|own| s.reserves = Some(own))),
    ("group", |s, v| v.check_room(&s.group).and(v.count()).map(|own| s.group.push(own))),
    ("samples", |s, v| v.table().map(|own| s.samples = Some(own))),
    ("keep", |s, v| v.add_to(&mut s.keep)),
    ("avoid", |s, v| v.add_to(&mut s.avoid)),
    ("rotate", |s, v| v.number().map(|own| s.rotate = Some(own))),
    ("pattern", |s, v| v.pattern().map(|own| s.pattern = Some(own))),
    ("former", |s, v| v.add_to(&mut s.former)),
    ("within", |s, v| v.text().map(|own| s.within = Some(own))),
    ("parent", |s, v| v.add_to(&mut s.parent)),
    ("relations", |s, v| v.table().map(|own| s.relations = Some(own))),
    ("sample", |s, v| v.sample().map(|own| s.sample = Some(own))),
    ("scheme", |s, v| v.word(&SCHEMES).map(|own| s.scheme = own)),
    ("numbers", |s, v| v.text().map(|own| s.numbers = Some(own))),
    ("start", |s, v| v.number().map(|own| s.start = own)),
    ("direction", |s, v| v.direction().map(|own| s.direction = own)),
    ("reruns", |s, v| v.table().map(|own| s.reruns = Some(own))),
    ("note", |s, v| v.text().map(|own| s.note = own)),
    ("data", |s, v| v.table().map(|own| s.observed.data = Some(own))),
    ("value", |s, v| v.add_to(&mut s.observed.value)),
    ("denominator", |s, v| v.text().map(|own| s.observed.denominator = Some(own))),
    ("domain", |s, v| v.text().map(|own| s.observed.domain = Some(own))),
    ("responded", |s, v| v.table().map(|own| s.observed.responded = Some(own))),
    ("nonresponse", |s, v| v.flag().map(|own| s.observed.nonresponse = own)),
];

const OF_JOB: &[(&str, Setter<Job>)] = &[
    ("name", |job, v| job.begin_survey(v.text()?)),
    ("goal", |job, v| v.word(&GOALS).map(|own| job.goal = own)),
    ("method", |job, v| v.word(&METHODS).map(|own| job.method = Some(own))),
    ("seed", |job, v| v.natural().map(|own| job.seed = Some(own))),
    ("replicates", |job, v| v.count().map(|own| job.replicates = Some(own))),
    ("report", |job, v| v.word(&REPORTS).map(|own| job.add_report(own))),
    ("force", |job, v| v.flag().map(|own| job.force = own)),
    ("threads", |job, v| v.count().map(|own| job.threads = Some(own))),
    ("time_limit", |job, v| v.number().map(|own| job.time_limit = Some(own))),
    ("statistic", |job, v| v.word(&STATISTICS).map(|own| job.estimand.statistic = Some(own))),
    ("relative", |job, v| v.flag().map(|own| job.estimand.relative = own)),
    ("before", |job, v| v.text().map(|own| job.estimand.before = Some(own))),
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
    ],
};

fn needed(register: Option<&mut Register>) -> Result<&mut Register> {
    register.ok_or_else(|| error!(InvalidArgument, "this verb needs a register; give one"))
}

impl Job {
    /// Sets an option by its name. `name` begins a survey, and what is set before the first holds
    /// for all. A list, such as `strata`, gains an item.
    pub fn set(&mut self, option: &str, value: Value) -> Result<()> {
        let is_it = |name: &str| name.eq_ignore_ascii_case(option.trim());
        if let Some((name, set)) = OF_JOB.iter().find(|own| is_it(own.0)) {
            return set(self, Given(name, value));
        }
        let (name, set) = OF_SURVEY.iter().find(|own| is_it(own.0)).ok_or_else(|| {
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

    fn add_report(&mut self, report: super::Report) {
        self.reports.retain(|&own| own != report);
        self.reports.push(report);
    }
}

/// A share may be written 0.25, 1/4 or 25%.
fn parse_number(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    match (text.split_once('/'), text.trim().strip_suffix('%')) {
        (Some((above, below)), _) => Some(number(above)? / number(below)?),
        (_, Some(percent)) => Some(number(percent)? / 100.0),
        _ => number(text),
    }
}

impl Given<'_> {
    fn wrong(&self, wanted: &str) -> Error {
        let shown = match &self.1 {
            Value::Number(number) if number.is_nan() => "missing".to_owned(),
            Value::Number(number) => written(*number),
            Value::Text(text) => quoted(text),
            Value::Table(_) => "a table".to_owned(),
        };
        error!(InvalidArgument, "<option {}> is {shown}; give {wanted}", self.0)
    }

    fn table(&self) -> Result<Arc<Table>> {
        match &self.1 {
            Value::Table(table) => Ok(Arc::clone(table)),
            _ => Err(self.wrong("a table")),
        }
    }

    fn text(&self) -> Result<String> {
        match self.1 {
            Value::Text(text) => crate::base::memory::text(text),
            Value::Number(number) if !number.is_nan() => Ok(written(number)),
            _ => Err(self.wrong("some text")),
        }
    }

    fn check_room<T>(&self, list: &[T]) -> Result<()> {
        let most = limits::SURVEYS.most;
        ensure!(list.len() < most, TooLarge, "<option {}> has {most} items; give fewer", self.0);
        Ok(())
    }

    fn add_to(&self, list: &mut Vec<String>) -> Result<()> {
        self.check_room(list).and(self.text()).map(|item| list.push(item))
    }

    fn pattern(&self) -> Result<String> {
        self.text().and_then(|text| Pattern::parse(&text).map(|_| text))
    }

    fn word<T: Copy>(&self, words: &Words<T>) -> Result<T> {
        words.read(&self.text()?)
    }

    fn number(&self) -> Result<f64> {
        let number = match self.1 {
            Value::Number(number) => Some(number),
            Value::Text(text) => parse_number(text),
            Value::Table(_) => None,
        };
        number.filter(|number| !number.is_nan()).ok_or_else(|| self.wrong("a number"))
    }

    fn natural(&self) -> Result<u64> {
        let number = match self.1 {
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let exact = self.number().ok().and_then(whole).filter(|own| (0..=EXACT).contains(own));
        number.or(exact.map(|own| own as u64)).ok_or_else(|| self.wrong("a whole number from 0"))
    }

    fn count(&self) -> Result<usize> {
        self.natural().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
    }

    fn flag(&self) -> Result<bool> {
        match self.text().unwrap_or_default().trim().to_ascii_lowercase().as_str() {
            "1" | "yes" | "true" => Ok(true),
            "0" | "no" | "false" => Ok(false),
            _ => Err(self.wrong("yes or no")),
        }
    }

    fn direction(&self) -> Result<Direction> {
        match self.number() {
            Ok(1.0) => Ok(Direction::Up),
            Ok(-1.0) => Ok(Direction::Down),
            _ => Err(self.wrong("1 for up, or -1 for down")),
        }
    }

    fn amount(&self) -> Result<Amount> {
        match self.1 {
            Value::Text(_) => self.text().map(Amount::Column),
            _ => self.number().map(Amount::Number),
        }
    }

    fn sample(&self) -> Result<Sample> {
        self.table().map(Sample::Ids).or_else(|_| self.text().map(Sample::Flags))
    }
}
