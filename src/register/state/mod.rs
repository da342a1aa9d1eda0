//! What a register holds in memory: its units, its surveys' records, and their histories.

pub mod block;
pub mod entry;
pub mod exception;
pub mod head;
pub mod key;
pub mod level;
pub mod log;
pub mod numbering;
pub mod open;
pub mod past;
pub mod provenance;
pub mod real;
pub mod record;
pub mod shared;
pub mod units;
