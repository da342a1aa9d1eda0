//! Reconciles a list with its inclusion probabilities.

use std::sync::Arc;

use super::inclusion::{implied_inclusion, largest_difference, usable};
use crate::base::{lists::Lists, memory, watch::Watch};
use crate::design::adjust::{leeway, MOVE};
use crate::design::{ListedDesign, SampleList};
use crate::error::{ensure, error, tidy, Result};
use crate::limits;
use crate::solver::rank::{independent_rows, rows_of};
use crate::solver::simplex::{minimize, Column, Program, Written};

/// Probabilities this close agree without a move.
const AGREE: f64 = 2e-10;

pub fn resolve(
    list: &Arc<SampleList>,
    inclusion: Option<&[f64]>,
    units: usize,
    watch: &Watch,
) -> Result<ListedDesign> {
    let probabilities = match (&list.adjusted, inclusion) {
        (Some(given), None) => memory::copied(given)?,
        (given, Some(pi)) => {
            ProbabilitySearch::new(&list.members, pi, given.as_deref(), watch)?.solve()?
        }
        (None, None) => {
            return Err(error!(
                InvalidArgument,
                "it has neither sample probabilities nor inclusion probabilities; give them with \
                 <step samples> or <step probabilities>"
            ))
        }
    };
    let mut pi = implied_inclusion(&list.members, &probabilities, units)?;
    let mut largest_move = match list.probabilities() {
        Some(given) => largest_difference(given, &probabilities),
        None => 0.0,
    };
    if let Some(given) = inclusion {
        let moved = largest_difference(given, &pi);
        if moved <= AGREE {
            pi.copy_from_slice(given);
        } else {
            largest_move = largest_move.max(moved);
        }
    }
    let stated = memory::copied(inclusion.unwrap_or(&pi))?;
    Ok(ListedDesign { list: Arc::clone(list), pi, stated, probabilities, largest_move })
}

/// The search for sample probabilities that give the inclusion probabilities, or nearly.
struct ProbabilitySearch<'a> {
    samples: &'a Lists,
    usable: Vec<u32>,
    pi: &'a [f64],
    /// The caller's sample probabilities, which may move no further than the others.
    near: Option<&'a [f64]>,
    watch: &'a Watch<'a>,
}

impl<'a> ProbabilitySearch<'a> {
    fn new(
        samples: &'a Lists,
        pi: &'a [f64],
        near: Option<&'a [f64]>,
        watch: &'a Watch,
    ) -> Result<Self> {
        Ok(Self { samples, usable: usable(samples, pi)?, pi, near, watch })
    }

    fn solve(&self) -> Result<Vec<f64>> {
        let Some(near) = self.near else {
            self.check_every_unit_is_listed()?;
            return self.search()?.ok_or_else(|| {
                error!(
                    Infeasible,
                    "no probabilities for its {} listed samples give its inclusion probabilities; \
                     list more samples, or correct the probabilities",
                    self.samples.len()
                )
            });
        };
        let Some(&(_, k)) = self.misses(near, 1.0)?.first() else { return memory::copied(near) };
        let pi = implied_inclusion(self.samples, near, self.pi.len())?;
        let within_reach = largest_difference(&pi, self.pi) <= MOVE * (1 + near.len()) as f64;
        let found = if within_reach && !self.usable.is_empty() { self.search()? } else { None };
        found.ok_or_else(|| {
            error!(
                InvalidArgument,
                "the sample probabilities give <unit {k}> an inclusion probability of {}, but {:?} \
                 was set; correct one of them, or give only one",
                tidy(pi[k as usize]),
                self.pi[k as usize]
            )
        })
    }

    fn usable_samples(&self) -> impl Iterator<Item = impl Iterator<Item = u32> + '_> {
        self.usable.iter().map(|&i| self.samples[i as usize].iter().copied())
    }

    fn check_every_unit_is_listed(&self) -> Result<()> {
        ensure!(
            !self.usable.is_empty(),
            Infeasible,
            "every listed sample lacks a unit of probability 1 or holds one of probability 0; list \
             more samples, or correct the probabilities"
        );
        let mut listed = memory::filled(self.pi.len(), false)?;
        self.usable_samples().flatten().for_each(|k| listed[k as usize] = true);
        for (k, (&pi, listed)) in self.pi.iter().zip(listed).enumerate() {
            ensure!(
                listed || pi == 0.0,
                Infeasible,
                "<unit {k}> has probability {pi:?}, but no sample that can be drawn holds it; list one"
            );
        }
        Ok(())
    }

    /// The units that these probabilities miss by more than a share of their leeway, worst first.
    fn misses(&self, probabilities: &[f64], share: f64) -> Result<Vec<(f64, u32)>> {
        let found = implied_inclusion(self.samples, probabilities, self.pi.len())?;
        let mut misses = memory::collect(found.iter().zip(self.pi).zip(0..).filter_map(
            |((&found, &pi), k)| {
                let excess = (found - pi).abs() - share * leeway(pi)[usize::from(found > pi)];
                (excess > AGREE).then_some((excess, k))
            },
        ))?;
        misses.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        Ok(misses)
    }

    /// Tries no move, then half the leeway, which any rounding to six decimals is within, then all.
    fn search(&self) -> Result<Option<Vec<f64>>> {
        let mut units =
            independent_rows(&Lists::collect(self.usable_samples())?, self.pi.len(), self.watch)?;
        for share in [0.0, 0.5, 1.0] {
            // The other units follow from these, unless the probabilities are inconsistent.
            while let Some(probabilities) = self.solve_for(&units, share)? {
                let misses = self.misses(&probabilities, share)?;
                if misses.is_empty() {
                    return Ok(Some(probabilities));
                }
                let before = units.len();
                for &(_, k) in misses.iter().take(100) {
                    if !units.contains(&k) {
                        memory::push(&mut units, k)?;
                    }
                }
                if units.len() == before {
                    break;
                }
                limits::CONSTRAINTS.check(units.len())?;
            }
        }
        Ok(None)
    }

    /// Meets the probabilities of some units with the least total move.
    fn solve_for(&self, units: &[u32], share: f64) -> Result<Option<Vec<f64>>> {
        let rows = rows_of(self.usable_samples(), units, self.pi.len())?;
        let own_row = memory::collect(0..=units.len() as u32)?;
        let mut program = Program {
            targets: memory::collect(units.iter().map(|&k| self.pi[k as usize]))?,
            masses: Vec::new(),
            start: Vec::new(),
        };
        let mut probabilities = memory::filled(self.samples.len(), 0.0)?;
        let mut columns = Vec::new();
        let sample = |place: usize, set: usize, total| Column {
            id: (self.usable[place], 0),
            set: set as u32,
            cost: 0.0,
            rows: [&rows[place], total],
        };
        if let Some(near) = self.near {
            // Each sample starts at its least value, and has a set for what it may add to that.
            memory::push(&mut program.targets, 1.0)?;
            for (place, i) in self.usable.iter().map(|&i| i as usize).enumerate() {
                let [down, up] = leeway(near[i]).map(|most| share * most);
                probabilities[i] = near[i] - down;
                let column = sample(place, program.masses.len(), &own_row[units.len()..]);
                let touched = column.rows.into_iter().flatten();
                touched.for_each(|&row| program.targets[row as usize] -= probabilities[i]);
                add_bounded(&mut program, &mut columns, column, 0.0, down + up)?;
            }
        } else {
            columns = memory::collect((0..rows.len()).map(|place| sample(place, 0, &[])))?;
            (program.masses, program.start) = (vec![1.0], vec![columns[0]]);
        }
        for (row, &k) in units.iter().enumerate() {
            // A move down is a slack that is used, and a move up is one that is left unused.
            let [down, up] = leeway(self.pi[k as usize]).map(|most| share * most);
            program.targets[row] += up;
            for (mass, cost) in [(down, 1.0), (up, 0.0)] {
                let set = program.masses.len() as u32;
                let slack = Column { id: NO_SAMPLE, set, cost, rows: [&own_row[row..=row], &[]] };
                add_bounded(&mut program, &mut columns, slack, 1.0 - cost, mass)?;
            }
        }
        let Some(optimum) = minimize(&program, &mut Written(&columns, self.watch), self.watch)?
        else {
            return Ok(None);
        };
        for (column, value) in optimum.values.iter().filter(|(column, _)| column.id != NO_SAMPLE) {
            probabilities[column.id.0 as usize] += value;
        }
        Ok(Some(probabilities))
    }
}

const NO_SAMPLE: (u32, u32) = (u32::MAX, 0);

/// Bounds a column by `mass`, through a new set that it shares with an empty column.
fn add_bounded<'a>(
    program: &mut Program<'a>,
    columns: &mut Vec<Column<'a>>,
    column: Column<'a>,
    unused_cost: f64,
    mass: f64,
) -> Result<()> {
    if mass == 0.0 {
        return Ok(());
    }
    let unused = Column { id: NO_SAMPLE, cost: unused_cost, rows: [&[], &[]], ..column };
    memory::push(&mut program.masses, mass)?;
    memory::push(&mut program.start, if unused_cost > 0.0 { column } else { unused })?;
    memory::extend(columns, [column, unused])
}
