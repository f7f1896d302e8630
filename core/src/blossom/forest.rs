//! The forest search: alternating trees from all free vertices at once, on one clock.
//!
//! A single tree that must reach far regrows most of the graph for each path. Trees that grow together meet halfway,
//! and a path takes down only the two that it joins. Events that a vanished tree has left behind are not looked for:
//! each is checked when it fires, and if it is stale, its vertex looks at its own edges again.
//!
//! It accepts no slack, and stops as soon as its goal is met. It can pause after any row or event.

use super::Goal;
use super::state::State;
use super::state::vertex::{Tag, VertexState};
use super::trees::Trees;
use super::trees::events::Event;
use super::tuning::{EAGER_VERTICES, HIGH_DEGREE};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

pub(super) struct ForestSearch<'s, 'a> {
    pub(super) state: &'s mut State<'a>,
    pub(super) trees: &'s mut Trees<'a>,
    pub(super) graph: &'s Graph<'s>,
}

impl ForestSearch<'_, '_> {
    /// Starts a tree at every free vertex that has a dual, in time proportional to the ledger and their blossoms.
    #[cold]
    pub(super) fn plant(&mut self) {
        let Self { state, trees, .. } = self;
        (trees.has_stale_events, trees.watches_duals, trees.least_dual) = (true, false, Scaled::MAX);
        let mut previous = None;
        while let Some(root) = state.ledger.after(previous) {
            previous = Some(root);
            state.tally.work += 1;
            if state.mate(root).is_some() || state.dual(root) == 0 {
                continue;
            }
            state.make_dual_even(root);
            trees.start_ring(state, root);
            while let Some(v) = trees.take_unscanned() {
                trees.events.schedule(&mut state.vertices, v, 0, VertexId::NONE);
            }
        }
    }

    /// Runs until `goal` is met, no tree is left, or the tally of work reaches `work_limit`.
    #[inline(never)]
    pub(super) fn run(&mut self, goal: Goal, work_limit: u64) {
        while self.state.tally.work < work_limit {
            // Pulls go first, since a scan may label a vertex that waits for one.
            if let Some(v) = self.trees.take_unpulled() {
                self.trees.pull(self.state, self.graph, v);
                continue;
            } else if let Some(v) = self.trees.take_unscanned() {
                self.scan(v);
                continue;
            }
            self.trees.outer_count = 0;
            if !self.trees.watches_duals && self.trees.events.next_time() >= self.trees.least_dual {
                self.watch_duals();
                continue;
            }
            let before = (self.state.now, self.state.tree_count);
            let event = self
                .trees
                .events
                .pop(&mut self.state.vertices)
                .expect("a tree has an event once duals are watched");
            if let Some(next) = self.trees.events.heap.first() {
                self.graph.prefetch_row(next.vertex);
            }
            self.handle(event);
            if before != (self.state.now, self.state.tree_count)
                && (self.state.tree_count == 0 || self.state.meets(goal))
            {
                return self.stop();
            }
        }
    }

    /// Gives every outer vertex an event for when its dual runs out. That waits until the first can, since it fills the
    /// heap, and never happens on the way to a perfect matching.
    #[cold]
    fn watch_duals(&mut self) {
        let Self { state, trees, graph } = self;
        trees.watches_duals = true;
        state.tally.work += u64::from(graph.vertex_count());
        for v in VertexId::all(graph.vertex_count()) {
            if let VertexState { dual, tag, .. } = state.vertices[v]
                && tag.has(Tag::OUTER)
            {
                trees.events.schedule(&mut state.vertices, v, dual, VertexId::NONE);
            }
        }
    }

    /// Takes down every tree, in time proportional to the vertices. The duals keep the progress.
    pub(super) fn stop(&mut self) {
        let Self { state, trees, .. } = self;
        for v in VertexId::all(state.vertices.len() as u32) {
            if state.tree_count == 0 {
                break;
            } else if state.vertices[v].tag.has(Tag::OUTER) {
                trees.take_down(state, v, false);
            }
            state.tally.work += 1;
        }
        trees.finish(state);
    }

    fn handle(&mut self, Event { time, vertex: v, from, .. }: Event) {
        let Self { state, trees, graph } = self;
        debug_assert!(time >= state.now);
        state.now = time;
        state.tally.work += 1;
        let tag = state.vertices[v].tag;
        if tag.has(Tag::OUTER) {
            self.handle_outer(v, from);
        } else if tag.has(Tag::NESTED) && state.blossoms.top(v).is_inner() {
            trees.last = state.blossoms.top(v).from;
            trees.handle_inner(state, v);
        } else if !trees.is_due(state, graph, v, from) {
            trees.pull(state, graph, v);
        } else if let Some(mate) = state.mate(state.base(v)) {
            graph.prefetch_row(mate);
            trees.last = from;
            trees.enter(state, v, from);
            trees.label_outer(state, mate);
        } else {
            state.take_base(graph, v);
            self.augment(from, v);
        }
    }

    fn handle_outer(&mut self, v: VertexId, from: VertexId) {
        let Self { state, trees, graph } = self;
        if state.dual(v) == 0 {
            trees.flip_path(state, graph, v);
            state.free(v);
            trees.take_down(state, v, true);
            return trees.await_pull(v);
        }
        trees.last = v;
        if trees.is_due(state, graph, v, from) {
            let Some(fork) = Trees::fork(state, v, from) else {
                trees.flip_path(state, graph, v);
                return self.augment(from, v);
            };
            trees.shrink(state, graph, [v, from], fork);
        }
        self.scan(v);
    }

    /// Matches `outer` to `v`, which is ready for a mate, and takes down their trees.
    fn augment(&mut self, outer: VertexId, v: VertexId) {
        let Self { state, trees, graph } = self;
        trees.flip_path(state, graph, outer);
        state.pair(outer, v, state.dual(outer) + state.dual(v), 0);
        if state.vertices[v].tag.has(Tag::OUTER) {
            trees.take_down(state, v, true);
        }
        trees.take_down(state, outer, true);
        trees.await_pull(v);
    }

    /// Restores T1 for the edges of the outer vertex `u`, and gives it its next event. A few edges that are tight
    /// already are followed at once.
    fn scan(&mut self, u: VertexId) {
        let Self { state, trees, graph } = self;
        let (own, degree) = (state.vertices[u], graph.degree(u));
        let top = own.tag.has(Tag::NESTED).then(|| state.blossoms.top_id(u));
        let mut soonest = (if trees.watches_duals { own.dual } else { Scaled::MAX }, VertexId::NONE);
        state.tally.work += 1 + u64::from(degree);
        graph.neighbours(u).for_each(|(v, weight)| {
            let (record, reach) = (state.vertices[v], own.dual - weight);
            if record.tag.has(Tag::OUTER) {
                let time = (reach + record.dual) / 2;
                let is_sooner = time < soonest.0
                    || HAS_CACHE && degree >= HIGH_DEGREE && time == soonest.0 && breaks_tie(u, v, soonest.1);
                if !is_sooner || record.tag.has(Tag::NESTED) && top == Some(state.blossoms.top_id(v)) {
                    return;
                }
                // The end that books an edge scans its row again when that fires.
                if degree >= HIGH_DEGREE && 2 * graph.degree(v) < degree {
                    trees.events.schedule(&mut state.vertices, v, time, u);
                } else {
                    soonest = (time, v);
                }
            } else if !record.tag.has(Tag::INNER) {
                let time = reach + state.dual(v);
                if time == state.now
                    && trees.outer_count < EAGER_VERTICES
                    && !record.tag.has(Tag::NESTED)
                    && let Some(mate) = record.mate.some()
                {
                    graph.prefetch_row(mate);
                    trees.enter(state, v, u);
                    trees.label_outer(state, mate);
                } else if time < own.dual {
                    // Any later edge does not matter: the tree ends when the dual of `u` runs out.
                    trees.events.schedule(&mut state.vertices, v, time, u);
                }
            }
        });
        if trees.events.time_of(&state.vertices, u).is_some_and(|time| time < soonest.0) {
            trees.events.cancel(&mut state.vertices, u);
        }
        if soonest.0 < Scaled::MAX {
            trees.events.schedule(&mut state.vertices, u, soonest.0, soonest.1);
        }
    }
}

/// Whether `u` waits for `v` rather than for `other`, if both are as soon. If all vertices of a dense graph chose the same
/// one, each would scan its row again when that one's tree ends.
fn breaks_tie(u: VertexId, v: VertexId, other: VertexId) -> bool {
    let order = |end: VertexId| (end.get() ^ u.get()).wrapping_mul(0x9e37_79b9);
    other != VertexId::NONE && order(v) < order(other)
}
