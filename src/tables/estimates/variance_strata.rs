//! The strata within which a program for stratified samples should compare a draw's units.

use std::sync::Arc;

use crate::base::{memory, watch::Watch};
use crate::design::Id;
use crate::error::{ensure, error, some_of, Result};
use crate::estimate::collapse_strata;
use crate::options::Scheme;
use crate::tables::columns::column::Column;
use crate::tables::columns::order::ranks;
use crate::tables::description::first_given;
use crate::tables::prepare::frame::{Frame, LEFT_OUT};
use crate::tables::prepare::inclusion::DesignColumns;
use crate::tables::prepare::members::flags_in;
use crate::tables::prepare::strata::NamedStrata;
use crate::tables::wording::Wording;
use crate::tables::{Description, Job, Sample, Table, Tables};
use crate::warning::doubt;

/// The rows of a draw that have a positive probability.
struct StoredDraw<'a> {
    columns: DesignColumns<'a>,
    pi: &'a [f64],
    selected: Vec<bool>,
    /// The sampled rows that were not certain.
    random: Vec<usize>,
}

impl Job {
    /// Gives the table `variance_strata`, from the columns of one survey's draw. Each sampled unit has
    /// its `row` and its `variance_stratum`, which is 0 for the certain units. A unit that is alone in
    /// any other is to be measured against 0.
    pub fn collapse(&self) -> Result<Tables> {
        self.run(|watch| {
            let survey = self.one_survey()?;
            let (frame, (prob, drawn)) = (Frame::of(survey)?, stored_columns(survey)?);
            let (pi, flags) = (frame.numbers(prob, LEFT_OUT)?, flags_in(frame, drawn)?);
            if let Some(row) = (0..pi.len()).find(|&row| flags[row] && pi[row] == 0.0) {
                Err(error!(
                    InvalidArgument,
                    "<row {row}> is in <option drawn>, but has probability 0; give one survey's columns"
                ))?;
            }
            // A draw has no stratum and no order for the rows outside its frame.
            let rows = memory::collect((0..pi.len() as u32).filter(|&row| pi[row as usize] != 0.0))?;
            let inside = Description { frame: Some(Arc::new(frame.table.pick(&rows)?)), ..survey.clone() };
            let strata = Wording::of_rows(&rows).apply(|| {
                let draw = StoredDraw::new(&inside, (prob, drawn), watch)?;
                draw.variance_strata(survey.scheme, watch)
            })?;
            let sampled = (0..rows.len()).filter(|&k| flags[rows[k] as usize]);
            let table = Table::of([
                ("row", Column::of_numbers(sampled.clone().map(|k| rows[k]))),
                ("variance_stratum", Column::of_numbers(sampled.map(|k| strata[k]))),
            ])?;
            Ok(Tables::of("variance_strata", table))
        })
    }
}

/// The columns of the probabilities and of the flags, for a design that strata alone can describe.
fn stored_columns(survey: &Description) -> Result<(&str, &str)> {
    let unseen = first_given([
        ("cluster", !survey.cluster.is_empty()),
        ("where", !survey.conditions.is_empty()),
        ("group", !survey.group.is_empty()),
        ("within", survey.within.is_some()),
        ("samples", survey.samples.is_some()),
        ("responded", survey.observed.responded.is_some()),
        ("nonresponse", survey.observed.nonresponse),
    ]);
    if let Some(option) = unseen.or(survey.register_option()) {
        Err(error!(
            InvalidArgument,
            "variance strata cannot allow for <option {option}>; use <verb weigh>"
        ))?;
    }
    match (&survey.prob, &survey.drawn) {
        (Some(prob), Some(Sample::Flags(drawn))) => Ok((prob, drawn)),
        _ => Err(error!(
            InvalidArgument,
            "variance strata come from a draw's columns; name them as <option prob> and <option drawn>"
        )),
    }
}

impl<'a> StoredDraw<'a> {
    fn new(survey: &'a Description, (prob, drawn): (&str, &str), watch: &Watch) -> Result<Self> {
        let columns = DesignColumns::new(survey, watch)?;
        let (pi, selected) =
            (columns.frame.numbers(prob, LEFT_OUT)?, flags_in(columns.frame, drawn)?);
        let random = memory::collect((0..pi.len()).filter(|&row| selected[row] && pi[row] < 1.0))?;
        ensure!(
            selected.contains(&true),
            InvalidArgument,
            "<option drawn> has no unit; give a sample"
        );
        Ok(Self { columns, pi, selected, random })
    }

    fn stratum(&self, row: usize) -> usize {
        self.columns.strata.of_row[row] as usize
    }

    /// For each row a number from 1, or 0 if it was not drawn at random.
    fn variance_strata(&self, scheme: Scheme, watch: &Watch) -> Result<Vec<u32>> {
        let groups = if scheme == Scheme::Poisson || self.has_wrong_sizes()? {
            memory::collect(0..self.random.len() as u32)?
        } else {
            let hosts = self.hosts()?;
            let hosts = memory::collect(self.random.iter().map(|&row| hosts[self.stratum(row)]))?;
            ranks(hosts.iter().zip(self.pairs(&hosts, watch)?), watch)?
        };
        let mut strata = memory::filled(self.pi.len(), 0)?;
        self.random.iter().zip(groups).for_each(|(&row, group)| strata[row] = group + 1);
        Ok(strata)
    }

    /// Sizes that vary add an error which no stratum's mean shows. Only a whole frame can tell.
    fn has_wrong_sizes(&self) -> Result<bool> {
        let mut gaps = memory::filled(self.columns.strata.count(), (0.0, 0.0))?;
        for (row, (&pi, &selected)) in self.pi.iter().zip(&self.selected).enumerate() {
            let (gap, slack) = &mut gaps[self.stratum(row)];
            // A spreadsheet may have dropped digits.
            (*gap, *slack) = (*gap + f64::from(selected) - pi, f64::min(*slack + 1e-4, 0.01));
        }
        let wrong = gaps.iter().position(|&(gap, slack)| f64::abs(gap) > slack);
        let Some(stratum) = wrong.filter(|_| self.selected.contains(&false)) else {
            return Ok(false);
        };
        doubt!(
            "the probabilities in {} do not add to its sample size, so this is taken for a Poisson \
             sample, which can make the standard errors far too large; use <verb weigh>",
            self.columns.strata.shown(stratum)
        );
        Ok(true)
    }

    /// The stratum that each is counted with, as the estimator collapses them.
    fn hosts(&self) -> Result<Vec<usize>> {
        let strata = &self.columns.strata;
        let (listed, mut counts) = (in_order(strata)?, memory::filled(strata.count(), 0)?);
        self.random.iter().for_each(|&row| counts[self.stratum(row)] += 1);
        let lonely = memory::collect(listed.iter().filter(|&&stratum| counts[stratum] == 1))?;
        if self.random.len() == 1 {
            doubt!(
                "only one unit was drawn at random, and there is none to compare it with; it is \
                 measured against 0, which overstates the variance of a total"
            );
        } else if !lonely.is_empty() {
            doubt!(
                "only one unit was drawn at random in {}; each such stratum is collapsed with a \
                 similar one, which tends to overstate the variance",
                some_of(&lonely, 5, |&&stratum| strata.shown(stratum))
            );
        }
        let intervals = self.columns.intervals()?;
        let intervals =
            intervals.map(|all| memory::collect(listed.iter().map(|&h| all[h]))).transpose()?;
        let counts = memory::collect(listed.iter().map(|&stratum| counts[stratum]))?;
        let mut hosts = memory::filled(listed.len(), 0)?;
        for (&stratum, host) in listed.iter().zip(collapse_strata(&counts, intervals.as_deref())?) {
            hosts[stratum] = host;
        }
        Ok(hosts)
    }

    /// For each random unit, its pair of neighbours along the sort order in its collapsed stratum. An
    /// odd last unit joins the last pair. Without an order, all of a stratum are together.
    fn pairs(&self, hosts: &[usize], watch: &Watch) -> Result<Vec<usize>> {
        let mut pairs = memory::filled(hosts.len(), 0)?;
        let Some(order) = &self.columns.order else {
            return self.doubt_plain_means().map(|()| pairs);
        };
        let keys = order.keys(&self.columns.strata.of_row, watch)?;
        let mut sorted = memory::collect(0..hosts.len())?;
        sorted.sort_unstable_by_key(|&k| (hosts[k], keys[self.random[k]], k));
        for stratum in sorted.chunk_by(|&a, &b| hosts[a] == hosts[b]) {
            let last = (stratum.len() / 2).saturating_sub(1);
            stratum.iter().enumerate().for_each(|(place, &k)| pairs[k] = last.min(place / 2));
        }
        Ok(pairs)
    }

    /// Other programs take a stratum's plain mean, where the estimator weights it by 1 − π. The two
    /// are compared on values that rise with the probabilities.
    fn doubt_plain_means(&self) -> Result<()> {
        let mut sorted = memory::copied(&self.random)?;
        sorted.sort_unstable_by_key(|&row| (self.stratum(row), row));
        let (mut shift, mut spread) = (0.0, 0.0);
        for rows in sorted.chunk_by(|&a, &b| self.stratum(a) == self.stratum(b)) {
            let sum =
                |term: &dyn Fn(f64) -> f64| rows.iter().map(|&row| term(self.pi[row])).sum::<f64>();
            let (weight, plain) = (sum(&|pi| 1.0 - pi), sum(&|pi| pi) / rows.len() as f64);
            let weighted = sum(&|pi| (1.0 - pi) * pi) / weight;
            shift += weight * (plain - weighted).powi(2);
            spread += sum(&|pi| (1.0 - pi) * (pi - weighted).powi(2));
        }
        if shift > 0.5 * spread + 1e-12 {
            doubt!(
                "some probabilities are close to 1 and others are not, which can make these standard \
                 errors too large; the replicate weights of <verb weigh> allow for that"
            );
        }
        Ok(())
    }
}

/// Numbers go by value. Names go as in a register: whole numbers first, and then by their bytes.
fn in_order(strata: &NamedStrata) -> Result<Vec<usize>> {
    let mut listed = memory::collect(0..strata.count())?;
    if strata.columns.iter().any(|(_, column)| column.numbers().is_none()) {
        listed.sort_unstable_by_key(|&stratum| Id::from(strata.names[stratum].as_str()));
    }
    Ok(listed)
}
