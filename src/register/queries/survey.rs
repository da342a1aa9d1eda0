//! What a register can tell of its units, and of one survey.

use crate::base::{memory, watch::Watch};
use crate::design::{Id, IdList};
use crate::error::Result;
use crate::options::Scheme;
use crate::register::state::exception::Exception;
use crate::register::state::numbering::{ByUnit, Place, Unit};
use crate::register::state::past::Past;
use crate::register::state::provenance::{Origin, Provenance};
use crate::register::state::real::Outcome;
use crate::register::state::record::{Places, Record, Relation};
use crate::register::Register;

/// One survey of a register. Each of its vectors has an entry for each of [`Register::ids`].
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    register: &'a Register,
    /// From 0, in the order in which the register got its surveys.
    pub(crate) number: usize,
}

impl Register {
    /// The number of histories.
    pub fn histories(&self) -> usize {
        self.past.histories
    }

    /// The seed that it was made with.
    pub fn seed(&self) -> u64 {
        u64::from_le_bytes(self.past.key.to_bytes())
    }

    /// Every unit that has had a positive probability. Later surveys only add to the end.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = Id<'_>> + Clone {
        self.past.units.ids.iter()
    }

    /// The surveys, the earliest first.
    pub fn surveys(&self) -> impl ExactSizeIterator<Item = Survey<'_>> + Clone {
        (0..self.past.surveys.len()).map(|number| Survey { register: self, number })
    }

    /// The survey of this name, or the latest wave of the panel that has it.
    pub fn survey(&self, name: &str) -> Result<Survey<'_>> {
        Ok(Survey { register: self, number: self.past.find(name)? })
    }
}

impl<'a> Survey<'a> {
    pub(crate) fn at(self, number: usize) -> Self {
        Self { number, ..self }
    }

    pub(crate) fn number(self) -> usize {
        self.number
    }

    pub(crate) fn past(self) -> &'a Past {
        &self.register.past
    }

    pub(crate) fn record(self) -> &'a Record {
        self.register.past.record(self.number)
    }

    pub(crate) fn outcome(self) -> &'a Outcome {
        &self.register.outcomes[self.number]
    }

    pub(crate) fn places(self) -> Result<&'a Places> {
        self.register.past.places(self.number)
    }

    pub(crate) fn sampled_units(self) -> Result<impl Iterator<Item = Unit> + 'a> {
        let units = &self.places()?.units;
        Ok(self.outcome().sample.iter().map(|&place| units[place]))
    }

    pub(crate) fn is_sampled(self) -> Result<ByUnit<bool>> {
        ByUnit::marked(self.past().units.len(), self.sampled_units()?)
    }

    pub(crate) fn place_of(self) -> Result<ByUnit<Option<Place>>> {
        self.places()?.units.inverse(self.past().units.len())
    }

    /// Spreads a value for each place over all the register's units.
    pub(crate) fn by_unit<T: Clone>(
        self,
        outside: T,
        values: impl Iterator<Item = T>,
    ) -> Result<ByUnit<T>> {
        let mut all = ByUnit::filled(self.register.past.units.len(), outside)?;
        self.places()?.units.iter().zip(values).for_each(|(&unit, value)| all[unit] = value);
        Ok(all)
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        &self.record().name
    }

    /// The text of [`Problem::set_note`](crate::Problem::set_note).
    pub fn note(self) -> &'a str {
        &self.record().note
    }

    /// The version of the library that added it.
    pub fn release(self) -> &'a str {
        &self.record().release
    }

    /// How it came into the register.
    pub fn origin(self) -> Origin {
        self.provenance().to_pair().0
    }

    /// The scheme that an adopted sample follows, if that is known.
    pub fn scheme(self) -> Scheme {
        self.provenance().to_pair().1
    }

    pub(crate) fn provenance(self) -> Provenance {
        self.record().provenance
    }

    /// Whether it has shed its other histories.
    pub fn is_shed(self) -> bool {
        self.register.past.surveys[self.number].table.is_none()
    }

    /// Whether it has been cancelled or replaced.
    pub fn is_void(self) -> bool {
        self.past().is_void(self.number)
    }

    /// The survey that it corrects, if any.
    pub fn replaces(self) -> Option<Self> {
        self.record().standing.replaces.map(|old| self.at(old))
    }

    /// Its relations, in the order of their surveys.
    pub fn relations(self) -> &'a [Relation] {
        &self.record().relations
    }

    /// The sampled units that went against a relation, by unit and then by survey.
    pub fn exceptions(self) -> &'a [Exception] {
        &self.outcome().exceptions
    }

    /// Whether each unit is sampled. One that was listed as closed is left off.
    pub fn selected(self) -> Result<Vec<bool>> {
        Ok(self.is_in_field()?.into_values())
    }

    /// Whether the units with these ids are sampled. One that the frame lacked is not.
    pub fn sample<'i>(self, ids: impl IntoIterator<Item = impl Into<Id<'i>>>) -> Result<Vec<bool>> {
        let (selected, units) = (self.is_in_field()?, &self.register.past.units);
        let ids = IdList::collect(ids.into_iter().map(|id| match id.into() {
            // No unit has a blank id, and a list holds no empty one.
            Id::Text("") => Id::Text(" "),
            Id::Text(text) => text.into(),
            number => number,
        }))?;
        let spelt = self.past().respelt(&ids, [self.number].into_iter(), &Watch::unlimited())?;
        let is_sampled = |id| units.find(id).is_some_and(|unit| selected[unit]);
        memory::collect(spelt.as_ref().unwrap_or(&ids).iter().map(is_sampled))
    }

    /// The name of each stratum, or else its label. A design without strata has none.
    pub fn stratum_names(self) -> impl ExactSizeIterator<Item = Id<'a>> + Clone {
        self.record().stratum_names.iter()
    }

    /// The sampling interval of each of those strata, or none if the design did not give them.
    pub fn intervals(self) -> &'a [f64] {
        &self.record().intervals
    }

    /// The position of each unit's stratum among those names, if it is in the frame.
    pub fn strata(self) -> Result<Vec<Option<u32>>> {
        Ok(self.by_unit(None, self.places()?.strata.iter().copied().map(Some))?.into_values())
    }

    /// Each unit's rank in the sort order, if there is one and the unit is in the frame.
    pub fn ranks(self) -> Result<Vec<Option<u32>>> {
        Ok(self.by_unit(None, self.places()?.ranks.iter().copied().map(Some))?.into_values())
    }
}

impl std::fmt::Debug for Survey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Survey").field("name", &self.name()).finish_non_exhaustive()
    }
}
