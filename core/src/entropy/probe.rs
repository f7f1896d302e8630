//! Lets the sweep benchmark reach the solver. This is not part of the public interface.

use bumpalo::Bump;

use super::Solver;
use crate::base::arch::lanes::Backend;
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::Edge;

/// A solver on a fixed graph.
pub struct SweepProbe<'a>(Solver<'a>);

impl<'a> SweepProbe<'a> {
    /// Loads valid `edges`, on the scalar path or on the fastest one.
    pub fn new(
        bump: &'a Bump,
        vertices: u32,
        edges: &[Edge],
        (mu, gamma): (f64, f64),
        scalar: bool,
    ) -> Result<Self, ArenaError> {
        let mut solver = Solver::carve(&mut Arena::over(bump, 0)?, vertices, edges.len() as u32)?;
        if scalar {
            solver.backend = Backend::SCALAR;
        }
        solver.load(edges.iter().copied());
        solver.set_parameters(mu, gamma);
        Ok(Self(solver))
    }

    /// The name of the path in use.
    pub fn path(&self) -> &'static str {
        self.0.backend.name()
    }

    /// Sweeps once and returns `w.x`.
    pub fn sweep(&mut self) -> f64 {
        self.0.sweep().value
    }
}
