//! Levelling the duals: giving every vertex with an edge half of the heaviest weight, where that is the better bound.
//!
//! An insertion raises the dual of one end, and so in time leaves high duals beside low ones. Where weights are nearly
//! equal and nearly all vertices are matched, searches can even those out only by crossing the whole graph.

use super::tuning::LEVELLING_GAIN_PARTS;
use super::{BlossomSolver, Share};
use crate::graph::Graph;

impl BlossomSolver<'_> {
    /// Takes the level duals if they lower the bound by enough, and tells whether it did. No search may be running.
    #[cold]
    pub(super) fn try_levelling(&mut self, graph: &Graph, epsilon: Share) -> bool {
        let (half, bound) = (graph.heaviest_ever() / 2, self.state.upper_bound());
        let wanted = u128::from(bound - epsilon.of(bound) / LEVELLING_GAIN_PARTS) << self.state.scale.shift();
        let pays = u128::from(graph.most_vertices_with_edges()) * (half as u128) < wanted;
        if pays {
            self.adopt_duals(|v| if graph.degree(v) > 0 { half } else { 0 });
        }
        pays
    }
}
