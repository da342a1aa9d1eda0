//! The sample size of each stratum in each history.
//!
//! Where a stratum's size is fractional, some histories get an *odd unit*. These must go round
//! evenly for the survey's total to hold, which is an assignment of strata to histories.

use std::sync::Mutex;

use super::costs::{Pricing, Workspace};
use crate::base::{dice::Dice, memory, threads, watch::Watch};
use crate::error::Result;
use crate::solver::assignment::{Assignment, Costs, Dealing, LazyCosts};

/// How finely the strata's wishes for their odd units are told apart.
const GRADES: f64 = 16.0;

pub struct Sizes {
    histories: usize,
    /// The cells of each stratum, and the number of fractional ones before it.
    strata: Vec<(u64, usize)>,
    odd_units: Assignment,
}

impl Sizes {
    pub fn new(
        cells: impl Iterator<Item = u64>,
        pricing: &Pricing,
        histories: usize,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<Self> {
        let (mut strata, mut fractional) = (Vec::new(), Vec::new());
        for (stratum, cells) in cells.enumerate() {
            memory::push(&mut strata, (cells, fractional.len()))?;
            if cells % histories as u64 > 0 {
                memory::push(&mut fractional, stratum)?;
            }
        }
        let grades = Mutex::new(memory::filled(fractional.len().saturating_mul(histories), 0)?);
        let grade = |workspace: &mut Workspace, k: usize, watch: &Watch| {
            watch.spend(4 * histories)?;
            pricing.price(fractional[k], workspace, watch)?;
            let (demand, plain) = workspace.costs.demand()?;
            let whole = (strata[fractional[k]].0 / histories as u64) as f64;
            let wish = |demand: f64| ((demand - whole).clamp(0.0, 1.0) * GRADES + 0.5) as i8;
            let own = &mut threads::lock(&grades)[k * histories..];
            own.iter_mut()
                .zip(demand)
                .for_each(|(grade, demand)| *grade = wish(plain) - wish(demand));
            Ok(())
        };
        threads::share(fractional.len(), watch, || Workspace::new(histories), grade)?;
        let (all, mut costs) =
            (memory::collect((0..histories).map(|m| m as u16))?, Costs::new(histories)?);
        for (&stratum, grades) in
            fractional.iter().zip(threads::into_inner(grades).chunks(histories))
        {
            watch.spend(4 * histories)?;
            let odd = (strata[stratum].0 % histories as u64) as u32;
            costs.push(odd, &all, |&m| grades[usize::from(m)].into())?;
        }
        // The histories in most demand get the survey's own odd unit.
        let demand = costs.demand()?.0.into_iter().enumerate();
        let mut ranked = memory::collect(demand.map(|(m, demand)| (demand, dice.next_u32(), m)))?;
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let mut quotas = memory::filled(histories, (costs.cells() / histories) as u32)?;
        ranked[..costs.cells() % histories].iter().for_each(|&(_, _, m)| quotas[m] += 1);
        let costs = &mut LazyCosts { known: &mut costs, unveil: &mut |_, _| Ok(()) };
        let odd_units = Assignment::solve(costs, &quotas, Dealing::Unordered, None, dice, watch)?;
        Ok(Self { histories, strata, odd_units })
    }

    /// The number of a stratum's random units in each history.
    pub fn quotas(&self, stratum: usize) -> Result<Vec<u32>> {
        let (cells, k) = self.strata[stratum];
        let mut quotas = memory::filled(self.histories, (cells / self.histories as u64) as u32)?;
        if cells % self.histories as u64 > 0 {
            self.odd_units.row(k).iter().for_each(|&m| quotas[usize::from(m)] += 1);
        }
        Ok(quotas)
    }
}
