//! Surveys that are drawn together, and redesigns.

use super::drawn::{with_members, Drawn, Layout};
use crate::base::{memory, watch::Watch};
use crate::error::{ensure, error, Result};
use crate::options::{Figure, Method};
use crate::problem::Problem;
use crate::solution::Solution;
use crate::tables::columns::column::Column;
use crate::tables::columns::order::positions;
use crate::tables::estimates::groups::wanted;
use crate::tables::job::rows_table;
use crate::tables::prepare::checked::{blame_hits, doubt_census, Checked};
use crate::tables::prepare::members::{needs_ids, sample_of, Known};
use crate::tables::prepare::population::Population;
use crate::tables::prepare::reduced::Reduced;
use crate::tables::wording::{in_option, in_survey, Wording};
use crate::tables::words::FIGURES;
use crate::tables::{Description, Job, Sample, Table, Tables};

/// A problem under way. Each survey's strata have labels of their own, so that a label in a message
/// tells which is meant. The units outside its frame form one more stratum.
struct Joined<'a> {
    population: &'a Population,
    known: Option<Known<'a>>,
    problem: Problem,
    stratum_names: Vec<String>,
    /// For each label. Where a survey has none, the order of its strata stands in.
    intervals: Vec<f64>,
    has_intervals: bool,
    strata: Vec<usize>,
    layouts: Vec<Layout>,
}

impl Joined<'_> {
    fn add(&mut self, d: usize, survey: &Description, watch: &Watch) -> Result<()> {
        let (population, problem) = (self.population, &mut self.problem);
        if let Some(option) = survey.register_option() {
            Err(error!(InvalidArgument, "<option {option}> needs a register; leave it out"))?;
        }
        problem.set_scheme(d, survey.scheme)?;
        self.strata.push(0);
        let (mut layout, has_groups) = (Layout::default(), survey.grouping()?.count > 0);
        wanted(&survey.group, &survey.name, survey.grouping()?)?;
        if survey.frame.is_some() || survey.samples.is_none() {
            let own = Checked::new(survey, watch)?;
            let (strata, count) = (&own.strata.of_row, own.strata.names.len());
            if let Some(pi) = &own.pi {
                problem.set_inclusion(d, &population.spread(d, 0.0, |row| pi[row])?)?;
            }
            if let Some(order) = &own.order {
                let positions = positions(strata, &order.keys(strata, watch)?)?;
                let positions = population.spread(d, 0.0, |row| positions[row])?;
                problem.set_order(d, &positions)?;
                layout.positions = if has_groups { positions } else { Vec::new() };
            }
            if has_groups {
                layout.strata = population.spread(d, 0, |row| strata[row])?;
            }
            if count > 0 {
                let first = self.stratum_names.len() as i64;
                let label = |row: usize| first + i64::from(strata[row]);
                problem.set_strata(d, &population.spread(d, first + count as i64, label)?)?;
                let intervals = own.intervals()?;
                self.has_intervals |= intervals.is_some();
                let interval = |h: usize| intervals.as_ref().map_or((h + 1) as f64, |own| own[h]);
                memory::extend(&mut self.intervals, (0..count).map(interval).chain([0.0]))?;
                let names = own.strata.names.into_iter().chain(["(outside the frame)".into()]);
                memory::extend(&mut self.stratum_names, names)?;
                self.strata[d] = count;
            }
        }
        memory::push(&mut self.layouts, layout)
    }

    fn add_list(&mut self, d: usize, survey: &Description) -> Result<()> {
        let Some(table) = &survey.samples else { return Ok(()) };
        let known = self.known.as_ref().ok_or_else(|| needs_ids("samples"))?;
        let (lists, prob) = in_option("samples", || known.listed(table, survey))?;
        self.problem.set_samples(d, &memory::collect(lists.iter())?, prob.as_deref())
    }
}

impl Job {
    /// Plans the surveys together, and gives the tables `surveys` and `figures`. Frames that differ
    /// add the table `rows`, and listed designs the table `plan`.
    pub fn solve(&self) -> Result<Tables> {
        self.run_on_units(|job, watch| job.together(None, watch))
    }

    /// Does what [`solve`](Self::solve) does, and draws the table `sample` with the seed. If the
    /// first of two surveys has a sample, the second is drawn given it. With `replicates`, there is
    /// also the table `weights`.
    pub fn draw(&self) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let missing = || error!(InvalidArgument, "a draw needs a seed; give <option seed>");
            job.together(Some(job.seed.ok_or_else(missing)?), watch)
        })
    }

    fn method(&self) -> Result<Method> {
        let given = |d: usize| self.surveys[d].sample.is_some();
        ensure!(
            (0..self.surveys.len()).all(|d| !given(d) || d == 0 && self.surveys.len() == 2),
            InvalidArgument,
            "<option sample> needs two surveys: the old one, which has it, and then the new one"
        );
        Ok(self.method.unwrap_or(if given(0) {
            Method::Successive
        } else if self.surveys.iter().any(|survey| survey.samples.is_some()) {
            Method::Nearest
        } else {
            Method::Method2
        }))
    }

    fn together(&self, seed: Option<u64>, watch: &Watch) -> Result<Tables> {
        let ((rows, names), count) = (self.population(watch)?, self.surveys.len());
        let method = self.method()?;
        let reduce = |(d, own)| in_survey(d, count, || Reduced::new(own, None, watch));
        let reduced = memory::try_collect(self.surveys.iter().enumerate().map(reduce))?;
        let surveys = memory::collect(reduced.iter().map(|own| own.survey.as_ref().clone()))?;
        let (population, members) = with_members(rows, &reduced, &surveys, watch)?;
        let names_units =
            |own: &Description| own.samples.is_some() || matches!(own.sample, Some(Sample::Ids(_)));
        let ids = population.ids.as_ref().filter(|_| self.surveys.iter().any(names_units));
        let mut joined = Joined {
            population: &population,
            known: ids.map(|ids| Known::new(ids, watch)).transpose()?,
            problem: self.problem(population.units, count)?,
            stratum_names: Vec::new(),
            intervals: Vec::new(),
            has_intervals: false,
            strata: Vec::new(),
            layouts: Vec::new(),
        };
        for (d, survey) in surveys.iter().enumerate() {
            in_survey(d, count, || reduced[d].wording().apply(|| joined.add(d, survey, watch)))?;
        }
        let old = self.surveys[0].sample.as_ref().map(|_| {
            let old = reduced[0]
                .wording()
                .apply(|| sample_of(&surveys[0], joined.known.as_ref(), population.units));
            old.inspect(|old| doubt_census(&surveys[0], old))
        });
        let old = old.transpose()?;
        if joined.has_intervals {
            let by_label = memory::collect((0..).zip(joined.intervals.iter().copied()))?;
            joined.problem.set_stratum_intervals(&by_label)?;
        }

        let strata = std::mem::take(&mut joined.stratum_names);
        let ids = population.ids.as_ref().filter(|_| population.is_joined() || members.is_some());
        let wording = Wording { ids, ..Wording::of_strata(&strata) };
        for (d, survey) in surveys.iter().enumerate() {
            wording.apply(|| joined.add_list(d, survey))?;
        }
        let solution = wording.apply(|| joined.problem.solve(method))?;
        let (mut tables, mut drawn) = (Tables::default(), None);
        if let Some(seed) = seed {
            let is_given = old.is_some();
            let samples = wording.apply(|| match old {
                Some(old) => solution.draw_given(&old, seed).map(|new| vec![old, new]),
                None => solution.draw(seed),
            });
            let samples = samples.map_err(|own| {
                if is_given {
                    blame_hits(&surveys[0], own, watch)
                } else {
                    own
                }
            })?;
            let (surveys, solution, population) = (&self.surveys[..], &solution, &population);
            let (members, groups) = (members.as_ref(), Vec::new());
            let drawn =
                drawn.insert(Drawn { surveys, solution, samples, population, members, groups });
            drawn.split(&joined.layouts, seed, watch)?;
            tables.add("sample", drawn.sample(&names)?);
            wording.apply(|| self.add_estimates(drawn, &mut tables, watch))?;
            if let Some(replicates) = self.replicates {
                tables.add("weights", wording.apply(|| drawn.weights(replicates, watch))?);
            }
        }
        let rows = members.as_ref().map_or(&population, |own| &own.population);
        if rows.is_joined() {
            tables.add("rows", rows_table(rows, &names)?);
        }
        wording.apply(|| {
            self.describe((&solution, drawn.as_ref()), &names, &joined.strata, &mut tables)
        })?;
        Ok(tables)
    }

    fn describe(
        &self,
        (solution, drawn): (&Solution, Option<&Drawn>),
        names: &[String],
        strata: &[usize],
        tables: &mut Tables,
    ) -> Result<()> {
        let mut figures = Table::default();
        let wanted = FIGURES.options.iter().filter(|own| own.1 != Figure::NonpreferredProbability);
        for &(name, figure) in wanted {
            figures.add(name, Column::of_numbers([solution.figure(figure)?])?)?;
        }
        if let Some(drawn) = drawn {
            figures.add("shared", Column::of_counts([drawn.shared()])?)?;
        }
        let sums = memory::try_collect((0..names.len()).map(|d| {
            let pi = solution.inclusion(d)?;
            let size = |own: &Drawn| own.samples[d].iter().filter(|&&flag| flag).count() as f64;
            let n = drawn.map_or_else(|| pi.iter().sum(), size);
            Ok((n, pi.iter().filter(|&&pi| pi > 0.0).count()))
        }))?;
        let mut surveys = Table::of([
            ("survey", Column::of_texts(self.surveys.iter().map(|survey| &survey.name))),
            ("column", Column::of_texts(names)),
            ("n", Column::of_numbers(sums.iter().map(|sum| sum.0))),
            ("units", Column::of_counts(sums.iter().map(|sum| sum.1))),
            ("strata", Column::of_counts(strata.iter().copied())),
            ("cluster", Column::of_texts(self.surveys.iter().map(|own| own.cluster.join(", ")))),
            (
                "groups",
                Column::of_counts(
                    self.surveys.iter().map(|own| own.groups.or(own.reserves).unwrap_or(0)),
                ),
            ),
        ])?;
        if let Ok(pairs) = solution.plan() {
            let changes = memory::try_collect((0..names.len()).map(|d| solution.design_change(d)))?;
            let moved = changes.iter().map(|change| change.moved_probability.unwrap_or(f64::NAN));
            surveys.add("moved", Column::of_numbers(moved)?)?;
            let plan = Table::of([
                ("first", Column::of_numbers(pairs.iter().map(|pair| pair.first))),
                ("second", Column::of_numbers(pairs.iter().map(|pair| pair.second))),
                ("prob", Column::of_numbers(pairs.iter().map(|pair| pair.probability))),
            ])?;
            tables.add("plan", plan);
        }
        tables.add("surveys", surveys);
        tables.add("figures", figures);
        Ok(())
    }
}
