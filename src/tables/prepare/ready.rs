//! A described survey, as a register takes it.

use super::checked::Checked;
use super::frame::Frame;
use super::population::Population;
use super::relations::relate;
use super::within;
use crate::base::{memory, watch::Watch};
use crate::design::{FormerIds, IdList, Pattern};
use crate::error::{ensure, error, Result};
use crate::options::Goal;
use crate::problem::Problem;
use crate::register::Register;
use crate::tables::columns::ids::{with_id, Ids};
use crate::tables::columns::names::column_tag;
use crate::tables::description::first_given;
use crate::tables::wording::Wording;
use crate::tables::{Description, Job};

pub struct Ready<'a> {
    pub problem: Problem,
    pub ids: IdList,
    /// None for a listed design without a frame.
    pub checked: Option<Checked<'a>>,
}

impl<'a> Ready<'a> {
    /// The survey has a row for each of its units.
    pub fn new(
        job: &Job,
        survey: &'a Description,
        register: &Register,
        watch: &Watch,
    ) -> Result<Self> {
        let foreign = [
            ("goal", job.goal != Goal::Maximize),
            ("method", job.method.is_some()),
            ("seed", job.seed.is_some()),
        ];
        if let Some(option) = first_given(foreign) {
            Err(error!(
                InvalidArgument,
                "<option {option}> is for surveys that are drawn together; a register has its own \
                 seed, and takes <option keep> and <option avoid>"
            ))?;
        }
        ensure!(
            survey.group.is_empty() || survey.within.is_some(),
            InvalidArgument,
            "<option group> picks groups for weights, estimates and <option within>; to split a sample, give <option groups>"
        );
        let (ids, checked) = if survey.frame.is_none() && survey.samples.is_some() {
            (Population::new(std::slice::from_ref(survey), watch)?.ids.unwrap_or_default(), None)
        } else {
            let has_ids = !survey.id.is_empty();
            ensure!(has_ids, InvalidArgument, "a register knows units by id; give <option id>");
            let checked = Checked::new(survey, watch)?;
            let ids = Ids::new(checked.frame, &survey.id, watch)?;
            ids.check_lasting()?;
            (ids.list, Some(checked))
        };
        let mut problem = job.problem(ids.len(), 1)?;
        problem.set_id_list(&ids)?;
        problem.set_scheme(0, survey.scheme)?;
        problem.set_note(&survey.note)?;
        checked.iter().try_for_each(|own| set_design(&mut problem, own, watch))?;

        let (terms, above) = (problem.terms_mut(), within::above(survey, Some(register))?);
        terms.within = above.map(|above| within::terms(survey, &above, watch)).transpose()?;
        terms.former = former_ids(survey, watch)?;
        terms.pattern = survey.pattern.as_deref().map(Pattern::parse).transpose()?;
        terms.follows_pattern = true;
        terms.groups = survey.grouping()?;
        terms.cluster = survey.cluster.iter().map(|name| name.replace('\0', "")).collect();
        relate(register, survey, &mut problem)?;
        Ok(Self { problem, ids, checked })
    }

    pub fn wording(&self) -> Wording<'_> {
        match &self.checked {
            Some(own) => Wording::of_strata(&own.strata.names),
            None => Wording { ids: Some(&self.ids), ..Wording::default() },
        }
    }
}

fn set_design(problem: &mut Problem, own: &Checked, watch: &Watch) -> Result<()> {
    let pi = own.pi.as_deref();
    pi.map_or(Ok(()), |pi| problem.set_inclusion(0, pi))?;
    if let Some(labels) = own.strata.labels()? {
        problem.set_strata(0, &labels)?;
        let names = own.strata.names.iter().map(String::as_str);
        problem.set_stratum_names(&memory::collect((0..).zip(names))?)?;
    }
    if let Some(intervals) = own.intervals()? {
        problem.set_stratum_intervals(&memory::collect((0..).zip(intervals))?)?;
    }
    own.order.as_ref().map_or(Ok(()), |order| {
        let keys = order.register_keys(&own.strata.of_row, pi.unwrap_or_default(), watch)?;
        problem.set_order(0, &memory::collect(keys.into_iter().map(f64::from))?)
    })
}

/// A row whose cells are all missing has none.
fn former_ids(survey: &Description, watch: &Watch) -> Result<FormerIds> {
    let mut former = FormerIds::default();
    if survey.former.is_empty() {
        return Ok(former);
    }
    let table = Frame::of(survey)?.table;
    let columns = memory::try_collect(survey.former.iter().map(|name| table.column(name)))?;
    for row in (0..table.rows()).filter(|&row| !columns.iter().all(|own| own.is_missing(row))) {
        watch.spend(8)?;
        if let Some(part) = columns.iter().position(|own| own.is_missing(row)) {
            let column = column_tag(&survey.former[part]);
            Err(error!(
                InvalidArgument,
                "{column} is missing in <row {row}>; give the whole former id, or none"
            ))?;
        }
        with_id(&columns, row, |id| former.ids.push(id))?;
        memory::push(&mut former.rows, row as u32)?;
    }
    Ok(former)
}
