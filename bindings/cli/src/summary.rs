//! The layer's reports, as a few lines to read.

use coord::{Column, Description, Job, Register, Report, Table, Tables};

use crate::failure::{counted, quoted, Result};

/// The overlaps with so many related surveys are shown. Each takes a pass over the histories.
const MOST_OVERLAPS: usize = 5;

/// A row of a report. A column that it lacks is empty.
#[derive(Clone, Copy)]
pub struct Row<'a>(&'a Table, usize);

pub fn rows(table: &Table) -> impl Iterator<Item = Row<'_>> {
    (0..table.rows()).map(move |row| Row(table, row))
}

impl Row<'_> {
    pub fn text(self, name: &str) -> String {
        self.0.column(name).map(|own| own.text(self.1).into_owned()).unwrap_or_default()
    }

    pub fn number(self, name: &str) -> f64 {
        self.0.column(name).ok().and_then(Column::numbers).map_or(f64::NAN, |own| own[self.1])
    }

    fn rounded(self, name: &str) -> String {
        format!("{:.2}", self.number(name)).trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

fn turnover(births: usize, deaths: usize, since: &str) -> String {
    let (births, deaths) = (counted(births, "birth", "births"), counted(deaths, "death", "deaths"));
    format!("; {births} and {deaths} since {}", quoted(since))
}

/// A row of the table `surveys`.
pub fn survey(row: Row) -> String {
    let (name, units) = (quoted(&row.text("survey")), row.number("units") as usize);
    let (one, many) =
        if row.text("cluster").is_empty() { ("unit", "units") } else { ("cluster", "clusters") };
    let (n, units) = (row.rounded("n"), counted(units, one, many));
    let mut line = format!("survey {name}: {n} of {units}");
    if row.number("strata") > 1.0 {
        line += &format!(", in {} strata", row.text("strata"));
    }
    if row.number("closed") > 0.0 {
        line += &format!(", with {} closed and left off", row.text("closed"));
    }
    if !row.text("panel").is_empty() {
        let place = if row.text("previous").is_empty() { "first in" } else { "in" };
        line += &format!(", {place} the panel {}", quoted(&row.text("panel")));
    }
    if !row.text("replaces").is_empty() {
        line += &format!(", in place of {}", quoted(&row.text("replaces")));
    }
    if !row.text("within").is_empty() {
        line += &format!(", within {}", quoted(&row.text("within")));
    }
    if !row.text("pattern").is_empty() {
        line += &format!(", on the pattern {}", row.text("pattern"));
    }
    if row.number("groups") > 1.0 {
        line += &format!(", split into {} groups", row.text("groups"));
    }
    match row.text("origin").as_str() {
        "" | "drawn" => {}
        origin => line += &format!(", adopted by its {origin}"),
    }
    if row.number("shed") == 1.0 {
        line += ", shed";
    }
    if row.number("void") == 1.0 {
        line += ", void";
    }
    if row.number("moved") > 1e-9 {
        line += &format!("; {:.3} of its list's probability has moved", row.number("moved"));
    }
    if !row.text("since").is_empty() {
        let [births, deaths] = ["births", "deaths"].map(|name| row.number(name) as usize);
        line += &turnover(births, deaths, &row.text("since"));
    }
    line
}

/// The expected overlap, its bound and that of independent samples, from the columns of those names.
fn expectation(row: Row, names: [&str; 3]) -> String {
    let [expected, bound, independent] = names.map(|name| row.rounded(name));
    format!("{expected} expected, with a bound of {bound} ({independent} if independent)")
}

/// Of surveys that were planned or drawn together.
pub fn together(tables: &Tables) -> Result<Vec<String>> {
    let surveys: Vec<_> = rows(tables.get("surveys")?).collect();
    let columns = |table: &str| -> Option<Vec<&[f64]>> {
        let table = tables.get(table).ok()?;
        surveys.iter().map(|own| table.column(&own.text("column")).ok()?.numbers()).collect()
    };
    let mut lines: Vec<_> = surveys.iter().copied().map(survey).collect();
    let places = columns("rows").filter(|_| tables.get("plan").is_err()).unwrap_or_default();
    for (d, pair) in places.windows(2).enumerate() {
        let only_in = |one: usize| {
            let both = pair[one].iter().zip(pair[1 - one]);
            both.filter(|(own, other)| !own.is_nan() && other.is_nan()).count()
        };
        lines[d + 1] += &turnover(only_in(1), only_in(0), &surveys[d].text("survey"));
    }
    if surveys.len() > 1 {
        let figures = Row(tables.get("figures")?, 0);
        let shared =
            Some(figures.text("shared")).filter(|own| !own.is_empty()).map(|own| own + " shared; ");
        lines.push(format!(
            "overlap{}: {}{}",
            if surveys.len() > 2 { " over all pairs" } else { "" },
            shared.unwrap_or_default(),
            expectation(figures, ["expected_overlap", "bound", "independent_overlap"])
        ));
    }
    Ok(lines)
}

pub fn dry_run(tables: &Tables) -> Result<Vec<String>> {
    let overlaps = rows(tables.get("overlaps")?).map(|row| {
        let figures = expectation(row, ["expected", "bound", "independent"]);
        format!("overlap with {} ({}): {figures}", quoted(&row.text("earlier")), row.text("goal"))
    });
    let end = "this was a dry run, and the register is as it was".to_owned();
    Ok(rows(tables.get("surveys")?).map(survey).chain(overlaps).chain([end]).collect())
}

/// Reports about some surveys, or with no names about all. `job` gives the callback.
pub fn reports(job: &Job, register: &Register, names: &[&str], kinds: &[Report]) -> Result<Tables> {
    let mut own = Job::default();
    own.surveys = names.iter().map(|name| Description::new(name)).collect();
    (own.reports, own.progress, own.threads) = (kinds.to_vec(), job.progress.clone(), job.threads);
    Ok(own.report(register)?)
}

/// Of one survey of a register, and its overlap with those that it keeps or avoids.
pub fn in_register(job: &Job, register: &Register, name: &str) -> Result<Vec<String>> {
    let tables = reports(job, register, &[name], &[Report::Surveys, Report::Relations])?;
    let mut lines: Vec<_> = rows(tables.get("surveys")?).map(survey).collect();
    let mut related = rows(tables.get("relations")?).filter(|own| own.text("aim") != "rest");
    for relation in related.by_ref().take(MOST_OVERLAPS) {
        let earlier = relation.text("earlier");
        let pair = reports(job, register, &[&earlier, name], &[Report::Overlaps])?;
        let (row, aim) = (Row(pair.get("overlaps")?, 0), relation.text("aim"));
        let mut line = format!("overlap with {} ({aim}): ", quoted(&earlier));
        line += &format!("{} shared", row.text("shared"));
        if !row.number("expected").is_nan() {
            line += &format!("; {}", expectation(row, ["expected", "bound", "independent"]));
        }
        lines.push(line);
    }
    if let more @ 1.. = related.count() {
        lines.push(format!("the report `overlaps` has {more} more"));
    }
    if let count @ 1.. = register.survey(name)?.exceptions().len() {
        let units = counted(count, "exception", "exceptions");
        lines.push(format!("{units} to its relations, which the report `exceptions` lists"));
    }
    Ok(lines)
}
