//! Rounds a flow bit by bit along closed trails.
//!
//! The arcs whose lowest bit is set meet every junction and hub an even number of times, so they
//! split into closed trails. A coin for each trail says whether its arcs go up, down, up, … by that
//! bit, or down, up, down, …. Either way the bit is cleared and every sum is kept.
//!
//! A junction has two odd arcs or none, so it is an edge between two hubs. One sweep over the
//! junctions, in random order, joins each edge to the paths that end at its hubs. A sweep back
//! undoes the joins and hands each trail's direction to its edges. Neither follows a trail, so
//! long trails cost nothing extra.

use crate::base::{memory, random::Random};
use crate::error::Result;

/// The most bits that one call rounds: three flows of one more bit fill a word.
pub const WINDOW: u32 = 20;
const LANE: u32 = WINDOW + 1;
const LOWEST_BITS: u64 = 1 | 1 << LANE | 1 << (2 * LANE);
/// Marks the edge that closes a trail.
const CLOSES: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Row {
    flows: u64,
    hubs: [u32; 3],
    junction: u32,
    /// The far end of the path that this edge's first hub was on when the edge joined it.
    far_end: u32,
}

impl Row {
    #[inline]
    pub fn new(junction: usize, hubs: [u32; 3], flows: [u64; 3]) -> Self {
        let flows = flows[0] | flows[1] << LANE | flows[2] << (2 * LANE);
        Self { flows, hubs, junction: junction as u32, far_end: 0 }
    }

    #[inline]
    fn flow(&self, arc: usize) -> u64 {
        self.flows >> (arc as u32 * LANE) & ((1 << LANE) - 1)
    }

    /// Adds to an arc's flow, unless that would take it outside `0..=whole`.
    pub fn try_add(&mut self, arc: usize, amount: i64, whole: u64) -> bool {
        let fits = self.flow(arc).checked_add_signed(amount).is_some_and(|flow| flow <= whole);
        if fits {
            self.flows = self.flows.wrapping_add_signed(amount << (arc as u32 * LANE));
        }
        fits
    }

    /// The hubs of the two odd arcs, or `spare` twice.
    #[inline]
    fn edge(&self, spare: u32) -> (u32, u32) {
        let odd = |arc: usize| self.flow(arc) & 1 == 1;
        let middle = pick(odd(1), self.hubs[1], spare);
        (pick(odd(0), self.hubs[0], middle), pick(odd(2), self.hubs[2], middle))
    }
}

/// A choice without a branch, which would be mispredicted half the time.
#[inline]
fn pick(condition: bool, yes: u32, no: u32) -> u32 {
    no ^ (yes ^ no) & u32::from(condition).wrapping_neg()
}

struct Paths {
    /// The other end of the path that ends at each hub, or the hub itself if none does.
    other_end: Vec<u32>,
    /// On the way back, whether the path that ends at each hub is directed away from it.
    starts_here: Vec<bool>,
    /// A hub outside the network, where rows with no odd arc do no harm.
    spare: u32,
}

impl Paths {
    #[inline(always)]
    fn join(&mut self, row: &mut Row) {
        let (u, v) = row.edge(self.spare);
        let (a, b) = (self.other_end[u as usize], self.other_end[v as usize]);
        self.other_end[u as usize] = u;
        self.other_end[v as usize] = v;
        row.far_end = a;
        if u == v || a != v {
            self.other_end[a as usize] = b;
            self.other_end[b as usize] = a;
        } else {
            row.far_end = CLOSES;
        }
    }

    /// Directs the row's edge, moves its two odd flows, and drops the cleared bit.
    #[inline(always)]
    fn direct(&mut self, row: &mut Row, random: &mut Random) {
        let (u, v) = row.edge(self.spare);
        let forward = match self.starts_here.get(row.far_end as usize) {
            Some(&starts) => starts,
            None => random.next_u32() & 1 == 1,
        };
        self.starts_here[u as usize] = !forward;
        self.starts_here[v as usize] = forward;
        let odd = row.flows & LOWEST_BITS;
        let first = odd & odd.wrapping_neg();
        let raised = first ^ odd & u64::from(forward).wrapping_neg();
        row.flows = (row.flows - odd) / 2 + raised;
    }

    /// Finishes one bit and starts the next in a single pass over memory.
    fn sweep<'a>(&mut self, rows: impl Iterator<Item = &'a mut Row>, random: &mut Random) {
        for row in rows {
            self.direct(row, random);
            self.join(row);
        }
    }
}

/// Rounds flows of `bits` fractional bits, and writes each junction's three bits to `rounded`.
pub fn round(
    mut rows: Vec<Row>,
    bits: u32,
    hubs: usize,
    random: &mut Random,
    rounded: &mut [u8],
) -> Result<()> {
    let mut paths = Paths {
        other_end: memory::collect(0..hubs as u32 + 1)?,
        starts_here: memory::filled(hubs + 1, false)?,
        spare: hubs as u32,
    };
    random.shuffle(&mut rows);
    rows.iter_mut().for_each(|row| paths.join(row));
    for bit in 0..bits {
        if bit % 2 == 0 {
            paths.sweep(rows.iter_mut().rev(), random);
        } else {
            paths.sweep(rows.iter_mut(), random);
        }
    }
    for row in &rows {
        rounded[row.junction as usize] = (row.flow(0) | row.flow(1) << 1 | row.flow(2) << 2) as u8;
    }
    Ok(())
}
