//! The sparse subgraph `H`, and the edges that it gains and loses.

use super::bound::Bound;
use super::rows::{Picks, Quota, segments, shortlist};
use super::tuning::*;
use crate::base::arena::Arena;
use crate::base::config::Config;
use crate::base::ids::{Edge, VertexId};
use crate::blossom::{BlossomSolver, Share};
use crate::graph::{Graph, Scale, Scaled};

pub(super) struct Subgraph<'a> {
    pub(super) graph: Graph<'a>,
    /// Whether the search is on `H`, and must hear of its changes.
    pub(super) is_searched: bool,
    /// The most edges, beside room for a matching.
    limit: u32,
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
            scale,
        }
    }

    /// Adds the matching, and moves the search here with the duals of `bound`. Those cover the whole graph.
    pub(super) fn take_search(&mut self, search: &mut BlossomSolver, bound: &Bound) {
        search.adopt_duals(|v| bound.flat_dual(v));
        for u in VertexId::all(self.graph.vertex_count()) {
            if let Some(v) = search.mate(u).filter(|&v| u < v && self.graph.weight(u, v).is_none()) {
                self.graph.add(u, v, search.mate_weight(u));
            }
        }
        self.is_searched = true;
    }

    /// Adds an edge of the graph, unless it is there or `H` is full, and tells whether it did.
    pub(super) fn add_unseen(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        self.graph.edge_count() < self.limit && self.graph.insert(u, v, weight)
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

    /// Adds an edge of a draw unless both its ends are full, and tells whether it is done with.
    pub(super) fn take_drawn(&mut self, search: &mut BlossomSolver, Edge { u, v, weight }: Edge) -> bool {
        let has_room = self.graph.degree(u).min(self.graph.degree(v)) < FULL_DEGREE;
        if has_room {
            self.add(search, u, v, self.scale.lift(weight));
        }
        has_room
    }

    pub(super) fn remove(&mut self, search: &mut BlossomSolver, u: VertexId, v: VertexId) {
        if self.graph.remove(u, v).is_some() && self.is_searched {
            search.edge_removed(&self.graph, u, v);
        }
    }

    /// Drops the slackest edges at `u` that both ends can spare. The searches pass such edges by, so deletions of
    /// matched edges would in time leave nothing else. Returns the work.
    #[inline(never)]
    pub(super) fn weed(
        &mut self,
        search: &mut BlossomSolver,
        bound: &Bound,
        u: VertexId,
        epsilon: Share,
    ) -> u64 {
        let degree = self.graph.degree(u);
        if degree <= SPARE_DEGREE || !self.is_searched {
            return 1;
        }
        let is_crowded = self.graph.edge_count() > self.limit - self.limit / 4;
        let count = if is_crowded { MOST_PICKS.min((degree - SPARE_DEGREE) as usize) } else { 1 };
        // Keys leave out the duals of odd sets, which take long to find.
        let key = |v: usize, weight| weight - bound.vertex_dual((v as u32).into());
        let own = bound.vertex_dual(u);
        let limit = if is_crowded { Scaled::MAX } else { own - epsilon.of(own as u64) as Scaled };
        let is_spare = |v, weight| {
            (is_crowded || bound.slack(u, v, weight) > epsilon.of(weight as u64) as Scaled)
                && self.graph.degree(v) > SPARE_DEGREE
                && search.mate(u) != Some(v)
        };
        let (quota, mut weeds) = (Quota { count, noise: 0, limit }, Picks::new());
        shortlist(&mut weeds, segments(&self.graph, u), bound.scale, u, quota, key, is_spare);
        weeds.iter().for_each(|&(_, v, _)| self.remove(search, u, v));
        u64::from(degree) + EDGE_WORK * weeds.len() as u64
    }
}
