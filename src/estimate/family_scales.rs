//! The factors on the residuals of a sample that has families.
//!
//! A fit follows a whole family, and so takes more out of its residuals than out of a lone unit's. With
//! two clusters in a stratum that is half their variance.

use super::families::MOST_SHARE;
use super::overlaps::Overlaps;
use super::regression::Regression;
use super::ridge::{Block, LANES};
use crate::base::{memory, random::mix, watch::Watch};
use crate::error::Result;

/// The sets of made-up values that show what is lost.
const PROBES: usize = 32;
const TOLERANCE: f64 = 1e-2;
/// Residuals that the fit has all but removed say little, so their squares are scaled by at most this.
const MOST: f64 = 4.0;

/// One sample's part of the overlaps.
type Own<'a> = (&'a Overlaps, usize);

/// Raises the `scales` that would suit lone units.
pub fn allow_for_families(
    fit: &Regression,
    own: Own,
    scales: &mut [f64],
    watch: &Watch,
) -> Result<()> {
    // For each row, the part that the rest of its family has in its group's mean.
    let (mut parts, mut has_families) = (memory::filled(fit.rows(), 0.0)?, false);
    each_pair(own, watch, |a, b, covariance| {
        has_families |= a != b && covariance > 0.0;
        if let (Some(one), Some(other), true) = (fit.groups[a], fit.groups[b], a != b) {
            let correlation = covariance / (fit.weights[a] * fit.weights[b]).sqrt();
            parts[a] += if one.0 == other.0 { correlation * other.1 } else { 0.0 };
        }
    })?;
    if !has_families {
        return Ok(());
    }
    for ((scale, group), part) in scales.iter_mut().zip(&fit.groups).zip(parts) {
        let alone = group.map_or(0.0, |group| group.1).min(MOST_SHARE);
        *scale *= ((1.0 - alone) / (1.0 - (alone + part).min(MOST_SHARE))).sqrt();
    }
    let factor = still_due(fit, own, scales, watch)?.clamp(1.0, MOST).sqrt();
    scales.iter_mut().for_each(|scale| *scale *= factor);
    Ok(())
}

/// For values that are one random sign in each family, the variance that the residuals should show over
/// the one that they do. It takes in families of unequal sizes, and all the other features.
fn still_due(fit: &Regression, own: Own, scales: &[f64], watch: &Watch) -> Result<f64> {
    let (mut due, mut shown) = (0.0, 0.0);
    for first in (0..PROBES).step_by(LANES) {
        let signs = memory::collect(fit.families.iter().map(|&family| -> Block {
            let bits = mix(u64::from(family) + 1) >> first;
            std::array::from_fn(|lane| 1.0 - 2.0 * (bits >> lane & 1) as f64)
        }))?;
        let (residuals, coefficients) = fit.regress_lanes(&signs, TOLERANCE, watch)?;
        each_pair(own, watch, |a, b, covariance| {
            let product = |all: &[Block]| (0..LANES).map(|i| all[a][i] * all[b][i]).sum::<f64>();
            due += covariance * product(&signs);
            shown += covariance * scales[a] * scales[b] * product(&residuals);
        })?;
        for lane in 0..LANES {
            watch.spend(coefficients.len() * fit.imbalance.histories)?;
            let errors = fit.imbalance.errors(coefficients.iter().map(|own| own[lane]))?;
            due -= errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64;
        }
    }
    Ok(due / shown.max(f64::MIN_POSITIVE))
}

/// Visits each two rows of one family, in both orders, and each row with itself.
fn each_pair(
    (overlaps, side): Own,
    watch: &Watch,
    mut visit: impl FnMut(usize, usize, f64),
) -> Result<()> {
    for (selections, covariances) in overlaps.families() {
        watch.spend(LANES * covariances.len())?;
        let rows = || selections.iter().enumerate().filter(|own| own.1.side as usize == side);
        for ((a, one), (b, other)) in rows().flat_map(|one| rows().map(move |other| (one, other))) {
            visit(one.row as usize, other.row as usize, covariances[a * selections.len() + b]);
        }
    }
    Ok(())
}
