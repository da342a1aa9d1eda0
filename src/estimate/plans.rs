//! The estimator for samples of one draw from a solution.

use std::sync::Arc;

use super::columns::{check_both, have_free_sizes, shares};
use super::estimator::check_list;
use super::exact::{members, JointProbabilities};
use super::features::Features;
use super::imbalance::Imbalance;
use super::overlaps::Overlaps;
use super::regression::Regression;
use super::sizing::Sizing;
use super::worst::worst_ratio;
use super::{Change, DrawnSample, Estimator, Values};
use crate::base::{fixed, memory, watch::Watch};
use crate::design::FrameDesign;
use crate::error::{check_design, check_length, ensure, Result};
use crate::listed::{ListedPlan, Pair};
use crate::options::Rule;
use crate::redesign::OldDesign;
use crate::solution::{Plan, Solution};
use crate::warning::{self, doubt};

impl Solution {
    /// Estimates the change from the sample of one design to that of another. Each comes as the
    /// design's number and its flags, and both are from one draw. For several estimates, an
    /// [`estimator`](Self::estimator) is quicker.
    ///
    /// A listed plan uses its exact joint probabilities, if every two units of a design can meet.
    pub fn estimate_change(
        &self,
        from: (usize, &[bool]),
        to: (usize, &[bool]),
        values: &Values,
    ) -> Result<Change> {
        warning::collect(|| {
            check_design(from.0.max(to.0), self.designs)?;
            ensure!(
                from.0 != to.0,
                InvalidArgument,
                "both are <design {}>; give two designs",
                to.0
            );
            self.oversight.run(|watch| self.prepare(&[from, to], watch))?.change([0, 1], values)
        })
    }

    /// Prepares the standard errors and replicate weights of some samples of one draw, each with its
    /// design's number. The first call draws from the plan 64 to 512 times, to see what it holds fixed.
    pub fn estimator(&self, samples: &[(usize, &[bool])]) -> Result<Estimator> {
        warning::collect(|| self.oversight.run(|watch| self.prepare(samples, watch)))
    }

    pub(crate) fn prepare(&self, given: &[(usize, &[bool])], watch: &Watch) -> Result<Estimator> {
        let designs = memory::collect(given.iter().map(|sample| sample.0))?;
        check_list(&designs, |design| format!("<design {design}>"))?;
        designs.iter().try_for_each(|&design| check_design(design, self.designs))?;
        let drawn = |&(design, selected): &(usize, &[bool])| {
            self.drawn(design, selected, watch).map_err(|error| error.in_design(design))
        };
        let all = memory::try_collect(given.iter().map(drawn))?;
        let samples = memory::collect(&all)?;
        let shares = |pair: [usize; 2], units: &[usize]| {
            let both = self.watched_pair_overlap(designs[pair[0]], designs[pair[1]], watch)?;
            let pair = pair.map(|side| samples[side]);
            if matches!(self.plan, Plan::Frame(_)) && self.designs == 2 {
                check_one_draw(pair, &both)?;
            }
            check_both(pair, &both)?;
            shares(pair, &both, units)
        };
        if let Plan::Listed(plan) = &self.plan {
            check_listed(plan, given)?;
        }
        let overlaps = Overlaps::new(&samples, shares, watch)?;
        let fits = self.fits(&samples, &designs, watch)?;
        let joint = match &self.plan {
            Plan::Listed(plan) => joint_probabilities(plan, &designs, &samples)?,
            _ => None,
        };
        let mut estimator = Estimator { joint, ..Estimator::new(&samples, fits, overlaps, watch)? };
        estimator.allow_for(self.worst_ratio(&designs, watch)?);
        Ok(estimator)
    }

    fn fits(
        &self,
        samples: &[&DrawnSample],
        designs: &[usize],
        watch: &Watch,
    ) -> Result<Vec<Regression>> {
        let features = match (samples, self.designs) {
            _ if have_free_sizes(samples)? => Features::none(samples.len())?,
            // A sample on its own was still shaped by its partner, for which any draw can stand.
            (&[only], 2) => {
                let partner = 1 - designs[0];
                let draws = self.reruns(watch)?[partner].iter();
                let selected = memory::collect(draws.map(|draws| draws.first() == Some(&0)))?;
                Features::new(&[only, &self.drawn(partner, &selected, watch)?], watch)?
            }
            _ => Features::new(samples, watch)?,
        };
        if self.fixes_every_feature() {
            let imbalance = Imbalance::none(self.rerun_count());
            return memory::collect([Regression::new(
                samples[0],
                (&features, 0),
                imbalance,
                watch,
            )?]);
        }
        let reruns = self.reruns(watch)?;
        let histories = |side: usize| Ok((&reruns[designs[side]], self.rerun_count()));
        Regression::measured(samples, &features, histories, watch)
    }

    /// A lone design with no order has only its strata as features. If their sizes are fixed, other
    /// draws would show nothing.
    fn fixes_every_feature(&self) -> bool {
        let Plan::Frame(plan) = &self.plan else { return false };
        matches!(plan.designs(), [only] if only.order.is_none() && only.variable_size_strata() == 0)
    }

    /// The most by which the lists of samples behind some designs can make a variance too small.
    fn worst_ratio(&self, designs: &[usize], watch: &Watch) -> Result<f64> {
        match &self.plan {
            Plan::Listed(plan) => designs.iter().try_fold(1.0, |worst: f64, &design| {
                let own = &plan.designs[design];
                let mut margin = memory::filled(own.probabilities.len(), 0.0)?;
                for pair in &plan.pairs {
                    margin[[pair.first, pair.second][design] as usize] += pair.probability;
                }
                let samples = own.list.members.iter().zip(margin.iter().copied());
                Ok(worst.max(worst_ratio(samples, &own.pi, watch)?))
            }),
            Plan::Redesign(plan) => match plan.designs().0 {
                OldDesign::Listed(old) => {
                    let samples = old.list.members.iter().zip(old.probabilities.iter().copied());
                    worst_ratio(samples, &old.pi, watch)
                }
                OldDesign::Frame(_) => Ok(1.0),
            },
            Plan::Frame(_) => Ok(1.0),
        }
    }

    fn drawn(&self, design: usize, selected: &[bool], watch: &Watch) -> Result<DrawnSample> {
        check_length("the sample", selected.len(), self.units, "unit")?;
        let mut sample = DrawnSample::new(selected, &self.inclusion(design)?)?;
        sample.whole_frame = true;
        match &self.plan {
            Plan::Frame(plan) => sample.describe(&plan.designs()[design])?,
            Plan::Listed(_) => {}
            Plan::Redesign(plan) => match plan.designs() {
                (_, new) if design == 1 => {
                    sample.describe(new)?;
                    let rules = plan.rules()?;
                    sample.set_rules(&rules)?;
                    if rules.contains(&Rule::Keyfitz) {
                        let (old, both) = (self.inclusion(0)?, self.watched_unit_overlap(watch)?);
                        let gains = (0..self.units).map(|k| sample.gain(k, old[k], both[k]));
                        sample.gains = memory::collect(gains)?;
                    }
                }
                (OldDesign::Frame(old), _) => {
                    sample.set_scheme(old.scheme);
                    sample.describe(&old.frame)?;
                }
                (OldDesign::Listed(_), _) => {}
            },
        }
        let intervals = sample.strata.labels().iter().map(|&label| self.intervals.get(label));
        if intervals.clone().any(|interval| interval.is_some()) {
            let intervals = memory::collect(intervals.map(|given| given.copied().unwrap_or(0.0)))?;
            sample.intervals = Some(intervals);
        }
        Ok(sample)
    }
}

impl DrawnSample {
    fn describe(&mut self, design: &FrameDesign) -> Result<()> {
        self.strata = Arc::clone(&design.strata);
        // The other standard schemes take no notice of an order.
        if self.sizing == Sizing::Together || self.is_systematic {
            design.order.as_ref().map_or(Ok(()), |keys| self.set_order(keys))?;
        }
        self.sizes = Some(memory::collect(design.sizes.iter().map(|&n| fixed::sum_to_real(n)))?);
        Ok(())
    }
}

/// Samples of different draws would seem to share an error that they do not.
fn check_one_draw(samples: [&DrawnSample; 2], both: &[f64]) -> Result<()> {
    for [own, other] in [samples, [samples[1], samples[0]]] {
        for k in (0..both.len()).filter(|&k| own.selected[k] && !other.selected[k]) {
            ensure!(
                both[k] < own.pi[k],
                InvalidArgument,
                "<unit {k}> is in only one sample, but the plan would have put it in the other \
                 too; give two samples of one draw, with the plan that drew them"
            );
        }
    }
    Ok(())
}

fn check_listed(plan: &ListedPlan, given: &[(usize, &[bool])]) -> Result<()> {
    let units = |flags: &[bool]| memory::collect((0..).zip(flags).filter(|k| *k.1).map(|k| k.0));
    let sampled: Vec<Vec<u32>> = memory::try_collect(given.iter().map(|sample| units(sample.1)))?;
    let holds = |pair: &Pair| {
        given.iter().zip(&sampled).all(|(sample, units)| members(plan, pair, sample.0) == units)
    };
    ensure!(
        plan.pairs.iter().any(holds),
        InvalidArgument,
        "the plan never draws these two samples together; give two samples of one draw, each with \
         its own design"
    );
    Ok(())
}

/// None where they would give a biased variance.
fn joint_probabilities(
    plan: &ListedPlan,
    designs: &[usize],
    samples: &[&DrawnSample],
) -> Result<Option<JointProbabilities>> {
    for &design in designs {
        let unmet = plan.unmet_pairs(design)?;
        if unmet > 0 {
            doubt!(
                "<design {design}> has pairs of units that the plan never samples together \
                 ({unmet}), so no unbiased variance exists; the standard errors allow for the worst \
                 values, and can be far too large; <step nearest> parts the fewest at the best overlap"
            );
            return Ok(None);
        }
    }
    let random = samples.iter().map(|sample| memory::collect(sample.random_units()));
    JointProbabilities::new(plan, designs, &memory::try_collect(random)?).map(Some)
}
