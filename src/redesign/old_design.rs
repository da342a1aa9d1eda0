//! What is known of how the old sample was drawn.

use crate::base::{fixed, lists::Lists, memory, watch::Watch};
use crate::design::{ListedDesign, Strata};
use crate::error::Result;
use crate::options::Scheme;
use crate::scheme::{Outcomes, Product, StandardDesign};

pub enum OldDesign {
    Frame(StandardDesign),
    /// With sample probabilities.
    Listed(ListedDesign),
}

impl OldDesign {
    pub fn pi(&self) -> Result<Vec<u64>> {
        match self {
            Self::Frame(design) => memory::copied(&design.frame.pi),
            Self::Listed(design) => {
                memory::collect(design.pi.iter().map(|&pi| fixed::from_real(pi)))
            }
        }
    }

    pub fn largest_move(&self) -> f64 {
        match self {
            Self::Frame(design) => design.frame.largest_move,
            Self::Listed(design) => design.largest_move,
        }
    }

    pub fn simple_random(&self) -> Option<&StandardDesign> {
        match self {
            Self::Frame(design) if design.scheme == Scheme::SimpleRandom => Some(design),
            _ => None,
        }
    }

    pub fn check_sample(&self, sample: &[bool]) -> Result<()> {
        match self {
            Self::Frame(design) => design.check_sample(sample),
            Self::Listed(design) => design.list.positions(sample, &design.probabilities).map(drop),
        }
    }

    /// The number of outcomes of the old sample among some of its random units.
    pub fn count(&self, units: &[u32], watch: &Watch) -> Result<f64> {
        match self {
            Self::Frame(design) if !design.scheme.is_declared() => design.count(units),
            Self::Frame(design) => {
                let units = by_stratum(units, &design.frame.strata)?;
                let counts = parts(&units, &design.frame.strata).map(|part| design.count(part));
                counts.product()
            }
            Self::Listed(design) => Ok(restricted(design, units, watch)?.sets.len() as f64),
        }
    }

    /// The outcomes among each of these disjoint sets of random units.
    pub fn outcomes(&self, sets: &[&[u32]], watch: &Watch) -> Result<Vec<Product>> {
        let mut products = memory::collect(sets.iter().map(|_| Product::default()))?;
        match self {
            Self::Frame(design) => {
                let strata = &design.frame.strata;
                let sorted =
                    memory::try_collect(sets.iter().map(|units| by_stratum(units, strata)))?;
                let mut all =
                    memory::collect(sorted.iter().enumerate().flat_map(|(set, units)| {
                        parts(units, strata)
                            .map(move |part| (strata.of(part[0] as usize), set, part))
                    }))?;
                // An old stratum's parts share most of their work.
                all.sort_unstable();
                for stratum in all.chunk_by(|a, b| a.0 == b.0) {
                    let parts = memory::collect(stratum.iter().map(|&(_, _, part)| part))?;
                    let outcomes = design.outcomes(stratum[0].0, &parts, watch)?;
                    for (&(_, set, part), outcomes) in stratum.iter().zip(outcomes) {
                        memory::push(&mut products[set].parts, (memory::copied(part)?, outcomes))?;
                    }
                }
            }
            Self::Listed(design) => {
                for (product, units) in products.iter_mut().zip(sets) {
                    let part = (memory::copied(units)?, restricted(design, units, watch)?);
                    memory::push(&mut product.parts, part)?;
                }
            }
        }
        Ok(products)
    }
}

fn by_stratum(units: &[u32], strata: &Strata) -> Result<Vec<u32>> {
    let mut sorted = memory::copied(units)?;
    sorted.sort_unstable_by_key(|&k| (strata.of(k as usize), k));
    Ok(sorted)
}

fn parts<'a>(sorted: &'a [u32], strata: &'a Strata) -> impl Iterator<Item = &'a [u32]> {
    sorted.chunk_by(|&a, &b| strata.of(a as usize) == strata.of(b as usize))
}

/// The outcomes of a listed design among some units, which are in rising order.
fn restricted(design: &ListedDesign, units: &[u32], watch: &Watch) -> Result<Outcomes> {
    let (mut sets, mut weights) = (Lists::new(), Vec::new());
    for (sample, &p) in design.list.iter().zip(&design.probabilities).filter(|(_, &p)| p > 0.0) {
        let (short, long) =
            if sample.len() < units.len() { (sample, units) } else { (units, sample) };
        watch.spend(8 * short.len() + 8)?;
        sets.push(short.iter().copied().filter(|k| long.binary_search(k).is_ok()))?;
        memory::push(&mut weights, p)?;
    }
    Outcomes::new(&sets, &weights)
}
