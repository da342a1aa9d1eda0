//! Whether an adopted sample depends on the earlier ones in the way that its histories do.

use crate::base::{fixed, memory};
use crate::error::{quoted, Result};
use crate::options::Scheme;
use crate::register::adopt::Adoption;
use crate::register::frames::chance::{is_implausible, others, stands_out, threshold};
use crate::register::state::provenance::Provenance;
use crate::register::table::HistorySet;
use crate::register::Survey;
use crate::scheme::surprise;
use crate::warning::doubt;

pub fn overlaps(adoption: &Adoption, provenance: Provenance) -> Result<()> {
    // These spread at least as evenly as independent trials, and have exactly their probabilities.
    let is_even = matches!(provenance, Provenance::Scheme(scheme) if scheme != Scheme::Systematic);
    for survey in adoption.peers() {
        let mut misfit = if is_even { against_probabilities(adoption, survey)? } else { None };
        if misfit.is_none() && !survey.is_shed() {
            misfit = against_histories(adoption, survey)?;
        }
        let Some((found, expected)) = misfit else { continue };
        let remedy = match (provenance, survey.provenance()) {
            (_, Provenance::Drawn) => {
                "a sample that depends on one that the register drew must be drawn by the register"
            }
            (Provenance::Reruns, Provenance::Reruns) => {
                "samples that were coordinated need their reruns in one order, and independent \
                 samples need reruns with different seeds"
            }
            (Provenance::Numbers(_), Provenance::Numbers(_)) => {
                "a unit must keep its id for as long as it keeps its number, and samples on \
                 different numbers must have been independent"
            }
            _ => {
                "samples that were coordinated must all come in by <step numbers>, \
                 or all by <step reruns>"
            }
        };
        doubt!(
            "the sample shares {found} units with survey {}, where the way they were adopted \
             gives about {expected:.0}, so later draws may be biased; {remedy}",
            quoted(survey.name())
        );
    }
    Ok(())
}

/// Given an earlier sample, an independent one holds about the sum of its π over those units. This
/// needs no other histories.
fn against_probabilities(adoption: &Adoption, survey: Survey) -> Result<Option<(usize, f64)>> {
    let Adoption { past, frame, sampled, .. } = adoption;
    let earlier = past.unpack(survey.number, adoption.watch)?;
    let matches = frame.matches(past, survey.number, &earlier)?;
    let places = survey.outcome().sample.iter().filter_map(|&there| matches.here(there));
    let places = memory::collect(places.filter(|&place| fixed::is_random(frame.pi[place])))?;
    let found = places.iter().filter(|&&place| sampled[place]).count();
    let expected = places.iter().map(|&place| fixed::to_real(frame.pi[place])).sum();
    let is_odd = is_implausible(found, expected, places.len(), past.surveys.len());
    Ok(is_odd.then_some((found, expected)))
}

/// One history's sampled units among those that are random in both surveys.
#[derive(Clone, Copy, Default)]
struct Counts {
    earlier: u32,
    later: u32,
    both: u32,
}

impl Counts {
    /// The overlap is judged as a share of this, because sizes may vary.
    fn most(&self) -> f64 {
        self.earlier.min(self.later).into()
    }
}

fn count(adoption: &Adoption, survey: Survey) -> Result<Vec<Counts>> {
    let Adoption { past, frame, watch, .. } = adoption;
    let mut counts = memory::filled(past.histories, Counts::default())?;
    let mut last_held = memory::filled(past.histories, None)?;
    let mut buffer = HistorySet::buffer(past.histories)?;
    // An adoption looks at every survey, and so leaves none open.
    let (places, table) =
        (past.unpack(survey.number, watch)?, past.unpack_table(survey.number, watch)?);
    watch.spend(places.units.len() + past.histories)?;
    for (there, here) in frame.matches(past, survey.number, &places)?.firsts() {
        if !fixed::is_random(places.pi[there]) || !fixed::is_random(frame.pi[here]) {
            continue;
        }
        for &history in table.of(there).read(&mut buffer) {
            counts[usize::from(history)].earlier += 1;
            last_held[usize::from(history)] = Some(here);
        }
        let holders = adoption.table.of(here).read(&mut buffer);
        for history in holders.iter().map(|&history| usize::from(history)) {
            counts[history].later += 1;
            counts[history].both += u32::from(last_held[history] == Some(here));
        }
        watch.spend(4 + 4 * (holders.len() + table.of(there).bytes.len()))?;
    }
    Ok(counts)
}

/// The real overlap and the others' mean, if a test of two proportions and their spread both say
/// that they differ.
fn against_histories(adoption: &Adoption, survey: Survey) -> Result<Option<(usize, f64)>> {
    let counts = count(adoption, survey)?;
    let (own, rest) = (counts[usize::from(adoption.real)], others(&counts, adoption.real));
    let both: f64 = rest.clone().map(|counts| f64::from(counts.both)).sum();
    let most: f64 = rest.clone().map(Counts::most).sum();
    let pooled = (both + f64::from(own.both)) / (most + own.most());
    let score = surprise(own.both.into(), pooled * own.most(), own.most())
        + surprise(both, pooled * most, most);
    let excess = |counts: &Counts| f64::from(counts.both) - both / most * counts.most();
    let is_odd = score > threshold(adoption.past.surveys.len())
        && stands_out(excess(&own), rest.map(excess));
    Ok(is_odd.then(|| (own.both as usize, both / (counts.len() - 1) as f64)))
}
