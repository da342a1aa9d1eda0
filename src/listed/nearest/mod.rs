//! The nearest plan: Method II's overlap, with the least harm to the designs.

mod face;
mod reference;
mod size;
mod unwanted;

pub use size::check_nearest;

use super::constraints::Vertex;
use super::margin::Margin;
use super::plan::TOLERANCE;
use super::{leading_side, Coordination, Pair};
use crate::base::lists::Lists;
use crate::error::{ensure, Result};
use crate::solver::{projection::Cell, simplex::LEAST_GAIN, transport::Transport};
use reference::Reference;

/// A reduced cost below this is zero. A plan loses at most this much overlap by it.
const TIGHT: f64 = 10.0 * LEAST_GAIN;

/// The best overlap that some margins allow.
struct Best {
    /// Which designs keep their sample probabilities.
    kept: [bool; 2],
    margins: [Margin; 2],
    /// The overlap that it loses against the bound.
    loss: f64,
    optimum: Optimum,
}

/// One optimal plan, with what tells which pairs the others may use.
#[allow(clippy::large_enum_variant)]
enum Optimum {
    Shipped(Transport, Vec<Pair>),
    /// The samples of the design with this number come first.
    Priced(usize, Vertex),
}

impl Coordination<'_> {
    /// The plan, and which designs it has to keep.
    pub(super) fn nearest(&self) -> Result<(Vec<Pair>, [bool; 2])> {
        let Best { kept, margins, loss, optimum } = self.best_and_least_changed()?;
        let reference = |side| Reference::new(self.designs[side], &margins[side], kept[side]);
        let references = [reference(0)?, reference(1)?];
        let pairs = match optimum {
            Optimum::Shipped(transport, pairs) => self.spread(&margins, &transport, &pairs)?,
            Optimum::Priced(side, vertex) => self.project(&margins, &references, side, vertex)?,
        };
        let pair_costs = self.pair_costs(&margins, 0)?;
        let lost = |pair: &Pair| f64::from(pair_costs.of_pair(pair.sample(0), pair.sample(1)));
        self.watch.spend(pairs.len() * pair_costs.words())?;
        ensure!(
            pairs.iter().map(|pair| pair.probability * lost(pair)).sum::<f64>()
                <= loss + 10.0 * TIGHT,
            Numerical,
            "rounding errors kept the plan from the best overlap; use <step method2>"
        );
        Ok((reference::in_lists(pairs, &references, self.watch)?, kept))
    }

    /// Keeps the designs that have sample probabilities, unless that loses overlap.
    fn best_and_least_changed(&self) -> Result<Best> {
        let given = self.designs.map(|design| design.list.probabilities().is_some());
        // On long lists the simplex method is far quicker than transportation, so it goes first
        // where the pairs may be too many. On short ones it is slower, and often not needed.
        let mut free = None;
        if given == [false; 2] || self.may_be_too_large() {
            let best = self.best([false; 2])?;
            self.check_size(&best)?;
            if given == [false; 2] {
                return Ok(best);
            }
            free = Some(best);
        }
        let keeping = self.best(given)?;
        if keeping.loss > TOLERANCE {
            let free = free.map_or_else(|| self.best([false; 2]), Ok)?;
            if keeping.loss > free.loss + TOLERANCE {
                return Ok(free);
            }
        }
        self.check_size(&keeping)?;
        Ok(keeping)
    }

    fn best(&self, kept: [bool; 2]) -> Result<Best> {
        let margins = self.margins(kept)?;
        let side = leading_side(&margins);
        let pair_costs = self.pair_costs(&margins, side.unwrap_or(0))?;
        let lost =
            |i: u32, j: u32, p: f64| p * f64::from(pair_costs.of_pair(i as usize, j as usize));
        let (loss, optimum) = if let Some(side) = side {
            let vertex = self.vertex(&margins, side)?;
            let loss = vertex.cells.iter().map(|&(i, j, p)| lost(i, j, p)).sum();
            (loss, Optimum::Priced(side, vertex))
        } else {
            let (transport, pairs) = self.ship(&margins)?;
            let loss = pairs.iter().map(|x| lost(x.first, x.second, x.probability)).sum();
            (loss, Optimum::Shipped(transport, pairs))
        };
        Ok(Best { kept, margins, loss, optimum })
    }
}

/// The simplex method stops once the cost is next to nothing, and may leave slivers on pairs that
/// are not tight. To count those as tight would let the plan pour probability into them.
fn cells_on(tight: &Lists, mut cells: Vec<Cell>) -> Vec<Cell> {
    cells.retain(|(i, j, _)| tight[*i as usize].binary_search(j).is_ok());
    cells
}
