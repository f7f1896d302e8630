//! The two events that change the forest during a search: shrinking an odd cycle, and expanding an inner set.

use super::tree::Tree;
use crate::base::ids::VertexId;
use crate::blossom::events::Visit;
use crate::blossom::state::State;
use crate::blossom::state::forest::{Blossom, Label, Link, NodeId};
use crate::blossom::state::vertex::Tag;
use crate::graph::Scaled;

impl Tree<'_> {
    /// Makes an outer set of the cycle that the tight edge between two outer nodes closes.
    pub(crate) fn shrink_blossom(&mut self, state: &mut State, u: VertexId, v: VertexId, weight: Scaled) {
        state.tally.work += state.forest.prepare() as u64;
        state.tally.blossoms += 1;
        let fork = self.fork(state, u, v);
        join(state, u, v, weight);
        self.lay_path(state, v, fork, join);
        self.lay_path(state, u, fork, |state, lower, upper, weight| join(state, upper, lower, weight));

        let mut next = Some(fork);
        while let Some(child) = next {
            let was_outer = state.vertices[state.forest.base(child)].tag.has(Tag::OUTER);
            self.unlabel(state, child);
            if !was_outer {
                self.make_members_outer(state, child);
            }
            if let Some(vertex) = state.forest.as_vertex(child) {
                state.vertices[vertex].tag.add(Tag::IN_SET);
            }
            next = state.forest.next_before(child, fork);
        }
        let (set, relabelled) = state.forest.close(fork);
        state.tally.work += relabelled;
        self.label_set_outer(state, set);
    }

    /// The outer node at which the paths from `u` and `v` to the root meet.
    fn fork(&mut self, state: &mut State, u: VertexId, v: VertexId) -> NodeId {
        self.walks += 1;
        let mut walkers = [Some(u), Some(v)];
        loop {
            if let Some(outer) = walkers[0] {
                let node = state.top(outer);
                let base = state.forest.base(node);
                let visit = self.visit(state, base);
                if core::mem::replace(&mut self.events[visit].mark, self.walks) == self.walks {
                    return node;
                }
                walkers[0] =
                    state.vertices[base].mate.some().map(|inner| self.tree_edge(state, inner).1.from);
                state.tally.work += 1;
            }
            walkers.swap(0, 1);
        }
    }

    /// Calls `join` on each edge of the tree path from `outer` up to `fork`, with its lower end first.
    fn lay_path(
        &mut self,
        state: &mut State,
        mut outer: VertexId,
        fork: NodeId,
        join: fn(&mut State, VertexId, VertexId, Scaled),
    ) {
        while state.top(outer) != fork {
            let base = state.forest.base(state.top(outer));
            let mate = state.mate(base).expect("only a root is free");
            let (_, Visit { vertex: entry, from, weight, .. }) = self.tree_edge(state, mate);
            join(state, base, mate, state.mate_weights[base]);
            join(state, entry, from, weight);
            outer = from;
        }
    }

    /// Splits an inner set whose dual has run out. The even way round from its entry to its base stays in the tree.
    pub(crate) fn expand_blossom(&mut self, state: &mut State, set: NodeId) {
        let Blossom { base, base_child, entry, .. } = *state.forest.set(set);
        let (_, Visit { from, weight, .. }) = self.tree_edge(state, base);
        self.unlabel(state, set);
        state.split(set);
        let entry_child = state.top(entry);
        self.label_inner(state, entry_child, entry, from, weight);

        let forward = state.forest.is_at_odd_place(entry_child, base_child);
        let (start, end) = if forward { (entry_child, base_child) } else { (base_child, entry_child) };
        let mut child = start;
        while child != end {
            let outer = state.forest.node(child).next;
            let after = state.forest.node(outer).next;
            self.label_outer(state, outer);
            if forward {
                let Link { from, to, weight, .. } = state.forest.node(outer).link;
                self.label_inner(state, after, to, from, weight);
            } else {
                let Link { from, to, weight, .. } = state.forest.node(child).link;
                self.label_inner(state, child, from, to, weight);
            }
            child = after;
        }
        while let Some(left_out) = state.forest.next_before(child, start) {
            debug_assert!(
                state.forest.as_vertex(left_out).is_some() || state.forest.set(left_out).label == Label::None
            );
            state.for_members(left_out, |state, v| self.await_growth(state, v));
            child = left_out;
        }
    }

    /// Schedules the best edge that was seen to `v` while it lay in an inner set.
    fn await_growth(&mut self, state: &mut State, v: VertexId) {
        let Some(visit) = state.vertices[v].tag.visit() else { return };
        let reach = self.events[visit].reach;
        if reach != Visit::NO_EDGE {
            let time = reach + state.dual(v);
            if self.is_needed(time) {
                self.events.schedule(visit, time);
            }
        }
    }
}

fn join(state: &mut State, from: VertexId, to: VertexId, weight: Scaled) {
    let slack = state.slack(from, to, weight);
    debug_assert!(slack >= 0 && slack % 2 == 0);
    state.forest.join(state.top(from), state.top(to), Link { from, to, weight, slack });
}
