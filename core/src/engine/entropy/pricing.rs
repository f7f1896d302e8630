//! Pricing: one pass over the whole graph with the duals that the search has found on `H`.
//!
//! A vertex whose edges they do not cover gives `H` its tightest ones. The same pass raises a copy of the duals
//! until it covers everything, which makes a bound that has the search's blossoms. If no edge is uncovered, the
//! search's own duals prove for the graph what they prove for `H`.
//!
//! The vertices are visited so that each blossom's come together. A blossom's dual is added to its members'
//! on the way in and taken off on the way out, so an edge costs one look however deep the blossoms nest.

use super::bound::Bound;
use super::rows::{Picks, Quota, need_while_loading, segments, shortlist};
use super::subgraph::Subgraph;
use super::tuning::*;
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::{Id, VertexId};
use crate::base::laminar::SetId;
use crate::blossom::BlossomSolver;
use crate::graph::{Graph, Scaled};

pub(super) struct Pricing<'a> {
    /// The search's export. Then `parents` has the vertices that go first, and `covers` has, for each vertex, its
    /// dual plus those of the open sets around it.
    parents: ArenaVec<'a, u32>,
    covers: ArenaVec<'a, u64>,
    /// The innermost open set.
    open: SetId,
    position: usize,
    /// The vertices that have had an uncovered edge in this pass, and the edges that `H` has gained.
    pub(super) uncovered: u32,
    pub(super) added: u32,
}

impl<'a> Pricing<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let nodes = scaled_len(vertices, 1, vertices / 2);
        let (parents, covers) = (arena.vec(nodes), arena.vec(nodes));
        Self { parents, covers, open: SetId::NONE, position: 0, uncovered: 0, added: 0 }
    }

    /// Copies the duals of a search that is not running into `bound`, and begins a pass. Returns the work.
    pub(super) fn begin(&mut self, search: &BlossomSolver, bound: &mut Bound) -> u64 {
        self.parents.resize(search.node_count(), 0);
        self.covers.resize(search.node_count(), 0);
        search.export(&mut self.parents, &mut self.covers);
        bound.import(&self.parents, &self.covers);
        self.parents.clear();
        (self.open, self.position, self.uncovered, self.added) = (SetId::NONE, 0, 0, 0);
        3 * search.node_count() as u64
    }

    /// Has the vertices priced first whose duals lie furthest under those of the `last` bound. They have run out of
    /// good edges in `H`. If they came late, all their neighbours would be raised in their place.
    pub(super) fn put_sunken_first(&mut self, last: &Bound, bound: &Bound, margin: Scaled) {
        let depth = |v: u32| last.flat_dual(v.into()) - bound.flat_dual(v.into());
        let alone = (0..bound.family.order.len() as u32)
            .filter(|&v| bound.family.innermost[VertexId::new(v)] == SetId::NONE);
        alone.filter(|&v| depth(v) > margin).for_each(|v| self.parents.push(v));
        // They are taken from the back. A rough order is enough, and unlike a sort it does not recurse.
        let mut deep = &mut self.parents[..];
        for doublings in 1..=SUNKEN_CLASSES {
            let mut shallow = 0;
            for index in 0..deep.len() {
                if depth(deep[index]) >> doublings <= margin {
                    deep.swap(shallow, index);
                    shallow += 1;
                }
            }
            deep = &mut deep[shallow..];
        }
    }

    /// Covers an edge that is inserted during the pass.
    pub(super) fn cover(&mut self, bound: &mut Bound, raised: VertexId, other: VertexId, weight: Scaled) {
        let missing = -bound.slack(raised, other, weight);
        if missing > 0 {
            bound.cover(raised, other, weight);
            self.covers[raised.index()] += missing as u64;
        }
        // The search's duals may fall short where the bound's have been raised, but then this is counted already.
        self.uncovered = self.uncovered.saturating_add(u32::from(missing > 0));
    }

    /// The vertex that is priced after so many others. Without a cache nobody needs to know.
    pub(super) fn coming(&self, bound: &Bound, others: usize) -> Option<VertexId> {
        match others.checked_sub(self.parents.len()) {
            _ if !HAS_CACHE => None,
            None => Some(self.parents[self.parents.len() - 1 - others].into()),
            Some(others) => bound.family.order.get(self.position + others).copied(),
        }
    }

    /// Prices one row, or opens or closes one set. Returns the work, or `None` once the pass is complete.
    #[inline(never)]
    pub(super) fn step(
        &mut self,
        graph: &Graph,
        bound: &mut Bound,
        sparse: &mut Subgraph,
        search: &mut BlossomSolver,
    ) -> Option<u64> {
        if let Some(u) = self.parents.pop() {
            return Some(self.price(graph, u.into(), bound, sparse, search));
        }
        let family = &bound.family;
        let &u = family.order.get(self.position)?;
        if self.open == family.innermost[u] {
            self.position += 1;
            return Some(self.price(graph, u, bound, sparse, search));
        }
        let closes = self.open.some().is_some_and(|open| !family.contains(open, u));
        let set = if closes { self.open } else { family.child_toward(self.open, family.innermost[u]) };
        let dual = if closes { -bound.set_dual(set) } else { bound.set_dual(set) };
        self.open = if closes { family.sets[set.index()].parent } else { set };
        let members = if dual == 0 { &[] } else { family.members(set) };
        members
            .iter()
            .for_each(|v| self.covers[v.index()] = self.covers[v.index()].wrapping_add_signed(dual));
        Some(1 + members.len() as u64)
    }

    fn price(
        &mut self,
        graph: &Graph,
        u: VertexId,
        bound: &mut Bound,
        sparse: &mut Subgraph,
        search: &mut BlossomSolver,
    ) -> u64 {
        let covers = &*self.covers;
        self.coming(bound, DEGREE_LEAD).inspect(|&v| graph.prefetch_degree(v));
        let coming = self.coming(bound, 1).and_then(|v| graph.plain_row(v));
        let need = need_while_loading(graph, bound.scale, (u, coming), |v| covers[v] as Scaled);
        let searched = covers[u.index()] as Scaled - bound.set_cover(self.open);
        let mut work = 1 + u64::from(graph.degree(u));
        if need > searched {
            // With less noise than the lack, the first choice is an edge that `H` does not have.
            let noise = bound.noise().min((need - searched) / 2);
            let (quota, mut picks) = (Quota { count: PRICED_PICKS, noise, limit: Scaled::MAX }, Picks::new());
            let key = |v: usize, weight| covers[v] as Scaled - weight;
            shortlist(&mut picks, segments(graph, u), bound.scale, u, quota, key, |_| true);
            let added =
                picks.iter().filter(|&&(_, v, weight)| sparse.add(search, u, v, weight)).count() as u32;
            (self.uncovered, self.added) = (self.uncovered.saturating_add(1), self.added + added);
            work += 1 + u64::from(graph.degree(u)) / 2 + EDGE_WORK * u64::from(added);
        }
        bound.set_vertex_dual(u, need);
        self.covers[u.index()] = self.covers[u.index()].wrapping_add_signed(need - searched);
        work
    }
}
