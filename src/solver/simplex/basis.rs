//! The basic variables, with their values and prices.
//!
//! There is one *slot* for each row, holding a column or an artificial, and one key for each set.
//! Variables are numbered with the slots first. A column in a slot stands for itself less its key.

use super::inverse::Inverse;
use super::ratio::{Moving, RatioTest};
use super::{Column, Phase, Prices, Program};
use crate::base::memory;
use crate::error::Result;

#[derive(Clone, Copy)]
pub enum Slot<'a> {
    Artificial { row: usize, sign: f64 },
    Column(Column<'a>),
}

pub struct Basis<'a, 'p> {
    pub program: &'p Program<'a>,
    pub slots: Vec<Slot<'a>>,
    pub keys: Vec<Column<'a>>,
    pub values: Vec<f64>,
    pub inverse: Inverse,
    pub ratio_test: RatioTest,
    pub pivots: usize,
    pub next_refresh: usize,
    pub next_factoring: usize,
    /// The entering column in terms of the slots, and the variables that it moves.
    pub image: Vec<f64>,
    pub moving: Vec<Moving>,
    pub key_rates: Vec<f64>,
}

impl<'a, 'p> Basis<'a, 'p> {
    /// Each key starts with its set's whole mass, and artificials make up the rows.
    pub fn new(program: &'p Program<'a>) -> Result<Self> {
        let (rows, sets) = (program.targets.len(), program.masses.len());
        let mut basis = Self {
            program,
            slots: memory::collect((0..rows).map(|row| Slot::Artificial { row, sign: 1.0 }))?,
            keys: memory::copied(&program.start)?,
            values: memory::collect((0..rows).map(|_| 0.0).chain(program.masses.iter().copied()))?,
            inverse: Inverse::identity(rows)?,
            ratio_test: RatioTest::new(rows + sets)?,
            pivots: 0,
            next_refresh: 0,
            next_factoring: 0,
            image: memory::filled(rows, 0.0)?,
            moving: memory::with_capacity(2 * rows + 1)?,
            key_rates: memory::filled(sets, 0.0)?,
        };
        for (row, unmet) in basis.residual(&basis.values)?.into_iter().enumerate() {
            basis.slots[row] = Slot::Artificial { row, sign: unmet.signum() };
            basis.values[row] = unmet.abs();
        }
        Ok(basis)
    }

    pub fn rows(&self) -> usize {
        self.slots.len()
    }

    /// Far more pivots than any sound run takes.
    pub fn within_pivot_limit(&self) -> bool {
        self.pivots / 2_000 < self.values.len() + 100
    }

    pub fn column(&self, variable: usize) -> Option<&Column<'a>> {
        match self.slots.get(variable) {
            Some(Slot::Artificial { .. }) => None,
            Some(Slot::Column(column)) => Some(column),
            None => Some(&self.keys[variable - self.rows()]),
        }
    }

    pub fn cost(&self, variable: usize, phase: Phase) -> f64 {
        match self.column(variable) {
            Some(column) => phase.weight() * column.cost,
            None => f64::from(u8::from(phase != Phase::Cost)),
        }
    }

    /// The first phase is over once the rows are met, whatever the cost.
    pub fn objective(&self, phase: Phase) -> f64 {
        let (phase, variables) = match phase {
            Phase::Cost => (phase, self.values.len()),
            _ => (Phase::Feasibility, self.rows()),
        };
        (0..variables).map(|variable| self.cost(variable, phase) * self.values[variable]).sum()
    }

    pub fn prices(&self, phase: Phase) -> Result<Prices> {
        let by_slot = memory::collect((0..self.rows()).map(|slot| {
            let key = self.column(slot).map(|column| self.rows() + column.set as usize);
            self.cost(slot, phase) - key.map_or(0.0, |key| self.cost(key, phase))
        }))?;
        let mut rows = memory::filled(self.rows(), 0.0)?;
        self.inverse.solve_transposed(&by_slot, &mut rows);
        let sets = memory::collect(
            self.keys.iter().map(|key| phase.weight() * key.cost - key.dot(&rows)),
        )?;
        Ok(Prices { rows, sets, weight: phase.weight() })
    }

    /// The columns with a positive value, scaled so that each set has exactly its mass.
    pub fn values(&self) -> Result<Vec<(Column<'a>, f64)>> {
        let basic = (self.values.iter().enumerate())
            .filter_map(|(variable, &value)| Some((*self.column(variable)?, value)))
            .filter(|(column, value)| *value > 1e-14 * self.program.masses[column.set as usize]);
        let mut totals = memory::filled(self.keys.len(), 0.0)?;
        basic.clone().for_each(|(column, value)| totals[column.set as usize] += value);
        let scaled = basic.map(|(column, value)| {
            let set = column.set as usize;
            (column, value / totals[set] * self.program.masses[set])
        });
        let emptied = (0..self.keys.len()).filter(|&set| totals[set] == 0.0);
        memory::collect(scaled.chain(emptied.map(|set| (self.keys[set], self.program.masses[set]))))
    }
}
