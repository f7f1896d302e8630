//! The solver's copy of the graph: one contiguous row a vertex, 16 bytes an edge.

use core::ops::Range;

use crate::base::arena::{Arena, ArenaError, ArenaVec, scaled_len};
use crate::base::ids::{Edge, VertexId};

/// Every edge stands in the rows of both its ends.
pub(crate) struct Rows<'a> {
    /// Row `v` is `starts[v]..starts[v + 1]`.
    starts: &'a mut [u32],
    pub(crate) targets: ArenaVec<'a, u32>,
    pub(crate) inverse_weights: ArenaVec<'a, f32>,
}

#[inline]
pub(crate) fn inverse(weight: u64) -> f32 {
    // Weights are under 2^63, and the signed conversion is one instruction.
    1.0 / weight as i64 as f32
}

impl<'a> Rows<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Result<Self, ArenaError> {
        let slots = scaled_len(max_edges, 2, 0)?;
        Ok(Self {
            starts: arena.slice(scaled_len(vertices, 1, 1)?, 0)?,
            targets: arena.vec(slots)?,
            inverse_weights: arena.vec(slots)?,
        })
    }

    #[inline]
    pub(crate) fn span(&self, v: VertexId) -> Range<usize> {
        self.starts[v.index()] as usize..self.starts[v.index() + 1] as usize
    }

    /// Writes row `v` and discards all later ones. Edges past the capacity are left out.
    pub(crate) fn write(&mut self, v: VertexId, edges: impl ExactSizeIterator<Item = (VertexId, u64)>) {
        let start = self.starts[v.index()] as usize;
        self.resize(self.targets.capacity().min(start + edges.len()));
        let (targets, inverses) = (&mut self.targets[start..], &mut self.inverse_weights[start..]);
        for ((target, slot), (to, weight)) in targets.iter_mut().zip(inverses.iter_mut()).zip(edges) {
            (*target, *slot) = (to.get(), weight as i64 as f32);
        }
        // In a loop of their own the divisions run on vectors.
        inverses.iter_mut().for_each(|slot| *slot = slot.recip());
        self.starts[v.index() + 1] = self.targets.len() as u32;
    }

    /// Writes every row, by a counting sort.
    pub(crate) fn load(&mut self, edges: impl Iterator<Item = Edge> + Clone) {
        self.starts.fill(0);
        for edge in edges.clone() {
            self.starts[edge.u.index()] += 1;
            self.starts[edge.v.index()] += 1;
        }
        let mut end = 0;
        for start in self.starts.iter_mut() {
            end += *start;
            *start = end;
        }
        self.resize(end as usize);
        for edge in edges {
            for (from, to) in [(edge.u, edge.v), (edge.v, edge.u)] {
                self.starts[from.index()] -= 1;
                let slot = self.starts[from.index()] as usize;
                self.targets[slot] = to.get();
                self.inverse_weights[slot] = inverse(edge.weight);
            }
        }
    }

    /// Moves the slots whose target is `wanted` to the front of `span`, and returns where they end.
    pub(crate) fn partition(&mut self, span: Range<usize>, wanted: impl Fn(VertexId) -> bool) -> usize {
        let mut front = span.start;
        for slot in span {
            if wanted(VertexId::new(self.targets[slot])) {
                self.targets.swap(front, slot);
                self.inverse_weights.swap(front, slot);
                front += 1;
            }
        }
        front
    }

    fn resize(&mut self, slots: usize) {
        self.targets.resize(slots, 0);
        self.inverse_weights.resize(slots, 0.0);
    }
}
