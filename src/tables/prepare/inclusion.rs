//! A survey's strata, inclusion probabilities and sort order, from the columns of its frame.

use std::borrow::Cow;

use super::allocation::{check_options, Classes};
use super::frame::{Frame, LEFT_OUT};
use super::sizes;
use super::strata::NamedStrata;
use crate::base::{memory, watch::Watch};
use crate::design::{
    inclusion_probabilities, inclusion_probabilities_take_all, Probabilities, SampleSizes,
};
use crate::error::{ensure, Result};
use crate::message::{message, Message};
use crate::tables::columns::column::written;
use crate::tables::columns::names::column_tag;
use crate::tables::columns::order::Order;
use crate::tables::wording::Wording;
use crate::tables::{Description, Sample};
use crate::warning::doubt;

pub struct DesignColumns<'a> {
    pub frame: Frame<'a>,
    pub strata: NamedStrata<'a>,
    /// None for a listed design that has only its list.
    pub pi: Option<Probabilities>,
    /// None where only the probabilities were given.
    size: Option<Cow<'a, [f64]>>,
    /// The column of each row's sampling interval, if that was given.
    interval: Option<&'a [f64]>,
    pub order: Option<Order>,
}

impl<'a> DesignColumns<'a> {
    pub fn new(survey: &'a Description, watch: &Watch) -> Result<Self> {
        let frame = Frame::of(survey)?;
        let strata = NamedStrata::new(frame, &survey.strata, watch)?;
        check_options(survey)?;
        let has_sizes = survey.has_sizes();
        ensure!(
            !has_sizes || survey.prob.is_none(),
            InvalidArgument,
            "there are both <option prob> and a sample size; give one"
        );
        let read = |name: &Option<String>| name.as_ref().map(|name| measure(survey, frame, name));
        let given = read(&survey.size).transpose()?;
        let mut size = given.map(Cow::Borrowed);
        let pi = if let Some(pi) = read(&survey.prob).transpose()? {
            Some(memory::copied(pi)?)
        } else if has_sizes || size.is_some() || survey.samples.is_none() {
            let size = size.insert(size_or_equal(given, frame)?);
            Some(proportional(survey, (frame, &strata), size, watch)?)
        } else {
            None
        };
        let pi =
            pi.map(|pi| Probabilities::owned(pi, "inclusion probability", "unit")).transpose()?;
        let (interval, order) =
            (given_intervals(survey, frame, &strata)?, Order::of(survey, frame, watch)?);
        let mut checked = Self { frame, strata, pi, size, interval, order };
        if survey.prob.is_some() && !checked.is_proportional()? {
            checked.size = None;
        }
        Ok(checked)
    }

    /// Each stratum's sums of the size and of the probability, over its units that are not certain.
    fn random_sums(&self) -> Result<Option<Vec<(f64, f64)>>> {
        let (Some(size), Some(pi)) = (&self.size, &self.pi) else { return Ok(None) };
        let mut sums = memory::filled(self.strata.count(), (0.0, 0.0))?;
        for row in (0..pi.len()).filter(|&row| pi[row] < 1.0) {
            let sum = &mut sums[self.strata.of_row[row] as usize];
            *sum = (sum.0 + size[row], sum.1 + pi[row]);
        }
        Ok(Some(sums))
    }

    /// The size that one sampled unit of each stratum stands for, by which strata are alike. It has
    /// 12 digits, so that the order of the rows does not show in it.
    pub fn intervals(&self) -> Result<Option<Vec<f64>>> {
        if let Some(given) = self.interval {
            return memory::collect(self.strata.first_rows.iter().map(|&row| given[row as usize]))
                .map(Some);
        }
        let sums = self.random_sums()?.filter(|_| !self.strata.columns.is_empty());
        let interval = |(size, n): (f64, f64)| format!("{:.11e}", size / n.max(1.0)).parse().ok();
        let finite = |sum| interval(sum).filter(|own: &f64| own.is_finite()).unwrap_or(0.0);
        sums.map(|sums| memory::collect(sums.into_iter().map(finite))).transpose()
    }

    /// A size beside the probabilities only says what they came from.
    fn is_proportional(&self) -> Result<bool> {
        let (Some(sums), Some(size), Some(pi)) = (self.random_sums()?, &self.size, &self.pi) else {
            return Ok(true);
        };
        let odd = (0..pi.len()).filter(|&row| pi[row] < 1.0).find(|&row| {
            let (total, n) = sums[self.strata.of_row[row] as usize];
            let expected = if n > 0.0 { size[row] / total * n } else { 0.0 };
            !(size[row] >= 0.0 && (total.is_infinite() || (pi[row] - expected).abs() < 1e-5))
        });
        if let Some(row) = odd {
            doubt!(
                "<option prob> is not in proportion to <option size>, as in <row {row}>, so the \
                 size is left out; give the probabilities alone, or the size with <option n>"
            );
        }
        Ok(odd.is_none())
    }

    /// Advice on units whose share of their stratum's sample is more than one unit. A systematic or
    /// sequential method may hit those several times, and then leaves the others their share.
    pub fn several_hits(&self) -> Result<Option<Message>> {
        let (Some(size), Some(pi)) = (&self.size, &self.pi) else { return Ok(None) };
        let stratum = |row: usize| self.strata.of_row[row] as usize;
        let mut sums = memory::filled(self.strata.count(), (0.0, 0.0, false))?;
        for (row, (&size, &pi)) in size.iter().zip(pi.iter()).enumerate() {
            let sum = &mut sums[stratum(row)];
            *sum = (sum.0 + size, sum.1 + pi, sum.2 || pi > 0.0 && pi < 1.0);
        }
        let hits = |row: usize| size[row] / sums[stratum(row)].0 * sums[stratum(row)].1;
        let is_capped = |&row: &usize| hits(row) > 1.0 + 1e-9 && sums[stratum(row)].2;
        let capped = memory::collect((0..pi.len()).filter(is_capped))?;
        Ok(capped.iter().map(|&row| hits(row)).reduce(f64::max).map(|most| {
            message!(
                "the probability is capped at 1 in {}, where the size expects up to {} hits, and \
                 the other units share the excess; a program that can hit a unit twice, as PPS_SYS \
                 and PPS_SEQ do, gives them less, so adopt its sample by <option reruns> with \
                 min(1, n × size / total) as <option prob>; if the program did cap, give its \
                 probabilities alone",
                self.frame.name_rows(&capped),
                written((most * 100.0).ceil() / 100.0)
            )
        }))
    }
}

fn given_intervals<'a>(
    survey: &Description,
    frame: Frame<'a>,
    strata: &NamedStrata,
) -> Result<Option<&'a [f64]>> {
    let Some(name) = &survey.interval else { return Ok(None) };
    ensure!(
        survey.prob.is_some() && survey.size.is_none() && !survey.strata.is_empty(),
        InvalidArgument,
        "<option interval> goes with <option prob> and <option strata>, in place of <option size>"
    );
    let values = frame.numbers(name, "give 0 where it is not known")?;
    let first = |row: usize| values[strata.first_rows[strata.of_row[row] as usize] as usize];
    let is_odd =
        |&row: &usize| !(0.0..f64::INFINITY).contains(&values[row]) || values[row] != first(row);
    let odd = memory::collect((0..values.len()).filter(is_odd))?;
    ensure!(
        odd.is_empty(),
        InvalidArgument,
        "{} is wrong in {}; give all the rows of a stratum one number of 0 or more",
        column_tag(name),
        frame.name_rows(&odd)
    );
    Ok(Some(values))
}

/// Without a size measure, all rows count alike.
pub fn size_or_equal<'a>(size: Option<&'a [f64]>, frame: Frame) -> Result<Cow<'a, [f64]>> {
    Ok(match size {
        Some(size) => size.into(),
        None => memory::filled(frame.rows(), 1.0)?.into(),
    })
}

/// Sizes or probabilities. The output of PROC SURVEYSELECT has them only for the sampled units.
fn measure<'a>(survey: &Description, frame: Frame<'a>, name: &str) -> Result<&'a [f64]> {
    frame.numbers(name, LEFT_OUT).or_else(|error| {
        let Some(Sample::Flags(flags)) = &survey.sample else { return Err(error) };
        let (flags, column) = (frame.table.column(flags)?, frame.table.column(name)?);
        let is_sampled = |row: usize| flags.numbers().is_some_and(|flags| flags[row] == 1.0);
        ensure!(
            (0..frame.rows()).any(|row| !is_sampled(row) && !column.is_missing(row))
                || (0..frame.rows()).all(is_sampled),
            InvalidArgument,
            "only the sampled rows have a value in {}, and the others need theirs too; give the \
             old design as it was drawn, by <option size>, <option n> and <option strata> on its \
             whole frame",
            column_tag(name)
        );
        Err(error)
    })
}

/// Each stratum's sample size, and its units by class if an option asks for those.
pub fn sample_sizes(
    survey: &Description,
    (frame, strata): (Frame, &NamedStrata),
    size: &[f64],
    watch: &Watch,
) -> Result<(Vec<f64>, Option<Classes>)> {
    let is_asked = survey.total.is_some() || survey.certain_above.is_some();
    let classes = is_asked.then(|| Classes::new(survey, frame, strata, size)).transpose()?;
    let n = match classes.as_ref().filter(|_| survey.total.is_some()) {
        Some(classes) => classes.allocated(survey, (frame, strata), size, watch)?,
        None => sizes::by_stratum(survey, frame, strata, size, watch)?,
    };
    Ok((n, classes))
}

fn proportional(
    survey: &Description,
    (frame, strata): (Frame, &NamedStrata),
    size: &[f64],
    watch: &Watch,
) -> Result<Vec<f64>> {
    let ((mut n, classes), labels) =
        (sample_sizes(survey, (frame, strata), size, watch)?, strata.labels()?);
    let (mut size, certain) =
        (Cow::Borrowed(size), classes.as_ref().map_or(&[][..], |own| own.certain.items()));
    if let Some(classes) = classes.as_ref().filter(|_| !certain.is_empty()) {
        let mut others = memory::copied(&size)?;
        certain.iter().for_each(|&row| others[row as usize] = 0.0);
        n = match survey.total {
            Some(_) => classes.less_certain(&n)?,
            None => classes.rest(&n, strata)?,
        };
        size = Cow::Owned(others);
    }
    let by_label = memory::collect((0..).zip(n.iter().copied()))?;
    let given =
        if labels.is_some() { SampleSizes::ByLabel(&by_label) } else { SampleSizes::Each(n[0]) };
    let pi = Wording::of_strata(&strata.names).apply(|| match survey.take_all {
        true => inclusion_probabilities_take_all(&size, labels.as_deref(), given),
        false => inclusion_probabilities(&size, labels.as_deref(), given),
    });
    // A misspelt stratum is too small, and taking it whole would only hide that.
    let mut pi = pi.or_else(|error| {
        let short = short_strata(strata, &size, &n)?;
        Err(match (strata.stray(&short), strata.lone_value(&short)) {
            (Some(cause), _) => error.map(|_| message!("{cause}")),
            (_, Some(lone)) => {
                error.after(|| message!("{lone}, so correct that if it is a slip; "))
            }
            _ => error,
        })
    })?;
    certain.iter().for_each(|&row| pi[row as usize] = 1.0);
    Ok(pi)
}

/// The strata that have fewer units than their sample size.
fn short_strata(strata: &NamedStrata, size: &[f64], n: &[f64]) -> Result<Vec<usize>> {
    let mut units = memory::filled(n.len(), 0.0)?;
    strata
        .of_row
        .iter()
        .zip(size)
        .for_each(|(&h, &size)| units[h as usize] += f64::from(size > 0.0));
    memory::collect((0..n.len()).filter(|&h| n[h] > units[h]))
}
