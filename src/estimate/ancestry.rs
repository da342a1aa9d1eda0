//! Follows some surveys back to what can have clustered them: splits, and adopted samples.

use std::sync::Arc;

use super::common_units::CommonUnits;
use super::families::Families;
use super::gap::Gap;
use super::{clusters, DrawnSample};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::error::Result;
use crate::options::Goal;
use crate::register::{Register, Survey, Unit};

/// The covariances within a cluster fade with the square of a survey's correlation with the adopted
/// one. Below this they are left out.
const FAINT: f64 = 0.15;
/// From this correlation, clusters that cannot be found leave no standard error.
const STRONG: f64 = 0.4;

/// Gives the samples of some surveys of one level their families.
pub fn find_families(
    register: &Register,
    surveys: &[Survey],
    samples: &mut [DrawnSample],
    watch: &Watch,
) -> Result<()> {
    let mut families = Families::new(samples[0].units());
    // Each sampled random unit's number, with the unit that it was in an earlier survey or at first.
    let traced = |side: usize, sample: &DrawnSample, earlier: Option<Survey>| {
        watch.spend(8 * sample.units())?;
        let survey = surveys[side];
        let lineage = earlier.map_or_else(|| survey.whole_lineage(), |own| survey.lineage(own))?;
        let was = |k: usize| lineage.of(Unit::new(sample.own_unit(k))).number() as u32;
        memory::collect(sample.random_units().map(|k| (was(k), k as u32)))
    };
    let (mut heirs, mut sources) = (Vec::new(), Vec::new());
    for (side, (&survey, sample)) in surveys.iter().zip(&*samples).enumerate() {
        // A draw that minded no other survey took no notice of former ids.
        if surveys.len() > 1 || !survey.relations().is_empty() || survey.may_be_clustered() {
            memory::extend(&mut heirs, traced(side, sample, None)?)?;
        }
        let own = sources_of(register, survey)?.into_iter();
        memory::extend(&mut sources, own.map(|(source, correlation)| (source, side, correlation)))?;
    }
    families.join(heirs)?;
    sources.sort_unstable_by_key(|own| (own.0.number(), own.1));
    for shaped in sources.chunk_by(|a, b| a.0.number() == b.0.number()) {
        let (source, mut units) = (shaped[0].0, Vec::new());
        let is_later = |&side: &usize| surveys[side].number() >= source.number();
        for side in (0..surveys.len()).filter(is_later) {
            memory::extend(&mut units, traced(side, &samples[side], Some(source))?)?;
        }
        let holders = (source.holders(watch)?, register.histories());
        let (sample, others) =
            (CommonUnits::default().sample(source, 0)?, units.iter().map(|own| own.0 as usize));
        let Some(found) = clusters::find(&sample, holders, others, watch)? else { continue };
        let labelled = units.iter().filter_map(|&(was, k)| Some((found.labels[was as usize]?, k)));
        families.join(memory::collect(labelled)?)?;
        for &(_, side, _) in shaped.iter().filter(|own| found.are_hidden && own.2 >= STRONG) {
            samples[side].gap = Some(Gap::HiddenClusters);
        }
    }
    let families = Arc::new(families.into_list());
    let mut all = samples.iter_mut().filter(|_| !families.is_empty());
    all.try_for_each(|sample| sample.set_families(Arc::clone(&families)))
}

/// The adopted samples that may be clustered and have shaped a survey, each with roughly the survey's
/// correlation with it. For one that was shed, the next on the way that was not stands in.
fn sources_of<'a>(register: &'a Register, survey: Survey<'a>) -> Result<Vec<(Survey<'a>, f64)>> {
    let all = memory::collect(register.surveys().take(survey.number() + 1))?;
    // Each survey's correlation, and the last survey on the way to it that has its histories.
    let mut reached = memory::filled(all.len(), (0.0, None))?;
    reached[survey.number()].0 = 1.0;
    let mut sources = Vec::new();
    for &own in all.iter().rev() {
        let (correlation, stand_in) = reached[own.number()];
        if correlation < FAINT {
            continue;
        }
        let stand_in = if own.is_shed() { stand_in } else { Some(own) };
        if own.may_be_clustered() {
            memory::extend(&mut sources, stand_in.map(|source| (source, correlation)))?;
        }
        // Under a pattern, units come back until its whole span has passed.
        let rotated =
            |share: f64| own.pattern().map_or(share, |all| share.min(1.0 / all.span() as f64));
        let odds =
            |survey: Survey| survey.sampled_share() / (1.0 - survey.sampled_share()).max(1e-9);
        let previous = own.previous().map(Survey::number);
        for relation in own.relations() {
            let next = match relation.goal {
                // A panel's earlier waves reach it through the last one.
                Goal::Maximize
                    if Some(relation.survey) != previous && is_wave_of(own, relation.survey) =>
                {
                    0.0
                }
                Goal::Maximize => correlation - rotated(relation.share),
                _ => correlation * (odds(own) * odds(all[relation.survey])).sqrt().min(1.0),
            };
            if next > reached[relation.survey].0 {
                reached[relation.survey] = (next, stand_in);
            }
        }
    }
    Ok(sources)
}

fn is_wave_of(survey: Survey, earlier: usize) -> bool {
    let waves = std::iter::successors(survey.previous(), |wave| wave.previous());
    waves.map(Survey::number).take_while(|&wave| wave >= earlier).any(|wave| wave == earlier)
}
