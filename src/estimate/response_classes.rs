//! The classes within which respondents stand for nonrespondents.
//!
//! A class is *thin* if it has a nonrespondent, and too few respondents to show a variance.

use super::response_stages::Ancestry;
use crate::base::{lists::Lists, memory};
use crate::design::IdList;
use crate::error::{ensure, Result};

/// A sample's units, each by its position.
pub(super) struct Classing<'a> {
    pub responded: &'a [bool],
    pub masses: &'a [f64],
    pub is_certain: &'a [bool],
    pub ancestry: &'a Ancestry,
}

fn are_several<T: PartialEq>(mut items: impl Iterator<Item = T>) -> bool {
    items.next().is_some_and(|first| items.any(|item| item != first))
}

impl Classing<'_> {
    /// A respondent of size 0 can stand for nothing.
    fn counts(&self, unit: u32) -> bool {
        self.responded[unit as usize] && self.masses[unit as usize] > 0.0
    }

    /// A class needs two respondents, and they need two parents unless the class lies within one.
    fn is_thin(&self, class: &[u32]) -> bool {
        let respondents = || class.iter().filter(|&&k| self.counts(k));
        let lacks_parents = self.ancestry.stages.iter().any(|parents| {
            let parent = |k: &u32| parents[*k as usize].unit;
            are_several(class.iter().map(parent)) && !are_several(respondents().map(parent))
        });
        class.iter().any(|&k| !self.responded[k as usize])
            && (lacks_parents || !are_several(respondents()))
    }

    fn tally(&self, class: &[u32]) -> String {
        let count = class.iter().filter(|&&k| self.counts(k)).count();
        let has_empty = class.iter().any(|&k| self.responded[k as usize] && !self.counts(k));
        let sized = if has_empty { " and have a size" } else { "" };
        let parents = if count > 1 { ", all under one parent" } else { "" };
        format!("{count} of {} responded{sized}{parents}", class.len())
    }

    /// The certain units of a class stand apart, unless that leaves either part thin.
    pub fn given(&self, labels: &IdList) -> Result<Lists> {
        let label = |k: u32| labels.get(k as usize);
        let (mut units, mut classes) = (memory::collect(0..labels.len() as u32)?, Lists::new());
        units.sort_unstable_by_key(|&k| (label(k), self.is_certain[k as usize], k));
        for class in units.chunk_by(|&a, &b| label(a) == label(b)) {
            ensure!(
                !self.is_thin(class),
                InvalidArgument,
                "class {} is too thin to show a variance, since {}; join it with a similar class",
                label(class[0]).shown(),
                self.tally(class)
            );
            let parts = class.split_at(class.partition_point(|&k| !self.is_certain[k as usize]));
            let (first, second) = if self.is_thin(parts.0) || self.is_thin(parts.1) {
                (class, &[][..])
            } else {
                parts
            };
            classes.push(first.iter().copied())?;
            classes.push(second.iter().copied())?;
        }
        Ok(classes)
    }

    /// The certain units are one class, and a thin stratum joins those after it.
    pub fn by_strata(&self, stratum: impl Fn(usize) -> i64, has_sizes: bool) -> Result<Lists> {
        let all = memory::collect(0..self.responded.len() as u32)?;
        ensure!(
            !self.is_thin(&all),
            InvalidArgument,
            "too few units responded to show a variance: {}; check that these are this sample's \
             respondents",
            self.tally(&all)
        );
        let of_kind = |is_certain: bool| {
            memory::collect(
                all.iter().copied().filter(|&k| self.is_certain[k as usize] == is_certain),
            )
        };
        let (mut certain, mut units) = (of_kind(true)?, of_kind(false)?);
        // Only a size says how much of a large unit the small ones can stand for.
        ensure!(
            has_sizes || !self.is_thin(&certain),
            InvalidArgument,
            "too few certain units responded to stand for the others: {}; give <option responded> \
             a row for every sampled unit, with <column responded> and <column size>",
            self.tally(&certain)
        );
        if self.is_thin(&certain) || self.is_thin(&units) {
            (certain, units) = (Vec::new(), all);
        }
        let first_stage = |k: u32| self.ancestry.strata.get(k as usize).copied();
        let key = |k: u32| (first_stage(k), stratum(k as usize));
        units.sort_unstable_by_key(|&k| (key(k), k));
        let mut ends = Vec::new();
        for outer in units.chunk_by(|&a, &b| first_stage(a) == first_stage(b)) {
            let strata = || outer.chunk_by(|&a, &b| key(a) == key(b));
            // Joining just two parents would hide the variance between parents.
            match first_stage(outer[0]).is_some() && strata().any(|own| self.is_thin(own)) {
                true => self.join(&units, outer.len(), &mut ends)?,
                false => strata().try_for_each(|own| self.join(&units, own.len(), &mut ends))?,
            }
        }
        self.closed(&units, ends, certain)
    }

    /// Adds the next `count` units as a class, or to the last class if that is thin. `ends` has where
    /// each class ends, and whether it is thin.
    fn join(&self, units: &[u32], count: usize, ends: &mut Vec<(usize, bool)>) -> Result<()> {
        let (last, was_thin) = ends.last().copied().unwrap_or_default();
        ends.truncate(ends.len() - usize::from(was_thin));
        let (start, end) = (ends.last().map_or(0, |own| own.0), last + count);
        // Without a new respondent it stays thin, which spares a long run the whole test.
        let is_thin = was_thin && !units[last..end].iter().any(|&k| self.counts(k))
            || self.is_thin(&units[start..end]);
        memory::push(ends, (end, is_thin))
    }

    /// The last class has none after it, so it joins those before it.
    fn closed(&self, units: &[u32], mut ends: Vec<(usize, bool)>, more: Vec<u32>) -> Result<Lists> {
        ends.pop();
        while ends.last().is_some_and(|own| self.is_thin(&units[own.0..])) {
            ends.pop();
        }
        let (mut classes, mut start) = (Lists::collect([more])?, 0);
        for end in ends.iter().map(|own| own.0).chain([units.len()]) {
            classes.push(units[start..end].iter().copied())?;
            start = end;
        }
        Ok(classes)
    }
}
