//! From the solver's duals, which cover every edge several times over, to duals that just cover.
//!
//! In each round every vertex and set divides its dual by the least ratio of cover to weight among its
//! edges. They all move together, so that neither end of an edge takes all its slack, and no edge
//! falls short. `bound` then makes the result exact.

use super::tuning::{LEAST_STRETCH, ROUNDS};
use crate::base::arena::{Arena, ArenaError, scaled_len};
use crate::base::ids::{Id, VertexId};
use crate::entropy::Solver;
use crate::entropy::kernels::Stretch;

/// Where the tightening stands. Vertices and sets are numbered together, vertices first.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Even passes write the duals, and odd ones measure them.
    pass: u8,
    node: usize,
}

impl Place {
    pub(super) const START: Self = Self { pass: 0, node: 0 };
}

pub(super) struct Tightener<'a> {
    /// By node, in units of weight.
    pub(super) duals: &'a mut [f32],
    stretches: &'a mut [f32],
}

impl<'a> Tightener<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let nodes = scaled_len(vertices, 1, vertices / 2)?;
        Ok(Self { duals: arena.slice(nodes, 0.0)?, stretches: arena.slice(nodes, 0.0)? })
    }

    /// Handles one vertex or set, and returns the next place unless that was the last.
    pub(super) fn step(&mut self, solver: &mut Solver, Place { pass, node }: Place) -> Option<Place> {
        let vertices = solver.duals.len();
        if node == vertices + solver.family.sets.len() {
            return (pass < 2 * ROUNDS).then_some(Place { pass: pass + 1, node: 0 });
        }
        solver.work += 1;
        if pass % 2 == 0 {
            self.duals[node] = match node.checked_sub(vertices) {
                _ if pass > 0 => self.duals[node] / self.stretches[node].max(LEAST_STRETCH),
                Some(set) => solver.family.sets[set].value,
                None => solver.duals[VertexId::at(node)],
            };
            self.stretches[node] = f32::MAX;
        } else if node < vertices {
            self.measure(solver, VertexId::at(node));
        }
        Some(Place { pass, node: node + 1 })
    }

    fn measure(&mut self, solver: &mut Solver, v: VertexId) {
        let (vertex_duals, set_duals) = self.duals.split_at(solver.duals.len());
        let (stretches, set_stretches) = self.stretches.split_at_mut(vertex_duals.len());
        let least = &mut stretches[v.index()];
        solver.for_each_run(v, |solver, run, innermost| {
            let around = solver.family.outward(innermost);
            let cover = vertex_duals[v.index()] + around.map(|set| set_duals[set.index()]).sum::<f32>();
            *least = least.min(solver.backend.run(Stretch(solver.row(run, vertex_duals, cover))));
            // Runs come innermost first, so `least` now spans all the edges of `v` inside this set.
            if let Some(set) = innermost.some() {
                set_stretches[set.index()] = set_stretches[set.index()].min(*least);
            }
        });
    }
}
