//! Frees the histories of old surveys, and leaves a panel or a further stage those that it needs.

use std::collections::HashMap;

use crate::base::{memory, time::Moment};
use crate::error::{error, quoted, Result};
use crate::register::state::{entry::Entry, past::Past};
use crate::register::Register;

/// Why a survey's histories should stay.
#[derive(Clone, Copy)]
enum Need {
    /// It is in the turn of the panel whose latest wave this is.
    Turn(usize),
    /// Only it shows that some units have served, and should rest.
    Rest,
}

impl Register {
    /// Frees the room that a survey's other histories take. Its design and sample stay, but no later
    /// survey can keep or avoid it, and its expected overlaps and standard errors are lost.
    ///
    /// One wave of each turn shows who has served in a panel, and stays whole until the panel has
    /// been round its frame. [`Survey::is_shed`](crate::register::Survey::is_shed) tells.
    ///
    /// # Errors
    /// A panel's turn, its pattern or a further stage still needs the survey. A [`Job`](crate::Job)
    /// can force that.
    pub fn shed(&mut self, name: &str) -> Result<()> {
        self.shed_all(&[name], false)
    }

    pub(crate) fn shed_all(&mut self, names: &[&str], force: bool) -> Result<()> {
        let mut is_named = memory::filled(self.past.surveys.len(), false)?;
        for name in names {
            is_named[self.past.find(name)?] = true;
        }
        let goes = if force { is_named } else { self.past.spare(&is_named, true)? };
        self.shed_these(&goes, if force { "force=yes" } else { "" })
    }

    /// For each survey, whether the log shows that it was added before a moment. One from before the
    /// log began is as old as the first row.
    pub(crate) fn added_before(&self, moment: Moment) -> Result<Vec<bool>> {
        let mut times = HashMap::new();
        times.try_reserve(self.log.rows().len()).map_err(|_| memory::exhausted())?;
        times.extend(self.log().filter(|row| row.frame.is_some()).map(|row| (row.mark, row.time)));
        let first = self.log().map(|row| row.time).min();
        let time = |entry: &Entry| times.get(&entry.head.mark).copied().or(first);
        memory::collect(
            self.past.surveys.iter().map(|entry| time(entry).is_some_and(|time| time < moment)),
        )
    }

    /// Sheds those of some surveys that nothing needs any more.
    pub(crate) fn shed_spare(&mut self, is_old: &[bool], options: &str) -> Result<()> {
        self.shed_these(&self.past.spare(is_old, false)?, options)
    }

    fn shed_these(&mut self, goes: &[bool], options: &str) -> Result<()> {
        let going = memory::collect(
            (0..goes.len()).filter(|&survey| goes[survey] && self.past.is_whole(survey)),
        )?;
        let rows =
            memory::try_collect(going.iter().map(|&survey| self.log_row("shed", survey, options)))?;
        self.log = self.log.with(rows)?;
        going.into_iter().for_each(|survey| self.past.surveys[survey].table = None);
        Ok(())
    }
}

impl Past {
    /// Which of the named surveys can go. One that is needed stays, unless it `refuses` that.
    fn spare(&self, is_named: &[bool], refuses: bool) -> Result<Vec<bool>> {
        let (needs, mut goes) = (self.needs()?, memory::copied(is_named)?);
        let name = |survey: usize| quoted(&self.record(survey).name);
        let refusal = |survey: usize, cause: String| {
            error!(
                InvalidArgument,
                "survey {} {cause}; check the name, or give <option force> to shed it all the same",
                name(survey)
            )
        };
        // A further stage comes after the survey above it, and so is settled first.
        for survey in (0..goes.len()).rev().filter(|&survey| self.is_whole(survey)) {
            match needs[survey].filter(|_| is_named[survey]) {
                Some(_) if !refuses => goes[survey] = false,
                Some(Need::Turn(last)) if last == survey => {
                    let cause = "is the latest wave of its panel, which could not go on without it";
                    return Err(refusal(survey, cause.to_owned()));
                }
                Some(Need::Turn(last)) => {
                    let cause = format!("tells how long the units of {} have served", name(last));
                    return Err(refusal(survey, cause));
                }
                Some(Need::Rest) => goes[survey] = false,
                None => {}
            }
            let above = self.record(survey).within.as_ref().map(|above| above.survey);
            if let Some(above) =
                above.filter(|&own| !goes[survey] && goes[own] && self.is_whole(own))
            {
                // A stage that stays only for its panel's rest may have been asked to go before.
                if refuses && !matches!(needs[survey], Some(Need::Rest)) && !is_named[survey] {
                    let cause =
                        format!("lies above {}, whose standard errors need it", name(survey));
                    return Err(refusal(above, cause));
                }
                goes[above] = false;
            }
        }
        Ok(goes)
    }

    fn needs(&self) -> Result<Vec<Option<Need>>> {
        let mut needs = memory::filled(self.surveys.len(), None)?;
        for last in self.latest_waves()? {
            let (pattern, rule) = (self.record(last).pattern, self.record(last).standing.rotate);
            for rested in self.waves_to_rest(last, pattern)?.iter().filter(|own| own.is_needed) {
                needs[rested.wave].get_or_insert(Need::Rest);
            }
            // The next wave is taken to rotate as the last did. It may also go on from before any
            // surveys that only kept that one.
            let rotated =
                self.waves(last).find_map(|wave| Some((wave, self.record(wave).link?.rotation?)));
            let turn = self.turn_before(last, rotated.map_or(rule, |own| own.1), pattern);
            let rotated = rotated.map(|own| self.standing_in(own.0));
            for wave in turn.map(|own| own.0).chain(rotated).chain([last]) {
                needs[wave] = Some(Need::Turn(last));
            }
        }
        Ok(needs)
    }

    /// The latest wave of each panel. A survey that only kept a wave is none, once that wave's panel
    /// has gone on without it.
    fn latest_waves(&self) -> Result<Vec<usize>> {
        let mut latest = memory::filled(self.surveys.len(), None)?;
        for survey in (0..self.surveys.len()).rev() {
            latest[survey] = latest[survey]
                .or((self.is_whole(survey) && !self.is_void(survey)).then_some(survey));
            if let Some(link) = self.record(survey).link {
                latest[link.previous] = latest[link.previous].max(latest[survey]);
            }
        }
        memory::collect((0..latest.len()).filter(|&last| {
            let record = self.record(last);
            match record.standing.panel.as_str() {
                "" => {
                    latest[last] == Some(last)
                        && (record.link.is_some() || record.pattern.is_some())
                        && self.waves_since_rotation(last).all(|wave| latest[wave] == Some(last))
                }
                panel => self.is_whole(last) && self.latest_wave(panel) == Some(last),
            }
        }))
    }
}
