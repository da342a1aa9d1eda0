//! Refuses to go on with an adopted panel's pattern from too few waves.
//!
//! With fewer, a unit that rests cannot be told from one that has finished.

use crate::base::memory;
use crate::design::Pattern;
use crate::error::{ensure, quoted, Result};
use crate::register::state::provenance::Provenance;
use crate::register::state::record::PanelLink;
use crate::register::{Register, Survey};

/// The share of one age that must be seen coming back, to show a pattern that no adoption declared.
const RETURNING: f64 = 0.6;

impl Register {
    pub(crate) fn check_adopted_waves(&self, link: PanelLink, pattern: Pattern) -> Result<()> {
        let rounds = self.past.rounds_before(link.previous).map(|own| own.0);
        let rounds = [link.previous].into_iter().chain(rounds).take(pattern.memory());
        let waves = memory::collect(rounds.filter_map(|wave| self.surveys().nth(wave)))?;
        let rotations = self.past.waves(link.previous).map(|wave| self.past.record(wave));
        // A draw that only kept the sample has begun no round.
        let mut rotations =
            rotations.filter(|own| own.link.is_none_or(|own| own.rotation.is_some()));
        if link.rotation.is_none()
            || pattern.longest_rest() == 0
            || waves.len() == pattern.memory()
            || rotations.any(|own| own.provenance == Provenance::Drawn)
        {
            return Ok(());
        }
        let is_declared = |wave: &Survey| {
            wave.provenance() != Provenance::Drawn && wave.pattern() == Some(pattern)
        };
        ensure!(
            !waves.iter().any(is_declared) && !shows(pattern, &waves)?,
            InvalidArgument,
            "the adopted panel follows the pattern {pattern}, and it takes its last {} waves to tell \
             who is due back and who has finished; the register has {}, from {}, so adopt them all, \
             the earliest first; a pattern that only begins now goes to the draw, and not to an adoption",
            pattern.memory(),
            waves.len(),
            quoted(waves[waves.len() - 1].name())
        );
        Ok(())
    }
}

/// Whether many units of the latest wave are back from the pattern's longest rest.
fn shows(pattern: Pattern, waves: &[Survey]) -> Result<bool> {
    let Some(earlier) = waves.get(1..=pattern.longest_rest() + 1) else { return Ok(false) };
    let mut back = memory::collect(waves[0].sampled_units()?)?;
    let one_age = back.len() as f64 / pattern.visits() as f64;
    for (position, &wave) in earlier.iter().enumerate() {
        let (was_in, lineage) = (wave.is_sampled()?, waves[0].lineage(wave)?);
        back.retain(|&unit| was_in[lineage.of(unit)] == (position == pattern.longest_rest()));
    }
    Ok(back.len() as f64 > RETURNING * one_age)
}
