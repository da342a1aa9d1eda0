//! The time limit, the progress callback and the threads of one call.

use std::cell::Cell;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Weak};
use std::time::Instant;

use super::memory;
use crate::error::{ensure, Result};
use crate::limits;

/// Gets the seconds spent so far, and returns true to stop.
pub type Progress = dyn Fn(f64) -> bool + Send + Sync;

/// How many items a tight loop takes between two calls of `spend`.
pub const CHUNK: usize = 4096;

/// Steps of work between two readings of the clock: a millisecond or so.
pub(super) const STEPS_PER_READING: usize = 100_000;
const SECONDS_PER_REPORT: f64 = 0.05;

/// A draw that ends sooner is never stopped, and calls nothing.
const GRACE_SECONDS: f64 = 0.1;

/// The stopwatch of one call. Each long loop reports its work to it, and so can be stopped.
pub struct Watch<'a> {
    start: Instant,
    grace: f64,
    limit: f64,
    progress: Option<&'a Progress>,
    threads: usize,
    steps_left: Cell<usize>,
    next_report: Cell<f64>,
}

impl<'a> Watch<'a> {
    pub fn new(limit: f64, progress: Option<&'a Progress>) -> Self {
        let (steps_left, next_report) = Default::default();
        Self {
            start: Instant::now(),
            grace: 0.0,
            limit,
            progress,
            threads: 1,
            steps_left,
            next_report,
        }
    }

    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    pub fn threads(&self) -> usize {
        self.threads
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

    /// Makes a vector of `length` items, each a few steps' work.
    #[inline]
    pub fn collect<T>(&self, length: usize, mut item: impl FnMut(usize) -> T) -> Result<Vec<T>> {
        let mut items = memory::with_capacity(length)?;
        for start in (0..length).step_by(CHUNK) {
            self.spend(CHUNK.min(length - start))?;
            items.extend((start..length.min(start + CHUNK)).map(&mut item));
        }
        Ok(items)
    }

    #[cold]
    fn look(&self) -> Result<()> {
        self.steps_left.set(STEPS_PER_READING);
        let seconds = self.start.elapsed().as_secs_f64();
        if seconds < self.grace {
            return Ok(());
        }
        ensure!(
            seconds <= self.limit,
            Interrupted,
            "the time limit of {:?} seconds has passed; raise it with <step time_limit>",
            self.limit
        );
        if let Some(progress) = self.progress.filter(|_| seconds >= self.next_report.get()) {
            self.next_report.set(seconds + SECONDS_PER_REPORT);
            ensure!(!progress(seconds), Interrupted, "stopped at the caller's request");
        }
        Ok(())
    }
}

pub fn check_time_limit(seconds: f64) -> Result<f64> {
    ensure!(
        seconds > 0.0,
        InvalidArgument,
        "the time limit is {seconds:?} seconds; give a positive number, or infinity for none"
    );
    Ok(seconds)
}

/// The threads to use, where 0 asks for one for each processor.
pub fn thread_count(threads: usize) -> Result<usize> {
    limits::THREADS.check(threads)?;
    let processors = || std::thread::available_parallelism().map_or(1, usize::from);
    Ok(if threads == 0 { processors().min(limits::THREADS.most) } else { threads })
}

/// What a solution keeps of its problem, so that a long draw or simulation can be stopped.
pub struct Oversight {
    limit: f64,
    /// Weak, so that the callback ends when its problem drops or replaces it.
    progress: AssertUnwindSafe<Option<Weak<Progress>>>,
}

impl Oversight {
    pub fn new(limit: f64, progress: Option<&Arc<Progress>>) -> Self {
        Self { limit, progress: AssertUnwindSafe(progress.map(Arc::downgrade)) }
    }

    pub fn run<T>(&self, job: impl FnOnce(&Watch) -> Result<T>) -> Result<T> {
        let progress = self.progress.as_ref().and_then(Weak::upgrade);
        job(&Watch { grace: GRACE_SECONDS, ..Watch::new(self.limit, progress.as_deref()) })
    }
}
