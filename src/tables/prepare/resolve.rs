//! The one path from a survey's description to the resolved survey that the engines take.

use std::sync::Arc;

use super::frame::Frame;
use super::inclusion::DesignColumns;
use super::population::Population;
use super::reduced::Reduced;
use super::{relations, within};
use crate::base::{memory, watch::Watch};
use crate::design::{
    check_note, check_text, ByLabel, Design, FormerIds, FrameIds, IdList, Pattern,
};
use crate::design::{ResolvedSurvey, SortKeys, Strata, SurveyLinks};
use crate::error::{ensure, error, Error, Result};
use crate::message::{message, Message};
use crate::options::Scheme;
use crate::register::Register;
use crate::tables::columns::ids::{with_id, Ids};
use crate::tables::columns::names::column_tag;
use crate::tables::columns::order::positions;
use crate::tables::survey_options::options_text;
use crate::tables::wording::Wording;
use crate::tables::Description;
use crate::warning::doubt;

/// A resolved survey, with what a job still needs in order to read its samples and word its messages.
pub struct Prepared {
    pub survey: ResolvedSurvey,
    /// Its frame has a row for each unit.
    pub description: Description,
    /// For a register, each unit's id.
    pub ids: IdList,
    /// For a sample in the field, advice on units that its program may have hit twice.
    pub several_hits: Option<Message>,
}

impl Prepared {
    /// Without a register, the survey is one of some that are drawn together.
    pub fn new(reduced: Reduced, register: Option<&Register>, watch: &Watch) -> Result<Self> {
        let description = reduced.survey.into_owned();
        let survey = ResolvedSurvey::default();
        let mut prepared = Self { survey, description, ids: IdList::default(), several_hits: None };
        Wording::of_rows(reduced.rows.first_rows()).apply(|| {
            prepared.read_columns(register.is_some(), watch)?;
            register.map_or(Ok(()), |register| prepared.link(register, watch))
        })?;
        prepared.survey.rows = reduced.rows;
        Ok(prepared)
    }

    fn read_columns(&mut self, has_register: bool, watch: &Watch) -> Result<()> {
        let Self { survey, description, .. } = self;
        survey.design.scheme = description.scheme;
        survey.groups = description.grouping()?;
        survey.cluster = description.cluster.iter().map(|name| name.replace('\0', "")).collect();
        if description.frame.is_none() && description.samples.is_some() {
            if has_register {
                let alone = Population::new(std::slice::from_ref(description), watch)?;
                (survey.units, self.ids) = (alone.units, alone.ids.unwrap_or_default());
            }
            return Ok(());
        }
        ensure!(
            !has_register || !description.id.is_empty(),
            InvalidArgument,
            "a register knows units by id; give <option id>"
        );
        let columns = DesignColumns::new(description, watch)?;
        if has_register {
            let ids = Ids::new(columns.frame, &description.id, watch)?;
            ids.check_lasting()?;
            self.ids = ids.list;
        }
        let is_by_hits = description.scheme == Scheme::Systematic || description.reruns.is_some();
        if is_by_hits && description.in_field() {
            self.several_hits = columns.several_hits()?;
        }
        let strata = columns.strata.labels()?.map(|labels| Strata::new(&labels).map(Arc::new));
        survey.units = columns.frame.rows();
        survey.intervals = ByLabel::in_order(columns.intervals()?.unwrap_or_default())?;
        survey.design = Design {
            strata: strata.transpose()?,
            order: sort_keys(&columns, has_register, watch)?,
            inclusion: columns.pi,
            ..std::mem::take(&mut survey.design)
        };
        survey.stratum_names = ByLabel::in_order(columns.strata.names)?;
        Ok(())
    }

    /// Adds what only a register reads.
    fn link(&mut self, register: &Register, watch: &Watch) -> Result<()> {
        let Self { survey, description, .. } = self;
        survey.ids = Some(Arc::new(FrameIds::from_list(&self.ids)?));
        survey.note = check_note(&description.note)?;
        for (label, name) in survey.stratum_names.values().iter().enumerate() {
            check_text(name, || format!("the name of <stratum {label}>"))?;
        }
        let above = within::above(description, Some(register))?;
        survey.links = SurveyLinks {
            within: above
                .map(|above| within::parents_in(description, &above, watch))
                .transpose()?,
            former: former_ids(description, watch)?,
            pattern: description.pattern.as_deref().map(Pattern::parse).transpose()?,
            follows_pattern: true,
            relations: relations::named(register, description)?,
        };
        survey.options = options_text(description);
        if description.relations.is_some() {
            survey.options += &format!(" relations=({})", survey.links.relations);
        }
        Ok(())
    }

    /// Names the caller's rows and strata in place of the survey's numbers.
    pub fn wording(&self) -> Wording<'_> {
        let ids = self.description.frame.is_none().then_some(&self.ids);
        let strata = self.survey.stratum_names.values();
        Wording { strata, ids, ..Wording::of_rows(self.survey.rows.first_rows()) }
    }

    /// Where a systematic sample does not fit its design, several hits of one unit are a likelier
    /// cause than the frame's order. The error must be in the caller's terms already.
    pub fn blame_hits(&self, error: Error) -> Error {
        let is_likely = error.is_misfit() && self.description.scheme == Scheme::Systematic;
        let Some(advice) = self.several_hits.clone().filter(|_| is_likely) else { return error };
        let cause = message!("; the likely cause is that ").then(self.wording().of(advice));
        error.map(|message| message.without_remedy().then(cause))
    }
}

/// Ties go by id in a register, and otherwise by row.
fn sort_keys(
    columns: &DesignColumns,
    has_register: bool,
    watch: &Watch,
) -> Result<Option<SortKeys>> {
    let (Some(order), strata) = (&columns.order, &columns.strata.of_row) else { return Ok(None) };
    let keys = if has_register {
        let keys = order.register_keys(strata, columns.pi.as_deref().unwrap_or_default(), watch)?;
        memory::collect(keys.into_iter().map(f64::from))?
    } else {
        positions(strata, &order.keys(strata, watch)?)?
    };
    SortKeys::new(keys).map(Some)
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

/// Warns of a file of sampled units that was taken for their frame.
pub fn doubt_census(survey: &Description, sample: &[bool]) {
    let rows = survey.frame.as_ref().map_or(0, |frame| frame.rows());
    let has_sizes = survey.n.is_some() || survey.sizes.is_some() || survey.total.is_some();
    if has_sizes && sample[..rows].iter().all(|&flag| flag) {
        doubt!(
            "every row is in the old sample; unless it was a census, give its whole frame, and the \
             sampled units as <option sample>"
        );
    }
}
