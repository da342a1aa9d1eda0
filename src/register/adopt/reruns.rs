//! Histories that the office's own program drew.

use super::{doubts, Adoption};
use crate::base::{lists::Lists, memory};
use crate::design::Design;
use crate::error::{ensure, error, Result};
use crate::register::state::key::Purpose;

/// The reruns, each with its rows in rising order.
pub fn checked<'a>(design: &'a Design, pi: &[f64], histories: usize) -> Result<Vec<&'a [u32]>> {
    let reruns = memory::collect(design.samples.iter().flat_map(|list| list.iter()))?;
    ensure!(
        reruns.len() + 1 == histories,
        InvalidArgument,
        "there are {} reruns, and a register of {histories} histories needs {}; give that many, \
         or make the register with one history more than you have reruns",
        reruns.len(),
        histories - 1
    );
    ensure!(
        design.samples.as_ref().is_none_or(|list| list.probabilities().is_none()),
        InvalidArgument,
        "the reruns have probabilities; leave them out, or adopt a listed design with \
         <step adopt>"
    );
    for (i, rerun) in reruns.iter().enumerate() {
        if let Some(k) = rerun.iter().find(|&&k| pi[k as usize] == 0.0) {
            return Err(error!(
                InvalidArgument,
                "among the reruns, <sample {i}> holds <unit {k}>, which has probability 0; rerun \
                 the program on the frame that the sample was drawn from"
            ));
        }
    }
    let is_census = pi.iter().all(|&pi| pi == 0.0 || pi == 1.0);
    ensure!(
        reruns.len() < 2 || is_census || reruns.iter().any(|rerun| *rerun != reruns[0]),
        InvalidArgument,
        "all {} reruns are the same sample; run the program with a new seed each time, and with \
         new permanent random numbers if it uses any",
        reruns.len()
    );
    Ok(reruns)
}

pub fn fill(adoption: &mut Adoption, reruns: Vec<&[u32]>, rows: usize) -> Result<()> {
    doubts::reruns(adoption, &reruns, rows)?;
    // The same shuffle for every survey keeps their reruns together, and hides any sorting of them.
    let all = (0..adoption.past.histories).map(|history| history as u16);
    let mut histories = memory::collect(all.filter(|&history| history != adoption.real))?;
    adoption
        .past
        .key
        .random(Purpose::Reruns, 0, adoption.frame.level.number())
        .shuffle(&mut histories);
    set_samples(adoption, &memory::collect(histories.into_iter().zip(reruns))?, rows)
}

/// Fills the table from each history's sample of the caller's rows.
pub fn set_samples(adoption: &mut Adoption, samples: &[(u16, &[u32])], rows: usize) -> Result<()> {
    let cells = samples.iter().flat_map(|&(history, sample)| {
        sample.iter().map(move |&row| (row as usize, u32::from(history)))
    });
    let holders = Lists::group(rows, cells)?;
    let mut histories = memory::with_capacity(adoption.past.histories)?;
    for (place, &row) in adoption.frame.rows.entries() {
        histories.clear();
        histories.extend(holders[row as usize].iter().map(|&history| history as u16));
        adoption.set(place, &mut histories)?;
    }
    Ok(())
}
