//! Runs the program as its users do. The layer's rules have their tests in tests/cases.

mod ambiguous;
mod calls;
mod estimates;
mod failures;
mod folder;
mod limits;
mod log;
mod manual;
mod saved;
mod standing;
mod strays;
mod text;
mod turns;
mod workbooks;
