//! Nonresponse: in each class, the respondents' weights are raised to stand for the whole sample.
//!
//! It is a ratio adjustment. The factor is the class's weighted total of a size, over that of its
//! respondents. Without a size each sampled unit counts as 1, which suits sampling by size too.

use super::response_classes::Classing;
use super::response_degrees::degrees_left;
use super::response_stages::{Ancestry, Holder};
use super::side::Side;
use super::Estimator;
use crate::base::{lists::Lists, memory};
use crate::design::{IdList, TIE};
use crate::error::{some_of, Result};
use crate::warning::doubt;

/// A respondent that is most of its class has hardly any residual, so the correction has a limit.
const MOST_LEVERAGE: f64 = 0.75;

/// What is known of a sample's response, with an entry for each of its units in rising order.
pub(crate) struct Response {
    /// A closed unit counts as a respondent that is in no class, so its weight stays.
    pub responded: Vec<bool>,
    pub is_closed: Vec<bool>,
    /// Without them the classes come from the strata.
    pub classes: Option<IdList>,
    pub sizes: Option<Vec<f64>>,
}

/// The adjustment of one sample. Its vectors have an entry for each sampled unit.
pub(crate) struct Adjustment {
    /// What each weight is multiplied by, which is 0 for a nonrespondent.
    pub factors: Vec<f64>,
    /// The degrees of freedom that nonresponse leaves to the design.
    pub(super) design_degrees: usize,
    /// Those of the residuals, in the classes that have a nonrespondent.
    pub(super) residual_degrees: usize,
    /// The units of the classes that have a nonrespondent. The others keep their weights.
    pub(super) classes: Lists,
    /// The size times the weight, or 1.
    pub(super) masses: Vec<f64>,
    /// From the first stage down to the units themselves, since a parent may refuse for all its units.
    pub(super) stages: Vec<Stage>,
    pi: Vec<f64>,
}

/// The chance in who responded on one stage.
pub(super) struct Stage {
    /// The unit of this stage that holds each sampled unit.
    pub holders: Vec<Holder>,
    /// The standard deviation that it adds to each respondent's shift.
    pub deviations: Vec<f64>,
}

impl Adjustment {
    /// That of one of the estimator's samples.
    pub fn new(
        (estimator, sample): (&Estimator, usize),
        response: &Response,
        ancestry: &Ancestry,
    ) -> Result<Self> {
        let side = &estimator.sides[estimator.asked[sample]];
        let pi = memory::collect(side.sampled.iter().map(|own| own.1))?;
        let mass = |k: usize| response.sizes.as_ref().map_or(1.0, |sizes| sizes[k] / pi[k]);
        let masses = memory::collect((0..pi.len()).map(mass))?;
        let classing = Classing {
            responded: &response.responded,
            open: &memory::collect(
                (0..pi.len() as u32).filter(|&k| !response.is_closed[k as usize]),
            )?,
            masses: &masses,
            is_certain: &memory::collect(pi.iter().map(|&pi| pi >= 1.0 - TIE))?,
            ancestry,
        };
        let all = match &response.classes {
            Some(labels) => classing.given(labels)?,
            None => classing.by_strata(|k| side.members[k].1, response.sizes.is_some())?,
        };
        if response.classes.is_none() && ancestry.stages.is_empty() {
            doubt_silent_strata(side, &response.responded)?;
        }
        let has_responded = |k: &u32| response.responded[*k as usize];
        let raised = all.iter().filter(|class| !class.iter().all(has_responded));
        let classes = Lists::collect(raised.map(|class| class.iter().copied()))?;
        let mut factors = memory::filled(pi.len(), 1.0)?;
        for class in classes.iter() {
            let mass = |k: &u32| masses[*k as usize];
            let answered: f64 = class.iter().filter(|k| has_responded(k)).map(mass).sum();
            let factor = class.iter().map(mass).sum::<f64>() / answered;
            class.iter().for_each(|k| factors[*k as usize] = f64::from(has_responded(k)) * factor);
        }
        let residual_degrees =
            classes.items().iter().filter(|k| has_responded(k)).count() - classes.len();
        let units = side.members.iter().zip(&pi).map(|(own, &pi)| Holder { unit: own.0, pi });
        let units = memory::collect(units)?;
        let first = ancestry.stages.first().unwrap_or(&units);
        let design_degrees =
            degrees_left(estimator.design_degrees(sample), first, &response.responded)?;
        let stages = Vec::new();
        let mut own =
            Self { factors, design_degrees, residual_degrees, classes, masses, stages, pi };
        let mut added = memory::filled(units.len(), 0.0)?;
        for parents in &ancestry.stages {
            own.add_stage(memory::copied(parents)?, false, &mut added)?;
        }
        own.add_stage(units, true, &mut added).map(|()| own)
    }

    /// Sampling gives a unit the variance 1 − π, and with the response rate p it should have 1 − π p.
    /// Each is scaled up for what the class's fitted ratio takes from the residuals. A stage adds the
    /// part of the difference that the stages above have not `added`.
    fn add_stage(&mut self, holders: Vec<Holder>, is_last: bool, added: &mut [f64]) -> Result<()> {
        let mut deviations = memory::filled(holders.len(), 0.0)?;
        for class in self.classes.iter() {
            let all = class.iter().map(|&k| k as usize);
            let respondents = all.clone().filter(|&k| self.has_responded(k));
            let count = Holder::count(all.clone().map(|k| holders[k]))? as f64;
            let answered = Holder::count(respondents.clone().map(|k| holders[k]))? as f64;
            let mass: f64 = all.map(|k| self.masses[k]).sum();
            for k in respondents {
                let leverages = match is_last {
                    true => [self.masses[k] / mass, self.masses[k] * self.factors[k] / mass],
                    false => [count.recip(), answered.recip()],
                };
                let [sampled, responding] = leverages.map(|own| 1.0 - own.min(MOST_LEVERAGE));
                let pi = holders[k].pi;
                let lacking = (1.0 - pi * answered / count) / responding - (1.0 - pi) / sampled;
                deviations[k] = (lacking - added[k]).max(0.0).sqrt();
                added[k] = added[k].max(lacking);
            }
        }
        memory::push(&mut self.stages, Stage { holders, deviations })
    }

    pub fn has_responded(&self, position: usize) -> bool {
        self.factors[position] > 0.0
    }

    /// The total of a value for each sampled unit, under the design's weights.
    pub(super) fn total(&self, values: &[f64]) -> f64 {
        values.iter().zip(&self.pi).map(|(value, pi)| value / pi).sum()
    }

    /// From each respondent's raised value, one for each sampled unit whose plain weighted total is the
    /// adjusted total, and has its sampling error to first order. The second vector has the weighted
    /// residuals, on which the rest of the error depends.
    pub(super) fn linearise(&self, values: &[f64]) -> Result<[Vec<f64>; 2]> {
        let (mut filled, mut residuals) =
            (memory::copied(values)?, memory::filled(values.len(), 0.0)?);
        for class in self.classes.iter() {
            let all = class.iter().map(|&k| k as usize);
            let total: f64 = all.clone().map(|k| values[k] / self.pi[k]).sum();
            let ratio = total / all.clone().map(|k| self.masses[k]).sum::<f64>();
            for k in all {
                let fitted = ratio * self.masses[k];
                residuals[k] = values[k] / self.pi[k] - self.factors[k] * fitted;
                filled[k] = (fitted + residuals[k]) * self.pi[k];
            }
        }
        Ok([filled, residuals])
    }
}

/// Such a stratum is likelier to be missing from the data than to have refused.
fn doubt_silent_strata(side: &Side, responded: &[bool]) -> Result<()> {
    let answers = side.members.iter().zip(responded).filter(|own| *own.1);
    let mut answers = memory::collect(answers.map(|(member, _)| member.1))?;
    answers.sort_unstable();
    let count = |label: i64| {
        answers.partition_point(|&own| own <= label) - answers.partition_point(|&own| own < label)
    };
    let thin = memory::collect(side.large_strata.iter().filter(|own| count(own.0) < 2))?;
    if !thin.is_empty() && side.members.iter().any(|own| own.1 != thin[0].0) {
        doubt!(
            "hardly any unit responded in {}; the respondents of a neighbouring stratum stand in, so \
             totals of either alone are wrong; check that no answers were lost, or choose the classes \
             with <column class> in <option responded>",
            some_of(&thin, 5, |own| own.1.clone())
        );
    }
    Ok(())
}
