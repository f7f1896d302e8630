//! The entropy engine's proof: duals in exact integers that cover every edge of the whole graph.
//!
//! A bound is built from floating-point hints by [`Bound::load`], after which [`Bound::tighten`] gives each vertex
//! the least dual that covers its live edges. So nothing but its size depends on the hints.

use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::{Id, PerVertex, VertexId};
use crate::base::laminar::{Laminar, SetId};
use crate::certificate::Certificate;
use crate::graph::{Graph, Scale, Scaled};

pub(super) struct Bound<'a> {
    /// None exceeds the heaviest weight.
    duals: PerVertex<'a, Scaled>,
    /// Each set has its dual plus those of the sets around it, which is at most the heaviest weight.
    pub(super) family: Laminar<'a, Scaled>,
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
            family: Laminar::carve(arena, vertices)?,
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

    /// Takes `hints` on the vertices and then the sets of `family`. From here on insertions must be reported.
    pub(super) fn load(&mut self, family: &Laminar<f32>, hints: &[f32]) {
        let (unit, heaviest) = (self.scale.up(1) as f32, self.heaviest);
        let scaled = |hint: f32| ((hint * unit) as Scaled).clamp(0, heaviest);
        self.duals.iter_mut().zip(hints).for_each(|(dual, &hint)| *dual = scaled(hint));
        self.total = self.duals.iter().map(|&dual| dual as u128).sum();
        self.family.copy(family, family.ids(), |id, set, around| {
            let outer = around.map_or(0, |around| around.value);
            let cover = (outer + scaled(hints[self.duals.len() + id.index()])).min(heaviest);
            self.total += (cover - outer) as u128 * u128::from(set.size / 2);
            Some(cover)
        });
    }

    /// Gives `v` the least dual that covers its edges, and returns the work.
    #[inline]
    pub(super) fn tighten(&mut self, graph: &Graph, v: VertexId) -> u64 {
        let mut need = 0;
        for (u, weight) in graph.neighbours(v) {
            if weight - self.duals[u] > need {
                need = need.max(weight - self.duals[u] - self.set_cover(self.family.common(u, v)));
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
        self.duals[u] + self.duals[v] + self.set_cover(self.family.common(u, v)) - weight
    }

    /// The dual of `v` with half of those of its sets. These cover every edge too.
    #[inline]
    pub(super) fn flat_dual(&self, v: VertexId) -> Scaled {
        (self.duals[v] + (self.set_cover(self.family.innermost[v]) + 1) / 2).min(self.heaviest)
    }

    pub(super) fn node_count(&self) -> usize {
        self.duals.len() + self.family.sets.len()
    }

    /// Fills the first [`Self::node_count`] entries with each node's parent and scaled dual.
    pub(super) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        let vertices = self.family.innermost.iter().copied().zip(self.duals.iter().copied());
        let sets = self.family.sets.iter().map(|set| (set.parent, set.value - self.set_cover(set.parent)));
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
        self.family.get(set).map_or(0, |set| set.value)
    }
}
