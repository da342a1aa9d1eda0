//! Keeps rounding errors from building up in the inverse and the values.

use super::basis::{Basis, Slot};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};

impl Basis<'_, '_> {
    /// What these values leave of each row's target.
    pub fn residual(&self, values: &[f64]) -> Result<Vec<f64>> {
        let mut residual = memory::copied(&self.program.targets)?;
        for (variable, value) in values.iter().enumerate() {
            match (self.column(variable), self.slots.get(variable)) {
                (Some(column), _) => column.ones().for_each(|row| residual[row] -= value),
                (_, Some(Slot::Artificial { row, sign })) => residual[*row] -= sign * value,
                _ => unreachable!("a key is a column"),
            }
        }
        Ok(residual)
    }

    /// Clears out rounding errors when they are due, or `now`.
    pub fn refresh(&mut self, now: bool, watch: &Watch) -> Result<()> {
        if now || self.pivots >= self.next_factoring {
            self.factor(watch)?;
            self.next_factoring = self.pivots + 4 * self.rows() + 100;
        }
        if now || self.pivots >= self.next_refresh {
            self.refine_values()?;
            self.next_refresh = self.pivots + self.keys.len() / 8 + 1;
        }
        Ok(())
    }

    /// Builds the inverse anew by Gauss-Jordan elimination, which puts the slots in a new order.
    fn factor(&mut self, watch: &Watch) -> Result<()> {
        let rows = self.rows();
        let mut placed: Vec<Option<usize>> = memory::filled(rows, None)?;
        let mut order = memory::collect(0..rows)?;
        order.sort_unstable_by_key(|&slot| (self.column(slot).is_some(), slot));
        self.inverse.reset();
        for slot in order {
            watch.spend(rows * rows / 2)?;
            match self.slots[slot] {
                Slot::Artificial { row, sign } => {
                    self.image.fill(0.0);
                    self.inverse.add_image(row, sign, &mut self.image);
                }
                Slot::Column(column) => {
                    self.inverse.solve(&column, &self.keys[column.set as usize], &mut self.image);
                }
            }
            let size = |place: &usize| self.image[*place].abs();
            let free = (0..rows).filter(|&place| placed[place].is_none());
            let place = free.max_by(|a, b| size(a).total_cmp(&size(b))).expect("a place is left");
            ensure!(size(&place) > 1e-11, Numerical, "the simplex method met a singular basis");
            self.inverse.replace(place, &self.image);
            placed[place] = Some(slot);
        }
        let values = memory::collect(placed.iter().flatten().map(|&slot| self.values[slot]))?;
        self.values[..rows].copy_from_slice(&values);
        self.slots = memory::collect(placed.iter().flatten().map(|&slot| self.slots[slot]))?;
        self.ratio_test.reset();
        Ok(())
    }

    /// One step of iterative refinement, kept only if it helps once negative values are cut off.
    fn refine_values(&mut self) -> Result<()> {
        let mut values = memory::copied(&self.values)?;
        self.balance_keys(&mut values);
        self.image.fill(0.0);
        for (row, unmet) in self.residual(&values)?.into_iter().enumerate() {
            self.inverse.add_image(row, unmet, &mut self.image);
        }
        values.iter_mut().zip(&self.image).for_each(|(value, x)| *value = (*value + x).max(0.0));
        self.balance_keys(&mut values);
        values.iter_mut().for_each(|value| *value = value.max(0.0));
        if self.error(&values)? < self.error(&self.values)? {
            self.values = values;
        }
        Ok(())
    }

    /// Gives each key what its set's other columns leave.
    fn balance_keys(&self, values: &mut [f64]) {
        let (slots, keys) = values.split_at_mut(self.rows());
        keys.copy_from_slice(&self.program.masses);
        for (slot, value) in slots.iter().enumerate() {
            if let Some(column) = self.column(slot) {
                keys[column.set as usize] -= value;
            }
        }
    }

    /// The largest error in a row or a set.
    fn error(&self, values: &[f64]) -> Result<f64> {
        let mut balanced = memory::copied(values)?;
        self.balance_keys(&mut balanced);
        let in_sets = balanced.iter().zip(values).map(|(a, b)| a - b);
        Ok(self.residual(values)?.into_iter().chain(in_sets).fold(0.0, |most, x| x.abs().max(most)))
    }
}
