//! What `%coord_select` asks of the layer.

use super::call::{cell, Call, Outcome};
use super::designs::LISTS;
use super::outputs::DataSet;
use super::parameters::dequote;
use crate::error::{ensure, Result};
use crate::options::Goal;
use crate::tables::wording::in_survey;
use crate::tables::{Report, Value};
use crate::warning::doubt;

const FIGURES: [&str; 4] =
    ["expected_overlap", "bound", "independent_overlap", "variable_size_strata"];

impl Call {
    pub fn select(&self, out: &mut Outcome) -> Result<()> {
        let count = LISTS.iter().map(|name| self.parameters.items(name).len()).fold(1, usize::max);
        let (mut job, mut described) = (self.seeded(out)?, Vec::new());
        self.pass(&mut job, &["goal"])?;
        if self.parameters.given("outweights").is_some() {
            job.replicates = Some(200);
            self.pass(&mut job, &["replicates"])?;
        }
        ensure!(
            job.replicates.is_some() || self.parameters.given("responded").is_none(),
            InvalidArgument,
            "RESPONDED= adjusts the replicate weights, so it needs OUTWEIGHTS="
        );
        for design in (0..count).map(|place| self.design(place, count)) {
            let name = design.item("names")?.map(dequote).unwrap_or_default();
            let name = Some(name.trim()).filter(|&own| own != "." && !own.is_empty());
            job.set("name", name.map_or(Value::Number((design.place + 1) as f64), Value::Text))?;
            described.push(in_survey(design.place, count, || design.describe(&mut job))?);
            // Only a data set of ids makes them matter.
            if ["sample", "responded"].iter().any(|own| self.parameters.given(own).is_some()) {
                design.set_id(&mut job)?;
            }
            design.set_responded(&mut job)?;
            if design.place == 0 {
                design.set_sample(&mut job)?;
                self.pass(&mut job, &["scheme"])?;
            }
        }
        let is_redesign = job.surveys[0].sample.is_some();
        ensure!(
            is_redesign || !job.surveys[0].scheme.is_declared(),
            InvalidArgument,
            "SCHEME= says how an old sample was drawn, so it needs GIVEN= or SAMPLE="
        );
        let tables = job.draw()?;
        if !is_redesign && job.goal == Goal::Maximize {
            self.doubt_lone_list(count);
        }

        let endings: Vec<_> = job.surveys.iter().map(|own| format!("_{}", own.name)).collect();
        self.write("out", DataSet::of_sample(tables.get("sample")?, &endings), out)?;
        if let Ok(weights) = tables.get("weights") {
            self.write("outweights", DataSet::of_report(weights, Report::Weights), out)?;
        }
        for (row, words) in described.iter().enumerate() {
            out.note("Sample", words, tables.get("surveys")?, row)?;
        }
        let figures = tables.get("figures")?;
        for name in FIGURES {
            out.figures.push(format!("coord_{name}={}", cell(figures, name, 0)?));
        }
        if count > 1 {
            let [expected, bound, independent] =
                [0, 1, 2].map(|own| cell(figures, FIGURES[own], 0));
            out.notes.push(format!(
                "The expected overlap is {} units. The bound is {}, and independent samples would \
                 share {}.",
                expected?, bound?, independent?
            ));
        }
        Ok(())
    }

    /// In SURVEYSELECT these lists describe one design, and nothing else here asks for a second.
    fn doubt_lone_list(&self, count: usize) {
        let lists: Vec<_> =
            LISTS.iter().filter(|own| self.parameters.items(own).len() > 1).collect();
        let remedy = match lists[..] {
            [&"strata"] => "to cross variables, join them as in a*b",
            [&("sampsize" | "n" | "rate")] => {
                "sizes or rates by stratum go in a variable or SAMPSIZE="
            }
            _ => return,
        };
        doubt!(
            "<option {}> has {count} items, so {count} samples are drawn; {remedy}, and if you meant \
             several samples, say so with NAMES=",
            lists[0]
        );
    }
}
