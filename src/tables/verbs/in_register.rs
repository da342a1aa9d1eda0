//! Draws a described survey in a register, or adopts one.

use std::sync::Arc;

use super::output::{add_details, add_survey, add_waves, column_names, pick};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::SampleList;
use crate::error::{ensure, error, quoted, Result};
use crate::options::{Goal, Objective};
use crate::register::{Origin, Register};
use crate::tables::description::first_given;
use crate::tables::prepare::clusters::doubt_forgotten;
use crate::tables::prepare::frame::Frame;
use crate::tables::prepare::members::{own_draw, sample_of, Known};
use crate::tables::prepare::reduced::Reduced;
use crate::tables::prepare::resolve::{doubt_census, Prepared};
use crate::tables::prepare::within;
use crate::tables::wording::in_option;
use crate::tables::{Description, Job, Sample, Table, Tables};
use crate::warning::{self, doubt};

impl Job {
    /// Draws the job's one survey in a register, and gives the table `sample`, which has the rows
    /// of its frame.
    pub fn draw_in(&self, register: &mut Register) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let survey = job.survey_for_register()?;
            let given =
                [("sample", survey.sample.is_some()), ("samples", survey.samples.is_some())];
            if let Some(option) = first_given(given).or(survey.adoption_option()) {
                Err(error!(
                    InvalidArgument,
                    "a register draws frame designs, and <option {option}> is for a sample that is \
                     in the field; leave it out, or use <step adopt>"
                ))?;
            }
            let reduced = Reduced::new(survey, Some(register), watch)?;
            reduced.wording().apply(|| within::check_sizes(&reduced.survey))?;
            let prepared = prepare(survey, reduced, register, watch)?;
            // The tables can still fail, so the draw goes into a copy.
            let mut next = register.try_clone()?;
            prepared.wording().apply(|| next.draw_survey(&survey.name, &prepared.survey, watch))?;

            let units =
                prepared.survey.rows.spread(None, next.units_of(&prepared.survey, watch)?)?;
            let drawn = next.survey(&survey.name)?;
            let name = column_names(next.surveys().map(|own| own.name())).pop().unwrap_or_default();
            let mut table = Table::default();
            let levels = add_survey(&mut table, &name, drawn, &units)?;
            if drawn.previous().is_some() {
                add_waves(&mut table, &name, pick(&units, drawn.waves()?)?)?;
            }
            add_details(&mut table, &name, drawn, &units, levels)?;
            *register = next;
            Ok(Tables::of("sample", table))
        })
    }

    /// Adopts the sample of the job's one survey: by its numbers, by its reruns, or else by its list
    /// of samples or its scheme. With `reruns_of_plan` it adopts all the surveys of a plan.
    pub fn adopt_in(&self, register: &mut Register) -> Result<()> {
        let adopted = self.run_on_units(|job, watch| {
            if job.reruns_of_plan {
                return job.adopt_plan(register, watch).map(|()| Tables::default());
            }
            let survey = job.survey_for_register()?;
            check_numbers(survey)?;
            let reduced = Reduced::new(survey, Some(register), watch)?;
            let mut prepared = prepare(survey, reduced, register, watch)?;
            let sample = read_samples(&mut prepared, watch)?;
            let adopted = prepared.wording().apply(|| adopt(&prepared, &sample, register, watch));
            adopted.map_err(|error| prepared.blame_hits(error))?;
            Ok(Tables::default())
        });
        adopted.map(drop)
    }

    /// The job's one survey, if nothing was set that a register would not read.
    fn survey_for_register(&self) -> Result<&Description> {
        let survey = self.one_survey()?;
        let foreign = [
            ("goal", self.goal != Goal::Maximize),
            ("method", self.method.is_some()),
            ("seed", self.seed.is_some()),
            ("objective", self.objective != Objective::default()),
            ("plan", self.plan.is_some()),
            ("drawn", survey.drawn.is_some()),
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
            "<option group> picks groups for weights, estimates and <option within>; to split a \
             sample, give <option groups>"
        );
        Ok(survey)
    }
}

fn prepare(
    survey: &Description,
    reduced: Reduced,
    register: &Register,
    watch: &Watch,
) -> Result<Prepared> {
    doubt_forgotten(register, survey, &reduced.survey);
    Prepared::new(reduced, Some(register), watch)
}

/// Gives the sample in the field, and puts any reruns or list of samples in the design.
fn read_samples(prepared: &mut Prepared, watch: &Watch) -> Result<Vec<bool>> {
    let (survey, units) = (&prepared.description, prepared.survey.units);
    let read = prepared.wording().apply(|| {
        let known = Known::new(&prepared.ids, watch)?;
        let sample = sample_of(survey, Some(&known), units)?;
        let list = match (&survey.reruns, &survey.samples) {
            (Some(table), _) => {
                rerun_list(&in_option("reruns", || known.reruns(table, survey))?, units)?
            }
            (_, Some(table)) => {
                let listed = in_option("samples", || known.listed(table, survey))?;
                Some(listed.sample_list(units)?)
            }
            _ => None,
        };
        Ok((sample, list))
    });
    let (sample, list) = read.map_err(|error| prepared.blame_hits(error))?;
    prepared.survey.design.samples = list;
    Ok(sample)
}

/// None for a register of one history, which needs no rerun.
pub fn rerun_list(reruns: &Lists, units: usize) -> Result<Option<Arc<SampleList>>> {
    (reruns.len() > 0)
        .then(|| SampleList::new(units, reruns.iter(), None).map(Arc::new))
        .transpose()
}

fn adopt(
    prepared: &Prepared,
    sample: &[bool],
    register: &mut Register,
    watch: &Watch,
) -> Result<()> {
    let Prepared { survey, description, .. } = prepared;
    doubt_adoption(register, prepared, sample)?;
    let name = &description.name;
    match &description.numbers {
        Some(column) => {
            let remedy = "give each unit the number that it had";
            let numbers = Frame::of(description)?.numbers(column, remedy)?;
            let counting = (description.start, description.direction);
            register.adopt_by_numbers(name, survey, numbers, counting, sample, watch)
        }
        None if description.reruns.is_some() => {
            register.adopt_by_reruns(name, survey, sample, watch)
        }
        None => register.adopt_by_design(name, survey, sample, watch),
    }
}

fn check_numbers(survey: &Description) -> Result<()> {
    ensure!(
        survey.numbers.is_none() || survey.reruns.is_none() && survey.frame.is_some(),
        InvalidArgument,
        "give <option numbers> with a frame, or <option reruns>, and not both"
    );
    match survey.numbers_option().filter(|_| survey.numbers.is_none()) {
        None => Ok(()),
        Some(option) => Err(error!(
            InvalidArgument,
            "<option {option}> is about permanent random numbers; give <option numbers> too"
        )),
    }
}

fn doubt_adoption(register: &Register, prepared: &Prepared, sample: &[bool]) -> Result<()> {
    let survey = &prepared.description;
    doubt_census(survey, sample);
    if survey.numbers.is_some() {
        return Ok(());
    }
    prepared.several_hits.iter().cloned().for_each(warning::add);
    if survey.reruns.is_none() && survey.samples.is_none() && survey.scheme.is_declared() {
        if let Some(name) = drawn_here(register, prepared, sample)? {
            doubt!(
                "the sample seems to be {}, which this library drew, so it does not follow <option \
                 scheme> and later samples will miss their inclusion probabilities; go on with its \
                 register, or adopt it by <option reruns>",
                quoted(name)
            );
        }
    }
    Ok(())
}

/// The name of a draw of this library that the sample is known for: by the columns beside it, or
/// because the register drew the same units, and they are too many for chance.
fn drawn_here<'a>(
    register: &'a Register,
    prepared: &'a Prepared,
    sample: &[bool],
) -> Result<Option<&'a str>> {
    let survey = &prepared.description;
    let by_columns = match &survey.sample {
        Some(Sample::Ids(table)) => own_draw(table, None),
        Some(Sample::Flags(name)) => {
            survey.frame.as_ref().and_then(|own| own_draw(own, Some(name)))
        }
        None => None,
    };
    let sampled = memory::collect((0..sample.len()).filter(|&row| sample[row]))?;
    let pi = prepared.survey.design.inclusion.as_deref().unwrap_or_default();
    if by_columns.is_some() || sampled.iter().map(|&row| pi[row]).product::<f64>() > 1e-6 {
        return Ok(by_columns);
    }
    for drawn in register.surveys().filter(|own| own.origin() == Origin::Drawn) {
        let ids = sampled.iter().map(|&row| prepared.ids.get(row));
        if drawn.sample_size() == sampled.len() && !drawn.sample(ids)?.contains(&false) {
            return Ok(Some(drawn.name()));
        }
    }
    Ok(None)
}
