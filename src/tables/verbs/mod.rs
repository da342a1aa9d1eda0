//! The verbs that plan, draw and adopt, and the tables that they give.

pub mod designs;
pub mod drawn;
pub mod in_register;
pub mod output;
pub mod together;
