//! The verbs that work out one survey's design, and draw nothing.

use crate::base::{memory, watch::Watch};
use crate::error::{ensure, Result};
use crate::register::Register;
use crate::tables::columns::column::Column;
use crate::tables::columns::order::positions;
use crate::tables::prepare::allocation::check_options;
use crate::tables::prepare::frame::{Frame, LEFT_OUT};
use crate::tables::prepare::inclusion::{sample_sizes, size_or_equal, DesignColumns};
use crate::tables::prepare::population::Population;
use crate::tables::prepare::reduced::Reduced;
use crate::tables::prepare::strata::NamedStrata;
use crate::tables::prepare::within;
use crate::tables::together::joint::Joint;
use crate::tables::{Description, Job, Table, Tables};
use crate::warning;

impl Job {
    /// Checks one survey, and gives the tables `design` and `strata`.
    pub fn design(&self) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let survey = job.one_survey()?;
            if survey.samples.is_some() && survey.register_option().is_none() {
                // Only this reads a list of samples. What it doubts of the frame, `design` says too.
                warning::apart(|| Joint::new(job, watch)).0?;
            }
            let reduced = Reduced::new(survey, None, watch)?;
            reduced.wording().apply(|| design(&reduced, watch))
        })
    }

    /// Allocates one survey's total, and gives the table `sizes`. Only a survey that lies within
    /// another needs the register.
    pub fn allocate(&self, register: Option<&Register>) -> Result<Tables> {
        self.run_on_units(|job, watch| {
            let survey = job.one_survey()?;
            ensure!(
                survey.total.is_some(),
                InvalidArgument,
                "there is nothing to allocate; give <option total>"
            );
            let (reduced, mut tables) = (Reduced::new(survey, register, watch)?, Tables::default());
            reduced.wording().apply(|| within::check_sizes(&reduced.survey))?;
            tables.add("sizes", reduced.wording().apply(|| sizes(&reduced.survey, watch))?);
            Ok(tables)
        })
    }
}

fn design(reduced: &Reduced, watch: &Watch) -> Result<Tables> {
    let survey = &*reduced.survey;
    Population::new(std::slice::from_ref(survey), watch)?;
    let (own, mut design) = (DesignColumns::new(survey, watch)?, Table::default());
    let (strata, pi) = (&own.strata.of_row, own.pi.as_deref().unwrap_or_default());
    let mut add = |name, values: Vec<f64>| {
        design.add(name, Column::Numbers(reduced.rows.spread(0.0, values)?))
    };
    let numbers = |values: &[u32]| memory::collect(values.iter().copied().map(f64::from));
    add("stratum", numbers(strata)?)?;
    if own.pi.is_some() {
        add("pik", memory::copied(pi)?)?;
    }
    if let Some(order) = &own.order {
        let mut keys = order.keys(strata, watch)?;
        add("order", positions(strata, &keys)?)?;
        if order.turns_on(pi) {
            keys = order.register_keys(strata, pi, watch)?;
        }
        add("key", numbers(&keys)?)?;
    }
    if !survey.cluster.is_empty() {
        add("cluster", memory::collect((0..strata.len()).map(|unit| unit as f64))?)?;
    }
    let mut by_stratum = Table::of([("stratum", Column::of_texts(&own.strata.names))])?;
    if let Some(intervals) = own.intervals()? {
        by_stratum.add("interval", Column::Numbers(intervals))?;
    }
    let mut tables = Tables::default();
    tables.add("design", design);
    tables.add("strata", by_stratum);
    Ok(tables)
}

fn sizes(survey: &Description, watch: &Watch) -> Result<Table> {
    check_options(survey)?;
    Population::new(std::slice::from_ref(survey), watch)?;
    let frame = Frame::of(survey)?;
    let strata = NamedStrata::new(frame, &survey.strata, watch)?;
    let size = survey.size.as_ref().map(|name| frame.numbers(name, LEFT_OUT)).transpose()?;
    let size = size_or_equal(size, frame)?;
    let (n, classes) = sample_sizes(survey, (frame, &strata), &size, watch)?;
    classes.map_or(Ok(Table::default()), |classes| classes.table(&strata, n))
}
