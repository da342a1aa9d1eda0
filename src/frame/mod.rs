//! Method II on frame designs: the probabilities form a flow, and a draw rounds it.

pub mod groups;
mod network;
mod runs;

use crate::base::random::{Random, Stream};
use crate::base::watch::Watch;
use crate::design::FrameDesign;
use crate::error::{ensure, Result};
use crate::options::Goal;
use crate::solver::rounding::Rounding;
use network::FrameNetwork;

pub struct FramePlan {
    network: FrameNetwork,
    rounding: Rounding,
}

impl FramePlan {
    /// Refuses what no rounding can do, before any work is spent on the designs.
    pub fn check(designs: usize, goal: Goal) -> Result<()> {
        ensure!(
            goal == Goal::Minimize || designs <= 2,
            Unsupported,
            "the overlap of {designs} designs can be minimised but not maximised; maximise for two, \
             then add each further survey with <step successive>, or let each keep those before \
             it with <step register>"
        );
        Ok(())
    }

    pub fn new(designs: Vec<FrameDesign>, goal: Goal, watch: &Watch) -> Result<Self> {
        let network = FrameNetwork::new(designs, goal, watch)?;
        let rounding = Rounding::new(&network, watch)?;
        Ok(Self { network, rounding })
    }

    pub fn designs(&self) -> &[FrameDesign] {
        &self.network.designs
    }

    pub fn variable_size_strata(&self) -> usize {
        self.designs().iter().map(FrameDesign::variable_size_strata).sum()
    }

    pub fn draw(&self, seed: u64, watch: &Watch) -> Result<Vec<Vec<bool>>> {
        let mut random = Random::new(seed, Stream::Draw);
        self.network.samples(&self.rounding.draw(&self.network, &mut random, watch)?, watch)
    }
}
