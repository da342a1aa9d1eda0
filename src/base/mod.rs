//! Containers, arithmetic and randomness that every layer uses.

pub mod bits;
pub mod fixed;
pub mod lists;
pub mod memory;
pub mod random;
pub mod watch;
