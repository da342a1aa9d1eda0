//! Draws a described survey in a register, or adopts one.

use super::output::{add_details, add_survey, add_waves, column_names, pick};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, error, quoted, Result};
use crate::options::Scheme;
use crate::register::{Origin, Register};
use crate::tables::description::first_given;
use crate::tables::prepare::checked::{blame_hits, doubt_census};
use crate::tables::prepare::clusters::doubt_forgotten;
use crate::tables::prepare::members::{own_draw, sample_of, Known};
use crate::tables::prepare::ready::Ready;
use crate::tables::prepare::reduced::Reduced;
use crate::tables::prepare::within;
use crate::tables::wording::in_option;
use crate::tables::{Description, Job, Sample, Table, Tables};
use crate::warning::doubt;

impl Job {
    /// Draws the job's one survey in a register, and gives the table `sample`, which has the rows
    /// of its frame.
    pub fn draw_in(&self, register: &mut Register) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let survey = job.one_survey()?;
            let given =
                [("sample", survey.sample.is_some()), ("samples", survey.samples.is_some())];
            if let Some(option) = first_given(given).or(survey.adoption_option()) {
                Err(error!(
                    InvalidArgument,
                    "a register draws frame designs, and <option {option}> is for a sample that is \
                     in the field; leave it out, or use <coord_register_adopt>"
                ))?;
            }
            let (reduced, mut next) =
                (Reduced::new(survey, Some(register), watch)?, register.try_clone()?);
            doubt_forgotten(register, survey, &reduced.survey);
            let units = reduced.wording().apply(|| {
                within::check_sizes(&reduced.survey)?;
                let ready = Ready::new(job, &reduced.survey, register, watch)?;
                ready.wording().apply(|| next.draw(&survey.name, &ready.problem))?;
                next.units_of(&ready.problem, watch)
            })?;

            let (drawn, units) = (next.survey(&survey.name)?, reduced.spread(None, units)?);
            let name = column_names(next.surveys().map(|own| own.name())).pop().unwrap_or_default();
            let mut table = Table::default();
            let levels = add_survey(&mut table, &name, drawn, &units)?;
            if drawn.previous().is_some() {
                add_waves(&mut table, &name, pick(&units, drawn.waves()?)?)?;
            }
            add_details(&mut table, &name, drawn, &units, levels)?;
            let mut tables = Tables::default();
            tables.add("sample", table);
            *register = next;
            Ok(tables)
        })
    }

    /// Adopts the sample of the job's one survey: by its numbers, by its reruns, or else by its list
    /// of samples or its scheme.
    pub fn adopt_in(&self, register: &mut Register) -> Result<()> {
        let adopted = self.run_on_units(|job, watch| {
            let survey = job.one_survey()?;
            check_way(survey)?;
            let reduced = Reduced::new(survey, Some(register), watch)?;
            doubt_forgotten(register, survey, &reduced.survey);
            reduced.wording().apply(|| job.adopt(&reduced.survey, register, watch))?;
            Ok(Tables::default())
        });
        adopted.map(drop)
    }

    /// Sheds the surveys that the job names, as [`Register::shed`] does. With `force` it sheds them
    /// whatever needs them.
    pub fn shed_in(&self, register: &mut Register) -> Result<()> {
        let names = memory::collect(self.surveys.iter().map(|own| own.name.as_str()))?;
        self.run(|_| register.shed_all(&names, self.force))
    }

    fn adopt(&self, survey: &Description, register: &mut Register, watch: &Watch) -> Result<()> {
        let mut ready = Ready::new(self, survey, register, watch)?;
        let known = Known::new(&ready.ids, watch)?;
        let sample = sample_of(survey, Some(&known), ready.ids.len());
        let sample = sample.map_err(|error| blame_hits(survey, error, watch))?;
        let list = match (&survey.reruns, &survey.samples) {
            (Some(table), _) => Some((in_option("reruns", || known.reruns(table, survey))?, None)),
            (_, Some(table)) => Some(in_option("samples", || known.listed(table, survey))?),
            _ => None,
        };
        // One history needs no rerun.
        if let Some((lists, prob)) = list.filter(|own| own.0.len() > 0 || survey.reruns.is_none()) {
            ready.problem.set_samples(0, &memory::collect(lists.iter())?, prob.as_deref())?;
        }
        doubt_adoption(register, survey, &ready, &sample)?;

        let (name, problem) = (&survey.name, &ready.problem);
        let numbers = survey.numbers.as_ref().zip(ready.checked.as_ref());
        let numbers = numbers
            .map(|(name, own)| own.frame.numbers(name, "give each unit the number that it had"));
        ready.wording().apply(|| match numbers.transpose()? {
            Some(numbers) => {
                let Description { start, direction, .. } = *survey;
                register.adopt_numbers(name, problem, numbers, start, direction, &sample)
            }
            None if survey.reruns.is_some() => register.adopt_reruns(name, problem, &sample),
            None => register
                .adopt(name, problem, &sample)
                .map_err(|error| blame_hits(survey, error, watch)),
        })
    }
}

fn check_way(survey: &Description) -> Result<()> {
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

fn doubt_adoption(
    register: &Register,
    survey: &Description,
    ready: &Ready,
    sample: &[bool],
) -> Result<()> {
    doubt_census(survey, sample);
    let Some(own) = ready.checked.as_ref().filter(|_| survey.numbers.is_none()) else {
        return Ok(());
    };
    if survey.reruns.is_some() || survey.scheme == Scheme::Systematic {
        own.several_hits()?.inspect(|advice| doubt!("{advice}"));
    }
    if survey.reruns.is_none() && survey.samples.is_none() && survey.scheme.is_declared() {
        if let Some(name) = drawn_here(register, survey, ready, sample)? {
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
    survey: &'a Description,
    ready: &Ready,
    sample: &[bool],
) -> Result<Option<&'a str>> {
    let by_columns = match &survey.sample {
        Some(Sample::Ids(table)) => own_draw(table, None),
        Some(Sample::Flags(name)) => {
            survey.frame.as_ref().and_then(|own| own_draw(own, Some(name)))
        }
        None => None,
    };
    let sampled = memory::collect((0..sample.len()).filter(|&row| sample[row]))?;
    let pi = ready.checked.as_ref().and_then(|own| own.pi.as_deref()).unwrap_or_default();
    if by_columns.is_some() || sampled.iter().map(|&row| pi[row]).product::<f64>() > 1e-6 {
        return Ok(by_columns);
    }
    for drawn in register.surveys().filter(|own| own.origin() == Origin::Drawn) {
        let ids = sampled.iter().map(|&row| ready.ids.get(row));
        if drawn.sample_size() == sampled.len() && !drawn.sample(ids)?.contains(&false) {
            return Ok(Some(drawn.name()));
        }
    }
    Ok(None)
}
