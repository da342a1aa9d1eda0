//! The Rust API, against the paper, hand calculations, minilp and frequency counts.

mod change;
mod controlled;
mod doubts;
mod frame;
mod guest;
mod imports;
mod input;
mod jobs;
mod levels;
mod listed;
mod nearest;
mod order;
mod panels;
mod paper;
mod pps;
mod redesign;
mod reference;
mod register;
#[path = "../saved/mod.rs"]
mod saved;
mod schemes;
mod sums;
mod support;
mod tables;
