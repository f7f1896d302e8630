//! The sparse subgraph `H`, and the edges that it gains and loses.

use super::bound::Bound;
use super::rows::{Picks, Quota, segments, shortlist};
use super::tuning::*;
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::arena::Arena;
use crate::base::config::Config;
use crate::base::ids::{Edge, PerVertex, VertexId};
use crate::blossom::BlossomSolver;
use crate::graph::{Graph, Scale, Scaled};

pub(super) struct Subgraph<'a> {
    pub(super) graph: Graph<'a>,
    /// Whether the search is on `H`, and must hear of its changes.
    pub(super) is_searched: bool,
    /// The most edges, beside room for a matching.
    limit: u32,
    /// Kept where [`HAS_CACHE`]. Draws and weeding ask for many, and those of the graph each lie beside their row.
    degrees: PerVertex<'a, u32>,
    pub(super) scale: Scale,
}

impl<'a> Subgraph<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config, scale: Scale) -> Self {
        let limit = config.vertices.saturating_mul(SPARSE_EDGES);
        let capacity = config.max_edges.min(limit.saturating_add(config.vertices / 2));
        Self {
            graph: Graph::carve(arena, config.vertices, capacity, scale),
            is_searched: false,
            limit,
            degrees: arena.table(if HAS_CACHE { config.vertices as usize } else { 0 }, 0),
            scale,
        }
    }

    pub(super) fn clear(&mut self) {
        self.graph.clear();
        if HAS_CACHE {
            self.degrees.fill(0);
        }
    }

    pub(super) fn degree(&self, v: VertexId) -> u32 {
        if HAS_CACHE { self.degrees[v] } else { self.graph.degree(v) }
    }

    fn count(&mut self, ends: [VertexId; 2], change: i32) {
        if HAS_CACHE {
            ends.into_iter().for_each(|v| self.degrees[v] = self.degrees[v].wrapping_add_signed(change));
        }
    }

    /// Adds the matching, and moves the search here with the duals of `bound`. Those cover the whole graph.
    pub(super) fn take_search(&mut self, search: &mut BlossomSolver, bound: &Bound) {
        search.adopt_duals(|v| bound.flat_dual(v));
        for u in VertexId::all(self.graph.vertex_count()) {
            if let Some(v) = search.mate(u).filter(|&v| u < v && self.graph.weight(u, v).is_none()) {
                self.graph.add(u, v, search.mate_weight(u));
                self.count([u, v], 1);
            }
        }
        self.is_searched = true;
    }

    /// Adds an edge of the graph, unless it is there or `H` is full, and tells whether it did.
    pub(super) fn add_unseen(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        let is_added = self.graph.edge_count() < self.limit && self.graph.insert(u, v, weight);
        self.count([u, v], is_added.into());
        is_added
    }

    /// As [`Self::add_unseen`], and has the search cover the edge.
    pub(super) fn add(
        &mut self,
        search: &mut BlossomSolver,
        u: VertexId,
        v: VertexId,
        weight: Scaled,
    ) -> bool {
        let is_added = self.add_unseen(u, v, weight);
        if is_added && self.is_searched {
            search.edge_added(&self.graph, u, v, weight);
        }
        is_added
    }

    /// Whether a draw may add this edge: not both its ends are full.
    pub(super) fn has_room(&self, Edge { u, v, .. }: Edge) -> bool {
        self.degree(u).min(self.degree(v)) < FULL_DEGREE
    }

    pub(super) fn remove(&mut self, search: &mut BlossomSolver, u: VertexId, v: VertexId) {
        if self.graph.remove(u, v).is_some() {
            self.count([u, v], -1);
            if self.is_searched {
                search.edge_removed(&self.graph, u, v);
            }
        }
    }

    /// Whether `H` is short of room for the edges of a pass. Then some edge has two ends that can spare it.
    pub(super) fn is_crowded(&self) -> bool {
        self.is_searched && self.graph.edge_count() > self.graph.vertex_count().saturating_mul(SPARE_DEGREE)
    }

    /// Drops the slackest edges at `u` that both ends can spare. The searches pass such edges by, so deletions of
    /// matched edges would in time leave nothing else. Returns the work.
    #[inline(never)]
    pub(super) fn weed(&mut self, search: &mut BlossomSolver, bound: &Bound, u: VertexId) -> u64 {
        let degree = self.degree(u);
        if degree <= SPARE_DEGREE {
            return 1;
        }
        let count = MOST_PICKS.min((degree - SPARE_DEGREE) as usize);
        // Keys leave out the duals of odd sets, which take long to find.
        let key = |v: usize, weight| weight - bound.vertex_dual((v as u32).into());
        let is_spare = |v| self.degree(v) > SPARE_DEGREE && search.mate(u) != Some(v);
        let (quota, mut weeds) = (Quota { count, noise: 0, limit: Scaled::MAX }, Picks::new());
        shortlist(&mut weeds, segments(&self.graph, u), bound.scale, u, quota, key, is_spare);
        weeds.iter().for_each(|&(_, v, _)| self.remove(search, u, v));
        u64::from(degree) + EDGE_WORK * weeds.len() as u64
    }
}
