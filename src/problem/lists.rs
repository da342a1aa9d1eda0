//! The setters of a listed design.

use std::sync::Arc;

use super::Problem;
use crate::base::memory;
use crate::design::SampleList;
use crate::error::Result;
use crate::{limits, warning};

impl Problem {
    /// Makes a design a listed one. A sample holds distinct units in any order, and may be empty.
    pub fn set_samples<S: AsRef<[u32]>>(
        &mut self,
        design: usize,
        samples: &[S],
        probabilities: Option<&[f64]>,
    ) -> Result<()> {
        let samples = samples.iter().map(S::as_ref);
        let list = self
            .planner
            .in_design(design, |_| SampleList::new(self.planner.units, samples, probabilities))?;
        self.set_list(design, list);
        Ok(())
    }

    fn set_list(&mut self, design: usize, list: SampleList) {
        self.planner.designs[design].samples = Some(Arc::new(list));
        self.planner.designs[design].order_is_late = false;
    }

    /// Makes a design a listed one, with every sample that its inclusion probabilities, strata and
    /// scheme allow. A list that would be too long is counted and refused before it is built.
    pub fn list_samples(&mut self, design: usize) -> Result<()> {
        warning::collect(|| {
            let list = self.planner.list_samples(design, &self.watch())?;
            self.set_list(design, list);
            Ok(())
        })
    }

    /// The list of a listed design.
    pub fn samples(&self, design: usize) -> Result<&SampleList> {
        self.planner.samples(design)
    }

    /// Marks the samples that [`Method::Controlled`](crate::Method::Controlled) should avoid, with
    /// a flag for each listed sample of the problem's one design.
    pub fn set_nonpreferred(&mut self, flags: &[bool]) -> Result<()> {
        self.planner.check_one_design()?;
        limits::SAMPLES.check(flags.len())?;
        self.planner.nonpreferred = Some(memory::copied(flags)?);
        Ok(())
    }
}
