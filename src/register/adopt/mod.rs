//! Takes in a sample that is already in the field.
//!
//! The other histories are made so that the real one cannot be told from them. A later draw is then
//! exact, just as if the register had drawn the old sample itself.

mod by_numbers;
mod by_scheme;
mod candidate;
mod doubts;
pub(super) mod grid;
mod growth;
mod reruns;
mod salt;
mod systematic;
mod weighted;

use super::add::Addition;
use super::frames::frame::Frame;
use super::frames::turnover;
use super::state::numbering::{ByPlace, Place};
use super::state::past::Past;
use super::state::provenance::Provenance;
use super::state::real::Outcome;
use super::state::record::PanelLink;
use super::table::HistoryTable;
use super::{Register, Survey};
use crate::base::{memory, watch::Watch};
use crate::design::{Design, FrameDesign, Probabilities, ResolvedSurvey};
use crate::error::{check_length, ensure, error, Result};
use crate::listed;
use crate::options::Direction;
use crate::scheme::{NumberRule, OrderSampling, StandardDesign};

/// An adoption under way: the frame, the real sample, and the table so far.
struct Adoption<'a> {
    /// With the adoption's own salt.
    register: &'a Register,
    past: &'a Past,
    frame: &'a Frame,
    real: u16,
    /// Whether each place is in the real sample.
    sampled: &'a ByPlace<bool>,
    table: HistoryTable,
    /// Each place's permanent number, where the adoption brings them.
    numbers: ByPlace<u64>,
    /// The same as the caller gave them, if the caller did.
    given: ByPlace<f64>,
    watch: &'a Watch<'a>,
}

impl<'a> Adoption<'a> {
    /// The earlier surveys of its level.
    fn peers(&self) -> impl Iterator<Item = Survey<'a>> + '_ {
        self.register.surveys().filter(|survey| survey.level() == self.frame.level)
    }

    /// Sets a unit's histories. The real one gets what happened, even where a tie or a rounded
    /// probability would have it otherwise.
    fn set(&mut self, place: Place, histories: &mut Vec<u16>) -> Result<()> {
        self.watch.spend(4 * histories.len() + 4)?;
        match (histories.contains(&self.real), self.sampled[place]) {
            (true, false) => histories.retain(|&history| history != self.real),
            (false, true) => memory::push(histories, self.real)?,
            _ => {}
        }
        self.table.set(place, histories)
    }
}

impl Register {
    /// Adopts a sample by its scheme, or by its list of samples.
    pub(crate) fn adopt_by_design(
        &mut self,
        name: &str,
        survey: &ResolvedSurvey,
        sample: &[bool],
        watch: &Watch,
    ) -> Result<()> {
        let design = self.check_adoption(name, survey, sample)?;
        if let Some(list) = &design.samples {
            ensure!(
                list.probabilities().is_some(),
                InvalidArgument,
                "the listed samples have no probabilities; give them with <step samples>, \
                     or adopt reruns with <step reruns>"
            );
            let listed = listed::resolve(list, design.inclusion.as_deref(), sample.len(), watch)?;
            let copies = list.positions(sample, &listed.probabilities)?;
            let fill = |adoption: &mut Adoption| systematic::listed(adoption, &listed, &copies);
            return self.take_in(
                name,
                survey,
                (&listed.pi, sample),
                Provenance::Listed,
                watch,
                fill,
            );
        }
        ensure!(
            design.scheme.is_declared(),
            InvalidArgument,
            "a sample cannot be adopted without knowing how it was drawn; declare its scheme \
                 with <step scheme> (simple random, Poisson, systematic, Sampford or maximum \
                 entropy), list its design with <step samples>, give its permanent random \
                 numbers to <step numbers>, or give reruns of its program to \
                 <step reruns>; if none of these can be had, \
                 <step successive> redesigns by Keyfitz's rule"
        );
        let (pi, provenance) = (survey.inclusion()?, Provenance::Scheme(design.scheme));
        // The check goes by the caller's rows, to name them. The histories must not depend on
        // their order, so the frame adjusts the probabilities again, by id.
        StandardDesign::new(FrameDesign::as_declared(design, watch)?, design.scheme, watch)?
            .check_sample(sample)?;
        self.take_in(name, survey, (pi, sample), provenance, watch, |adoption| {
            by_scheme::fill(adoption, design.scheme)
        })
    }

    /// The numbers were counted from `start` in a direction.
    pub(crate) fn adopt_by_numbers(
        &mut self,
        name: &str,
        survey: &ResolvedSurvey,
        numbers: &[f64],
        (start, direction): (f64, Direction),
        sample: &[bool],
        watch: &Watch,
    ) -> Result<()> {
        let design = self.check_adoption(name, survey, sample)?;
        check_length("numbers", numbers.len(), sample.len(), "unit")?;
        let numbers = Probabilities::new(numbers, "random number", "unit")?;
        let counted = by_numbers::count_from(&numbers, start, direction)?;
        let (pi, provenance) = (survey.inclusion()?, Provenance::Numbers(design.scheme));
        OrderSampling::new(design, watch)?.check_sample(&counted, sample)?;
        self.take_in(name, survey, (pi, sample), provenance, watch, |adoption| {
            let rule = NumberRule::of(design.scheme)?;
            by_numbers::fill(adoption, rule, (&numbers, &counted), (start, direction))
        })
    }

    /// The reruns are the design's list of samples.
    pub(crate) fn adopt_by_reruns(
        &mut self,
        name: &str,
        survey: &ResolvedSurvey,
        sample: &[bool],
        watch: &Watch,
    ) -> Result<()> {
        let design = self.check_adoption(name, survey, sample)?;
        let (pi, provenance) = (survey.inclusion()?, Provenance::Reruns);
        let reruns = reruns::checked(design, pi, self.past.histories)?;
        self.take_in(name, survey, (pi, sample), provenance, watch, |adoption| {
            reruns::fill(adoption, reruns, pi.len())
        })
    }

    fn check_adoption<'a>(
        &self,
        name: &str,
        survey: &'a ResolvedSurvey,
        sample: &[bool],
    ) -> Result<&'a Design> {
        self.check_new(name, &survey.links)?;
        check_length("sample", sample.len(), survey.units, "unit")?;
        PanelLink::of_adoption(&self.past, &survey.links)?;
        Ok(&survey.design)
    }

    fn take_in(
        &mut self,
        name: &str,
        survey: &ResolvedSurvey,
        (pi, sample): (&[f64], &[bool]),
        provenance: Provenance,
        watch: &Watch,
        fill: impl FnOnce(&mut Adoption) -> Result<()>,
    ) -> Result<()> {
        if let Some(k) = (0..pi.len()).find(|&k| sample[k] && pi[k] == 0.0) {
            return Err(error!(
                InvalidArgument,
                "the sample holds <unit {k}>, which had probability 0; check the probabilities"
            ));
        }
        let (past, design) = (&self.past, &survey.design);
        watch.spend(1)?;
        let frame = Frame::new(past, survey, pi, provenance, watch)?;
        let sampled = frame.rows.map(|&row| sample[row as usize])?;
        let (table, numbers) = (frame.table(past.histories)?, ByPlace::default());
        // The salt must go in before the steps that can fail, so it goes into a copy.
        let mut next = self.try_clone()?;
        next.salt(&frame, (design, sample), provenance, watch)?;
        let mut adoption = Adoption {
            register: &next,
            past: &next.past,
            frame: &frame,
            real: next.real_on(frame.level),
            sampled: &sampled,
            table,
            numbers,
            given: ByPlace::default(),
            watch,
        };
        fill(&mut adoption)?;
        doubts::overlaps(&adoption, provenance)?;
        let Adoption { table, numbers, given, real, .. } = adoption;
        doubts::census(frame.pi.values());
        if !matches!(provenance, Provenance::Scheme(_)) || numbers.is_empty() {
            doubts::few_histories(frame.pi.values(), past.histories)?;
        }
        let sample = memory::collect(frame.places().filter(|&place| sampled[place]))?;
        let link = PanelLink::of_adoption(past, &survey.links)?;
        self.doubt_feedback_from(past.on_level(frame.level).rev(), &frame, watch)?;
        turnover::doubt_wave(past, &frame, link, watch)?;
        let addition = Addition { name, survey, provenance, link, relations: Vec::new(), numbers };
        let outcome = Outcome { history: real, sample, numbers: given, ..Outcome::default() };
        next.commit(addition, frame, (table, outcome), watch)?;
        *self = next;
        Ok(())
    }
}
