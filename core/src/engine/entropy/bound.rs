//! The entropy engine's proof: duals in exact integers that cover every edge of the whole graph.
//!
//! A bound is built from floating-point hints by [`Bound::build_step`], whose last pass gives each vertex
//! the least dual that covers its live edges. So nothing but its size depends on the hints.

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Id, PerVertex, VertexId};
use crate::certificate::Certificate;
use crate::entropy::odd_sets::{OddSets, SetId};
use crate::graph::{Graph, Scale, Scaled};

#[derive(Clone, Copy)]
struct Set {
    /// A parent follows its children.
    parent: SetId,
    /// The duals of this set and of those around it. It is at most the heaviest weight.
    cover: Scaled,
}

pub(super) struct Bound<'a> {
    /// None exceeds the heaviest weight.
    duals: PerVertex<'a, Scaled>,
    innermost: PerVertex<'a, SetId>,
    sets: ArenaVec<'a, Set>,
    total: u128,
    scale: Scale,
    heaviest: Scaled,
}

impl<'a> Bound<'a> {
    pub(super) fn carve(
        arena: &mut Arena<'a>,
        vertices: u32,
        scale: Scale,
        max_weight: u64,
    ) -> Result<Self, ArenaError> {
        Ok(Self {
            duals: arena.table(vertices as usize, 0)?,
            innermost: arena.table(vertices as usize, SetId::NONE)?,
            sets: arena.vec(vertices as usize / 2)?,
            total: 0,
            scale,
            heaviest: scale.up(max_weight),
        })
    }

    /// The value of the duals, not scaled and rounded down.
    #[inline]
    pub(super) fn value(&self) -> u64 {
        (self.total >> self.scale.shift()) as u64
    }

    /// The steps of [`Self::build_step`] that only copy hints. From then on insertions must be reported.
    pub(super) fn copy_steps(&self, family: &OddSets) -> usize {
        family.sets.len() + self.duals.len()
    }

    /// Takes step number `step` of a build from `hints` on the vertices and then the sets of `family`.
    /// Returns its work, or `None` once the bound is complete.
    pub(super) fn build_step(
        &mut self,
        step: usize,
        graph: &Graph,
        family: &OddSets,
        hints: &[f32],
    ) -> Option<u64> {
        let (vertices, sets) = (self.duals.len(), family.sets.len());
        let unit = self.scale.up(1) as f32;
        let scaled = |hint: f32| ((hint * unit) as Scaled).clamp(0, self.heaviest);
        if step == 0 {
            self.sets.clear();
            self.sets.resize(sets, Set { parent: SetId::NONE, cover: 0 });
            self.total = 0;
        }
        if step < sets {
            let index = sets - 1 - step;
            let (parent, size) = (family.sets[index].parent, family.sets[index].size);
            let outer = self.set_cover(parent);
            let cover = (outer + scaled(hints[vertices + index])).min(self.heaviest);
            self.sets[index] = Set { parent, cover };
            self.total += (cover - outer) as u128 * u128::from(size / 2);
            Some(1)
        } else if step < sets + vertices {
            let v = VertexId::at(step - sets);
            self.duals[v] = scaled(hints[v.index()]);
            self.innermost[v] = family.innermost(v).unwrap_or(SetId::NONE);
            self.total += self.duals[v] as u128;
            Some(1)
        } else {
            let index = step - sets - vertices;
            (index < vertices).then(|| self.tighten(graph, VertexId::at(index)))
        }
    }

    /// Gives `v` the least dual that covers its edges, and returns the work.
    #[inline]
    pub(super) fn tighten(&mut self, graph: &Graph, v: VertexId) -> u64 {
        let mut need = 0;
        for (u, weight) in graph.neighbours(v) {
            if weight - self.duals[u] > need {
                need = need.max(weight - self.duals[u] - self.shared_cover(u, v));
            }
        }
        self.set_dual(v, need);
        1 + u64::from(graph.degree(v))
    }

    /// Covers a new edge by raising the dual of `raised`.
    #[inline]
    pub(super) fn cover(&mut self, raised: VertexId, other: VertexId, weight: Scaled) {
        let missing = (-self.slack(raised, other, weight)).max(0);
        self.set_dual(raised, self.duals[raised] + missing);
    }

    #[inline]
    pub(super) fn slack(&self, u: VertexId, v: VertexId, weight: Scaled) -> Scaled {
        self.duals[u] + self.duals[v] + self.shared_cover(u, v) - weight
    }

    /// The dual of `v` with half of those of its sets. These cover every edge too.
    #[inline]
    pub(super) fn flat_dual(&self, v: VertexId) -> Scaled {
        (self.duals[v] + (self.set_cover(self.innermost[v]) + 1) / 2).min(self.heaviest)
    }

    pub(super) fn node_count(&self) -> usize {
        self.duals.len() + self.sets.len()
    }

    /// Fills the first [`Self::node_count`] entries with each node's parent and scaled dual.
    pub(super) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        let vertices = self.innermost.iter().copied().zip(self.duals.iter().copied());
        let sets = self.sets.iter().map(|set| (set.parent, set.cover - self.set_cover(set.parent)));
        for (node, (around, value)) in vertices.chain(sets).enumerate() {
            parent[node] =
                around.some().map_or(Certificate::NO_PARENT, |set| (self.duals.len() + set.index()) as u32);
            dual[node] = value as u64;
        }
    }

    #[inline]
    fn set_dual(&mut self, v: VertexId, dual: Scaled) {
        self.total = self.total - self.duals[v] as u128 + dual as u128;
        self.duals[v] = dual;
    }

    #[inline]
    fn set_cover(&self, set: SetId) -> Scaled {
        set.some().map_or(0, |set| self.sets[set.index()].cover)
    }

    #[inline]
    fn shared_cover(&self, u: VertexId, v: VertexId) -> Scaled {
        if self.sets.is_empty() {
            return 0;
        }
        let (mut a, mut b) = (self.innermost[u], self.innermost[v]);
        while a != b && a.max(b) != SetId::NONE {
            (a, b) = (self.sets[a.min(b).index()].parent, a.max(b));
        }
        self.set_cover(a.max(b))
    }
}
