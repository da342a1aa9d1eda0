//! Estimates of change, against hand calculations, enumeration and simulation.

mod by_hand;
mod domains;
mod families;
mod in_c;
mod panels;
mod plans;
mod refusals;
mod replicates;

use coord::{estimate_change, Change, DrawnSample, Values};

const NA: f64 = f64::NAN;

/// The sample of the units that have a value, each with the same probability.
fn observed(values: &[f64], pi: f64) -> DrawnSample {
    let selected: Vec<bool> = values.iter().map(|value| !value.is_nan()).collect();
    DrawnSample::new(&selected, &vec![pi; values.len()]).unwrap()
}

/// The estimate for a sample that is observed twice.
fn panel(sample: &DrawnSample, pi: &[f64], values: &Values) -> Change {
    estimate_change(sample, sample, pi, values).unwrap()
}
