//! The cooling loop: halving `mu` toward its target, with a few sweeps at each stage, beats starting cold.

use super::solver::{Solver, Sweep};

/// What a solve cools toward, and when each of its stages ends.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) mu: f64,
    pub(crate) gamma: f64,
    /// A stage ends once the residuals are this share of `w.x`, or after `sweeps`.
    pub(crate) residual: f64,
    pub(crate) sweeps: u32,
}

impl Solver<'_> {
    /// Begins a stage: takes `mu` to its target, but down by at most half.
    pub(crate) fn cool(&mut self, target: &Target) {
        self.set_parameters(target.mu.max(self.mu / 2.0), target.gamma);
    }

    /// Takes one step of the present stage. At its end, reports the last sweep and whether it converged.
    #[inline]
    pub(crate) fn step_stage(&mut self, target: &Target) -> Option<(Sweep, bool)> {
        let sweep = self.step()?;
        let converged = sweep.error <= target.residual * sweep.value;
        self.stage_sweeps =
            if converged || self.stage_sweeps + 1 >= target.sweeps { 0 } else { self.stage_sweeps + 1 };
        (self.stage_sweeps == 0).then_some((sweep, converged))
    }
}
