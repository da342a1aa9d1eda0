//! The setters that make a problem a survey for a register.

use std::sync::Arc;

use super::Problem;
use crate::base::memory;
use crate::design::{check_note, check_text, describe, ByLabel, FrameIds, NamedRelation};
use crate::error::{check_length, ensure, quoted, Result};
use crate::options::Goal;

impl Problem {
    /// Sets each unit's id, by which a [`Register`](crate::Register) knows it.
    pub fn set_ids(&mut self, ids: &[i64]) -> Result<()> {
        check_length("ids", ids.len(), self.planner.units, "unit")?;
        self.ids = Some(Arc::new(FrameIds::from_numbers(ids)?));
        Ok(())
    }

    /// Sets each unit's id as text. "17" is the id 17, and "017" is another.
    pub fn set_text_ids(&mut self, ids: &[impl AsRef<str>]) -> Result<()> {
        check_length("ids", ids.len(), self.planner.units, "unit")?;
        self.ids = Some(Arc::new(FrameIds::from_text(ids)?));
        Ok(())
    }

    /// Makes a register's draw keep an earlier survey, with [`Goal::Maximize`], or avoid it. A higher
    /// priority wins outright, and within one the weights add. It replaces any relation to that survey.
    pub fn set_relation(
        &mut self,
        survey: &str,
        goal: Goal,
        priority: i32,
        weight: f64,
    ) -> Result<()> {
        self.relations.set(survey, NamedRelation { goal, priority, weight })
    }

    /// Makes a register's draw replace this share of a kept survey's sample, the longest-serving
    /// units first. An entrant then serves 1 / share rotations.
    pub fn set_rotation(&mut self, survey: &str, share: f64) -> Result<()> {
        self.relations.set_rotation(survey, share)
    }

    /// Gives stratum labels the names that a register stores in their place.
    pub fn set_stratum_names(&mut self, names: &[(i64, &str)]) -> Result<()> {
        let mut names = memory::copied(names)?;
        names.sort_unstable_by_key(|&(label, name)| (name, label));
        for pair in names.windows(2) {
            ensure!(
                pair[0].1 != pair[1].1 || pair[0].0 == pair[1].0,
                InvalidArgument,
                "two strata have the name {}; give each its own",
                quoted(pair[0].1)
            );
        }
        names.sort_unstable();
        names.dedup();
        for (position, &(label, name)) in names.iter().enumerate() {
            check_text(name, || format!("the name of <stratum {label}>"))?;
            let is_first = position == 0 || names[position - 1].0 != label;
            ensure!(is_first, InvalidArgument, "<stratum {label}> has two names; give one");
        }
        let labels = memory::collect(names.iter().map(|&(label, _)| label))?;
        let names = memory::try_collect(names.iter().map(|&(_, name)| memory::text(name)))?;
        self.stratum_names = ByLabel::new(labels, names);
        Ok(())
    }

    /// Gives each stratum label its sampling interval: the size that one sampled unit stands for.
    /// A register stores them, so that its estimates can pair small strata that are alike.
    pub fn set_stratum_intervals(&mut self, intervals: &[(i64, f64)]) -> Result<()> {
        let mut intervals = memory::copied(intervals)?;
        intervals.sort_unstable_by_key(|&(label, _)| label);
        for (position, &(label, interval)) in intervals.iter().enumerate() {
            ensure!(
                interval >= 0.0 && interval.is_finite(),
                InvalidArgument,
                "the sampling interval of <stratum {label}> is {}; give a number of 0 or more",
                describe(interval)
            );
            let is_first = position == 0 || intervals[position - 1].0 != label;
            ensure!(is_first, InvalidArgument, "<stratum {label}> has two intervals; give one");
        }
        let labels = memory::collect(intervals.iter().map(|&(label, _)| label))?;
        let values = memory::collect(intervals.iter().map(|&(_, interval)| interval))?;
        self.planner.intervals = ByLabel::new(labels, values);
        Ok(())
    }

    /// Sets free text that a register stores with the survey.
    pub fn set_note(&mut self, note: &str) -> Result<()> {
        self.note = check_note(note)?;
        Ok(())
    }
}
