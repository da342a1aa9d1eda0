//! The report with a row for each unit, and the columns of each survey.

use super::Scope;
use crate::base::{memory, sort};
use crate::design::Id;
use crate::error::{error, quoted, Result};
use crate::register::{ByUnit, Unit};
use crate::tables::verbs::output::{add_details, add_survey, add_waves, pick};
use crate::tables::{Column, Table, Texts};

/// Digits sort by their value, also with leading zeros.
fn by_value(digits: &[u8]) -> (usize, &[u8], &[u8]) {
    let bare = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    (bare.len(), bare, digits)
}

impl Scope<'_> {
    /// Ids that are all numbers, or all digits, go by value. Others go by their bytes.
    fn by_rising_id(&self, mut units: Vec<Unit>) -> Result<Vec<Unit>> {
        let ids = units.iter().map(|&unit| self.register.id(unit));
        if ids.clone().all(|id| matches!(id, Id::Number(_))) {
            sort::by_key(&mut units, |&unit| self.register.id(unit), self.watch)?;
            return Ok(units);
        }
        let texts = Texts::written(ids)?;
        let mut keyed = memory::collect(texts.iter().zip(units))?;
        match texts.iter().flatten().all(u8::is_ascii_digit) {
            true => sort::by_key(&mut keyed, |&(text, _)| by_value(text), self.watch)?,
            false => sort::by(&mut keyed, Ord::cmp, self.watch)?,
        }
        memory::collect(keyed.into_iter().map(|(_, unit)| unit))
    }

    pub(super) fn units(&self) -> Result<Table> {
        let mut pairs = self.surveys().zip(self.surveys().skip(1));
        if let Some((one, other)) = pairs.find(|(one, other)| one.stage() != other.stage()) {
            Err(error!(
                InvalidArgument,
                "surveys {} and {} are of different stages, so their units cannot share rows; name \
                 the surveys of one stage",
                quoted(one.name()),
                quoted(other.name())
            ))?;
        }
        let mut is_listed = ByUnit::filled(self.register.ids().len(), false)?;
        self.each(|own| {
            own.units().map(|all| all.iter().for_each(|&unit| is_listed[unit] = true))
        })?;
        let units =
            self.by_rising_id(memory::collect(is_listed.keys().filter(|&unit| is_listed[unit]))?)?;
        let mut table = Table::of([("id", self.ids(units.iter().copied()))])?;
        let units = memory::collect(units.into_iter().map(Some))?;
        let levels = self.each(|survey| {
            let name = &self.columns[survey.number()];
            let levels = add_survey(&mut table, name, survey, &units)?;
            let names = Texts::written(survey.stratum_names())?;
            if !names.is_empty() {
                let strata = pick(&units, survey.strata()?)?.into_iter();
                let strata = strata.map(|own| own.map_or(&[][..], |own| names.bytes(own as usize)));
                table.add(&format!("stratum_{name}"), Column::Text(Texts::collect(strata)?))?;
            }
            let ranks = pick(&units, survey.ranks()?)?;
            if survey.provenance().heeds_order() && ranks.iter().any(Option::is_some) {
                let from_one = ranks.iter().map(|rank| rank.map(|rank| rank as usize + 1));
                table.add(&format!("order_{name}"), Column::of_counts(from_one)?)?;
            }
            Ok(levels)
        })?;
        let mut is_wave = memory::filled(self.all.len(), false)?;
        for (wave, previous) in self.all.iter().filter_map(|&own| Some((own, own.previous()?))) {
            (is_wave[wave.number()], is_wave[previous.number()]) = (true, true);
        }
        for survey in self.surveys().filter(|survey| survey.is_wave() || is_wave[survey.number()]) {
            add_waves(&mut table, &self.columns[survey.number()], survey, &units)?;
        }
        for (survey, levels) in self.surveys().zip(levels) {
            add_details(&mut table, &self.columns[survey.number()], survey, &units, levels)?;
        }
        Ok(table)
    }
}
