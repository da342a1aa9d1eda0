//! The program `samplecoord`, which docs/command-line.md describes.
//!
//! It reads files, decides which cells are numbers, calls the library's layer of tables, and writes
//! files and words. The rules about ids, strata, sizes, orders and reports are the layer's.

#![forbid(unsafe_code)]

mod call;
mod console;
mod failure;
mod formula;
mod frame;
mod limits;
mod options;
mod read;
mod registers;
mod roles;
mod side;
mod summary;
mod surveys;
mod verbs;
mod words;
mod write;

use std::ffi::OsString;

use call::Call;
use console::Console;
use failure::Failure;

/// Runs one command, whose first argument is the program's name, and gives its exit status. It
/// catches Ctrl-C and SIGTERM, so the process should end with it.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let program = verbs::command();
    let matches = match program.clone().try_get_matches_from(args) {
        Ok(matches) => matches,
        Err(ending) => {
            let _ = ending.print();
            return if ending.use_stderr() { 2 } else { 0 };
        }
    };
    let (verb, matches) = verbs::chosen(&matches);
    let console = Console::new();
    let outcome =
        Call::new(&program, verb.groups, matches).and_then(|call| (verb.run)(&call, &console));
    let (status, message) = match outcome {
        Ok(()) => return 0,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Call(message)) => (2, message),
        Err(Failure::Stopped) => (console.stop_status(), "stopped; no file was changed".into()),
        // What a shell reports for a program that SIGPIPE ends.
        Err(Failure::PipeClosed) => return 141,
    };
    console.say(&format!("error: {message}"));
    status
}
