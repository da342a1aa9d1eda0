//! Doubts about input that is valid, but probably a mistake.
//!
//! They are kept for each thread, because many threads may draw from one solution at once.

use std::cell::RefCell;

use crate::error::Result;
use crate::message::Message;

/// More than this would bury the first, which usually names the cause.
const MOST: usize = 20;

thread_local! {
    static DOUBTS: RefCell<Vec<Message>> = const { RefCell::new(Vec::new()) };
}

/// What this thread's last solve, listing, draw, adoption or estimate found doubtful.
/// [`inclusion_probabilities_take_all`](crate::inclusion_probabilities_take_all) sets it too. A
/// correct, ordinary job has none, and neither has a call that failed.
pub fn last_warnings() -> Vec<Message> {
    // The storage is gone if the host calls while its thread is ending.
    DOUBTS.try_with(|doubts| doubts.borrow().clone()).unwrap_or_default()
}

/// The same as text, with one line for each doubt.
pub fn last_warning() -> Option<String> {
    lines(Message::to_string)
}

/// The same, with its references in angle brackets as in [`Error::tagged`](crate::Error::tagged).
pub fn last_warning_tagged() -> Option<String> {
    lines(Message::tagged)
}

fn lines(form: fn(&Message) -> String) -> Option<String> {
    let lines: Vec<_> = last_warnings().iter().map(form).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// Removes this thread's doubts, and gives them.
pub(crate) fn take() -> Vec<Message> {
    DOUBTS.try_with(RefCell::take).unwrap_or_default()
}

pub(crate) fn clear() {
    take();
}

/// Runs a public call, whose warnings replace those of the call before.
pub(crate) fn collect<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    clear();
    call().inspect_err(|_| clear())
}

/// Gives the doubts of one step to its caller, and leaves those from before it as they were.
pub(crate) fn apart<T>(step: impl FnOnce() -> T) -> (T, Vec<Message>) {
    let before = take();
    let outcome = (step(), take());
    before.into_iter().for_each(add);
    outcome
}

pub(crate) fn add(doubt: Message) {
    let _ = DOUBTS.try_with(|doubts| {
        let mut doubts = doubts.borrow_mut();
        if doubts.len() < MOST && !doubts.contains(&doubt) {
            doubts.push(doubt);
        }
    });
}

/// Voices a doubt, from a format string.
macro_rules! doubt {
    ($($message:tt)+) => {
        $crate::warning::add($crate::message::message!($($message)+))
    };
}

pub(crate) use doubt;
