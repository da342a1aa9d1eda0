//! The paper's methods, on designs that list their samples.

mod change;
mod constraints;
mod controlled;
mod costs;
mod draws;
mod fit;
mod inclusion;
mod joint;
mod margin;
mod method1;
mod method2;
mod nearest;
mod plan;
mod pricing;
mod transport;

pub use change::DesignChange;
pub use controlled::solve_controlled;
pub use fit::resolve;
pub use method1::hopeless;
pub use nearest::check_nearest;
pub use plan::{ListedPlan, Pair};

use crate::base::watch::Watch;
use crate::design::ListedDesign;
use crate::error::{error, Result};
use crate::options::{Goal, Method, Objective};
use costs::PairCosts;
use margin::Margin;

/// Two listed designs to coordinate.
struct Coordination<'a> {
    designs: [&'a ListedDesign; 2],
    goal: Goal,
    objective: Objective,
    watch: &'a Watch<'a>,
}

pub fn solve(
    designs: Vec<ListedDesign>,
    method: Method,
    goal: Goal,
    objective: Objective,
    watch: &Watch,
) -> Result<ListedPlan> {
    let objective = if method == Method::Method2 { objective } else { Objective::Overlap };
    let task = Coordination { designs: [&designs[0], &designs[1]], goal, objective, watch };
    let kept = match method {
        Method::Method2 | Method::Controlled(_) => [false, false],
        Method::Successive => [true, false],
        Method::Transport | Method::Ipf => [true, true],
        Method::Method1 | Method::Nearest => {
            let (pairs, kept) =
                if method == Method::Method1 { task.method1()? } else { task.nearest()? };
            return ListedPlan::solved(designs, pairs, kept, goal, watch);
        }
    };
    let margins = task.margins(kept)?;
    let pairs =
        if method == Method::Ipf { task.ipf(&margins)? } else { task.best_pairs(&margins)? };
    ListedPlan::solved(designs, pairs, kept, goal, watch)
}

impl Coordination<'_> {
    fn kept(&self, side: usize) -> Result<Margin> {
        Margin::kept(
            given_probabilities(self.designs[side]).map_err(|error| error.in_design(side))?,
        )
    }

    fn margins(&self, kept: [bool; 2]) -> Result<[Margin; 2]> {
        let margin = |side: usize| match kept[side] {
            true => self.kept(side),
            false => {
                Margin::free(self.designs[side], self.watch).map_err(|error| error.in_design(side))
            }
        };
        Ok([margin(0)?, margin(1)?])
    }

    /// The costs between two margins, whose rows are the samples of design `side`.
    fn pair_costs(&self, margins: &[Margin; 2], side: usize) -> Result<PairCosts> {
        let [rows, columns] = [side, 1 - side].map(|s| (self.designs[s], &margins[s].samples[..]));
        PairCosts::new(rows, columns, self.goal, self.objective, self.watch)
    }

    /// A plan of least cost with these margins.
    fn best_pairs(&self, margins: &[Margin; 2]) -> Result<Vec<Pair>> {
        match leading_side(margins) {
            Some(side) => self.simplex(margins, side),
            None => self.transport(margins),
        }
    }
}

/// The design whose samples come first in the simplex method. Two kept margins have no need of it.
fn leading_side(margins: &[Margin; 2]) -> Option<usize> {
    match margins.each_ref().map(|margin| margin.rows.is_some()) {
        [false, false] => None,
        [true, false] => Some(1),
        _ => Some(0),
    }
}

/// The sample probabilities of a design that a method has to keep.
pub fn given_probabilities(design: &ListedDesign) -> Result<&[f64]> {
    design.list.probabilities().map(|_| &design.probabilities[..]).ok_or_else(|| {
        error!(
            InvalidArgument,
            "this method keeps its sample probabilities, but it has none; give them with \
             <step samples>, or use <step method2>"
        )
    })
}
