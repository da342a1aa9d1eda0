//! The earlier surveys that a new one keeps, rotates or avoids. They go by name, since a survey
//! belongs to no register until it is drawn.

use std::collections::BTreeMap;
use std::fmt;

use super::{check_text, describe};
use crate::error::{ensure, quoted, Result};
use crate::limits;
use crate::options::Goal;

#[derive(Clone, Copy)]
pub struct NamedRelation {
    pub goal: Goal,
    pub priority: i32,
    pub weight: f64,
}

#[derive(Clone, Default)]
pub struct NamedRelations {
    pub by_survey: BTreeMap<String, NamedRelation>,
    /// Whether those began as the usual ones, whose priorities leave room for a panel's earlier waves.
    pub are_usual: bool,
    /// The share to rotate, of each kept survey that has one.
    pub rotations: BTreeMap<String, f64>,
}

impl NamedRelations {
    /// Replaces any relation to that survey.
    pub fn set(&mut self, survey: &str, relation: NamedRelation) -> Result<()> {
        check_text(survey, || "the related survey's name".to_owned())?;
        ensure!(
            relation.weight > 0.0 && relation.weight.is_finite(),
            InvalidArgument,
            "the weight of the relation to {} is {}; give a positive number, such as 1",
            quoted(survey),
            describe(relation.weight)
        );
        insert(&mut self.by_survey, survey, relation)
    }

    pub fn set_rotation(&mut self, survey: &str, share: f64) -> Result<()> {
        check_text(survey, || "the rotated survey's name".to_owned())?;
        ensure!(
            (0.0..=1.0).contains(&share),
            InvalidArgument,
            "the share to rotate is {}; give a number from 0 to 1, such as 0.25 for a quarter",
            describe(share)
        );
        insert(&mut self.rotations, survey, share)
    }

    /// The share of a survey that rotates, or 0.
    pub fn share(&self, survey: &str) -> f64 {
        // Adding zero turns −0 into 0.
        self.rotations.get(survey).map_or(0.0, |share| share + 0.0)
    }
}

fn insert<T>(map: &mut BTreeMap<String, T>, survey: &str, value: T) -> Result<()> {
    limits::SURVEYS.check(map.len() + usize::from(!map.contains_key(survey)))?;
    map.insert(survey.to_owned(), value);
    Ok(())
}

/// As a register's log shows them.
impl fmt::Display for NamedRelations {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (position, (survey, relation)) in self.by_survey.iter().enumerate() {
            let NamedRelation { goal, priority, weight } = relation;
            let aim = if *goal == Goal::Maximize { "keep" } else { "avoid" };
            let separator = if position == 0 { "" } else { "; " };
            write!(f, "{separator}{aim} {survey}, priority {priority}, weight {weight}")?;
            self.rotations.get(survey).map_or(Ok(()), |share| write!(f, ", rotate {share}"))?;
        }
        Ok(())
    }
}
