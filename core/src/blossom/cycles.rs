//! The two events that change the forest during a search: shrinking an odd cycle, and expanding an inner set.

use super::BlossomSearch;
use super::events::Visit;
use super::forest::{Label, Link, NodeId, Set};
use super::spot::Tag;
use crate::base::ids::VertexId;
use crate::graph::Scaled;

impl BlossomSearch<'_> {
    /// Makes an outer set of the cycle that the tight edge between two outer nodes closes.
    pub(super) fn shrink_blossom(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        self.tally.work += self.forest.prepare() as u64;
        self.tally.blossoms += 1;
        let fork = self.fork(u, v);
        self.join(u, v, weight);
        self.lay_path(v, fork, Self::join);
        self.lay_path(u, fork, |search, lower, upper, weight| search.join(upper, lower, weight));

        let mut next = Some(fork);
        while let Some(child) = next {
            let was_outer = self.spots[self.forest.base(child)].tag.has(Tag::OUTER);
            self.unlabel(child);
            if !was_outer {
                self.make_members_outer(child);
            }
            if let Some(vertex) = self.forest.as_vertex(child) {
                self.spots[vertex].tag.add(Tag::IN_SET);
            }
            next = self.forest.next_before(child, fork);
        }
        let (set, relabelled) = self.forest.close(fork);
        self.tally.work += relabelled;
        self.label_set_outer(set);
    }

    /// The outer node at which the paths from `u` and `v` to the root meet.
    fn fork(&mut self, u: VertexId, v: VertexId) -> NodeId {
        self.tree.walks += 1;
        let mut walkers = [Some(u), Some(v)];
        loop {
            if let Some(outer) = walkers[0] {
                let node = self.top(outer);
                let base = self.forest.base(node);
                let visit = self.visit(base);
                if core::mem::replace(&mut self.tree.events[visit].mark, self.tree.walks) == self.tree.walks {
                    return node;
                }
                walkers[0] = self.spots[base].mate.some().map(|inner| self.tree_edge(inner).1.from);
                self.tally.work += 1;
            }
            walkers.swap(0, 1);
        }
    }

    /// Calls `join` on each edge of the tree path from `outer` up to `fork`, with its lower end first.
    fn lay_path(
        &mut self,
        mut outer: VertexId,
        fork: NodeId,
        join: fn(&mut Self, VertexId, VertexId, Scaled),
    ) {
        while self.top(outer) != fork {
            let base = self.forest.base(self.top(outer));
            let mate = self.spots[base].mate;
            let (_, Visit { vertex: entry, from, weight, .. }) = self.tree_edge(mate);
            join(self, base, mate, self.mate_weights[base]);
            join(self, entry, from, weight);
            outer = from;
        }
    }

    fn join(&mut self, from: VertexId, to: VertexId, weight: Scaled) {
        let slack = self.slack(from, to, weight);
        debug_assert!(slack >= 0 && slack % 2 == 0);
        self.forest.join(self.top(from), self.top(to), Link { from, to, weight, slack });
    }

    /// Splits an inner set whose dual has run out. The even way round from its entry to its base stays in the tree.
    pub(super) fn expand_blossom(&mut self, set: NodeId) {
        let Set { base, base_child, entry, .. } = *self.forest.set(set);
        let (_, Visit { from, weight, .. }) = self.tree_edge(base);
        self.unlabel(set);
        self.split(set);
        let entry_child = self.top(entry);
        self.label_inner(entry_child, entry, from, weight);

        let forward = self.forest.is_at_odd_place(entry_child, base_child);
        let (start, end) = if forward { (entry_child, base_child) } else { (base_child, entry_child) };
        let mut child = start;
        while child != end {
            let outer = self.forest.node(child).next;
            let after = self.forest.node(outer).next;
            self.label_outer(outer);
            if forward {
                let Link { from, to, weight, .. } = self.forest.node(outer).link;
                self.label_inner(after, to, from, weight);
            } else {
                let Link { from, to, weight, .. } = self.forest.node(child).link;
                self.label_inner(child, from, to, weight);
            }
            child = after;
        }
        while let Some(left_out) = self.forest.next_before(child, start) {
            debug_assert!(
                self.forest.as_vertex(left_out).is_some() || self.forest.set(left_out).label == Label::None
            );
            self.for_members(left_out, Self::await_growth);
            child = left_out;
        }
    }

    /// Schedules the best edge that was seen to `v` while it lay in an inner set.
    fn await_growth(&mut self, v: VertexId) {
        let Some(visit) = self.spots[v].tag.visit() else { return };
        let reach = self.tree.events[visit].reach;
        if reach != Visit::NO_EDGE {
            let time = reach + self.dual(v);
            if self.tree.is_needed(time) {
                self.tree.events.schedule(visit, time);
            }
        }
    }
}
