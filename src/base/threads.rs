//! Shares independent jobs among threads.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::memory;
use super::watch::{Watch, STEPS_PER_READING};
use crate::error::{ErrorKind, Result};
use crate::warning;

/// How long the calling thread waits for the others between two looks at the clock.
const PATIENCE: Duration = Duration::from_millis(10);

/// A panic elsewhere is passed on when the threads are joined, so it need not be here.
pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn into_inner<T>(shared: Mutex<T>) -> T {
    shared.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// The results of jobs that need no workspace, in their order.
pub fn map<T: Send>(
    jobs: usize,
    watch: &Watch,
    job: impl Fn(usize, &Watch) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let results = Mutex::new(memory::collect((0..jobs).map(|_| None))?);
    let run = |_: &mut (), index: usize, watch: &Watch| {
        job(index, watch).map(|result| lock(&results)[index] = Some(result))
    };
    share(jobs, watch, || Ok(()), run)?;
    memory::collect(into_inner(results).into_iter().flatten())
}

/// The same for jobs that take an input, and may raise doubts or refuse it. Those come out as if the
/// jobs had run one after another.
pub fn map_in_order<Input: Send, T: Send>(
    inputs: impl IntoIterator<Item = Input>,
    watch: &Watch,
    job: impl Fn(Input, &Watch) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let inputs = memory::collect(inputs.into_iter().map(|input| Mutex::new(Some(input))))?;
    let run = |index: usize, watch: &Watch| {
        let input = lock(&inputs[index]).take().expect("each job runs once");
        match warning::apart(|| job(input, watch)) {
            (Err(error), _) if error.kind() == ErrorKind::Interrupted => Err(error),
            outcome => Ok(outcome),
        }
    };
    memory::try_collect(map(inputs.len(), watch, run)?.into_iter().map(|(result, doubts)| {
        doubts.into_iter().for_each(warning::add);
        result
    }))
}

/// Runs each of `jobs` once, in no fixed order, on up to as many threads as the watch allows. Each
/// thread has a `workspace` of its own. Only the calling thread runs the callback, and a job must
/// raise no doubt, since those belong to the thread.
pub fn share<Workspace>(
    jobs: usize,
    watch: &Watch,
    workspace: impl Fn() -> Result<Workspace> + Sync,
    job: impl Fn(&mut Workspace, usize, &Watch) -> Result<()> + Sync,
) -> Result<()> {
    let (next, others) = (AtomicUsize::new(0), watch.threads().min(jobs).saturating_sub(1));
    let work = |watch: &Watch| {
        let mut workspace = workspace()?;
        let own = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        own.take_while(|&index| index < jobs)
            .try_for_each(|index| job(&mut workspace, index, watch))
    };
    if others == 0 {
        return work(watch);
    }

    let (stop, first_error) = (Arc::new(AtomicBool::new(false)), Mutex::new(None));
    let settle = |result: Result<()>| {
        if let Err(error) = result {
            lock(&first_error).get_or_insert(error);
            next.store(jobs, Relaxed);
            stop.store(true, Relaxed);
        }
    };
    let (caller, flag) = (thread::current(), Arc::clone(&stop));
    let is_stopped = move |_| flag.load(Relaxed);
    let finished = AtomicUsize::new(0);
    let help = || {
        settle(work(&Watch::new(f64::INFINITY, Some(&is_stopped))));
        finished.fetch_add(1, Relaxed);
        caller.unpark();
    };
    thread::scope(|scope| {
        // A thread that cannot start leaves its jobs to the rest.
        let start = |_| thread::Builder::new().spawn_scoped(scope, help).ok();
        let started: Vec<_> = (0..others).map_while(start).collect();
        settle(work(watch));
        // One that panicked is not counted.
        let are_done = || {
            finished.load(Relaxed) == started.len()
                || started.iter().all(|other| other.is_finished())
        };
        while !stop.load(Relaxed) && !are_done() {
            thread::park_timeout(PATIENCE);
            settle(watch.spend(STEPS_PER_READING));
        }
        // A scope does not wait for a thread's last steps, and the host may unload this library next.
        for other in started {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    into_inner(first_error).map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ensure;
    use crate::warning::doubt;

    #[test]
    fn doubts_and_the_first_error_come_in_the_order_of_the_jobs() {
        let job = |input: u64, _: &Watch| {
            thread::sleep(Duration::from_millis(40 - 10 * input));
            doubt!("{input}");
            ensure!(input < 2, InvalidArgument, "{input} is too large");
            Ok(input)
        };
        let watch = &Watch::unlimited().with_threads(4);
        assert_eq!(map_in_order(0..2, watch, job).unwrap(), [0, 1]);
        assert_eq!(warning::last_warning().unwrap(), "0\n1");
        assert_eq!(map_in_order(0..4, watch, job).unwrap_err().to_string(), "2 is too large");
    }
}
