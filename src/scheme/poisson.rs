//! The schemes that reweight Poisson sampling.
//!
//! Maximum entropy sampling is Poisson sampling given its size, with odds fitted to the inclusion
//! probabilities. Simple random sampling is the case of equal odds. Sampford's design also weights
//! each sample by the sum of 1 − π over its units. So the chance of a subset of a part is its
//! Poisson chance, times the chance that the rest of the stratum supplies the missing number.

use super::{subsets, Outcomes, StandardDesign};
use crate::base::fixed::{self, ONE};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::error::{error, Result};
use crate::options::Scheme;

/// For one number of units from the rest: its chance, and that chance weighted by Sampford's sum.
type Rest = [f64; 2];

pub fn odds_of(pi: u64) -> f64 {
    fixed::to_real(pi) / fixed::to_real(ONE - pi)
}

pub fn outcomes(
    design: &StandardDesign,
    stratum: usize,
    parts: &[&[u32]],
    watch: &Watch,
) -> Result<Vec<Outcomes>> {
    let (units, mut n) = (&design.random_units[stratum], design.drawn[stratum]);
    // The parts' units come first, then the others.
    let mut sorted = memory::collect(parts.iter().flat_map(|part| part.iter().copied()))?;
    let mut order = memory::copied(&sorted)?;
    sorted.sort_unstable();
    memory::extend(&mut order, units.iter().copied().filter(|k| sorted.binary_search(k).is_err()))?;
    let mut odds = memory::collect(order.iter().map(|&k| odds_of(design.frame.pi[k as usize])))?;
    let mut scheme = design.scheme;
    if !scheme.has_free_size() && !design.frame.has_fixed_size(stratum) {
        // A phantom unit makes the size whole. Sampford's design then treats equal units alike.
        memory::push(&mut odds, odds_of(fixed::shortfall(design.frame.sizes[stratum] as u64)))?;
        n += 1;
        scheme = if scheme == Scheme::SimpleRandom { Scheme::Sampford } else { scheme };
    }
    if scheme == Scheme::MaxEntropy {
        fit_odds(&mut odds, n, watch)?;
    }
    let mut bounds = memory::filled(parts.len() + 1, 0)?;
    (0..parts.len()).for_each(|part| bounds[part + 1] = bounds[part] + parts[part].len());

    let mut all = memory::with_capacity(parts.len())?;
    let mut list = |part: usize, rest: &dyn Fn(usize) -> Rest| {
        let odds = &odds[bounds[part]..bounds[part + 1]];
        let sizes = design.sizes(stratum, parts[part]);
        all.push(list_part(scheme, parts[part], sizes, odds, rest, watch)?);
        Ok(())
    };
    match scheme {
        Scheme::Poisson => (0..parts.len()).try_for_each(|part| list(part, &|_| [1.0, 0.0]))?,
        Scheme::SimpleRandom => {
            for (part, own) in parts.iter().enumerate() {
                // Successive binomial chances, which need no pass over the rest.
                let (others, least) =
                    (units.len() - own.len(), *design.sizes(stratum, own).start());
                let next =
                    |size: usize| (n - size) as f64 / (others + size + 1 - n) as f64 / odds[0];
                list(part, &|size| [(least..size).map(next).product(), 0.0])?;
            }
        }
        _ => {
            let listed = bounds[parts.len()];
            let others = Counts::none()?.with(&odds[listed..], n, listed, watch)?;
            others.leave_each_out(&odds, &bounds, 0, n, watch, &mut |part, rest| {
                list(part, &|size| rest.at(n - size))
            })?;
        }
    }
    Ok(all)
}

/// `rest` gives the rest's chances when the part supplies a given number of units.
fn list_part(
    scheme: Scheme,
    part: &[u32],
    sizes: std::ops::RangeInclusive<usize>,
    odds: &[f64],
    rest: &dyn Fn(usize) -> Rest,
    watch: &Watch,
) -> Result<Outcomes> {
    let (mut sets, mut weights) = (Lists::new(), Vec::new());
    let none: f64 = odds.iter().map(|odds| 1.0 / (1.0 + odds)).product();
    let all: f64 = odds.iter().map(|odds| odds / (1.0 + odds)).product();
    for size in sizes {
        let [chance, weighted] = rest(size);
        subsets::for_each(part.len(), size, |subset| {
            watch.spend(4 * size + 4)?;
            sets.push(subset.iter().map(|&i| part[i]))?;
            // Working from the nearer extreme takes few factors, so nothing overflows.
            let own = if 2 * size <= part.len() {
                subset.iter().fold(none, |product, &i| product * odds[i])
            } else {
                let mut inside = subset.iter().peekable();
                let outside = (0..part.len()).filter(|i| inside.next_if_eq(&i).is_none());
                outside.fold(all, |product, i| product / odds[i])
            };
            let factor = match scheme {
                Scheme::Sampford => {
                    weighted + chance * subset.iter().map(|&i| 1.0 / (1.0 + odds[i])).sum::<f64>()
                }
                _ => chance,
            };
            memory::push(&mut weights, own * factor)
        })?;
    }
    Outcomes::new(&sets, &weights)
}

/// Turns the odds of inclusion into the Poisson odds that give them in samples of size `n`.
pub fn fit_odds(odds: &mut [f64], n: usize, watch: &Watch) -> Result<()> {
    let wanted = memory::copied(odds)?;
    let bounds = memory::collect(0..=odds.len())?;
    let mut previous = f64::INFINITY;
    for _ in 0..1_000 {
        let mut ideal = memory::with_capacity(odds.len())?;
        Counts::none()?.leave_each_out(odds, &bounds, 0, n, watch, &mut |k, rest| {
            ideal.push(
                wanted[k] * (rest.at(n)[0].max(NEGLIGIBLE) / rest.at(n - 1)[0].max(NEGLIGIBLE)),
            );
            Ok(())
        })?;
        let miss =
            |k: usize| (odds[k] / ideal[k] - 1.0).abs() / (2.0 + wanted[k] + 1.0 / wanted[k]);
        let error = (0..odds.len()).map(miss).fold(0.0, f64::max);
        if error <= 1e-16 || (error <= 1e-12 && error >= previous) {
            return Ok(());
        }
        previous = error;
        // Half a step on the log scale: a whole one can swing for ever.
        odds.iter_mut().zip(ideal).for_each(|(odds, ideal)| *odds = (*odds * ideal).sqrt());
    }
    Err(error!(
        Numerical,
        "the maximum entropy design did not converge; declare Sampford's or none"
    ))
}

const NEGLIGIBLE: f64 = 1e-60;

/// The distribution of the number of units that Poisson sampling takes from a set.
struct Counts {
    least: usize,
    chances: Vec<Rest>,
}

impl Counts {
    fn none() -> Result<Self> {
        Ok(Self { least: 0, chances: memory::filled(1, [1.0, 0.0])? })
    }

    fn at(&self, count: usize) -> Rest {
        self.chances.get(count.wrapping_sub(self.least)).copied().unwrap_or_default()
    }

    /// Adds units, and keeps only the counts that `later` more units could bring to `n`.
    fn with(&self, odds: &[f64], n: usize, later: usize, watch: &Watch) -> Result<Self> {
        let (mut least, mut chances) = (self.least, memory::copied(&self.chances)?);
        for (added, &own) in (1..).zip(odds) {
            watch.spend(2 * chances.len() + 1)?;
            let (taken, left) = (own / (1.0 + own), 1.0 / (1.0 + own));
            memory::push(&mut chances, [0.0; 2])?;
            let mut below = [0.0; 2];
            for entry in &mut chances {
                let [chance, weighted] = *entry;
                *entry = [
                    left * chance + taken * below[0],
                    left * weighted + taken * (below[1] + left * below[0]),
                ];
                below = [chance, weighted];
            }
            if least + chances.len() > n + 1 || chances[chances.len() - 1][0] < NEGLIGIBLE {
                chances.pop();
            }
            let out_of_reach = n.saturating_sub(later + odds.len() - added).saturating_sub(least);
            let small = chances.iter().take_while(|entry| entry[0] < NEGLIGIBLE).count();
            least += chances.drain(..out_of_reach.max(small).min(chances.len())).count();
        }
        Ok(Self { least, chances })
    }

    /// Visits each group `bounds[g]..bounds[g + 1]` in order, with all other groups added. Halving
    /// needs no division of one distribution by another, which would be unstable.
    fn leave_each_out(
        &self,
        odds: &[f64],
        bounds: &[usize],
        first: usize,
        n: usize,
        watch: &Watch,
        visit: &mut dyn FnMut(usize, &Self) -> Result<()>,
    ) -> Result<()> {
        if bounds.len() == 2 {
            return visit(first, self);
        }
        let middle = bounds.len() / 2;
        let (left, right) =
            odds[bounds[0]..bounds[bounds.len() - 1]].split_at(bounds[middle] - bounds[0]);
        self.with(right, n, left.len(), watch)?.leave_each_out(
            odds,
            &bounds[..=middle],
            first,
            n,
            watch,
            visit,
        )?;
        self.with(left, n, right.len(), watch)?.leave_each_out(
            odds,
            &bounds[middle..],
            first + middle,
            n,
            watch,
            visit,
        )
    }
}
