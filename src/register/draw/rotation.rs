//! Which units of a kept survey are due to leave, in each history.

use super::layer::{fetched, Layer};
use super::leavers::Cohorts;
use super::pattern::Cycle;
use crate::base::{dice::Dice, lists::Lists, memory, random::Random, watch::Watch};
use crate::design::Pattern;
use crate::error::{quoted, Result};
use crate::register::panels::waves::WHOLE_TURN;
use crate::register::state::numbering::{Seat, Seats};
use crate::register::state::past::Past;
use crate::register::state::record::Relation;
use crate::register::table::HistorySet;
use crate::warning::doubt;

/// What a rotation asks of one stratum.
pub struct Moves {
    /// The kept survey.
    pub survey: usize,
    seats: Seats,
    /// For each of those, the histories in which its unit is due to leave.
    due: Lists,
    /// Under a pattern, those in which it is due back from a rest.
    back: Lists,
}

impl Moves {
    /// Both lists of one unit.
    pub fn of(&self, seat: Seat) -> [&[u32]; 2] {
        let own = self.seats.before(seat);
        [&self.due[own], if self.back.len() > 0 { &self.back[own] } else { &[] }]
    }
}

pub enum Rotation<'a> {
    Share(Share<'a>),
    Pattern(Cycle<'a>),
}

pub struct Share<'a> {
    share: f64,
    /// The kept survey, and the last wave of each round before its own, for one turn at most.
    waves: Vec<Layer<'a>>,
    /// Whether a unit that was in all of those has had its turn.
    is_whole_turn: bool,
}

impl<'a> Rotation<'a> {
    pub fn new(
        past: &'a Past,
        relation: &Relation,
        pattern: Option<Pattern>,
        layer: impl Fn(usize) -> Result<Layer<'a>>,
    ) -> Result<Self> {
        let (mut waves, mut rotated) = (Vec::new(), relation.share);
        memory::push(&mut waves, layer(relation.survey)?)?;
        for (wave, share) in past.turn_before(relation.survey, relation.share, pattern) {
            if past.surveys[wave].table.is_none() {
                let age =
                    pattern.map_or("a turn".to_owned(), |own| format!("{} waves", own.memory()));
                doubt!(
                    "wave {} has shed its histories, so service up to it is not counted and some \
                     units may stay past their turn; shed a wave only once it is more than {age} old",
                    quoted(&past.record(wave).name)
                );
                break;
            }
            memory::push(&mut waves, layer(wave)?)?;
            rotated += share;
        }
        Ok(match pattern {
            Some(pattern) => Self::Pattern(Cycle::new(pattern, waves)?),
            None => Self::Share(Share {
                share: relation.share,
                waves,
                is_whole_turn: rotated >= WHOLE_TURN,
            }),
        })
    }

    /// A stratum is given by its seats, and the number of histories that each is to be in.
    pub fn moves(
        &self,
        (seats, counts): (Seats, &[u32]),
        histories: usize,
        random: &mut Random,
        watch: &Watch,
    ) -> Result<Moves> {
        let (survey, [due, back]) = match self {
            Self::Pattern(cycle) => {
                (cycle.kept(), cycle.due_and_back((seats, counts), histories, random, watch)?)
            }
            Self::Share(own) => {
                (own.waves[0].survey, [own.due(seats, histories, random, watch)?, Lists::new()])
            }
        };
        Ok(Moves { survey, seats, due, back })
    }
}

impl Share<'_> {
    /// For each unit of one stratum, the histories in which it is due to leave.
    fn due(
        &self,
        seats: Seats,
        histories: usize,
        random: &mut Random,
        watch: &Watch,
    ) -> Result<Lists> {
        let depth = self.waves.len();
        let members = self.members(seats, histories, watch)?;
        watch.spend(16 * histories * depth)?;
        let cohort =
            |member: &u32| (member & 0xffff) as usize * histories + (member >> 16) as usize;
        let mut cohorts = Cohorts::new(histories, depth, members.items().iter().map(cohort))?;
        cohorts.rotate(self.share, self.is_whole_turn, random)?;
        let dice = &mut Dice::new(random);
        let (mut due, mut leaving) = (Lists::new(), memory::filled(histories, 0)?);
        for own in members.iter() {
            watch.spend(4 * own.len() + 1)?;
            let mut found = 0;
            for member in own {
                leaving[found] = member >> 16;
                found += usize::from(cohorts.next_leaves(cohort(member), dice));
            }
            due.push(leaving[..found].iter().copied())?;
        }
        Ok(due)
    }

    /// For each unit, the histories that hold it, each with the rounds before the last that it has
    /// served there in the low 16 bits.
    fn members(&self, seats: Seats, histories: usize, watch: &Watch) -> Result<Lists> {
        let (mut served, mut members) = (memory::filled(histories, 0u16)?, Lists::new());
        let (mut latest, mut buffer) =
            (HistorySet::buffer(histories)?, HistorySet::buffer(histories)?);
        let served = &mut served[..];
        for seat in fetched(&self.waves, seats) {
            let held = self.waves[0].of(seat).read(&mut latest);
            // What earlier units left in the other histories is never looked at.
            held.iter().for_each(|&m| served[usize::from(m)] = 0);
            for (earlier, rounds) in
                self.waves[1..].iter().zip(0..).take_while(|_| !held.is_empty())
            {
                let set = earlier.of(seat);
                watch.spend(2 * set.bytes.len())?;
                set.for_each(&mut buffer, |m| served[m] += u16::from(served[m] == rounds));
            }
            watch.spend(2 * held.len() + 1)?;
            members.push(
                held.iter().map(|&m| u32::from(m) << 16 | u32::from(served[usize::from(m)])),
            )?;
        }
        Ok(members)
    }
}
