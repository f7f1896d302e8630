//! Finding the larger side of a bipartite graph, whose vertices start an exact solve with no dual.
//!
//! Some of them will stay free, and a search would have to bring each such dual down to 0. The answer only steers,
//! so the breadth-first search stops as soon as every vertex has a side: on a complete graph, after a few rows.

use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, VertexId};
use crate::graph::Graph;

/// After every vertex has a side, this many more rows are searched for an odd cycle.
const EXTRA_ROWS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Unknown,
    Isolated,
    Even,
    Odd,
    /// The larger side of a finished component.
    Larger,
    Smaller,
}

pub(super) struct Sides<'a> {
    sides: ArenaVec<'a, Side>,
    /// The component being searched, of which the first `scanned` have had their rows read.
    queue: ArenaVec<'a, VertexId>,
    scanned: usize,
    extra_rows: usize,
    /// No vertex before this one lacks a side.
    root: usize,
    unknown: usize,
    is_bipartite: bool,
}

impl<'a> Sides<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let (sides, queue) = (arena.vec(vertices as usize), arena.vec(vertices as usize));
        Self { sides, queue, scanned: 0, extra_rows: 0, root: 0, unknown: 0, is_bipartite: false }
    }

    pub(super) fn begin(&mut self, graph: &Graph) {
        self.sides.clear();
        self.queue.clear();
        for v in VertexId::all(graph.vertex_count()) {
            self.sides.push(if graph.degree(v) == 0 { Side::Isolated } else { Side::Unknown });
        }
        self.unknown = self.sides.iter().filter(|&&side| side == Side::Unknown).count();
        (self.scanned, self.extra_rows, self.root) = (0, 0, 0);
    }

    /// Reads one row, or ends a component. Returns the work, or `None` at the end or at an odd cycle.
    pub(super) fn step(&mut self, graph: &Graph) -> Option<u64> {
        if let Some(&u) = self.queue.get(self.scanned).filter(|_| self.extra_rows < EXTRA_ROWS) {
            let (own, mut has_odd_cycle) = (self.sides[u.index()], false);
            graph.neighbours(u).for_each(|(v, _)| match self.sides[v.index()] {
                Side::Unknown => self.place(v, if own == Side::Even { Side::Odd } else { Side::Even }),
                side => has_odd_cycle |= side == own,
            });
            self.scanned += 1;
            self.is_bipartite = !has_odd_cycle;
            self.extra_rows += usize::from(self.unknown == 0);
            return (!has_odd_cycle).then(|| 1 + u64::from(graph.degree(u)));
        }
        let size = self.queue.len();
        let even = self.queue.iter().filter(|v| self.sides[v.index()] == Side::Even).count();
        while let Some(v) = self.queue.pop().filter(|_| 2 * even != size) {
            let side = &mut self.sides[v.index()];
            *side = if (*side == Side::Even) == (2 * even > size) { Side::Larger } else { Side::Smaller };
        }
        self.queue.clear();
        self.root += self.sides[self.root..].iter().position(|&side| side == Side::Unknown)?;
        self.scanned = 0;
        self.place(VertexId::at(self.root), Side::Even);
        Some(1 + size as u64)
    }

    fn place(&mut self, v: VertexId, side: Side) {
        self.sides[v.index()] = side;
        self.queue.push(v);
        self.unknown -= 1;
    }

    pub(super) fn of(&self, v: VertexId) -> Side {
        self.sides[v.index()]
    }

    /// Adding to one side's duals what is taken from the other's changes no slack, but it decides which reach 0.
    /// Returns, by [`Side`], the shifts that bring larger sides down to 0 and, with `evens`, keep equal sides
    /// equally far from it.
    pub(super) fn level(&self, evens: bool, dual: impl Fn(VertexId) -> f32) -> [f32; 6] {
        let mut least = [f32::MAX; 6];
        for (index, &side) in self.sides.iter().enumerate().filter(|_| self.is_bipartite) {
            least[side as usize] = least[side as usize].min(dual(VertexId::at(index)));
        }
        let [_, _, even, odd, larger, _] = least.map(|least| if least < f32::MAX { least } else { 0.0 });
        let lead = if evens { (even - odd) / 2.0 } else { 0.0 };
        [0.0, 0.0, -lead, lead, -larger, larger]
    }
}
