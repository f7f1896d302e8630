//! Lets the sweep benchmark reach the solver. This is not part of the public interface.

use bumpalo::Bump;

use super::Solver;
use crate::base::arch::lanes::Backend;
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::Edge;

/// A solver on a fixed graph.
pub struct SweepProbe<'a>(Solver<'a>);

impl<'a> SweepProbe<'a> {
    /// The names of the paths that this processor has, the scalar one last.
    pub fn paths() -> impl Iterator<Item = &'static str> {
        Backend::detect().and_narrower().map(|(name, _)| name)
    }

    /// Loads valid `edges`, on the path of this name.
    pub fn new(
        bump: &'a Bump,
        vertices: u32,
        edges: &[Edge],
        (mu, gamma): (f64, f64),
        path: &str,
    ) -> Result<Self, ArenaError> {
        let mut solver = Solver::carve(&mut Arena::over(bump, 0)?, vertices, edges.len() as u32);
        solver.load(edges.iter().copied());
        solver.backend =
            solver.backend.and_narrower().find(|&(name, _)| name == path).expect("one of `paths`").1;
        solver.set_parameters(mu, gamma);
        Ok(Self(solver))
    }

    /// Sweeps once and returns `w.x`.
    pub fn sweep(&mut self) -> f64 {
        self.0.sweep().value
    }
}
