//! Bookkeeping for changes of the graph. It keeps the invariants, and leaves the gap to the searches.
//!
//! A search that has touched an end of the edge must have been cut there (see `Trees::cut`).

use super::State;
use super::blossoms::NodeId;
use crate::base::ids::VertexId;
use crate::blossom::tuning::SPARE_STEPS;
use crate::graph::{Graph, Scaled};

impl State<'_> {
    /// Whether an edge is sure to be no pair, filler or link, while no search runs.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn is_spare(&self, u: VertexId, v: VertexId) -> bool {
        self.tree_count == 0 && self.vertices[u].mate.partner() != Some(v) && !self.share_blossom(u, v)
    }

    /// Whether an edge is sure to have slack, by B5.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn is_slack(&self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        self.tree_count == 0 && self.vertices[u].dual + self.vertices[v].dual > weight
    }

    /// Notes that the edge between `u` and `v` has left the graph. The duals stay feasible as they are.
    pub(crate) fn edge_removed(&mut self, graph: &Graph, u: VertexId, v: VertexId) {
        if self.share_blossom(u, v) {
            if self.around_both(graph, u, v).is_none_or(|(_, is_link)| is_link) {
                self.dissolve_around(graph, u, v);
            }
        } else if self.vertices[u].mate == v {
            self.unpair(u);
        }
    }

    /// Drops the dual of each end that has lost its last edge, while it is in the cache. That spares a search.
    pub(crate) fn release_isolated(&mut self, graph: &Graph, ends: [VertexId; 2]) {
        for v in ends {
            if graph.degree(v) == 0 && self.vertices[v].tag.is_plain() && self.vertices[v].dual > 0 {
                self.shift_dual(v, -self.vertices[v].dual);
                self.ledger.unlist(v);
            }
        }
    }

    /// Notes that an edge has joined the graph, and raises a dual until it is covered. If it is then tight
    /// and joins two free vertices, they are matched.
    pub(crate) fn edge_added(&mut self, graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) {
        let slack = self.slack(u, v, weight);
        if slack <= 0 && [u, v].iter().all(|&end| self.mate(end).is_none() && !self.is_nested(end)) {
            self.shift_dual(u, -slack / 2);
            self.shift_dual(v, -slack - -slack / 2);
            self.pair(u, v, weight, 0);
        } else if slack < 0 {
            self.cover(graph, u, v, weight);
        }
    }

    /// Notes that an edge has a new weight. That only changes its slack, unless the slack runs out.
    pub(crate) fn weight_changed(
        &mut self,
        graph: &Graph,
        u: VertexId,
        v: VertexId,
        [old, new]: [Scaled; 2],
    ) {
        let mate = self.vertices[u].mate;
        if mate.partner() == Some(v) {
            self.set_partner(u, mate, self.scale.lower(new));
            self.set_partner(v, self.vertices[v].mate, self.scale.lower(new));
        }
        if new > old {
            if self.slack(u, v, new) < 0 {
                self.cover(graph, u, v, new);
            }
        } else if self.share_blossom(u, v) {
            let is_link = self.around_both(graph, u, v).is_none_or(|(_, is_link)| is_link);
            if is_link && !self.loosen_links(u, old - new) {
                self.dissolve_around(graph, u, v);
            }
        } else if mate == v {
            self.book_slack(u);
        }
    }

    /// The steps that an update may take through nested blossoms. Past that, it dissolves them.
    fn step_allowance(graph: &Graph, u: VertexId, v: VertexId) -> u64 {
        SPARE_STEPS + u64::from(graph.degree(u)) + u64::from(graph.degree(v))
    }

    fn around_both(&mut self, graph: &Graph, u: VertexId, v: VertexId) -> Option<(NodeId, bool)> {
        let allowance = Self::step_allowance(graph, u, v);
        let mut steps = allowance;
        let found = self.blossoms.around_both(u, v, &mut steps);
        self.tally.work += allowance - steps;
        found
    }

    /// By how much the duals, with those of shared blossoms, fall short of an edge; `None` if it lies too deep.
    fn shortfall(&mut self, graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) -> Option<Scaled> {
        let mut missing = -self.slack(u, v, weight);
        if !self.share_blossom(u, v) {
            return Some(missing);
        } else if missing <= self.blossoms.get(self.top(u)).dual {
            return Some(0);
        }
        let (innermost, _) = self.around_both(graph, u, v)?;
        let mut duals = self.blossoms.duals_around(innermost);
        for _ in 0..Self::step_allowance(graph, u, v) {
            let Some(dual) = duals.next().filter(|_| missing > 0) else { return Some(missing) };
            missing -= dual;
            self.tally.work += 1;
        }
        None
    }

    /// Raises a dual until the edge is covered.
    #[inline(never)]
    fn cover(&mut self, graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) {
        let missing = self.shortfall(graph, u, v, weight).unwrap_or_else(|| {
            self.dissolve_around(graph, u, v);
            -self.slack(u, v, weight)
        });
        if missing <= 0 {
            return;
        }

        // A vertex that keeps bringing uncovered edges is raised itself: one raise may cover all of them.
        // Else raising a free vertex breaks nothing, a matched one leaves slack, and one in a blossom loosens it.
        let harm = |end: VertexId| {
            (end != self.spared, self.is_nested(end), self.mate(end).is_some(), self.dual(end))
        };
        let (raised, other) = if harm(u) <= harm(v) { (u, v) } else { (v, u) };
        if raised != self.spared {
            self.spared = other;
        }
        if self.is_nested(raised) {
            self.shift_dual(raised, missing + missing % 2);
            if !self.loosen_links(raised, missing + missing % 2) {
                self.shift_dual(raised, -missing - missing % 2);
                self.dissolve_around(graph, raised, raised);
                self.shift_dual(raised, (-self.slack(u, v, weight)).max(0));
                self.book_slack(raised);
            }
        } else {
            self.shift_dual(raised, missing + missing % 2);
            self.book_slack(raised);
        }
    }

    /// Notes that the links at `v` have gained this much slack, unless the blossom cannot take it. Says if it can.
    fn loosen_links(&mut self, v: VertexId, amount: Scaled) -> bool {
        let is_base = self.base(v) == v;
        let top = self.blossoms.top_mut(v);
        let link_slack = top.link_slack + amount;
        let can = !self.is_exact && link_slack <= self.scale.range();
        if can {
            top.link_slack = link_slack;
            self.may_have_slack = true;
            if is_base { self.book_slack(v) } else { self.ledger.list(v, link_slack) }
        }
        can
    }

    /// Lists the part of the gap at `v`, the base of its outermost node, which has grown.
    pub(super) fn book_slack(&mut self, v: VertexId) {
        let Some(mate) = self.mate(v) else { return self.ledger.list(v, self.dual(v)) };
        match self.slack(v, mate, self.mate_weight(v)) {
            slack if slack > self.scale.range() => self.unpair(v),
            slack => {
                self.may_have_slack |= slack > 0;
                self.ledger.list(v, slack);
            }
        }
    }
}
