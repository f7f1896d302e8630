//! The edges at each vertex, and whether the graph is bipartite.

use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::{Edge, PerVertex, VertexId};

pub(super) struct Incidence<'a> {
    /// The indices of the edges at `v` are `indices[ends[v]..ends[v + 1]]`.
    ends: &'a mut [u32],
    indices: ArenaVec<'a, u32>,
    side: PerVertex<'a, Option<bool>>,
    stack: ArenaVec<'a, VertexId>,
}

impl<'a> Incidence<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        Self {
            ends: arena.slice(scaled_len(vertices, 1, 2), 0),
            indices: arena.vec(scaled_len(max_edges, 2, 0)),
            side: arena.table(vertices as usize, None),
            stack: arena.vec(vertices as usize),
        }
    }

    /// Takes the edges whose weight is not 0.
    pub(super) fn load(&mut self, edges: &[Edge]) {
        let live = edges.iter().zip(0..).filter(|(edge, _)| edge.weight > 0);
        let halves = live.flat_map(|(edge, index)| [(edge.u.index(), index), (edge.v.index(), index)]);
        // Counting two places on leaves each row's start one place on, where filling turns it into its end.
        self.ends.fill(0);
        halves.clone().for_each(|(v, _)| self.ends[v + 2] += 1);
        for v in 1..self.ends.len() {
            self.ends[v] += self.ends[v - 1];
        }
        self.indices.resize(self.ends[self.ends.len() - 1] as usize, 0);
        halves.for_each(|(v, index)| {
            self.indices[self.ends[v + 1] as usize] = index;
            self.ends[v + 1] += 1;
        });
    }

    fn row(&self, v: VertexId) -> core::ops::Range<usize> {
        self.ends[v.index()] as usize..self.ends[v.index() + 1] as usize
    }

    /// The indices of the edges at `v`.
    pub(super) fn at(&self, v: VertexId) -> impl Iterator<Item = usize> {
        self.indices[self.row(v)].iter().map(|&index| index as usize)
    }

    /// Whether the loaded `edges` have no odd cycle.
    pub(super) fn is_bipartite(&mut self, edges: &[Edge]) -> bool {
        self.side.fill(None);
        self.stack.clear();
        for root in VertexId::all(self.side.len() as u32) {
            if self.side[root].is_none() {
                self.side[root] = Some(true);
                self.stack.push(root);
            }
            while let Some(u) = self.stack.pop() {
                let opposite = self.side[u].map(|side| !side);
                for edge in self.indices[self.row(u)].iter().map(|&index| edges[index as usize]) {
                    let v = if edge.u == u { edge.v } else { edge.u };
                    if self.side[v].is_none() {
                        self.side[v] = opposite;
                        self.stack.push(v);
                    } else if self.side[v] != opposite {
                        return false;
                    }
                }
            }
        }
        true
    }
}
