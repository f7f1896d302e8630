//! The solver's copy of the graph: one contiguous row a vertex, 16 bytes an edge.

use core::ops::Range;

use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::{Edge, VertexId};

/// Every edge stands in the rows of both its ends.
pub(crate) struct Rows<'a> {
    /// Row `v` is `starts[v]..starts[v + 1]`.
    starts: &'a mut [u32],
    pub(crate) targets: ArenaVec<'a, u32>,
    /// The inverse of each arc's weight, or at one temperature its slack.
    pub(crate) values: ArenaVec<'a, f32>,
}

#[inline]
pub(crate) fn inverse(weight: u64) -> f32 {
    // Weights are under 2^63, and the signed conversion is one instruction.
    1.0 / weight as i64 as f32
}

impl<'a> Rows<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        let slots = scaled_len(max_edges, 2, 0);
        Self {
            starts: arena.slice(scaled_len(vertices, 1, 1), 0),
            targets: arena.vec(slots),
            values: arena.vec(slots),
        }
    }

    #[inline]
    pub(crate) fn span(&self, v: VertexId) -> Range<usize> {
        self.starts[v.index()] as usize..self.starts[v.index() + 1] as usize
    }

    /// Up to twice `count` arcs, evenly spaced, each with its ends and value.
    pub(crate) fn sample(&self, count: usize) -> impl Iterator<Item = (VertexId, VertexId, f32)> {
        let mut row = 0;
        // An odd stride does not fall in step with rows of an even length.
        (0..self.targets.len()).step_by((self.targets.len() / count.max(1)) | 1).map(move |arc| {
            row += self.starts[row + 1..].partition_point(|&start| start as usize <= arc);
            (VertexId::new(row as u32), self.targets[arc].into(), self.values[arc])
        })
    }

    /// Empties row `v`. Later rows mean nothing until they are begun.
    pub(crate) fn begin(&mut self, v: VertexId) {
        self.starts[v.index() + 1] = self.starts[v.index()];
    }

    /// Appends to row `v` as many of `targets` as fit, and returns their values.
    #[inline]
    pub(crate) fn extend(&mut self, v: VertexId, targets: &[u32]) -> &mut [f32] {
        let start = self.starts[v.index() + 1] as usize;
        let end = self.targets.capacity().min(start + targets.len());
        if end > self.targets.len() || v.index() + 2 == self.starts.len() {
            self.resize(end);
        }
        self.starts[v.index() + 1] = end as u32;
        self.targets[start..end].copy_from_slice(&targets[..end - start]);
        &mut self.values[start..end]
    }

    /// Closes up the arcs of `v` that `keep` takes, in a pass over all rows in order that ends in `resize`.
    /// It takes and returns the arcs kept and read so far.
    #[inline]
    pub(crate) fn retain(
        &mut self,
        v: VertexId,
        (mut kept, read): (usize, usize),
        keep: impl Fn(u32, f32) -> bool,
    ) -> (usize, usize) {
        let end = self.starts[v.index() + 1] as usize;
        let (targets, values) = (&mut self.targets[..end], &mut self.values[..end]);
        for arc in read..end {
            let (target, value) = (targets[arc], values[arc]);
            (targets[kept], values[kept]) = (target, value);
            kept += usize::from(keep(target, value));
        }
        self.starts[v.index() + 1] = kept as u32;
        (kept, end)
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
                self.values[slot] = inverse(edge.weight);
            }
        }
    }

    /// Moves the slots whose target is `wanted` to the front of `span`, and returns where they end.
    pub(crate) fn partition(&mut self, span: Range<usize>, wanted: impl Fn(VertexId) -> bool) -> usize {
        let mut front = span.start;
        for slot in span {
            if wanted(VertexId::new(self.targets[slot])) {
                self.targets.swap(front, slot);
                self.values.swap(front, slot);
                front += 1;
            }
        }
        front
    }

    pub(crate) fn resize(&mut self, slots: usize) {
        self.targets.resize(slots, 0);
        self.values.resize(slots, 0.0);
    }
}
