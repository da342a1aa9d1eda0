//! Designs that are given one array at a time, by the setters of the Rust and C APIs.

mod frames;
mod in_register;
mod lists;
mod solve;
mod survey;

use std::sync::Arc;

use crate::base::watch::{check_time_limit, thread_count, Progress, Watch};
use crate::design::{ByLabel, FrameIds, NamedRelations};
use crate::error::Result;
use crate::options::{Goal, Objective};
use crate::solution::Planner;

/// Designs on one population, and what to aim for.
///
/// A *frame design* has inclusion probabilities and strata. A *listed design* has a list of samples,
/// with their probabilities, with inclusion probabilities, or with both if they agree. Setters come
/// in any order and copy their input. One that fails changes nothing.
pub struct Problem {
    planner: Planner,
    // Only a register reads these four.
    ids: Option<Arc<FrameIds>>,
    stratum_names: ByLabel<String>,
    relations: NamedRelations,
    note: String,
    time_limit: f64,
    progress: Option<Arc<Progress>>,
    threads: usize,
}

impl Problem {
    /// A problem with nothing set yet.
    pub fn new(units: usize, designs: usize) -> Result<Self> {
        Ok(Self {
            planner: Planner::new(units, designs)?,
            ids: None,
            stratum_names: ByLabel::default(),
            relations: NamedRelations::default(),
            note: String::new(),
            time_limit: f64::INFINITY,
            progress: None,
            threads: 1,
        })
    }

    /// The number of units in the population.
    pub fn units(&self) -> usize {
        self.planner.units
    }

    /// The number of designs.
    pub fn designs(&self) -> usize {
        self.planner.designs.len()
    }

    fn watch(&self) -> Watch<'_> {
        Watch::new(self.time_limit, self.progress.as_deref()).with_threads(self.threads)
    }

    /// Chooses between sharing units, which is the default, and avoiding overlap.
    pub fn set_goal(&mut self, goal: Goal) {
        self.planner.goal = goal;
    }

    /// Chooses what Method II optimises on listed designs.
    pub fn set_objective(&mut self, objective: Objective) {
        self.planner.objective = objective;
    }

    /// Stops each later solve, listing or search for hopeless samples after this many seconds, and
    /// each long draw or simulation of a later solution. Infinity, the default, never does.
    pub fn set_time_limit(&mut self, seconds: f64) -> Result<()> {
        self.time_limit = check_time_limit(seconds)?;
        Ok(())
    }

    /// Lets a register's draw work on up to this many strata at once, or with 0 on one for each
    /// processor. The default is 1, which starts no thread. The sample is the same for any number.
    pub fn set_threads(&mut self, threads: usize) -> Result<()> {
        self.threads = thread_count(threads)?;
        Ok(())
    }

    /// Sets a function that a solve, a listing or [`hopeless`](Self::hopeless) calls as it starts and
    /// then up to twenty times a second, on the calling thread. It gets the seconds spent, and returns
    /// true to stop.
    ///
    /// While this problem holds the function, a draw or simulation of a later solution calls it too,
    /// once it has run for a tenth of a second.
    pub fn set_progress(&mut self, progress: Option<Box<dyn Fn(f64) -> bool + Send + Sync>>) {
        self.progress = progress.map(Arc::from);
    }
}

impl std::fmt::Debug for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = f.debug_struct("Problem");
        fields.field("units", &self.planner.units).field("designs", &self.planner.designs.len());
        fields.field("goal", &self.planner.goal).finish_non_exhaustive()
    }
}
