//! Blossoms of the search on the sparsifier, as cutting planes for the solver.

use core::ops::Range;

use crate::base::arena::{Arena, ArenaError, ArenaVec, scaled_len};
use crate::base::ids::{Id, VertexId};
use crate::blossom::BlossomSolver;
use crate::certificate::Certificate;
use crate::entropy::Solver;

/// A set of `k` vertices lowers the bound by at most a share `1 / k` of its weight.
const LARGEST_SET: u32 = 127;

#[derive(Clone, Copy, Default)]
struct Blossom {
    size: u32,
    /// Where its next member goes in `members`. At last, where they end.
    end: u32,
    /// The largest set inside it that may be chosen.
    limit: u32,
    chosen: bool,
}

pub(super) struct Planes<'a> {
    parents: ArenaVec<'a, u32>,
    duals: ArenaVec<'a, u64>,
    /// Those still to be offered, each after the one around it.
    blossoms: ArenaVec<'a, Blossom>,
    /// The members of every blossom are consecutive here.
    members: ArenaVec<'a, VertexId>,
}

impl<'a> Planes<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let nodes = scaled_len(vertices, 1, vertices / 2)?;
        Ok(Self {
            parents: arena.vec(nodes)?,
            duals: arena.vec(nodes)?,
            blossoms: arena.vec(vertices as usize / 2)?,
            members: arena.vec(vertices as usize)?,
        })
    }

    /// Chooses the blossoms that have a dual and at most half the size of the chosen one around them, so
    /// that they nest at most 6 deep. Returns the work.
    pub(super) fn choose(&mut self, search: &BlossomSolver, vertices: usize) -> u64 {
        let nodes = search.node_count();
        self.parents.resize(nodes, 0);
        self.duals.resize(nodes, 0);
        self.members.resize(vertices, VertexId::NONE);
        self.blossoms.clear();
        self.blossoms.resize(nodes - vertices, Blossom::default());
        search.export(&mut self.parents, &mut self.duals);
        let (parents, blossoms) = (&*self.parents, &mut *self.blossoms);
        let around = |node: usize| {
            (parents[node] != Certificate::NO_PARENT).then(|| parents[node] as usize - vertices)
        };
        for node in (0..vertices).chain((vertices..nodes).rev()) {
            if let Some(parent) = around(node) {
                blossoms[parent].size += node.checked_sub(vertices).map_or(1, |inner| blossoms[inner].size);
            }
        }
        let mut outside = Blossom { limit: LARGEST_SET, ..Blossom::default() };
        for index in 0..blossoms.len() {
            let size = blossoms[index].size;
            let parent = around(vertices + index).map_or(&mut outside, |parent| &mut blossoms[parent]);
            let chosen = size <= parent.limit && self.duals[vertices + index] > 0;
            let placed = Blossom {
                size,
                end: parent.end,
                limit: if chosen { size / 2 } else { parent.limit },
                chosen,
            };
            parent.end += size;
            blossoms[index] = placed;
        }
        for v in 0..vertices {
            if let Some(parent) = around(v) {
                self.members[blossoms[parent].end as usize] = VertexId::at(v);
                blossoms[parent].end += 1;
            }
        }
        2 * nodes as u64
    }

    /// Adds the next blossom to `solver` if it was chosen. False once none is left.
    pub(super) fn offer(&mut self, solver: &mut Solver) -> bool {
        let Some(blossom) = self.blossoms.pop() else { return false };
        if blossom.chosen {
            solver.add_set(self.members[blossom.span()].iter().copied(), 0.0);
        }
        true
    }
}

impl Blossom {
    fn span(self) -> Range<usize> {
        (self.end - self.size) as usize..self.end as usize
    }
}
