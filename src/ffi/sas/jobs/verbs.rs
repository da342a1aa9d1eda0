//! The macros by name, and what all but `%coord_select` ask of the layer.

use super::call::{cell, Call, Outcome};
use super::outputs::{report_on, DataSet};
use super::parameters::{dequote, number};
use crate::error::{ensure, error, Result};
use crate::ffi::sas::arguments::natural;
use crate::register::Register;
use crate::tables::reports::REPORTS;
use crate::tables::wording::in_job;
use crate::tables::words::Words;
use crate::tables::{Job, Report, Value};

pub type Verb = fn(&Call, Option<Register>, &mut Outcome) -> Result<()>;

pub const MACROS: Words<Verb> = Words {
    name: "the macro",
    options: &[
        ("coord_select", |call, _, out| call.select(out)),
        ("coord_allocate", |call, _, out| call.allocate(out)),
        ("coord_register_create", |call, _, out| call.create(out)),
        ("coord_register_draw", |call, own, out| call.add(needed(own)?, true, out)),
        ("coord_register_adopt", |call, own, out| call.add(needed(own)?, false, out)),
        ("coord_register_report", |call, own, out| call.report(&needed(own)?, out)),
        ("coord_register_weights", |call, own, out| call.report(&needed(own)?, out)),
        ("coord_register_withdraw", |call, own, out| {
            out.register.insert(needed(own)?).withdraw_from_file(&call.name())
        }),
        ("coord_register_shed", |call, own, out| call.shed(needed(own)?, out)),
    ],
};

fn needed(register: Option<Register>) -> Result<Register> {
    register.ok_or_else(|| error!(InvalidArgument, "this macro needs a register; give its bytes"))
}

impl Call {
    fn name(&self) -> String {
        dequote(self.parameters.given("name").unwrap_or(""))
    }

    fn allocate(&self, out: &mut Outcome) -> Result<()> {
        let mut job = Job::default();
        job.set("name", Value::Text("sizes"))?;
        self.design(0, 1).describe(&mut job)?;
        let data = DataSet::of_sizes(job.allocate(None)?.get("sizes")?);
        data.check_names(&[]).map(|()| out.data_sets.push(("out", data)))
    }

    fn create(&self, out: &mut Outcome) -> Result<()> {
        let histories = self.parameters.given("histories").map_or(Some(0.0), number);
        let histories = histories
            .ok_or_else(|| error!(InvalidArgument, "HISTORIES= is no number; give a whole one"))?;
        let histories = usize::try_from(natural("HISTORIES=", histories)?).unwrap_or(usize::MAX);
        out.register = Some(Register::new(self.seeded(out)?.seed.unwrap_or(0), histories)?);
        Ok(())
    }

    /// Draws a survey, or adopts one.
    fn add(&self, mut register: Register, is_draw: bool, out: &mut Outcome) -> Result<()> {
        let (mut job, name, design) = (Job::default(), self.name(), self.design(0, 1));
        job.set("name", Value::Text(&name))?;
        let words = design.describe(&mut job)?;
        job.set("note", Value::Text(&format!("From SAS, {words}")))?;
        design.set_id(&mut job)?;
        design.set_sample(&mut job)?;
        self.pass(&mut job, &["rotate", "threads", "scheme", "start", "direction"])?;
        for option in ["keep", "avoid"] {
            for item in self.parameters.items(option) {
                job.set(option, Value::Text(&dequote(item)))?;
            }
        }
        if let Some(numbers) = self.parameters.given("numbers") {
            design.set_variable(&mut job, "numbers", numbers)?;
        }
        self.inputs.copied("reruns").map(|own| own.variable("Replicate")).transpose()?;
        for option in ["relations", "reruns", "samples"] {
            self.inputs.copied(option).map_or(Ok(()), |own| job.set(option, own.value()))?;
        }
        if is_draw {
            let data = DataSet::of_sample(job.draw_in(&mut register)?.get("sample")?, &["".into()]);
            self.write("out", data, out)?;
        } else {
            job.adopt_in(&mut register)?;
        }

        // The report would otherwise clear the warnings.
        let report = || report_on(&register, Job::default(), Report::Surveys, &name);
        let surveys = in_job(report)?.table;
        out.note("Survey", &words, &surveys, 0)?;
        let [since, births, deaths] =
            ["since", "births", "deaths"].map(|own| cell(&surveys, own, 0));
        if let Some(since) = Some(since?).filter(|since| !since.is_empty()) {
            let change = format!("{} births and {} deaths", births?, deaths?);
            out.notes.push(format!("Since survey {since} the frame has {change}."));
        }
        out.register = Some(register);
        Ok(())
    }

    fn shed(&self, mut register: Register, out: &mut Outcome) -> Result<()> {
        let (mut job, name) = (Job::default(), self.name());
        self.pass(&mut job, &["force", "before"])?;
        if job.shed_before.is_none() || !name.is_empty() {
            ensure!(
                !name.is_empty(),
                InvalidArgument,
                "give <option name>, or BEFORE= with a date"
            );
            job.set("name", Value::Text(&name))?;
        }
        let tables = job.shed_in(&mut register)?;
        let table = tables.get("shed")?;
        for row in 0..table.rows() {
            let outcome = match cell(table, "shed", row)? == "1" {
                true => "is shed, and its standard errors go with it",
                false => "stays whole, since a panel or a further stage needs it",
            };
            out.notes.push(format!("Survey {} {outcome}.", cell(table, "survey", row)?));
        }
        out.register = Some(register);
        Ok(())
    }

    fn report(&self, register: &Register, out: &mut Outcome) -> Result<()> {
        let report = REPORTS.read(self.parameters.given("report").unwrap_or("weights"))?;
        let mut job = Job::default();
        self.pass(&mut job, &["replicates"])?;
        let surveys = self.parameters.items("surveys");
        for (place, survey) in surveys.iter().enumerate() {
            job.set("name", Value::Text(&dequote(survey)))?;
            let design = self.design(place, surveys.len());
            design.set_group(&mut job)?;
            design.set_id(&mut job)?;
            design.set_responded(&mut job)?;
        }
        self.write("out", report_on(register, job, report, &self.name())?, out)
    }
}
