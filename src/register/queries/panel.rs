//! A survey's place in its panel, and how long its units have served.

use crate::base::memory;
use crate::design::Pattern;
use crate::error::Result;
use crate::register::Survey;

impl<'a> Survey<'a> {
    /// The wave of its panel that it goes on from, if any.
    pub fn previous(self) -> Option<Self> {
        self.record().link.map(|link| self.at(link.previous))
    }

    /// That wave, or the one of another panel that it only kept.
    pub(crate) fn kept_first(self) -> Option<Self> {
        self.past().kept_line(self.number).nth(1).map(|own| self.at(own))
    }

    /// Each unit's time in the panel: 0 outside the sample, 1 for an entrant, and one more for each
    /// rotation that it has stayed through. The rests of a pattern do not count, and do not end it.
    pub fn waves(self) -> Result<Vec<u32>> {
        let mut served = self.is_sampled()?.map(|&own| u32::from(own))?;
        let longest_rest = self.record().pattern.map_or(0, Pattern::longest_rest);
        let mut serving = memory::collect(self.sampled_units()?.map(|unit| (unit, 0)))?;
        for (wave, _) in self.past().rounds_before(self.number) {
            if serving.is_empty() {
                break;
            }
            let (was_in, lineage) = (self.at(wave).is_sampled()?, self.lineage(self.at(wave))?);
            serving.retain_mut(|(unit, rested)| {
                let was_in = was_in[lineage.of(*unit)];
                served[*unit] += u32::from(was_in);
                *rested = if was_in { 0 } else { *rested + 1 };
                *rested <= longest_rest
            });
        }
        Ok(served.into_values())
    }

    /// The name of its panel, if that has one.
    pub fn panel(self) -> Option<&'a str> {
        Some(self.record().standing.panel.as_str()).filter(|name| !name.is_empty())
    }

    /// Whether it is a panel's wave, which a first one shows by its panel's name or pattern.
    pub(crate) fn is_wave(self) -> bool {
        self.previous().is_some() || self.panel().is_some() || self.pattern().is_some()
    }

    /// Whether its pattern brings back units of an earlier wave, or has kept them since.
    pub(crate) fn returns_to(self, earlier: Self) -> bool {
        let Some(pattern) = self.pattern() else { return false };
        let mut rounds = self.past().rounds_before(self.number).take(pattern.span());
        rounds
            .position(|own| self.past().corrections(own.0).any(|own| own == earlier.number))
            .is_some_and(|back| pattern.overlaps(back + 1))
    }

    pub(crate) fn pattern(self) -> Option<Pattern> {
        self.record().pattern
    }
}
