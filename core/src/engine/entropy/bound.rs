//! The entropy engine's proof: duals in exact integers that cover every edge of the whole graph.
//!
//! A bound starts from the solver's floating-point hints or from the search's duals. A pass then gives each vertex
//! the least dual that covers its live edges, so nothing but the bound's size depends on the start.

use super::rows::need;
use crate::base::arena::Arena;
use crate::base::ids::{Id, PerVertex, VertexId};
use crate::base::laminar::{Laminar, SetId};
use crate::certificate::Certificate;
use crate::graph::{Graph, Scale, Scaled};

pub(super) struct Bound<'a> {
    duals: PerVertex<'a, Scaled>,
    /// Each set has its dual plus those of the sets around it.
    pub(super) family: Laminar<'a, Scaled>,
    pub(super) total: u128,
    pub(super) scale: Scale,
    pub(super) heaviest: Scaled,
}

impl<'a> Bound<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, scale: Scale, max_weight: u64) -> Self {
        Self {
            duals: arena.table(vertices as usize, 0),
            family: Laminar::carve(arena, vertices),
            total: 0,
            scale,
            heaviest: scale.lift(max_weight),
        }
    }

    /// The value of the duals, not scaled and rounded down.
    pub(super) fn value(&self) -> u64 {
        (self.total >> self.scale.shift()) as u64
    }

    /// Takes `hints` on the vertices, and no sets. From here on insertions must be reported.
    pub(super) fn load(&mut self, hints: &[f32]) {
        let unit = self.unit() as f32;
        for (dual, &hint) in self.duals.iter_mut().zip(hints) {
            *dual = ((hint * unit) as Scaled).clamp(0, self.heaviest);
        }
        self.total = self.duals.iter().map(|&dual| dual as u128).sum();
        self.family.sets.clear();
        self.family.innermost.fill(SetId::NONE);
    }

    /// Takes the duals that the search has exported.
    pub(super) fn import(&mut self, parent: &[u32], dual: &[u64]) {
        let vertices = self.duals.len();
        let set = |node| {
            if node == Certificate::NO_PARENT { SetId::NONE } else { SetId::at(node as usize - vertices) }
        };
        self.family.sets.clear();
        for (&parent, &dual) in parent.iter().zip(dual).skip(vertices) {
            self.family.push(set(parent), self.set_cover(set(parent)) + dual as Scaled);
        }
        for v in VertexId::all(vertices as u32) {
            (self.family.innermost[v], self.duals[v]) = (set(parent[v.index()]), dual[v.index()] as Scaled);
        }
        self.family.arrange();
        let count =
            |node| self.family.sets.get(usize::wrapping_sub(node, vertices)).map_or(1, |set| set.size / 2);
        self.total =
            dual.iter().enumerate().map(|(node, &dual)| u128::from(count(node)) * u128::from(dual)).sum();
    }

    /// One unit of weight.
    pub(super) fn unit(&self) -> Scaled {
        1 << self.scale.shift()
    }

    /// Enough to break ties among many edges, and too little to reorder different weights where the scale is fine.
    pub(super) fn noise(&self) -> Scaled {
        (self.unit() / 2).max(256)
    }

    pub(super) fn set_dual(&self, set: SetId) -> Scaled {
        self.set_cover(set) - self.set_cover(self.family.sets[set.index()].parent)
    }

    /// Gives `v` the least dual that covers its edges, and returns the work.
    pub(super) fn tighten(&mut self, graph: &Graph, v: VertexId) -> u64 {
        let duals = &*self.duals;
        let need = match self.family.innermost[v].some() {
            None => need(graph, self.scale, v, |u| duals[u]),
            Some(_) => need(graph, self.scale, v, |u| {
                duals[u] + self.set_cover(self.family.common(v, VertexId::at(u)))
            }),
        };
        self.set_vertex_dual(v, need);
        1 + u64::from(graph.degree(v))
    }

    /// Covers a new edge by raising the dual of `raised`. Returns the rise, not scaled.
    pub(super) fn cover(&mut self, raised: VertexId, other: VertexId, weight: Scaled) -> u64 {
        let missing = (-self.slack(raised, other, weight)).max(0);
        self.set_vertex_dual(raised, self.duals[raised] + missing);
        missing as u64 >> self.scale.shift()
    }

    pub(super) fn slack(&self, u: VertexId, v: VertexId, weight: Scaled) -> Scaled {
        self.duals[u] + self.duals[v] + self.set_cover(self.family.common(u, v)) - weight
    }

    pub(super) fn vertex_dual(&self, v: VertexId) -> Scaled {
        self.duals[v]
    }

    /// The dual of `v` with half of those of its sets. These cover every edge too.
    pub(super) fn flat_dual(&self, v: VertexId) -> Scaled {
        ((self.duals[v] + (self.set_cover(self.family.innermost[v]) + 1) / 2 + 1) & !1).min(self.heaviest)
    }

    /// The scaled value of the flat duals.
    pub(super) fn flat_total(&self) -> u128 {
        VertexId::all(self.duals.len() as u32).map(|v| self.flat_dual(v) as u128).sum()
    }

    pub(super) fn node_count(&self) -> usize {
        self.duals.len() + self.family.sets.len()
    }

    /// Fills the first [`Self::node_count`] entries with each node's parent and scaled dual.
    pub(super) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        let vertices = self.family.innermost.iter().copied().zip(self.duals.iter().copied());
        let sets = self.family.ids().map(|set| (self.family.sets[set.index()].parent, self.set_dual(set)));
        for (node, (around, value)) in vertices.chain(sets).enumerate() {
            parent[node] =
                around.some().map_or(Certificate::NO_PARENT, |set| (self.duals.len() + set.index()) as u32);
            dual[node] = value as u64;
        }
    }

    pub(super) fn set_vertex_dual(&mut self, v: VertexId, dual: Scaled) {
        self.total = self.total - self.duals[v] as u128 + dual as u128;
        self.duals[v] = dual;
    }

    pub(super) fn set_cover(&self, set: SetId) -> Scaled {
        self.family.get(set).map_or(0, |set| set.value)
    }
}
