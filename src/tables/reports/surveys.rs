//! The reports about the register, its surveys and their strata.

use super::Scope;
use crate::base::memory;
use crate::error::Result;
use crate::options::Figure;
use crate::register::{Origin, Survey};
use crate::tables::words::SCHEMES;
use crate::tables::{Column, Table};

fn origin(survey: Survey) -> &'static str {
    match survey.origin() {
        Origin::Drawn => "drawn",
        Origin::Scheme => "scheme",
        Origin::Numbers => "numbers",
        Origin::Reruns => "reruns",
    }
}

fn scheme(survey: Survey) -> &'static str {
    survey.provenance().scheme().map_or("", |scheme| SCHEMES.word(scheme))
}

fn pattern(survey: Survey) -> String {
    survey.pattern().map(|own| own.to_string()).unwrap_or_default()
}

impl Scope<'_> {
    pub(super) fn whole(&self) -> Result<Table> {
        Table::of([
            ("seed", Column::of_texts([self.register.seed()])),
            ("histories", Column::of_counts([self.register.histories()])),
            ("surveys", Column::of_counts([self.all.len()])),
            ("units", Column::of_counts([self.register.ids().len()])),
        ])
    }

    pub(super) fn name_table(&self) -> Result<Table> {
        self.with_standing(self.first_columns()?)
    }

    fn with_standing(&self, table: Table) -> Result<Table> {
        let replaced = self.surveys().map(|own| own.replaces().map_or("", Survey::name));
        table.with([
            ("panel", Column::of_texts(self.surveys().map(|own| own.panel().unwrap_or("")))),
            ("replaces", Column::of_texts(replaced)),
            ("void", Column::of_numbers(self.surveys().map(Survey::is_void))),
        ])
    }

    fn first_columns(&self) -> Result<Table> {
        let surveys = self.surveys();
        let previous = surveys.clone().map(|own| own.previous().map_or("", Survey::name));
        Table::of([
            ("survey", Column::of_texts(surveys.clone().map(Survey::name))),
            ("column", Column::of_texts(self.chosen.iter().map(|&own| &self.columns[own]))),
            ("previous", Column::of_texts(previous)),
            ("origin", Column::of_texts(surveys.clone().map(origin))),
            ("scheme", Column::of_texts(surveys.clone().map(scheme))),
            ("shed", Column::of_numbers(surveys.clone().map(Survey::is_shed))),
            ("release", Column::of_texts(surveys.clone().map(Survey::release))),
            ("note", Column::of_texts(surveys.clone().map(Survey::note))),
            (
                "within",
                Column::of_texts(surveys.clone().map(|own| own.within().map_or("", Survey::name))),
            ),
            ("stage", Column::of_counts(surveys.clone().map(Survey::stage))),
            ("cluster", Column::of_texts(surveys.clone().map(|own| own.cluster().join(", ")))),
            ("pattern", Column::of_texts(surveys.clone().map(pattern))),
            ("groups", Column::of_counts(surveys.clone().map(Survey::group_count))),
        ])
    }

    pub(super) fn survey_table(&self) -> Result<Table> {
        let (surveys, changes) = (self.surveys(), self.each(Survey::turnover)?);
        let varying = self
            .each(|own| self.register.figure(own.name(), own.name(), Figure::VariableSizeStrata))?;
        let since = changes.iter().map(|own| own.map_or("", |own| self.all[own.since].name()));
        let table = self.first_columns()?.with([
            ("n", Column::of_counts(surveys.clone().map(Survey::sample_size))),
            ("units", Column::of_counts(surveys.clone().map(Survey::frame_size))),
            ("strata", Column::of_counts(surveys.map(|own| own.stratum_names().len()))),
            ("variable_size_strata", Ok(Column::Numbers(varying))),
            ("since", Column::of_texts(since)),
            ("births", Column::of_counts(changes.iter().map(|own| own.map(|own| own.births)))),
            ("deaths", Column::of_counts(changes.iter().map(|own| own.map(|own| own.deaths)))),
        ])?;
        self.with_standing(table)?
            .with([("closed", Column::of_counts(self.each(Survey::closed_count)?))])
    }

    pub(super) fn strata(&self) -> Result<Table> {
        let mut rows = Vec::new();
        self.each(|survey| {
            let mut counts = memory::filled(survey.stratum_names().len().max(1), (0, 0))?;
            for (stratum, is_sampled) in
                survey.strata()?.into_iter().zip(survey.is_sampled()?.into_values())
            {
                if let Some(count) = stratum.map(|own| &mut counts[own as usize]) {
                    *count = (count.0 + usize::from(is_sampled), count.1 + 1);
                }
            }
            let interval = |h: usize| survey.intervals().get(h).copied().unwrap_or(f64::NAN);
            let own = survey.stratum_names().enumerate();
            memory::extend(&mut rows, own.map(|(h, name)| (survey, name, counts[h], interval(h))))
        })?;
        Table::of([
            ("survey", Column::of_texts(rows.iter().map(|row| row.0.name()))),
            ("stratum", Column::of_texts(rows.iter().map(|row| row.1))),
            ("n", Column::of_counts(rows.iter().map(|row| row.2 .0))),
            ("units", Column::of_counts(rows.iter().map(|row| row.2 .1))),
            ("interval", Column::of_numbers(rows.iter().map(|row| row.3))),
        ])
    }
}
