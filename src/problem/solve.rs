//! Solves a problem, or takes back its plan.

use super::Problem;
use crate::base::watch::Oversight;
use crate::error::{check_design, quoted, Result};
use crate::listed::Pair;
use crate::options::Method;
use crate::solution::Solution;
use crate::warning::{self, doubt};

impl Problem {
    /// Finds the best plan that the method allows. Missing the bound is no error: the figures show it.
    pub fn solve(&self, method: Method) -> Result<Solution> {
        warning::collect(|| Ok(self.overseen(self.planner.solve(method, &self.watch())?)))
    }

    /// Takes back what [`Solution::plan`] gave for the same designs, without solving again. The plan
    /// is checked against the inclusion probabilities, and each seed then draws what it drew before.
    pub fn load_plan(&self, pairs: &[Pair]) -> Result<Solution> {
        warning::collect(|| Ok(self.overseen(self.planner.load(pairs, &self.watch())?)))
    }

    /// For each listed sample of a design, whether it is *hopeless*: whichever sample of the other
    /// design it is drawn with, the pair loses overlap against the bound.
    pub fn hopeless(&self, design: usize) -> Result<Vec<bool>> {
        check_design(design, self.designs())?;
        Ok(std::mem::take(&mut self.planner.hopeless(&self.watch())?[design]))
    }

    /// Gives a solution this problem's time limit and progress function.
    fn overseen(&self, solution: Solution) -> Solution {
        self.doubt_relations();
        Solution { oversight: Oversight::new(self.time_limit, self.progress.as_ref()), ..solution }
    }

    /// Warns of relations and rotations, which only a register reads. Ids do no harm.
    pub(super) fn doubt_relations(&self) {
        let relation = self.relations.by_survey.keys().next().map(|name| ("relation to", name));
        let rotation = self.relations.rotations.keys().next().map(|name| ("rotation of", name));
        for (what, survey) in relation.into_iter().chain(rotation) {
            doubt!(
                "the {what} {} has no effect here, because only a register knows earlier surveys; \
                 draw the sample with <step register>",
                quoted(survey)
            );
        }
    }
}
