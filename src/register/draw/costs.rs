//! What it costs to put each unit of a stratum in each history, from that unit's past there.

use super::layer::{batch, Layer};
use super::relation_costs::{RelationCosts, Scratch};
use super::rotation::{Moves, Rotation};
use super::weights;
use crate::base::{memory, threads, watch::Watch};
use crate::design::Pattern;
use crate::error::Result;
use crate::options::Goal;
use crate::register::frames::frame::Frame;
use crate::register::frames::seating::Seating;
use crate::register::state::key::Purpose;
use crate::register::state::numbering::{BySeat, Seat};
use crate::register::state::past::Past;
use crate::register::state::record::{PanelLink, Relation};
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
    seating: &'a Seating,
    /// The number of histories that each unit is to be in.
    counts: &'a BySeat<u32>,
    relation_costs: RelationCosts<'a>,
    /// Each rotation, with the number of its layer.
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
        (seating, counts): (&'a Seating, &'a BySeat<u32>),
        watch: &Watch,
    ) -> Result<Self> {
        let seat_of = seating.places.inverse(frame.len())?;
        let new = |survey: usize, watch: &Watch| {
            watch.spend(4 * frame.len())?;
            Layer::new(past, survey, frame, &seat_of, seating.places.len())
        };
        let related = |k: usize, watch: &Watch| new(relations[k].survey, watch);
        let related = threads::map(relations.len(), watch, related)?;
        let layer = |survey: usize| match related.binary_search_by_key(&survey, |own| own.survey) {
            Ok(k) => Ok(related[k].clone()),
            Err(_) => new(survey, watch),
        };
        let (mut layers, mut outside, mut rotations) = (Vec::new(), Vec::new(), Vec::new());
        let link = PanelLink::of_draw(relations);
        for (k, worth) in weights::worth(relations)?.into_iter().enumerate() {
            let relation = &relations[k];
            if relation.share > 0.0 {
                let is_panel = link.is_some_and(|link| link.previous == relation.survey);
                let rotation = Rotation::new(past, relation, pattern.filter(|_| is_panel), layer)?;
                memory::push(&mut rotations, (layers.len(), rotation))?;
            }
            let cost = if relation.goal == Goal::Maximize { -worth } else { worth };
            let list = if for_outsiders[k] { &mut outside } else { &mut layers };
            memory::push(list, (layer(relation.survey)?, cost))?;
        }
        let link = link.filter(|_| !outside.is_empty());
        let kept = link
            .and_then(|link| layers.iter().position(|(layer, _)| layer.survey == link.previous));
        Ok(Self {
            past,
            seating,
            counts,
            relation_costs: RelationCosts { layers, outside, kept },
            rotations,
        })
    }

    /// Fills the workspace's costs with each unit of a stratum that is to be in some history.
    /// The same stratum always gets the same costs.
    pub fn price(&self, stratum: usize, workspace: &mut Workspace, watch: &Watch) -> Result<Due> {
        let Self { past, seating, counts, relation_costs, rotations } = self;
        let Workspace { costs, scratch } = workspace;
        let seats = seating.seats(stratum);
        let random = &mut past.key.random(Purpose::Rotation, past.surveys.len(), stratum);
        let due = memory::try_collect(rotations.iter().map(|(_, rotation)| {
            rotation.moves((seats, counts.of(seats)), past.histories, random, watch)
        }))?;
        costs.clear();
        let mut credit = if relation_costs.suit_veils(!due.is_empty()) { TRIES } else { 0 };
        let wanted = memory::collect(seats.iter().filter(|&seat| counts[seat] > 0))?;
        for batch in wanted.chunks(batch(relation_costs.all().count())) {
            relation_costs.all().for_each(|(layer, _)| layer.fetch(batch.iter().copied()));
            for &seat in batch {
                watch.spend(past.histories / 64 + 1)?;
                let changes = due.first().map_or([&[][..]; 2], |moves| moves.of(seat));
                if credit > 0
                    && relation_costs.veil(
                        (seat, counts[seat]),
                        changes,
                        (scratch, costs),
                        watch,
                    )?
                {
                    credit += 1;
                } else {
                    credit = credit.saturating_sub(1);
                    self.list(seat, &due, (scratch, costs), watch)?;
                }
            }
        }
        Ok(due)
    }

    /// Adds a unit with no veil.
    pub fn list(
        &self,
        seat: Seat,
        due: &Due,
        work: (&mut Scratch, &mut Costs),
        watch: &Watch,
    ) -> Result<()> {
        let due = self.rotations.iter().zip(due).map(|((layer, _), own)| (*layer, own.of(seat)));
        self.relation_costs.list((seat, self.counts[seat]), due, work, watch)
    }
}
