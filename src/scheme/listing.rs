//! Lists every sample of a standard design.

use super::{Product, StandardDesign};
use crate::base::fixed::ONE;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::{Design, FrameDesign, SampleList};
use crate::error::{ensure, Result};
use crate::limits;

pub fn list_samples(design: &Design, watch: &Watch) -> Result<SampleList> {
    ensure!(
        design.scheme.is_declared(),
        InvalidArgument,
        "its samples cannot be listed without a scheme; declare one with <step scheme>"
    );
    let design =
        StandardDesign::new(FrameDesign::as_declared(design, watch)?, design.scheme, watch)?;
    let count =
        design.random_units.iter().map(|units| design.count(units)).product::<Result<f64>>()?;
    limits::SAMPLES.check_count(count)?;
    let size: u128 = design.frame.sizes.iter().sum();
    limits::MEMBERS.check_count(count * size.div_ceil(ONE.into()) as f64)?;

    let mut product = Product::default();
    for (stratum, units) in design.random_units.iter().enumerate().filter(|(_, u)| !u.is_empty()) {
        let mut units = memory::copied(units)?;
        units.sort_unstable();
        let outcomes = design.outcomes(stratum, &[&units], watch)?.remove(0);
        memory::push(&mut product.parts, (units, outcomes))?;
    }
    let pi = &design.frame.pi;
    let certain = memory::collect((0..pi.len() as u32).filter(|&k| pi[k as usize] == ONE))?;
    let mut members = Lists::new();
    for outcome in 0..product.count() {
        let sample = members.push(certain.iter().copied().chain(product.units(outcome)))?;
        sample.sort_unstable();
        watch.spend(8 * sample.len() + 8)?;
    }
    SampleList::from_sorted(members, Some(&product.probabilities()?))
}
