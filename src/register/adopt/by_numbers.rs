//! Histories in which each unit's permanent random number is shifted by a multiple of 1 / M.
//!
//! The shift j goes to the history `real + stride × j`, modulo M. The stride is prime to M, and
//! depends only on the register and the unit's id. The real number is uniform, so every history has
//! uniform and independent numbers, and surveys that shared the real numbers share these too.
//!
//! A rounded number is first given more digits at random, and each shift is rounded as it was. So
//! every history has numbers on the same grid, and what is left below 1 / M is uniform.

use super::grid::Grid;
use super::{doubts, Adoption};
use crate::base::fixed::{self, ONE};
use crate::base::{gcd, lists::Lists, memory, sort};
use crate::design::describe;
use crate::error::{ensure, Result};
use crate::options::Direction;
use crate::register::frames::seating::Seating;
use crate::register::state::key::Purpose;
use crate::register::state::numbering::{ByPlace, Place};
use crate::scheme::NumberRule;

/// The greatest number below 1.
const NEARLY_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

/// How far each number lies from the start, round the circle.
pub fn count_from(numbers: &[f64], start: f64, direction: Direction) -> Result<Vec<f64>> {
    ensure!(
        (0.0..=1.0).contains(&start),
        InvalidArgument,
        "the start is {}; give a number from 0 to 1",
        describe(start)
    );
    memory::collect(numbers.iter().map(|&number| {
        let provenance = if direction == Direction::Up { number - start } else { start - number };
        (if provenance < 0.0 { provenance + 1.0 } else { provenance % 1.0 }).min(NEARLY_ONE)
    }))
}

/// One unit's numbers in all histories, in rising order.
struct Shifts {
    /// The numbers are `(passed + offset) / M`.
    passed: usize,
    offset: f64,
    history: usize,
    stride: usize,
    /// The grid of the unit's real number.
    grid: Option<Grid>,
}

impl Shifts {
    /// Visits each further history, with its number's ranking value, while that is below `limit`.
    #[inline]
    fn below(
        &mut self,
        limit: f64,
        histories: usize,
        value: impl Fn(f64) -> f64,
        mut visit: impl FnMut(usize, f64) -> Result<()>,
    ) -> Result<()> {
        while self.passed < histories {
            let number = ((self.passed as f64 + self.offset) / histories as f64).min(NEARLY_ONE);
            let rounded = |grid: Grid| grid.number((number * grid.points as f64) as u64);
            let value = value(self.grid.map_or(number, rounded));
            if value >= limit {
                break;
            }
            visit(self.history, value)?;
            self.passed += 1;
            self.history += self.stride;
            self.history -= histories * usize::from(self.history >= histories);
        }
        Ok(())
    }
}

/// Finds the grid of the random units' numbers, and voices any doubts about them.
fn examine(adoption: &Adoption) -> Result<Option<Grid>> {
    let Adoption { frame, watch, .. } = *adoption;
    let random =
        || adoption.given.iter().zip(frame.pi.iter()).filter(|(_, &pi)| fixed::is_random(pi));
    let mut sorted = memory::collect(random().map(|(&number, _)| number))?;
    sort::by(&mut sorted, f64::total_cmp, watch)?;
    let grid = Grid::of(&sorted);
    let size: f64 = random().map(|(_, &pi)| fixed::to_real(pi)).sum();
    doubts::numbers(&sorted, grid, size / sorted.len() as f64);
    doubts::inherited(adoption, doubts::step(&sorted, grid))?;
    Ok(grid)
}

/// `counted` has the caller's `numbers` as [`count_from`] gives them.
pub fn fill(
    adoption: &mut Adoption,
    rule: NumberRule,
    (numbers, counted): (&[f64], &[f64]),
    (start, direction): (f64, Direction),
) -> Result<()> {
    let Adoption { past, frame, real, watch, .. } = *adoption;
    let sign = if direction == Direction::Up { 1.0 } else { -1.0 };
    adoption.given = frame.rows.map(|&row| numbers[row as usize].abs())?;
    let grid = examine(adoption)?.map(|grid| grid.counted_from(start, sign));
    let digits = past.key.by_id(Purpose::Digits, 0);
    let histories = past.histories;
    let strides = memory::collect(
        (1..=histories).filter(|&stride| gcd(stride as u64, histories as u64) == 1),
    )?;
    let by_id = past.key.by_id(Purpose::Shifts, 0);
    let shifts = |place: Place| {
        let stride = strides[(by_id.of(frame.digest(place)) % strides.len() as u64) as usize];
        let stride = if direction == Direction::Up { stride } else { histories - stride };
        let mut number = counted[frame.rows[place] as usize];
        let on_grid = grid.and_then(|grid| Some((grid, grid.point(number)?)));
        if let Some((grid, point)) = on_grid {
            let more = ((digits.of(frame.digest(place)) >> 44) as f64 + 0.5) / f64::from(1 << 20);
            number = (point as f64 + (sign * more).rem_euclid(1.0)) / grid.points as f64;
        }
        let scaled = number * histories as f64;
        let step = (scaled as usize).min(histories - 1);
        let history = (usize::from(real) + stride * ((histories - step) % histories)) % histories;
        Shifts {
            passed: 0,
            offset: scaled - step as f64,
            history,
            stride,
            grid: on_grid.map(|(grid, _)| grid),
        }
    };
    let number = |place| fixed::from_real(shifts(place).offset).min(ONE - 1);
    adoption.numbers = ByPlace::collect(frame.places().map(number))?;
    let kept = adoption.numbers.iter().zip(frame.pi.iter()).filter(|(_, &pi)| fixed::is_random(pi));
    doubts::last_digits(kept.map(|(&number, _)| fixed::to_real(number)));

    let by_threshold = rule == NumberRule::Threshold;
    let mut candidates: Vec<Vec<(u64, u32)>> = memory::filled(histories, Vec::new())?;
    let mut held = memory::with_capacity(histories)?;
    for (_, places) in Seating::by_place(frame)?.strata() {
        let mut units = memory::collect(places.iter().map(|&place| shifts(place)))?;
        let n = frame.size_among(places).0;
        // About n times the limit of the ranking values lie below it, in each history.
        let mut limit = if by_threshold { 1.0 } else { 1.0 + 3.0 / (n as f64).sqrt() };
        loop {
            for ((unit, &place), k) in units.iter_mut().zip(places).zip(0..) {
                let (pi, passed) = (frame.pi[place], unit.passed);
                let value = |number: f64| rule.value(number, pi);
                unit.below(limit, histories, value, |m, value| {
                    memory::push(&mut candidates[m], (value.to_bits(), k))
                })?;
                watch.spend(4 * (unit.passed - passed) + 4)?;
            }
            if by_threshold || candidates.iter().all(|own| own.len() >= n) {
                break;
            }
            limit *= 1.5;
        }
        for own in candidates.iter_mut().filter(|own| !by_threshold && own.len() > n) {
            watch.spend(4 * own.len())?;
            own.select_nth_unstable(n);
            own.truncate(n);
        }
        let cells = candidates
            .iter()
            .zip(0..)
            .flat_map(|(own, m)| own.iter().map(move |&(_, k)| (k as usize, m)));
        for (holders, &place) in Lists::group(places.len(), cells)?.iter().zip(places) {
            held.clear();
            held.extend(holders.iter().map(|&history| history as u16));
            adoption.set(place, &mut held)?;
        }
        candidates.iter_mut().for_each(Vec::clear);
    }
    Ok(())
}
