//! Blossoms of the search on the sparsifier, as cutting planes for the solver.

use super::tuning::LARGEST_SET;
use crate::base::arena::{Arena, ArenaError, ArenaVec, scaled_len};
use crate::base::ids::Id;
use crate::base::laminar::{Laminar, SetId};
use crate::blossom::BlossomSolver;
use crate::entropy::Solver;
use crate::graph::Scaled;

pub(super) struct Planes<'a> {
    parents: ArenaVec<'a, u32>,
    duals: ArenaVec<'a, u64>,
}

impl<'a> Planes<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let nodes = scaled_len(vertices, 1, vertices / 2)?;
        Ok(Self { parents: arena.vec(nodes)?, duals: arena.vec(nodes)? })
    }

    /// Gives `solver` the blossoms that have a dual and at most half the size of the chosen one around them,
    /// so that they nest at most 6 deep. It overwrites `scratch`.
    pub(super) fn hand_over(
        &mut self,
        search: &BlossomSolver,
        scratch: &mut Laminar<Scaled>,
        solver: &mut Solver,
    ) {
        let (vertices, nodes) = (scratch.innermost.len(), search.node_count());
        self.parents.resize(nodes, 0);
        self.duals.resize(nodes, 0);
        search.export(&mut self.parents, &mut self.duals);
        let set = |node: u32| {
            if (node as usize) < nodes { SetId::at(node as usize - vertices) } else { SetId::NONE }
        };
        scratch.sets.clear();
        for node in vertices..nodes {
            scratch.push(set(self.parents[node]), self.duals[node] as Scaled);
        }
        scratch.innermost.iter_mut().zip(self.parents.iter()).for_each(|(own, &parent)| *own = set(parent));
        scratch.arrange();
        solver.clear_sets();
        solver.change_sets().copy(scratch, scratch.ids(), |_, blossom, around| {
            (blossom.value > 0 && blossom.size <= around.map_or(LARGEST_SET, |set| set.size / 2))
                .then_some(0.0)
        });
    }
}
