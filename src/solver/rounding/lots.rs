//! Lets many small junctions take part in the rounding as one.
//!
//! A junction is a choice of one arc: the one set to 1 if its flows add to 1, or to 0 if they add
//! to 2. It is *small* if one choice is nearly sure. Small junctions with the same hubs and the
//! same usual choice form a *pool*. Those of a large pool are dealt at random into light *lots*. A
//! lot is rounded as one junction, and any unusual choice that it makes goes to one member, in
//! proportion to that member's chance of it.
//!
//! Two members of a lot exclude each other. Settling a whole pool that way would keep some pairs
//! apart for good; here two junctions share a lot in at most one draw of `LEAST_LOTS`.

use super::{Junction, Network};
use crate::base::fixed::{self, ONE};
use crate::base::random::{self, Random};
use crate::base::{cache, memory, watch::Watch};
use crate::error::Result;

// These shape the draw that a seed gives, so they must not change.
const SMALL: u64 = ONE / 8;
const LOTS_PER_UNUSUAL_CHOICE: u64 = 4;
const LEAST_LOTS: u32 = 32;
/// One junction in this many votes. The pools and their masses need only be roughly right.
const POLL: usize = 4;
const BATCH: usize = 256;

const NONE: u32 = u32::MAX;

/// What the junctions of a pool have in common.
#[derive(Clone, Copy, Default, PartialEq)]
struct Kind {
    hubs: [u32; 3],
    /// The rounded flows of the usual choice, a bit for each arc.
    usual: u32,
}

impl Kind {
    /// A small junction's kind, and how far each flow is from its usual value.
    #[inline(always)]
    fn of(Junction { hubs, flows }: Junction) -> Option<(Self, [u64; 3])> {
        let high = flows.map(|flow| flow >= ONE / 2);
        let usual = u32::from(high[0]) | u32::from(high[1]) << 1 | u32::from(high[2]) << 2;
        let departures = flows.map(|flow| flow.min(ONE - flow));
        (unusual(departures) < SMALL).then_some((Self { hubs, usual }, departures))
    }

    /// Each first hub has room for one pool whose flows add to an odd number, and one even.
    #[inline(always)]
    fn place(&self) -> usize {
        // Bit i of the constant is the parity of i: it is set for 1, 2, 4 and 7.
        2 * self.hubs[0] as usize + (0b1001_0110 >> self.usual & 1)
    }
}

/// The chance of an unusual choice. Each such choice moves two arcs, the usual one and one other,
/// so the three departures count it twice.
#[inline(always)]
fn unusual([a, b, c]: [u64; 3]) -> u64 {
    (a + b + c) / 2
}

#[derive(Clone, Copy, Default)]
struct Pool {
    kind: Kind,
    first_lot: u32,
    lots: u32,
}

/// The large pools of a network.
pub struct Pools {
    by_place: Vec<Pool>,
    lots: usize,
}

impl Pools {
    /// Finds the dominant pool of each place by Boyer and Moore's vote, if any is large enough.
    pub fn find(network: &impl Network, watch: &Watch) -> Result<Option<Self>> {
        if network.junctions() < network.hubs().saturating_mul(LEAST_LOTS as usize) {
            return Ok(None);
        }
        // The candidate, its lead in votes, and its unusual choices in units of 2^-32.
        let mut votes = memory::filled(2 * network.hubs(), (Kind::default(), 0u32, 0u64))?;
        for block in 0..network.junctions() / POLL {
            watch.spend(4)?;
            let index = POLL * block + (random::mix(block as u64) % POLL as u64) as usize;
            let Some((kind, departures)) = Kind::of(network.junction(index)) else { continue };
            let (candidate, lead, mass) = &mut votes[kind.place()];
            if *lead == 0 && *candidate != kind {
                (*candidate, *mass) = (kind, 0);
            }
            let agrees = *candidate == kind;
            // The lead goes up or down by one, and only a vote in favour adds its mass.
            *lead = *lead + 2 * u32::from(agrees) - 1;
            *mass += u64::from(agrees) * (unusual(departures) >> (fixed::BITS - 32));
        }
        let mut total = 0;
        let by_place = memory::collect(votes.into_iter().map(|(kind, _, mass)| {
            // The poll saw one junction in `POLL`, and the shift undoes the units of 2^-32.
            let lots = ((mass * POLL as u64 * LOTS_PER_UNUSUAL_CHOICE) >> 32) as u32;
            let lots = if lots >= LEAST_LOTS { lots } else { 0 };
            total += lots;
            Pool { kind, first_lot: total - lots, lots }
        }))?;
        Ok((total > 0).then_some(Self { by_place, lots: total as usize }))
    }

    /// Deals the lots, and writes each member's usual choice to `rounded`.
    pub fn deal<'a, N: Network>(
        &'a self,
        network: &'a N,
        random: &mut Random,
        rounded: &mut [u8],
        watch: &Watch,
    ) -> Result<Dealt<'a, N>> {
        let mut lots = memory::with_capacity(self.lots)?;
        for (pool, place) in self.by_place.iter().zip(0..) {
            lots.extend((0..pool.lots).map(|_| Lot { departures: [0; 3], last: NONE, place }));
        }
        let (mut previous, mut singles) = (memory::filled(rounded.len(), NONE)?, Vec::new());
        // The lots lie all over memory. Filling them a batch at a time lets the misses overlap.
        let mut batch = memory::with_capacity(BATCH)?;
        for start in (0..rounded.len()).step_by(BATCH) {
            watch.spend(BATCH)?;
            memory::reserve(&mut singles, BATCH)?;
            for (index, rounded) in (start..).zip(rounded[start..].iter_mut().take(BATCH)) {
                let member = Kind::of(network.junction(index)).and_then(|(kind, departures)| {
                    let pool = &self.by_place[kind.place()];
                    (pool.lots > 0 && pool.kind == kind).then_some((pool, departures))
                });
                let Some((pool, departures)) = member else {
                    singles.push(index as u32);
                    continue;
                };
                let lot = pool.first_lot + random.below(pool.lots.into()) as u32;
                cache::prefetch(&lots, lot as usize);
                batch.push((index as u32, lot, departures));
                *rounded = pool.kind.usual as u8;
            }
            for (index, lot, departures) in batch.drain(..) {
                let lot = &mut lots[lot as usize];
                let together = [0, 1, 2].map(|arc| lot.departures[arc] + departures[arc]);
                if unusual(together) <= ONE {
                    lot.departures = together;
                    previous[index as usize] = std::mem::replace(&mut lot.last, index);
                } else {
                    singles.push(index);
                }
            }
        }
        Ok(Dealt { network, pools: self, lots, previous, singles })
    }
}

struct Lot {
    departures: [u64; 3],
    /// Its members form a chain from this one.
    last: u32,
    place: u32,
}

/// The network of the lots, followed by the junctions that are in none.
pub struct Dealt<'a, N> {
    network: &'a N,
    pools: &'a Pools,
    lots: Vec<Lot>,
    previous: Vec<u32>,
    singles: Vec<u32>,
}

impl<N: Network> Dealt<'_, N> {
    /// Turns a rounding of this network into one of the original.
    pub fn hand_out(&self, choices: &[u8], random: &mut Random, rounded: &mut [u8]) -> Result<()> {
        let mut searches = Vec::new();
        for (lot, &choice) in self.lots.iter().zip(choices) {
            let changed = u32::from(choice) ^ self.pools.by_place[lot.place as usize].kind.usual;
            // An unusual choice changes the usual arc and one other. The usual arc departs by as much
            // as both others together, so the one that departs less tells which choice was made.
            let arcs = (0..3).filter(|arc| changed >> arc & 1 == 1);
            if let Some(arc) = arcs.min_by_key(|&arc| lot.departures[arc]) {
                let point = random.below(lot.departures[arc]) as i64;
                memory::push(&mut searches, (point, lot.last as usize, arc, choice))?;
            }
        }
        // All lots walk their chains in step, again so that the cache misses overlap.
        while !searches.is_empty() {
            for (point, member, arc, _) in &mut searches {
                let flow = self.network.junction(*member).flows[*arc];
                *point -= flow.min(ONE - flow) as i64;
            }
            searches.retain_mut(|(point, member, _, choice)| {
                match point {
                    ..0 => rounded[*member] = *choice,
                    _ => *member = self.previous[*member] as usize,
                }
                *point >= 0
            });
        }
        for (&index, &choice) in self.singles.iter().zip(&choices[self.lots.len()..]) {
            rounded[index as usize] = choice;
        }
        Ok(())
    }
}

impl<N: Network> Network for Dealt<'_, N> {
    fn hubs(&self) -> usize {
        self.network.hubs()
    }

    fn junctions(&self) -> usize {
        self.lots.len() + self.singles.len()
    }

    #[inline(always)]
    fn junction(&self, index: usize) -> Junction {
        let Some(lot) = self.lots.get(index) else {
            return self.network.junction(self.singles[index - self.lots.len()] as usize);
        };
        let Kind { hubs, usual } = self.pools.by_place[lot.place as usize].kind;
        // The flow is the departure where the usual value is 0, and 1 less the departure where it is 1.
        let flow = |arc: usize| (ONE * u64::from(usual >> arc & 1)).abs_diff(lot.departures[arc]);
        Junction { hubs, flows: [0, 1, 2].map(flow) }
    }
}
