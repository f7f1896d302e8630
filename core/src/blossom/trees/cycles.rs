//! The two events that change the blossoms during a search: shrinking an odd cycle, and expanding an inner blossom.

use super::{Trees, label_blossom_outer};
use crate::base::ids::VertexId;
use crate::blossom::state::State;
use crate::blossom::state::blossoms::{Blossom, Link, NodeId, Top};
use crate::blossom::state::vertex::Tag;
use crate::graph::{Graph, Scaled};

impl Trees<'_> {
    /// The base of the outer node at which the paths from `u` and `v` to their roots meet, if they are in one tree.
    pub(crate) fn fork(state: &mut State, u: VertexId, v: VertexId) -> Option<VertexId> {
        const PASSED: u32 = Tag::INNER;
        let above =
            |state: &State, base| state.mate(base).map(|inner| state.base(Self::tree_edge(state, inner).1));
        let starts = [u, v].map(|end| Some(state.base(end)));
        let (mut walkers, mut fork) = (starts, None);
        while fork.is_none() && walkers != [None; 2] {
            if let Some(base) = walkers[0] {
                fork = state.vertices[base].tag.has(PASSED).then_some(base);
                state.vertices[base].tag.add(PASSED);
                walkers[0] = above(state, base);
                state.tally.work += 1;
            }
            walkers.swap(0, 1);
        }
        for mut walker in starts {
            while let Some(base) = walker.filter(|&base| state.vertices[base].tag.has(PASSED)) {
                state.vertices[base].tag.remove(PASSED);
                walker = above(state, base);
            }
        }
        fork
    }

    /// Makes an outer blossom of the cycle that the edge between `u` and `v` closes. New outer vertices go after
    /// `last`, which is in the same tree.
    pub(crate) fn shrink(&mut self, state: &mut State, graph: &Graph, [u, v]: [VertexId; 2], fork: VertexId) {
        state.tally.work += state.blossoms.prepare() as u64;
        state.tally.blossoms += 1;

        let base_child = state.top(fork);
        let mut link_slack = join(state, graph, u, v);
        for (mut outer, is_upward) in [(v, true), (u, false)] {
            while state.top(outer) != base_child {
                let base = state.base(outer);
                let mate = state.mate(base).expect("only a root is free");
                let (entry, from) = Self::tree_edge(state, mate);
                for (lower, upper) in [(base, mate), (entry, from)] {
                    let (from, to) = if is_upward { (lower, upper) } else { (upper, lower) };
                    link_slack = link_slack.max(join(state, graph, from, to));
                }
                outer = from;
            }
        }
        let mut next = Some(base_child);
        while let Some(child) = next {
            let base = state.blossoms.base(child);
            let was_inner = !state.vertices[base].tag.has(Tag::OUTER);
            if state.is_nested(base) {
                Self::unlabel_blossom(state, base);
                if was_inner {
                    self.resume_all(state, base, false);
                    self.make_members_outer(state, base);
                }
            } else if was_inner {
                Self::unlabel_inner(state, base);
                self.make_outer(state, base, 0);
            }
            state.vertices[base].tag.add(Tag::NESTED);
            next = state.blossoms.next_before(child, base_child);
        }
        state.tally.work += state.blossoms.close(base_child, link_slack);
        label_blossom_outer(state, fork);
    }

    /// Handles an event at a member of an inner blossom: expands that if its dual has run out, or puts the event off.
    pub(crate) fn handle_inner(&mut self, state: &mut State, v: VertexId) {
        let top = *state.blossoms.top(v);
        let time = state.blossoms.get(top.node).dual / 2;
        if v != top.entry {
            self.postpone(state, v);
        } else if time > state.now {
            self.events.schedule(&mut state.vertices, v, time, VertexId::NONE);
        } else {
            self.expand(state, top);
        }
    }

    /// The even way round from the blossom's entry to its base stays in the tree. New outer vertices go after `last`.
    ///
    /// It takes no look at the members of the largest child if that stays inner, as it does in a deep nest.
    fn expand(&mut self, state: &mut State, Top { node, entry, from, link_slack, .. }: Top) {
        let Blossom { base_child, .. } = *state.blossoms.get(node);
        let heir = Some(state.blossoms.largest(base_child))
            .filter(|&child| state.blossoms.as_vertex(child).is_none());
        let mut leaving = self.take_leaving(state, node, heir);
        self.has_loose_edges |= link_slack > 0;
        Self::unlabel_blossom(state, entry);
        state.split(node);
        let entry_child = state.top(entry);
        self.enter(state, entry, from);

        let is_forward = state.blossoms.is_at_odd_place(entry_child, base_child);
        let (start, end) = if is_forward { (entry_child, base_child) } else { (base_child, entry_child) };
        let mut child = start;
        while child != end {
            let outer = state.blossoms.node(child).next;
            let Link { from, to } = state.blossoms.node(if is_forward { outer } else { child }).link;
            let (entry, from) = if is_forward { (to, from) } else { (from, to) };
            self.enter(state, entry, from);
            // Its tag says so already, since the postponed members must be sorted out before it joins the ring.
            state.vertices[state.blossoms.base(outer)].tag.add(Tag::OUTER);
            child = state.blossoms.node(outer).next;
        }
        let is_outer = |state: &State, v| state.vertices[state.base(v)].tag.has(Tag::OUTER);
        if let Some(base) = heir.map(|heir| state.blossoms.base(heir))
            && !state.blossoms.top(base).is_inner()
        {
            self.resume_all(state, base, !is_outer(state, base));
        }
        while let Some(member) = leaving.some() {
            leaving = self.next[member];
            if state.is_nested(member) && state.blossoms.top(member).is_inner() {
                if state.blossoms.top(member).entry != member {
                    self.postpone(state, member);
                }
            } else if !is_outer(state, member) && !state.vertices[member].tag.has(Tag::INNER) {
                self.await_pull(member);
            }
        }
        child = start;
        while child != end {
            let outer = state.blossoms.node(child).next;
            self.label_outer(state, state.blossoms.base(outer));
            child = state.blossoms.node(outer).next;
        }
    }

    /// Takes the postponed members of all children of `blossom` but `heir` off its list, and chains them by `next`.
    fn take_leaving(&mut self, state: &mut State, blossom: NodeId, heir: Option<NodeId>) -> VertexId {
        let Blossom { base, base_child, .. } = *state.blossoms.get(blossom);
        let (mut leaving, mut next) = (VertexId::NONE, Some(base_child));
        while let Some(child) = next.filter(|_| state.blossoms.top(base).postponed != VertexId::NONE) {
            if Some(child) != heir {
                state.for_members(child, |state, member| {
                    if self.resume(state, member) {
                        self.next[member] = core::mem::replace(&mut leaving, member);
                    }
                });
            }
            next = state.blossoms.next_before(child, base_child);
        }
        leaving
    }
}

/// Lays out one link of a new cycle, and returns its slack.
fn join(state: &mut State, graph: &Graph, from: VertexId, to: VertexId) -> Scaled {
    state.blossoms.join(state.top(from), state.top(to), Link { from, to });
    if !state.may_have_slack {
        return 0;
    }
    let weight =
        if state.mate(from) == Some(to) { Some(state.mate_weight(from)) } else { graph.weight(from, to) };
    let slack = state.slack(from, to, weight.expect("a tree's edges are in the graph"));
    debug_assert!(slack >= 0 && slack % 2 == 0);
    slack
}
