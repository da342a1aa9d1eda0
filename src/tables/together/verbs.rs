//! The verbs that need no register.

use super::drawn::Drawn;
use super::joint::Joint;
use super::plan::Plan;
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, error, Result};
use crate::tables::columns::column::Column;
use crate::tables::estimates::weights::USUAL_REPLICATES;
use crate::tables::job::rows_table;
use crate::tables::plan_table::{PlanTable, PLAN_TABLES};
use crate::tables::prepare::frame::Frame;
use crate::tables::prepare::reduced::Reduced;
use crate::tables::verbs::output::add_sample;
use crate::tables::{Job, Table, Tables};

#[derive(Clone, Copy, PartialEq)]
enum Verb {
    Solve,
    Draw,
    Weigh,
}

impl Job {
    /// Plans the surveys together, and gives the tables `surveys` and `figures`. Frames that differ
    /// add the table `rows`, and listed designs the table `plan`.
    pub fn solve(&self) -> Result<Tables> {
        if self.tables != [PlanTable::Hopeless] {
            return self.run_plan(Verb::Solve);
        }
        // That table tells why a method fails, so it must not wait for one to succeed.
        self.run_on_units(|job, watch| {
            let joint = Joint::new(job, watch)?;
            Ok(Tables::of("hopeless", joint.wording().apply(|| joint.hopeless(watch))?))
        })
    }

    /// Does what [`solve`](Self::solve) does, and draws the table `sample` with the seed. If the
    /// first of two surveys has a sample, the second is drawn given it. With `replicates`, there is
    /// also the table `weights`. One survey that has `numbers` is drawn from those alone.
    pub fn draw(&self) -> Result<Tables> {
        match &self.surveys[..] {
            [only] if only.numbers.is_some() => self.run_on_units(Self::draw_from_numbers),
            _ => self.run_plan(Verb::Draw),
        }
    }

    /// Does what [`draw`](Self::draw) does, and gives the table `estimates` too, from the one or two
    /// surveys that have data.
    pub fn estimate(&self) -> Result<Tables> {
        self.run(|_| self.estimand.compared(&self.surveys))?;
        self.run_plan(Verb::Draw)
    }

    /// Gives the table `weights`, for the samples that are `drawn` or that the seed draws.
    pub fn weigh(&self) -> Result<Tables> {
        self.run_plan(Verb::Weigh)
    }

    pub(super) fn needed_seed(&self) -> Result<u64> {
        self.seed.ok_or_else(|| error!(InvalidArgument, "a draw needs a seed; give <option seed>"))
    }

    fn run_plan(&self, verb: Verb) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let is_drawn = job.surveys.iter().any(|survey| survey.drawn.is_some());
            if verb != Verb::Solve && !is_drawn {
                job.needed_seed()?;
            }
            let plan = self.kept_plan(job, watch)?;
            let drawn = (verb != Verb::Solve).then(|| Drawn::new(job, &plan, watch)).transpose()?;
            let mut tables = Tables::default();
            for kind in job.wanted_tables(verb, &plan, is_drawn) {
                let table =
                    plan.joint.wording().apply(|| job.table(kind, &plan, drawn.as_ref(), watch));
                tables.add(PLAN_TABLES.word(kind), table?);
            }
            Ok(tables)
        })
    }

    /// Where the frames differ, `rows` is always among them, since it says what the others' rows are.
    fn wanted_tables(&self, verb: Verb, plan: &Plan, is_drawn: bool) -> Vec<PlanTable> {
        let has_data = self.surveys.iter().any(|survey| survey.observed.data.is_some());
        let (draws, is_joined) = (verb == Verb::Draw, plan.joint.rows().is_joined());
        let describes = verb != Verb::Weigh && !is_drawn;
        let usual = [
            (PlanTable::Sample, draws && !is_drawn),
            (PlanTable::Estimates, draws && has_data),
            (PlanTable::Weights, verb == Verb::Weigh || draws && self.replicates.is_some()),
            (PlanTable::Rows, is_joined),
            (PlanTable::Plan, describes && plan.is_listed()),
            (PlanTable::Surveys, describes),
            (PlanTable::Figures, describes),
        ];
        if self.tables.is_empty() {
            return usual.into_iter().filter_map(|(kind, is_due)| is_due.then_some(kind)).collect();
        }
        let rows =
            (is_joined && !self.tables.contains(&PlanTable::Rows)).then_some(PlanTable::Rows);
        self.tables.iter().copied().chain(rows).collect()
    }

    fn table(
        &self,
        kind: PlanTable,
        plan: &Plan,
        drawn: Option<&Drawn>,
        watch: &Watch,
    ) -> Result<Table> {
        let samples = || {
            let name = PLAN_TABLES.word(kind);
            drawn.ok_or_else(|| {
                error!(InvalidArgument, "the table {name} needs samples; use <verb draw>")
            })
        };
        match kind {
            PlanTable::Sample => samples()?.sample(),
            PlanTable::Estimates => self.estimates_of(samples()?, watch),
            PlanTable::Weights => {
                samples()?.weights(self.replicates.unwrap_or(USUAL_REPLICATES), watch)
            }
            PlanTable::Rows => rows_table(plan.joint.rows(), &plan.joint.names),
            PlanTable::Plan => plan.export(),
            PlanTable::Surveys => plan.surveys(drawn),
            PlanTable::Figures => plan.figures(drawn, watch),
            PlanTable::Designs => plan.designs(),
            PlanTable::Units => plan.units(watch),
            PlanTable::Listed => plan.listed(),
            PlanTable::Hopeless => plan.joint.hopeless(watch),
            PlanTable::Joint => plan.joint_inclusion(),
            PlanTable::Conditional => plan.conditional(watch),
        }
    }

    fn draw_from_numbers(&self, watch: &Watch) -> Result<Tables> {
        ensure!(
            self.seed.is_none(),
            InvalidArgument,
            "<option numbers> alone decide this draw; leave <option seed> out"
        );
        let mut job = self.clone();
        let column = job.surveys[0].numbers.take().unwrap_or_default();
        // The rows of a cluster must agree on their number, which only this checks.
        let reduced = Reduced::new(&self.surveys[0], None, watch)?;
        let remedy = "give each unit its permanent random number";
        let numbers =
            reduced.wording().apply(|| Frame::of(&reduced.survey)?.numbers(&column, remedy))?;
        let joint = Joint::new(&job, watch)?;
        let sample = joint.wording().apply(|| joint.planner.draw_from_numbers(0, numbers))?;
        let pi = memory::copied(joint.planner.designs[0].inclusion.as_deref().unwrap_or_default())?;
        let mut table = Table::default();
        add_sample(&mut table, &joint.names[0], &joint.by_row(0, sample)?, joint.by_row(0, pi)?)?;
        Ok(Tables::of("sample", table))
    }

    /// Gives the table `samples`, with every sample that one survey's `scheme` can draw.
    pub fn list_samples(&self) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            job.one_survey()?;
            let joint = Joint::new(job, watch)?;
            let list = joint.wording().apply(|| joint.planner.list_samples(0, watch))?;
            let members = memory::collect(list.iter().enumerate().flat_map(|(sample, units)| {
                let empty = units.is_empty().then_some((sample, None));
                units.iter().map(move |&unit| (sample, Some(unit as usize))).chain(empty)
            }))?;
            let first_rows = joint.surveys[0].survey.rows.first_rows();
            let row = |unit: usize| first_rows.get(unit).map_or(unit, |&row| row as usize);
            let mut table = Table::of([
                ("sample", Column::of_counts(members.iter().map(|member| member.0))),
                ("row", Column::of_counts(members.iter().map(|member| member.1.map(row)))),
            ])?;
            if let Some(ids) = joint.population.id_column(members.iter().map(|member| member.1)) {
                table.add("id", ids?)?;
            }
            let prob = list.probabilities().unwrap_or_default();
            table.add("prob", Column::of_numbers(members.iter().map(|member| prob[member.0]))?)?;
            Ok(Tables::of("samples", table))
        })
    }
}
