//! The overlaps of every pair among many surveys, in one pass over their units.

use std::sync::Arc;

use super::figures::least_overlap;
use crate::base::{fixed, memory, numbered::Numbered, pairs::PairCounts, watch::Watch};
use crate::error::Result;
use crate::register::state::numbering::{Place, Unit};
use crate::register::state::record::Places;
use crate::register::table::{HistorySet, HistoryTable};
use crate::register::{Register, Survey};

/// What two surveys of a register have in common. The figures are those of [`Register::figure`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// The position of the earlier survey in the register.
    pub earlier: usize,
    /// The position of the later.
    pub later: usize,
    /// The number of units in both real samples.
    pub shared: usize,
    /// The mean of that number over the histories, unless either survey was shed.
    pub expected: Option<f64>,
    /// The least expected overlap that there could be if the later avoids the earlier, or else the most.
    pub bound: f64,
    /// The expected overlap of independent samples.
    pub independent: f64,
}

impl Register {
    /// The overlap of each pair of these surveys, in the order of the later and then the earlier. The
    /// names may come in any order, and more than once. Surveys on different levels make no pair.
    pub fn overlaps(&self, surveys: &[&str]) -> Result<Vec<Overlap>> {
        self.overlaps_with(surveys, &Watch::unlimited())
    }

    pub(crate) fn overlaps_with(&self, names: &[&str], watch: &Watch) -> Result<Vec<Overlap>> {
        let mut surveys = memory::try_collect(names.iter().map(|name| self.survey(name)))?;
        surveys.sort_unstable_by_key(|survey| survey.number);
        surveys.dedup_by_key(|survey| survey.number);
        let mut cursors = memory::try_collect(surveys.iter().map(|&own| Cursor::new(own, watch)))?;
        let (count, histories) = (surveys.len(), self.past.histories);
        let (mut real, mut all) = (PairCounts::new(count, 1)?, PairCounts::new(count, histories)?);
        let (mut sums, mut pi) = (Sums::new(count)?, memory::filled(count, 0.0)?);
        let mut buffer = HistorySet::buffer(histories)?;
        for &unit in self.past.units.sorted() {
            watch.spend(count)?;
            for (k, cursor) in cursors.iter_mut().enumerate() {
                pi[k] = 0.0;
                let Some((place, is_sampled)) = cursor.next_if(unit) else { continue };
                pi[k] = fixed::to_real(cursor.places.pi[place]);
                if is_sampled {
                    real.add(k, &[0]);
                }
                let held =
                    cursor.table.as_ref().map(|table| table.next_of(place).read(&mut buffer));
                let held = held.unwrap_or_default();
                watch.spend(k + held.len() * (1 + k / 64))?;
                all.add(k, held);
            }
            real.next_round();
            all.next_round();
            sums.add(&pi);
        }

        let (real, all) = (real.finish(), all.finish());
        let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let pairs =
            pairs.enumerate().filter(|(_, (a, b))| surveys[*a].level() == surveys[*b].level());
        memory::try_collect(pairs.map(|(pair, (a, b))| {
            let (earlier, later) = (surveys[a], surveys[b]);
            let is_whole = !earlier.is_shed() && !later.is_shed();
            let mut overlap = Overlap {
                earlier: earlier.number,
                later: later.number,
                shared: real[pair] as usize,
                expected: is_whole.then(|| all[pair] as f64 / histories as f64),
                bound: if later.wants_least(earlier) { sums.least[pair] } else { sums.most[pair] },
                independent: sums.independent[pair],
            };
            self.follow_heirs(
                &mut overlap,
                [&cursors[a], &cursors[b]],
                later.wants_least(earlier),
                watch,
            )?;
            Ok(overlap)
        }))
    }

    /// Matches each heir with its former id, in place of its own.
    fn follow_heirs(
        &self,
        overlap: &mut Overlap,
        pair: [&Cursor; 2],
        avoids: bool,
        watch: &Watch,
    ) -> Result<()> {
        let (past, [earlier, later]) = (&self.past, pair);
        let lineage =
            past.lineage(past.later(overlap.later), Some((overlap.earlier, &earlier.places)))?;
        if lineage.is_plain() {
            return Ok(());
        }
        let place_of = earlier.places.units.inverse(past.units.len())?;
        let (mut first, mut second) =
            (HistorySet::buffer(past.histories)?, HistorySet::buffer(past.histories)?);
        let samples = [overlap.earlier, overlap.later].map(|survey| &self.outcomes[survey].sample);
        for (here, &unit) in later.places.units.entries().filter(|own| lineage.of(*own.1) != *own.1)
        {
            for (was, sign) in [(lineage.of(unit), 1), (unit, -1)] {
                let Some(there) = place_of[was] else { continue };
                let [a, b] = [earlier.places.pi[there], later.places.pi[here]].map(fixed::to_real);
                let is_shared = samples
                    .iter()
                    .zip([there, here])
                    .all(|(own, place)| own.binary_search(&place).is_ok());
                overlap.shared =
                    overlap.shared.saturating_add_signed(sign * isize::from(is_shared));
                overlap.independent += sign as f64 * a * b;
                overlap.bound += sign as f64 * if avoids { least_overlap(a, b) } else { a.min(b) };
                if let (Some(expected), Some(one), Some(other)) =
                    (&mut overlap.expected, &earlier.table, &later.table)
                {
                    let (one, other) =
                        (one.of(there).read(&mut first), other.of(here).read(&mut second));
                    watch.spend(8 * other.len() + 32)?;
                    let both = other.iter().filter(|m| one.binary_search(m).is_ok()).count();
                    *expected += sign as f64 * both as f64 / past.histories as f64;
                }
            }
        }
        Ok(())
    }
}

/// Goes through one survey's places, and leaves none of it open.
struct Cursor<'a> {
    places: Arc<Places>,
    table: Option<Arc<HistoryTable>>,
    /// The next place, and the sampled ones from there on.
    place: Place,
    sample: &'a [Place],
}

impl<'a> Cursor<'a> {
    fn new(survey: Survey<'a>, watch: &Watch) -> Result<Self> {
        let (past, number) = (survey.past(), survey.number);
        let table = (!survey.is_shed()).then(|| past.unpack_table(number, watch)).transpose()?;
        let sample = &survey.outcome().sample;
        Ok(Self { places: past.unpack(number, watch)?, table, place: Place::new(0), sample })
    }

    /// Takes the next place if it has this unit, and tells whether it is sampled.
    fn next_if(&mut self, unit: Unit) -> Option<(Place, bool)> {
        let place = self.place;
        self.places.units.get(place).filter(|&&own| own == unit)?;
        let is_sampled = self.sample.first() == Some(&place);
        self.place = Place::new(place.number() + 1);
        self.sample = &self.sample[usize::from(is_sampled)..];
        Some((place, is_sampled))
    }
}

/// What the probabilities alone tell of each pair.
struct Sums {
    least: Vec<f64>,
    most: Vec<f64>,
    independent: Vec<f64>,
}

impl Sums {
    fn new(surveys: usize) -> Result<Self> {
        let zeros = || memory::filled(PairCounts::pairs(surveys), 0.0);
        Ok(Self { least: zeros()?, most: zeros()?, independent: zeros()? })
    }

    /// Adds a unit, from its probability in each survey.
    fn add(&mut self, pi: &[f64]) {
        let mut greatest = 0.0;
        for (later, &own) in pi.iter().enumerate().filter(|(_, &own)| own > 0.0) {
            let (start, earlier) = (PairCounts::pairs(later), &pi[..later]);
            add(&mut self.independent[start..], earlier, |other| own * other);
            add(&mut self.most[start..], earlier, |other| if other < own { other } else { own });
            if own + greatest > 1.0 {
                add(&mut self.least[start..], earlier, |other| least_overlap(own, other));
            }
            greatest = own.max(greatest);
        }
    }
}

fn add(sums: &mut [f64], values: &[f64], term: impl Fn(f64) -> f64) {
    sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum += term(value));
}
