//! The errors of an estimate from respondents: those of sampling, and what nonresponse adds.

use super::response::Adjustment;
use super::response_noise::Noise;
use super::Change;
use crate::base::memory;
use crate::error::Result;
use crate::warning::doubt;

/// A ratio over n units leaves its residuals (n − 1) / n of their variance, which shows below this.
const FEW_UNITS: usize = 10;

/// A level from respondents, as one from the whole sample.
pub(crate) struct Filled {
    /// A value for each sampled unit. With the raised denominators, their plain estimate is the
    /// adjusted one, and has its sampling error to first order.
    pub values: Vec<f64>,
    /// The level's weighted residuals, on which the rest of its error depends.
    residuals: Vec<f64>,
    /// The most degrees of freedom that sampling can have, and that those residuals can.
    degrees: [f64; 2],
}

impl Filled {
    /// The `values` and any `denominators` are raised as the weights are, and 0 for nonrespondents.
    pub fn new(
        adjustment: Option<&Adjustment>,
        values: Vec<f64>,
        denominators: Option<&[f64]>,
    ) -> Result<Self> {
        let Some(own) = adjustment else {
            return Ok(Self { values, residuals: Vec::new(), degrees: [f64::INFINITY, 0.0] });
        };
        let degrees = [own.design_degrees, own.residual_degrees].map(|own| own as f64);
        let Some(denominators) = denominators else {
            let [values, residuals] = own.linearise(&values)?;
            return Ok(Self { values, residuals, degrees });
        };
        let divisor = own.total(denominators);
        let level = if divisor == 0.0 { 0.0 } else { own.total(&values) / divisor };
        let gaps = memory::collect(values.iter().zip(denominators).map(|(y, x)| y - level * x))?;
        let [mut values, mut residuals] = own.linearise(&gaps)?;
        values.iter_mut().zip(denominators).for_each(|(gap, x)| *gap += level * x);
        let counted = || (0..values.len()).filter(|&k| denominators[k] != 0.0);
        let (count, mut scale) = (counted().count(), divisor.recip());
        if count == 1 && counted().any(|k| own.factors[k] > 1.0) {
            doubt!(
                "a mean or ratio rests on one respondent, so it has no standard error; widen the \
                 domain"
            );
            scale = f64::NAN;
        } else if (2..FEW_UNITS).contains(&count) {
            scale *= (count as f64 / (count - 1) as f64).sqrt();
        }
        residuals.iter_mut().for_each(|residual| *residual *= scale);
        let degrees = degrees.map(|own| own.min(count.saturating_sub(1) as f64));
        Ok(Self { values, residuals, degrees })
    }
}

impl Change {
    /// Adds the rest of the variance to that of sampling. A single one of `levels` is that after.
    pub(crate) fn with_nonresponse(
        self,
        noise: &Noise,
        levels: &[Filled],
        is_relative: bool,
    ) -> Result<Self> {
        let Self { before, after, .. } = self;
        let residuals = memory::collect(levels.iter().map(|own| &own.residuals[..]))?;
        let variance = |slopes: [f64; 2]| noise.variance(&residuals, &slopes[2 - levels.len()..]);
        let slopes =
            if is_relative { [-after / before / before, 1.0 / before] } else { [-1.0, 1.0] };
        let (sampling, added) = (self.se * self.se, variance(slopes)?);
        let before_se = (self.before_se.powi(2) + variance([1.0, 0.0])?.value).sqrt();
        let after_se = (self.after_se.powi(2) + variance([0.0, 1.0])?.value).sqrt();
        let (whole, mut degrees_of_freedom) = (sampling + added.value, self.degrees_of_freedom);
        if whole.is_nan() {
            degrees_of_freedom = f64::NAN;
        } else if added.value > 0.0 {
            // Both parts rest on the same residuals, so their standard deviations add.
            let most =
                |part: usize| levels.iter().map(|own| own.degrees[part]).sum::<f64>().max(1.0);
            let spread = sampling / degrees_of_freedom.min(most(0)).sqrt()
                + added.value / added.degrees_of_freedom.min(most(1)).sqrt();
            degrees_of_freedom = (whole / spread).powi(2).max(1.0);
        }
        let independent = (slopes[0] * before_se).powi(2) + (slopes[1] * after_se).powi(2);
        let (se, independent_se) = (whole.sqrt(), independent.sqrt());
        Ok(Self { se, before_se, after_se, independent_se, degrees_of_freedom, ..self })
    }
}
