//! What the frames tell of each unit: its strata, its position in each sort order, and whether it is
//! a birth or a death. A design can hold the total of such a *feature* fixed, or nearly so.

use super::collapse::hosts;
use super::DrawnSample;
use crate::base::{cache, memory, watch::Watch};
use crate::design::sort_along;
use crate::error::Result;

/// Sampled units from one knot of a sort order to the next.
const KNOT_SPACING: f64 = 8.0;
/// A stratum with fewer sampled units has too few to spare for a trend.
const LEAST_FOR_A_TREND: f64 = 5.5;
/// The number of births or deaths that a stratum's sample must expect, for them to be a feature.
const LEAST_STRANGERS: f64 = 0.5;
const NONE: u32 = u32::MAX;

/// The features of one or more surveys, numbered together.
pub struct Features {
    /// For each survey, a profile for each unit. It is empty if the survey holds nothing fixed.
    profiles: Vec<Vec<Profile>>,
    count: u32,
}

/// One unit's features in one survey.
#[derive(Clone, Copy)]
struct Profile {
    /// The indicator of its stratum, after any collapsing.
    stratum: u32,
    /// The indicator of that stratum's units which another frame lacks.
    strangers: u32,
    /// The hat function of the knot before it, and how far it lies toward the next.
    knot: u32,
    onward: f32,
    /// The old sample's total of the gains in a stratum sets its size, under Keyfitz's rule.
    gains: u32,
    gain: f32,
}

const BLANK: Profile =
    Profile { stratum: NONE, strangers: NONE, knot: NONE, onward: 0.0, gains: NONE, gain: 0.0 };

impl Features {
    pub fn new(samples: &[&DrawnSample], watch: &Watch) -> Result<Self> {
        Self::with_knots(samples, true, watch)
    }

    /// Those of samples that hold nothing fixed.
    pub fn none(surveys: usize) -> Result<Self> {
        Ok(Self { profiles: memory::collect((0..surveys).map(|_| Vec::new()))?, count: 0 })
    }

    /// Without knots, no sort order counts.
    pub fn with_knots(samples: &[&DrawnSample], has_knots: bool, watch: &Watch) -> Result<Self> {
        // Many sorted surveys share the knots that two would have, or they would fit every unit.
        let sorted = samples.iter().filter(|sample| sample.is_sorted()).count();
        let spacing = KNOT_SPACING * (sorted as f64 / 2.0).max(1.0);
        let mut features = Self { profiles: memory::with_capacity(samples.len())?, count: 0 };
        for sample in samples {
            watch.spend(4 * samples.len() * sample.units())?;
            let mut profiles = Vec::new();
            if let Some(hosts) = hosts(sample)? {
                profiles = features.add_strata(sample, &hosts)?;
                features.add_strangers(sample, samples, &mut profiles)?;
                features.add_gains(&sample.gains, &mut profiles)?;
                if has_knots && sample.is_sorted() {
                    features.add_hats(sample, spacing * sample.stride, &mut profiles, watch)?;
                }
            }
            features.profiles.push(profiles);
        }
        Ok(features)
    }

    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// The feature that indicates a unit's stratum in one survey.
    pub fn stratum(&self, survey: usize, unit: usize) -> Option<u32> {
        self.profiles[survey]
            .get(unit)
            .map(|profile| profile.stratum)
            .filter(|&found| found != NONE)
    }

    /// Puts a unit's features that are not 0 in `found`, which has room for [`most`](Self::most).
    pub fn list(&self, unit: usize, found: &mut Vec<(u32, f64)>) {
        found.clear();
        for profile in self.profiles.iter().filter_map(|profiles| profiles.get(unit)) {
            let indicators = [profile.stratum, profile.strangers].into_iter();
            found.extend(indicators.filter(|&feature| feature != NONE).map(|f| (f, 1.0)));
            if profile.gains != NONE {
                found.push((profile.gains, profile.gain.into()));
            }
            if profile.knot != NONE {
                let onward = f64::from(profile.onward);
                found.extend([(profile.knot, 1.0 - onward), (profile.knot + 1, onward)]);
            }
        }
    }

    /// Asks for some units' features ahead of their use.
    pub fn prefetch(&self, units: &[u32]) {
        for profiles in &self.profiles {
            units.iter().for_each(|&unit| cache::prefetch(profiles, unit as usize));
        }
    }

    pub fn most(&self) -> usize {
        5 * self.profiles.len()
    }

    /// Gives a feature its number, the first time that it is met.
    fn number(&mut self, feature: &mut u32) -> u32 {
        if *feature == NONE {
            (*feature, self.count) = (self.count, self.count + 1);
        }
        *feature
    }

    fn add_strata(&mut self, sample: &DrawnSample, hosts: &[usize]) -> Result<Vec<Profile>> {
        let mut numbers = memory::filled(hosts.len(), NONE)?;
        memory::collect((0..sample.units()).map(|k| match sample.pi[k] > 0.0 {
            true => {
                Profile { stratum: self.number(&mut numbers[hosts[sample.strata.of(k)]]), ..BLANK }
            }
            false => BLANK,
        }))
    }

    fn add_strangers(
        &mut self,
        sample: &DrawnSample,
        all: &[&DrawnSample],
        profiles: &mut [Profile],
    ) -> Result<()> {
        let is_stranger = |&k: &usize| sample.is_random(k) && all.iter().any(|s| s.pi[k] == 0.0);
        let strangers = memory::collect((0..sample.units()).filter(is_stranger))?;
        let mut classes = memory::filled(self.count(), (0.0, NONE))?;
        strangers.iter().for_each(|&k| classes[profiles[k].stratum as usize].0 += sample.pi[k]);
        for k in strangers {
            let (expected, feature) = &mut classes[profiles[k].stratum as usize];
            if *expected >= LEAST_STRANGERS {
                profiles[k].strangers = self.number(feature);
            }
        }
        Ok(())
    }

    fn add_gains(&mut self, gains: &[f64], profiles: &mut [Profile]) -> Result<()> {
        let mut numbers = memory::filled(self.count(), NONE)?;
        for (profile, &gain) in profiles.iter_mut().zip(gains).filter(|(_, &gain)| gain != 0.0) {
            (profile.gains, profile.gain) =
                (self.number(&mut numbers[profile.stratum as usize]), gain as f32);
        }
        Ok(())
    }

    fn add_hats(
        &mut self,
        sample: &DrawnSample,
        spacing: f64,
        profiles: &mut [Profile],
        watch: &Watch,
    ) -> Result<()> {
        // Without the whole frame, each sampled unit stands for its stretch of the order.
        let is_known = |k: usize| sample.pi[k] > 0.0 && (sample.whole_frame || sample.selected[k]);
        let length = |k: &u32| match sample.is_random(*k as usize) {
            true if sample.whole_frame => sample.pi[*k as usize],
            random => f64::from(random),
        };
        let mut strata = sample.strata.members(is_known)?;
        for stratum in 0..strata.len() {
            let units = strata.list_mut(stratum);
            let size: f64 = units.iter().map(length).sum();
            if size < LEAST_FOR_A_TREND * sample.stride {
                continue;
            }
            if let Some(keys) = &sample.order {
                sort_along(keys, units, |unit| unit, watch)?;
            }
            // The small addition settles a tie, however the sum was rounded.
            let (gaps, mut before) = ((size / spacing + 1e-6).round().max(1.0), 0.0);
            for k in units {
                let position = (before + length(k) / 2.0) / size * gaps;
                let knot = position.floor().min(gaps - 1.0);
                let profile = &mut profiles[*k as usize];
                (profile.knot, profile.onward) =
                    (self.count + knot as u32, (position - knot) as f32);
                before += length(k);
            }
            self.count += gaps as u32 + 1;
        }
        Ok(())
    }
}
