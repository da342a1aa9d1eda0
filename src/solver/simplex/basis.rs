//! The basic variables, and the pivots that change them.
//!
//! There is one *slot* for each row, holding a column or an artificial, and one key for each set.
//! Variables are numbered with the slots first. A column in a slot stands for itself less its key.

use super::inverse::Inverse;
use super::ratio::{Moving, RatioTest, Step};
use super::{Column, Phase, Prices, Program, LEAST_GAIN, NOTHING};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};

/// What a unit of cost counts for beside an unmet row, in the first phase.
const COST_WEIGHT: f64 = 1.0 / 16.0;
/// A pivot below this share of the largest rate would spoil the inverse.
const SMALL_PIVOT: f64 = 1e-5;

#[derive(Clone, Copy)]
enum Slot<'a> {
    Artificial { row: usize, sign: f64 },
    Column(Column<'a>),
}

pub struct Basis<'a, 'p> {
    program: &'p Program<'a>,
    slots: Vec<Slot<'a>>,
    keys: Vec<Column<'a>>,
    values: Vec<f64>,
    inverse: Inverse,
    ratio_test: RatioTest,
    pivots: usize,
    next_refresh: usize,
    next_factoring: usize,
    /// The entering column in terms of the slots, and the variables that it moves.
    image: Vec<f64>,
    moving: Vec<Moving>,
    key_rates: Vec<f64>,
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

    fn column(&self, variable: usize) -> Option<&Column<'a>> {
        match self.slots.get(variable) {
            Some(Slot::Artificial { .. }) => None,
            Some(Slot::Column(column)) => Some(column),
            None => Some(&self.keys[variable - self.rows()]),
        }
    }

    fn cost(&self, variable: usize, phase: Phase) -> f64 {
        match self.column(variable) {
            Some(column) => weight(phase) * column.cost,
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
        let sets =
            memory::collect(self.keys.iter().map(|key| weight(phase) * key.cost - key.dot(&rows)))?;
        Ok(Prices { rows, sets, weight: weight(phase) })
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

    /// What these values leave of each row's target.
    fn residual(&self, values: &[f64]) -> Result<Vec<f64>> {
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

    /// Brings in the pool's best columns while they gain enough, and says whether any came in.
    pub fn use_pool(
        &mut self,
        pool: &mut Vec<Column<'a>>,
        mut prices: Prices,
        phase: Phase,
        careful: bool,
        watch: &Watch,
    ) -> Result<bool> {
        let before = self.pivots;
        let mut pivot_row = memory::filled(self.rows(), 0.0)?;
        let mut gains = memory::collect(pool.iter().map(|column| prices.gain(column)))?;
        let mut weights = memory::filled(pool.len(), 1.0)?;
        let mut objective = self.objective(phase);
        let least =
            gains.iter().fold(LEAST_GAIN, |least, gain| least.max(gain * tune("LEAST", 0.05)));
        while objective > NOTHING || phase == Phase::Both {
            let score = |index: &usize| gains[*index] * gains[*index] / weights[*index];
            let gaining = (0..pool.len()).filter(|&index| gains[index] >= least);
            let Some(index) = gaining.max_by(|a, b| score(a).total_cmp(&score(b))) else { break };
            watch.spend(self.rows() * self.rows() + 8 * pool.len())?;
            let entering = pool.swap_remove(index);
            gains.swap_remove(index);
            let entering_weight: f64 = weights.swap_remove(index);
            let gain = self.find_rates(&entering, phase);
            let Some(step) = self.ratio_test.choose(&self.moving) else { continue };
            let steepest = self.moving.iter().fold(0.0, |most, x| x.rate.abs().max(most));
            if gain < LEAST_GAIN / 2.0
                || (careful && step.leaving.rate.abs() < SMALL_PIVOT * steepest)
            {
                continue;
            }
            objective -= gain * step.length;
            match self.pivot(entering, &step)? {
                Some(slot) => self.inverse.read_slot(slot, &mut pivot_row),
                None => pivot_row.fill(0.0),
            }
            prices.rows.iter_mut().zip(&pivot_row).for_each(|(price, x)| *price -= gain * x);
            let mut of_set = (u32::MAX, 0.0);
            for ((column, known), weight) in pool.iter().zip(&mut gains).zip(&mut weights) {
                if of_set.0 != column.set {
                    let key = &self.keys[column.set as usize];
                    of_set = (column.set, prices.weight * key.cost - key.dot(&prices.rows));
                }
                let now = column.dot(&prices.rows) + of_set.1 - prices.weight * column.cost;
                let rate = (std::mem::replace(known, now) - now) / gain;
                *weight = f64::max(*weight, rate * rate * entering_weight);
            }
        }
        Ok(self.pivots > before)
    }

    /// Finds how each variable moves as a column comes in, and returns the column's gain.
    fn find_rates(&mut self, entering: &Column<'a>, phase: Phase) -> f64 {
        self.inverse.solve(entering, &self.keys[entering.set as usize], &mut self.image);
        self.moving.clear();
        self.key_rates[entering.set as usize] = 1.0;
        for (variable, (slot, &rate)) in self.slots.iter().zip(&self.image).enumerate() {
            let locked = match slot {
                Slot::Artificial { .. } => phase == Phase::Cost,
                Slot::Column(column) => {
                    self.key_rates[column.set as usize] -= rate;
                    false
                }
            };
            self.moving.push(Moving { variable, value: self.values[variable], rate, locked });
        }
        for slot in self.slots.iter().chain([&Slot::Column(*entering)]) {
            let Slot::Column(column) = slot else { continue };
            let rate = std::mem::take(&mut self.key_rates[column.set as usize]);
            if rate != 0.0 {
                let variable = self.slots.len() + column.set as usize;
                self.moving.push(Moving {
                    variable,
                    value: self.values[variable],
                    rate,
                    locked: false,
                });
            }
        }
        let saved: f64 = self.moving.iter().map(|x| x.rate * self.cost(x.variable, phase)).sum();
        saved - weight(phase) * entering.cost
    }

    /// Takes the step, and returns the slot that the column went into unless it became a key.
    fn pivot(&mut self, entering: Column<'a>, step: &Step) -> Result<Option<usize>> {
        self.pivots += 1;
        self.ratio_test.take(step, &self.moving);
        for x in &self.moving {
            self.values[x.variable] = (x.value - step.length * x.rate).max(0.0);
        }
        let mut slot = step.leaving.variable;
        self.values[slot] = step.length;
        if let Some(set) = slot.checked_sub(self.rows()) {
            let in_set = |slot: &usize| self.column(*slot).is_some_and(|c| c.set as usize == set);
            let mates = memory::collect((0..self.rows()).filter(in_set))?;
            let by_value = |a: &&usize, b: &&usize| self.values[**a].total_cmp(&self.values[**b]);
            let Some(&heir) = mates.iter().max_by(by_value) else {
                self.keys[set] = entering;
                return Ok(None);
            };
            // The largest of its mates becomes the key, and the old key leaves from that slot.
            self.keys[set] = *self.column(heir).expect("a mate is a column");
            self.values.swap(heir, slot);
            self.ratio_test.swap(heir, slot);
            self.inverse.negate_sum(heir, &mates);
            self.image[heir] = step.leaving.rate;
            slot = heir;
        }
        self.inverse.replace(slot, &self.image);
        self.slots[slot] = Slot::Column(entering);
        Ok(Some(slot))
    }
}

pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

fn weight(phase: Phase) -> f64 {
    match phase {
        Phase::Both => COST_WEIGHT,
        Phase::Feasibility => 0.0,
        Phase::Cost => 1.0,
    }
}
