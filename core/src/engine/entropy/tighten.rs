//! From the solver's duals, which cover every edge several times over, to duals that just cover.
//!
//! In each round every vertex divides its dual by the least ratio of cover to weight among its edges. They all move
//! together, so that neither end of an edge takes all its slack, and no edge falls short. `bound` then makes the
//! result exact.

use super::tuning::*;
use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Id, VertexId};
use crate::entropy::Solver;
use crate::entropy::kernels::Stretch;

pub(super) struct Tightener<'a> {
    /// By vertex, in units of weight.
    pub(super) duals: ArenaVec<'a, f32>,
    /// Those of the next round, as far as they are known.
    next: ArenaVec<'a, f32>,
    rounds: u32,
}

impl<'a> Tightener<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        Ok(Self { duals: arena.vec(vertices as usize)?, next: arena.vec(vertices as usize)?, rounds: 0 })
    }

    pub(super) fn begin(&mut self, solver: &Solver) {
        self.duals.resize(solver.duals.len(), 0.0);
        self.duals.copy_from_slice(&solver.duals);
        self.next.clear();
        self.rounds = 0;
    }

    /// Handles one vertex, and tells whether there is more to do.
    pub(super) fn step(&mut self, solver: &mut Solver) -> bool {
        let Some(&dual) = self.duals.get(self.next.len()) else {
            core::mem::swap(&mut self.duals, &mut self.next);
            self.next.clear();
            self.rounds += 1;
            return self.rounds < TIGHTENINGS;
        };
        let span = solver.rows.span(VertexId::at(self.next.len()));
        solver.work += span.len() as u64;
        self.next
            .push(dual / solver.backend.run(Stretch(solver.row(span, &self.duals, dual))).max(LEAST_STRETCH));
        true
    }
}
