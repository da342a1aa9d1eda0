//! Sets of a sample's groups, each of which is a probability sample in itself.

use crate::base::{memory, watch::Watch};
use crate::design::GroupSet;
use crate::error::{ensure, error, quoted, Result};
use crate::estimate::Estimator;
use crate::register::{Register, Survey};
use crate::tables::prepare::wanted_groups::wanted;
use crate::tables::{Description, Job};

/// A survey of a register, or some of its groups.
pub struct Part<'a> {
    pub survey: Survey<'a>,
    pub set: Option<GroupSet>,
}

impl<'a> Part<'a> {
    pub fn whole(survey: Survey<'a>) -> Self {
        Self { survey, set: None }
    }

    /// A survey may come several times, with different groups. One that is only repeated counts once.
    pub fn all<'d>(
        register: &'a Register,
        named: impl IntoIterator<Item = &'d Description>,
    ) -> Result<Vec<Self>> {
        let mut parts: Vec<Self> = Vec::new();
        for own in named {
            let survey = register.survey(&own.name)?;
            let set = wanted(&own.group, &own.name, survey.grouping())?;
            let part = Self { survey, set: set.map(|own| survey.group_set(&own)).transpose()? };
            let twins = || parts.iter().filter(|other| other.survey.number() == survey.number());
            let groups = || 1..=survey.group_count().max(1) as u16;
            if twins().any(|other| groups().all(|group| other.has(group) == part.has(group))) {
                continue;
            }
            if let Some(group) =
                groups().find(|&group| part.has(group) && twins().any(|other| other.has(group)))
            {
                Err(error!(
                    InvalidArgument,
                    "group {group} of survey {} is named twice; give sets of groups that are apart",
                    quoted(&own.name)
                ))?;
            }
            memory::push(&mut parts, part)?;
        }
        Ok(parts)
    }

    /// Groups count from 1 here.
    pub fn has(&self, group: u16) -> bool {
        self.set.as_ref().is_none_or(|set| set.is_wanted[usize::from(group) - 1])
    }
}

impl Job {
    /// Prepares the standard errors of the surveys that the job names, each with its `group`.
    pub fn estimator(&self, register: &Register) -> Result<Estimator> {
        self.run(|watch| estimator_of(register, self.surveys.iter(), watch))
    }
}

/// Its samples are the named surveys, each with its groups.
pub fn estimator_of<'d>(
    register: &Register,
    named: impl ExactSizeIterator<Item = &'d Description>,
    watch: &Watch,
) -> Result<Estimator> {
    let (count, parts) = (named.len(), Part::all(register, named)?);
    ensure!(
        parts.len() == count,
        InvalidArgument,
        "a survey is given twice; give each once, or each time with another <option group>"
    );
    estimator(register, &parts, watch)
}

/// One whose samples are the parts.
pub fn estimator(register: &Register, parts: &[Part], watch: &Watch) -> Result<Estimator> {
    let mut names: Vec<&str> = Vec::new();
    let wanted = memory::collect(parts.iter().map(|part| {
        let survey = names.iter().take_while(|&&name| name != part.survey.name()).count();
        names.extend((survey == names.len()).then_some(part.survey.name()));
        (survey, part.set.as_ref())
    }))?;
    register.prepare(&names, watch)?.of_groups(&wanted, watch)
}
