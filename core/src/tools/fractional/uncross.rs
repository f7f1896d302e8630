//! The odd sets that the solver is to respect, kept laminar by uncrossing.
//!
//! If a violated set A crosses a tight set B, then A ∩ B or A ∪ B is violated (when A ∩ B is odd), or else
//! A \ B or B \ A is. Each of the four crosses fewer sets of a laminar family than A does. So any violated
//! set leads to one that can join the sets with positive duals, which are tight, and none of those is lost.

use super::incidence::Incidence;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Edge, Id, PerVertex, VertexId};
use crate::base::laminar::{Laminar, Node, SetId};
use crate::entropy::Solver;

/// Marks of the vertices in the candidate, and in the set that it crosses.
const IN_CANDIDATE: u8 = 1;
const IN_CROSSED: u8 = 2;

/// An odd set's constraint.
#[derive(Clone, Copy, Default)]
struct Plane {
    /// Positive if the solver has the set already.
    dual: f32,
    /// The duals of the set and of those around it.
    cover: f64,
    /// How many of the candidate's vertices it holds.
    count: u32,
}

/// A vector on a graph.
#[derive(Clone, Copy)]
pub(super) struct Point<'p> {
    pub(super) edges: &'p [Edge],
    pub(super) incidence: &'p Incidence<'p>,
    pub(super) x: &'p [f64],
}

pub(super) struct Uncrosser<'a> {
    /// Offered sets join it anywhere, and it is not arranged again: only the solver's sets list their members.
    family: Laminar<'a, Plane>,
    marks: PerVertex<'a, u8>,
    /// The candidate.
    vertices: ArenaVec<'a, VertexId>,
    by_size: ArenaVec<'a, SetId>,
}

impl<'a> Uncrosser<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let (n, family) = (vertices as usize, Laminar::carve(arena, vertices));
        Self { family, marks: arena.table(n, 0), vertices: arena.vec(n), by_size: arena.vec(n / 2) }
    }

    /// Starts over from the solver's sets that have positive duals.
    pub(super) fn adopt(&mut self, solver: &Solver<'_>) {
        self.family.copy(&solver.family, solver.family.ids(), |_, set, around| {
            let cover = f64::from(set.value) + around.map_or(0.0, |around| around.value.cover);
            (set.value > 0.0).then_some(Plane { dual: set.value, cover, count: 0 })
        });
    }

    /// The sum of the duals of the sets that hold both vertices. Nothing has been offered since `adopt`.
    #[inline]
    pub(super) fn cover(&self, u: VertexId, v: VertexId) -> f64 {
        self.family.get(self.family.common(u, v)).map_or(0.0, |set| set.value.cover)
    }

    fn around(&self, v: VertexId) -> impl Iterator<Item = (SetId, &Node<Plane>)> {
        self.family.outward(self.family.innermost[v]).map(|id| (id, &self.family.sets[id.index()]))
    }

    /// Adds the violated set `members`, or a violated set that uncrossing makes of it, if there is one.
    pub(super) fn offer(&mut self, members: &[VertexId], point: Point<'_>) {
        self.vertices.clear();
        members.iter().for_each(|&v| self.vertices.push(v));
        loop {
            let len = self.vertices.len() as u32;
            self.update_counts(|count| count + 1);
            let met = || self.vertices.iter().flat_map(|&v| self.around(v));
            let crossed = met().find(|(_, set)| set.value.count < set.size.min(len));
            let is_new = crossed.is_none() && !met().any(|(_, set)| set.size == len);
            // A set that the solver does not have yet is not tight, so uncrossing with it proves nothing.
            let tight = crossed.filter(|(_, set)| set.value.dual > 0.0).map(|(id, _)| id);
            self.update_counts(|_| 0);
            if is_new {
                return self.insert();
            } else if !tight.is_some_and(|crossed| self.uncross(crossed, point)) {
                return;
            }
        }
    }

    fn update_counts(&mut self, update: impl Fn(u32) -> u32) {
        for &v in self.vertices.iter() {
            let mut id = self.family.innermost[v];
            while let Some(set) = self.family.sets.get_mut(id.index()) {
                (set.value.count, id) = (update(set.value.count), set.parent);
            }
        }
    }

    /// Adds the candidate, which crosses no set and equals none.
    fn insert(&mut self) {
        let size = self.vertices.len() as u32;
        let parent = self.around(self.vertices[0]).find(|(_, set)| set.size > size);
        let parent = parent.map_or(SetId::NONE, |(id, _)| id);
        let id = self.family.push(SetId::NONE, Plane::default());
        (self.family.sets[id.index()].parent, self.family.sets[id.index()].size) = (parent, size);
        for &v in self.vertices.iter() {
            match self.around(v).map(|(set, _)| set).take_while(|&set| set != parent && set != id).last() {
                Some(child) => self.family.sets[child.index()].parent = id,
                None => self.family.innermost[v] = id,
            }
        }
    }

    /// Replaces the candidate by the better of its two uncrossings, and tells whether that is violated.
    fn uncross(&mut self, crossed: SetId, point: Point<'_>) -> bool {
        const BOTH: u8 = IN_CANDIDATE | IN_CROSSED;
        self.vertices.iter().for_each(|&v| self.marks[v] = IN_CANDIDATE);
        for &v in self.family.members(crossed) {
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
        self.by_size.clear();
        self.family.ids().for_each(|id| self.by_size.push(id));
        self.by_size.sort_unstable_by_key(|id| self.family.sets[id.index()].size);
        solver
            .change_sets()
            .copy(&self.family, self.by_size.iter().rev().copied(), |_, set, _| Some(set.value.dual));
    }
}
