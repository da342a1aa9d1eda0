//! Controlled selection for one design (Rao and Nigam 1990, 1992).

use super::fit::usable;
use super::margin::Margin;
use super::{given_probabilities, ListedPlan, Pair};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::ListedDesign;
use crate::error::{ensure, Result};
use crate::limits;
use crate::options::{Goal, Keep};

/// The plan pairs each sample with itself.
pub fn solve_controlled(
    design: ListedDesign,
    marked: &[bool],
    keep: Keep,
    watch: &Watch,
) -> Result<ListedPlan> {
    let joint = match keep {
        Keep::Inclusion => None,
        Keep::JointInclusion => Some(JointTotals::new(&design, watch)?),
    };
    let margin = match &joint {
        None => Margin::free(&design, watch)?,
        Some(JointTotals { pairs, totals, samples, probabilities }) => {
            Margin::keeping(pairs, totals.len(), samples, probabilities, watch)?
        }
    };
    let (samples, probabilities) = margin.avoid(marked, watch)?;
    let pairs = samples.into_iter().zip(probabilities);
    let pairs =
        memory::collect(pairs.map(|(i, probability)| Pair { first: i, second: i, probability }))?;
    let plan = ListedPlan::solved(vec![design], pairs, [false; 2], Goal::Maximize, watch)?;
    joint.map_or(Ok(()), |joint| joint.verify(plan.sample_probabilities(0)))?;
    Ok(plan)
}

/// The joint inclusion probabilities of the pairs of units that some sample holds.
struct JointTotals {
    samples: Vec<u32>,
    probabilities: Vec<f64>,
    /// The pairs in each of those samples. A unit with itself counts as one.
    pairs: Lists,
    totals: Vec<f64>,
}

impl JointTotals {
    fn new(design: &ListedDesign, watch: &Watch) -> Result<Self> {
        let given = given_probabilities(design)?;
        let samples = usable(&design.list.members, &design.pi)?;
        let members = samples.iter().map(|&i| &design.list.members[i as usize]);
        let sizes = members.clone().map(|sample| sample.len() as f64);
        limits::UNIT_PAIRS.check_count(sizes.map(|n| n * (n + 1.0) / 2.0).sum())?;
        let mut numbers = std::collections::HashMap::new();
        let mut pairs = Lists::new();
        for sample in members {
            let count = sample.len() * (sample.len() + 1) / 2;
            watch.spend(16 * count)?;
            numbers.try_reserve(count).map_err(|_| memory::exhausted())?;
            let own =
                (0..sample.len()).flat_map(|a| sample[..=a].iter().map(move |&l| (sample[a], l)));
            pairs.push(own.map(|pair| {
                let next = numbers.len() as u32;
                *numbers.entry(pair).or_insert(next)
            }))?;
        }
        let probabilities = memory::collect(samples.iter().map(|&i| given[i as usize]))?;
        let totals = pairs.totals(numbers.len(), &probabilities)?;
        Ok(Self { samples, probabilities, pairs, totals })
    }

    fn verify(&self, controlled: &[f64]) -> Result<()> {
        let probabilities = memory::collect(self.samples.iter().map(|&i| controlled[i as usize]))?;
        let totals = self.pairs.totals(self.totals.len(), &probabilities)?;
        ensure!(
            super::fit::largest_difference(&totals, &self.totals) <= super::plan::TOLERANCE,
            Numerical,
            "rounding errors spoiled the joint inclusion probabilities, so no plan is returned"
        );
        Ok(())
    }
}
