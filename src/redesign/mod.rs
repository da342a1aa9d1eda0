//! A new frame design, drawn given a sample that is already in the field.
//!
//! Each new stratum is a problem of its own, and gets the best rule that is exact for it.

mod keyfitz;
mod old_design;
mod optimal;
mod random_numbers;
mod shares;
mod size;

use once_cell::sync::OnceCell;

use crate::base::fixed::{self, ONE};
use crate::base::random::Random;
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::FrameDesign;
use crate::error::{error, Error, Result};
use crate::options::{Goal, Rule, Scheme};
pub use old_design::OldDesign;
use optimal::Conditionals;
use random_numbers::RandomNumbers;
use shares::Shares;

enum StratumPlan {
    /// With its position among the conditionals.
    Optimal(usize),
    RandomNumbers,
    Keyfitz,
}

pub struct Redesign {
    old: OldDesign,
    /// The old inclusion probabilities, in fixed point.
    old_pi: Vec<u64>,
    new: FrameDesign,
    goal: Goal,
    /// The units of each new stratum that are neither excluded nor certain.
    random_units: Lists,
    plans: Vec<StratumPlan>,
    conditionals: Vec<Conditionals>,
    /// Whether the size of some stratum depends on the old sample.
    varies: bool,
    /// Rule 2 needs a simulation for this, which a caller who only draws should not pay for.
    overlap: OnceCell<Overlap>,
}

pub struct Overlap {
    /// Each unit's probability of being in both samples.
    pub by_unit: Vec<f64>,
    pub standard_error: f64,
}

impl Redesign {
    pub fn new(old: OldDesign, new: FrameDesign, goal: Goal, watch: &Watch) -> Result<Self> {
        let (random_units, old_pi) = (new.random_units()?, old.pi()?);
        let listed = optimal::list_outcomes(&old, &old_pi, &new, &random_units, watch)?;
        let mut plans = memory::with_capacity(random_units.len())?;
        let mut conditionals = memory::with_capacity(listed.iter().flatten().count())?;
        for (units, outcomes) in random_units.iter().zip(listed) {
            watch.spend(units.len() + 1)?;
            plans.push(match outcomes {
                Some(outcomes) => {
                    conditionals.push(Conditionals::solve(outcomes, &new, units, goal, watch)?);
                    StratumPlan::Optimal(conditionals.len() - 1)
                }
                None if old.simple_random().is_some() && new.first_unequal(units).is_none() => {
                    StratumPlan::RandomNumbers
                }
                None => StratumPlan::Keyfitz,
            });
        }
        let (varies, overlap) = (false, OnceCell::new());
        let mut redesign =
            Self { old, old_pi, new, goal, random_units, plans, conditionals, varies, overlap };
        redesign.varies = redesign.size_depends_on_old_sample(watch)?;
        redesign.doubt_size();
        Ok(redesign)
    }

    pub fn inclusion(&self, design: usize) -> Result<Vec<f64>> {
        let pi = if design == 0 { &self.old_pi } else { &self.new.pi };
        memory::collect(pi.iter().map(|&pi| fixed::to_real(pi)))
    }

    pub fn designs(&self) -> (&OldDesign, &FrameDesign) {
        (&self.old, &self.new)
    }

    pub fn largest_move(&self) -> f64 {
        self.old.largest_move().max(self.new.largest_move)
    }

    /// The rule of each unit's new stratum.
    pub fn rules(&self) -> Result<Vec<Rule>> {
        memory::collect((0..self.new.pi.len()).map(|k| match self.plans[self.new.strata.of(k)] {
            StratumPlan::Optimal(_) => Rule::Optimal,
            StratumPlan::RandomNumbers => Rule::RandomNumbers,
            StratumPlan::Keyfitz => Rule::Keyfitz,
        }))
    }

    pub fn variable_size_strata(&self) -> usize {
        let varies = |&(stratum, plan): &(usize, &StratumPlan)| {
            matches!(plan, StratumPlan::Keyfitz) || !self.new.has_fixed_size(stratum)
        };
        self.plans.iter().enumerate().filter(varies).count()
    }

    /// Whether the new sample is one of this scheme, as it is where rule 2 draws all of it.
    pub fn follows(&self, scheme: Scheme) -> bool {
        let is_simple = scheme == Scheme::SimpleRandom && self.new.order.is_none();
        self.random_units.iter().zip(&self.plans).all(|(units, plan)| {
            units.is_empty() || is_simple && matches!(plan, StratumPlan::RandomNumbers)
        })
    }

    /// The strata under rule 2, if there are any.
    fn random_numbers<'a>(&'a self, watch: &'a Watch) -> Result<Option<RandomNumbers<'a>>> {
        let strata = (self.random_units.iter().zip(&self.plans))
            .filter(|(_, plan)| matches!(plan, StratumPlan::RandomNumbers));
        let strata = memory::collect(strata.map(|(units, _)| units))?;
        let old = self.old.simple_random().filter(|_| !strata.is_empty());
        Ok(old.map(|old| RandomNumbers { old, new: &self.new, strata, goal: self.goal, watch }))
    }

    /// Visits the conditional probabilities of each stratum under rule 1 or 3.
    fn for_each_stratum(
        &self,
        first: &[bool],
        watch: &Watch,
        mut visit: impl FnMut(Shares) -> Result<()>,
    ) -> Result<()> {
        self.old.check_sample(first)?;
        for (stratum, (units, plan)) in self.random_units.iter().zip(&self.plans).enumerate() {
            watch.spend(4 * units.len() + 1)?;
            match plan {
                StratumPlan::Optimal(position) => {
                    visit(
                        self.conditionals[*position]
                            .given(first)?
                            .ok_or_else(|| self.impossible(stratum))?,
                    )?;
                }
                StratumPlan::RandomNumbers => {}
                StratumPlan::Keyfitz => {
                    let share = |k: usize| {
                        keyfitz::conditional(self.old_pi[k], self.new.pi[k], first[k], self.goal)
                    };
                    let units = memory::collect(units.iter().map(|&k| (k, share(k as usize))))?;
                    visit(Shares { units, whole: ONE })?;
                }
            }
        }
        Ok(())
    }

    fn impossible(&self, stratum: usize) -> Error {
        let name = self.new.strata.name(stratum);
        error!(
            InvalidArgument,
            "the old design cannot give the old sample's units in {name}; rounding the old \
             probabilities can cause this, so give all their digits, or declare no scheme"
        )
    }

    pub fn draw_given(&self, first: &[bool], seed: u64, watch: &Watch) -> Result<Vec<bool>> {
        let mut second = memory::collect(self.new.pi.iter().map(|&pi| pi == ONE))?;
        let mut random =
            Random::given(seed, first, self.old_pi.iter().chain(&self.new.pi).copied());
        self.for_each_stratum(first, watch, |shares| {
            shares.draw(&self.new, &mut random, &mut second, watch)
        })?;
        if let Some(rule) = self.random_numbers(watch)? {
            rule.draw_given(first, &mut random, &mut second)?;
            if self.new.order.is_some() {
                rule.spread(first, &mut random, &mut second)?;
            }
        }
        self.doubt_size();
        Ok(second)
    }

    pub fn conditional_probabilities(&self, first: &[bool], watch: &Watch) -> Result<Vec<f64>> {
        let mut all = memory::collect(self.new.pi.iter().map(|&pi| f64::from(pi == ONE)))?;
        self.for_each_stratum(first, watch, |Shares { units, whole }| {
            units.into_iter().for_each(|(k, share)| all[k as usize] = share as f64 / whole as f64);
            Ok(())
        })?;
        if let Some(rule) = self.random_numbers(watch)? {
            rule.estimate_conditionals(first, &mut all)?;
        }
        Ok(all)
    }

    pub fn overlap(&self, watch: &Watch) -> Result<&Overlap> {
        self.overlap.get_or_try_init(|| {
            // Rule 3 reaches the bound, and so does a unit that chance has no say in.
            let pairs = self.old_pi.iter().zip(&self.new.pi);
            let mut by_unit = memory::collect(
                pairs.map(|(&old, &new)| fixed::to_real(keyfitz::in_both(old, new, self.goal))),
            )?;
            for (units, plan) in self.random_units.iter().zip(&self.plans) {
                if let StratumPlan::Optimal(position) = plan {
                    for (&k, &both) in units.iter().zip(&self.conditionals[*position].in_both) {
                        if fixed::is_random(self.old_pi[k as usize]) {
                            by_unit[k as usize] = fixed::to_real(both);
                        }
                    }
                }
            }
            let rule = self.random_numbers(watch)?;
            let standard_error =
                rule.map_or(Ok(0.0), |rule| rule.estimate_overlap(&mut by_unit))?;
            Ok(Overlap { by_unit, standard_error })
        })
    }
}
