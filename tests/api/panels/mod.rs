//! Panels as offices run them: patterns, former ids, groups and allocation.

mod allocation;
mod former;
mod groups;
mod patterns;
mod reserves;
mod rest;
