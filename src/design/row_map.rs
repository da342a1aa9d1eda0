//! Which of the caller's rows make each unit, where some are left out or joined into clusters.

use crate::base::memory;
use crate::error::Result;

/// Stands for the unit of a row that is in none.
const NO_UNIT: u32 = u32::MAX;

/// The default has a unit for each row.
#[derive(Default)]
pub struct RowMap {
    /// The unit of each row. It is empty if the rows are the units.
    units: Vec<u32>,
    /// The first row of each unit, likewise.
    first_rows: Vec<u32>,
}

impl RowMap {
    /// `units` has the unit of each row, or `u32::MAX`. Units are numbered as they first come.
    pub fn new(units: Vec<u32>) -> Result<Self> {
        let mut first_rows = Vec::new();
        for (&unit, row) in units.iter().zip(0..) {
            if unit as usize == first_rows.len() {
                memory::push(&mut first_rows, row)?;
            }
        }
        Ok(Self { units, first_rows })
    }

    /// The map that goes on from this one's units, which are the rows of `next`.
    pub fn then(mut self, mut next: Self) -> Self {
        if self.units.is_empty() {
            return next;
        }
        for unit in self.units.iter_mut().filter(|unit| **unit != NO_UNIT) {
            *unit = next.units[*unit as usize];
        }
        next.first_rows.iter_mut().for_each(|row| *row = self.first_rows[*row as usize]);
        Self { units: self.units, first_rows: next.first_rows }
    }

    pub fn first_rows(&self) -> &[u32] {
        &self.first_rows
    }

    pub fn unit(&self, row: usize) -> Option<usize> {
        let unit = self.units.get(row).copied().unwrap_or(row as u32);
        (unit != NO_UNIT).then_some(unit as usize)
    }

    /// Gives each row the value of its unit.
    pub fn spread<T: Copy>(&self, outside: T, values: Vec<T>) -> Result<Vec<T>> {
        if self.units.is_empty() {
            return Ok(values);
        }
        let value = |row| self.unit(row).map_or(outside, |unit| values[unit]);
        memory::collect((0..self.units.len()).map(value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clusters_of_the_rows_that_were_kept_go_back_to_the_first_rows() {
        let kept = RowMap::new(vec![NO_UNIT, 0, 1, NO_UNIT, 2]).unwrap();
        let map = kept.then(RowMap::new(vec![0, 1, 0]).unwrap());
        assert_eq!(map.first_rows(), [1, 2]);
        assert_eq!(map.spread('-', vec!['a', 'b']).unwrap(), ['-', 'a', 'b', '-', 'a']);
    }
}
