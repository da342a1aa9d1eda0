//! The dense inverse of the working basis.

use ndarray::Array2;

use super::Column;
use crate::base::memory;
use crate::error::Result;

/// Held transposed, so that a sparse column's image is a sum of contiguous rows.
pub struct Inverse(Array2<f64>);

impl Inverse {
    pub fn identity(order: usize) -> Result<Self> {
        let zeros = memory::filled(order * order, 0.0)?;
        let mut inverse =
            Self(Array2::from_shape_vec((order, order), zeros).expect("it is square"));
        inverse.reset();
        Ok(inverse)
    }

    pub fn reset(&mut self) {
        self.0.fill(0.0);
        self.0.diag_mut().fill(1.0);
    }

    /// Adds `scale` times the image of a unit vector.
    #[inline]
    pub fn add_image(&self, row: usize, scale: f64, image: &mut [f64]) {
        let entries = self.0.row(row).to_slice().expect("rows are contiguous");
        image.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += scale * entry);
    }

    /// The image of `column − key`.
    pub fn solve(&self, column: &Column, key: &Column, image: &mut [f64]) {
        image.fill(0.0);
        column.ones().for_each(|row| self.add_image(row, 1.0, image));
        key.ones().for_each(|row| self.add_image(row, -1.0, image));
    }

    /// Multiplies from the left by a value for each slot of the basis.
    pub fn solve_transposed(&self, by_slot: &[f64], by_row: &mut [f64]) {
        for (out, entries) in by_row.iter_mut().zip(self.0.rows()) {
            *out = dot(entries.to_slice().expect("rows are contiguous"), by_slot);
        }
    }

    /// Copies out the row of the inverse that belongs to a slot.
    pub fn read_slot(&self, slot: usize, by_row: &mut [f64]) {
        by_row.iter_mut().zip(self.0.column(slot)).for_each(|(out, &entry)| *out = entry);
    }

    /// Makes one slot's row minus the sum of the rows of `slots`, as a change of key does.
    pub fn negate_sum(&mut self, slot: usize, slots: &[usize]) {
        for mut entries in self.0.rows_mut() {
            entries[slot] = -slots.iter().map(|&other| entries[other]).sum::<f64>();
        }
    }

    /// Puts the column with this image in a slot.
    pub fn replace(&mut self, slot: usize, image: &[f64]) {
        for entries in self.0.rows_mut() {
            let entries = entries.into_slice().expect("rows are contiguous");
            let scale = entries[slot] / image[slot];
            if scale != 0.0 {
                entries.iter_mut().zip(image).for_each(|(entry, x)| *entry -= scale * x);
                entries[slot] = scale;
            }
        }
    }
}

/// In four fixed lanes: quick, and the same on every platform.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, b) = (a.chunks_exact(4), b.chunks_exact(4));
    let rest: f64 = a.remainder().iter().zip(b.remainder()).map(|(a, b)| a * b).sum();
    let lanes =
        a.zip(b).fold([0.0; 4], |sum, (a, b)| std::array::from_fn(|i| sum[i] + a[i] * b[i]));
    lanes.iter().sum::<f64>() + rest
}
