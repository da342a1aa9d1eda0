//! What a caller has declared, and a plan will not do.

use super::Plan;
use crate::base::{fixed, memory};
use crate::design::Design;
use crate::error::Result;
use crate::options::Scheme;
use crate::warning::doubt;

/// The designs whose draws will not follow the scheme that they declare.
pub(super) fn off_scheme(designs: &[Design], plan: &Plan) -> Result<Vec<usize>> {
    let is_random = |pi: &[u64]| pi.iter().copied().any(fixed::is_random);
    let departs = |design: usize, scheme: Scheme| match plan {
        Plan::Frame(plan) => is_random(&plan.designs()[design].pi),
        Plan::Listed(plan) => !plan.keeps(design),
        Plan::Redesign(plan) => design == 1 && !plan.follows(scheme),
    };
    let declared = designs.iter().map(|design| design.scheme).enumerate();
    let off = declared.filter(|&(d, scheme)| scheme.is_declared() && departs(d, scheme));
    memory::collect(off.map(|(design, _)| design))
}

/// Warns of each order that the plan takes no account of.
pub(super) fn doubt_orders(designs: &[Design], plan: &Plan) {
    for (d, design) in designs.iter().enumerate().filter(|(_, d)| d.order.is_some()) {
        if design.samples.is_some() {
            doubt_listed_order(d, design, design.order_is_late);
        } else if matches!(plan, Plan::Redesign(_)) && d == 0 {
            // The last wave's design comes back with its order, and rightly with no scheme.
            let is_panel = !design.scheme.is_declared() && designs[1].order.is_some();
            if design.scheme != Scheme::Systematic && !is_panel {
                doubt!(
                    "the sort order of <design 0> has no effect, because an old design's order \
                         counts only if it is declared systematic; to spread the new sample, give \
                         <design 1> an order"
                );
            }
        }
    }
}

/// A list follows an order only if the systematic scheme made it from that order.
pub(super) fn doubt_listed_order(d: usize, design: &Design, is_late: bool) {
    if design.order.is_some() && (design.scheme != Scheme::Systematic || is_late) {
        doubt!(
            "the sort order of <design {d}> has no effect on its list of samples; give the order and \
             the systematic scheme before <step list>, or use a frame design, with no list"
        );
    }
}

pub(super) fn doubt_order_of_numbers(d: usize, design: &Design) {
    if design.order.is_some() {
        doubt!(
            "the sort order of <design {d}> has no effect on a draw from permanent random numbers; \
             to spread the sample along it, use <step method2>"
        );
    }
}
