//! Rule 1: the conditional probabilities with the best overlap, for every outcome of the old sample.
//!
//! Outcome i, of probability p, ships n p to the units and at most p to any one. Unit k receives
//! its new inclusion probability. A shipment divided by p is a conditional probability.

use super::{OldDesign, Shares};
use crate::base::fixed::{self, ONE};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::FrameDesign;
use crate::error::Result;
use crate::options::Goal;
use crate::scheme::Product;
use crate::solver::transport::Transport;

// These decide each stratum's rule, and so the sample that a seed gives. They must not change.
const MOST_OUTCOMES: f64 = 250_000.0;
const MOST_OUTCOMES_BY_UNITS: f64 = 250e6;
/// Over the whole frame: outcomes times one more than the larger expected sample size.
const MOST_ENTRIES: f64 = 50e6;

/// The outcomes in each new stratum that has few enough. The smallest strata are served first.
pub fn list_outcomes(
    old: &OldDesign,
    old_pi: &[u64],
    new: &FrameDesign,
    strata: &Lists,
    watch: &Watch,
) -> Result<Vec<Option<Product>>> {
    // Only the units that the old design left to chance can tell one outcome from another.
    let old_random = Lists::collect(
        strata
            .iter()
            .map(|units| units.iter().copied().filter(|&k| fixed::is_random(old_pi[k as usize]))),
    )?;
    let mut served = Vec::new();
    for (stratum, units) in strata.iter().enumerate() {
        watch.spend(16 * units.len() + 1)?;
        let outcomes = old.count(&old_random[stratum], watch)?;
        let old_size: u128 =
            old_random[stratum].iter().map(|&k| u128::from(old_pi[k as usize])).sum();
        let size = new.size_among(units).0.max((old_size >> fixed::BITS) as usize);
        // One outcome takes no more room than the frame itself.
        if outcomes == 1.0 {
            memory::push(&mut served, (0, stratum))?;
        } else if outcomes <= MOST_OUTCOMES
            && outcomes * units.len() as f64 <= MOST_OUTCOMES_BY_UNITS
        {
            memory::push(&mut served, (outcomes as usize * (size + 1), stratum))?;
        }
    }
    served.sort_unstable();
    let mut entries = 0.0;
    served.retain(|&(own, _)| {
        entries += own as f64;
        entries <= MOST_ENTRIES
    });
    let sets = memory::collect(served.iter().map(|&(_, stratum)| &old_random[stratum]))?;
    let mut listed = memory::collect((0..strata.len()).map(|_| None))?;
    for (&(_, stratum), outcomes) in served.iter().zip(old.outcomes(&sets, watch)?) {
        listed[stratum] = Some(outcomes);
    }
    Ok(listed)
}

pub struct Conditionals {
    outcomes: Product,
    probabilities: Vec<u64>,
    /// The units that each outcome ships to, and how much.
    receivers: Lists,
    shipments: Vec<u64>,
    /// For each unit that the outcomes tell about, its probability of being in both samples.
    pub in_both: Vec<u64>,
}

impl Conditionals {
    pub fn solve(
        outcomes: Product,
        new: &FrameDesign,
        units: &[u32],
        goal: Goal,
        watch: &Watch,
    ) -> Result<Self> {
        let probabilities = fixed::distribution(&outcomes.probabilities()?)?;
        let mut demand = memory::collect(units.iter().map(|&k| u128::from(new.pi[k as usize])))?;
        let (mut n, fraction) = new.size_among(units);
        if fraction > 0 {
            // A phantom unit makes the size whole.
            memory::push(&mut demand, u128::from(ONE - fraction))?;
            n += 1;
        }
        let position = |k: u32| units.partition_point(|&other| other < k);
        let sampled = Lists::collect(
            (0..probabilities.len()).map(|i| outcomes.units(i).map(|k| position(k) as u32)),
        )?;
        let kept_cost = i32::from(goal == Goal::Minimize);
        let costs = |outcome: usize, costs: &mut [i32]| {
            costs.fill(1 - kept_cost);
            sampled[outcome].iter().for_each(|&position| costs[position as usize] = kept_cost);
            watch.spend(costs.len() + 4)
        };
        let supply = memory::collect(probabilities.iter().map(|&p| n as u128 * u128::from(p)))?;
        let (mut receivers, mut shipments) = (Lists::new(), Vec::new());
        let mut in_both = memory::filled(units.len(), 0)?;
        let transport =
            Transport::solve(supply, demand, memory::copied(&probabilities)?, &costs, watch)?;
        let mut was_sampled = memory::filled(units.len(), usize::MAX)?;
        for (outcome, positions) in sampled.iter().enumerate() {
            watch.spend(positions.len() + n + 1)?;
            positions.iter().for_each(|&position| was_sampled[position as usize] = outcome);
            let flows =
                transport.flows(outcome).filter(|&(position, _)| (position as usize) < units.len());
            receivers.push(flows.clone().map(|(position, _)| units[position as usize]))?;
            for (position, flow) in flows {
                memory::push(&mut shipments, flow)?;
                in_both[position as usize] +=
                    flow * u64::from(was_sampled[position as usize] == outcome);
            }
        }
        Ok(Self { outcomes, probabilities, receivers, shipments, in_both })
    }

    /// The conditional probabilities for an old sample, if its outcome is possible.
    pub fn given(&self, first: &[bool]) -> Result<Option<Shares>> {
        let Some(outcome) = self.outcomes.position(first)? else { return Ok(None) };
        let shipments = self.shipments[self.receivers.range(outcome)].iter().copied();
        let units = memory::collect(self.receivers[outcome].iter().copied().zip(shipments))?;
        Ok(Some(Shares { units, whole: self.probabilities[outcome] }))
    }
}
