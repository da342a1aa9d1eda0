//! Errors, with messages that each binding can put in its user's terms.

use std::sync::OnceLock;

use crate::message::{message, Message};

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. Each kind has a `COORD_` status in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is wrong, or something that the call needs was never given.
    InvalidArgument,
    /// The listed samples cannot produce the inclusion probabilities.
    Infeasible,
    /// A C handle holds no solution.
    NotSolved,
    /// The method does not apply to these designs.
    Unsupported,
    /// The input is past a limit, or memory ran out.
    TooLarge,
    /// The time limit passed, or the progress callback asked to stop.
    Interrupted,
    /// Rounding errors kept a solver from a plan that passes its checks.
    Numerical,
    /// A bug in this library.
    Internal,
    /// A file cannot be read or written, or someone else is writing it.
    File,
}

/// A failed call. Its message names the cause, counting from 0.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", self.message())]
pub struct Error {
    kind: ErrorKind,
    /// Whether a sample in the field does not fit its design, for which a job may know a likely cause.
    is_misfit: bool,
    body: Body,
}

#[derive(Clone, Debug)]
enum Body {
    /// It needs no memory, because there may be none.
    Fixed(&'static str),
    /// With the tagged form, once that has been asked for.
    Made(Box<(Message, OnceLock<String>)>),
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: Message) -> Self {
        Self { kind, is_misfit: false, body: Body::Made(Box::new((message, OnceLock::new()))) }
    }

    /// An error for when memory has run out. Its message is never added to.
    pub(crate) fn fixed(kind: ErrorKind, message: &'static str) -> Self {
        Self { kind, is_misfit: false, body: Body::Fixed(message) }
    }

    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message, for a program to put in its user's terms.
    pub fn message(&self) -> Message {
        match &self.body {
            Body::Fixed(text) => Message::from_template(text),
            Body::Made(made) => made.0.clone(),
        }
    }

    /// The same as text. Each reference stands in angle brackets, as `<unit 3>` and `<option strata>`
    /// do, and there are no others.
    pub fn tagged(&self) -> &str {
        match &self.body {
            Body::Fixed(text) => text,
            Body::Made(made) => made.1.get_or_init(|| made.0.tagged()),
        }
    }

    pub(crate) fn of_misfit(self) -> Self {
        Self { is_misfit: true, ..self }
    }

    pub(crate) fn is_misfit(&self) -> bool {
        self.is_misfit
    }

    /// Says which design the message is about.
    pub(crate) fn in_design(self, design: usize) -> Self {
        self.after(|| message!("<design {design}>: "))
    }

    /// Puts something before the message. That is made only if memory has not run out.
    pub(crate) fn after(self, prefix: impl FnOnce() -> Message) -> Self {
        self.map(|message| prefix().then(message))
    }

    pub(crate) fn map(self, change: impl FnOnce(Message) -> Message) -> Self {
        let Body::Made(made) = self.body else { return self };
        Self { is_misfit: self.is_misfit, ..Self::new(self.kind, change(made.0)) }
    }
}

/// Makes an error from its kind and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, $crate::message::message!($($message)+))
    };
}

/// Returns an error unless the condition holds. A NaN in a comparison therefore fails.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::error!($($error)+));
        }
    }};
}

pub(crate) use {ensure, error};

/// Checks the length of an argument with one entry for each `thing`.
pub(crate) fn check_length(name: &str, length: usize, wanted: usize, thing: &str) -> Result<()> {
    ensure!(
        length == wanted,
        InvalidArgument,
        "{name} has {length} entries; give {wanted}, one for each {thing}"
    );
    Ok(())
}

/// A computed number without its rounding noise, for a message.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.9e}").parse().unwrap_or(value)
}

/// Names the first `most` items for a message, and counts the rest.
pub(crate) fn some_of<T>(items: &[T], most: usize, name: impl Fn(&T) -> String) -> String {
    let named = items.iter().take(most).map(name).collect::<Vec<_>>().join(", ");
    match items.len().saturating_sub(most) {
        0 => named,
        more => format!("{named}, and {more} more"),
    }
}

/// Keeps the caller's text on one line, and without the brackets that mark a reference.
pub(crate) fn harmless(letter: char) -> char {
    match letter {
        '<' => '‹',
        '>' => '›',
        _ if letter.is_control() => '\u{fffd}',
        _ => letter,
    }
}

/// The caller's text for a message.
pub(crate) fn quoted(text: &str) -> String {
    let shown = text.chars().take(60).map(harmless);
    format!("\"{}\"", shown.chain(text.chars().nth(60).map(|_| '…')).collect::<String>())
}

pub(crate) fn check_design(design: usize, designs: usize) -> Result<()> {
    ensure!(
        design < designs,
        InvalidArgument,
        "there is no <design {design}>; the last is <design {}>",
        designs - 1
    );
    Ok(())
}
