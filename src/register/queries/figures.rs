//! The numbers that describe two surveys of a register together.

use crate::base::{fixed, memory};
use crate::error::{error, Result};
use crate::options::{Figure, Goal};
use crate::register::frames::lineage::Lineage;
use crate::register::table::HistorySet;
use crate::register::{Register, Survey};

impl Register {
    /// One number that describes two surveys. The expected overlap is the mean over the histories.
    /// The bound is for the goal that the later had toward the earlier, or else for the most. Below
    /// the top level, the figures take the samples above as given.
    pub fn figure(&self, first: &str, second: &str, figure: Figure) -> Result<f64> {
        let (one, other) = (self.survey(first)?, self.survey(second)?);
        Ok(match figure {
            Figure::InclusionError => one.record().largest_move.max(other.record().largest_move),
            Figure::VariableSizeStrata if one.number == other.number => variable_size_strata(one)?,
            Figure::VariableSizeStrata => variable_size_strata(one)? + variable_size_strata(other)?,
            Figure::OverlapStandardError => 0.0,
            _ => self.unit_figure(first, second, figure)?.iter().sum(),
        })
    }

    /// Each unit's part of the expected overlap, of the bound or of the independent overlap, in the
    /// order of [`ids`](Self::ids).
    pub fn unit_figure(&self, first: &str, second: &str, figure: Figure) -> Result<Vec<f64>> {
        let mut pair = [self.survey(first)?, self.survey(second)?];
        pair.sort_unstable_by_key(|survey| survey.number);
        let [earlier, later] = pair;
        self.past.check_level(earlier.number, later.level(), "the two have no overlap")?;
        let lineage = later.lineage(earlier)?;
        let combine: fn(f64, f64) -> f64 = match figure {
            Figure::ExpectedOverlap => return self.shared_histories(earlier, later, &lineage),
            Figure::Bound if later.wants_least(earlier) => least_overlap,
            Figure::Bound => f64::min,
            Figure::IndependentOverlap => |a, b| a * b,
            _ => {
                return Err(error!(
                    Unsupported,
                    "a register has no such figure; ask for the expected overlap, the bound or the \
                     independent overlap"
                ))
            }
        };
        let (before, now) = (earlier.own_inclusion()?, later.own_inclusion()?);
        memory::collect(now.entries().map(|(unit, &pi)| combine(before[lineage.of(unit)], pi)))
    }

    /// For each unit, the share of the histories that have it in both samples.
    fn shared_histories(&self, one: Survey, other: Survey, lineage: &Lineage) -> Result<Vec<f64>> {
        let (first, second) = (self.past.table(one.number)?, self.past.table(other.number)?);
        let place_of = one.place_of()?;
        let mut last_held = memory::filled(self.past.histories, None)?;
        let mut buffer = HistorySet::buffer(self.past.histories)?;
        let shares = other.places()?.units.iter().zip(second.sets()).map(|(&unit, set)| {
            let Some(place) = place_of[lineage.of(unit)] else { return 0.0 };
            let held = first.of(place).read(&mut buffer);
            held.iter().for_each(|&m| last_held[usize::from(m)] = Some(unit));
            let held = set.read(&mut buffer);
            let both = held.iter().filter(|&&m| last_held[usize::from(m)] == Some(unit));
            both.count() as f64 / self.past.histories as f64
        });
        Ok(other.by_unit(0.0, shares)?.into_values())
    }
}

impl Survey<'_> {
    /// Whether its bound on the overlap is the least, and not the most.
    pub(crate) fn wants_least(self, earlier: Self) -> bool {
        self.avoids(earlier) && !self.returns_to(earlier)
    }

    pub(crate) fn avoids(self, earlier: Self) -> bool {
        let relations = self.relations();
        let found = relations.binary_search_by_key(&earlier.number, |relation| relation.survey);
        found.is_ok_and(|k| relations[k].goal == Goal::Minimize)
    }
}

/// The least chance that a unit can have of being in two samples. The most is the lesser probability.
#[inline]
pub fn least_overlap(one: f64, other: f64) -> f64 {
    (one + other - 1.0).max(0.0)
}

fn variable_size_strata(survey: Survey) -> Result<f64> {
    let (record, places) = (survey.record(), survey.places()?);
    let mut sizes = memory::filled(record.strata_count(), 0u64)?;
    let is_free = record.provenance.has_free_size();
    for (&stratum, &pi) in places.strata.iter().zip(places.pi.iter()) {
        // Only fractions matter, so the sums may wrap. With a free size any fraction does.
        let size = &mut sizes[stratum as usize];
        *size = if is_free { *size | pi } else { size.wrapping_add(pi) };
    }
    Ok(sizes.iter().filter(|&&size| fixed::is_random(size)).count() as f64)
}
