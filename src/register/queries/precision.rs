//! How a survey's estimate of a total varies over the histories.

use crate::base::{fixed, memory, watch::Watch};
use crate::error::Result;
use crate::register::state::numbering::ByUnit;
use crate::register::table::HistorySet;
use crate::register::Survey;

impl Survey<'_> {
    /// The total of a value over its frame, and the standard error of the weighted total of a sample.
    /// Closed units count as 0.
    pub(crate) fn precision(self, values: &ByUnit<f64>, watch: &Watch) -> Result<[f64; 2]> {
        let (places, table) = (self.places()?, self.past().table(self.number)?);
        let histories = self.past().histories;
        let (mut estimates, mut buffer) =
            (memory::filled(histories, 0.0)?, HistorySet::buffer(histories)?);
        let (mut total, mut random_total) = (0.0, 0.0);
        for (place, set) in table.entries() {
            watch.spend(4 + set.bytes.len())?;
            let (unit, pi) = (places.units[place], places.pi[place]);
            let value = if self.is_closed(unit) { 0.0 } else { values[unit] };
            total += value;
            if fixed::is_random(pi) {
                let expanded = value / fixed::to_real(pi);
                set.for_each(&mut buffer, |history| estimates[history] += expanded);
                random_total += value;
            }
        }
        let squares: f64 = estimates.iter().map(|own| (own - random_total).powi(2)).sum();
        let se = (squares / histories as f64).sqrt();
        // A total that the design fixes has only the noise of rounding.
        Ok([total, if se < 1e-11 * total.abs() { 0.0 } else { se }])
    }
}
