//! What a register can tell of its surveys and units.

pub mod burden;
pub mod figures;
pub mod histories;
pub mod overlaps;
pub mod panel;
pub mod precision;
pub mod rows;
pub mod survey;
