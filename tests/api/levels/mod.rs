//! Further stages, subsamples and clusters.

mod clusters;
mod draws;
mod errors;
mod input;
