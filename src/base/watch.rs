//! The time limit and the progress callback of one call.

use std::cell::Cell;
use std::time::Instant;

use crate::error::{ensure, Result};

/// Gets the seconds spent so far, and returns true to stop.
pub type Progress = dyn Fn(f64) -> bool + Send + Sync;

/// How many items a tight loop takes between two calls of `spend`.
pub const CHUNK: usize = 4096;

/// Steps of work between two readings of the clock: a millisecond or so.
const STEPS_PER_READING: usize = 100_000;
const SECONDS_PER_REPORT: f64 = 0.05;

pub struct Watch<'a> {
    start: Instant,
    limit: f64,
    progress: Option<&'a Progress>,
    steps_left: Cell<usize>,
    next_report: Cell<f64>,
}

impl<'a> Watch<'a> {
    pub fn new(limit: f64, progress: Option<&'a Progress>) -> Self {
        let (steps_left, next_report) = Default::default();
        Self { start: Instant::now(), limit, progress, steps_left, next_report }
    }

    pub fn unlimited() -> Self {
        Self::new(f64::INFINITY, None)
    }

    /// Counts roughly `steps` simple operations, and fails if it is time to stop.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        match self.steps_left.get().checked_sub(steps) {
            Some(left) => self.steps_left.set(left),
            None => self.look()?,
        }
        Ok(())
    }

    #[cold]
    fn look(&self) -> Result<()> {
        self.steps_left.set(STEPS_PER_READING);
        let seconds = self.start.elapsed().as_secs_f64();
        ensure!(
            seconds <= self.limit,
            Interrupted,
            "the time limit of {:?} seconds has passed; raise it with <coord_set_time_limit>",
            self.limit
        );
        if let Some(progress) = self.progress.filter(|_| seconds >= self.next_report.get()) {
            self.next_report.set(seconds + SECONDS_PER_REPORT);
            ensure!(!progress(seconds), Interrupted, "stopped at the caller's request");
        }
        Ok(())
    }
}
