//! Panels and relations: what a new wave keeps, rotates and rests, and what may be shed.

pub mod adopted_pattern;
pub mod correction;
pub mod relations;
pub mod shedding;
pub mod standing;
pub mod waves;
