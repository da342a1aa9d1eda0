//! Panels as offices run them: patterns, former ids, groups and allocation.

mod allocation;
mod closed;
mod corrections;
mod dry_run;
mod former;
mod groups;
mod patterns;
mod reserves;
mod rest;
mod standing;
