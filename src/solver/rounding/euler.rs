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

use crate::base::watch::{Watch, CHUNK};
use crate::base::{cache, memory, random::Random};
use crate::error::Result;

/// The most bits that one call rounds: three flows of one more bit fill a word.
pub const WINDOW: u32 = 20;
/// A word holds three flows side by side, each in a lane of this many bits.
const LANE: u32 = WINDOW + 1;
/// Picks the last bit of each lane, which is set if that flow is odd.
const LOWEST_BITS: u64 = 1 | 1 << LANE | 1 << (2 * LANE);
/// Marks the edge that closes a trail.
const CLOSES: u32 = u32::MAX;
/// So many hubs stay in the cache, and need not be fetched ahead.
const CACHED_HUBS: usize = 1 << 15;

/// A junction, packed so that a sweep reads little memory.
#[derive(Clone, Copy)]
pub struct Row {
    flows: u64,
    /// The last is the spare hub, where a row with no odd arc does no harm.
    hubs: [u32; 4],
    junction: u32,
    /// The far end of the path that this edge's first hub was on when the edge joined it.
    far_end: u32,
}

impl Row {
    /// `spare` is the number of hubs in the network.
    #[inline]
    pub fn new(junction: usize, [a, b, c]: [u32; 3], spare: usize, flows: [u64; 3]) -> Self {
        let flows = flows[0] | flows[1] << LANE | flows[2] << (2 * LANE);
        Self { flows, hubs: [a, b, c, spare as u32], junction: junction as u32, far_end: 0 }
    }

    #[inline]
    fn flow(&self, arc: usize) -> u64 {
        self.flows >> (arc as u32 * LANE) & ((1 << LANE) - 1)
    }

    /// Adds to an arc's flow, unless that would take it outside `0..=whole`.
    pub fn try_add(&mut self, arc: usize, amount: i64, whole: u64) -> bool {
        let fits = self.flow(arc).checked_add_signed(amount).is_some_and(|flow| flow <= whole);
        if fits {
            // The new flow fits its lane, so nothing is carried to or borrowed from the next.
            self.flows = self.flows.wrapping_add_signed(amount << (arc as u32 * LANE));
        }
        fits
    }

    /// The hubs of the two odd arcs. Indexing avoids branches that would go wrong half the time.
    #[inline(always)]
    fn edge(&self, flows: u64) -> (u32, u32) {
        // The lanes start at bits 0, 21 and 42, and bit 63 stands in if no arc is odd. Dividing
        // those by 16 gives 0, 1, 2 and 3: the arc's hub, or the spare one.
        let hub = |odd: u64| self.hubs[(odd | 1 << 63).trailing_zeros() as usize / 16];
        let odd = flows & LOWEST_BITS;
        // Subtracting 1 clears the lowest set bit and sets only bits below it, so `&` drops one arc.
        (hub(odd), hub(odd & odd.wrapping_sub(1)))
    }
}

#[derive(Clone, Copy)]
struct Hub {
    /// The other end of the path that ends here, or this hub itself if none does.
    other_end: u32,
    /// On the way back, whether the path that ends here is directed away from here.
    starts_here: bool,
}

/// Adds the row's edge from `u` to `v`. The paths `a … u` and `v … b` become one path `a … b`.
#[inline(always)]
fn join(hubs: &mut [Hub], row: &mut Row, flows: u64) {
    let (u, v) = row.edge(flows);
    let (a, b) = (hubs[u as usize].other_end, hubs[v as usize].other_end);
    hubs[u as usize].other_end = u;
    hubs[v as usize].other_end = v;
    // The edge closes a trail if `a == v && u != v`. Only a row with no odd arc has `u == v`, and
    // then `a` is that spare hub too, so adding 1 fails the test without a second branch.
    if a.wrapping_add(u32::from(u == v)) == v {
        row.far_end = CLOSES;
    } else {
        row.far_end = a;
        hubs[a as usize].other_end = b;
        hubs[b as usize].other_end = a;
    }
}

/// Directs the row's edge, moves its two odd flows, and returns the flows without the cleared bit.
#[inline(always)]
fn direct(hubs: &mut [Hub], row: &Row, random: &mut Random) -> u64 {
    let (u, v) = row.edge(row.flows);
    // `CLOSES` is no hub's number, so the edge that closed a trail tosses that trail's coin.
    let forward = match hubs.get(row.far_end as usize) {
        Some(hub) => hub.starts_here,
        None => coin(random),
    };
    hubs[u as usize].starts_here = !forward;
    hubs[v as usize].starts_here = forward;
    let odd = row.flows & LOWEST_BITS;
    // `odd & -odd` is the first odd arc, and an exclusive or with both turns it into the second.
    let raised = (odd & odd.wrapping_neg()) ^ (odd * u64::from(forward));
    // With every lane even, one division halves all three. The raised arc gets (flow + 1) / 2.
    (row.flows - odd) / 2 + raised
}

#[cold]
fn coin(random: &mut Random) -> bool {
    random.next_u32() & 1 == 1
}

/// Finishes one bit and starts the next, so that both take a single pass over memory.
#[inline(always)]
fn advance(hubs: &mut [Hub], row: &mut Row, random: &mut Random) {
    let flows = direct(hubs, row, random);
    row.flows = flows;
    join(hubs, row, flows);
}

/// Takes a step for each row, in order or backwards.
#[inline(never)]
fn sweep<const BACKWARDS: bool>(
    hubs: &mut [Hub],
    rows: &mut [Row],
    watch: &Watch,
    mut step: impl FnMut(&mut [Hub], &mut Row),
) -> Result<()> {
    let (count, are_scattered) = (rows.len(), hubs.len() > CACHED_HUBS);
    let at = |done: usize| if BACKWARDS { count.wrapping_sub(done + 1) } else { done };
    for start in (0..count).step_by(CHUNK) {
        watch.spend(CHUNK.min(count - start))?;
        for done in start..count.min(start + CHUNK) {
            if let Some(later) = rows.get(at(done + cache::AHEAD)).filter(|_| are_scattered) {
                for hub in [later.hubs[0], later.hubs[1], later.hubs[2], later.far_end] {
                    cache::prefetch(hubs, hub as usize);
                }
            }
            step(hubs, &mut rows[at(done)]);
        }
    }
    Ok(())
}

/// Rounds flows of `bits` fractional bits, and writes each junction's three bits to `rounded`.
pub fn round(
    mut rows: Vec<Row>,
    bits: u32,
    hubs: usize,
    random: &mut Random,
    rounded: &mut [u8],
    watch: &Watch,
) -> Result<()> {
    let mut hubs = memory::collect(
        (0..hubs as u32 + 1).map(|other_end| Hub { other_end, starts_here: false }),
    )?;
    random.shuffle_with(&mut rows, |steps| watch.spend(steps))?;
    sweep::<false>(&mut hubs, &mut rows, watch, |hubs, row| join(hubs, row, row.flows))?;
    for bit in 0..bits {
        match bit % 2 {
            0 => sweep::<true>(&mut hubs, &mut rows, watch, |hubs, row| advance(hubs, row, random)),
            _ => {
                sweep::<false>(&mut hubs, &mut rows, watch, |hubs, row| advance(hubs, row, random))
            }
        }?;
    }
    for row in &rows {
        rounded[row.junction as usize] = (row.flow(0) | row.flow(1) << 1 | row.flow(2) << 2) as u8;
    }
    Ok(())
}
