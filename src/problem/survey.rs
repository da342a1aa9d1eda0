//! The setters that make a problem a survey for a register.

use super::Problem;
use crate::base::memory;
use crate::design::{check_text, describe, Design, FrameIds, Id, IdList, NamedRelation, Terms};
use crate::error::{check_length, ensure, quoted, Result};
use crate::limits;
use crate::options::Goal;

impl Problem {
    /// Sets each unit's id, by which a [`Register`](crate::Register) knows it.
    pub fn set_ids(&mut self, ids: &[i64]) -> Result<()> {
        check_length("ids", ids.len(), self.units, "unit")?;
        self.terms.ids = Some(FrameIds::from_numbers(ids)?);
        Ok(())
    }

    /// Sets each unit's id as text. "17" is the id 17, and "017" is another.
    pub fn set_text_ids(&mut self, ids: &[impl AsRef<str>]) -> Result<()> {
        check_length("ids", ids.len(), self.units, "unit")?;
        self.terms.ids = Some(FrameIds::from_text(ids)?);
        Ok(())
    }

    pub(crate) fn set_id_list(&mut self, ids: &IdList) -> Result<()> {
        self.terms.ids = Some(FrameIds::from_list(ids)?);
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
        check_text(survey, || "the related survey's name".to_owned())?;
        ensure!(
            weight > 0.0 && weight.is_finite(),
            InvalidArgument,
            "the weight of the relation to {} is {}; give a positive number, such as 1",
            quoted(survey),
            describe(weight)
        );
        let relations = &mut self.terms.relations;
        limits::SURVEYS.check(relations.len() + usize::from(!relations.contains_key(survey)))?;
        relations.insert(survey.to_owned(), NamedRelation { goal, priority, weight });
        Ok(())
    }

    /// Makes a register's draw replace this share of a kept survey's sample, the longest-serving
    /// units first. An entrant then serves 1 / share rotations.
    pub fn set_rotation(&mut self, survey: &str, share: f64) -> Result<()> {
        check_text(survey, || "the rotated survey's name".to_owned())?;
        check_share(share)?;
        let rotations = &mut self.terms.rotations;
        limits::SURVEYS.check(rotations.len() + usize::from(!rotations.contains_key(survey)))?;
        rotations.insert(survey.to_owned(), share);
        Ok(())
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
        self.terms.stratum_names = IdList::collect(names.iter().map(|&(_, name)| Id::from(name)))?;
        self.terms.named_labels = labels;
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
        self.terms.intervals = intervals;
        Ok(())
    }

    /// Sets free text that a register stores with the survey.
    pub fn set_note(&mut self, note: &str) -> Result<()> {
        ensure!(!note.contains('\0'), InvalidArgument, "the note holds a NUL; take that out");
        limits::NOTE.check(note.len())?;
        self.terms.note = memory::text(note)?;
        Ok(())
    }

    /// Replaces all relations and rotations at once.
    pub(crate) fn relate(
        &mut self,
        wishes: Vec<(&str, NamedRelation)>,
        rotation: Option<(&str, f64)>,
    ) -> Result<()> {
        rotation.map_or(Ok(()), |(_, share)| check_share(share))?;
        self.terms.relations =
            wishes.into_iter().map(|(name, wish)| (name.to_owned(), wish)).collect();
        self.terms.are_usual = rotation.is_some();
        self.terms.rotations =
            rotation.map(|(name, share)| (name.to_owned(), share)).into_iter().collect();
        Ok(())
    }

    pub(crate) fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    /// The one design of a survey for a register, and what else was said of it.
    pub(crate) fn survey(&self) -> Result<(&Design, &Terms)> {
        ensure!(
            self.designs.len() == 1,
            InvalidArgument,
            "a survey for a register has one design, and there are {}; add them one at a time",
            self.designs.len()
        );
        ensure!(
            self.goal == Goal::Maximize,
            InvalidArgument,
            "a register does not read the goal; name each survey to avoid with <coord_set_relation>"
        );
        Ok((&self.designs[0], &self.terms))
    }
}

fn check_share(share: f64) -> Result<()> {
    ensure!(
        (0.0..=1.0).contains(&share),
        InvalidArgument,
        "the share to rotate is {}; give a number from 0 to 1, such as 0.25 for a quarter",
        describe(share)
    );
    Ok(())
}
