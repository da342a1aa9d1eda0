//! The units of two samples on one level, side by side. It is the same for any values.

use super::overlaps::Overlaps;
use crate::base::memory;
use crate::error::Result;

pub struct Pairing {
    pub units: Vec<Unit>,
    /// The selections of different units of one family, each as a position among those units and one
    /// of the two samples, with their covariance.
    pub common: Vec<([(usize, usize); 2], f64)>,
    /// The number of families among those units.
    pub families: usize,
}

/// A unit that is random in either sample.
#[derive(Default)]
pub struct Unit {
    pub family: usize,
    pub rows: [Option<u32>; 2],
    pub weights: [f64; 2],
    pub allowances: [f64; 2],
    pub covariance: f64,
}

impl Pairing {
    /// `pair` has the positions of the samples on their level.
    pub fn new(overlaps: &Overlaps, pair: [usize; 2]) -> Result<Self> {
        let are_two = pair[0] != pair[1];
        let (mut units, mut common, mut family) = (Vec::new(), Vec::new(), Vec::new());
        let mut families = 0;
        for (selections, covariances) in overlaps.families() {
            let covariance = |a: usize, b: usize| covariances[a * selections.len() + b];
            let mut start = 0;
            family.clear();
            for own in selections.chunk_by(|a, b| a.unit == b.unit) {
                let positions = pair
                    .map(|side| Some(start + own.iter().position(|s| s.side as usize == side)?));
                let (mut unit, others) =
                    (Unit { family: families, ..Unit::default() }, family.len());
                start += own.len();
                for (i, position) in (0..2).filter_map(|i| Some((i, positions[i]?))) {
                    unit.rows[i] = Some(selections[position].row);
                    unit.weights[i] = covariance(position, position);
                    unit.allowances[i] = f64::from(are_two) * selections[position].allowance;
                    let with =
                        |&(other, there)| ([other, (units.len(), i)], covariance(there, position));
                    memory::extend(&mut common, family[..others].iter().map(with))?;
                    memory::push(&mut family, ((units.len(), i), position))?;
                }
                match positions {
                    [None, None] => continue,
                    [Some(a), Some(b)] => unit.covariance = covariance(a, b),
                    _ => {}
                }
                memory::push(&mut units, unit)?;
            }
            families += usize::from(!family.is_empty());
        }
        Ok(Self { units, common, families })
    }
}
