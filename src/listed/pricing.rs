//! The linear program over all pairs of samples, for Method II and successive sampling.
//!
//! A pair's gain is u(first) + v(second) − forfeit. No forfeit is negative, so with the second list
//! sorted by v a scan can stop as soon as u + v cannot beat the best pair so far.

use super::forfeit::Forfeit;
use super::margin::{lost, Margin};
use super::{Coordination, Pair};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::error::Result;
use crate::solver::simplex::{minimize, sort_falling, Column, Pricer, Prices, Program, LEAST_GAIN};

impl Coordination<'_> {
    /// The margin of design `side` may be kept or free. The other is free.
    pub(super) fn simplex(&self, margins: &[Margin; 2], side: usize) -> Result<Vec<Pair>> {
        let (first, second) = (&margins[side], &margins[1 - side]);
        let free = second.rows.as_ref().expect("the second margin is free");
        let mut targets =
            memory::copied(first.rows.as_ref().map_or(&[][..], |rows| &rows.targets))?;
        let offset = targets.len() as u32;
        memory::extend(&mut targets, free.targets.iter().copied())?;
        let shifted = free.of_sample.iter().map(|rows| rows.iter().map(|row| row + offset));
        let mut pricer = PairPricer {
            first: first.rows.as_ref().map(|rows| &rows.of_sample),
            second: &Lists::collect(shifted)?,
            forfeit: &self.forfeit(margins, side)?,
            next_row: 0,
            watch: self.watch,
        };
        let masses = match first.rows {
            Some(_) => vec![1.0],
            None => memory::copied(&first.probabilities)?,
        };
        let start = pricer.start(&masses, &second.probabilities)?;
        let program = Program { targets, masses, start };
        let optimum = minimize(&program, &mut pricer, self.watch)?.ok_or_else(lost)?;
        memory::collect(optimum.values.into_iter().map(|(column, probability)| {
            let mut samples =
                [first.samples[column.id.0 as usize], second.samples[column.id.1 as usize]];
            samples.rotate_left(side);
            Pair { first: samples[0], second: samples[1], probability }
        }))
    }
}

struct PairPricer<'a> {
    /// The rows of each first sample. A kept margin has none, and a set for each sample instead.
    first: Option<&'a Lists>,
    second: &'a Lists,
    forfeit: &'a Forfeit,
    /// With a kept margin, each round goes on from where the last one stopped.
    next_row: usize,
    watch: &'a Watch<'a>,
}

impl<'a> PairPricer<'a> {
    fn column(&self, i: usize, j: usize) -> Column<'a> {
        Column {
            id: (i as u32, j as u32),
            set: if self.first.is_some() { 0 } else { i as u32 },
            cost: f64::from(self.forfeit.of_pair(i, j)),
            rows: [self.first.map_or(&[], |rows| &rows[i]), &self.second[j]],
        }
    }

    /// Gives each set a cheap partner that has probability left, so the rows start nearly met.
    fn start(&self, masses: &[f64], probabilities: &[f64]) -> Result<Vec<Column<'a>>> {
        let mut left = memory::copied(probabilities)?;
        let mut costs = memory::filled(left.len(), 0)?;
        memory::try_collect(masses.iter().enumerate().map(|(i, mass)| {
            self.forfeit.of_row(i, &mut costs, self.watch)?;
            let j = (0..left.len()).min_by_key(|&j| (left[j] <= 0.0, costs[j])).unwrap_or(0);
            left[j] -= mass;
            Ok(self.column(i, j))
        }))
    }

    fn values(&self, samples: &Lists, prices: &Prices, base: f64) -> Result<Vec<(f64, usize)>> {
        self.watch.spend(samples.items().len() + 16 * samples.len())?;
        let mut values =
            memory::collect(samples.iter().map(|rows| base + prices.of_rows(rows)).zip(0..))?;
        sort_falling(&mut values);
        Ok(values)
    }

    /// The place in `partners` of the best one for sample `i`, whose value is `u`.
    fn best_partner(
        &self,
        i: usize,
        u: f64,
        partners: &[(f64, usize)],
        weight: f64,
    ) -> Result<Option<usize>> {
        let (mut best, mut to_beat, mut scanned) = (None, LEAST_GAIN - u, 0);
        for (place, &(v, j)) in partners.iter().enumerate() {
            if v <= to_beat {
                break;
            }
            let value = v - weight * f64::from(self.forfeit.of_pair(i, j));
            if value > to_beat {
                (best, to_beat) = (Some(place), value);
            }
            scanned = place;
        }
        self.watch.spend((scanned + 1) * self.forfeit.words())?;
        Ok(best)
    }
}

impl<'a> Pricer<'a> for PairPricer<'a> {
    fn price(&mut self, prices: &Prices, wanted: usize, pool: &mut Vec<Column<'a>>) -> Result<()> {
        let mut partners = self.values(self.second, prices, 0.0)?;
        let firsts = match self.first {
            Some(rows) => self.values(rows, prices, prices.sets[0])?,
            None => {
                let turn = (self.next_row..prices.sets.len()).chain(0..self.next_row);
                memory::collect(turn.map(|i| (prices.sets[i], i)))?
            }
        };
        for (u, i) in firsts {
            self.next_row = i;
            if pool.len() == wanted {
                break;
            }
            if let Some(place) = self.best_partner(i, u, &partners, prices.weight)? {
                memory::push(pool, self.column(i, partners[place].1))?;
                // One partner tends to suit every sample, and a varied pool lasts longer.
                if partners.len() > wanted {
                    partners.remove(place);
                }
            }
        }
        Ok(())
    }
}
