//! Bookkeeping for changes of the graph. It keeps the invariants and leaves the gap to `repair`.

use super::State;
use super::vertex::Tag;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

impl State<'_> {
    /// Notes that the edge between `u` and `v` has left the graph. The duals stay feasible as they are.
    #[inline]
    pub(crate) fn edge_removed(&mut self, u: VertexId, v: VertexId) {
        if self.vertices[u].tag.has(Tag::IN_SET) && self.top(u) == self.top(v) {
            if self.forest.link_between(u, v).is_some() {
                self.dissolve_around(u, v);
            }
        } else if self.vertices[u].mate == v {
            self.unpair(u);
        }
    }

    /// Drops the dual of a vertex that has lost its last edge, while it is in the cache. That spares a search.
    #[inline]
    pub(crate) fn release_if_isolated(&mut self, graph: &Graph, v: VertexId) {
        if graph.degree(v) == 0 && self.vertices[v].tag.is_plain() && self.vertices[v].dual > 0 {
            self.shift_dual(v, -self.vertices[v].dual);
            self.ledger.unlist(v);
        }
    }

    /// Starts to load what [`Self::edge_removed`] reads, so that it arrives while the graph finds the edge.
    #[inline]
    pub(crate) fn prefetch_removal(&self, graph: &Graph, u: VertexId, v: VertexId) {
        self.prefetch_vertex(graph, u);
        self.prefetch_vertex(graph, v);
        if self.vertices[u].mate == v {
            self.prefetch_pairing(u);
            self.prefetch_pairing(v);
        }
    }

    /// Notes that an edge has joined the graph, and raises a dual until it is covered.
    #[inline]
    pub(crate) fn edge_added(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        if !self.covers(u, v, weight) {
            self.cover(u, v, weight);
        }
    }

    /// Whether the duals cover an edge of this weight. No search may have touched its ends.
    #[inline]
    pub(crate) fn covers(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        let slack = self.slack(u, v, weight);
        if slack >= 0 || self.top(u) != self.top(v) {
            return slack >= 0;
        }
        slack + self.forest.set(self.top(u)).dual >= 0 || {
            let (shared, steps) = self.forest.shared_dual(u, v);
            self.tally.work += steps;
            slack + shared >= 0
        }
    }

    fn cover(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        // A vertex that keeps bringing uncovered edges is raised itself: one raise may cover all of them.
        // Else raising a free vertex breaks nothing, a matched one leaves slack, and a set must be dissolved.
        let harm = |end: VertexId| {
            let record = self.vertices[end];
            (end != self.spared, record.tag.has(Tag::IN_SET), !record.is_free(), self.dual(end))
        };
        let (raised, other) = if harm(u) <= harm(v) { (u, v) } else { (v, u) };
        if raised != self.spared {
            self.spared = other;
        }
        if self.vertices[raised].tag.has(Tag::IN_SET) {
            self.dissolve_around(raised, raised);
        }
        let missing = -self.slack(u, v, weight);
        if missing <= 0 {
            return;
        }
        if let Some(mate) = self.vertices[raised].mate.some() {
            self.shift_dual(raised, missing + missing % 2);
            let slack = self.slack(raised, mate, self.mate_weights[raised]);
            if slack <= self.mate_weights[raised] - self.scale.bonus() {
                self.ledger.list(raised, slack, 0);
            } else {
                // Slack is kept under the pair's gain, which bounds every dual by the bonus and twice the heaviest gain.
                self.unpair(raised);
            }
        } else if self.vertices[other].is_free() && !self.vertices[other].tag.has(Tag::IN_SET) {
            self.shift_dual(raised, missing - missing / 2);
            self.shift_dual(other, missing / 2);
            self.pair(u, v, weight, 0);
        } else {
            self.shift_dual(raised, missing);
            self.ledger.list(raised, self.dual(raised), 0);
        }
    }
}
