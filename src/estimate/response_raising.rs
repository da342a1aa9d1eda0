//! Raises the respondents' weights anew in each replicate.

use super::response::Adjustment;
use crate::base::memory;
use crate::error::Result;

pub(super) struct Raising<'a> {
    pub adjustment: &'a Adjustment,
    /// For each class and replicate, how far a whole step moves the mass of all its units.
    moves: Vec<f64>,
    replicates: usize,
}

impl<'a> Raising<'a> {
    /// Each sampled unit has a row of `shifts`, which are those of sampling alone.
    pub fn new(adjustment: &'a Adjustment, shifts: &[f64], replicates: usize) -> Result<Self> {
        let mut moves = memory::filled(adjustment.classes.len() * replicates, 0.0)?;
        for (class, sums) in adjustment.classes.iter().zip(moves.chunks_mut(replicates)) {
            for k in class.iter().map(|&k| k as usize) {
                add(sums, adjustment.masses[k], &shifts[k * replicates..]);
            }
        }
        Ok(Self { adjustment, moves, replicates })
    }

    /// Each sampled unit has a row of `multipliers` of its weight, which have moved by this `step`.
    pub fn raise(&self, multipliers: &mut [f64], step: f64) -> Result<()> {
        let (adjustment, width) = (self.adjustment, self.replicates);
        let mut factors = memory::filled(width, 0.0)?;
        for (class, moves) in adjustment.classes.iter().zip(self.moves.chunks(width)) {
            let units = class.iter().map(|&k| k as usize);
            factors.fill(0.0);
            for k in units.clone() {
                let row = &mut multipliers[k * width..][..width];
                match adjustment.has_responded(k) {
                    true => add(&mut factors, adjustment.masses[k], row),
                    false => row.fill(0.0),
                }
            }
            let mass: f64 = units.clone().map(|k| adjustment.masses[k]).sum();
            factors
                .iter_mut()
                .zip(moves)
                .for_each(|(own, moved)| *own = (mass + step * moved) / *own);
            for k in units {
                multipliers[k * width..].iter_mut().zip(&factors).for_each(|(own, by)| *own *= by);
            }
        }
        Ok(())
    }
}

fn add(sums: &mut [f64], factor: f64, row: &[f64]) {
    sums.iter_mut().zip(row).for_each(|(sum, cell)| *sum += factor * cell);
}
