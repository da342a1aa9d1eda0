//! A stratum with one random unit shows no variance of its own, so it joins one like it.

use super::drawn::check_intervals;
use super::sizing::Sizing;
use super::DrawnSample;
use crate::base::memory;
use crate::error::Result;
use crate::warning::doubt;

/// For each stratum, the position of the stratum that it is counted with when a variance is
/// estimated. `counts` has the number of sampled units in each that were not certain.
///
/// Strata with one such unit are paired in the order of `intervals`, with three in the last group if
/// their number is odd. One alone joins the nearest stratum that has more. An interval is any finite
/// number by which strata are alike, such as the size that one sampled unit stands for. Without
/// them, neighbours in the list are alike.
///
/// ```
/// assert_eq!(coord::collapse_strata(&[1, 4, 1, 0], None)?, [0, 1, 0, 3]);
/// # Ok::<(), coord::Error>(())
/// ```
pub fn collapse_strata(counts: &[usize], intervals: Option<&[f64]>) -> Result<Vec<usize>> {
    if let Some(intervals) = intervals {
        check_intervals(intervals, counts.len())?;
    }
    // Adding zero turns −0 into 0, so that the two tie.
    let interval = |stratum: usize| intervals.map_or(stratum as f64, |all| all[stratum] + 0.0);
    let mut hosts = memory::collect(0..counts.len())?;
    let mut lonely = memory::collect((0..counts.len()).filter(|&stratum| counts[stratum] == 1))?;
    if let [only] = lonely[..] {
        let distance = |stratum: usize| (interval(stratum) - interval(only)).abs();
        let others = (0..counts.len()).filter(|&stratum| counts[stratum] > 1);
        hosts[only] = others.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(only);
        return Ok(hosts);
    }
    lonely.sort_unstable_by(|&a, &b| interval(a).total_cmp(&interval(b)).then(a.cmp(&b)));
    let mut rest = &lonely[..];
    while !rest.is_empty() {
        let group;
        (group, rest) = rest.split_at(if rest.len() == 3 { 3 } else { 2 });
        let host = group.iter().copied().fold(usize::MAX, usize::min);
        group.iter().for_each(|&stratum| hosts[stratum] = host);
    }
    Ok(hosts)
}

/// The stratum that each of a sample's strata is counted with. A Poisson sample has none, and nor
/// has one with a single random unit, since neither is measured against a mean.
pub(super) fn hosts(sample: &DrawnSample) -> Result<Option<Vec<usize>>> {
    let strata = &sample.strata;
    let (counts, mut open) = (sample.random_counts()?, memory::filled(strata.count(), false)?);
    (0..sample.units()).filter(|&k| sample.is_random(k)).for_each(|k| open[strata.of(k)] = true);
    if sample.sizing == Sizing::Free || counts.iter().sum::<usize>() == 1 {
        return Ok(None);
    }
    let label = |stratum: usize| strata.labels().get(stratum).copied().unwrap_or(0);
    let interval = |h: usize| sample.intervals.as_ref().map_or(label(h) as f64, |all| all[h] + 0.0);
    // Empty strata are left out, so that the result is the same with only the sampled units.
    let mut used = memory::collect((0..strata.count()).filter(|&stratum| counts[stratum] > 0))?;
    used.sort_unstable_by_key(|&stratum| label(stratum));
    let intervals = memory::collect(used.iter().map(|&stratum| interval(stratum)))?;
    let sizes = memory::collect(used.iter().map(|&stratum| counts[stratum]))?;
    let mut hosts = memory::collect(0..strata.count())?;
    for (&stratum, host) in used.iter().zip(collapse_strata(&sizes, Some(&intervals))?) {
        hosts[stratum] = used[host];
    }
    // A stratum that another draw would have sampled takes the mean of the nearest that this one did.
    used.sort_unstable_by(|&a, &b| {
        interval(a).total_cmp(&interval(b)).then(label(a).cmp(&label(b)))
    });
    for empty in (0..strata.count()).filter(|&stratum| open[stratum] && counts[stratum] == 0) {
        let next =
            used.partition_point(|&h| (interval(h), label(h)) < (interval(empty), label(empty)));
        let distance = |h: &&usize| (interval(**h) - interval(empty)).abs();
        let near = used[next.saturating_sub(1)..].iter().take(2);
        let nearest = near.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        hosts[empty] = nearest.map_or(empty, |&stratum| hosts[stratum]);
    }
    Ok(Some(hosts))
}

/// Warns of strata that show no variance of their own.
pub(super) fn doubt_lonely(sample: &DrawnSample) -> Result<()> {
    let (strata, counts) = (&sample.strata, sample.random_counts()?);
    let all: usize = counts.iter().sum();
    let lonely = || (0..counts.len()).filter(|&stratum| counts[stratum] == 1);
    let first = lonely().min_by_key(|&stratum| strata.labels().get(stratum));
    if let Some(first) = first.filter(|_| sample.sizing != Sizing::Free && sample.gap.is_none()) {
        let others = match lonely().count() - 1 {
            0 => String::new(),
            more => format!(" and in {more} more"),
        };
        let remedy = match all {
            1 => "its whole value stands in for its error",
            _ => "each such stratum is collapsed with a similar one",
        };
        let what = if sample.families.is_empty() { "unit" } else { "unit or cluster" };
        doubt!(
            "only one {what} was drawn at random in {}{others}; {remedy}, which tends to overstate \
             the variance",
            sample.stratum_name(first)
        );
    }
    Ok(())
}
