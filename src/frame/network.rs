//! The flow whose roundings are the best coordinated samples (Ernst and Paben 2002).
//!
//! A unit is a junction. Two arcs carry its probabilities to its two strata. The third carries
//! what they lack of a whole number to a *group*, named by the whole part of their sum. With more
//! designs a unit is a chain of junctions, each of which adds one design to the running sum.
//!
//! A hub whose flows do not add to a whole number passes the fraction to its parent: a stratum to
//! its design, and designs and groups to the root. So each of those totals is rounded up or down.
//! A sorted stratum is a chain of hubs, one for each of its [`Runs`].
//!
//! To maximise, the second design is complemented. The overlap is then the first design's total
//! plus that of group 1, less a constant, so those two share a parent below the root.

use super::runs::Runs;
use crate::base::fixed::{self, ONE};
use crate::base::{memory, watch::Watch};
use crate::design::FrameDesign;
use crate::error::Result;
use crate::options::Goal;
use crate::solver::rounding::{Junction, Network};

const ROOT: u32 = 0;
const OVERLAP: u32 = 1;
const FIRST_GROUP: u32 = 2;

pub struct FrameNetwork {
    pub designs: Vec<FrameDesign>,
    /// Of each design that has an order.
    runs: Vec<Option<Runs>>,
    complemented: bool,
    units: usize,
    /// The hub of each design. Those of its strata, or of its runs, follow it.
    design_hubs: Vec<u32>,
    /// Where the hubs inside the units' chains begin.
    first_link: u32,
    /// Every junction but the first of each unit, which is made on demand to save memory.
    stored: Vec<Junction>,
}

impl FrameNetwork {
    pub fn new(designs: Vec<FrameDesign>, goal: Goal, watch: &Watch) -> Result<Self> {
        let mut next = FIRST_GROUP + designs.len() as u32 + 1;
        let runs = memory::try_collect(designs.iter().map(|design| Runs::of(design, watch)))?;
        let design_hubs = memory::collect(designs.iter().zip(&runs).map(|(design, runs)| {
            let further = runs.as_ref().map_or(0, |runs| runs.next.len());
            let following = next + 1 + (design.strata.count() + further) as u32;
            std::mem::replace(&mut next, following)
        }))?;
        let mut network = Self {
            complemented: goal == Goal::Maximize && designs.len() == 2,
            units: designs[0].pi.len(),
            designs,
            runs,
            design_hubs,
            first_link: next,
            stored: Vec::new(),
        };
        network.chain_further_designs(watch)?;
        network.pass_on_fractions(watch)?;
        Ok(network)
    }

    #[inline]
    fn stratum_hub(&self, design: usize, unit: usize) -> u32 {
        let offset = match &self.runs[design] {
            Some(runs) => runs.of_unit[unit],
            None => self.designs[design].strata.of(unit) as u32,
        };
        self.design_hubs[design] + 1 + offset
    }

    /// Where a unit's third arc leads once `design` is added, bringing its sum to `whole` and a bit.
    #[inline]
    fn onward_hub(&self, design: usize, unit: usize, whole: u32) -> u32 {
        if design + 1 >= self.designs.len() {
            FIRST_GROUP + whole
        } else {
            self.first_link + ((design - 1) * self.units + unit) as u32
        }
    }

    fn chain_further_designs(&mut self, watch: &Watch) -> Result<()> {
        let [first, second, further @ ..] = &self.designs[..] else { return Ok(()) };
        let mut stored = memory::with_capacity(further.len() * self.units)?;
        for unit in (0..self.units).take_while(|_| !further.is_empty()) {
            watch.spend(4 * further.len())?;
            let mut sum = u128::from(first.pi[unit] + second.pi[unit]);
            for (design, added) in (2..).zip(further) {
                let carried = fixed::fraction(sum as u64);
                sum += u128::from(added.pi[unit]);
                stored.push(Junction {
                    hubs: [
                        self.onward_hub(design - 1, unit, 0),
                        self.stratum_hub(design, unit),
                        self.onward_hub(design, unit, (sum >> fixed::BITS) as u32),
                    ],
                    flows: [carried, added.pi[unit], fixed::shortfall(sum as u64)],
                });
            }
        }
        self.stored = stored;
        Ok(())
    }

    fn pass_on_fractions(&mut self, watch: &Watch) -> Result<()> {
        // Only fractions matter, so the sums may wrap.
        let mut sums = memory::filled(self.first_link as usize, 0u64)?;
        for (index, (design, &hub)) in self.designs.iter().zip(&self.design_hubs).enumerate() {
            let complement = self.complemented && index == 1;
            let flow = |size: u64| if complement { fixed::shortfall(size) } else { size };
            let sums = sums[hub as usize + 1..].iter_mut();
            match &self.runs[index] {
                Some(runs) => sums.zip(&runs.sizes).for_each(|(sum, &size)| *sum = flow(size)),
                None => sums.zip(&design.sizes).for_each(|(sum, &size)| *sum = flow(size as u64)),
            }
        }
        // Only the last junction of each chain leads to a group.
        for index in
            if self.stored.is_empty() { 0..self.units } else { self.units..self.junctions() }
        {
            watch.spend(1)?;
            let Junction { hubs, flows } = self.junction(index);
            if let Some(sum) = sums.get_mut(hubs[2] as usize) {
                *sum = sum.wrapping_add(flows[2]);
            }
        }
        for hub in (OVERLAP..self.first_link).rev() {
            watch.spend(4)?;
            let fraction = fixed::fraction(sums[hub as usize]);
            if fraction > 0 {
                let parent = self.parent(hub);
                sums[parent as usize] = sums[parent as usize].wrapping_add(fraction);
                let flows = [ONE - fraction, fraction, 0];
                memory::push(&mut self.stored, Junction { hubs: [hub, parent, ROOT], flows })?;
            }
        }
        Ok(())
    }

    fn parent(&self, hub: u32) -> u32 {
        match self.design_hubs.binary_search(&hub) {
            Err(after) if after > 0 => self.parent_in_design(after - 1, hub),
            _ if self.complemented && [self.design_hubs[0], FIRST_GROUP + 1].contains(&hub) => {
                OVERLAP
            }
            _ => ROOT,
        }
    }

    /// A run passes its fraction to the next. A stratum, or its last run, passes it to the design.
    fn parent_in_design(&self, design: usize, hub: u32) -> u32 {
        let first = self.design_hubs[design] + 1;
        let further = ((hub - first) as usize).checked_sub(self.designs[design].strata.count());
        match (&self.runs[design], further) {
            (Some(runs), Some(further)) => first + runs.next[further],
            _ => self.design_hubs[design],
        }
    }

    /// Reads each design's sample off a rounding.
    pub fn samples(&self, rounded: &[u8], watch: &Watch) -> Result<Vec<Vec<bool>>> {
        let (first, chains) = rounded.split_at(self.units);
        let links = self.designs.len().saturating_sub(2);
        memory::try_collect((0..self.designs.len()).map(|design| {
            watch.spend(self.units)?;
            match design {
                0 => memory::collect(first.iter().map(|arcs| arcs & 1 != 0)),
                1 => memory::collect(first.iter().map(|arcs| (arcs & 2 != 0) != self.complemented)),
                _ => memory::collect(
                    (0..self.units).map(|k| chains[k * links + design - 2] & 2 != 0),
                ),
            }
        }))
    }
}

impl Network for FrameNetwork {
    fn hubs(&self) -> usize {
        self.first_link as usize + self.designs.len().saturating_sub(2) * self.units
    }

    fn junctions(&self) -> usize {
        self.units + self.stored.len()
    }

    #[inline(always)]
    fn junction(&self, index: usize) -> Junction {
        if index >= self.units {
            return self.stored[index - self.units];
        }
        let first = self.designs[0].pi[index];
        let (hub, second) = match self.designs.get(1) {
            Some(design) if self.complemented => {
                (self.stratum_hub(1, index), ONE - design.pi[index])
            }
            Some(design) => (self.stratum_hub(1, index), design.pi[index]),
            None => (ROOT, 0),
        };
        let sum = first + second;
        let onward = self.onward_hub(1, index, (sum >> fixed::BITS) as u32);
        Junction {
            hubs: [self.stratum_hub(0, index), hub, onward],
            flows: [first, second, fixed::shortfall(sum)],
        }
    }
}
