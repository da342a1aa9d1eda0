//! A draw in three steps. Only the last changes what the register holds.

use super::real_sample::RealSample;
use super::{fill, Aims};
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::{Pattern, ResolvedSurvey};
use crate::error::{ensure, Result};
use crate::register::add::Addition;
use crate::register::frames::{closed, frame::Frame, turnover};
use crate::register::panels::{relations, waves};
use crate::register::state::numbering::Unit;
use crate::register::state::provenance::Provenance;
use crate::register::state::real::Outcome;
use crate::register::state::record::{PanelLink, Relation};
use crate::register::table::HistoryTable;
use crate::register::Register;
use crate::warning::doubt;

/// A new survey among the earlier ones: its frame, and what it wants of each.
struct DrawPlan {
    frame: Frame,
    relations: Vec<Relation>,
    /// For each relation, whether it concerns only the units outside the kept wave.
    for_outsiders: Vec<bool>,
    link: Option<PanelLink>,
    pattern: Option<Pattern>,
    replaces: Option<usize>,
}

impl Register {
    /// Draws a survey and adds it. It tells which of its units are sampled.
    pub(crate) fn draw_survey(
        &mut self,
        name: &str,
        survey: &ResolvedSurvey,
        watch: &Watch,
    ) -> Result<Vec<bool>> {
        self.check_new(name, &survey.links)?;
        let plan = self.plan_draw(survey, watch)?;
        let (table, mut outcome) = self.draw_histories(&plan, watch)?;
        // A closed unit is not asked, and so suffers no breach.
        let closed = closed::units(&plan.frame, &survey.links)?.unwrap_or_default();
        outcome.exceptions.retain(|own| closed.binary_search(&Unit::new(own.unit)).is_err());

        let DrawPlan { frame, relations, link, .. } = plan;
        let mut selected = memory::filled(survey.units, false)?;
        outcome.sample.iter().for_each(|&place| selected[frame.rows[place] as usize] = true);
        let (provenance, numbers) = (Provenance::Drawn, Default::default());
        let addition = Addition { name, survey, provenance, link, relations, numbers };
        self.commit(addition, frame, (table, outcome), watch).map(|()| selected)
    }

    /// Opens the surveys that the draw reads, and closes the others.
    fn plan_draw(&mut self, survey: &ResolvedSurvey, watch: &Watch) -> Result<DrawPlan> {
        ensure!(
            survey.design.samples.is_none(),
            Unsupported,
            "a register draws frame designs, and this one has a list of samples; give only its \
             inclusion probabilities and strata"
        );
        let (pi, links) = (survey.inclusion()?, &survey.links);
        let relations = relations::resolve(&self.past, links)?;
        self.past.open_only(&relations, self.past.level_of(links)?, watch)?;
        let past = &self.past;
        watch.spend(1)?;
        let frame = Frame::new(past, survey, pi, Provenance::Drawn, watch)?;
        turnover::doubt(past, &frame, &relations, watch)?;
        self.doubt_feedback(&frame, &relations, watch)?;
        closed::doubt(past, &frame, links, waves::kept_first(&relations).map(|own| own.survey))?;
        if survey.design.scheme.is_declared() {
            doubt!(
                "a register's draw keeps the inclusion probabilities but does not follow the \
                 declared scheme; never declare that scheme for this sample, in a redesign or an \
                 adoption, and leave <step scheme> out of a draw"
            );
        }
        let for_outsiders = waves::are_for_outsiders(past, links, &relations)?;
        let (link, replaces) =
            (PanelLink::of_draw(&relations).filter(|_| !links.is_apart), links.standing.replaces);
        if replaces.is_none() && past.latest_wave(&links.standing.panel).is_none() {
            waves::doubt_stale(past, link);
        }
        let pattern = waves::pattern_of(past, links, link);
        if let Some((link, pattern)) = link.zip(pattern) {
            self.check_adopted_waves(link, pattern)?;
        }
        Ok(DrawPlan { frame, relations, for_outsiders, link, pattern, replaces })
    }

    /// The survey's sample in every history, and what it was in the real one.
    fn draw_histories(&self, plan: &DrawPlan, watch: &Watch) -> Result<(HistoryTable, Outcome)> {
        let DrawPlan { frame, relations, for_outsiders, pattern, replaces, .. } = plan;
        let mut real = RealSample::new(self.real_on(frame.level), frame)?;
        let aims = Aims { relations, for_outsiders, pattern: *pattern };
        let table = fill(&self.past, frame, aims, watch, |filled| real.note(filled))?;
        let earlier = |survey: usize| &self.outcomes[survey].sample[..];
        Ok((table, real.outcome(&self.past, earlier, frame, (relations, *replaces))?))
    }
}
