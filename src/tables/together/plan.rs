//! A job's plan: solved or loaded, and kept for as long as its designs stay the same.

use std::sync::Arc;

use super::joint::Joint;
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, error, Result};
use crate::listed::Pair;
use crate::message::Message;
use crate::options::{Goal, Method, Objective};
use crate::solution::Solution;
use crate::tables::columns::column::{whole, Column};
use crate::tables::columns::names::column_tag;
use crate::tables::prepare::frame::holds_text;
use crate::tables::wording::in_option;
use crate::tables::{Description, Job, Table};
use crate::{limits, warning};

pub struct Plan {
    /// Apart, so that the `Arc` of a plan is a small block.
    pub joint: memory::Boxed<Joint>,
    pub solution: Solution,
    /// What preparing and solving doubted. Each run repeats it, so that keeping a plan hides nothing.
    doubts: Vec<Message>,
    input: PlanInput,
}

/// All that a plan depends on.
struct PlanInput {
    surveys: Vec<Description>,
    options: (Goal, Option<Method>, Objective, Option<Arc<Table>>),
}

impl PlanInput {
    fn of(job: &Job) -> Result<Self> {
        // Observed data may be large, and would stay in memory.
        let design =
            |survey: &Description| Description { observed: Default::default(), ..survey.clone() };
        let options = (job.goal, job.method, job.objective, job.plan.clone());
        Ok(Self { surveys: memory::collect(job.surveys.iter().map(design))?, options })
    }

    fn is_like(&self, other: &Self) -> bool {
        let mut pairs = self.surveys.iter().zip(&other.surveys);
        self.options == other.options
            && self.surveys.len() == other.surveys.len()
            && pairs.all(|(one, other)| one.has_design_of(other))
    }
}

impl Job {
    /// Makes this job use and keep the same plan as `other`, so that neither solves what the other
    /// has. A clone does so too. A job never uses a plan for other designs than its own.
    pub fn share_plan(&mut self, other: &Job) {
        self.kept = other.kept.clone();
    }

    /// The kept plan if it still fits, and else a new one. `on_units` is this job after `where`.
    pub(super) fn kept_plan(&self, on_units: &Job, watch: &Watch) -> Result<Arc<Plan>> {
        let input = PlanInput::of(self)?;
        let plan = self.kept.get_or_make(
            |known: &Plan| known.input.is_like(&input),
            || Plan::new(on_units, PlanInput::of(self)?, watch),
        )?;
        if !self.solved {
            plan.doubts.iter().cloned().for_each(warning::add);
        }
        Ok(plan)
    }
}

impl Plan {
    fn new(job: &Job, input: PlanInput, watch: &Watch) -> Result<Self> {
        let (solved, doubts) = warning::apart(|| {
            let method = method(job)?;
            let joint = Joint::new(job, watch)?;
            let solution = joint.wording().apply(|| match &job.plan {
                Some(table) => joint.planner.load(&in_option("plan", || pairs_in(table))?, watch),
                None => joint.planner.solve(method, watch),
            })?;
            Ok((memory::Boxed::new(joint)?, solution))
        });
        solved.map(|(joint, solution)| Self { joint, solution, doubts, input })
    }

    /// The table `plan`.
    pub fn export(&self) -> Result<Table> {
        let pairs = self.solution.plan()?;
        Table::of([
            ("first", Column::of_numbers(pairs.iter().map(|pair| pair.first))),
            ("second", Column::of_numbers(pairs.iter().map(|pair| pair.second))),
            ("prob", Column::of_numbers(pairs.iter().map(|pair| pair.probability))),
        ])
    }

    /// A sample for each survey. One that is in the field stays as it is.
    pub fn draw(&self, old: Option<&[bool]>, seed: u64, watch: &Watch) -> Result<Vec<Vec<bool>>> {
        let samples = self.joint.wording().apply(|| match old {
            Some(old) => {
                Ok(vec![memory::copied(old)?, self.solution.watched_draw_given(old, seed, watch)?])
            }
            None => self.solution.watched_draw(seed, watch),
        });
        samples.map_err(|error| self.joint.surveys[0].blame_hits(error))
    }
}

fn method(job: &Job) -> Result<Method> {
    let given = |d: usize| job.surveys.get(d).is_some_and(|survey| survey.sample.is_some());
    ensure!(
        (0..job.surveys.len()).all(|d| !given(d) || d == 0 && job.surveys.len() == 2),
        InvalidArgument,
        "<option sample> needs two surveys: the old one, which has it, and then the new one"
    );
    Ok(job.method.unwrap_or(if given(0) {
        Method::Successive
    } else if job.surveys.iter().any(|survey| survey.samples.is_some()) {
        Method::Nearest
    } else {
        Method::Method2
    }))
}

fn pairs_in(table: &Table) -> Result<Vec<Pair>> {
    table.check_shape()?;
    limits::PLAN.check(table.rows())?;
    let numbers = |name: &str| table.column(name)?.numbers().ok_or_else(|| holds_text(name));
    let (first, second, prob) = (numbers("first")?, numbers("second")?, numbers("prob")?);
    let position = |name: &str, values: &[f64], entry: usize| {
        whole(values[entry]).and_then(|position| u32::try_from(position).ok()).ok_or_else(|| {
            let column = column_tag(name);
            error!(
                InvalidArgument,
                "{column} is no position in <entry {entry}>; count samples from 0"
            )
        })
    };
    memory::try_collect((0..table.rows()).map(|entry| {
        let (first, second) =
            (position("first", first, entry)?, position("second", second, entry)?);
        Ok(Pair { first, second, probability: prob[entry] })
    }))
}
