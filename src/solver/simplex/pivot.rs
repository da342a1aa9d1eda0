//! Chooses entering columns from a pool, and brings them into the basis.

use super::basis::{Basis, Slot};
use super::ratio::{Moving, Step};
use super::{Column, Phase, Prices, LEAST_GAIN, NOTHING};
use crate::base::{memory, watch::Watch};
use crate::error::Result;

/// A pool is used up when its best gain has fallen to this share of what it was.
const SPENT: f64 = 0.25;
/// A pivot below this share of the largest rate would spoil the inverse.
const SMALL_PIVOT: f64 = 1e-5;

impl<'a> Basis<'a, '_> {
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
        let least = gains.iter().fold(LEAST_GAIN, |least, gain| least.max(gain * SPENT));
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
            // Devex weights favour the columns along which the objective falls most steeply.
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
        saved - phase.weight() * entering.cost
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
