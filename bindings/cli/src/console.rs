//! Standard error, the progress bar and Ctrl-C.

use std::cell::RefCell;
use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::Arc;
use std::thread::{self, ScopedJoinHandle};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::{Failure, Result};

/// A job that ends sooner shows no bar.
const QUIET: Duration = Duration::from_millis(500);

/// The library's callback, which gets the seconds spent and returns true to stop.
pub type Callback = Arc<dyn Fn(f64) -> bool + Send + Sync>;

pub struct Console {
    pulse: Arc<Pulse>,
    /// A file that several surveys read would say the same for each.
    said: RefCell<HashSet<String>>,
    /// For a job on another thread, what it will say once its turn has come.
    held: Option<RefCell<Vec<String>>>,
}

struct Pulse {
    /// The signal that came, or 0.
    signal: Arc<AtomicUsize>,
    bar: ProgressBar,
    start: Instant,
    awaits_showing: AtomicBool,
}

impl Pulse {
    fn is_stopped_after_beat(&self) -> bool {
        if self.start.elapsed() > QUIET && self.awaits_showing.swap(false, Relaxed) {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.tick();
        self.signal.load(Relaxed) != 0
    }
}

impl Console {
    pub fn new() -> Self {
        let (signal, is_second) = (Arc::<AtomicUsize>::default(), Arc::<AtomicBool>::default());
        for own in [SIGINT, SIGTERM] {
            // A second signal ends a job that is stuck in a read. That loses nothing either, and so
            // a handler that cannot be set is no reason to fail.
            let _ = flag::register_conditional_default(own, Arc::clone(&is_second));
            let _ = flag::register(own, Arc::clone(&is_second));
            let _ = flag::register_usize(own, Arc::clone(&signal), own as usize);
        }
        let awaits_showing = io::stderr().is_terminal().into();
        let (bar, start) = (ProgressBar::hidden(), Instant::now());
        let pulse = Arc::new(Pulse { signal, bar, start, awaits_showing });
        Self { pulse, said: RefCell::default(), held: None }
    }

    pub fn say(&self, line: &str) {
        if let Some(held) = &self.held {
            held.borrow_mut().push(line.to_owned());
        } else if self.said.borrow_mut().insert(line.to_owned()) {
            self.pulse.bar.suspend(|| drop(writeln!(io::stderr(), "{line}")));
        }
    }

    /// Gives each job a thread. What they say, and the first failure, come out as if they had run one
    /// after another.
    pub fn side_by_side<T: Send>(
        &self,
        jobs: usize,
        job: impl Fn(usize, &Self) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let pulse = &self.pulse;
        let run = &|index: usize| {
            let (said, held) = (RefCell::default(), Some(RefCell::default()));
            let own = Self { pulse: Arc::clone(pulse), said, held };
            (job(index, &own), own.held.as_ref().map(RefCell::take))
        };
        thread::scope(|scope| {
            let start = |index| thread::Builder::new().spawn_scoped(scope, move || run(index));
            let threads: Vec<_> = (0..jobs).map(start).collect();
            let finish = |(index, thread): (usize, io::Result<ScopedJoinHandle<_>>)| {
                let (result, lines) = match thread {
                    Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
                    Err(_) => run(index),
                };
                lines.iter().flatten().for_each(|line| self.say(line));
                result
            };
            threads.into_iter().enumerate().map(finish).collect()
        })
    }

    /// Tells of a choice that the program made.
    pub fn note(&self, line: &str) {
        self.say(&format!("note: {line}"));
    }

    pub fn warn(&self, line: &str) {
        self.say(&format!("warning: {line}"));
    }

    /// Begins a piece of work, which has so many steps if that is known.
    pub fn stage(&self, what: &str, steps: Option<usize>) {
        let template = match steps {
            Some(_) => "{elapsed:>3} [{bar:24}] {wide_msg}",
            None => "{elapsed:>3} {spinner} {wide_msg}",
        };
        let (bar, style) = (&self.pulse.bar, ProgressStyle::with_template(template));
        bar.set_style(style.expect("a valid template").progress_chars("=> ").tick_chars(r"-\|/ "));
        bar.set_position(0);
        bar.set_length(steps.unwrap_or(0) as u64);
        bar.set_message(what.to_owned());
    }

    /// Shows the steps done, and fails if it is time to stop.
    pub fn reach(&self, step: usize) -> Result<()> {
        self.pulse.bar.set_position(step as u64);
        match self.pulse.is_stopped_after_beat() {
            true => Err(Failure::Stopped),
            false => Ok(()),
        }
    }

    pub fn callback(&self) -> Callback {
        let pulse = Arc::clone(&self.pulse);
        Arc::new(move |_| pulse.is_stopped_after_beat())
    }

    /// Takes the bar away for good, so that it does not mix with a table on the same terminal.
    pub fn end_progress(&self) {
        self.pulse.awaits_showing.store(false, Relaxed);
        self.pulse.bar.finish_and_clear();
        self.pulse.bar.set_draw_target(ProgressDrawTarget::hidden());
    }

    /// What a shell reports for a program that the signal ends.
    pub fn stop_status(&self) -> u8 {
        128 + self.pulse.signal.load(Relaxed) as u8
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        if self.held.is_none() {
            self.end_progress();
        }
    }
}
