//! Adopts the samples of a plan in a register, by reruns of that plan.

use super::drawn::Drawn;
use super::plan::Plan;
use crate::base::{lists::Lists, memory, random::mix, watch::Watch};
use crate::design::{Probabilities, SortKeys};
use crate::error::{ensure, error, Result};
use crate::options::Scheme;
use crate::register::Register;
use crate::solution;
use crate::tables::prepare::members::{needs_ids, Known};
use crate::tables::prepare::reduced::Reduced;
use crate::tables::prepare::resolve::Prepared;
use crate::tables::verbs::in_register::rerun_list;
use crate::tables::wording::{in_option, in_survey};
use crate::tables::{Description, Job};
use crate::warning;

impl Job {
    pub(crate) fn adopt_plan(&self, register: &mut Register, watch: &Watch) -> Result<()> {
        let mut planned = self.clone();
        for survey in &mut planned.surveys {
            (survey.keep, survey.reruns) = (Vec::new(), None);
        }
        let plan = planned.kept_plan(&planned, watch)?;
        // That a draw does not follow a declared scheme is why it comes in by reruns.
        let drawn = warning::apart(|| Drawn::new(&planned, &plan, watch)).0?;
        let reruns = warning::apart(|| self.reruns(&plan, register, watch)).0?;
        let mut next = register.try_clone()?;
        for (d, survey) in self.surveys.iter().enumerate() {
            let samples = (&drawn.samples[d][..], &reruns[d]);
            in_survey(d, self.surveys.len(), || {
                adopt(&plan, (d, survey), samples, &mut next, watch)
            })?;
        }
        *register = next;
        Ok(())
    }

    /// For each survey, the units of its sample in each history but the real one.
    fn reruns(&self, plan: &Plan, register: &Register, watch: &Watch) -> Result<Vec<Lists>> {
        let (old, first_seed) = (self.old_reruns(plan, watch)?, self.first_rerun_seed(register));
        let units = plan.joint.population.units;
        let mut all = memory::collect(self.surveys.iter().map(|_| Lists::new()))?;
        for rerun in 0..old.as_ref().map_or(register.histories() - 1, Lists::len) {
            watch.spend(units * all.len())?;
            let mut flags = memory::filled(if old.is_some() { units } else { 0 }, false)?;
            old.iter().flat_map(|old| &old[rerun]).for_each(|&unit| flags[unit as usize] = true);
            let given = old.as_ref().map(|_| &flags[..]);
            for (lists, sample) in
                all.iter_mut().zip(plan.draw(given, first_seed + rerun as u64, watch)?)
            {
                lists.push((0..units as u32).filter(|&unit| sample[unit as usize]))?;
            }
        }
        Ok(all)
    }

    /// Those of a redesign's old sample, which only its own program can make.
    fn old_reruns(&self, plan: &Plan, watch: &Watch) -> Result<Option<Lists>> {
        let is_redesign = matches!(plan.solution.plan, solution::Plan::Redesign(_));
        let table = self.surveys[0].reruns.as_ref().filter(|_| is_redesign);
        ensure!(
            table.is_some() == is_redesign,
            InvalidArgument,
            "a redesign cannot rerun its old sample; give <option reruns> of the program that drew \
             that, or adopt the old sample alone"
        );
        ensure!(
            self.surveys[usize::from(is_redesign)..].iter().all(|survey| survey.reruns.is_none()),
            InvalidArgument,
            "the library reruns this plan itself; leave <option reruns> out"
        );
        let Some(table) = table else { return Ok(None) };
        let ids = plan.joint.population.ids.as_ref().ok_or_else(|| needs_ids("reruns"))?;
        let (known, old) = (Known::new(ids, watch)?, &plan.joint.surveys[0].description);
        in_option("reruns", || known.reruns(table, old)).map(Some)
    }

    /// Two plans that were drawn with one seed depend on each other, so their reruns share seeds too,
    /// and no others do. They lie far above any seed that people choose.
    fn first_rerun_seed(&self, register: &Register) -> u64 {
        const PRIME: u64 = (1 << 36) - 5;
        let unique = || mix(register.seed() ^ mix(register.surveys().count() as u64));
        (1 << 52) + ((self.seed.unwrap_or_else(unique) % PRIME) << 16) + 1
    }
}

/// Adopts one survey, with the probabilities and the order that the plan gave it.
fn adopt(
    plan: &Plan,
    (d, survey): (usize, &Description),
    (sample, reruns): (&[bool], &Lists),
    register: &mut Register,
    watch: &Watch,
) -> Result<()> {
    if sample.is_empty() || survey.frame.is_none() {
        Err(error!(
            InvalidArgument,
            "each survey of a plan needs <option frame> and <option drawn>"
        ))?;
    }
    let mut prepared = Prepared::new(Reduced::new(survey, None, watch)?, Some(register), watch)?;
    let (population, count) = (&plan.joint.population, prepared.survey.units);
    let mut units = memory::filled(count, 0)?;
    for unit in 0..population.units {
        population.row(d, unit).inspect(|&row| units[row] = unit);
    }
    let by_row = |values: &[f64]| memory::collect(units.iter().map(|&unit| values[unit]));
    let mut rerun_rows = Lists::new();
    for rerun in reruns.iter() {
        let rows = rerun.iter().map(|&unit| population.row(d, unit as usize).map(|row| row as u32));
        let outside = || error!(InvalidArgument, "a rerun holds a unit that is not in the frame");
        rerun_rows.push(memory::try_collect(rows.map(|row| row.ok_or_else(outside)))?)?;
    }
    // Of the schemes that an old sample may declare, only the systematic one follows its order.
    let is_old = d == 0 && matches!(plan.solution.plan, solution::Plan::Redesign(_));
    let order = plan.joint.planner.designs[d].order.as_deref();
    let may_follow = matches!(survey.scheme, Scheme::Systematic | Scheme::Unknown);
    let order = order.filter(|_| !is_old || may_follow);

    let design = &mut prepared.survey.design;
    design.inclusion = Some(Probabilities::known(by_row(&plan.solution.inclusion(d)?)?));
    design.order = order.map(|keys| SortKeys::new(by_row(keys)?)).transpose()?;
    design.samples = rerun_list(&rerun_rows, count)?;
    let sample = memory::collect(units.iter().map(|&unit| sample[unit]))?;
    prepared
        .wording()
        .apply(|| register.adopt_by_reruns(&survey.name, &prepared.survey, &sample, watch))
}
