//! What it costs to put each unit of a stratum in each history, from that unit's past there.

use super::layer::{batch, Layer};
use super::rotation::{Moves, Rotation};
use super::weights;
use super::wishes::{Scratch, Unit, Wishes};
use crate::base::{lists::Lists, memory, threads, watch::Watch};
use crate::design::Pattern;
use crate::error::Result;
use crate::options::Goal;
use crate::register::frame::Frame;
use crate::register::key::Purpose;
use crate::register::past::Past;
use crate::register::record::{Link, Relation};
use crate::solver::assignment::Costs;

/// A stratum stops trying veils once so many more have failed than served, as on a used-up frame.
const TRIES: usize = 16;

/// What a draw is after.
#[derive(Clone, Copy)]
pub struct Aims<'a> {
    pub relations: &'a [Relation],
    /// For each of those, whether it concerns only the units outside the kept wave.
    pub for_outsiders: &'a [bool],
    pub pattern: Option<Pattern>,
}

pub struct Pricing<'a> {
    past: &'a Past,
    /// The places of each stratum, whose positions end to end are their *slots*, and each slot's count.
    strata: &'a Lists,
    counts: &'a [u32],
    wishes: Wishes<'a>,
    /// Each rotation, with its place among the layers.
    rotations: Vec<(usize, Rotation<'a>)>,
}

/// What one thread needs to price strata.
pub struct Workspace {
    pub costs: Costs,
    pub scratch: Scratch,
}

impl Workspace {
    pub fn new(histories: usize) -> Result<Self> {
        Ok(Self { costs: Costs::new(histories)?, scratch: Scratch::new(histories)? })
    }
}

/// One for each rotated survey.
pub type Due = Vec<Moves>;

impl<'a> Pricing<'a> {
    pub fn new(
        past: &'a Past,
        frame: &Frame,
        Aims { relations, for_outsiders, pattern }: Aims,
        (strata, counts): (&'a Lists, &'a [u32]),
        watch: &Watch,
    ) -> Result<Self> {
        let slots = strata.items();
        let mut slot_of = memory::filled(frame.len(), slots.len() as u32)?;
        slots.iter().zip(0..).for_each(|(&place, slot)| slot_of[place as usize] = slot);
        let new = |survey: usize, watch: &Watch| {
            watch.spend(4 * frame.len())?;
            Layer::new(past, survey, frame, &slot_of, slots.len())
        };
        let related = |index: usize, watch: &Watch| new(relations[index].survey, watch);
        let related = threads::map(relations.len(), watch, related)?;
        let layer = |survey: usize| match related.binary_search_by_key(&survey, |own| own.survey) {
            Ok(index) => Ok(related[index].clone()),
            Err(_) => new(survey, watch),
        };
        let (mut layers, mut outside, mut rotations) = (Vec::new(), Vec::new(), Vec::new());
        let link = Link::of_draw(relations);
        for (index, worth) in weights::worth(relations)?.into_iter().enumerate() {
            let relation = &relations[index];
            if relation.share > 0.0 {
                let is_panel = link.is_some_and(|link| link.previous == relation.survey);
                let rotation = Rotation::new(past, relation, pattern.filter(|_| is_panel), layer)?;
                memory::push(&mut rotations, (layers.len(), rotation))?;
            }
            let cost = if relation.goal == Goal::Maximize { -worth } else { worth };
            let list = if for_outsiders[index] { &mut outside } else { &mut layers };
            memory::push(list, (layer(relation.survey)?, cost))?;
        }
        let link = link.filter(|_| !outside.is_empty());
        let kept = link
            .and_then(|link| layers.iter().position(|(layer, _)| layer.survey == link.previous));
        Ok(Self { past, strata, counts, wishes: Wishes { layers, outside, kept }, rotations })
    }

    /// Fills the workspace's costs with each unit of a stratum that is to be in some history.
    /// The same stratum always gets the same costs.
    pub fn price(&self, stratum: usize, workspace: &mut Workspace, watch: &Watch) -> Result<Due> {
        let Self { past, strata, counts, wishes, rotations } = self;
        let Workspace { costs, scratch } = workspace;
        let slots = strata.range(stratum);
        let random = &mut past.key.random(Purpose::Rotation, past.surveys.len(), stratum);
        let due = memory::try_collect(rotations.iter().map(|(_, rotation)| {
            rotation.moves((slots.clone(), &counts[slots.clone()]), past.histories, random, watch)
        }))?;
        costs.clear();
        let mut credit = if wishes.suit_veils(!due.is_empty()) { TRIES } else { 0 };
        let wanted = memory::collect(slots.clone().filter(|&slot| counts[slot] > 0))?;
        for batch in wanted.chunks(batch(wishes.all().count())) {
            wishes.all().for_each(|(layer, _)| layer.fetch(batch.iter().copied()));
            for &slot in batch {
                watch.spend(past.histories / 64 + 1)?;
                let (index, unit) = (slot - slots.start, Unit { slot, count: counts[slot] });
                let changes = due.first().map_or([&[][..]; 2], |moves| moves.of(index));
                if credit > 0 && wishes.veil(unit, changes, (scratch, costs), watch)? {
                    credit += 1;
                } else {
                    credit = credit.saturating_sub(1);
                    self.list((stratum, index), &due, (scratch, costs), watch)?;
                }
            }
        }
        Ok(due)
    }

    /// Adds a unit with no veil.
    pub fn list(
        &self,
        (stratum, index): (usize, usize),
        due: &Due,
        work: (&mut Scratch, &mut Costs),
        watch: &Watch,
    ) -> Result<()> {
        let slot = self.strata.range(stratum).start + index;
        let due = self.rotations.iter().zip(due).map(|((layer, _), own)| (*layer, own.of(index)));
        self.wishes.list(Unit { slot, count: self.counts[slot] }, due, work, watch)
    }
}
