//! The odd sets that the solver is to respect, kept laminar by uncrossing.
//!
//! If a violated set A crosses a tight set B, then A ∩ B or A ∪ B is violated (when A ∩ B is odd), or else
//! A \ B or B \ A is. Each of the four crosses fewer sets of a laminar family than A does. So any violated
//! set leads to one that can join the sets with positive duals, which are tight, and none of those is lost.

use core::iter::successors;

use super::incidence::Incidence;
use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Edge, Id, PerVertex, VertexId, typed_id};
use crate::entropy::{SetId, Solver};

typed_id! {
    /// A set of the pool.
    PoolId
}

/// Marks of the vertices in the candidate, and in the set that it crosses.
const IN_CANDIDATE: u8 = 1;
const IN_CROSSED: u8 = 2;

#[derive(Clone, Copy)]
struct Set {
    parent: PoolId,
    /// The solver's name for the set, if it has it already.
    origin: SetId,
    size: u32,
    /// How many of the candidate's vertices it holds; while installing, where its range is filled up to.
    count: u32,
    dual: f32,
    /// The duals of the set and of those around it.
    cover: f64,
}

/// A vector on a graph.
#[derive(Clone, Copy)]
pub(super) struct Point<'p> {
    pub(super) edges: &'p [Edge],
    pub(super) incidence: &'p Incidence<'p>,
    pub(super) x: &'p [f64],
}

pub(super) struct Pool<'a> {
    sets: ArenaVec<'a, Set>,
    innermost: PerVertex<'a, PoolId>,
    marks: PerVertex<'a, u8>,
    /// The candidate; while installing, the vertices in an order in which every set is a range.
    vertices: ArenaVec<'a, VertexId>,
    by_size: ArenaVec<'a, PoolId>,
    /// Whether the sets differ from the solver's.
    changed: bool,
}

impl<'a> Pool<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let n = vertices as usize;
        Ok(Self {
            sets: arena.vec(n / 2)?,
            innermost: arena.table(n, PoolId::NONE)?,
            marks: arena.table(n, 0)?,
            vertices: arena.vec(n)?,
            by_size: arena.vec(n / 2)?,
            changed: false,
        })
    }

    /// Starts over from the solver's sets that have positive duals.
    pub(super) fn adopt(&mut self, solver: &Solver<'_>) {
        self.sets.clear();
        self.innermost.fill(PoolId::NONE);
        for origin in solver.sets().rev().filter(|&set| solver.set_dual(set) > 0.0) {
            let (id, dual) = (PoolId::at(self.sets.len()), solver.set_dual(origin));
            let (mut parent, mut size) = (PoolId::NONE, 0);
            for v in solver.set_members(origin) {
                parent = core::mem::replace(&mut self.innermost[v], id);
                size += 1;
            }
            let cover = f64::from(dual) + parent.some().map_or(0.0, |parent| self.sets[parent.index()].cover);
            self.sets.push(Set { parent, origin, size, count: 0, dual, cover });
        }
        self.changed = self.sets.len() < solver.sets().len();
    }

    /// The sum of the duals of the sets that hold both vertices. Nothing has been offered since `adopt`.
    #[inline]
    pub(super) fn cover(&self, u: VertexId, v: VertexId) -> f64 {
        let (mut a, mut b) = (self.innermost[u], self.innermost[v]);
        // Parents have lower ids, and `NONE` is the highest.
        while a.max(b) != PoolId::NONE {
            if a == b {
                return self.sets[a.index()].cover;
            }
            (a, b) = (self.sets[a.max(b).index()].parent, a.min(b));
        }
        0.0
    }

    fn around(&self, v: VertexId) -> impl Iterator<Item = PoolId> {
        successors(self.innermost[v].some(), |set| self.sets[set.index()].parent.some())
    }

    /// Adds the violated set `members`, or a violated set that uncrossing makes of it, if there is one.
    pub(super) fn offer(&mut self, members: &[VertexId], solver: &Solver<'_>, point: Point<'_>) {
        self.vertices.clear();
        members.iter().for_each(|&v| self.vertices.push(v));
        loop {
            let len = self.vertices.len() as u32;
            self.update_counts(|count| count + 1);
            let crossed = self.met().find(|set| set.count < set.size.min(len));
            if crossed.is_none() && !self.met().any(|set| set.size == len) {
                return self.insert();
            }
            self.update_counts(|_| 0);
            // A set that the solver does not have yet is not tight, so uncrossing with it proves nothing.
            let Some(origin) = crossed.and_then(|set| set.origin.some()) else { return };
            if !self.uncross(solver.set_members(origin), point) {
                return;
            }
        }
    }

    /// The sets that meet the candidate, each once for every vertex that they share.
    fn met(&self) -> impl Iterator<Item = Set> {
        self.vertices.iter().flat_map(|&v| self.around(v)).map(|id| self.sets[id.index()])
    }

    fn update_counts(&mut self, update: impl Fn(u32) -> u32) {
        for &v in self.vertices.iter() {
            let mut id = self.innermost[v];
            while let Some(set) = self.sets.get_mut(id.index()) {
                (set.count, id) = (update(set.count), set.parent);
            }
        }
    }

    /// Adds the candidate, which crosses no set and equals none.
    fn insert(&mut self) {
        self.update_counts(|_| 0);
        let (id, size) = (PoolId::at(self.sets.len()), self.vertices.len() as u32);
        let parent = self.around(self.vertices[0]).find(|set| self.sets[set.index()].size > size);
        let parent = parent.unwrap_or(PoolId::NONE);
        self.sets.push(Set { parent, origin: SetId::NONE, size, count: 0, dual: 0.0, cover: 0.0 });
        for &v in self.vertices.iter() {
            match self.around(v).take_while(|&set| set != parent && set != id).last() {
                Some(child) => self.sets[child.index()].parent = id,
                None => self.innermost[v] = id,
            }
        }
        self.changed = true;
    }

    /// Replaces the candidate by the better of its two uncrossings, and tells whether that is violated.
    fn uncross(&mut self, crossed: impl Iterator<Item = VertexId>, point: Point<'_>) -> bool {
        const BOTH: u8 = IN_CANDIDATE | IN_CROSSED;
        self.vertices.iter().for_each(|&v| self.marks[v] = IN_CANDIDATE);
        for v in crossed {
            if self.marks[v] == 0 {
                self.vertices.push(v);
            }
            self.marks[v] |= IN_CROSSED;
        }
        // By mark; index 0 is the union.
        let (mut sizes, mut sums) = ([self.vertices.len(), 0, 0, 0], [0.0; 4]);
        for &v in self.vertices.iter() {
            let mark = self.marks[v];
            sizes[usize::from(mark)] += 1;
            for index in point.incidence.at(v).filter(|&index| point.edges[index].u == v) {
                let other = self.marks[point.edges[index].v];
                sums[0] += if other != 0 { point.x[index] } else { 0.0 };
                sums[usize::from(mark)] += if other == mark { point.x[index] } else { 0.0 };
            }
        }
        let excess = |mark: u8| sums[usize::from(mark)] - (sizes[usize::from(mark)] / 2) as f64;
        let (a, b) = if sizes[usize::from(BOTH)] % 2 == 1 { (BOTH, 0) } else { (IN_CANDIDATE, IN_CROSSED) };
        let choice = if excess(a) >= excess(b) { a } else { b };
        let mut kept = 0;
        for index in 0..self.vertices.len() {
            let v = self.vertices[index];
            if core::mem::take(&mut self.marks[v]) == choice || choice == 0 {
                self.vertices[kept] = v;
                kept += 1;
            }
        }
        self.vertices.resize(kept, VertexId::NONE);
        excess(choice) > 0.0
    }

    /// Makes these the solver's sets. Only `adopt` may follow.
    pub(super) fn install(&mut self, solver: &mut Solver<'_>) {
        if !core::mem::take(&mut self.changed) {
            return;
        }
        self.by_size.clear();
        (0..self.sets.len()).for_each(|index| self.by_size.push(PoolId::at(index)));
        self.by_size.sort_unstable_by_key(|id| self.sets[id.index()].size);
        let mut used = 0;
        for id in self.by_size.iter().rev() {
            let Set { parent, size, .. } = self.sets[id.index()];
            let filled = self.sets.get_mut(parent.index()).map_or(&mut used, |parent| &mut parent.count);
            *filled += size;
            self.sets[id.index()].count = *filled - size;
        }
        self.vertices.resize(used as usize, VertexId::NONE);
        for v in VertexId::all(self.innermost.len() as u32) {
            if let Some(set) = self.sets.get_mut(self.innermost[v].index()) {
                self.vertices[set.count as usize] = v;
                set.count += 1;
            }
        }
        solver.clear_sets();
        for set in self.by_size.iter().map(|id| self.sets[id.index()]) {
            let members = &self.vertices[(set.count - set.size) as usize..set.count as usize];
            solver.add_set(members.iter().copied(), set.dual);
        }
    }
}
