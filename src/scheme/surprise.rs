//! How far out a count of independent trials lies.

/// Poisson sampling takes a count this far out with a chance below exp(−surprise) (Hoeffding 1963).
pub fn surprise(found: f64, expected: f64, units: f64) -> f64 {
    let term =
        |seen: f64, due: f64| if seen > 0.0 { seen * (seen / due.max(0.0)).ln() } else { 0.0 };
    term(found, expected) + term(units - found, units - expected)
}
