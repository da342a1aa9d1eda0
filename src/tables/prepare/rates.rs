//! Sample sizes from sampling rates.

use crate::base::memory;
use crate::error::{ensure, Result};

/// A 32-bit float keeps so many digits of any decimal.
const SINGLE_DIGITS: usize = 6;
/// A fraction with a larger denominator is not looked for.
const DENOMINATORS: u32 = 1_000;

/// The rate that was meant, where it has been through a 32-bit float, as in Stata. There 0.1 is
/// 0.10000000149, which would draw 11 of 100.
fn meant(rate: f64) -> f64 {
    let single = rate as f32;
    let shortest = format!("{single:e}");
    let decimal = shortest.parse().unwrap_or(rate);
    // A file may have the float with its shortest digits, or with nine or more.
    if decimal != rate && (f64::from(single) - rate).abs() > 5e-9 * rate {
        return rate;
    }
    if shortest.chars().take_while(|&own| own != 'e').filter(char::is_ascii_digit).count()
        <= SINGLE_DIGITS
    {
        return decimal;
    }
    let fractions = (2..=DENOMINATORS).map(f64::from).map(|below| (rate * below).round() / below);
    fractions.into_iter().find(|&own| own as f32 == single).unwrap_or(rate)
}

/// The rate that stands for a census: 100 for percentages, and 1 for fractions.
fn full_rate(rates: &[f64]) -> Result<f64> {
    for (k, rate) in rates.iter().enumerate() {
        ensure!(!rate.is_nan(), InvalidArgument, "the rate of <unit {k}> is missing; give one");
        ensure!(
            (0.0..=100.0).contains(rate),
            InvalidArgument,
            "the rate of <unit {k}> is {rate}; give a fraction from 0 to 1, or a percentage"
        );
    }
    let Some(large) = rates.iter().find(|&&rate| rate > 1.0) else { return Ok(1.0) };
    // SURVEYSELECT would read 0.5, 1 and 2 as 50%, 100% and 2%, which few would mean.
    let small = rates.iter().find(|&&rate| rate > 0.0 && rate <= 1.0);
    ensure!(
        small.is_none(),
        InvalidArgument,
        "the rate {large} is a percentage, but {} could be a fraction; give every rate as a \
         fraction from 0 to 1",
        small.unwrap_or(large)
    );
    Ok(100.0)
}

/// For each row, its rate times its stratum's units of positive size, rounded up as PROC SURVEYSELECT
/// does.
pub fn at_rates(size: &[f64], strata: &[u32], rates: &[f64]) -> Result<Vec<f64>> {
    let full = full_rate(rates)?;
    let mut units = memory::filled(strata.iter().max().map_or(0, |&last| last as usize + 1), 0.0)?;
    // A size that is missing counts, so that its own error is the one that the user sees.
    strata.iter().zip(size).for_each(|(&h, &size)| units[h as usize] += f64::from(size != 0.0));
    let mut last = memory::filled(units.len(), (0.0, 0.0))?;
    let expected = strata.iter().zip(rates).map(|(&h, &rate)| {
        let last = &mut last[h as usize];
        *last = if last.0 == rate { *last } else { (rate, meant(rate)) };
        last.1 / full * units[h as usize]
    });
    // 0.07 times 100 is a little more than 7.
    memory::collect(expected.map(|expected| (expected * (1.0 - 1e-14)).ceil() + 0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_is_rounded_up_but_its_rounding_error_is_not() {
        for units in [1, 7, 100, 300, 1000] {
            let (size, strata) = (vec![1.0; units], vec![0; units]);
            for percent in 2..=100 {
                let wanted = (percent * units).div_ceil(100) as f64;
                let single = percent as f32 / 100.0;
                let saved = format!("{single:.8e}").parse().unwrap();
                for rate in [percent as f64, percent as f64 / 100.0, single.into(), saved] {
                    let n = at_rates(&size, &strata, &vec![rate; units]).unwrap();
                    assert_eq!(n[0], wanted, "{rate} of {units}");
                }
            }
        }
    }

    #[test]
    fn a_fraction_survives_a_float_and_a_rate_that_is_really_larger_stays_so() {
        let n = |rate: f64, units| {
            at_rates(&vec![1.0; units], &vec![0; units], &vec![rate; units]).unwrap()[0]
        };
        assert_eq!([n((1.0f32 / 3.0).into(), 300), n(0.33333334, 300)], [100.0; 2]);
        assert_eq!([n(0.1000001, 100), n(0.100001, 100), n(0.1, 101)], [11.0; 3]);
    }
}
