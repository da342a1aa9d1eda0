//! Tables of named columns, and what is read from any column: ids and ranks.

pub mod column;
pub mod ids;
pub mod index;
pub mod names;
pub mod order;
pub mod table;
