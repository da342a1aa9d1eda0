//! Draws or adopts a problem's one design as a survey of a register.

use super::Problem;
use crate::base::memory;
use crate::design::{ResolvedSurvey, SurveyLinks};
use crate::error::{ensure, Result};
use crate::options::{Direction, Goal};
use crate::register::Register;
use crate::warning;

impl Problem {
    fn resolve(&self) -> Result<ResolvedSurvey> {
        ensure!(
            self.designs() == 1,
            InvalidArgument,
            "a survey for a register has one design, and there are {}; add them one at a time",
            self.designs()
        );
        ensure!(
            self.planner.goal == Goal::Maximize,
            InvalidArgument,
            "a register does not read the goal; name each survey to avoid with <step relation>"
        );
        Ok(ResolvedSurvey {
            units: self.units(),
            ids: self.ids.clone(),
            design: self.planner.designs[0].clone(),
            stratum_names: self.stratum_names.clone(),
            intervals: self.planner.intervals.clone(),
            note: memory::text(&self.note)?,
            options: match self.relations.by_survey.is_empty() {
                true => String::new(),
                false => format!("relations=({})", self.relations),
            },
            links: SurveyLinks { relations: self.relations.clone(), ..SurveyLinks::default() },
            ..ResolvedSurvey::default()
        })
    }
}

impl Register {
    /// Draws a new survey, and tells which of its rows are sampled. The problem has one frame
    /// design, ids and any relations. It needs no solve.
    pub fn draw(&mut self, name: &str, survey: &Problem) -> Result<Vec<bool>> {
        warning::collect(|| self.draw_survey(name, &survey.resolve()?, &survey.watch()))
    }

    /// Gives a survey the usual relations, in place of any that it has. From the highest priority:
    ///
    /// | Priority | Relations |
    /// |---|---|
    /// | 4 | Keep the first of `keep`, and rotate the share `rotate` of it. |
    /// | 3 | Keep the rest of `keep`. |
    /// | 2 | Avoid each of `avoid`. |
    /// | 1 | Keep its waves since the last rotation or, if it rotates, avoid its earlier waves. |
    /// | 0 | If it does not rotate, avoid its waves before the last rotation. |
    ///
    /// The draw itself adds the last two, also below relations that were set one by one. A wave counts
    /// half as much as the one after it, and one that has been shed is left out.
    pub fn relate(
        &self,
        survey: &mut Problem,
        keep: &[&str],
        avoid: &[&str],
        rotate: f64,
    ) -> Result<()> {
        survey.relations = self.usual_relations(keep, avoid, Some(rotate))?;
        Ok(())
    }

    /// Adopts a sample by its design's scheme, or by its list of samples with their probabilities.
    /// This asserts that it was drawn independently of all else in the register.
    ///
    /// In every kind of adoption the survey may keep one other, which names the wave before it. That
    /// counts as a rotation.
    pub fn adopt(&mut self, name: &str, survey: &Problem, sample: &[bool]) -> Result<()> {
        warning::collect(|| self.adopt_by_design(name, &survey.resolve()?, sample, &survey.watch()))
    }

    /// Adopts a sample that its design's scheme drew from permanent random numbers, counting from
    /// `start` in a direction and wrapping round at 0 and 1. Surveys that shared numbers keep their
    /// coordination, whatever their starts and directions.
    pub fn adopt_numbers(
        &mut self,
        name: &str,
        survey: &Problem,
        numbers: &[f64],
        start: f64,
        direction: Direction,
        sample: &[bool],
    ) -> Result<()> {
        warning::collect(|| {
            let (resolved, watch) = (survey.resolve()?, survey.watch());
            self.adopt_by_numbers(name, &resolved, numbers, (start, direction), sample, &watch)
        })
    }

    /// Adopts a sample by reruns of the program that drew it, each with a new seed. They are the
    /// design's list of samples, without probabilities, and one fewer than the histories. Surveys
    /// that were drawn together must have their reruns in the same order.
    pub fn adopt_reruns(&mut self, name: &str, survey: &Problem, sample: &[bool]) -> Result<()> {
        warning::collect(|| self.adopt_by_reruns(name, &survey.resolve()?, sample, &survey.watch()))
    }
}
