//! Levelling the duals: giving every vertex with an edge half of the heaviest weight, where that is the better bound.
//!
//! An insertion raises the dual of one end, and so in time leaves high duals beside low ones. Where weights are nearly
//! equal and nearly all vertices are matched, searches can even those out only by crossing the whole graph.

use super::tuning::LEVELLING_GAIN_PARTS;
use super::{BlossomSolver, Share};
use crate::base::ids::VertexId;
use crate::graph::Graph;

impl BlossomSolver<'_> {
    /// Takes the level duals if they lower the bound by enough. No search may be running.
    #[cold]
    pub(super) fn try_levelling(&mut self, graph: &Graph, epsilon: Share) {
        let (state, vertices) = (&mut self.state, graph.vertex_count());
        let (half, bound) = (graph.heaviest_ever() / 2, state.upper_bound());
        let wanted = u128::from(bound - epsilon.of(bound) / LEVELLING_GAIN_PARTS) << state.scale.shift();
        if 2 * u128::from(state.pair_count()) * half as u128 >= wanted {
            return;
        }
        let level = |v| if graph.degree(v) > 0 { half } else { 0 };
        state.tally.work += u64::from(vertices);
        if VertexId::all(vertices).map(|v| level(v) as u128).sum::<u128>() < wanted {
            self.adopt_duals(level);
        }
    }
}
