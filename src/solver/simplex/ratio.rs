//! The ratio test: which basic variable leaves.
//!
//! Among near ties it takes the largest pivot (Harris). At a degenerate vertex it gives the zero
//! variables random shadow values and steps in those instead (Wolfe), so it cannot cycle, and the
//! true values are never perturbed.

use crate::base::memory;
use crate::base::random::{Random, Stream};
use crate::error::Result;

/// A value below this is zero.
const ZERO: f64 = 1e-14;
/// A rate below this is rounding noise.
const NOISE: f64 = 1e-9;

/// A basic variable that moves as the entering column rises.
#[derive(Clone, Copy)]
pub struct Moving {
    pub variable: usize,
    pub value: f64,
    /// How fast it falls.
    pub rate: f64,
    /// An artificial that must stay at zero, and so blocks in both directions.
    pub locked: bool,
}

pub struct Step {
    pub leaving: Moving,
    pub length: f64,
    shadow_length: f64,
}

pub struct RatioTest {
    /// A shadow holds only at the vertex where it was drawn.
    shadows: Vec<(f64, u64)>,
    vertex: u64,
    random: Random,
}

impl RatioTest {
    pub fn new(variables: usize) -> Result<Self> {
        let shadows = memory::filled(variables, (0.0, 0))?;
        Ok(Self { shadows, vertex: 1, random: Random::new(0, Stream::Solver) })
    }

    fn shadow(&mut self, variable: usize) -> &mut f64 {
        let (shadow, vertex) = &mut self.shadows[variable];
        if *vertex != self.vertex {
            (*shadow, *vertex) = (1.0 + self.random.uniform(), self.vertex);
        }
        shadow
    }

    /// Forgets the shadows, because the vertex or the numbering of the variables has changed.
    pub fn reset(&mut self) {
        self.vertex += 1;
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        self.shadows.swap(a, b);
    }

    pub fn choose(&mut self, moving: &[Moving]) -> Option<Step> {
        let steepest = |a: &&Moving, b: &&Moving| a.rate.abs().total_cmp(&b.rate.abs());
        let locked = moving.iter().filter(|x| x.locked && x.rate.abs() > NOISE);
        if let Some(&leaving) = locked.max_by(steepest) {
            return Some(Step { leaving, length: 0.0, shadow_length: 0.0 });
        }
        let falling = moving.iter().filter(|x| x.rate > NOISE);
        let stuck = falling.clone().filter(|x| x.value <= ZERO);
        let shadowed = stuck.map(|x| (*self.shadow(x.variable) / x.rate, x));
        if let Some((shadow_length, &leaving)) = shadowed.min_by(|a, b| a.0.total_cmp(&b.0)) {
            return Some(Step { leaving, length: 0.0, shadow_length });
        }
        let longest = falling.clone().map(|x| (x.value + ZERO) / x.rate).fold(f64::MAX, f64::min);
        let &leaving = falling.filter(|x| x.value / x.rate <= longest).max_by(steepest)?;
        Some(Step { leaving, length: leaving.value / leaving.rate, shadow_length: 0.0 })
    }

    /// Moves the shadows. The entering column takes the leaving variable's number.
    pub fn take(&mut self, step: &Step, moving: &[Moving]) {
        if step.shadow_length == 0.0 {
            return self.reset();
        }
        for x in moving.iter().filter(|x| x.value <= ZERO) {
            let shadow = self.shadow(x.variable);
            *shadow = (*shadow - step.shadow_length * x.rate).max(f64::MIN_POSITIVE);
        }
        *self.shadow(step.leaving.variable) = step.shadow_length;
    }
}
