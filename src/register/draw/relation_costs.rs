//! What the relations make one unit cost in each history.

use super::layer::Layer;
use crate::base::bitmap::{self, Bitmap};
use crate::base::{memory, watch::Watch};
use crate::error::Result;
use crate::register::state::numbering::Seat;
use crate::register::table::HistorySet;
use crate::solver::assignment::Costs;

pub struct RelationCosts<'a> {
    /// Each related survey, and what it adds to the cost of a history in which it has the unit.
    pub layers: Vec<(Layer<'a>, i64)>,
    /// The same for the earlier waves that count only outside the kept one, and its number in `layers`.
    pub outside: Vec<(Layer<'a>, i64)>,
    pub kept: Option<usize>,
}

pub struct Scratch {
    /// The costs of one unit. All zero between units.
    sums: Vec<i64>,
    set: Bitmap,
    /// The histories of one unit, and some of those.
    listed: Vec<u16>,
    staying: Vec<u16>,
}

impl Scratch {
    pub fn new(histories: usize) -> Result<Self> {
        Ok(Self {
            sums: memory::filled(histories, 0)?,
            set: Bitmap::new(histories)?,
            listed: HistorySet::buffer(histories)?,
            staying: HistorySet::buffer(histories)?,
        })
    }
}

impl<'a> RelationCosts<'a> {
    pub fn all(&self) -> impl Iterator<Item = &(Layer<'a>, i64)> {
        self.layers.iter().chain(&self.outside)
    }

    /// Whether some survey is avoided or rotated, and one at most is kept.
    pub fn suit_veils(&self, rotates: bool) -> bool {
        let kept = self.all().filter(|(_, cost)| *cost < 0).count();
        kept <= 1 && (rotates || self.all().count() > 1)
    }

    /// Adds a unit that is to be in `count` histories, with every cost. `due` has those in which it is
    /// to leave a rotated survey and to come back, with the number of that in `layers`.
    pub fn list<'d>(
        &self,
        (seat, count): (Seat, u32),
        due: impl ExactSizeIterator<Item = (usize, [&'d [u32]; 2])> + Clone,
        (scratch, costs): (&mut Scratch, &mut Costs),
        watch: &Watch,
    ) -> Result<()> {
        let (Self { layers, outside, kept }, Scratch { sums, set, listed, .. }) = (self, scratch);
        // One relation needs no sums, and its histories are sorted already.
        if let ([(layer, cost)], [], 0) = (&layers[..], &outside[..], due.len()) {
            let held = layer.of(seat).read(listed);
            watch.spend(held.len())?;
            return costs.push_alike(count, held, *cost);
        }
        set.clear();
        let (sums, touched, mut size) = (&mut sums[..], set.bytes_mut(), 0);
        let mut add = |sums: &mut [i64], m: usize, cost: i64| {
            sums[m] += cost;
            bitmap::insert(touched, m as u16);
            size += 1;
        };
        for &(ref layer, cost) in outside {
            layer.of(seat).for_each(listed, |m| add(sums, m, cost));
        }
        if let Some(kept) = *kept {
            layers[kept].0.of(seat).for_each(listed, |m| sums[m] = 0);
        }
        due.clone().flat_map(|(_, [_, back])| back).for_each(|&m| sums[m as usize] = 0);
        for &(ref layer, cost) in layers {
            layer.of(seat).for_each(listed, |m| add(sums, m, cost));
        }
        for (rotated, [due, back]) in due {
            back.iter().for_each(|&m| add(sums, m as usize, layers[rotated].1));
            due.iter().for_each(|&m| add(sums, m as usize, -2 * layers[rotated].1));
        }
        let columns = bitmap::list(set.bytes(), size, listed);
        watch.spend(size + 4 * (columns.len() + layers.len() + outside.len()))?;
        costs.push(count, columns, |&m| std::mem::take(&mut sums[usize::from(m)]))
    }

    /// The same with a veil over the histories that cost something, for wishes that suit one. It adds
    /// nothing, and says so, if the unit may need some of those or has too few to be worth a veil.
    pub fn veil(
        &self,
        (seat, count): (Seat, u32),
        [due, back]: [&[u32]; 2],
        (scratch, costs): (&mut Scratch, &mut Costs),
        watch: &Watch,
    ) -> Result<bool> {
        let Scratch { set: veil, listed, staying, .. } = scratch;
        let mut size = due.len();
        let mut cover = |layer: &Layer, veil: &mut Bitmap| {
            size += layer.of(seat).bytes.len() - 1;
            layer.of(seat).add_to(veil);
        };
        veil.clear();
        veil.extend(due.iter().map(|&m| m as u16));
        let (mut length, mut worth) = (0, -1);
        for (layer, cost) in &self.layers {
            match *cost < 0 {
                true => (length, worth) = (layer.of(seat).read(listed).len(), *cost),
                false => cover(layer, veil),
            }
        }
        let kept = &mut listed[..length + back.len()];
        if !back.is_empty() {
            kept[length..].iter_mut().zip(back).for_each(|(own, &m)| *own = m as u16);
            kept.sort_unstable();
        }
        let (mut stay, bytes) = (0, veil.bytes_mut());
        for &m in &*kept {
            staying[stay] = m;
            stay += usize::from(bitmap::insert(bytes, m));
        }
        // Where the unit is both kept and avoided, only the sum can tell which wins.
        if stay + due.len() < kept.len() {
            return Ok(false);
        }
        self.outside.iter().for_each(|(layer, _)| cover(layer, veil));
        watch.spend(2 * (size + stay) + 4 * (self.layers.len() + self.outside.len()))?;
        Ok(8 * size >= veil.bytes().len()
            && costs.push_veiled(count, &staying[..stay], worth, veil)?)
    }
}
