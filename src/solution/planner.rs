//! Sends designs to the engine that fits their method and their kind.

use std::sync::Arc;

use super::{doubts, Plan, Solution};
use crate::base::memory;
use crate::base::watch::{Oversight, Watch};
use crate::design::{ByLabel, Design, FrameDesign, ListedDesign, Probabilities, SampleList};
use crate::error::{check_design, check_length, ensure, error, Result};
use crate::frame::FramePlan;
use crate::limits;
use crate::listed::{self, ListedPlan, Pair};
use crate::options::{Goal, Method, Objective};
use crate::redesign::{OldDesign, Redesign};
use crate::scheme::{self, OrderSampling, StandardDesign};

/// Checked designs on one population, and what to aim for.
#[derive(Default)]
pub struct Planner {
    pub units: usize,
    pub designs: Vec<Design>,
    pub goal: Goal,
    pub objective: Objective,
    /// For controlled selection, a flag for each listed sample.
    pub nonpreferred: Option<Vec<bool>>,
    /// The sampling interval of each stratum, for estimates.
    pub intervals: ByLabel<f64>,
}

impl Planner {
    /// Its designs are blank.
    pub fn new(units: usize, designs: usize) -> Result<Self> {
        limits::UNITS.check(units)?;
        limits::DESIGNS.check(designs)?;
        limits::UNITS_BY_DESIGNS.check_product(units, designs)?;
        ensure!(units > 0, InvalidArgument, "units is 0; a population needs at least one");
        ensure!(designs > 0, InvalidArgument, "designs is 0; a problem needs at least one");
        Ok(Self { units, designs: memory::filled(designs, Design::default())?, ..Self::default() })
    }

    /// Runs `job` on a design, and names that design in any error.
    pub fn in_design<'a, T>(
        &'a self,
        design: usize,
        job: impl FnOnce(&'a Design) -> Result<T>,
    ) -> Result<T> {
        check_design(design, self.designs.len())?;
        job(&self.designs[design]).map_err(|error| error.in_design(design))
    }

    pub fn solve(&self, method: Method, watch: &Watch) -> Result<Solution> {
        self.solution(self.plan(method, watch)?)
    }

    fn plan(&self, method: Method, watch: &Watch) -> Result<Plan> {
        watch.spend(1)?;
        let is_frame = |design: usize| self.designs[design].samples.is_none();
        Ok(match method {
            Method::Method2 if (0..self.designs.len()).all(is_frame) => self.frame_plan(watch)?,
            Method::Successive if self.designs.len() == 2 && is_frame(1) => self.redesign(watch)?,
            Method::Controlled(keep) => {
                self.check_one_design()?;
                let (design, marked) = (self.listed_designs(watch)?.remove(0), self.marked()?);
                Plan::Listed(listed::solve_controlled(design, marked, keep, watch)?)
            }
            _ => {
                if let (Method::Nearest, [first, second]) = (method, &self.designs[..]) {
                    listed::check_nearest([first, second])?;
                }
                let designs = self.listed_pair(watch)?;
                Plan::Listed(listed::solve(designs, method, self.goal, self.objective, watch)?)
            }
        })
    }

    /// Takes back an exported plan, and checks it against the inclusion probabilities.
    pub fn load(&self, pairs: &[Pair], watch: &Watch) -> Result<Solution> {
        limits::PLAN.check(pairs.len())?;
        let designs = match self.designs.len() {
            1 => self.listed_designs(watch)?,
            _ => self.listed_pair(watch)?,
        };
        self.solution(Plan::Listed(ListedPlan::loaded(designs, pairs, self.goal, watch)?))
    }

    /// For each listed sample of both designs, whether it loses overlap with every partner.
    pub fn hopeless(&self, watch: &Watch) -> Result<[Vec<bool>; 2]> {
        let designs = self.listed_pair(watch)?;
        listed::hopeless([&designs[0], &designs[1]], self.goal, watch)
    }

    /// Every sample that a design's inclusion probabilities, strata and scheme allow.
    pub fn list_samples(&self, design: usize, watch: &Watch) -> Result<SampleList> {
        let list = self.in_design(design, |design| scheme::list_samples(design, watch))?;
        doubts::doubt_listed_order(design, &self.designs[design], false);
        Ok(list)
    }

    /// One design's sample, from a permanent random number for each unit.
    pub fn draw_from_numbers(&self, design: usize, numbers: &[f64]) -> Result<Vec<bool>> {
        let sample = self.in_design(design, |design| {
            check_length("numbers", numbers.len(), self.units, "unit")?;
            let numbers = Probabilities::new(numbers, "random number", "unit")?;
            OrderSampling::new(design, &Watch::unlimited())?.draw(&numbers)
        })?;
        doubts::doubt_order_of_numbers(design, &self.designs[design]);
        Ok(sample)
    }

    pub fn samples(&self, design: usize) -> Result<&SampleList> {
        self.in_design(design, |design| list_of(design).map(|list| &**list))
    }

    fn solution(&self, plan: Plan) -> Result<Solution> {
        let marked = match (&plan, &self.nonpreferred) {
            (Plan::Listed(_), Some(_)) => memory::copied(self.marked()?)?,
            _ => Vec::new(),
        };
        doubts::doubt_orders(&self.designs, &plan);
        Ok(Solution {
            off_scheme: doubts::off_scheme(&self.designs, &plan)?,
            plan,
            goal: self.goal,
            units: self.units,
            designs: self.designs.len(),
            marked,
            oversight: Oversight::new(f64::INFINITY, None),
            intervals: self.intervals.clone(),
            reruns: Default::default(),
        })
    }

    pub fn check_one_design(&self) -> Result<()> {
        ensure!(
            self.designs.len() == 1,
            Unsupported,
            "controlled selection is for one design, and there are {}; give it a problem of its own",
            self.designs.len()
        );
        Ok(())
    }

    fn marked(&self) -> Result<&[bool]> {
        let marked = self.nonpreferred.as_ref().ok_or_else(|| {
            error!(InvalidArgument, "no sample is marked as non-preferred; use <step nonpreferred>")
        })?;
        check_length(
            "nonpreferred",
            marked.len(),
            self.samples(0)?.members.len(),
            "listed sample",
        )?;
        Ok(marked)
    }

    fn frame_plan(&self, watch: &Watch) -> Result<Plan> {
        FramePlan::check(self.designs.len(), self.goal)?;
        let designs =
            (0..self.designs.len()).map(|d| self.in_design(d, |d| FrameDesign::new(d, watch)));
        Ok(Plan::Frame(FramePlan::new(memory::try_collect(designs)?, self.goal, watch)?))
    }

    fn redesign(&self, watch: &Watch) -> Result<Plan> {
        let old = if self.designs[0].samples.is_some() {
            let design = self.listed_design(0, watch)?;
            listed::given_probabilities(&design).map_err(|error| error.in_design(0))?;
            OldDesign::Listed(design)
        } else {
            OldDesign::Frame(self.in_design(0, |design| {
                StandardDesign::new(FrameDesign::as_declared(design, watch)?, design.scheme, watch)
            })?)
        };
        let new = self.in_design(1, |design| FrameDesign::new(design, watch))?;
        Ok(Plan::Redesign(Redesign::new(old, new, self.goal, watch)?))
    }

    fn listed_design(&self, design: usize, watch: &Watch) -> Result<ListedDesign> {
        self.in_design(design, |design| {
            listed::resolve(list_of(design)?, design.inclusion.as_deref(), self.units, watch)
        })
    }

    fn listed_designs(&self, watch: &Watch) -> Result<Vec<ListedDesign>> {
        (0..self.designs.len()).try_for_each(|design| self.samples(design).map(drop))?;
        memory::try_collect((0..self.designs.len()).map(|design| self.listed_design(design, watch)))
    }

    fn listed_pair(&self, watch: &Watch) -> Result<Vec<ListedDesign>> {
        let advice = match self.designs.len() {
            1 => "one listed design takes <step controlled>",
            _ => "more can only be frame designs, under <step method2>",
        };
        ensure!(
            self.designs.len() == 2,
            Unsupported,
            "this needs two designs, not {}; {advice}",
            self.designs.len()
        );
        self.listed_designs(watch)
    }
}

fn list_of(design: &Design) -> Result<&Arc<SampleList>> {
    design.samples.as_ref().ok_or_else(|| match design.inclusion {
        Some(_) => error!(
            Unsupported,
            "this needs a list of samples, and it is a frame design; list them with \
             <step list> or <step samples>, or use <step method2> on frame \
             designs throughout"
        ),
        None => error!(
            InvalidArgument,
            "it has neither samples nor inclusion probabilities; give them with <step samples> \
             or <step probabilities>"
        ),
    })
}
