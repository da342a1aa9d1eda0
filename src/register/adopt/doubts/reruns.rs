//! Whether reruns fit their design, and the real sample its reruns.

use crate::base::{fixed, memory, numbered::Numbered};
use crate::error::{some_of, tidy, Result};
use crate::register::adopt::Adoption;
use crate::register::frames::chance::{is_implausible, stands_out, threshold};
use crate::register::state::numbering::Place;
use crate::warning::doubt;

/// The rounding of probabilities explains a mean size that is off by this share.
const ROUNDING: f64 = 0.01;

pub fn reruns(adoption: &Adoption, reruns: &[&[u32]], rows: usize) -> Result<()> {
    let Adoption { frame, sampled, .. } = adoption;
    let mut place_of = memory::filled(rows, Place::new(0))?;
    frame.rows.entries().for_each(|(place, &row)| place_of[row as usize] = place);
    let mut real = memory::collect(
        frame.places().filter(|&place| sampled[place]).map(|place| frame.rows[place]),
    )?;
    real.sort_unstable();
    let pi = |row: u32| fixed::to_real(frame.pi[place_of[row as usize]]);

    let mut counts = memory::filled(rows, 0)?;
    reruns.iter().copied().flatten().for_each(|&row| counts[row as usize] += 1);
    let is_odd = |&&row: &&u32| {
        is_implausible(
            counts[row as usize],
            pi(row) * reruns.len() as f64,
            reruns.len(),
            frame.len(),
        )
    };
    let odd = memory::collect(frame.rows.iter().filter(is_odd))?;
    if !odd.is_empty() {
        doubt!(
            "the frequencies in the {} reruns do not fit the probabilities: {}; rerun the program \
             that drew the sample, on the same frame and with a new seed each time",
            reruns.len(),
            some_of(&odd, 3, |&&row| format!(
                "<unit {row}> is in {} at probability {}",
                counts[row as usize],
                tidy(pi(row))
            ))
        );
    }

    mean_sizes(adoption, reruns, &place_of)?;
    repeated_seed(&real, reruns, pi)?;

    // The first stratum whose size is not its expectation rounded, with that size.
    let misfit = |sample: &[u32]| {
        adoption.watch.spend(sample.len() + frame.sizes.len())?;
        let mut sizes = memory::filled(frame.sizes.len(), 0u32)?;
        sample.iter().for_each(|&row| sizes[frame.stratum(place_of[row as usize])] += 1);
        let is_off = |&(h, size): &(usize, u32)| {
            (f64::from(size) - fixed::sum_to_real(frame.sizes[h])).abs() > 0.99
        };
        Ok(sizes.into_iter().enumerate().find(is_off))
    };
    let misfits = memory::try_collect(reruns.iter().map(|rerun| misfit(rerun)))?;
    let size = |sample: &[u32]| sample.len() as f64;
    let total_pi = |sample: &[u32]| sample.iter().map(|&row| pi(row)).sum();
    let fault = match misfit(&real)? {
        Some((h, found))
            if misfits.iter().all(Option::is_none)
                || misfits.iter().all(|&own| own == Some((h, found))) =>
        {
            let (name, size) = (frame.strata.name(h), tidy(fixed::sum_to_real(frame.sizes[h])));
            format!("it has {found} units in {name}, where the probabilities add to {size}")
        }
        _ if frame.places().any(|place| frame.pi[place] == fixed::ONE && !sampled[place]) => {
            "it lacks a unit that had probability 1".to_owned()
        }
        _ if is_unlike(&real, reruns, size)? => {
            format!("its size of {} is unlike the reruns'", real.len())
        }
        _ if is_unlike(&real, reruns, total_pi)? => {
            "its units' probabilities are unlike the reruns'".to_owned()
        }
        _ => return Ok(()),
    };
    doubt!(
        "the real sample does not fit the design, so later draws may be biased: {fault}; give it as \
         it was drawn, with its dead and non-responding units, and with the probabilities of then"
    );
    Ok(())
}

fn is_unlike(real: &[u32], reruns: &[&[u32]], measure: impl Fn(&[u32]) -> f64) -> Result<bool> {
    let values = memory::collect(reruns.iter().map(|rerun| measure(rerun)))?;
    Ok(values.len() >= 30 && stands_out(measure(real), values.iter().copied()))
}

/// A shortfall that is spread over many units shows in no unit's frequency, but in the sizes.
fn mean_sizes(adoption: &Adoption, reruns: &[&[u32]], place_of: &[Place]) -> Result<()> {
    let frame = adoption.frame;
    let (all, count) = (frame.sizes.len(), reruns.len() as f64);
    let mut wanted = memory::collect(frame.sizes.iter().map(|&size| fixed::sum_to_real(size)))?;
    let total = wanted.iter().sum();
    memory::push(&mut wanted, total)?;
    // For each stratum and then for all: the sums of the sizes' errors, and of their squares.
    let (mut sums, mut sizes) =
        (memory::filled(all + 1, (0.0, 0.0))?, memory::filled(all + 1, 0.0)?);
    for rerun in reruns {
        adoption.watch.spend(rerun.len() + all)?;
        rerun.iter().for_each(|&row| sizes[frame.stratum(place_of[row as usize])] += 1.0);
        sizes[all] = rerun.len() as f64;
        for ((size, wanted), (sum, squares)) in sizes.iter_mut().zip(&wanted).zip(&mut sums) {
            let error = std::mem::take(size) - wanted;
            (*sum, *squares) = (*sum + error, *squares + error * error);
        }
    }
    let is_off = |&h: &usize| {
        let error = (sums[h].0 / count).abs();
        // Sizes that never varied may still do so now and then, by one unit.
        let variance = (sums[h].1 / count - error * error).max(error / 2.0);
        let student = (count - 1.0) / 2.0 * (error * error / variance).ln_1p();
        error > ROUNDING * wanted[h] && student > threshold(all + 1)
    };
    if let Some(h) = std::iter::once(all).chain(0..all).find(is_off) {
        let within = if h == all { String::new() } else { format!(" in {}", frame.strata.name(h)) };
        doubt!(
            "the reruns have {:.2} units on average{within}, where the probabilities add to {}, so \
             the weights are wrong; give each unit's chance of being in the sample, which after a \
             draw with replacement is that of at least one hit",
            wanted[h] + sums[h].0 / count,
            tidy(wanted[h])
        );
    }
    Ok(())
}

/// The real sample would count twice. Where few samples are possible, other reruns repeat too.
fn repeated_seed(real: &[u32], reruns: &[&[u32]], pi: impl Fn(u32) -> f64) -> Result<()> {
    let Some(same) = reruns.iter().position(|&rerun| rerun == real) else { return Ok(()) };
    let mut sorted = memory::copied(reruns)?;
    sorted.sort_unstable();
    let is_rare = real.iter().map(|&row| pi(row)).product::<f64>() < 1e-12;
    if is_rare && reruns.len() >= 60 && sorted.windows(2).all(|pair| pair[0] != pair[1]) {
        doubt!(
            "among the reruns, <sample {same}> is the real sample, so later draws may be biased; \
             rerun the program with other seeds than the one that drew it"
        );
    }
    Ok(())
}
