//! From the solver's duals, which cover every edge several times over, to duals that just cover.
//!
//! Every vertex divides its dual by the least ratio of cover to weight among its edges. They all move together, so
//! that neither end of an edge takes all its slack, and no edge falls short. `bound` then makes the result exact.

use super::tuning::*;
use crate::base::ids::VertexId;
use crate::entropy::Solver;
use crate::entropy::kernels::Stretch;

/// The dual of `v`, in units of weight.
pub(super) fn tightened(solver: &mut Solver, v: VertexId) -> f32 {
    let (span, dual) = (solver.rows.span(v), solver.duals[v]);
    solver.work += span.len() as u64;
    dual / solver.backend.run(Stretch(solver.row(span, &solver.duals, dual))).max(LEAST_STRETCH)
}
